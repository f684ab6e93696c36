import { IntList } from "../base/lists.js";

/** Lists of points, end to end: list i is `nodes[offsets[i]]` up to `nodes[offsets[i + 1]]`. */
export interface PointLists {
  offsets: Int32Array;
  nodes: Int32Array;
}

export function nodesOf({ offsets, nodes }: PointLists, list: number): Int32Array {
  return nodes.subarray(offsets[list], offsets[list + 1]);
}

/** Whether a stretch of nodes has some point twice. */
export function repeats(nodes: ArrayLike<number>, from: number, count: number): boolean {
  if (count > 16) return new Set(Array.from({ length: count }, (_, k) => nodes[from + k])).size < count;
  for (let k = from + 1; k < from + count; k++) for (let j = from; j < k; j++) if (nodes[j] === nodes[k]) return true;
  return false;
}

/** Numbers lists of distinct points from 0. Lists that have the same points, in any order, get one number. */
export class PointSets {
  private readonly ends = new IntList();
  private readonly nodes = new IntList();
  private readonly hashes = new IntList();
  /** Open addressing: 1 + the number of a list, or 0. */
  private table = new Int32Array(64);
  private hash = 0;

  constructor() {
    this.ends.push(0);
  }

  get length(): number {
    return this.hashes.length;
  }

  /** Each in the order that it was first added in. */
  get lists(): PointLists {
    return { offsets: this.ends.view(), nodes: this.nodes.view() };
  }

  /** -1 if there is no such list. */
  find(points: ArrayLike<number>, count = points.length): number {
    return this.table[this.placeOf(points, count)] - 1;
  }

  add(points: ArrayLike<number>, count = points.length): number {
    const place = this.placeOf(points, count);
    if (this.table[place] > 0) return this.table[place] - 1;
    for (let k = 0; k < count; k++) this.nodes.push(points[k]);
    this.ends.push(this.nodes.length);
    this.hashes.push(this.hash);
    this.table[place] = this.length;
    if (2 * this.length > this.table.length) this.grow();
    return this.length - 1;
  }

  private placeOf(points: ArrayLike<number>, count: number): number {
    const { table, hashes } = this;
    let hash = 0;
    for (let k = 0; k < count; k++) hash = (hash + scrambled(points[k])) | 0;
    this.hash = hash;
    for (let at = hash; ; at++) {
      const list = table[(at &= table.length - 1)] - 1;
      if (list < 0 || (hashes.items[list] === hash && this.holds(list, points, count))) return at;
    }
  }

  private holds(list: number, points: ArrayLike<number>, count: number): boolean {
    const from = this.ends.items[list];
    const { items } = this.nodes;
    if (this.ends.items[list + 1] - from !== count) return false;
    if (count > 16) {
      const known = new Set(items.subarray(from, from + count));
      return Array.from({ length: count }).every((_, k) => known.has(points[k]));
    }
    for (let k = 0; k < count; k++) {
      let at = from;
      while (items[at] !== points[k]) if (++at === from + count) return false;
    }
    return true;
  }

  private grow(): void {
    const table = (this.table = new Int32Array(2 * this.table.length));
    for (let list = 0; list < this.length; list++) {
      let at = this.hashes.items[list];
      while (table[(at &= table.length - 1)] > 0) at++;
      table[at] = list + 1;
    }
  }
}

/** The first list that has the same points as an earlier one, or -1. Only lists whose hashes agree are compared. */
export function firstRepeated(lists: PointLists): number {
  const { offsets, nodes } = lists;
  const hashes = new Int32Array(offsets.length - 1);
  // Open addressing: 1 + the number of a list, or 0.
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * offsets.length)));
  const sorted = (list: number): string => nodesOf(lists, list).toSorted().join();
  for (let list = 0; list < hashes.length; list++) {
    let hash = 0;
    for (let k = offsets[list]; k < offsets[list + 1]; k++) hash = (hash + scrambled(nodes[k])) | 0;
    hashes[list] = hash;
    let at = hash;
    for (; table[(at &= table.length - 1)] > 0; at++)
      if (hashes[table[at] - 1] === hash && sorted(table[at] - 1) === sorted(list)) return list;
    table[at] = list + 1;
  }
  return -1;
}

/** A hash of an integer, in which every bit depends on all of its bits. */
export function scrambled(number: number): number {
  let mixed = Math.imul(number + 1, 0x9e3779b1);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return mixed ^ (mixed >>> 13);
}
