// Solids that a profile sweeps out. Every mapping is exact.
import { demand } from "../../base/errors.js";
import { once } from "../../base/lookup.js";
import type { Curve } from "../../geometry/nurbs/curve.js";
import { flatInverse, line, planeAround, swept, wayAbout } from "../../geometry/nurbs/forms.js";
import {
  add,
  areaVector,
  cross,
  distance,
  dot,
  norm,
  scale,
  squareTo,
  subtract,
  unit,
  type Vec,
} from "../../geometry/vector.js";
import { Brep } from "../brep.js";
import type { Edge } from "../edge.js";
import type { Bounding } from "../entity.js";
import { measureTolerances } from "../gaps.js";
import type { Vertex } from "../vertex.js";
import { arc, facing, planeOf, polygon, type Profile, traceOf } from "./profile.js";
import { edgeBetween, isoline } from "./trimming.js";

interface Motion {
  wayOf(point: Vec): Curve;
  /** Whether it comes back to where it started. */
  closed: boolean;
  stays(point: Vec): boolean;
}

/** The loops must run counter-clockwise about the way that they first move. What stays in place sweeps out nothing. */
function sweep(loops: Curve[][], { wayOf, closed, stays }: Motion): Brep {
  const brep = new Brep();
  const walls: Bounding[] = [];
  const times = wayOf(loops[0][0].points[0]).domain;
  const rims: { edges: (() => Edge)[]; curve: Curve }[] = [];
  const twice = <T>(isOne: boolean, make: (end: number) => T): (() => T)[] => {
    const first = once(() => make(0));
    return [first, isOne ? first : once(() => make(1))];
  };
  for (const loop of loops) {
    const corners = loop.map((curve) => {
      const isFixed = stays(curve.at(curve.domain[0]).point);
      const vertices = twice<Vertex>(closed || isFixed, () => brep.addVertex());
      return {
        vertices,
        rail: isFixed ? undefined : once(() => edgeBetween(brep, vertices[0](), vertices[1](), times)),
      };
    });
    loop.forEach((curve, k) => {
      const start = corners[k];
      const end = corners[(k + 1) % loop.length];
      const isFixed = curve.points.every(stays);
      const { domain } = curve;
      const edges = twice(closed || isFixed, (at) =>
        edgeBetween(brep, start.vertices[at](), end.vertices[at](), domain),
      );
      rims.push({ edges, curve });
      if (isFixed) return;
      const sides = [
        { edge: edges[0], orientation: 1, mapping: isoline(0, domain, times[0]) },
        { edge: end.rail, orientation: 1, mapping: isoline(1, times, domain[1]) },
        { edge: edges[1], orientation: -1, mapping: isoline(0, domain, times[1]) },
        { edge: start.rail, orientation: -1, mapping: isoline(1, times, domain[0]) },
      ] as const;
      const face = brep.addFace(sides.flatMap(({ edge, ...side }) => (edge ? { entity: edge(), ...side } : [])));
      walls.push({ entity: face, orientation: 1, mapping: swept(curve, wayOf) });
    });
  }
  for (const end of closed ? [] : [0, 1]) {
    const move = (point: Vec): Vec => wayOf(point).points.at(-end)!;
    const curves = rims.map(({ curve }) => curve.mapped(move));
    const plane = planeAround(
      curves.flatMap(({ points }) => points),
      areaVector(curves.slice(0, loops[0].length).flatMap(traceOf)),
    );
    const bounds = rims.map(({ edges }, k): Bounding => ({
      entity: edges[end](),
      orientation: 1,
      mapping: curves[k].mapped(flatInverse(plane)!),
    }));
    walls.push({ entity: brep.addFace(bounds), orientation: end === 0 ? -1 : 1, mapping: plane });
  }
  brep.addVolume(walls);
  measureTolerances(brep);
  return brep;
}

export function extrusion(profile: Profile, offset: Vec): Brep {
  const { normal, tolerance } = planeOf(profile);
  demand(Math.abs(dot(offset, normal)) > tolerance, "the offset must leave the profile's plane");
  const wayOf = (point: Vec): Curve => line(point, add(point, offset), [0, norm(offset)]);
  return sweep(facing(profile, scale(normal, dot(offset, normal))), { wayOf, closed: false, stays: () => false });
}

/** The axis lies in the profile's plane. The profile may touch it, but not cross it. */
export function revolution(profile: Profile, origin: Vec, axis: Vec, degrees = 360): Brep {
  const { normal, tolerance } = planeOf(profile);
  const points = profile.flat().flatMap(traceOf);
  const speedOf = (point: Vec): Vec => cross(unit(axis), subtract(point, origin));
  const fastest = points.map(speedOf).reduce((a, b) => (norm(b) > norm(a) ? b : a));
  demand(degrees > 0 && degrees <= 360, "an angle must be more than 0 and at most 360 degrees");
  demand(
    norm(fastest) > 0 && points.every((point) => norm(cross(speedOf(point), normal)) <= tolerance),
    "the axis must lie in the profile's plane",
  );
  demand(
    points.every((point) => dot(speedOf(point), unit(fastest)) >= -tolerance),
    "the profile must not cross the axis",
  );
  return sweep(facing(profile, fastest), {
    wayOf: (point) => wayAbout(point, origin, axis, 0, (degrees * Math.PI) / 180),
    closed: degrees === 360,
    stays: (point) => norm(speedOf(point)) <= tolerance,
  });
}

export function box(low: Vec, high: Vec): Brep {
  demand(
    low.every((value, c) => value < high[c]),
    "a box's second corner must be higher than its first in x, y and z",
  );
  const floor = polygon([low, [high[0], low[1], low[2]], [high[0], high[1], low[2]], [low[0], high[1], low[2]]]);
  return extrusion([floor], [0, 0, high[2] - low[2]]);
}

/** Between the centres of its two ends. */
export function cylinder(base: Vec, top: Vec, radius: number): Brep {
  demand(radius > 0 && distance(base, top) > 0, "a cylinder needs a radius and a height");
  const axis = subtract(top, base);
  return extrusion([[arc(add(base, scale(squareTo(axis), radius)), base, axis)]], axis);
}

export function sphere(centre: Vec, radius: number): Brep {
  demand(radius > 0, "a sphere needs a radius");
  const [south, north] = [-radius, radius].map((height) => add(centre, [0, 0, height]));
  return revolution([[arc(south, centre, [0, -1, 0], 180), line(north, south)]], centre, [0, 0, 1]);
}
