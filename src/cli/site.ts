// The files of the playground, by their paths in it. Nothing else is ever served or copied.
import { existsSync, readdirSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { DipusError } from "../base/errors.js";
import { decodeText } from "../base/text.js";
import { analyse } from "../editing/analysis.js";
import { HOST, readBytes, readers } from "../node/disk.js";
import { isLibraryName, isRules, loadMesh, loadRules } from "./files.js";

export type SiteFiles = Map<string, () => Uint8Array>;

const inPackage = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** OpenCascade, HiGHS and HDF5 are taken from where they are installed, so that the package does not hold them twice. */
function assets(): [string, string][] {
  const within = (folder: string, prefix: string): [string, string][] =>
    readdirSync(inPackage(folder)).map((name) => [prefix + name, inPackage(`${folder}/${name}`)]);
  const require = createRequire(import.meta.url);
  const installed = (name: string, ...files: string[]): [string, string][] =>
    files.map((file) => [file, join(dirname(require.resolve(name)), file)]);
  // It exports only to `import`, so `resolve` does not find it.
  const hdf5 = require.resolve
    .paths("h5wasm")!
    .map((folder) => join(folder, "h5wasm/dist/esm"))
    .find(existsSync)!;
  return [
    ...within("dist/playground", ""),
    ...within("docs/pictures", "pictures/"),
    ...within("examples", "examples/"),
    ...installed("replicad-opencascadejs", "replicad_single.js", "replicad_single.wasm"),
    ...installed("highs", "highs.mjs", "highs.wasm"),
    ...["hdf5_hl.js", "hdf5_util.js"].map((file): [string, string] => [file, join(hdf5, file)]),
  ];
}

/** The files that some work reads. Their mistakes are for the page to show. */
function filesReadBy(work: () => unknown): string[] {
  const paths = new Set<string>();
  const note = (path: string): void => void paths.add(path);
  readers.add(note);
  try {
    work();
  } catch (error) {
    if (!(error instanceof DipusError)) throw error;
  } finally {
    readers.delete(note);
  }
  return [...paths].filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
}

/** With a rule file come those that it imports or takes patterns from, and with a case or a deck its parts. */
export function siteFor(names: readonly string[]): SiteFiles {
  const [rules, ...moreRules] = names.filter(isRules);
  const [mesh, ...moreMeshes] = names.filter((name) => !isRules(name));
  if (moreRules.length + moreMeshes.length > 0)
    throw new DipusError("usage", "view takes one mesh and one rule file at most");
  for (const name of names) {
    if (isLibraryName(name)) loadRules(name);
    else if (!/\.foam$/i.test(name)) readBytes(name);
  }
  const paths = [
    ...(rules === undefined
      ? []
      : filesReadBy(() => isLibraryName(rules) || analyse({ name: rules, text: decodeText(readBytes(rules)) }, HOST))),
    ...(mesh === undefined ? [] : /\.(foam|inp)$/i.test(mesh) ? filesReadBy(() => loadMesh(mesh)) : [mesh]),
  ];
  // A site may be published, so it names no folder above those of its files.
  const all = [...paths, ...(mesh === undefined ? [] : [mesh])];
  let root = dirname(resolve(all.at(0) ?? "."));
  while (root !== dirname(root) && all.some((path) => relative(root, path).split(sep)[0] === ".."))
    root = dirname(root);
  const nameOf = (path: string): string => relative(root, path).replaceAll(sep, "/");
  const given = {
    files: paths.map(nameOf),
    mesh: mesh && nameOf(mesh),
    rules: rules && (isLibraryName(rules) ? rules : nameOf(rules)),
  };
  const files = [...assets(), ...paths.map((path, k): [string, string] => [`given/${k}`, path])];
  return new Map([
    ...files.map(([name, path]): [string, () => Uint8Array] => [name, () => readBytes(path)]),
    ["given.json", () => new TextEncoder().encode(JSON.stringify(given))],
  ]);
}
