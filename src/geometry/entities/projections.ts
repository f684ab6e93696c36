// Projections onto the curves and surfaces that are found on a mesh.
import { BoxTree } from "../box-tree.js";
import { Surface } from "../shapes/surface.js";
import { Triangles } from "../shapes/triangles.js";
import {
  add,
  areaVector,
  between,
  boundsOf,
  dot,
  fractionAlong,
  norm,
  scale,
  subtract,
  unit,
  type Vec,
} from "../vector.js";
import type { Entity, Projection } from "./entity.js";

/** Most entities are never projected on, so their trees are built on first use. */
function lazily(make: () => Projection): Projection {
  let project: Projection | undefined;
  return (point) => (project ??= make())(point);
}

function nearestOnSegment(point: Vec, [a, b]: readonly Vec[]): Vec {
  return between(a, b, fractionAlong(point, a, subtract(b, a)));
}

export function ontoSegments(segments: readonly Vec[][]): Projection {
  return lazily(() => {
    const tree = new BoxTree(Float64Array.from(segments.flatMap((segment) => boundsOf(segment).flat())));
    return (point) => {
      const squaredGap = (segment: number): number =>
        norm(subtract(nearestOnSegment(point, segments[segment]), point)) ** 2;
      return nearestOnSegment(point, segments[Math.max(0, tree.nearest(point, squaredGap))]);
    };
  });
}

/** Polygons that lie in one plane are extended to all of it. */
export function ontoPolygons(polygons: readonly Vec[][]): Required<Pick<Entity, "project" | "extended">> {
  const bounded = lazily(() => ontoTriangles(polygons));
  const extended = lazily(() => ontoPlane(polygons) ?? bounded);
  const project = lazily(() => {
    const flat = ontoPlane(polygons);
    if (!flat) return bounded;
    const [low, high] = boundsOf(polygons.flat());
    const tolerance = 1e-9 * norm(subtract(high, low));
    // Within the border the plane's answer is taken, which leaves a point that is on it exactly where it is.
    return (point) => {
      const [foot, nearest] = [flat(point), bounded(point)];
      return norm(subtract(foot, nearest)) > tolerance ? nearest : foot;
    };
  });
  return { project, extended };
}

function ontoPlane(polygons: readonly Vec[][]): Projection | undefined {
  const [origin] = polygons[0];
  const normal = unit(polygons.map(areaVector).reduce((a, b) => (dot(a, b) < 0 ? subtract(a, b) : add(a, b))));
  const [low, high] = boundsOf(polygons.flat());
  const tolerance = 1e-10 * norm(subtract(high, low)) + 8 * Number.EPSILON * norm(origin);
  const height = (point: Vec): number => dot(subtract(point, origin), normal);
  const flat = norm(normal) > 0 && polygons.every((ring) => ring.every((at) => Math.abs(height(at)) <= tolerance));
  return flat ? (point) => subtract(point, scale(normal, height(point))) : undefined;
}

function ontoTriangles(polygons: readonly Vec[][]): Projection {
  const triangles = new Triangles();
  for (const polygon of polygons) triangles.addPolygon(polygon.map((point) => triangles.addPoint(point)));
  const surface = new Surface(triangles, () => {});
  return (point) => {
    const nearest = surface.nearest(point);
    // Faces without area have no nearest point.
    return Number.isNaN(nearest[0]) ? point : nearest;
  };
}

/** Onto where several surfaces meet, by projecting on each in turn until the point stays. */
export function ontoAll(projections: readonly Projection[]): Projection {
  const round = (from: Vec): Vec => projections.reduce((point, project) => project(point), from);
  return (start) => {
    let point = round(start);
    const tolerance = 1e-9 * norm(subtract(point, start)) + 8 * Number.EPSILON * norm(point);
    for (let rounds = 1, step = Infinity; rounds < 200 && step > tolerance; rounds++) {
      const next = round(point);
      [step, point] = [norm(subtract(next, point)), next];
    }
    return point;
  };
}
