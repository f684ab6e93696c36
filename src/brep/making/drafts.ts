// Faces and edges as a reader has them before they are entities. Any object stands for a vertex.
import { DipusError } from "../../base/errors.js";
import type { Curve } from "../../geometry/nurbs/curve.js";
import type { Surface } from "../../geometry/nurbs/surface.js";
import { distance } from "../../geometry/vector.js";
import type { Orientation } from "../entity.js";

/** A face whose edges are further from its surface than this share of their extent may reach beyond that surface. */
export const OVERSHOOT = 1e-4;
/** The shares of its parameters by which such a surface is extended, each in turn. */
const EXTENSIONS = [0.02, 0.1];
/** Two cuts of an edge that are nearer than this share of it are one, as when two faces have their poles at one place. */
const SAME_CUT = 1e-7;
/** The points of a curve at which its gap is measured, after the first. */
const GAP_SAMPLES = 12;

export interface EdgeDraft {
  /** Its start, the places where a face needs it cut, and its end, in that order. Each stretch becomes an edge. */
  marks: { t: number; vertex: object }[];
}

/** An edge that has a curve in space, as all but a seam of ours do. */
export interface PathDraft extends EdgeDraft {
  path: Curve;
  /** How far the file allows that to be from its faces. */
  slack: number;
}

export interface FaceDraft {
  surface: Surface;
  /** How far that may be from the true one, if it is fitted. */
  error?: number;
  /** An edge has one curve from each pole or seam that it passes to the next. */
  trims: { edge: EdgeDraft; orientation: Orientation; curves: Curve[] }[];
  /** The furthest that an edge is from the surface. */
  gap: number;
}

export function draftOf(path: Curve, ends: readonly object[], slack: number): PathDraft {
  return { path, slack, marks: path.domain.map((t, k) => ({ t, vertex: ends[k] })) };
}

/** The edge is cut there if it has no vertex yet. */
export function vertexAt({ marks }: EdgeDraft, t: number): object {
  const near = SAME_CUT * (marks.at(-1)!.t - marks[0].t);
  const next = marks.findIndex((mark) => mark.t >= t - near);
  if (marks[next].t > t + near) marks.splice(next, 0, { t, vertex: {} });
  return marks[next].vertex;
}

/** The furthest that a curve in a surface's parameters is from the path that it follows. */
export function gapAlong(path: Curve, curve: Curve, surface: Surface): number {
  const [from, to] = curve.domain;
  let gap = 0;
  for (let step = 0; step <= GAP_SAMPLES; step++) {
    const t = from + (step / GAP_SAMPLES) * (to - from);
    const [u, v] = curve.pointAt(t);
    gap = Math.max(gap, distance(surface.pointAt(u, v), path.pointAt(t)));
  }
  return gap;
}

/** The face on its surface as it is, or on a longer one if that is clearly nearer to its edges, which have that size. */
export function reachingItsEdges(
  plain: FaceDraft,
  size: number,
  extendedBy: (share: number) => FaceDraft | DipusError,
): FaceDraft {
  let best = plain;
  for (const share of EXTENSIONS) {
    if (best.gap <= OVERSHOOT * size) break;
    const wider = extendedBy(share);
    if (wider instanceof DipusError || !(wider.gap < 0.9 * best.gap)) break;
    best = wider;
  }
  return best;
}
