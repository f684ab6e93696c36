// Apart from open-cascade.ts, so that a bundle of the mesh library does not pull OpenCascade in.
import { loadedOpenCascade, type OpenCascade } from "./open-cascade.js";

/** It takes about a second, once. */
export function loadOpenCascade(): Promise<OpenCascade> {
  return (loadedOpenCascade.loading ??= import("replicad-opencascadejs").then(async ({ default: start }) => {
    const log: string[] = [];
    const print = (line: string): void => void log.push(line);
    return (loadedOpenCascade.ready = { oc: await start({ print, printErr: print }), log });
  }));
}
