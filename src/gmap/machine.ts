// Where maps get their storage, and who shares their long loops. The first write to each fresh page stops the program
// while the system supplies it, and for a large rewrite that costs more than the rewriting. So room that is reserved is
// touched ahead of its use.

/**
 * Sets up for a job, which is plain data, and returns what does one numbered batch of it. Batches may run in any order or
 * at once, and must then leave the same bytes.
 */
export type Kernel<Job> = (job: Job) => (batch: number) => void;

/** A kernel's work, where each batch is so many of `count` items. The bounds are made integers, or V8 may count in doubles. */
export function inBatches(
  count: number,
  each: number,
  work: (from: number, to: number, batch: number) => void,
): (batch: number) => void {
  return (batch) => work((batch * each) | 0, Math.min(count, (batch + 1) * each) | 0, batch);
}

/** A long loop on this thread, in pieces: V8 optimises a function that is called again sooner and better than one that is running. */
export function inTurn(count: number, work: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += PIECE) work(from, Math.min(count, from + PIECE) | 0);
}

export interface Machine {
  /** Zeroed. */
  allocate(bytes: number): ArrayBufferLike;
  /** An array that a job only reads, or a copy of it that other threads can reach. */
  shared<T extends Uint8Array | Int32Array | Float64Array>(array: T): T;
  /** Has the system supply these stretches of unused room, now or in the background, leaving their bytes as they are. */
  touch(stretches: Uint8Array[]): void;
  /** Returns once the first of some stretches that were given to `touch` is there, or being fetched, up to a byte of its array. */
  catchUp(array: ArrayBufferView, end: number): void;
  /**
   * Does every batch of a job. `written` are all the arrays that it changes, and any that are too long to copy. This thread does its own
   * batches by `work`, if that is given.
   */
  share<Job>(
    kernel: Kernel<Job>,
    job: Job,
    batches: number,
    written: ArrayBufferView[],
    work?: (batch: number) => void,
  ): void;
}

export const PAGE_BYTES = 4096;
/** About how many darts a batch should read or write. */
export const BATCH_DARTS = 2 ** 16;
/** The most turns that `inTurn` gives at once. */
export const PIECE = 2 ** 12;

/** Touching pages in one sweep is cheaper than meeting them one by one between other work. */
export const ONE_THREAD: Machine = {
  allocate: (bytes) => new ArrayBuffer(bytes),
  shared: (array) => array,
  touch(stretches) {
    for (const bytes of stretches) for (let at = 0; at < bytes.length; at += PAGE_BYTES) bytes[at] = 0;
  },
  catchUp() {},
  share(kernel, job, batches, _, work = kernel(job)) {
    for (let batch = 0; batch < batches; batch++) work(batch);
  },
};

export let machine = ONE_THREAD;

export function useMachine(other: Machine): void {
  machine = other;
}

/** Zeros that other threads can reach. There are at least a page of them, since a machine may not share a shorter array. */
export function sharedBytes(length: number): Uint8Array {
  return new Uint8Array(machine.allocate(Math.max(PAGE_BYTES, length)));
}

/** How many of some items make a batch, if all of them have so many darts. */
export function batchOf(count: number, darts: number): number {
  return Math.max(1, Math.floor((count * BATCH_DARTS) / Math.max(1, darts)));
}

/** Zeros that other threads can reach. Only the part that is written takes memory. */
export function sharedInts(length: number): Int32Array {
  return new Int32Array(machine.allocate(4 * length));
}
