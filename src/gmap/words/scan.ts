// Goes through all the cells of a map once. Most cells of a large mesh have one word, and those are found in batches.
import { compiled } from "../../base/listing.js";
import { IntList } from "../../base/lists.js";
import { deposit, type Gathering, listsOf, newGathering } from "../gathering.js";
import { type GMap, REMOVED, REVERSED, SEEN } from "../gmap.js";
import { BATCH_DARTS, type Kernel, machine } from "../machine.js";
import { unmarkAll } from "../orbits.js";
import type { Replay } from "./replay.js";

/** Cells that may be found in batches. */
export interface CommonCell {
  replay: Replay;
  /** Whether a cell includes what lies behind its 3-links, as a face does. */
  isFace: boolean;
  /** The darts whose vertex slots are wanted, by their numbers in the word: for a root that is not reversed, and for one that is. */
  picks: [number[], number[]];
  /** Takes one, whose slots are in `rows` from `at` on. */
  take: (root: number, rows: Int32Array, at: number) => void;
}

interface Job extends Pick<CommonCell, "isFace" | "picks">, Pick<GMap, "links" | "flags" | "size"> {
  slotOf: Int32Array;
  source: string;
  dartsEach: number;
  /** A root and its slots for each cell. */
  rows: Gathering;
}

/** Batches start after so many cells, if the map has so many darts. A batch gives up after so many darts in a row of other cells. */
const [SAMPLE, LEAST_DARTS, PATIENCE] = [64, 2 ** 18, 2000];

function nextUnseenFour(fours: Int32Array, from: number, to: number): number {
  let four = from;
  while (four < to && (fours[four] & (SEEN * 0x01010101)) === SEEN * 0x01010101) four = (four + 1) | 0;
  return four;
}

/** The first dart from one on that is neither seen nor removed, or `to`. It skips four at a time. */
function nextUnseen(flags: Uint8Array, fours: Int32Array, from: number, to: number): number {
  let dart = from;
  while (dart < to && flags[dart] & (SEEN | REMOVED)) {
    if ((++dart & 3) === 0) dart = nextUnseenFour(fours, dart >> 2, to >> 2) << 2;
  }
  return dart;
}

function mark(flags: Uint8Array, darts: Int32Array): void {
  for (let k = 0, end = darts.length | 0; k < end; k = (k + 1) | 0) flags[darts[k]] |= SEEN;
}

/** Marks the other side of a face, unless that is the same side or has a lower dart. */
function claimBack(links: Int32Array, flags: Uint8Array, darts: Int32Array, back: number): boolean {
  const root = darts[0];
  const end = darts.length | 0;
  for (let k = 0; k < end; k++)
    if (darts[k] === back || ((darts[k] + links[(darts[k] << 2) | 3]) | 0) < root) return false;
  for (let k = 0; k < end; k++) flags[(darts[k] + links[(darts[k] << 2) | 3]) | 0] |= SEEN;
  return true;
}

/** A cell is claimed only from its lowest dart, so by one batch alone, which is the only one to write to its darts. */
export const scanKernel: Kernel<Job> = ({ links, flags, slotOf, size, source, dartsEach, isFace, picks, rows }) => {
  const isRoot = compiled(source);
  const darts = new Int32Array(dartsEach);
  const found = new IntList();
  const fours = new Int32Array(flags.buffer, 0, size >> 2);
  function claim(root: number): boolean {
    darts[0] = root;
    if (!isRoot(links, flags, darts, root)) return false;
    const back = isFace ? root + links[4 * root + 3] : root;
    if (back !== root && !claimBack(links, flags, darts, back)) return false;
    mark(flags, darts);
    const own = picks[flags[root] & REVERSED ? 1 : 0];
    found.push(root);
    for (let k = 0; k < own.length; k++) found.push(slotOf[darts[own[k]]]);
    return true;
  }
  return (batch) => {
    const to = Math.min(size, (batch + 1) * BATCH_DARTS);
    found.length = 0;
    for (
      let dart = batch * BATCH_DARTS, misses = 0;
      misses < PATIENCE && (dart = nextUnseen(flags, fours, dart, to)) < to;
      dart++
    )
      misses = claim(dart) ? 0 : misses + 1;
    deposit(rows, batch, found);
  };
};

/** Marks the cells of a kind that are not yet seen, or most of them. Gives their rows, batch by batch. */
function findAlike(map: GMap, { replay, isFace, picks }: CommonCell): Int32Array[] {
  const { links, flags, size } = map;
  const batches = Math.ceil(map.size / BATCH_DARTS);
  const dartsEach = replay.darts.length;
  const rows = newGathering(batches, (1 + picks[0].length) * Math.ceil(size / dartsEach));
  const job = {
    links,
    flags,
    size,
    slotOf: map.vertices.slotOf,
    source: replay.sourceAtLowest(),
    dartsEach,
    isFace,
    picks,
    rows,
  };
  machine.share(scanKernel, job, batches, [flags, rows.items, rows.ranges]);
  return listsOf(rows);
}

/**
 * Calls `visit` with the lowest dart of each cell in turn, and it must mark the cell's darts `SEEN`. In a large map, `common`
 * is asked once what kind of cell the last was. Cells of that kind may then go to its `take` instead, in the same order.
 */
export function scanCells(map: GMap, visit: (root: number) => void, common: () => CommonCell | undefined): void {
  const { flags, size } = map;
  const fours = new Int32Array(flags.buffer, 0, size >> 2);
  let next = nextUnseen(flags, fours, 0, size);
  const visitUpTo = (to: number, most: number): void => {
    for (let count = 0; count < most && next < to; count++) {
      visit(next);
      next = nextUnseen(flags, fours, next + 1, size);
    }
  };
  const takeAll = ({ picks, take }: CommonCell, rows: Int32Array): void => {
    for (let at = 0; at < rows.length; at += 1 + picks[0].length) {
      if (next < rows[at]) visitUpTo(rows[at], size);
      take(rows[at], rows, at + 1);
    }
  };
  try {
    visitUpTo(size, SAMPLE);
    const kind = size >= LEAST_DARTS && next < size ? common() : undefined;
    if (kind) {
      const batches = findAlike(map, kind);
      next = nextUnseen(flags, fours, next, size);
      for (const rows of batches) takeAll(kind, rows);
    }
    visitUpTo(size, size);
  } finally {
    unmarkAll(map);
  }
}
