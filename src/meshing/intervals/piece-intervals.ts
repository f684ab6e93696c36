// Interval assignment for the pieces of a solid: from their schemes and the size to the points on every curve.
import type { Cut } from "../../geometry/plane/outline.js";
import type { Vec } from "../../geometry/vector.js";
import type { Midpoint } from "../schemes/midpoint.js";
import type { Plan } from "../schemes/plan.js";
import type { FaceUse, SolidModel } from "../topology/solids.js";
import { CurveSizing, cutsAlong, samplesOf, type Settled } from "./curve-sizing.js";
import { faceConstraintsOf } from "./face-constraints.js";
import { assignByIntegerProgram } from "./integer-program.js";
import { schemeConstraintsOf } from "./scheme-constraints.js";

/** The most that a curve turns along one edge, which gives a circle twelve. */
export const SWEPT_ANGLE = Math.PI / 6;
/** Curvature makes edges no shorter than this share of the size, since a sweep carries them through its whole piece. */
const FINEST = 0.05;
/** Whatever the schemes ask, an edge may not leave its curve by more than this share of the size. A faithful mesh is allowed 0.12. */
const SAG = 0.08;
/**
 * Cells shrink towards the middle of a subdivided piece: a tetrahedron gets four times as many as its edges suggest. Its edges are
 * made longer until it has no more than this many times.
 */
const MOST_CROWDING = 2;

export interface DividedCurves {
  /** By curve. */
  cuts: Cut[][];
  /** For the faces of pieces with midpoint subdivision. */
  thicknessOf(faceUse: FaceUse): number;
}

/** The cells of a subdivided piece. Each block is met once on each of its three faces. */
function cellsIn({ sides }: Midpoint, thicknessOf: DividedCurves["thicknessOf"]): number {
  const counts = [...sides].flatMap(([faceUse, own]) =>
    own.map(({ beyond }, k) => thicknessOf(faceUse) * thicknessOf(beyond) * thicknessOf(own.at(k - 1)!.beyond)),
  );
  return counts.reduce((a, b) => a + b) / 3;
}

/** Nothing if no intervals suit all the schemes of the plan, and the curves that are settled. */
export function divideCurves(
  model: SolidModel,
  plan: Plan,
  { size, sizeAt }: { size: number; sizeAt(point: Vec): number },
  settled: Settled,
): DividedCurves | undefined {
  const { topology, solids } = model;
  const sizingsBy = (longestFor: (curvature: number, size: number) => number): CurveSizing[] =>
    topology.curves.map(
      (curve) => new CurveSizing(samplesOf(curve, (point, curvature) => longestFor(curvature, sizeAt(point)))),
    );
  const sizings = sizingsBy((curvature, own) => Math.min(own, Math.max(SWEPT_ANGLE / curvature, FINEST * size)));
  const chords = sizingsBy((curvature, own) => Math.max(Math.sqrt((8 * SAG * own) / curvature), FINEST * size));
  const faces = faceConstraintsOf(topology, model.loops);
  const { thicknesses, ...constraints } = schemeConstraintsOf(model, plan);
  const least = [
    ...faces.least.map((count, curve) => Math.max(count, Math.ceil(chords[curve].weight))),
    ...Array.from(thicknesses, () => 1),
  ];
  const fixed = new Map(Array.from(settled.cuts, ([curve, { length }]) => [curve, length - 1]));
  const asked = sizings.map(({ weight }) => weight);
  const first = assignByIntegerProgram({ goals: asked, least, fixed, ...constraints });
  if (!first) return undefined;
  const goals = [...asked];
  for (const [piece, scheme] of plan.schemes.entries()) {
    if (scheme?.kind !== "midpoint subdivision") continue;
    const curves = solids[piece].edges.map(({ curve }) => curve);
    const sumOver = (valueOf: (curve: number) => number): number =>
      curves.reduce((sum, curve) => sum + valueOf(curve), 0);
    const spacing = sumOver((curve) => sizings[curve].length) / sumOver((curve) => asked[curve]);
    const crowding =
      (cellsIn(scheme, (faceUse) => first[thicknesses.get(faceUse)!]) * spacing ** 3) / topology.pieces[piece].volume;
    for (const curve of curves)
      goals[curve] = Math.min(goals[curve], asked[curve] * Math.cbrt(MOST_CROWDING / crowding));
  }
  const isEased = goals.some((goal, curve) => goal < asked[curve]);
  const intervals = (isEased && assignByIntegerProgram({ goals, least, fixed, ...constraints })) || first;
  return {
    ...cutsAlong(topology, sizings, intervals, faces.strips, settled),
    thicknessOf: (faceUse) => intervals[thicknesses.get(faceUse)!],
  };
}
