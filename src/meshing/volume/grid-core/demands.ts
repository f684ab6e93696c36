// Where the grid must be finer than the size: across what is thin, and about the places where a coarser grid has failed.
import { range } from "../../../base/lists.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { boxesAround } from "../../../geometry/shapes/nearest-point.js";
import { segmentPassage } from "../../../geometry/shapes/predicates.js";
import { add, boundsOf, distance, dot, scale, subtract, type Vec } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";
import type { Standard } from "../body/fidelity.js";
import { samplesOn } from "../body/samples.js";
import type { Skeleton } from "../body/skeleton.js";
import { type Demand, type Grid, placesAlong } from "./grid-planes.js";

/** Two triangles are the sides of a wall or of a gap if the cosine between their normals is below this. */
const FACING = -0.8;
/**
 * A wall that is square to an axis needs one cell across. A slanted one needs more, for its steps to hang together: the sum of
 * its normal's components to this power, which is 1.7 at 45 degrees and 2.3 along a diagonal.
 */
const SLANT_POWER = 1.5;
/** A place of trouble gets this share of the spacing that it had. */
const FINER = 0.62;
/** A size that varies is sampled no more often than this along the body's diagonal. */
const MOST_SAMPLES = 80;

/** What the walls, the gaps, the pins and the holes ask for that are too thin for the size. Wedges are left to the layers. */
export function thinDemands(skeleton: Skeleton, axes: readonly Vec[], size: number): Demand[] {
  const { body } = skeleton;
  const { normals, model } = body;
  const tree = boxesAround(model.points, model.corners, 3);
  const wedges = skeleton.chains
    .filter(({ segments }) => segments.some(({ bend }) => Math.cos(bend) < FACING))
    .map(({ uses }) => uses.map(({ surface }) => surface));
  return normals.flatMap((normal, triangle) => {
    const slants = axes.map((axis) => Math.abs(dot(axis, normal)));
    const across = slants.reduce((a, b) => a + b) ** SLANT_POWER;
    const faces = (other: number): boolean =>
      dot(normals[other], normal) < FACING &&
      !wedges.some((pair) => [triangle, other].every((own) => pair.includes(skeleton.surfaceOf(own))));
    return samplesOn(body.triangle(triangle), size).flatMap((point) => {
      let passage = 1;
      for (const end of [1, -1].map((sign) => add(point, scale(normal, sign * across * size))))
        tree.some(...boundsOf([point, end]), (other) => {
          if (faces(other)) passage = Math.min(passage, segmentPassage(body.triangle(other), point, end));
          return false;
        });
      return range(passage < 1 ? 3 : 0).flatMap((axis) => {
        const spacing = (passage * size * Math.max(...slants)) / slants[axis];
        return spacing < size ? { axis, places: placesAlong(axes, point), reach: 0, spacing } : [];
      });
    });
  });
}

/** What a size that varies asks for. It is sampled on the walls, and throughout the box about them where that is inside. */
export function sizeDemands(body: Body, axes: readonly Vec[], { size, sizeAt }: Standard): Demand[] {
  const corners = Array.from(body.halves.vertices, (point) => body.point(point));
  const [low, high] = boundsOf(corners);
  const step = Math.max(size / 2, distance(low, high) / MOST_SAMPLES);
  const [xs, ys, zs] = range(3).map((c) =>
    range(Math.ceil((high[c] - low[c]) / step)).map((k) => low[c] + (k + 0.5) * step),
  );
  const isInside = (point: Vec): boolean => {
    const foot = body.footOf(point);
    return body.model.faceOf[foot.triangle].front !== OUTSIDE || dot(subtract(point, foot.point), foot.normal) < 0;
  };
  const inner = xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vec => [x, y, z]))).filter(isInside);
  return [...corners, ...body.areas.flatMap((_, k) => samplesOn(body.triangle(k), step)), ...inner].flatMap((point) => {
    const spacing = sizeAt(point);
    const places = placesAlong(axes, point);
    return spacing < size ? range(3).map((axis) => ({ axis, places, reach: step / 2, spacing })) : [];
  });
}

/** Closer planes about a place, on the axes that are coarsest there. */
export function demandsAt(grid: Grid, point: Vec): Demand[] {
  const spacing = FINER * Math.max(...grid.spacingsAt(point));
  return range(3).map((axis) => ({ axis, places: placesAlong(grid.axes, point), reach: spacing, spacing }));
}
