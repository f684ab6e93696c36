// Orbits of two links are rings. Their lowest darts are found in one pass and without marks, so any thread can take a part.
import { IntList } from "../base/lists.js";
import { deposit, type Gathering, joined, newGathering } from "./gathering.js";
import { BATCH_DARTS, type Kernel, machine } from "./machine.js";

export interface Rings {
  links: Int32Array;
  i: number;
  j: number;
  /** A link that commutes with both and doubles each ring, or `i` if there is none. */
  twin: number;
}

/** Appends the darts from one up to another that are the lowest of their rings. A removed dart is a ring by itself. */
export function findRings({ links, i, j, twin }: Rings, from: number, to: number, found: IntList): void {
  for (let dart = from; dart < to; dart++) {
    const at = dart << 2;
    if ((links[(at + i) | 0] | links[(at + j) | 0] | links[(at + twin) | 0]) < 0) continue;
    // Go round both ways until the two meet, or find a lower dart. A free link turns a walker back.
    let a = dart;
    let b = dart;
    let label = i;
    let below: number;
    do {
      a = (a + links[((a << 2) + label) | 0]) | 0;
      label ^= i ^ j;
      b = (b + links[((b << 2) + label) | 0]) | 0;
      below = (a - dart) | (b - dart);
      if (twin !== i) below |= (a + links[((a << 2) + twin) | 0] - dart) | (b + links[((b << 2) + twin) | 0] - dart);
    } while (below >= 0 && a !== b);
    if (below >= 0) found.push(dart);
  }
}

interface Job {
  rings: Rings;
  size: number;
  lowest: Gathering;
}

const BATCH = BATCH_DARTS / 8;

export const ringKernel: Kernel<Job> = ({ rings, size, lowest }) => {
  const found = new IntList();
  return (batch) => {
    found.length = 0;
    findRings(rings, batch * BATCH, Math.min(size, (batch + 1) * BATCH), found);
    deposit(lowest, batch, found);
  };
};

/** Leaves in `found` the lowest dart of each ring among so many darts. */
export function listRings(rings: Rings, size: number, found: IntList): void {
  found.length = 0;
  if (size < BATCH_DARTS) return findRings(rings, 0, size, found);
  const lowest = newGathering(Math.ceil(size / BATCH), size);
  machine.share(ringKernel, { rings, size, lowest }, lowest.batches, [lowest.items, lowest.ranges]);
  found.items = joined(lowest);
  found.length = found.items.length;
}
