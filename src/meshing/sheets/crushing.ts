// Polygons and polyhedra have no Jacobian, so the optimiser does not see them. This tells when a sheet has crushed one.
import { IntList } from "../../base/lists.js";
import { areaVector, dot, subtract, type Vec, vecAt } from "../../geometry/vector.js";
import { ringOf } from "../../gmap/cells.js";
import { type GMap, highestOrbit, POLYGON, VERTEX, VOLUME } from "../../gmap/gmap.js";
import { standardCell } from "../../gmap/indexed/standard-cells.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import { closureOf, distinctOrbits, orbitOf } from "../../gmap/orbits.js";

function isClosed(map: GMap, darts: Int32Array): boolean {
  return darts.every((dart) => map.alpha(0, dart) !== dart && map.alpha(1, dart) !== dart);
}

/** The area vector of a polygon, and then its sides. */
function directionsOf(ring: number[], points: Float64Array): Vec[] {
  const corners = ring.map((slot) => vecAt(points, slot));
  return [areaVector(corners), ...corners.map((corner, k) => subtract(corner, corners.at(k - 1)!))];
}

/**
 * A dart of a cell about some vertices that is not standard, and has no volume or has an edge or a face that is turned
 * back. `before` has the positions by slot from before the vertices moved.
 */
export function crushedCell(map: GMap, vertices: readonly number[], before: Float64Array): number | undefined {
  const measurer = new Measurer(map);
  const nodes = new IntList();
  const isTurned = (face: number): boolean => {
    const [old, now] = [before, map.position.values].map((points) => directionsOf(ringOf(map, face), points));
    // The walls of a new cell had no area, or only what rounding gave them.
    const hadArea = old.slice(1).every((side) => dot(side, side) > 0);
    return now.some((direction, k) => (k > 0 || hadArea) && dot(direction, old[k]) < 0);
  };
  return distinctOrbits(map, closureOf(map, vertices, VERTEX), highestOrbit(map)).find((cell) => {
    if (standardCell(map, cell, map.dimension, nodes) !== undefined) return false;
    const darts = orbitOf(map, cell, highestOrbit(map));
    if (!isClosed(map, darts)) return false;
    return (
      (map.dimension === 3 && !(measurer.volume(cell, VOLUME) > 0)) ||
      distinctOrbits(map, darts, POLYGON).some(isTurned)
    );
  });
}
