// Lines, conics, planes and swept surfaces, exactly as NURBS.
import { range } from "../../base/lists.js";
import {
  add,
  between,
  boundsOf,
  cross,
  distance,
  dot,
  norm,
  scale,
  squareTo,
  subtract,
  unit,
  type Vec,
} from "../vector.js";
import { Basis } from "./basis.js";
import { Curve } from "./curve.js";
import { Surface } from "./surface.js";

export function line(start: Vec, end: Vec, [from, to]: readonly number[] = [0, 1]): Curve {
  return new Curve(1, [from, from, to, to], [start, end]);
}

/**
 * The conic that `at` traces: an ellipse or a circle by its angle, a hyperbola if `cosine` is cosh, and a parabola if it
 * is 1. Its parameter is the same as the given one at the knots, and within a degree of it between them.
 */
export function conic(at: (angle: number) => Vec, from: number, to: number, cosine = Math.cos): Curve {
  const arcs = Math.min(64, Math.max(1, Math.ceil((to - from) / (Math.PI / 2) - 1e-6)));
  const angles = range(2 * arcs + 1).map((k) => (k === 2 * arcs ? to : from + ((to - from) * k) / (2 * arcs)));
  const weight = cosine((to - from) / (2 * arcs));
  const samples = angles.map((angle) => at(angle));
  const points = samples.map((sample, k) =>
    k % 2 === 0 ? sample : between(between(samples[k - 1], samples[k + 1], 0.5), sample, 1 + 1 / weight),
  );
  const breaks = angles.filter((_, k) => k % 2 === 0);
  return new Curve(
    2,
    Basis.ofPieces(2, breaks).knots,
    points,
    points.map((_, k) => (k % 2 === 0 ? 1 : weight)),
  );
}

/** The way of a point that turns about an axis, counter-clockwise as seen from its tip. */
export function wayAbout(point: Vec, origin: Vec, axis: Vec, from: number, to: number): Curve {
  const direction = unit(axis);
  const centre = add(origin, scale(direction, dot(subtract(point, origin), direction)));
  const x = subtract(point, centre);
  const y = cross(direction, subtract(point, centre));
  return conic((angle) => add(centre, add(scale(x, Math.cos(angle)), scale(y, Math.sin(angle)))), from, to);
}

/** The profile goes along u, and along v each of its points takes its way. The ways must be those of one rigid motion. */
export function swept(profile: Curve, wayOf: (point: Vec) => Curve): Surface {
  const ways = profile.points.map(wayOf);
  return new Surface(
    [profile.degree, ways[0].degree],
    [profile.knots, ways[0].knots],
    ways.map(({ points }) => points),
    ways.map(({ weights }, i) => weights.map((weight) => weight * profile.weights[i])),
  );
}

/** If the surface is a parallelogram with even parameters: the affine map from a point of its plane to those. */
export function flatInverse({ points, weights, domain, knots }: Surface): ((point: Vec) => Vec) | undefined {
  if (points.length > 2 || points[0].length > 2 || new Set(weights.flat()).size > 1) return undefined;
  const [[origin, up], [right, far]] = points;
  const x = subtract(right, origin);
  const y = subtract(up, origin);
  const normal = cross(x, y);
  if (distance(add(right, y), far) > 1e-13 * (norm(x) + norm(y)) + 4 * Number.EPSILON * norm(far) || norm(normal) === 0)
    return undefined;
  const duals = [cross(y, normal), cross(normal, x)].map((dual, axis) =>
    scale(dual, (knots[axis][2] - knots[axis][1]) / dot(normal, normal)),
  );
  return (point) => [
    domain[0] + dot(subtract(point, origin), duals[0]),
    domain[2] + dot(subtract(point, origin), duals[1]),
    0,
  ];
}

/** A rectangle that holds some points of a plane, with lengths for its parameters. */
export function planeAround(points: readonly Vec[], normal: Vec): Surface {
  const x = squareTo(normal);
  const y = unit(cross(normal, x));
  const [low, high] = boundsOf(
    points.map((point) => [x, y, x].map((axis) => dot(subtract(point, points[0]), axis)) as Vec),
  );
  const at = (u: number, v: number): Vec => add(points[0], add(scale(x, u), scale(y, v)));
  return swept(line(at(low[0], low[1]), at(high[0], low[1]), [low[0], high[0]]), (point) =>
    line(point, add(point, scale(y, high[1] - low[1])), [low[1], high[1]]),
  );
}
