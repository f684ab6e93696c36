// Lists of slots that are mostly a few long, and now and then as long as the map.
import type { IntList } from "../../base/lists.js";

/** So many slots are searched one by one. That is quicker than a table by slot, which is seldom in the processor's cache. */
const FEW = 12;

/** By slot, zero between uses. All layers share it. */
let table = new Int32Array(0);

function setTable({ items, length }: IntList, first: number, room: number, value: number): void {
  if (table.length < room) table = new Int32Array(room);
  for (let k = first; k < length; k++) table[items[k]] = value;
}

/**
 * Appends a slot unless the list has it from `first` on, and says whether it did. Slots are below `room`. Only one list
 * may be filled so at a time, until its `endDistinct`.
 */
export function addDistinct(slots: IntList, first: number, slot: number, room: number): boolean {
  const { items, length } = slots;
  if (length - first < FEW) {
    for (let k = length - 1; k >= first; k--) if (items[k] === slot) return false;
  } else if (table[slot] !== 0) return false;
  slots.push(slot);
  if (length + 1 - first === FEW) setTable(slots, first, room, 1);
  else if (length + 1 - first > FEW) table[slot] = 1;
  return true;
}

export function endDistinct(slots: IntList, first: number): void {
  if (slots.length - first >= FEW) setTable(slots, first, 0, 0);
}

/** Sorts the end of a list. For a few numbers, a view of them would cost more than the sorting. */
export function sortFrom({ items, length }: IntList, first: number): void {
  if (length - first > FEW) {
    items.subarray(first, length).sort();
    return;
  }
  for (let k = first + 1; k < length; k++) {
    const item = items[k];
    let at = k;
    for (; at > first && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

/** For each of some slots, how often it is among them. */
export function countEach(slots: IntList, counts: Int32Array, room: number): void {
  const { items, length } = slots;
  if (length <= FEW) {
    for (let k = 0; k < length; k++) {
      counts[k] = 0;
      for (let other = 0; other < length; other++) counts[k] += Number(items[other] === items[k]);
    }
    return;
  }
  setTable(slots, 0, room, 0);
  for (let k = 0; k < length; k++) table[items[k]]++;
  for (let k = 0; k < length; k++) counts[k] = table[items[k]];
  setTable(slots, 0, room, 0);
}
