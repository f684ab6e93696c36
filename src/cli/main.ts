#!/usr/bin/env node
// Starts the bundled command. Compiling it would take longer than a small run does, so the build leaves V8's code for it
// too. Another version of Node ignores that, and compiles.
import { createRequire } from "node:module";

// Importing one of Node's modules would load all that it can export.
const require = createRequire(import.meta.url);
const { existsSync, readFileSync, writeFileSync } = require("node:fs") as typeof import("node:fs");
const { Script } = require("node:vm") as typeof import("node:vm");

const [bundle, code] = ["commands.cjs", "commands.cache"].map((name) => new URL(name, import.meta.url));
const cachedData = existsSync(code) ? readFileSync(code) : undefined;
const script = new Script(readFileSync(bundle, "latin1"), { filename: bundle.href, cachedData });
// The build sets this for one run, after which the functions that runs need have been compiled.
if (process.env.DIPUS_KEEP_CODE) process.on("exit", () => writeFileSync(code, script.createCachedData()));
script.runInThisContext()(require, (name: string) => import(name), import.meta.url);
