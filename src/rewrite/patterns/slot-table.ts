// Gives the darts of a replaced cell their slots in one layer, from a table. It works on plain data, so any thread can.
import { NO_SLOT } from "../../gmap/attributes/attributes.js";

/** In `sources`: for a cell whose slot is settled later. */
export const UNSETTLED = -(2 ** 30);

/** The cells that a pattern leaves in one layer. */
export interface SlotTable {
  /** By cell: the number of a dart of the target that has its slot, or the complement of its place among the new slots. */
  sources: Int32Array;
  /** The cell of each inner dart. */
  inner: Int32Array;
  /** Pairs of the number of a target's dart that gets another slot, and its cell. */
  outer: Int32Array;
}

/** The same for many targets. */
export interface Sharing extends SlotTable {
  slotOf: Int32Array;
  /** The first new slot of each target, if the table has any. */
  firsts?: Int32Array;
}

/** The table of a layer whose cells have no slot yet, or all have that of the target. */
export function uniformTable(darts: number, isSettled: boolean): SlotTable {
  return { sources: Int32Array.of(isSettled ? 0 : UNSETTLED), inner: new Int32Array(darts), outer: new Int32Array(0) };
}

/** Gives a function for one side of the target with a number, whose darts are listed and whose new darts start at `base`. */
export function sharing({
  slotOf,
  sources,
  inner,
  outer,
  firsts,
}: Sharing): (target: number, darts: Int32Array, base: number) => void {
  const slots = new Int32Array(sources.length);
  return (target, darts, base) => {
    for (let k = 0; k < sources.length; k++) {
      const source = sources[k];
      slots[k] = source >= 0 ? slotOf[darts[source]] : source === UNSETTLED ? NO_SLOT : firsts![target] + ~source;
    }
    for (let k = 0; k < inner.length; k++) slotOf[base + k] = slots[inner[k]];
    for (let k = 0; k < outer.length; k += 2) slotOf[darts[outer[k]]] = slots[outer[k | 1]];
  };
}
