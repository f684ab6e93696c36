// Lets a second thread take the page faults of a large map while the first one rewrites.
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { LOCAL_MEMORY, type Memory, PAGE_BYTES } from "../gmap/memory.js";

/** Less than this is not worth a thread. */
const LARGE = 2 ** 26;
/** The stretches are walked together in this many steps, as the map will fill them. */
const STEPS = 1024;

export function backgroundMemory(): Memory {
  let worker: Worker | undefined;
  return {
    allocate: (bytes) => (bytes >= LARGE ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes)),
    touch(stretches) {
      const shared = stretches.every(({ buffer }) => buffer instanceof SharedArrayBuffer);
      if (!shared || stretches[0].length < LARGE) return LOCAL_MEMORY.touch(stretches);
      // Touching changes no byte, so a worker that fails or falls behind costs only time.
      worker ??= new Worker(new URL(import.meta.url)).on("error", () => {});
      worker.postMessage(stretches);
      worker.unref();
    },
  };
}

if (!isMainThread) {
  parentPort!.on("message", (stretches: Uint8Array[]) => {
    for (let step = 0; step < STEPS; step++) {
      for (const bytes of stretches) {
        const length = PAGE_BYTES * Math.ceil(bytes.length / STEPS / PAGE_BYTES);
        // One indivisible instruction that writes a zero over a zero, so the map may be in use meanwhile.
        for (let at = step * length; at < Math.min(bytes.length, (step + 1) * length); at += PAGE_BYTES)
          Atomics.compareExchange(bytes, at, 0, 0);
      }
    }
  });
}
