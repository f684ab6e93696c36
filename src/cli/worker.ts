// A worker thread. Jobs come before touching, since the main thread waits for those; and the latest stretches are needed soonest.
import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import { PAGE_BYTES } from "../gmap/machine.js";
import { type Order, takeBatches, type TouchOrder } from "./kernels.js";

/** Stretches are walked together in this many steps, as the map will fill them. */
const STEPS = 512;

/** Touches one step, and says whether it was the last. */
function touchStep(order: TouchOrder): boolean {
  for (const bytes of order.stretches) {
    const length = PAGE_BYTES * Math.ceil(bytes.length / STEPS / PAGE_BYTES);
    // One indivisible instruction that writes a zero over a zero, so the map may be in use meanwhile.
    for (let at = order.first * length; at < Math.min(bytes.length, (order.first + 1) * length); at += PAGE_BYTES)
      Atomics.compareExchange(bytes, at, 0, 0);
  }
  return (order.first += order.stride) >= STEPS;
}

parentPort!.on("message", (first: Order) => {
  const touching: TouchOrder[] = [];
  for (
    let order: Order | undefined = first;
    order || touching.length > 0;
    order = receiveMessageOnPort(parentPort!)?.message
  ) {
    if (order && "kernel" in order) takeBatches(order);
    else if (order) touching.push(order);
    else if (touchStep(touching.at(-1)!)) touching.pop();
  }
});
