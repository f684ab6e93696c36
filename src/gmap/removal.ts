import { IntList } from "../base/lists.js";
import { type Layer, NO_SLOT } from "./attributes/attributes.js";
import { SlotPlan } from "./attributes/reconcile.js";
import { type GMap, REMOVED, SEEN } from "./gmap.js";
import { pinchTogether } from "./indexed/pinches.js";
import { walk } from "./orbits.js";

/**
 * Deletes cells and frees the links that led to them. `orbit` is the type of the map's highest cells, or of its
 * components. Cells that then touch only at a vertex or an edge still share their points when written.
 */
export function removeCells(map: GMap, orbit: number, cells: Iterable<number>): void {
  const doomed = new IntList();
  const bared = new IntList();
  for (const cell of cells) if ((map.flags[cell] & SEEN) === 0) walk(map, cell, orbit, doomed);
  for (const dart of doomed.view()) {
    const neighbour = map.alpha(map.dimension, dart);
    if ((map.flags[neighbour] & (SEEN | REMOVED)) === 0) {
      map.link(map.dimension, neighbour, neighbour);
      bared.push(neighbour);
    }
    map.removeDart(dart);
  }
  const plans = map.layers.map((layer) => new SlotPlan().make(map, layer, bared.view()));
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
  const renumbered = new Int32Array(size);
  let kept = 0;
  for (let dart = 0; dart < size; dart++) if ((flags[dart] & REMOVED) === 0) renumbered[dart] = kept++;
  for (let dart = 0; dart < size; dart++) {
    if (flags[dart] & REMOVED) continue;
    const to = renumbered[dart];
    for (let label = 0; label < 4; label++) links[4 * to + label] = renumbered[dart + links[4 * dart + label]] - to;
    for (const { slotOf } of map.layers) slotOf[to] = slotOf[dart];
    flags[to] = flags[dart];
  }
  links.fill(0, 4 * kept, 4 * size);
  flags.fill(0, kept, size);
  map.size = kept;
  map.removed = 0;
  for (const layer of map.layers) compactSlots(layer, kept);
  return renumbered;
}

export function compactSlots(layer: Layer, darts: number): void {
  const renumbered = new Int32Array(layer.slots).fill(NO_SLOT);
  const { slotOf } = layer;
  for (let dart = 0; dart < darts; dart++) renumbered[slotOf[dart]] = 0;
  let kept = 0;
  for (let slot = 0; slot < renumbered.length; slot++) if (renumbered[slot] !== NO_SLOT) renumbered[slot] = kept++;
  if (kept === layer.slots) return;
  for (const { values, width } of layer.attributes) moveRows(values, width, renumbered);
  for (let dart = 0; dart < darts; dart++) slotOf[dart] = renumbered[slotOf[dart]];
  layer.slots = kept;
}

function moveRows(values: Float64Array, width: number, renumbered: Int32Array): void {
  for (let slot = 0; slot < renumbered.length; slot++) {
    const to = renumbered[slot];
    for (let c = 0; c < width && to !== NO_SLOT; c++) values[width * to + c] = values[width * slot + c];
  }
}
