// The cells that wait in a worklist. Each is known by a small whole number, its key, and waits at most once.
import { IntList, resized } from "../../base/lists.js";
import type { Prefetcher } from "../../gmap/prefetching.js";
import { Heap } from "./heap.js";

export interface Queue {
  /** Adds a key, or gives one that waits another cost. That is `cost[0]`, since V8 would allocate for a real argument. */
  offer(key: number, cost: Float64Array): void;
  has(key: number): boolean;
  /** A hint that a key need not be given out. */
  drop(key: number): void;
  /** Removes the next key and returns it, or -1 if none waits. */
  take(): number;
  /** That of the key taken last. */
  readonly cost: number;
}

const FIRST_ROOM = 64;
/** So many keys are announced at once. Their surroundings must stay in the processor's cache until their turn. */
const ANNOUNCED = 32;

/** First in, first out. Costs play no part. */
export class Line implements Queue {
  readonly cost = 0;
  private keys = new Int32Array(FIRST_ROOM);
  private head = 0;
  private end = 0;
  private waits = new Uint8Array(0);

  offer(key: number): void {
    if (this.has(key)) return;
    if (key >= this.waits.length) this.waits = resized(this.waits, 2 * key + FIRST_ROOM, this.waits.length);
    if (this.end === this.keys.length) {
      const waiting = this.keys.subarray(this.head);
      this.keys = resized(waiting, 2 * waiting.length + FIRST_ROOM, waiting.length);
      [this.head, this.end] = [0, waiting.length];
    }
    this.waits[key] = 1;
    this.keys[this.end++] = key;
  }

  has(key: number): boolean {
    return key < this.waits.length && this.waits[key] === 1;
  }

  drop(): void {}

  take(): number {
    if (this.head === this.end) return -1;
    const key = this.keys[this.head++];
    this.waits[key] = 0;
    return key;
  }
}

/** One in so many of the keys that wait goes into the heap, or all of them if they are few. */
const SHARE = 8;
const FEW = 64;
const SAMPLES = 256;
// In the place of a key's ticket: it does not wait, and it is not listed or is so still.
const UNLISTED = 0;
const LISTED = -1;

/**
 * The cheapest first, and of equal ones that which has had its cost the longest. Most keys get another cost or are dropped
 * before their turn. So only those up to a bound are kept in order, and the bound is raised when none of them is left.
 */
export class Ladder implements Queue {
  cost = NaN;
  /** By key: its cost, then its ticket, which counts the offers. An entry with an older ticket is void. */
  private ranks: Float64Array;
  private tickets = 0;
  /** Every key that waits, and some that no longer do. */
  private readonly listed = new IntList();
  private bound = -Infinity;
  private readonly sample = new Float64Array(SAMPLES);
  private readonly heap = new Heap();
  /** The entries that were announced, which have left the heap: the key, the cost and the ticket of each. */
  private readonly front = new Float64Array(3 * ANNOUNCED);
  private head = 0;
  private end = 0;

  /** Room is made at once for the keys below `room`. */
  constructor(room = 0) {
    this.ranks = new Float64Array(2 * room);
  }

  offer(key: number, cost: Float64Array): void {
    if (2 * key >= this.ranks.length) this.ranks = resized(this.ranks, 4 * key + FIRST_ROOM, this.ranks.length);
    const { ranks } = this;
    if (ranks[2 * key + 1] > 0 && ranks[2 * key] === cost[0]) return;
    if (ranks[2 * key + 1] === UNLISTED) this.listed.push(key);
    ranks[2 * key] = cost[0];
    ranks[2 * key + 1] = ++this.tickets;
    if (cost[0] <= this.bound) this.heap.add(key, ranks, 2 * key);
  }

  has(key: number): boolean {
    return 2 * key < this.ranks.length && this.ranks[2 * key + 1] > 0;
  }

  drop(key: number): void {
    if (this.has(key)) this.ranks[2 * key + 1] = LISTED;
  }

  /** Has the ranks of some keys fetched. */
  prefetch(prefetcher: Prefetcher): void {
    prefetcher.rows(this.ranks, 4);
  }

  /** Now and then it appends the next few keys, as things stand. It is called before each `take`. */
  announce(keys: IntList): void {
    if (this.head < this.end) return;
    this.advance();
    for (let at = 0; at < this.end; at += 3) keys.push(this.front[at]);
  }

  take(): number {
    const { front, heap } = this;
    for (;;) {
      if (this.head === this.end) this.advance();
      if (this.end === 0) return -1;
      // Of equal ones, that in the heap came later.
      const isOvertaken = heap.length > 0 && heap.entries[1] < front[this.head + 1];
      const from = isOvertaken ? heap.entries : front;
      const at = isOvertaken ? 0 : this.head;
      const key = from[at] | 0;
      const isValid = this.ranks[2 * key + 1] === from[at + 2];
      if (isOvertaken) heap.removeFirst();
      else this.head += 3;
      if (!isValid) continue;
      this.cost = this.ranks[2 * key];
      this.ranks[2 * key + 1] = LISTED;
      return key;
    }
  }

  /** Fills the front, unless no key waits. */
  private advance(): void {
    const { front, heap, ranks } = this;
    this.head = this.end = 0;
    while (this.end === 0) {
      if (heap.length === 0 || heap.length > 2 * this.listed.length + FEW) this.refill();
      if (heap.length === 0) return;
      let end = 0;
      for (; end < front.length && heap.length > 0; heap.removeFirst())
        for (let c = 0; c < 3; c++) front[end++] = heap.entries[c];
      for (let at = 0; at < end; at += 3) {
        for (let c = 0; c < 3; c++) front[this.end + c] = front[at + c];
        this.end += 3 * Number(ranks[2 * (front[at] | 0) + 1] === front[at + 2]);
      }
    }
  }

  /** Its two passes over the list are functions of their own, so that V8 optimises each while the list is first read. */
  private refill(): void {
    const { listed, ranks, heap, sample } = this;
    const { items } = listed;
    const count = (listed.length = keepWaiting(items, listed.length, ranks));
    const samples = Math.min(count, SAMPLES);
    sample.fill(Infinity);
    for (let k = 0; k < samples; k++) sample[k] = ranks[2 * items[Math.floor((k * count) / samples)]];
    this.bound = count <= FEW ? Infinity : sample.sort()[Math.floor(samples / SHARE)];
    heap.length = 0;
    addUpTo(heap, items, count, ranks, this.bound);
  }
}

/** Moves the keys that still wait to the start of a list, and returns how many they are. */
function keepWaiting(keys: Int32Array, length: number, ranks: Float64Array): number {
  let count = 0;
  for (let k = 0; k < length; k++) {
    const waits = ranks[2 * keys[k] + 1] > 0;
    ranks[2 * keys[k] + 1] = Math.max(ranks[2 * keys[k] + 1], UNLISTED);
    keys[count] = keys[k];
    count += Number(waits);
  }
  return count;
}

function addUpTo(heap: Heap, keys: Int32Array, length: number, ranks: Float64Array, bound: number): void {
  for (let k = 0; k < length; k++) if (ranks[2 * keys[k]] <= bound) heap.add(keys[k], ranks, 2 * keys[k]);
}
