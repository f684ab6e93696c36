// The files that commands read, and the meshes that they write.
import * as fs from "node:fs";
import { totalmem } from "node:os";
import { basename } from "node:path";
import { DipusError, type Warn } from "../base/errors.js";
import { listed } from "../base/words.js";
import type { Brep } from "../brep/brep.js";
import type { BrepCad } from "../brep/cad.js";
import type { TriangulationOptions } from "../brep/triangulation/to-mesh.js";
import { chooseVariant, type FormatOptions, inFile, readMesh, type ReadOptions, warnOf } from "../files/meshes.js";
import { brepFormatOf, BREPS_READ, BREPS_WRITTEN, exportHint } from "../formats/brep-names.js";
import { MESH_EXTENSIONS, wrongName } from "../formats/formats.js";
import { BYTES_PER_DART, type GMap, MAX_DARTS } from "../gmap/gmap.js";
import { Rules } from "../language/rules.js";
import { announce, readBytes, rulesInFile } from "../node/disk.js";
import { isPicture, type PictureOptions } from "../viewing/picture.js";
import { cadSettings, loaded, reading } from "./models.js";
import { Progress } from "./progress.js";
import { checkWritable } from "./saving.js";

/** It only names the folder of a case, and need not be there. */
function isFoam(file: string): boolean {
  return /\.foam$/i.test(file);
}

export function dartLimit(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  return Math.min(MAX_DARTS, Math.floor(memory / BYTES_PER_DART));
}

export function loadBrep(file: string, warn?: Warn): Brep {
  const progress = new Progress(!cadSettings.quiet);
  const show = (activity: string, isSilent?: boolean): void =>
    progress.show(`${basename(file)}: ${activity}`, isSilent);
  const say: Warn = (message) => {
    progress.clear();
    warn?.(message);
  };
  const options = { warn: say, unit: cadSettings.unit, onProgress: show };
  reading.show = show;
  try {
    return progress.during(() => loaded.files!.decodeBrep(readBytes(file), file, options, loaded.kernel));
  } finally {
    reading.show = undefined;
  }
}

/** A model that `mustFit` refuses to classify a mesh of another size. */
export function loadCad(file: string, warn?: Warn, options?: TriangulationOptions, mustFit = false): BrepCad {
  if (!brepFormatOf(file))
    throw new DipusError(
      "usage",
      `${file} is no B-rep: its name must end in ${listed(BREPS_READ, "or")}${exportHint(file)}`,
    );
  const brep = loadBrep(file, warn);
  const { allowDamaged } = cadSettings;
  const cad = inFile(file, () => loaded.files!.cadOf(brep, { ...options, allowDamaged }, warnOf(file, warn)));
  if (mustFit) cad.mustFit = { file, unit: brepFormatOf(file) === "step" ? (cadSettings.unit ?? "mm") : undefined };
  return cad;
}

function hasExtension(file: string, extensions: readonly string[]): boolean {
  return extensions.some((extension) => file.toLowerCase().endsWith(extension));
}

/** Refuses a name that is neither a mesh's nor a B-rep's. `others` are the extensions of what else the command reads. */
export function checkInput(file: string, ...others: string[]): void {
  const known = [...MESH_EXTENSIONS, ...BREPS_READ, ...others];
  if (hasExtension(file, known)) return;
  // If a folder or a device has that name, it is the better thing to be told.
  if (fs.existsSync(file) && !fs.statSync(file).isFile()) readBytes(file);
  throw wrongName(
    file,
    known,
    isPicture(file) ? "; this is the name of a picture, which is only written" : exportHint(file),
  );
}

/** A B-rep gives its triangles. */
export function loadMesh(
  file: string,
  warn?: Warn,
  options?: TriangulationOptions & Pick<ReadOptions, "foresee" | "deck" | "dartLimit" | "wireframe">,
): GMap {
  if (brepFormatOf(file)) {
    const cad = loadCad(file, warn, options);
    return inFile(file, () => cad.toMap(dartLimit()));
  }
  checkInput(file);
  const readFile = (path: string): Uint8Array | undefined =>
    fs.existsSync(announce(path)) ? readBytes(path) : undefined;
  return readMesh(isFoam(file) ? new Uint8Array(0) : readBytes(file), file, {
    warn,
    dartLimit: options?.dartLimit ?? dartLimit(),
    readFile,
    readCad: loaded.readCad,
    foresee: options?.foresee,
    deck: options?.deck,
    wireframe: options?.wireframe,
  });
}

/** As `loadMesh`, but a B-rep gives as few triangles as will do. A face that twists too much for that gets the usual number. */
export function loadRoughly(file: string, warn?: Warn, options?: Parameters<typeof loadMesh>[2]): GMap {
  const said: string[] = [];
  try {
    const map = loadMesh(file, (message) => said.push(message), {
      size: Infinity,
      deviation: Infinity,
      angle: 45,
      needsEveryFace: true,
      ...options,
    });
    for (const message of said) warn?.(message);
    return map;
  } catch (error) {
    if (!(error instanceof DipusError && error.code === "topology")) throw error;
    return loadMesh(file, warn, { ...options, needsEveryFace: false });
  }
}

/** Refuses an output that could not be written, before any long work. */
export function checkOutput(file: string, options: FormatOptions & PictureOptions): void {
  const known = [...MESH_EXTENSIONS, ".svg", ".png", ...BREPS_WRITTEN];
  if (!hasExtension(file, known)) throw wrongName(file, known, brepFormatOf(file) ? "; .brep is only read" : "");
  if (brepFormatOf(file))
    throw new DipusError("format", `${file}: error: this is the name of a B-rep, and a mesh cannot be written as one`);
  chooseVariant(file, { ...options, picture: options });
  checkWritable(file, isFoam(file) ? 1 : 0);
}

/** A bare word names a file of the library. */
export function isLibraryName(name: string): boolean {
  return !/[./\\]/.test(name);
}

export function isRules(name: string): boolean {
  return isLibraryName(name) || /\.rules$/i.test(name);
}

export function loadRules(name: string, warn?: Warn): Rules {
  if (!isRules(name)) throw new DipusError("usage", `${name} is neither a library name nor a .rules file`);
  const rules = isLibraryName(name) ? Rules.library(name) : rulesInFile(name);
  for (const { text } of rules.warnings) warn?.(text);
  return rules;
}
