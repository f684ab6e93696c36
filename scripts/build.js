// Generates the parsers from grammar/, embeds rules/ so that the library needs no file system, compiles src/,
// and bundles the playground.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import peggy from "peggy";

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
chmodSync("dist/cli/main.js", 0o755);

// These two are served from where they are installed.
const LOADERS = { "replicad-opencascadejs": "./replicad_single.js", highs: "./highs.mjs" };
const leaveLoaders = {
  name: "loaders",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^(replicad-opencascadejs|highs)$/ }, ({ path }) => ({ path: LOADERS[path], external: true })),
};
const { metafile } = await build({
  entryPoints: {
    main: "src/playground/page/main.ts",
    worker: "src/playground/engine/worker.ts",
    style: "src/playground/style.css",
  },
  outdir: "dist/playground",
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
  plugins: [leaveLoaders],
});
for (const name of ["index.html", "icon.svg"]) copyFileSync(`src/playground/${name}`, `dist/playground/${name}`);

function termsOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((own) => /^licen[cs]e/i.test(own));
  return `---- ${name} ${version} (${license})\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : ""}`;
}

const bundled = Object.keys(metafile.inputs).flatMap(
  (path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
);
const folders = new Set([...bundled, ...Object.keys(LOADERS).map((name) => `node_modules/${name}`)]);
writeFileSync("dist/playground/licences.txt", Array.from(folders, termsOf).join("\n"));
