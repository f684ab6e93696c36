// Marks many cells at once. Where they have slots, one pass over the darts is quicker than a walk over each.
import { IntList } from "../base/lists.js";
import { type GMap, REMOVED, SEEN } from "./gmap.js";
import { inTurn } from "./machine.js";
import { walk } from "./orbits.js";

/** A pass over so many darts takes about as long as a walk over one cell. */
const DARTS_PER_WALK = 512;

/** Whether so many cells are worth a pass over the whole map. */
export function areMany({ size }: GMap, cells: number): boolean {
  return cells * DARTS_PER_WALK >= size;
}

/** Marks all darts of some cells as `SEEN`. */
export function markCells(map: GMap, orbit: number, cells: Int32Array): void {
  const { flags, size } = map;
  const layer = map.layerOf(orbit);
  if (layer && areMany(map, cells.length)) {
    const { slotOf } = layer;
    const marks = new Uint8Array(layer.slots);
    for (let k = 0; k < cells.length; k++) marks[slotOf[cells[k]]] = SEEN;
    inTurn(size, (from, to) => {
      for (let dart = from; dart < to; dart++) if ((flags[dart] & REMOVED) === 0) flags[dart] |= marks[slotOf[dart]];
    });
    return;
  }
  const walked = new IntList();
  for (let k = 0; k < cells.length; k++)
    if ((flags[cells[k]] & SEEN) === 0) walk(map, cells[k], orbit, walked.emptied());
}

/** Appends the darts from one up to another that are `SEEN`. It does not branch on that, which the processor could not foresee. */
export function listMarked({ flags }: GMap, from: number, to: number, found: IntList): IntList {
  found.reserve(to - from + 1);
  const { items } = found;
  let { length } = found;
  for (let dart = from; dart < to; dart++) {
    items[length] = dart;
    length = (length + (-(flags[dart] & SEEN) >>> 31)) | 0;
  }
  found.length = length;
  return found;
}

/** The darts that are `SEEN`, in rising order. They stay so. It is quick where they are few. */
export function markedDarts(map: GMap): Int32Array {
  const { flags, size } = map;
  const found = new IntList();
  const fours = new Int32Array(flags.buffer, 0, size >> 2);
  inTurn(fours.length, (from, to) => {
    for (let four = from; four < to; four++) {
      const first = four;
      while (four < to && (fours[four] & (SEEN * 0x01010101)) !== 0) four++;
      if (four > first) listMarked(map, 4 * first, 4 * four, found);
    }
  });
  return listMarked(map, size & ~3, size, found).view();
}
