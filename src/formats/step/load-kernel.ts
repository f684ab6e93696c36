// Apart from kernel.ts, so that a bundle of the mesh library does not pull OpenCascade in.
import { current, type Kernel } from "./kernel.js";

/** It takes about a second, once. */
export function loadKernel(): Promise<Kernel> {
  return (current.loading ??= import("replicad-opencascadejs").then(async ({ default: start }) => {
    const log: string[] = [];
    const print = (line: string): void => void log.push(line);
    return (current.ready = { oc: await start({ print, printErr: print }), log });
  }));
}
