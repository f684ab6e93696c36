// An edge that passes through a pole jumps in the surface's parameters, so it has to be two edges that meet there.
import { CurveSearch } from "../../geometry/nurbs/arcs.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import type { Surface } from "../../geometry/nurbs/surface.js";
import { boundsOf, distance, type Vec } from "../../geometry/vector.js";

/** A side of a surface that is shorter than this share of it is one point. */
const COLLAPSED = 1e-7;
/** A curve that comes nearer to a pole than this share of its size passes through it. */
const PASSING = 1e-4;

/** The points that whole sides of a surface are. Its knots must be clamped. */
export function polesOf({ points }: Surface): Vec[] {
  const sides = [points[0], points.at(-1)!, points.map((row) => row[0]), points.map((row) => row.at(-1)!)];
  const size = distance(...boundsOf(sides.flat()));
  return sides.filter((side) => distance(...boundsOf(side)) < COLLAPSED * size).map(([point]) => point);
}

/** The stretches of a curve between the poles that it passes through. Each is drawn right to those, if it misses them slightly. */
export function dividedAt(curve: Curve, poles: readonly Vec[]): Curve[] {
  if (poles.length === 0) return [curve];
  const reach = PASSING * distance(...boundsOf(curve.points));
  const ends = curve.domain.map((t) => ({ t, pole: undefined as Vec | undefined }));
  const inner = poles.filter((pole) => ends.every(({ t }) => distance(curve.at(t).point, pole) > 10 * reach));
  const search = inner.length > 0 ? new CurveSearch(curve) : undefined;
  const passes = inner
    .map((pole) => ({ pole, ...search!.nearest(pole) }))
    .filter(({ pole, point }) => distance(pole, point) <= reach)
    .sort((a, b) => a.t - b.t)
    .filter(({ point }, k, all) => k === 0 || distance(point, all[k - 1].point) > reach);
  if (passes.length === 0) return [curve];
  const marks = [ends[0], ...passes, ends[1]];
  return marks.slice(1).map((end, k) => {
    const { degree, knots, points, weights } = curve.part(marks[k].t, end.t);
    return new Curve(
      degree,
      knots,
      [marks[k].pole ?? points[0], ...points.slice(1, -1), end.pole ?? points.at(-1)!],
      weights,
    );
  });
}
