// Worker threads over shared memory. They take the page faults of a large map, and batches of a job as they come
// free. A run whose map stays small starts none.
import { Worker } from "node:worker_threads";
import { type Machine, ONE_THREAD } from "../../gmap/machine.js";
import { COUNTS, KERNELS, type Order, packed, takeBatches, takeStep, type TouchOrder } from "./kernels.js";

/** An array of fewer bytes is not worth sharing. */
const LEAST_SHARED = 2 ** 10;
/** Fewer bytes to touch are not worth starting workers for. Once they run, less will do. */
const LEAST_TOUCHED = 2 ** 26;
/** The same for the batches of a job. */
const LEAST_BATCHES = 256;
/** More would only wait for memory. */
const MOST_THREADS = 8;

export function withThreads(threads: number): Machine {
  let workers: Worker[] | undefined;
  // A worker that does not start takes no batch, and so costs only time.
  const start = (): Worker[] =>
    (workers ??= Array.from({ length: Math.min(threads, MOST_THREADS) - 1 }, () => {
      const worker = new Worker(new URL("worker.js", import.meta.url)).on("error", () => {});
      worker.unref();
      return worker;
    }));
  const touching = new WeakMap<ArrayBufferLike, TouchOrder>();
  const newProgress = (): Int32Array => new Int32Array(new SharedArrayBuffer(12));
  const isShared = ({ buffer }: ArrayBufferView): boolean => buffer instanceof SharedArrayBuffer;
  const allocate = (bytes: number): ArrayBufferLike =>
    bytes >= LEAST_SHARED ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
  return {
    allocate,
    shared(array) {
      if (isShared(array) || !workers) return array;
      const copy = new (array.constructor as new (buffer: ArrayBufferLike) => typeof array)(allocate(array.byteLength));
      copy.set(array);
      return copy;
    },
    touch(stretches) {
      if (!stretches.every(isShared) || stretches[0].length < (workers ? LEAST_TOUCHED / 32 : LEAST_TOUCHED))
        return ONE_THREAD.touch(stretches);
      const order = { stretches, progress: newProgress() };
      touching.set(stretches[0].buffer, order);
      for (const worker of start()) worker.postMessage(order);
    },
    // Two threads that fault on one page gain nothing, so this one helps ahead rather than run into the others.
    catchUp({ buffer }, end) {
      const order = touching.get(buffer);
      while (order && takeStep(order, (end - order.stretches[0].byteOffset) / order.stretches[0].length));
    },
    share(kernel, job, batches, written, work) {
      if (batches < (workers ? LEAST_BATCHES / 4 : LEAST_BATCHES) || !written.every(isShared))
        return ONE_THREAD.share(kernel, job, batches, written, work);
      const progress = newProgress();
      const order: Order = { kernel: KERNELS.indexOf(kernel as never), job, batches, progress };
      for (const worker of start()) worker.postMessage(packed(order));
      takeBatches(order, work);
      for (let done; (done = Atomics.load(progress, COUNTS.done)) < batches;) Atomics.wait(progress, COUNTS.done, done);
      if (progress[COUNTS.failed]) throw new Error("a worker thread failed; try --threads 1");
    },
  };
}
