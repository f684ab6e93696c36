#!/usr/bin/env node
// Starts the bundled command. Compiling it would take longer than a small run does, so the build leaves V8's code for it
// too. Another version of Node ignores that, and compiles. This file is built as CommonJS, which Node starts sooner.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

/** Many commands name these modules, and few use them. */
const SELDOM_USED = ["node:child_process", "node:worker_threads", "fflate", "xmlbuilder2"];

/* eslint-disable @typescript-eslint/no-require-imports */
function requireLazily(name: string): unknown {
  return SELDOM_USED.includes(name) ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
}

const [bundle, code] = ["commands.cjs", "commands.cache"].map((name) => new URL(name, import.meta.url));
const cachedData = existsSync(code) ? readFileSync(code) : undefined;
const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle.href, cachedData });
// The build sets this for a few runs, each of which adds the functions that it has compiled.
if (process.env.DIPUS_KEEP_CODE) process.on("exit", () => writeFileSync(code, script.createCachedData()));
script.runInThisContext()(requireLazily, (name: string) => import(name), import.meta.url);
