// Goes through all the cells of a map once. Most cells of a large mesh have one word, and those are found in batches.
import { IntList, range } from "../../base/lists.js";
import { deposit, type Gathering, listsOf, newGathering } from "../gathering.js";
import { type GMap, REMOVED, REVERSED, SEEN } from "../gmap.js";
import { BATCH_DARTS, inBatches, type Kernel, machine } from "../machine.js";
import { unmarkAll } from "../orbits.js";
import { specialised } from "../specialising.js";
import { type Replay, linkCode, testCode, type WordTest } from "./replay.js";

/** Cells that may be found in batches. */
export interface CommonCell {
  replay: Replay;
  /** Whether a cell includes what lies behind its 3-links, as a face does. */
  isFace: boolean;
  /**
   * The darts whose vertex slots are wanted, by their numbers in the word: for a root that is not reversed, and for one that is. A cell that has one
   * slot at two of them is not common.
   */
  picks: [number[], number[]];
  /** Takes some that follow each other: their roots, and the slots of each in turn. */
  take: (roots: Int32Array, slots: Int32Array) => void;
}

type Tables = WordTest & Pick<CommonCell, "isFace">;

interface Job extends Pick<CommonCell, "picks">, Pick<GMap, "links" | "flags" | "size"> {
  slotOf: Int32Array;
  tables: Tables;
  roots: Gathering;
  slots: Gathering;
}

/** Batches start after so many cells at least, once so many in a row are of one kind, which is then likely to be the usual one. */
const SAMPLE = 64;
const STREAK = 6;
/** A map with fewer darts is not worth scanning in batches. */
const LEAST_DARTS = 2 ** 18;
/** A larger cell is not looked for in batches, since V8 would not optimise its code. */
const MOST_DARTS = 512;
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

/** Marks the cell of a root that has the word and is its lowest dart, and says whether it did. It has then written the slots of its picks from `at` on. */
type Claiming = (root: number, slots: Int32Array, at: number) => boolean;

/** The source of a `Claiming` for some arrays. It names each dart of the word, and has no loop. */
function claimCode(tables: Tables, picks: CommonCell["picks"]): string {
  const numbers = range(tables.tree.length);
  const lines = testCode(tables, "<=");
  lines.push(`const isTurned = flags[d0] & ${REVERSED};`);
  for (const [k, dart] of picks[0].entries()) {
    lines.push(`const v${k} = slots[at + ${k}] = slotOf[isTurned ? d${picks[1][k]} : d${dart}];`);
    lines.push(...range(k).map((earlier) => `if (v${k} === v${earlier}) return false;`));
  }
  if (tables.isFace) {
    // The other side of a face may be the same side, or have a lower dart.
    lines.push(`const back = ${linkCode(3)};`, "if (back !== d0) {");
    for (const k of numbers)
      lines.push(`const b${k} = ${linkCode(4 * k + 3)}; if (d${k} === back || b${k} < d0) return false;`);
    lines.push(...numbers.map((k) => `flags[b${k}] |= ${SEEN};`), "}");
  }
  lines.push(...numbers.map((k) => `flags[d${k}] |= ${SEEN};`));
  return `return ([_links, _flags, _slotOf]) => (d0, slots, at) => {\nconst links = _links, flags = _flags, slotOf = _slotOf;\n${lines.join("\n")}\nreturn true; }`;
}

/** A cell is claimed only from its lowest dart, so by one batch alone, which is the only one to write to its darts. */
export const scanKernel: Kernel<Job> = ({ links, flags, slotOf, size, tables, picks, roots, slots }) => {
  const nextUnseen = specialised(skipping, [flags], BITS);
  const claim: Claiming = specialised(claimCode(tables, picks), [links, flags, slotOf], {});
  const [claimed, picked] = [new IntList(), new IntList()];
  const width = picks[0].length;
  return inBatches(size, BATCH_DARTS, (from, to, batch) => {
    const items = picked.reset(width * (to - from));
    claimed.length = 0;
    for (let root = from, misses = 0; misses < PATIENCE && (root = nextUnseen(root, to)) < to; root++) {
      misses = claim(root, items, width * claimed.length) ? 0 : misses + 1;
      if (misses === 0) claimed.push(root);
    }
    picked.length = width * claimed.length;
    deposit(roots, batch, claimed);
    deposit(slots, batch, picked);
  });
};

/** Marks the cells of a kind that are not yet seen, or most of them. Gives their roots and their slots, each batch by batch. */
function findAlike(map: GMap, { replay, isFace, picks }: CommonCell): Int32Array[][] {
  const { links, flags, size } = map;
  const batches = Math.ceil(size / BATCH_DARTS);
  const most = Math.ceil(size / replay.darts.length);
  const [roots, slots] = [most, picks[0].length * most].map((length) => newGathering(batches, length));
  const tables = { ...replay.test, isFace };
  const job = { links, flags, size, slotOf: map.vertices.slotOf, tables, picks, roots, slots };
  machine.share(scanKernel, job, batches, [flags, roots.items, roots.ranges, slots.items, slots.ranges]);
  return [roots, slots].map(listsOf);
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
  const takeAll = ({ picks: [{ length }], take }: CommonCell, roots: Int32Array, slots: Int32Array): void => {
    for (let from = 0, to = 0; from < roots.length; from = to) {
      visitUpTo(roots[from]);
      while (to < roots.length && roots[to] < next) to++;
      take(roots.subarray(from, to), slots.subarray(length * from, length * to));
    }
  };
  try {
    for (let count = 0, streak = 0, last; next < size && (count < SAMPLE || streak < STREAK); count++) {
      const kind = visitNext();
      streak = kind !== undefined && kind === last ? streak + 1 : 0;
      last = kind;
    }
    const kind = size - next >= LEAST_DARTS ? common() : undefined;
    if (kind && kind.replay.darts.length <= MOST_DARTS) {
      const [roots, slots] = findAlike(map, kind);
      next = nextUnseen(next, size);
      for (let batch = 0; batch < roots.length; batch++) takeAll(kind, roots[batch], slots[batch]);
    }
    visitUpTo(size);
  } finally {
    unmarkAll(map);
  }
}
