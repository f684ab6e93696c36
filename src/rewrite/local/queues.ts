// The cells that wait in a worklist. Each is known by a small whole number, its key, and waits at most once.
import { resized } from "../../base/lists.js";

export interface Queue {
  /** Adds a key, or gives one that waits another cost. */
  offer(key: number, cost: number): void;
  has(key: number): boolean;
  /** A hint that a key need not be given out. */
  drop(key: number): void;
  /** Removes the next key and returns it, or -1 if none waits. */
  take(): number;
  /** That of the key taken last. */
  readonly cost: number;
}

const FIRST_ROOM = 64;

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

/** The cheapest first, and of equal ones that which has had its cost the longest. Each place has four below it. */
export class Heap implements Queue {
  cost = NaN;
  private length = 0;
  /** For each place: the cost, then when it was given. */
  private ranks = new Float64Array(2 * FIRST_ROOM);
  private keys = new Int32Array(FIRST_ROOM);
  /** By key: 1 + its place. */
  private places = new Int32Array(0);
  private offers = 0;

  offer(key: number, cost: number): void {
    if (key >= this.places.length) this.places = resized(this.places, 2 * key + FIRST_ROOM, this.places.length);
    let place = this.places[key] - 1;
    if (place >= 0 && this.ranks[2 * place] === cost) return;
    if (place < 0 && this.length + 1 >= this.keys.length) {
      this.ranks = resized(this.ranks, 4 * this.keys.length, 2 * this.length);
      this.keys = resized(this.keys, 2 * this.keys.length, this.length);
    }
    const sinks = place >= 0 && cost > this.ranks[2 * place];
    if (place < 0) place = this.length++;
    this.ranks[2 * this.length] = cost;
    this.ranks[2 * this.length + 1] = this.offers++;
    this.keys[this.length] = key;
    this.move(this.length, sinks ? this.sink(place) : this.rise(place));
  }

  has(key: number): boolean {
    return key < this.places.length && this.places[key] > 0;
  }

  take(): number {
    if (this.length === 0) return -1;
    const key = this.keys[0];
    this.cost = this.ranks[0];
    if (--this.length > 0) this.move(this.length, this.sink(0));
    this.places[key] = 0;
    return key;
  }

  drop(key: number): void {
    if (!this.has(key)) return;
    const place = this.places[key] - 1;
    if (--this.length > place)
      this.move(this.length, this.precedes(this.length, place) ? this.rise(place) : this.sink(place));
    this.places[key] = 0;
  }

  private precedes(a: number, b: number): boolean {
    const { ranks } = this;
    return ranks[2 * a] < ranks[2 * b] || (ranks[2 * a] === ranks[2 * b] && ranks[2 * a + 1] < ranks[2 * b + 1]);
  }

  private move(from: number, to: number): void {
    const { ranks, keys } = this;
    ranks[2 * to] = ranks[2 * from];
    ranks[2 * to + 1] = ranks[2 * from + 1];
    this.places[(keys[to] = keys[from])] = to + 1;
  }

  // An entry that is on its way lies just past the last place. These two move a hole to where it belongs, and return that.

  private rise(hole: number): number {
    for (let above = (hole - 1) >> 2; hole > 0 && this.precedes(this.length, above); above = (hole - 1) >> 2) {
      this.move(above, hole);
      hole = above;
    }
    return hole;
  }

  private sink(hole: number): number {
    const { length } = this;
    for (let below = 4 * hole + 1; below < length; below = 4 * hole + 1) {
      const end = Math.min(length, below + 4);
      for (let other = below + 1; other < end; other++) if (this.precedes(other, below)) below = other;
      if (!this.precedes(below, length)) break;
      this.move(below, hole);
      hole = below;
    }
    return hole;
  }
}
