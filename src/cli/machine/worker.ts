// A worker thread. The stretches that came last are needed soonest. Touching goes before jobs, which the main thread can do alone.
import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import { type JobOrder, type Order, takeBatches, takeStep, type TouchOrder, unpacked } from "./kernels.js";

parentPort!.on("message", (first: Order) => {
  const touching: TouchOrder[] = [];
  const jobs: JobOrder[] = [];
  for (
    let order: Order | undefined = first;
    order || touching.length + jobs.length > 0;
    order = receiveMessageOnPort(parentPort!)?.message
  ) {
    if (order && "kernel" in order) jobs.push(unpacked(order) as JobOrder);
    else if (order) touching.push(order);
    else if (touching.length === 0) takeBatches(jobs.shift()!);
    else if (!takeStep(touching.at(-1)!)) touching.pop();
  }
});
