import { IntList } from "../base/lists.js";
import type { Layer } from "./attributes/attributes.js";
import { SlotPlan } from "./attributes/reconcile.js";
import { type GMap, REMOVED, SEEN, VERTEX } from "./gmap.js";
import { pinchTogether } from "./indexed/pinches.js";
import { inTurn } from "./machine.js";
import { areMany, listMarked, markCells } from "./marking.js";
import { walk } from "./orbits.js";
import { atPartedVertices } from "./parting.js";

/** Removes some of the darts that are `SEEN`, and lists those that stay and were linked to them. */
function removeDarts(map: GMap, { items, length }: IntList, bared: IntList): void {
  const { links, flags, dimension } = map;
  for (let k = 0; k < length; k++) {
    const neighbour = (items[k] + links[(items[k] << 2) | dimension]) | 0;
    if ((flags[neighbour] & (SEEN | REMOVED)) === 0) bared.push(neighbour);
    map.removeDart(items[k]);
  }
}

/**
 * Deletes cells and frees the links that led to them. `orbit` is the type of the map's highest cells, or of its
 * components. Cells that then touch only at a vertex or an edge still share their points when written.
 */
export function removeCells(map: GMap, orbit: number, cells: ArrayLike<number>): void {
  const { links, dimension } = map;
  const starts = cells instanceof Int32Array ? cells : Int32Array.from(cells);
  const [doomed, bared] = [new IntList(), new IntList()];
  const isLarge = areMany(map, cells.length);
  if (isLarge) {
    markCells(map, orbit, starts);
    inTurn(map.size, (from, to) => removeDarts(map, listMarked(map, from, to, doomed.emptied()), bared));
  } else {
    for (const cell of starts) if ((map.flags[cell] & SEEN) === 0) walk(map, cell, orbit, doomed);
    removeDarts(map, doomed, bared);
  }
  for (let k = 0; k < bared.length; k++) links[(bared.items[k] << 2) | dimension] = 0;
  const seedsFor = ({ orbit }: Layer): Int32Array =>
    isLarge && dimension === 3 && orbit === VERTEX ? atPartedVertices(map, bared.view()) : bared.view();
  // Only the cells that reach across the links between highest cells can have come apart.
  const plans = map.layers
    .filter((layer) => (layer.orbit >> dimension) & 1)
    .map((layer) => new SlotPlan().make(map, layer, seedsFor(layer)));
  for (const plan of plans) plan.commit();
  pinchTogether(map, plans[0].splits.view());
  // An empty map is a surface, so that any generator can follow.
  if (map.dartCount === 0) map.dimension = 2;
  // What is left may be orientable, or have components whose volume has another sign than the whole had.
  if (map.orientation === "impossible" || map.dimension === 3 || map.dartCount === 0) map.orientation = "stale";
}

/** Gives the map's last dart the number of a removed one. If it is removed itself, it needs none. */
export function moveLastDart(map: GMap, to = -1): void {
  const { links, flags, layers } = map;
  const from = --map.size;
  map.removed--;
  if (to >= 0) {
    for (let label = 0; label < 4; label++) {
      if (links[4 * from + label] !== 0) map.link(label, to, from + links[4 * from + label]);
      links[4 * from + label] = 0;
    }
    for (let l = 0; l < layers.length; l++) layers[l].slotOf[to] = layers[l].slotOf[from];
    flags[to] = flags[from];
  }
  flags[from] = 0;
}
