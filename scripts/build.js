// Generates the parsers from grammar/, embeds rules/ so that the library needs no file system, compiles src/,
// and bundles the command and the playground.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import peggy from "peggy";
import { bundleCommand, bundlePlayground } from "./bundles.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const generated = "src/language/generated";

function generateParser(grammarSource, folder) {
  const parser = peggy.generate(readFileSync(grammarSource, "utf8"), { output: "source", format: "es", grammarSource });
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/parser.ts`, `// @ts-nocheck\n${parser}`);
}

generateParser("grammar/rules.peggy", generated);
generateParser("grammar/jerboa.peggy", "src/jerboa/generated");

const library = readdirSync("rules")
  .filter((name) => name.endsWith(".rules"))
  .sort()
  .map((name) => [name.slice(0, -".rules".length), readFileSync(`rules/${name}`, "utf8")]);
writeFileSync(
  `${generated}/library.ts`,
  `export const LIBRARY: ReadonlyMap<string, string> = new Map(${JSON.stringify(library, null, 2)});\n`,
);

rmSync("dist", { recursive: true, force: true });
try {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve("typescript/bin/tsc")], { stdio: "inherit" });
} catch {
  process.exit(1);
}
await Promise.all([bundleCommand(), bundlePlayground()]);
