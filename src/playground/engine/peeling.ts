// The layers of cells under the boundary of a mesh.
import { IntList } from "../../base/lists.js";
import { highestOrbit, REMOVED } from "../../gmap/gmap.js";
import { collect } from "../../gmap/orbits.js";
import type { Scenery } from "../../viewing/scenery.js";

/** The depth of a cell that no peeling reaches, as on a closed surface. */
const UNREACHED = 2 ** 31 - 1;

/** By cell: how many facets must be crossed to get to a cell on the boundary. Also the greatest of those depths. */
export function depthsOf({ map, cellOf, roots }: Scenery): { depths: Int32Array; deepest: number } {
  const { links, flags, dimension } = map;
  const depths = new Int32Array(roots.length).fill(UNREACHED);
  const waiting = new IntList();
  const reach = (cell: number, depth: number): void => {
    if (depths[cell] !== UNREACHED) return;
    depths[cell] = depth;
    waiting.push(cell);
  };
  for (let dart = 0; dart < map.size; dart++)
    if (links[4 * dart + dimension] === 0 && (flags[dart] & REMOVED) === 0) reach(cellOf[dart], 0);
  const darts = new IntList();
  let deepest = 0;
  for (let next = 0; next < waiting.length; next++) {
    const cell = waiting.items[next];
    deepest = depths[cell];
    const { items, length } = collect(map, roots.items[cell], highestOrbit(map), darts);
    for (let k = 0; k < length; k++) reach(cellOf[map.alpha(dimension, items[k])], deepest + 1);
  }
  return { depths, deepest };
}
