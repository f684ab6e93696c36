// `run --watch`. Each run is a process of its own, so that one which is out of date can be stopped.
import { type ChildProcess, fork } from "node:child_process";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { DipusError } from "../base/errors.js";
import { counted } from "../base/words.js";
import { warn } from "./output.js";

/** Set for a run that is watched. */
const WATCHED = "DIPUS_WATCHED";
/** In milliseconds. Polling also sees a file that an editor replaces, or that is not there yet. */
const INTERVAL = 200;

function stateOf(path: string): string {
  try {
    const { mtimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${size} ${ino}`;
  } catch {
    return "missing";
  }
}

/** In a run that is watched, tells the watcher of each file that it reads, and returns true. */
export async function reportReads(): Promise<boolean> {
  if (!process.send || process.env[WATCHED] === undefined) return false;
  (await import("../node/disk.js")).readers.add((path) => process.send!([path, stateOf(path)]));
  return true;
}

/** Runs this very command, and again whenever a file that it read changes. */
export function watch(inputs: readonly string[], output: string | undefined): void {
  if (output !== undefined && inputs.some((input) => resolve(input) === resolve(output)))
    throw new DipusError("usage", `--watch cannot write ${output}, since it reads it`);
  const states = new Map<string, string>();
  let running: ChildProcess | undefined;
  const start = (): void => {
    states.clear();
    running = fork(process.argv[1], process.argv.slice(2), { env: { ...process.env, [WATCHED]: "1" } })
      .on("message", ([path, state]: string[]) => states.has(path) || states.set(path, state))
      .on("close", () => {
        // A folder that it lists may be the one that it wrote to.
        for (const path of states.keys()) if (isFolder(path)) states.set(path, stateOf(path));
        if (!running!.killed) warn(`Watching ${counted(states.size, "file")}. Ctrl-C stops.`);
        running = undefined;
      });
  };
  setInterval(() => {
    const changed = [...states].find(([path, state]) => !(running && isFolder(path)) && stateOf(path) !== state);
    if (changed && running) running.kill();
    else if (changed) {
      warn(`\n${changed[0]} changed.`);
      start();
    }
  }, INTERVAL);
  process.once("SIGTERM", () => {
    running?.kill();
    process.kill(process.pid, "SIGTERM");
  });
  start();
}

function isFolder(path: string): boolean {
  return stateOf(path) !== "missing" && statSync(path).isDirectory();
}
