// The darts of a hook's orbit, grouped by some of its links. Those of two links are rings, which are gone round without marks.
import { IntList } from "../../base/lists.js";

export class OrbitGroups {
  /** The first x of each group. */
  readonly firsts = new IntList();
  private readonly groupOf = new IntList();
  private readonly pending = new IntList();
  private steps: Int32Array = new Int32Array(0);
  private size = 0;

  constructor(private readonly labels: readonly number[]) {}

  /** `steps` are as the links of a map of that size. */
  find(steps: Int32Array, size: number): void {
    this.steps = steps;
    this.size = size;
    this.firsts.length = 0;
    this.firsts.reserve(size >> 2);
    if (this.labels.length === 2) this.findRings();
    else this.flood();
  }

  /** Two walkers go round both ways until they meet, or find a lower dart. A free link turns a walker back. */
  private findRings(): void {
    const { steps, size, firsts } = this;
    const i = this.labels[0];
    const j = this.labels[1];
    for (let x = 0; x < size; x++) {
      if ((steps[(x << 2) + i] | steps[(x << 2) + j]) < 0) continue;
      let a = x;
      let b = x;
      let label = i;
      do {
        a = (a + steps[(a << 2) + label]) | 0;
        label ^= i ^ j;
        b = (b + steps[(b << 2) + label]) | 0;
      } while (a !== b && a >= x && b >= x);
      if (a >= x && b >= x) firsts.push(x);
    }
  }

  private flood(): void {
    const { steps, size, firsts, pending, labels } = this;
    const groups = this.groupOf.reset(size).fill(-1, 0, size);
    for (let first = 0; first < size; first++) {
      if (groups[first] >= 0) continue;
      groups[first] = firsts.length;
      for (let x = first; ; x = pending.items[--pending.length]) {
        for (let k = 0; k < labels.length; k++) {
          const y = x + steps[4 * x + labels[k]];
          if (groups[y] < 0) pending.push(y);
          groups[y] = firsts.length;
        }
        if (pending.length === 0) break;
      }
      firsts.push(first);
    }
  }

  /** Sets `out[start + stride * x]` to `first` plus the number of x's group. The steps must be as they were found. */
  number(out: Int32Array, start = 0, stride = 1, first = 0): void {
    const { steps, labels, size } = this;
    if (labels.length !== 2) {
      for (let x = 0; x < size; x++) out[start + stride * x] = first + this.groupOf.items[x];
      return;
    }
    const { items, length } = this.firsts;
    const i = labels[0];
    const j = labels[1];
    for (let k = 0; k < length; k++) {
      let x = items[k];
      do {
        out[start + stride * x] = first + k;
        x = (x + steps[(x << 2) + i]) | 0;
        out[start + stride * x] = first + k;
        x = (x + steps[(x << 2) + j]) | 0;
      } while (x !== items[k]);
    }
  }
}
