// Goes through all the cells of a map once. Most cells of a large mesh have one word, and those are found in batches.
import { IntList } from "../../base/lists.js";
import { deposit, type Gathering, listsOf, newGathering } from "../gathering.js";
import { type GMap, REMOVED, REVERSED, SEEN } from "../gmap.js";
import { BATCH_DARTS, inBatches, type Kernel, machine } from "../machine.js";
import { unmarkAll } from "../orbits.js";
import { specialised } from "../specialising.js";
import type { Replay, WordTest } from "./replay.js";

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

type Tables = WordTest & Pick<CommonCell, "isFace">;

interface Job extends Pick<CommonCell, "picks">, Pick<GMap, "links" | "flags" | "size"> {
  slotOf: Int32Array;
  tables: Tables;
  /** A root and its slots for each cell. */
  rows: Gathering;
}

/** Batches start after so many cells at least, once so many in a row are of one kind, which is then likely to be the usual one. */
const SAMPLE = 64;
const STREAK = 6;
/** A map with fewer darts is not worth scanning in batches. */
const LEAST_DARTS = 2 ** 18;
/** A batch gives up after so many darts in a row of other cells. */
const PATIENCE = 2000;

const BITS = { seen: SEEN, removed: REMOVED };

/** Gives the first dart from one on that is neither seen nor removed, or `to`. It skips four at a time. */
function skipping([flags]: [Uint8Array], { seen, removed }: typeof BITS): (from: number, to: number) => number {
  const fours = new Int32Array(flags.buffer, 0, flags.length >> 2);
  const allSeen = seen * 0x01010101;
  function skipFours(from: number, to: number): number {
    let four = from;
    while (four < to && (fours[four] & allSeen) === allSeen) four = (four + 1) | 0;
    return four;
  }
  return (from, to) => {
    let dart = from;
    while (dart < to && flags[dart] & (seen | removed))
      if ((++dart & 3) === 0) dart = skipFours(dart >> 2, to >> 2) << 2;
    return dart;
  };
}

/** `claim` marks the cell of a root that has the word and is its lowest dart, and says whether it did. `darts` then lists it. */
function claiming(
  [links, flags]: [Int32Array, Uint8Array],
  { tree, closures, colours, isFace, seen }: Tables & typeof BITS,
): { darts: Int32Array; claim: (root: number) => boolean } {
  const [size, closed, coloured] = [tree.length, closures.length, colours.length];
  const [darts, behind] = [0, 1].map(() => new Int32Array(new ArrayBuffer(4 * size)));
  // Many processors hold a read back until they know where the writes before it go, so several addresses are read first.
  function mark(list: Int32Array): void {
    for (let k = 3; k < size; k += 4) {
      const a = list[k - 3];
      const b = list[k - 2];
      const c = list[k - 1];
      const d = list[k];
      flags[a] |= seen;
      flags[b] |= seen;
      flags[c] |= seen;
      flags[d] |= seen;
    }
    for (let k = size & ~3; k < size; k++) flags[list[k]] |= seen;
  }
  function claim(root: number): boolean {
    if (coloured > 0 && (flags[root] & colours[1]) !== colours[2]) return false;
    darts[0] = root;
    for (let k = 1; k < size; k++) {
      const packed = tree[k];
      const parent = darts[packed >> 2];
      if ((darts[k] = (parent + links[(parent << 2) | (packed & 3)]) | 0) <= root) return false;
    }
    let wrong = 0;
    for (let k = 0; k < closed; k += 2) {
      const dart = darts[closures[k] >> 2];
      wrong |= (dart + links[(dart << 2) | (closures[k] & 3)]) ^ darts[closures[k | 1]];
    }
    for (let k = 3; k < coloured; k += 3) wrong |= (flags[darts[colours[k]]] & colours[k + 1]) ^ colours[k + 2];
    if (wrong !== 0) return false;
    const back = isFace ? (root + links[(root << 2) | 3]) | 0 : root;
    if (back !== root) {
      // The other side of a face may be the same side, or have a lower dart.
      for (let k = 0; k < size; k++) {
        const dart = darts[k];
        if (dart === back || (behind[k] = (dart + links[(dart << 2) | 3]) | 0) < root) return false;
      }
      mark(behind);
    }
    mark(darts);
    return true;
  }
  return { darts, claim };
}

/** A cell is claimed only from its lowest dart, so by one batch alone, which is the only one to write to its darts. */
export const scanKernel: Kernel<Job> = ({ links, flags, slotOf, size, tables, picks, rows }) => {
  const nextUnseen = specialised(skipping, [flags], BITS);
  const { darts, claim } = specialised(claiming, [links, flags], { ...tables, ...BITS });
  const found = new IntList();
  return inBatches(size, BATCH_DARTS, (from, to, batch) => {
    found.length = 0;
    for (let root = from, misses = 0; misses < PATIENCE && (root = nextUnseen(root, to)) < to; root++) {
      misses = claim(root) ? 0 : misses + 1;
      if (misses > 0) continue;
      const own = picks[flags[root] & REVERSED ? 1 : 0];
      found.push(root);
      for (let k = 0; k < own.length; k++) found.push(slotOf[darts[own[k]]]);
    }
    deposit(rows, batch, found);
  });
};

/** Marks the cells of a kind that are not yet seen, or most of them. Gives their rows, batch by batch. */
function findAlike(map: GMap, { replay, isFace, picks }: CommonCell): Int32Array[] {
  const { links, flags, size } = map;
  const batches = Math.ceil(map.size / BATCH_DARTS);
  const rows = newGathering(batches, (1 + picks[0].length) * Math.ceil(size / replay.darts.length));
  const job = { links, flags, size, slotOf: map.vertices.slotOf, tables: { ...replay.test, isFace }, picks, rows };
  machine.share(scanKernel, job, batches, [flags, rows.items, rows.ranges]);
  return listsOf(rows);
}

/**
 * Calls `visit` with the lowest dart of each cell in turn. That must mark the cell's darts `SEEN`, and returns the same for cells of one kind,
 * or nothing for one that cannot be common. In a large map, `common` is asked once what the last kind was. Cells of that kind may then go to its `take` instead, in the same order.
 */
export function scanCells(map: GMap, visit: (root: number) => unknown, common: () => CommonCell | undefined): void {
  const { flags, size } = map;
  const nextUnseen = specialised(skipping, [flags], BITS);
  let next = nextUnseen(0, size);
  const visitNext = (): unknown => {
    const kind = visit(next);
    next = nextUnseen(next + 1, size);
    return kind;
  };
  const visitUpTo = (to: number): void => {
    while (next < to) visitNext();
  };
  const takeAll = ({ picks, take }: CommonCell, rows: Int32Array): void => {
    for (let at = 0; at < rows.length; at += 1 + picks[0].length) {
      if (next < rows[at]) visitUpTo(rows[at]);
      take(rows[at], rows, at + 1);
    }
  };
  try {
    for (let count = 0, streak = 0, last; next < size && (count < SAMPLE || streak < STREAK); count++) {
      const kind = visitNext();
      streak = kind !== undefined && kind === last ? streak + 1 : 0;
      last = kind;
    }
    const kind = size - next >= LEAST_DARTS ? common() : undefined;
    if (kind) {
      const batches = findAlike(map, kind);
      next = nextUnseen(next, size);
      for (const rows of batches) takeAll(kind, rows);
    }
    visitUpTo(size);
  } finally {
    unmarkAll(map);
  }
}
