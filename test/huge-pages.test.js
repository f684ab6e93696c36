import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./support/command.js";

/** Prints whether some of the process's memory has been given the advice. */
const WATCHER = `
  const { readFileSync } = require("node:fs");
  if (require("node:worker_threads").isMainThread)
    process.on("exit", () => console.log(/^VmFlags:.* hg/m.test(readFileSync("/proc/self/smaps", "utf8"))));`;
const WITHOUT_KOFFI = `
  const Module = require("node:module");
  const real = Module.prototype.require;
  Module.prototype.require = function (name) {
    if (name === "koffi") throw new Error("it is not installed");
    return real.call(this, name);
  };`;

test.skipIf(!existsSync("/sys/kernel/mm/transparent_hugepage"))(
  "only a large map asks for huge pages, and it is the same without them",
  () => {
    const { node, read } = workspace({ "with.cjs": WATCHER, "without.cjs": WITHOUT_KOFFI + WATCHER });
    const asks = (preload, levels) => {
      const line = `run refine examples/elbow.mesh --set levels=${levels} -o ${preload}.vtu --quiet`;
      const { status, stdout, stderr } = node(
        ...["-r", `./${preload}.cjs`, "node_modules/dipus/dist/cli/main.js", ...line.split(" ")],
      );
      expect([status, stderr]).toEqual([0, ""]);
      return JSON.parse(stdout);
    };
    expect([asks("with", 1), asks("with", 3), asks("without", 3)]).toEqual([false, true, false]);
    expect(read("with.vtu").equals(read("without.vtu"))).toBe(true);
  },
);
