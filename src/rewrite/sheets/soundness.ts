// What a sheet edit must leave around the vertices that it changes, if a mesh file is to hold the result.
import { IntList, range } from "../../base/lists.js";
import { pointText, withArticle } from "../../base/words.js";
import { cellOrbit, type GMap, VERTEX } from "../../gmap/gmap.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import { closureOf, distinctOrbits, orbitOf } from "../../gmap/orbits.js";
import { CELL_WORDS } from "../../mesh/reference-cells.js";

/** The share of the Euler characteristic that falls to the vertices of some darts, and to all cells that have one. */
export function eulerAround(map: GMap, darts: Iterable<number>): number {
  const around = closureOf(map, darts, VERTEX);
  return range(map.dimension + 1).reduce(
    (sum, dimension) => sum + (-1) ** dimension * distinctOrbits(map, around, cellOrbit(dimension)).length,
    0,
  );
}

/** What is wrong at the first unsound one of some vertices, as what the edit "would" do. */
export function flawAround(map: GMap, vertices: readonly number[]): string | undefined {
  const measurer = new Measurer(map);
  const found = new IntList();
  const { slotOf } = map.vertices;
  for (const vertex of vertices) {
    const darts = orbitOf(map, vertex, VERTEX);
    const place = (): string => pointText(map.point(vertex));
    // A vertex's cells must make a ball or half of one. This counts the sphere or the disc around them.
    let euler = 0;
    for (let dimension = 1; dimension <= map.dimension; dimension++) {
      const corners = distinctOrbits(map, darts, cellOrbit(dimension) & VERTEX);
      if (distinctOrbits(map, corners, cellOrbit(dimension)).length < corners.length)
        return `would fold ${withArticle(CELL_WORDS[dimension])} onto itself at ${place()}`;
      euler -= (-1) ** dimension * corners.length;
      if (dimension === 3) continue;
      const keys = corners.map((corner) => {
        found.length = 0;
        measurer.incident(corner, cellOrbit(dimension), VERTEX, found);
        const slots = found.view().map((dart) => slotOf[dart]);
        return slots.sort().join();
      });
      if (new Set(keys).size < keys.length)
        return `would leave two ${CELL_WORDS[dimension]}s on the same vertices at ${place()}`;
    }
    const isInner = darts.every((dart) => map.alpha(map.dimension, dart) !== dart);
    if (map.dimension === 3 && euler !== (isInner ? 2 : 1)) return `would pinch the mesh at ${place()}`;
  }
  return undefined;
}
