// A worker thread.
import { parentPort } from "node:worker_threads";
import { PAGE_BYTES } from "../gmap/machine.js";
import { type Order, takeBatches, type TouchOrder } from "./kernels.js";

/** Stretches are walked together in this many steps, as the map will fill them. */
const STEPS = 1024;

function touch({ stretches, first, stride }: TouchOrder): void {
  for (let step = first; step < STEPS; step += stride) {
    for (const bytes of stretches) {
      const length = PAGE_BYTES * Math.ceil(bytes.length / STEPS / PAGE_BYTES);
      // One indivisible instruction that writes a zero over a zero, so the map may be in use meanwhile.
      for (let at = step * length; at < Math.min(bytes.length, (step + 1) * length); at += PAGE_BYTES)
        Atomics.compareExchange(bytes, at, 0, 0);
    }
  }
}

parentPort!.on("message", (order: Order) => ("kernel" in order ? takeBatches(order) : touch(order)));
