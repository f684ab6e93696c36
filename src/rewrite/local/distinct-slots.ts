import { IntList } from "../../base/lists.js";
import type { Layer } from "../../gmap/attributes/attributes.js";

/** The slots of so many darts are compared with each other. Marks by slot would have to be fetched from memory. */
const FEW_DARTS = 48;

/** Tells the cells of some darts apart by their slots. */
export class DistinctSlots {
  private readonly firsts = new IntList();
  private readonly slots = new Int32Array(FEW_DARTS);
  /** By slot; zero between calls. */
  private marks = new Uint8Array(0);

  /** The first of the darts in each cell. The next call overwrites the list. */
  among(darts: IntList, layer: Layer): IntList {
    const { items, length } = darts;
    if (length > FEW_DARTS) return this.amongMany(darts, layer);
    const { slots } = this;
    const { slotOf } = layer;
    const firsts = this.firsts.reset(length);
    let count = 0;
    for (let k = 0; k < length; k++) {
      const slot = (slots[count] = slotOf[items[k]]);
      let at = 0;
      while (slots[at] !== slot) at++;
      if (at === count) firsts[count++] = items[k];
    }
    this.firsts.length = count;
    return this.firsts;
  }

  private amongMany({ items, length }: IntList, { slotOf, slots, room }: Layer): IntList {
    if (this.marks.length < slots) this.marks = new Uint8Array(room);
    const { marks } = this;
    const firsts = this.firsts.emptied();
    for (let k = 0; k < length; k++) {
      if (marks[slotOf[items[k]]] === 0) firsts.push(items[k]);
      marks[slotOf[items[k]]] = 1;
    }
    for (let k = 0; k < firsts.length; k++) marks[slotOf[firsts.items[k]]] = 0;
    return firsts;
  }
}
