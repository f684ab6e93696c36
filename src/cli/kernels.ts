// What the main thread and the workers agree on.
import type { Kernel } from "../gmap/machine.js";
import { sweepKernel } from "../gmap/sweep.js";
import { stampKernel } from "../rewrite/patterns/stamp-code.js";
import { schemeKernel } from "../rewrite/schemes/scheme-code.js";

/** A function cannot be sent, so a kernel goes by its place here. */
export const KERNELS = [sweepKernel, stampKernel, schemeKernel] as Kernel<unknown>[];

/** The places in a job's `progress`. */
export const Progress = { taken: 0, done: 1, failed: 2 };

export interface JobOrder {
  kernel: number;
  job: unknown;
  batches: number;
  progress: Int32Array;
}

/** Of the steps of some stretches, a worker touches every `stride`th from its `first`. */
export interface TouchOrder {
  stretches: Uint8Array[];
  first: number;
  stride: number;
}

export type Order = JobOrder | TouchOrder;

/** Takes batches until none is left. A batch that throws counts as done, so that nobody waits for it. */
export function takeBatches({ kernel, job, batches, progress }: JobOrder): void {
  if (Atomics.load(progress, Progress.taken) >= batches) return;
  const work = KERNELS[kernel](job);
  for (let batch; (batch = Atomics.add(progress, Progress.taken, 1)) < batches;) {
    try {
      work(batch);
    } catch (error) {
      progress[Progress.failed] = 1;
      throw error;
    } finally {
      Atomics.add(progress, Progress.done, 1);
      Atomics.notify(progress, Progress.done);
    }
  }
}
