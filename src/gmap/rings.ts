// Orbits of two links are rings. Their lowest darts are found in one pass and without marks, so any thread can take a part.
import { IntList } from "../base/lists.js";
import { deposit, type Gathering, joined, newGathering } from "./gathering.js";
import { BATCH_DARTS, inBatches, type Kernel, machine } from "./machine.js";
import { specialised } from "./specialising.js";

export interface Rings {
  links: Int32Array;
  i: number;
  j: number;
  /** A link that commutes with both and doubles each ring, or `i` if there is none. */
  twin: number;
}

/** Appends the darts from one up to another that are the lowest of their rings. A removed dart is a ring by itself. */
type FindRings = (from: number, to: number, found: IntList) => void;

function ringFinding([links]: [Int32Array], { i, j, twin }: Omit<Rings, "links">): FindRings {
  /** Goes round both ways until the two meet, or find a lower dart. A free link turns a walker back. */
  function isLowest(dart: number): boolean {
    let a = dart;
    let b = dart;
    let label = i;
    let below: number;
    do {
      a = (a + links[(a << 2) | label]) | 0;
      label ^= i ^ j;
      b = (b + links[(b << 2) | label]) | 0;
      below = (a - dart) | (b - dart);
      if (twin !== i) below |= (a + links[(a << 2) | twin] - dart) | (b + links[(b << 2) | twin] - dart);
    } while (below >= 0 && a !== b);
    return below >= 0;
  }
  return (from, to, found) => {
    for (let dart = from | 0; dart < to; dart = (dart + 1) | 0) {
      const at = dart << 2;
      if ((links[at | i] | links[at | j] | links[at | twin]) >= 0 && isLowest(dart)) found.push(dart);
    }
  };
}

interface Job {
  rings: Rings;
  size: number;
  lowest: Gathering;
}

const BATCH = BATCH_DARTS / 8;

export const ringKernel: Kernel<Job> = ({ rings: { links, ...labels }, size, lowest }) => {
  const findRings = specialised(ringFinding, [links], labels);
  const found = new IntList();
  return inBatches(size, BATCH, (from, to, batch) => {
    found.length = 0;
    findRings(from, to, found);
    deposit(lowest, batch, found);
  });
};

/** Leaves in `found` the lowest dart of each ring among so many darts. */
export function listRings(rings: Rings, size: number, found: IntList): void {
  found.length = 0;
  if (size < BATCH_DARTS) return ringFinding([rings.links], rings)(0, size, found);
  const lowest = newGathering(Math.ceil(size / BATCH), size);
  machine.share(ringKernel, { rings, size, lowest }, lowest.batches, [lowest.items, lowest.ranges]);
  found.become(joined(lowest));
}
