// What the main thread and the workers agree on.
import { clearKernel } from "../../gmap/flags.js";
import { inversionKernel } from "../../gmap/indexed/inversions.js";
import { stampKernel } from "../../gmap/indexed/stamping.js";
import { twinKernel } from "../../gmap/indexed/twins.js";
import { type Kernel, PAGE_BYTES } from "../../gmap/machine.js";
import { meetingKernel, ringKernel } from "../../gmap/rings.js";
import { LASTING_LENGTH, serialOf } from "../../gmap/specialising.js";
import { scanKernel } from "../../gmap/words/scan.js";
import { valueKernel } from "../../language/run/bulk.js";
import { expressionKernel } from "../../language/run/portable.js";
import { chainKernel, cutKernel } from "../../rewrite/patterns/chains.js";
import { imprintKernel } from "../../rewrite/patterns/imprint.js";
import { schemeKernel } from "../../rewrite/schemes/scheme-code.js";

/** A function cannot be sent, so a kernel goes by its place here. */
export const KERNELS = [
  scanKernel,
  clearKernel,
  ringKernel,
  cutKernel,
  chainKernel,
  imprintKernel,
  schemeKernel,
  valueKernel,
  twinKernel,
  stampKernel,
  inversionKernel,
  meetingKernel,
  expressionKernel,
] as Kernel<unknown>[];

/** The places in a job's `progress`. */
export const COUNTS = { taken: 0, done: 1, failed: 2 };

export interface JobOrder {
  kernel: number;
  job: unknown;
  batches: number;
  progress: Int32Array;
}

export interface TouchOrder {
  stretches: Uint8Array[];
  /** Counts the steps that threads have taken. */
  progress: Int32Array;
}

export type Order = JobOrder | TouchOrder;

/** Takes batches until none is left. A batch that throws counts as done, so that nobody waits for it. */
export function takeBatches({ kernel, job, batches, progress }: JobOrder, own?: (batch: number) => void): void {
  if (Atomics.load(progress, COUNTS.taken) >= batches) return;
  const work = own ?? KERNELS[kernel](job);
  for (let batch; (batch = Atomics.add(progress, COUNTS.taken, 1)) < batches;) {
    try {
      work(batch);
    } catch (error) {
      progress[COUNTS.failed] = 1;
      throw error;
    } finally {
      Atomics.add(progress, COUNTS.done, 1);
      Atomics.notify(progress, COUNTS.done);
    }
  }
}

/** Stretches are touched together, as the map will fill them, in steps of about this much of the first. */
const STEP_BYTES = 2 ** 23;

/** Touches the next step, if it starts before that share of the stretches. Says whether it did. */
export function takeStep({ stretches, progress }: TouchOrder, share = 1): boolean {
  const steps = Math.ceil(stretches[0].length / STEP_BYTES);
  if (Atomics.load(progress, COUNTS.taken) >= Math.min(1, share) * steps) return false;
  const step = Atomics.add(progress, COUNTS.taken, 1);
  for (const bytes of stretches) {
    const length = PAGE_BYTES * Math.ceil(bytes.length / steps / PAGE_BYTES);
    // One indivisible instruction that writes a zero over a zero, so the map may be in use meanwhile.
    for (let at = step * length; at < Math.min(bytes.length, (step + 1) * length); at += PAGE_BYTES)
      Atomics.compareExchange(bytes, at, 0, 0);
  }
  return true;
}

/** A long array in a message. Those keep only 32 bits of an array's length in bytes, so it goes as its buffer. */
interface Parcel {
  serial: number;
  buffer: SharedArrayBuffer;
  kind: number;
}

const KINDS: (new (buffer: ArrayBufferLike) => ArrayBufferView)[] = [Uint8Array, Int32Array, Float64Array];

export function packed(data: unknown): unknown {
  return mapped(data, (item) => {
    const kind = KINDS.findIndex((own) => item instanceof own);
    if (kind < 0) return item;
    const { buffer, byteLength, length } = item as Int32Array;
    if (length < LASTING_LENGTH || !(buffer instanceof SharedArrayBuffer) || byteLength < buffer.byteLength)
      return item;
    return { serial: serialOf(item as Int32Array), buffer, kind } satisfies Parcel;
  });
}

const received = new Map<number, WeakRef<ArrayBufferView>>();

/** An array that comes again is the same object, so that the loops which were specialised for it are found again. */
export function unpacked(data: unknown): unknown {
  return mapped(data, (item) => {
    if (!isParcel(item)) return item;
    const { serial, buffer, kind } = item;
    const array = received.get(serial)?.deref() ?? new KINDS[kind](buffer);
    received.set(serial, new WeakRef(array));
    return array;
  });
}

function isParcel(item: unknown): item is Parcel {
  return item?.constructor === Object && "serial" in (item as object);
}

function mapped(data: unknown, change: (item: unknown) => unknown): unknown {
  if (Array.isArray(data)) return data.map((item) => mapped(item, change));
  if (data?.constructor !== Object || isParcel(data)) return change(data);
  return Object.fromEntries(Object.entries(data).map(([key, item]) => [key, mapped(item, change)]));
}
