// Plane outlines, to be swept into solids.
import { demand } from "../../base/errors.js";
import { pointText } from "../../base/words.js";
import type { Curve } from "../../geometry/nurbs/curve.js";
import { line, wayAbout } from "../../geometry/nurbs/forms.js";
import { areaVector, boundsOf, cross, distance, dot, norm, subtract, unit, type Vec } from "../../geometry/vector.js";
import { roundingIn } from "../entity.js";
import { samplesAmong } from "../gaps.js";

/** Loops of curves in one plane, end to end: the outline, then any holes. Each may run either way. */
export type Profile = readonly (readonly Curve[])[];

export function polygon(points: readonly Vec[]): Curve[] {
  return points.map((point, k) => line(point, points[(k + 1) % points.length]));
}

/** From a point about an axis through a centre, counter-clockwise as seen from its tip. Without an angle it is a circle. */
export function arc(start: Vec, centre: Vec, axis: Vec, degrees = 360): Curve {
  demand(degrees > 0 && degrees <= 360, "an angle must be more than 0 and at most 360 degrees");
  demand(norm(cross(axis, subtract(start, centre))) > 0, "an arc needs an axis, and a start that is not on it");
  return wayAbout(start, centre, axis, 0, (degrees * Math.PI) / 180);
}

/** Points along a curve, in order. */
export function traceOf(curve: Curve): Vec[] {
  return samplesAmong(curve.breaks)
    .sort((a, b) => a - b)
    .map((t) => curve.at(t).point);
}

/** The unit normal of a profile's plane, and how near its points count as one. Throws unless it is closed and flat. */
export function planeOf(profile: Profile): { normal: Vec; tolerance: number } {
  demand(profile.length > 0 && profile.every(({ length }) => length > 0), "a profile needs a loop of curves");
  const points = profile.flat().flatMap(traceOf);
  const box = boundsOf(points);
  const area = areaVector(profile[0].flatMap(traceOf));
  const tolerance = 1e-9 * distance(...box) + roundingIn(box);
  for (const loop of profile) {
    loop.forEach((curve, k) => {
      const trace = traceOf(curve);
      const before = traceOf(loop.at(k - 1)!);
      demand(distance(trace[0], before.at(-1)!) <= tolerance, `the profile is open at ${pointText(trace[0])}`);
      demand(
        distance(...boundsOf(trace)) > tolerance,
        `the profile has a curve of no length at ${pointText(trace[0])}`,
      );
    });
  }
  demand(norm(area) > tolerance * distance(...box), "the profile has no area");
  const normal = unit(area);
  demand(
    points.every((point) => Math.abs(dot(subtract(point, points[0]), normal)) <= tolerance),
    "the profile is not flat",
  );
  return { normal, tolerance };
}

/** With the outline counter-clockwise about a normal, and the holes clockwise. */
export function facing(profile: Profile, normal: Vec): Curve[][] {
  return profile.map((loop, k) =>
    dot(areaVector(loop.flatMap(traceOf)), normal) > 0 === (k === 0)
      ? [...loop]
      : loop.map((curve) => curve.reversed()).reverse(),
  );
}
