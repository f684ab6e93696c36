// Faces as their records have them, without the kernel. It mends nothing but a normal that the face's edges contradict.
import { attempted, DipusError } from "../../base/errors.js";
import { once } from "../../base/lookup.js";
import { type Coedge, faceWithin } from "../../brep/making/bounded-face.js";
import { draftOf, type FaceDraft, type PathDraft } from "../../brep/making/drafts.js";
import { samplesAmong } from "../../brep/gaps.js";
import { Tracer } from "../../brep/making/tracing.js";
import type { Surface } from "../../geometry/nurbs/surface.js";
import { boundsOf, distance, type Vec } from "../../geometry/vector.js";
import type { Wall } from "./assembly.js";
import { type ExchangeFile, FACES, isOf, type StepRecord } from "./exchange-file.js";
import { Parameters } from "./parameters.js";
import { RecordCurves, unreadable } from "./record-curves.js";
import { RecordSurfaces } from "./record-surfaces.js";
import type { Scales } from "./units.js";

const ENDLESS = ["PLANE", "CYLINDRICAL_SURFACE", "CONICAL_SURFACE", "SURFACE_OF_LINEAR_EXTRUSION"];
/** A surface whose sides are within this share of it of being seams and poles may be a closed one that is badly written. */
const NEARLY = 0.02;

function isNearlyClosed(surface: Surface): boolean {
  const { periods, poles } = new Tracer(surface, NEARLY * distance(...boundsOf(surface.points.flat())));
  return 2 * periods.filter((period) => period > 0).length + poles.length === 4;
}

/** The shells of a solid, each with 1, or with -1 if it is turned over as a cavity's is. */
export function shellsOf(file: ExchangeFile, solid: StepRecord): { shell: StepRecord; sense: 1 | -1 }[] {
  return file.partsOf(solid).map((shell) => {
    if (!isOf(shell, "ORIENTED_CLOSED_SHELL")) return { shell, sense: 1 };
    return { shell: file.partsOf(shell)[0] ?? shell, sense: file.endsInFalse(shell) ? -1 : 1 };
  });
}

/** The faces that one of these gives share their edges. */
export class RecordFaces {
  /** The faces whose surfaces only the kernel reads. */
  readonly unknown = new Set<StepRecord>();
  private readonly curves: RecordCurves;
  private readonly surfaces: RecordSurfaces;

  /** The tolerance is the file's, in millimetres. */
  constructor(
    private readonly file: ExchangeFile,
    scales: Scales,
    private readonly tolerance: number,
  ) {
    this.curves = new RecordCurves(file, scales);
    this.surfaces = new RecordSurfaces(file, scales, this.curves);
  }

  private parametersOf(record: StepRecord, ...types: string[]): Parameters {
    if (!isOf(record, ...types)) throw unreadable(record);
    return Parameters.of(this.file, record);
  }

  private readonly pointOf = once((vertex: StepRecord): Vec =>
    this.curves.point(this.parametersOf(vertex, "VERTEX_POINT").record(0)),
  );

  /** Nothing for an edge that starts and ends at one vertex and has no length, as some programs write at a pole. */
  private readonly edgeOf = once((record: StepRecord): PathDraft | undefined => {
    const own = this.parametersOf(record, "EDGE_CURVE");
    const ends = [own.record(0), own.record(1)];
    const [start, end] = ends.map(this.pointOf);
    const isLoop = ends[0] === ends[1];
    if (isLoop && isOf(own.record(2), "LINE")) return undefined;
    const path = this.curves.between(own.record(2), start, end, own.isTrue(3));
    const isPoint = isLoop && distance(...boundsOf(path.points)) <= 2 * this.tolerance;
    return isPoint ? undefined : draftOf(path, ends, this.tolerance);
  });

  /** With the face on their left, seen from outside. */
  private coedgesOf(bound: StepRecord): Coedge[] {
    const own = this.parametersOf(bound, "FACE_BOUND", "FACE_OUTER_BOUND");
    if (isOf(own.record(0), "VERTEX_LOOP")) return [];
    return this.parametersOf(own.record(0), "EDGE_LOOP")
      .records(0)
      .flatMap((record) => {
        const use = this.parametersOf(record, "ORIENTED_EDGE");
        const edge = this.edgeOf(use.record(2));
        return edge ? { edge, orientation: use.isTrue(3) === own.isTrue(1) ? 1 : -1 } : [];
      });
  }

  private faceOf(record: StepRecord): { draft: FaceDraft; sense: number } {
    const own = this.parametersOf(record, ...FACES);
    const bounds = own.records(0);
    const coedges = bounds.flatMap((bound) => this.coedgesOf(bound));
    const points = coedges.flatMap(({ edge: { path } }) => samplesAmong(path.domain).map((t) => path.pointAt(t)));
    const lone = points.length === 0 && bounds.length > 0 && this.file.reach(bounds[0], "VERTEX_POINT");
    const whole = attempted(() => this.surfaces.surface(own.record(1), lone ? [this.pointOf(lone)] : points));
    if (whole instanceof DipusError) {
      this.unknown.add(record);
      throw whole;
    }
    const { surface, error } = whole;
    const given = own.isTrue(2) ? 1 : -1;
    // If the side that the file names has no end, its flag is wrong. But a surface that all but closes may be meant to.
    const mayBeWrong = isOf(own.record(1), ...ENDLESS) || !isNearlyClosed(surface);
    for (const sense of mayBeWrong ? [given, -given] : [given]) {
      const directed = coedges.map(({ edge, orientation }): Coedge => ({
        edge,
        orientation: orientation === sense ? 1 : -1,
      }));
      const draft = faceWithin(surface, directed);
      if (draft) return { draft: { ...draft, error }, sense };
    }
    throw new DipusError("format", "its edges enclose no part of its surface");
  }

  /** A face of a shell that has that sense. */
  wallOf(record: StepRecord, sense: number): Wall {
    const face = attempted(() => this.faceOf(record));
    if (face instanceof DipusError) return { candidate: { record, fault: face.message }, orientation: 1 };
    return { candidate: { record, draft: face.draft }, orientation: face.sense === sense ? 1 : -1 };
  }
}
