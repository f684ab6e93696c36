// Finds the lines, circles, planes and surfaces of revolution that NURBS stand for. Each is fitted to a few samples and checked on all.
import { range } from "../../base/lists.js";
import { add, boundsOf, cross, distance, dot, norm, scale, subtract, unit, type Vec } from "../vector.js";
import type { Curve } from "./curve.js";
import { normalOf } from "./differential.js";
import type { Surface } from "./surface.js";

/** Its z is the axis, and angles count from its x. */
export interface Frame {
  origin: Vec;
  z: Vec;
  x: Vec;
}

export interface Circle extends Frame {
  radius: number;
}

export interface Analytic extends Frame {
  kind: "plane" | "cylinder" | "cone" | "sphere" | "torus";
  /** The radius at the origin; then a cone's half angle, by which it widens along z, or the radius of a torus's tube. */
  sizes: number[];
  /** Whether the NURBS's normal points away from the axis or the centre, and for a plane along z. */
  outward: boolean;
}

/** Nine parameters or more, and some in every span. */
function parametersAmong(breaks: readonly number[]): number[] {
  const count = Math.max(3, Math.ceil(9 / (breaks.length - 1)));
  return breaks.slice(1).flatMap((to, k) => range(count).map((step) => breaks[k] + ((to - breaks[k]) * step) / count));
}

function toleranceFor(points: readonly Vec[]): number {
  const [low, high] = boundsOf(points);
  return 1e-10 * distance(low, high) + 16 * Number.EPSILON * (norm(low) + norm(high));
}

/** It runs counter-clockwise about z from the first point. One that is all but straight is none. */
export function circleThrough(points: readonly Vec[], tolerance: number): Circle | undefined {
  const [start, ...others] = [0, 1, 2].map((third) => points[Math.floor((third * points.length) / 3)]);
  const [a, b] = others.map((point) => subtract(point, start));
  const normal = cross(a, b);
  if (!(norm(normal) > 1e-4 * norm(a) * norm(b) && norm(a) > 1e3 * tolerance)) return undefined;
  const arm = scale(cross(subtract(scale(b, dot(a, a)), scale(a, dot(b, b))), normal), 0.5 / dot(normal, normal));
  const origin = add(start, arm);
  const radius = norm(arm);
  const z = unit(normal);
  const isOn = (point: Vec): boolean =>
    Math.hypot(distance(point, origin) - radius, dot(subtract(point, origin), z)) <= tolerance;
  return points.every(isOn) ? { origin, z, x: unit(scale(arm, -1)), radius } : undefined;
}

export function circleOf(curve: Curve): Circle | undefined {
  const points = parametersAmong(curve.breaks).map((t) => curve.at(t).point);
  return circleThrough(points, toleranceFor(points));
}

export function isStraight({ points }: Curve): boolean {
  const along = unit(subtract(points.at(-1)!, points[0]));
  const tolerance = toleranceFor(points);
  return norm(along) > 0 && points.every((point) => norm(cross(subtract(point, points[0]), along)) <= tolerance);
}

export function analyticOf(surface: Surface): Analytic | undefined {
  const [us, vs] = surface.bases.map(({ breaks }) => parametersAmong(breaks));
  const net = surface.points.flat();
  const [u, v] = [us, vs].map((all) => all[3] + 0.37 * (all[4] - all[3]));
  const { point, du } = surface.at(u, v);
  const normal = normalOf(surface, u, v);
  const tolerance = toleranceFor(net);
  if (norm(normal) > 0 && net.every((control) => Math.abs(dot(subtract(control, point), normal)) <= tolerance))
    return { kind: "plane", origin: point, z: normal, x: unit(du), sizes: [], outward: true };
  // Those that are recognised need few spans.
  if (us.length * vs.length > 4096) return undefined;
  const grid = us.map((a) => vs.map((b) => surface.at(a, b).point));
  for (const rings of [vs.map((_, j) => grid.map((row) => row[j])), grid]) {
    const circle = circleThrough(rings[rings.length >> 1], tolerance);
    const found = circle && revolvedAbout(circle, rings, tolerance);
    if (!found) continue;
    const { kind, origin, z, sizes } = found;
    const level = add(origin, scale(z, dot(subtract(point, origin), z)));
    const core =
      kind === "sphere"
        ? origin
        : kind === "torus"
          ? add(origin, scale(unit(subtract(point, level)), sizes[0]))
          : level;
    return { ...found, outward: dot(normal, subtract(point, core)) > 0 };
  }
  return undefined;
}

/** Each ring must keep its distance from the axis and its height. Those of all the rings are then a line or a circle. */
function revolvedAbout(
  { origin, z, x }: Frame,
  rings: Vec[][],
  tolerance: number,
): Omit<Analytic, "outward"> | undefined {
  const flatten = (point: Vec): Vec => [norm(cross(subtract(point, origin), z)), dot(subtract(point, origin), z), 0];
  const profile = rings.map(([first]) => flatten(first));
  if (!rings.every((ring, k) => ring.every((point) => distance(flatten(point), profile[k]) <= tolerance)))
    return undefined;
  const [radius] = profile[profile.length >> 1];
  const [widening, rise] = subtract(profile.at(-1)!, profile[0]);
  if (profile.every(([own]) => Math.abs(own - radius) <= tolerance))
    return { kind: "cylinder", origin, z, x, sizes: [radius] };
  const slope = widening / rise;
  if (profile.every(([own, height]) => Math.abs(own - radius - slope * height) <= tolerance))
    return { kind: "cone", origin, z: scale(z, Math.sign(slope)), x, sizes: [radius, Math.atan(Math.abs(slope))] };
  const tube = circleThrough(profile, tolerance);
  if (!tube) return undefined;
  const frame = { origin: add(origin, scale(z, tube.origin[1])), z, x };
  if (Math.abs(tube.origin[0]) <= 10 * tolerance) return { kind: "sphere", ...frame, sizes: [tube.radius] };
  return tube.origin[0] > tube.radius + 10 * tolerance
    ? { kind: "torus", ...frame, sizes: [tube.origin[0], tube.radius] }
    : undefined;
}
