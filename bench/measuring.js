// Runs commands and measures them.
import { execFileSync, spawnSync } from "node:child_process";

export const ROUNDS = 5;
const COMMAND = ["--import", "./peak-memory.js", "../dist/cli/main.js"];

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

export const output = (command, ...words) =>
  execFileSync(command, words.map(String), { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

export function secondsOf(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** The whole process of a Dipus command, which must end with that status. */
export function timed(words, status = 0) {
  let result;
  const seconds = secondsOf(
    () => (result = spawnSync(process.execPath, [...COMMAND, ...words.map(String)], { encoding: "utf8" })),
  );
  if (result.status !== status) throw new Error(`dipus ${words.join(" ")} gave ${result.status}: ${result.stderr}`);
  return {
    seconds,
    megabytes: Number(result.stdout.trim().split("\n").at(-1)) / 1024,
    messages: result.stderr,
    printed: result.stdout.replace(/\d+\s*$/, ""),
  };
}

/** Writes a cube of so many hexahedra along each side, and returns the file's name. */
export function box(side, name = `build/box${side}.vtk`) {
  timed(["run", "box", ...["nx", "ny", "nz"].flatMap((axis) => ["--set", `${axis}=${side}`]), "-o", name, "--quiet"]);
  return name;
}
