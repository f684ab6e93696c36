// Reading and writing files, with errors in plain words.
import * as fs from "node:fs";
import { totalmem } from "node:os";
import { basename, dirname, isAbsolute, join } from "node:path";
import { DipusError, type Warn } from "../base/errors.js";
import { decodeText } from "../base/text.js";
import { formatOf } from "../formats/formats.js";
import { BYTES_PER_DART, type GMap, MAX_DARTS } from "../gmap/gmap.js";
import { Rules } from "../language/rules.js";
import type { FileHost } from "../language/source.js";
import { readMesh } from "../mesh-files.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GiB",
};

function accessing<T>(verb: string, file: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code && !(error instanceof DipusError)
      ? new DipusError("file", `cannot ${verb} ${file}: ${CAUSES[code] ?? message}`)
      : error;
  }
}

function readBytes(file: string): Uint8Array {
  return accessing("read", file, () => fs.readFileSync(file));
}

export function dartLimit(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  return Math.min(MAX_DARTS, Math.floor(memory / BYTES_PER_DART));
}

export function loadMesh(file: string, warn?: Warn): GMap {
  const bytes = readBytes(file);
  return readMesh(bytes, file, { warn, dartLimit: dartLimit() });
}

/** Refuses an output that could not be written, before any long work. */
export function checkOutput(file: string): void {
  formatOf(file);
  checkWritable(file);
}

export function checkWritable(file: string): void {
  accessing("write", file, () => {
    fs.accessSync(dirname(file), fs.constants.W_OK);
    if (fs.statSync(file, { throwIfNoEntry: false })?.isDirectory())
      throw Object.assign(new Error(), { code: "EISDIR" });
  });
}

/** Writes beside the target and then renames, so that a failure leaves an earlier file whole. */
export function writeAtomically(file: string, pieces: Uint8Array[]): void {
  accessing("write", file, () => {
    const target = fs.existsSync(file) ? fs.realpathSync(file) : file;
    const temporary = join(dirname(target), `.dipus-${process.pid}.tmp`);
    try {
      const handle = fs.openSync(temporary, "w", fs.statSync(target, { throwIfNoEntry: false })?.mode);
      try {
        for (const piece of pieces) fs.writeFileSync(handle, piece);
      } finally {
        fs.closeSync(handle);
      }
      fs.renameSync(temporary, target);
    } finally {
      fs.rmSync(temporary, { force: true });
    }
  });
}

const HOST: FileHost = {
  find(path, from) {
    const wanted = isAbsolute(path) ? path : join(dirname(from), path);
    if (!basename(wanted).includes("*")) return [wanted];
    const parts = basename(wanted)
      .split(/\*+/)
      .map((part) => part.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
    const names = accessing("read", dirname(wanted), () => fs.readdirSync(dirname(wanted)));
    const found = names.filter((name) => new RegExp(`^${parts.join(".*")}$`).test(name)).sort();
    if (found.length === 0) throw new DipusError("file", `no file matches ${wanted}`);
    return found.map((name) => join(dirname(wanted), name));
  },
  read: readBytes,
};

/** A bare word names a file of the library. */
function isLibraryName(name: string): boolean {
  return !/[./\\]/.test(name);
}

export function isRules(name: string): boolean {
  return isLibraryName(name) || /\.rules$/i.test(name);
}

/** Loads text as if it were in that file. */
export function rulesFrom(text: string, name: string): Rules {
  return Rules.load(text, { name, files: HOST });
}

export function loadRules(name: string, warn?: Warn): Rules {
  if (!isRules(name)) throw new DipusError("usage", `${name} is neither a library name nor a .rules file`);
  const rules = isLibraryName(name) ? Rules.library(name) : rulesFrom(decodeText(readBytes(name)), name);
  for (const { text } of rules.warnings) warn?.(text);
  return rules;
}
