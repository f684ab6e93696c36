// Tells the user wherever a B-rep may not be the shape that its file meant.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { counted, listed, pointText, rounded } from "../../base/words.js";
import { leaks } from "../../brep/checks.js";
import type { Face } from "../../brep/face.js";
import { gapOf, roughBox } from "../../brep/gaps.js";
import type { Volume } from "../../brep/volume.js";
import { distance } from "../../geometry/vector.js";
import type { Job } from "./open-cascade.js";
import type { Origin, Reporter } from "./reporter.js";
import type { Conversion } from "./shapes.js";

/** A tolerance of more than this share of the model is worth a warning. */
const NOTABLE_GAP = 1e-3;
/** The share by which our volume or area and the kernel's may differ. */
const AGREEMENT = 1e-3;

export class Review {
  constructor(
    private readonly job: Job,
    private readonly conversion: Conversion,
    /** What the kernel's lengths were multiplied by. */
    private readonly factor: number,
    private readonly originOf: (face: TopoDS_Shape) => Origin,
    private readonly reporter: Reporter,
  ) {}

  run(): void {
    this.looseParts();
    this.fits();
    this.gaps();
    this.reporter.progress("comparing volumes");
    this.job.watched("measuring the solids", () =>
      this.conversion.brep.volumes.forEach((volume) => this.compare(volume)),
    );
  }

  private looseParts(): void {
    const inner = this.conversion.brep.volumes.flatMap(({ bounds }) =>
      bounds.filter(({ orientation }) => orientation === 0),
    );
    const counts = ["point", "curve", "face"].flatMap((word, dimension) => {
      const { length } = inner.filter(({ entity }) => entity.dimension === dimension);
      return length > 0 ? counted(length, word) : [];
    });
    if (counts.length > 0)
      this.reporter.warn(
        `what bounds no solid is kept with orientation 0, as a crack is: ${listed(counts.reverse(), "and")}`,
      );
  }

  private fits(): void {
    const { errors, shapes } = this.conversion;
    if (errors.size === 0) return;
    const [face, error] = [...errors].reduce((a, b) => (b[1] > a[1] ? b : a));
    this.reporter.warn(
      `${counted(errors.size, "surface has", "surfaces have")} no exact NURBS, and may be off by ${error.toPrecision(2)}, at ${this.originOf(shapes.get(face)!).title}`,
    );
  }

  private gaps(): void {
    const { brep } = this.conversion;
    const worst = brep.entities.reduce((a, b) => (b.tolerance > a.tolerance ? b : a));
    if (worst.tolerance <= NOTABLE_GAP * distance(...roughBox(brep))) return;
    const { gap, place } = gapOf(worst);
    this.reporter.warn(`its faces are ${rounded(gap)} apart at ${pointText(place!)}, on ${worst.title}`);
  }

  /** Each of the kernel's integrals is some percent off on some surfaces, so they are asked in turn. Unless one agrees with ours, it gives the last. */
  private dissent(ours: number, measures: (() => number)[]): number | undefined {
    let theirs = NaN;
    for (const measure of measures) {
      theirs = this.job.ifPossible(measure) ?? theirs;
      if (Math.abs(theirs - ours) <= AGREEMENT * Math.abs(ours)) return undefined;
    }
    return theirs;
  }

  /** Warns of each face whose area the kernel has otherwise. A face is not blamed for less than the `least` area. */
  private compareFaces(faces: readonly Face[], least: number): void {
    const { job, factor, conversion } = this;
    for (const face of faces) {
      const shape = conversion.shapes.get(face)!;
      const theirs = this.dissent(
        face.area,
        [1e-3, undefined, 1e-7].map((precision) => () => factor ** 2 * job.areaOf(shape, precision)),
      );
      if (theirs === undefined || Math.abs(theirs - face.area) <= least) continue;
      const message = `may be misread: its area is ${rounded(face.area)}, and OpenCascade finds ${rounded(theirs)}`;
      this.reporter.warnAt(() => this.originOf(shape), message);
    }
  }

  /** A solid is compared by its volume. An open surface has none, and is compared by its areas. */
  private compare(solid: Volume): void {
    const { job, factor, reporter } = this;
    const shape = this.conversion.shapes.get(solid)!;
    const faces = solid.walls.map(({ entity }) => entity);
    if (leaks(solid).length === 0) {
      const theirs = this.dissent(solid.volume, [
        () => factor ** 3 * job.volumeOf(shape, 1e-2),
        () => factor ** 3 * job.volumeOf(shape),
        () => factor ** 3 * job.volumeBySpans(shape, 1e-4),
      ]);
      if (theirs === undefined) return;
      reporter.warn(
        `${solid.title} may be misread: it holds ${rounded(solid.volume)}, and OpenCascade finds ${rounded(theirs)}`,
      );
    } else if (shape.ShapeType() === "TopAbs_SOLID") reporter.warn(leaks(solid)[0].message);
    this.compareFaces(faces, 1e-2 * AGREEMENT * faces.reduce((sum, { area }) => sum + area, 0));
  }
}
