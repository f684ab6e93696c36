// The core of regular hexahedra in the hollow that plastering leaves (Castro Sobrinho, 5.8).
import { range } from "../../../base/lists.js";
import {
  add,
  areaVector,
  between,
  boundsOf,
  cross,
  distance,
  dot,
  mean,
  norm,
  scale,
  squareTo,
  subtract,
  unit,
  type Vec,
} from "../../../geometry/vector.js";
import { CellType, REFERENCE_CELLS } from "../../../mesh/reference-cells.js";
import { MAX_HEXES } from "../working-mesh.js";
import { enclosureOf } from "./enclosure.js";

/** A node of the grid is this many cells from the front at least, which leaves room for a pyramid from either side. */
const CLEARANCE = 0.75;
/** No part of the front, such as a spike between the nodes, comes within this many cells of a cube. */
const MARGIN = 0.4;
/** Normals with this cosine, about 6°, look the same way. With this sine they are at right angles. */
const PARALLEL = 0.995;
const SQUARE = 0.1;
/** So many faces, evenly drawn, offer their normals as axes. */
const SAMPLES = 200;
const { points: CORNERS } = REFERENCE_CELLS[CellType.hexahedron];

/** Axes along the normals that have the most area, so that the grid is parallel to the largest walls. */
function axesOf(areas: readonly Vec[]): Vec[] {
  const commonest = (some: readonly Vec[]): Vec | undefined => {
    const offers = some.filter((_, k) => k % Math.ceil(some.length / SAMPLES) === 0).map(unit);
    const votes = offers.map((offer) =>
      some.reduce((sum, area) => sum + (Math.abs(dot(area, offer)) > PARALLEL * norm(area) ? norm(area) : 0), 0),
    );
    return offers[votes.indexOf(Math.max(...votes))];
  };
  const z = commonest(areas)!;
  const wall = commonest(areas.filter((area) => Math.abs(dot(area, z)) < SQUARE * norm(area)));
  const y = unit(cross(z, wall ?? squareTo(z)));
  return [cross(y, z), y, z];
}

/**
 * Lays a grid of cubes, as wide as the quads of a closed front, over the hollow within it. Returns the cubes that are well
 * clear of the front, and the `spare` nodes that are so but belong to no cube. Their points are added to `points`.
 */
export function coreIn(points: Vec[], front: readonly number[][]): { hexes: number[][]; spare: number[] } {
  const hollow = enclosureOf(points, front);
  const areas = front.map((quad) => areaVector(quad.map((node) => points[node])));
  const axes = axesOf(areas);
  const [low, high] = boundsOf(front.flat().map((node) => axes.map((axis) => dot(axis, points[node])) as Vec));
  const extent = subtract(high, low);
  // The cubes are larger if there would be too many in the box about the hollow.
  const side = Math.max(
    Math.sqrt(areas.reduce((sum, area) => sum + norm(area), 0) / areas.length),
    Math.cbrt(extent[0] / MAX_HEXES) * Math.cbrt(extent[1]) * Math.cbrt(extent[2]),
  );
  const counts = extent.map((length) => Math.max(0, Math.floor(length / side - 2 * CLEARANCE) + 1));
  if (counts.includes(0)) return { hexes: [], spare: [] };
  const placeOf = (index: Vec): Vec =>
    axes.map((axis, c) => scale(axis, (low[c] + high[c]) / 2 + side * (index[c] - (counts[c] - 1) / 2))).reduce(add);
  const isClear = (place: Vec): boolean =>
    hollow.inside(place) && distance(place, hollow.nearest(place)) > CLEARANCE * side;
  const nodes = new Map<string, number>();
  const indices: Vec[] = [];
  for (const x of range(counts[0]))
    for (const y of range(counts[1]))
      for (const z of range(counts[2])) {
        const place = placeOf([x, y, z]);
        if (!isClear(place)) continue;
        indices.push([x, y, z]);
        nodes.set([x, y, z].join(), points.push(place) - 1);
      }
  const hexes = indices
    .map((index) => CORNERS.map((corner) => nodes.get(add(index, scale(corner, 0.5)).join())))
    .filter((hex): hex is number[] => !hex.includes(undefined))
    .filter((hex) => {
      const corners = hex.map((node) => points[node]);
      const centre = mean(corners);
      return !hollow.intersects(corners.map((corner) => between(centre, corner, 1 + 2 * MARGIN)));
    });
  const used = new Set(hexes.flat());
  return { hexes, spare: [...nodes.values()].filter((node) => !used.has(node)) };
}
