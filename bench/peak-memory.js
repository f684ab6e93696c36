// Preloaded into a measured process: prints its peak resident memory, in kilobytes, as its last line.
import { writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => writeSync(1, `${process.resourceUsage().maxRSS}\n`));
