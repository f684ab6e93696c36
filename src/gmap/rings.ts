// Orbits of two links are rings. Their lowest darts are found in one pass and without marks, so any thread can take a part.
import { IntList } from "../base/lists.js";
import { deposit, type Gathering, joined, newGathering } from "./gathering.js";
import { GMap, REMOVED, SEEN } from "./gmap.js";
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

/** Some cells of a layer. */
export interface Chosen {
  orbit: number;
  slotOf: Int32Array;
  /** By slot: 1 or 0. */
  isChosen: Uint8Array;
}

/** Marks the lowest dart of each ring whose lowest chosen dart lies from one dart up to another. */
type MarkRings = (from: number, to: number, isChosen: Uint8Array) => void;

function ringMarking(
  [links, flags, slotOf]: [Int32Array, Uint8Array, Int32Array],
  { i, j, twin, orbit, seen, removed }: Omit<Rings, "links"> & { orbit: number; seen: number; removed: number },
): MarkRings {
  /** The lowest dart of a ring, or -1 once it meets a chosen dart that is lower than its start. */
  function lowestFrom(dart: number, isChosen: Uint8Array): number {
    let lowest = Math.min(dart, (dart + links[(dart << 2) | twin]) | 0);
    for (let a = dart, b = dart, label = i; ;) {
      a = (a + links[(a << 2) | label]) | 0;
      label ^= i ^ j;
      b = (b + links[(b << 2) | label]) | 0;
      const low = Math.min(a, b, (a + links[(a << 2) | twin]) | 0, (b + links[(b << 2) | twin]) | 0);
      if (low < dart && isChosen[slotOf[low]]) return -1;
      lowest = Math.min(lowest, low);
      if (a === b) return lowest;
    }
  }
  // Where a link stays within the chosen cell, a lower dart across it is chosen too.
  const [first, second, third] = [i, j, twin].map((label) => -((orbit >> label) & 1));
  return (from, to, isChosen) => {
    for (let dart = from | 0; dart < to; dart = (dart + 1) | 0) {
      const at = dart << 2;
      if (
        !isChosen[slotOf[dart]] ||
        ((links[at | i] & first) | (links[at | j] & second) | (links[at | twin] & third)) < 0
      )
        continue;
      const lowest = flags[dart] & removed ? -1 : lowestFrom(dart, isChosen);
      // Two threads may mark one dart, but then write the same.
      if (lowest >= 0) flags[lowest] |= seen;
    }
  };
}

export const meetingKernel: Kernel<Pick<GMap, "flags" | "size"> & { rings: Rings; chosen: Chosen }> = (job) => {
  const { links, ...labels } = job.rings;
  const { orbit, slotOf, isChosen } = job.chosen;
  const mark = specialised(ringMarking, [links, job.flags, slotOf], { ...labels, orbit, seen: SEEN, removed: REMOVED });
  return inBatches(job.size, BATCH, (from, to) => mark(from, to, isChosen));
};

/** Marks as `SEEN` the lowest dart of each ring that has a dart in a chosen cell. */
export function markRingsMeeting({ flags, size }: GMap, rings: Rings, chosen: Chosen): void {
  machine.share(meetingKernel, { flags, size, rings, chosen }, Math.ceil(size / BATCH), [
    flags,
    rings.links,
    chosen.slotOf,
  ]);
}
