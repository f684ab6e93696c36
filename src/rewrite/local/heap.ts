import { resized } from "../../base/lists.js";

/** Keys by rising cost, and by rising ticket where that is the same. Each place has four below it. */
export class Heap {
  /** For each place: the key, the cost and the ticket. The first place has the least. */
  entries = new Float64Array(3 * 64);
  length = 0;

  /** The cost is `ranks[at]`, and the ticket follows it. V8 would box them as arguments. */
  add(key: number, ranks: Float64Array, at: number): void {
    const end = 3 * this.length++;
    if (end + 6 > this.entries.length) this.entries = resized(this.entries, 2 * this.entries.length, end);
    const { entries } = this;
    // An entry that is on its way lies just past the last place.
    const own = end + 3;
    entries[own] = key;
    entries[own + 1] = ranks[at];
    entries[own + 2] = ranks[at + 1];
    let hole = this.length - 1;
    for (let above = (hole - 1) >> 2; hole > 0 && precedes(entries, own, 3 * above); above = (hole - 1) >> 2) {
      move(entries, 3 * above, 3 * hole);
      hole = above;
    }
    move(entries, own, 3 * hole);
  }

  removeFirst(): void {
    const { entries } = this;
    const own = 3 * --this.length;
    let hole = 0;
    for (let below = 3; below < own; below = 4 * hole + 3) {
      const end = Math.min(own, below + 12);
      for (let other = below + 3; other < end; other += 3) if (precedes(entries, other, below)) below = other;
      if (!precedes(entries, below, own)) break;
      move(entries, below, hole);
      hole = below;
    }
    move(entries, own, hole);
  }
}

function precedes(entries: Float64Array, a: number, b: number): boolean {
  return entries[a + 1] < entries[b + 1] || (entries[a + 1] === entries[b + 1] && entries[a + 2] < entries[b + 2]);
}

function move(entries: Float64Array, from: number, to: number): void {
  entries[to] = entries[from];
  entries[to + 1] = entries[from + 1];
  entries[to + 2] = entries[from + 2];
}
