import { IntList } from "../../base/lists.js";
import { cellOrbit, type GMap, SEEN, VERTEX } from "../gmap.js";
import { unmark, walk } from "../orbits.js";
import type { Attribute } from "./attributes.js";

/**
 * Sets a bool attribute, round by round, on the cells that `joining` picks, until it picks none of the `cells` that lack it. Returns
 * how many it set. After a round only the cells near the new ones are asked, so a flood takes linear time; all are asked
 * again before it ends, since the question may reach farther. If asking throws, nothing has changed.
 */
export function grow(
  map: GMap,
  marked: Attribute,
  cells: Int32Array,
  joining: (cells: Int32Array) => Int32Array,
): number {
  const joined = new IntList();
  try {
    for (let asked = cells; ;) {
      const round = joining(asked.filter((cell) => marked.values[marked.rowOf(cell)] === 0));
      if (round.length === 0 && asked === cells) return joined.length;
      for (const cell of round) {
        marked.values[marked.rowOf(cell)] = 1;
        joined.push(cell);
      }
      // Finding the neighbours of many costs more than asking all.
      asked = round.length === 0 || round.length > cells.length / 32 ? cells : neighbours(map, marked, round);
    }
  } catch (error) {
    for (const cell of joined.view()) marked.store(cell, [0]);
    throw error;
  }
}

/** One dart for each holder of the attribute among the highest cells that share a vertex with one of `cells`. */
function neighbours(map: GMap, { layer }: Attribute, cells: Int32Array): Int32Array {
  let darts = cells;
  for (const orbit of [layer.orbit, VERTEX, cellOrbit(map.dimension)]) {
    const reached = new IntList();
    for (const dart of darts) if ((map.flags[dart] & SEEN) === 0) walk(map, dart, orbit, reached);
    unmark(map, reached);
    darts = reached.view();
  }
  const met = new Set<number>();
  return darts.filter((dart) => !met.has(layer.slotOf[dart]) && met.add(layer.slotOf[dart]));
}
