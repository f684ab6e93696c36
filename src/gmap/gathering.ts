// The lists that the batches of a job find, which may come in any order, kept so that they can be read in the batches' order.
import type { IntList } from "../base/lists.js";
import { PAGE_BYTES, sharedInts } from "./machine.js";

export interface Gathering {
  items: Int32Array;
  /** First how many items there are; then where those of each batch start and end. */
  ranges: Int32Array;
  batches: number;
}

/** With room for `most` items in all. */
export function newGathering(batches: number, most: number): Gathering {
  const [items, ranges] = [most, 2 * batches].map((length) => sharedInts(PAGE_BYTES / 4 + length));
  return { items, ranges, batches };
}

export function deposit({ items, ranges }: Gathering, batch: number, found: IntList): void {
  const start = Atomics.add(ranges, 0, found.length);
  items.set(found.view(), start);
  ranges.set([start, start + found.length], 2 * batch + 1);
}

export function listsOf({ items, ranges, batches }: Gathering): Int32Array[] {
  return Array.from({ length: batches }, (_, batch) => items.subarray(ranges[2 * batch + 1], ranges[2 * batch + 2]));
}

/** All the lists as one, which other threads can read. */
export function joined(gathering: Gathering): Int32Array {
  const all = sharedInts(gathering.ranges[0]);
  listsOf(gathering).reduce((at, list) => (all.set(list, at), at + list.length), 0);
  return all;
}
