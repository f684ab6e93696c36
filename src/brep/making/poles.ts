// An edge that passes through a pole jumps in the surface's parameters, so it has to be two edges that meet there.
import { range } from "../../base/lists.js";
import { CurveSearch } from "../../geometry/nurbs/arcs.js";
import { rootOf } from "../../geometry/nurbs/calculus.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import type { Surface } from "../../geometry/nurbs/surface.js";
import { between, boundsOf, distance, type Vec } from "../../geometry/vector.js";
import { samplesAmong } from "../gaps.js";

/** A side of a surface that is shorter than this share of it is one point. */
const COLLAPSED = 1e-7;
/** A curve that comes nearer to a pole than this share of its size passes through it. */
export const PASSING = 1e-4;
/** A curve that misses a pole is replaced by a line to it, from so many times as far away. Nearer, it would swing round the pole. */
const APPROACH = 2;
/** A miss of less than this share of a curve is rounding. */
const EXACT = 1e-9;

/** A point that a whole side of a surface is. Sides are numbered as the bounds of its domain are. */
export interface Pole {
  point: Vec;
  side: number;
}

/** The control points of each side. The knots must be clamped. */
export function sidesOf({ points }: Surface): (readonly Vec[])[] {
  return [points[0], points.at(-1)!, points.map((row) => row[0]), points.map((row) => row.at(-1)!)];
}

export function polesOf(surface: Surface, tolerance?: number): Pole[] {
  const sides = sidesOf(surface);
  tolerance ??= COLLAPSED * distance(...boundsOf(sides.flat()));
  return sides.flatMap((points, side) => (distance(...boundsOf(points)) < tolerance ? { point: points[0], side } : []));
}

/** The curve with another start. Its knots must be clamped. */
function startingAt(curve: Curve, pole: Vec): Curve {
  const { degree, knots, points, weights } = curve;
  const [from, to] = curve.domain;
  const miss = distance(points[0], pole);
  const beyond = (t: number): number => distance(curve.pointAt(t), pole) - APPROACH * miss;
  const far = samplesAmong(curve.breaks)
    .filter((t) => beyond(t) > 0)
    .reduce((a, b) => Math.min(a, b), to);
  if (miss <= EXACT * distance(...boundsOf(points)) || far > (from + to) / 2)
    return new Curve(degree, knots, points.with(0, pole), weights);
  const rest = curve.part(rootOf(beyond, from, far), to);
  return new Curve(
    degree,
    [...knots.slice(0, degree + 1), ...rest.knots.slice(1)],
    [...range(degree).map((k) => between(pole, rest.points[0], k / degree)), ...rest.points],
    [...range(degree).map(() => rest.weights[0]), ...rest.weights],
  );
}

/** The curve with each end that is within reach of a pole right at that. Its knots must be clamped. */
export function drawnTo(curve: Curve, poles: readonly Vec[], reach: number): Curve {
  const [first, last] = [0, -1].map((end) => poles.find((pole) => distance(pole, curve.points.at(end)!) <= reach));
  const started = first ? startingAt(curve, first) : curve;
  return last ? startingAt(started.reversed(), last).reversed() : started;
}

/** The stretches of a curve between the poles that it passes within reach of. Each is drawn right to those. A pole within `room` of an end is passed over. */
export function dividedAt(curve: Curve, poles: readonly Vec[], reach: number, room = reach): Curve[] {
  const inner = poles.filter((pole) => curve.domain.every((t) => distance(curve.pointAt(t), pole) > room));
  if (inner.length === 0) return [curve];
  const search = new CurveSearch(curve);
  const passes = inner
    .map((pole) => ({ pole, ...search.nearest(pole) }))
    .filter(({ pole, point }) => distance(pole, point) <= reach)
    .sort((a, b) => a.t - b.t)
    .filter(({ point }, k, all) => k === 0 || distance(point, all[k - 1].point) > reach);
  const cuts = [curve.domain[0], ...passes.map(({ t }) => t), curve.domain[1]];
  return cuts.slice(1).map((to, k) => drawnTo(curve.part(cuts[k], to), inner, reach));
}
