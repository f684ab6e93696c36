// The darts of a hook's orbit, grouped by some of its links. Those of two links are rings, which are gone round without marks.
import { IntList } from "../../base/lists.js";
import { BATCH_DARTS, inBatches, type Kernel, machine } from "../../gmap/machine.js";
import { listRings } from "../../gmap/rings.js";
import { specialised } from "../../gmap/specialising.js";

interface Job {
  steps: Int32Array;
  labels: readonly number[];
  firsts: Int32Array;
  out: Int32Array;
  start: number;
  stride: number;
  first: number;
}

/** In rings. */
const BATCH = BATCH_DARTS / 64;

function numbering([steps, out]: Int32Array[]): (job: Job, from: number, to: number) => void {
  function numberRing(lowest: number, i: number, j: number, start: number, stride: number, number: number): void {
    let x = lowest;
    do {
      out[(start + Math.imul(stride, x)) | 0] = number;
      x = (x + steps[(x << 2) | i]) | 0;
      out[(start + Math.imul(stride, x)) | 0] = number;
      x = (x + steps[(x << 2) | j]) | 0;
    } while (x !== lowest);
  }
  return ({ labels, firsts, start, stride, first }, from, to) => {
    for (let k = from; k < to; k++) numberRing(firsts[k], labels[0], labels[1], start | 0, stride, (first + k) | 0);
  };
}

export const numberKernel: Kernel<Job> = (job) => {
  const number = specialised(numbering, [job.steps, job.out], {});
  return inBatches(job.firsts.length, BATCH, (from, to) => number(job, from, to));
};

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
    const { labels, firsts } = this;
    if (labels.length === 2) listRings({ links: steps, i: labels[0], j: labels[1], twin: labels[0] }, size, firsts);
    else this.flood();
  }

  private flood(): void {
    const { steps, size, firsts, pending, labels } = this;
    firsts.length = 0;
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
    if (length < BATCH)
      return numbering([steps, out])({ steps, labels, firsts: items, out, start, stride, first }, 0, length);
    const job = { steps, labels, firsts: this.firsts.view(), out, start, stride, first };
    machine.share(numberKernel, job, Math.ceil(length / BATCH), [out]);
  }
}
