// Tells the user wherever a B-rep may not be the shape that its file meant.
import { once } from "../../base/lookup.js";
import { counted, listed, pointText, rounded } from "../../base/words.js";
import { leaks } from "../../brep/checks.js";
import type { GeoEntity } from "../../brep/entity.js";
import type { Face } from "../../brep/face.js";
import { gapOf, roughBox } from "../../brep/gaps.js";
import type { Volume } from "../../brep/volume.js";
import { distance } from "../../geometry/vector.js";
import type { Candidate, Conversion } from "./assembly.js";
import type { Job } from "./open-cascade.js";
import type { Origin, Reporter } from "./reporter.js";

/** A tolerance of more than this share of the model is worth a warning. */
export const NOTABLE_GAP = 1e-3;
/** The share by which our volume or area and the kernel's may differ. */
export const AGREEMENT = 1e-3;
/** The share by which volumes may differ before the model counts as damaged. Beside a pole, the kernel's is off by less. */
const GRAVE = 0.02;

export class Review {
  constructor(
    private readonly job: Job,
    private readonly conversion: Conversion,
    /** What the kernel's lengths were multiplied by. */
    private readonly factor: number,
    private readonly originOf: (face: Candidate) => Origin,
    private readonly reporter: Reporter,
  ) {}

  report(confirmed: ReadonlySet<GeoEntity>): void {
    this.looseParts();
    this.fits();
    this.gaps();
    for (const solid of this.conversion.brep.volumes) this.compare(solid, confirmed.has(solid));
  }

  /** The solids whose volume the kernel has otherwise, each with that. */
  readonly disputed = once((): Map<GeoEntity, number> => {
    const { job, factor } = this;
    const disputed = new Map<GeoEntity, number>();
    this.reporter.progress("comparing volumes");
    job.watched("measuring the solids", () => {
      for (const [solid, { shape }] of this.conversion.bodies) {
        if (!shape || leaks(solid).length > 0) continue;
        const theirs = this.dissent(solid.volume, [
          () => factor ** 3 * job.volumeOf(shape, 1e-2),
          () => factor ** 3 * job.volumeOf(shape),
          () => factor ** 3 * job.volumeBySpans(shape, 1e-4),
        ]);
        if (theirs !== undefined) disputed.set(solid, theirs);
      }
    });
    return disputed;
  });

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
    const fitted = [...this.conversion.faces.values()].filter(({ draft }) => draft!.error !== undefined);
    if (fitted.length === 0) return;
    const worst = fitted.reduce((a, b) => (b.draft!.error! > a.draft!.error! ? b : a));
    const error = (this.factor * worst.draft!.error!).toPrecision(2);
    this.reporter.warn(
      `${counted(fitted.length, "surface has", "surfaces have")} no exact NURBS, and may be off by ${error}, at ${this.originOf(worst).title}`,
    );
  }

  private gaps(): void {
    const { brep } = this.conversion;
    const worst = brep.entities.reduce((a, b) => (b.tolerance > a.tolerance ? b : a));
    if (worst.tolerance <= NOTABLE_GAP * distance(...roughBox(brep))) return;
    const { gap, place } = gapOf(worst);
    this.reporter.warn(`its faces are ${rounded(gap)} apart at ${pointText(place!)}, on ${worst.title}`);
  }

  /** Each of the kernel's integrals is some percent off on some surfaces, so they are asked in turn. Unless one agrees with ours, it gives the nearest. */
  private dissent(ours: number, measures: (() => number)[]): number | undefined {
    let theirs = NaN;
    for (const measure of measures) {
      const own = this.job.ifPossible(measure) ?? theirs;
      if (!(Math.abs(theirs - ours) <= Math.abs(own - ours))) theirs = own;
      if (Math.abs(theirs - ours) <= AGREEMENT * Math.abs(ours)) return undefined;
    }
    return theirs;
  }

  /** Warns of each face whose area the kernel has otherwise. A face is not blamed for less than the `least` area. */
  private compareFaces(faces: readonly Face[], least: number): void {
    const { job, factor, conversion } = this;
    for (const face of faces) {
      const candidate = conversion.faces.get(face)!;
      const theirs = this.dissent(
        face.area,
        [1e-3, undefined, 1e-7].map((precision) => () => factor ** 2 * job.areaOf(candidate.shape!, precision)),
      );
      if (theirs === undefined || Math.abs(theirs - face.area) <= least) continue;
      const message = `may be misread: its area is ${rounded(face.area)}, and OpenCascade finds ${rounded(theirs)}`;
      this.reporter.warnAt(this.originOf(candidate), message);
    }
  }

  /** A solid is compared by its volume. An open surface has none, and is compared by its areas. */
  private compare(solid: Volume, isConfirmed: boolean): void {
    const { reporter } = this;
    const { shape } = this.conversion.bodies.get(solid)!;
    const [leak] = leaks(solid);
    if (!leak) {
      const theirs = this.disputed().get(solid);
      if (theirs === undefined) return;
      const volumes = `it holds ${rounded(solid.volume)}, and OpenCascade finds ${rounded(theirs)}`;
      if (isConfirmed) return reporter.warn(`${solid.title} is as the file's records have it: ${volumes}`);
      const isFar = Math.abs(theirs - solid.volume) > GRAVE * Math.abs(solid.volume);
      reporter[isFar ? "damageAt" : "warnAt"]({ title: solid.title }, `may be misread: ${volumes}`);
    } else if (shape?.ShapeType() === "TopAbs_SOLID") reporter.warn(leak.message);
    const faces = solid.walls.map(({ entity }) => entity);
    const least = 1e-2 * AGREEMENT * faces.reduce((sum, { area }) => sum + area, 0);
    if (shape) this.job.watched("measuring the faces", () => this.compareFaces(faces, least));
  }
}
