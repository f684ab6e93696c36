import { IntList } from "../base/lists.js";
import { type Layer, NO_SLOT } from "./attributes/attributes.js";
import { SlotPlan } from "./attributes/reconcile.js";
import { type GMap, REMOVED, SEEN } from "./gmap.js";
import { pinchTogether } from "./indexed/pinches.js";
import { inTurn, sharedInts } from "./machine.js";
import { areMany, markCells, markedDarts } from "./marking.js";
import { walk } from "./orbits.js";

/** Marks the darts of some cells as `SEEN`, and lists them. */
function markedIn(map: GMap, orbit: number, cells: Int32Array): Int32Array {
  if (areMany(map, cells.length)) {
    markCells(map, orbit, cells);
    return markedDarts(map);
  }
  const darts = new IntList();
  for (const cell of cells) if ((map.flags[cell] & SEEN) === 0) walk(map, cell, orbit, darts);
  return darts.view();
}

/**
 * Deletes cells and frees the links that led to them. `orbit` is the type of the map's highest cells, or of its
 * components. Cells that then touch only at a vertex or an edge still share their points when written.
 */
export function removeCells(map: GMap, orbit: number, cells: ArrayLike<number>): void {
  const { links, flags, dimension } = map;
  const doomed = markedIn(map, orbit, cells instanceof Int32Array ? cells : Int32Array.from(cells));
  const bared = new IntList();
  inTurn(doomed.length, (from, to) => {
    for (let k = from; k < to; k++) {
      const neighbour = doomed[k] + links[(doomed[k] << 2) | dimension];
      if ((flags[neighbour] & (SEEN | REMOVED)) === 0) bared.push(neighbour);
      map.removeDart(doomed[k]);
    }
  });
  for (let k = 0; k < bared.length; k++) links[(bared.items[k] << 2) | dimension] = 0;
  // Only the cells that reach across the links between highest cells can have come apart.
  const plans = map.layers
    .filter((layer) => (layer.orbit >> dimension) & 1)
    .map((layer) => new SlotPlan().make(map, layer, bared.view()));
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

/** Closes the gaps that removed darts and unused slots have left. Darts and slots keep their order. Returns each dart's new number. */
export function compact(map: GMap): Int32Array {
  const { links, flags, size } = map;
  const renumbered = sharedInts(size);
  let kept = 0;
  inTurn(size, (from, to) => {
    let count = kept;
    for (let dart = from; dart < to; dart++) if ((flags[dart] & REMOVED) === 0) renumbered[dart] = count++;
    kept = count;
  });
  inTurn(size, (from, to) => {
    for (const { slotOf } of map.layers) moveSlots(slotOf, flags, renumbered, from, to);
    moveDarts(links, flags, renumbered, from, to);
  });
  links.fill(0, 4 * kept, 4 * size);
  flags.fill(0, kept, size);
  map.size = kept;
  map.removed = 0;
  for (const layer of map.layers) compactSlots(layer, kept);
  return renumbered;
}

function moveSlots(slotOf: Int32Array, flags: Uint8Array, renumbered: Int32Array, from: number, to: number): void {
  for (let dart = from; dart < to; dart++) if ((flags[dart] & REMOVED) === 0) slotOf[renumbered[dart]] = slotOf[dart];
}

function moveDarts(links: Int32Array, flags: Uint8Array, renumbered: Int32Array, from: number, to: number): void {
  for (let dart = from; dart < to; dart++) {
    if (flags[dart] & REMOVED) continue;
    const own = renumbered[dart];
    const old = dart << 2;
    const at = own << 2;
    links[at] = renumbered[dart + links[old]] - own;
    links[at | 1] = renumbered[dart + links[old | 1]] - own;
    links[at | 2] = renumbered[dart + links[old | 2]] - own;
    links[at | 3] = renumbered[dart + links[old | 3]] - own;
    flags[own] = flags[dart];
  }
}

export function compactSlots(layer: Layer, darts: number): void {
  const renumbered = new Int32Array(layer.slots).fill(NO_SLOT);
  const { slotOf } = layer;
  inTurn(darts, (from, to) => {
    for (let dart = from; dart < to; dart++) renumbered[slotOf[dart]] = 0;
  });
  let kept = 0;
  for (let slot = 0; slot < renumbered.length; slot++) if (renumbered[slot] !== NO_SLOT) renumbered[slot] = kept++;
  if (kept === layer.slots) return;
  for (const { values, width } of layer.attributes) moveRows(values, width, renumbered);
  inTurn(darts, (from, to) => {
    for (let dart = from; dart < to; dart++) slotOf[dart] = renumbered[slotOf[dart]];
  });
  layer.slots = kept;
}

function moveRows(values: Float64Array, width: number, renumbered: Int32Array): void {
  for (let slot = 0; slot < renumbered.length; slot++) {
    const to = renumbered[slot];
    for (let c = 0; c < width && to !== NO_SLOT; c++) values[width * to + c] = values[width * slot + c];
  }
}
