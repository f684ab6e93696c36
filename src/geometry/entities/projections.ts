// Projections onto the curves and surfaces that are found on a mesh.
import { range } from "../../base/lists.js";
import { BoxTree } from "../box-tree.js";
import type { Shape } from "../shapes/shape.js";
import { TriangleSurface } from "../shapes/surface.js";
import { Triangles } from "../shapes/triangles.js";
import {
  add,
  areaVector,
  boundsOf,
  distance,
  dot,
  gapToSegment,
  nearestOnSegment,
  norm,
  scale,
  subtract,
  unit,
  type Vec,
} from "../vector.js";
import { ANYWHERE, type Entity, type Projection, withRecipe } from "./entity.js";

/** A point stays where it is if it has no nearest one: on faces without area, or where squares overflow. */
export function orStaying(project: Projection): Projection {
  return (point) => {
    const foot = project(point);
    return Number.isFinite(foot[0]) && Number.isFinite(foot[1]) && Number.isFinite(foot[2]) ? foot : point;
  };
}

/** Most entities are never projected on, so their trees are built on first use. */
function lazily(make: () => Projection): Projection {
  let project: Projection | undefined;
  return (point) => (project ??= orStaying(make()))(point);
}

/** The geometry of an entity that is found on a mesh of dimension `top`, from the points of each of its cells. */
export function ontoParts(
  dimension: number,
  parts: readonly Vec[][],
  top: number,
): Pick<Entity, "project" | "extended"> {
  if (dimension === 3 || parts.length === 0) return { project: ANYWHERE };
  if (dimension < 2) return { project: dimension === 1 ? ontoSegments(parts) : ontoPoint(parts[0][0]) };
  // A face that slides past the border of its plane is turned over. On a surface that shows in the face itself. At a
  // hollow edge of volumes it would not show, since the volume can swing round with it.
  const geometry = ontoPolygons(parts);
  return top === 2 ? { project: geometry.extended } : geometry;
}

export function ontoPoint(point: Vec): Projection {
  return withRecipe(() => [...point], { kind: "point", parts: () => [[point]] });
}

export function ontoShape(shape: Shape): Projection {
  const { triangles } = shape;
  const project = orStaying((point) => shape.nearest(point));
  if (!triangles) return project;
  return withRecipe(project, { kind: "polygons", parts: () => range(triangles.length).map((k) => triangles.at(k)) });
}

export function ontoSegments(segments: readonly Vec[][]): Projection {
  const project = lazily(() => {
    const tree = new BoxTree(Float64Array.from(segments.flatMap((segment) => boundsOf(segment).flat())));
    return (point) => {
      const squaredGap = (k: number): number => gapToSegment(point, segments[k][0], segments[k][1]) ** 2;
      const [start, end] = segments[Math.max(0, tree.nearest(point, squaredGap))];
      return nearestOnSegment(point, start, end);
    };
  });
  return withRecipe(project, { kind: "segments", parts: () => segments });
}

/** Polygons that lie in one plane are extended to all of it. */
export function ontoPolygons(polygons: readonly Vec[][]): Required<Pick<Entity, "project" | "extended">> {
  const bounded = lazily(() => ontoTriangles(polygons));
  const extended = lazily(() => ontoPlane(polygons) ?? bounded);
  const project = lazily(() => {
    const flat = ontoPlane(polygons);
    if (!flat) return bounded;
    const [low, high] = boundsOf(polygons.flat());
    const tolerance = 1e-9 * distance(high, low);
    // Within the border the plane's answer is taken, which leaves a point that is on it exactly where it is.
    return (point) => {
      const foot = flat(point);
      const nearest = bounded(point);
      return distance(foot, nearest) > tolerance ? nearest : foot;
    };
  });
  const parts = (): readonly Vec[][] => polygons;
  return {
    project: withRecipe(project, { kind: "polygons", parts }),
    extended: withRecipe(extended, { kind: "extendedPolygons", parts }),
  };
}

function ontoPlane(polygons: readonly Vec[][]): Projection | undefined {
  const [origin] = polygons[0];
  const normal = unit(polygons.map(areaVector).reduce((a, b) => (dot(a, b) < 0 ? subtract(a, b) : add(a, b))));
  const [low, high] = boundsOf(polygons.flat());
  const tolerance = 1e-10 * distance(high, low) + 8 * Number.EPSILON * norm(origin);
  const height = (point: Vec): number => dot(subtract(point, origin), normal);
  const flat = norm(normal) > 0 && polygons.every((ring) => ring.every((at) => Math.abs(height(at)) <= tolerance));
  return flat ? (point) => subtract(point, scale(normal, height(point))) : undefined;
}

function ontoTriangles(polygons: readonly Vec[][]): Projection {
  const triangles = new Triangles();
  for (const polygon of polygons) triangles.addPolygon(polygon.map((point) => triangles.addPoint(point)));
  const surface = new TriangleSurface(triangles, () => {});
  return (point) => surface.nearest(point);
}

/** Onto where several surfaces meet, by projecting on each in turn until the point stays. It goes to `course` first. */
export function ontoMeeting(of: readonly Projection[], course?: Projection): Projection {
  const round = (from: Vec): Vec => of.reduce((point, project) => project(point), from);
  const meet = (given: Vec): Vec => {
    const start = course?.(given) ?? given;
    let point = round(start);
    const tolerance = 1e-9 * distance(point, start) + 8 * Number.EPSILON * norm(point);
    for (let rounds = 1, step = Infinity; rounds < 200 && step > tolerance; rounds++) {
      const next = round(point);
      step = distance(next, point);
      point = next;
    }
    return point;
  };
  return withRecipe(meet, { kind: "meeting", of, course });
}
