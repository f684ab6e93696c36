// Bundles the command and the playground into dist/. Each gets a file with the terms of the libraries in it.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";

/** The packages that load WebAssembly stay where they are installed. In the playground, they are served under these names. */
const LOADERS = { "replicad-opencascadejs": "./replicad_single.js", highs: "./highs.mjs", h5wasm: "./hdf5_hl.js" };

/** The code that these runs need is kept compiled. `@` is a folder for their files. */
const USUAL_RUNS = [
  "run refine examples/elbow.mesh -o @fine.vtu",
  "run box -o @box.msh",
  "run refine @box.msh -o @fine.vtk",
  "run pave examples/lug.step --set size=0.5 -o @quads.vtu",
];
/** V8 refuses code that was kept under other flags than it has at the start, so those runs may set none. */
const KEEPING_FLAGS = 'require("node:v8").setFlagsFromString = () => {};';

function writeLicences(folder, { inputs }, others = []) {
  const bundled = Object.keys(inputs).flatMap((path) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const terms = Array.from(new Set([...bundled, ...others.map((name) => `node_modules/${name}`)]), (home) => {
    const { name, version, license } = JSON.parse(readFileSync(`${home}/package.json`, "utf8"));
    const file = readdirSync(home).find((own) => /^licen[cs]e/i.test(own));
    return `---- ${name} ${version} (${license})\n\n${file ? readFileSync(`${home}/${file}`, "utf8") : ""}`;
  });
  writeFileSync(`${folder}/licences.txt`, terms.join("\n"));
}

/** src/cli/main.ts says how the bundle is started. */
export async function bundleCommand() {
  for (const folder of ["dist/cli", "dist/lsp"]) rmSync(folder, { recursive: true, force: true });
  const options = { bundle: true, platform: "node", target: "node20", format: "cjs", outdir: "dist/cli" };
  await build({ ...options, entryPoints: ["src/cli/machine/worker.ts"] });
  await build({
    ...options,
    entryPoints: ["src/cli/main.ts"],
    define: { "import.meta.url": "ownUrl" },
    banner: { js: '"use strict";\nconst ownUrl = require("node:url").pathToFileURL(__filename).href;' },
  });
  writeFileSync("dist/cli/package.json", JSON.stringify({ type: "commonjs" }));
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: ["src/cli/commands.ts"],
    external: [...Object.keys(LOADERS), "fflate", "netcdfjs", "xmlbuilder2", "vscode-languageserver/node"],
    define: { "import.meta.url": "ownUrl" },
    legalComments: "none",
    minifyWhitespace: true,
    lineLimit: 200,
    metafile: true,
    write: false,
  });
  // A script cannot import by itself. It is read as Latin-1, so what is beyond ASCII is escaped.
  const text = outputFiles[0].text
    .replaceAll(/\bimport\(\s*"/g, 'importModule("')
    .replaceAll(/[\u0080-\uffff]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`);
  writeFileSync("dist/cli/commands.cjs", `(function (require, importModule, ownUrl) {${text}})`);
  writeLicences("dist/cli", metafile);
  chmodSync("dist/cli/main.js", 0o755);
  const folder = mkdtempSync(join(tmpdir(), "dipus-"));
  writeFileSync(`${folder}/flags.cjs`, KEEPING_FLAGS);
  for (const line of USUAL_RUNS) {
    const words = `-r @flags.cjs dist/cli/main.js ${line}`.split(" ").map((word) => word.replace(/^@/, `${folder}/`));
    execFileSync(process.execPath, words, { env: { ...process.env, DIPUS_KEEP_CODE: "1" } });
  }
  rmSync(folder, { recursive: true });
}

export async function bundlePlayground() {
  const filter = new RegExp(`^(${Object.keys(LOADERS).join("|")})$`);
  const setup = ({ onResolve }) => onResolve({ filter }, ({ path }) => ({ path: LOADERS[path], external: true }));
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
    plugins: [{ name: "loaders", setup }],
  });
  for (const name of ["index.html", "icon.svg"]) copyFileSync(`src/playground/${name}`, `dist/playground/${name}`);
  writeLicences("dist/playground", metafile, Object.keys(LOADERS));
}
