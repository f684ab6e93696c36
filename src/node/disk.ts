// Reads files from the disk, and rule files with all that they import.
import * as fs from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { DipusError } from "../base/errors.js";
import { decodeText } from "../base/text.js";
import { MAX_SOURCE_LENGTH } from "../language/limits.js";
import { Rules } from "../language/rules.js";
import { type FileHost, fitsWildcard } from "../language/source.js";
import { accessing, cannot } from "./file-errors.js";

/** Told of each file and folder before it is read, and of each that is looked for. */
export const readers = new Set<(path: string) => void>();

export function announce(path: string): string {
  for (const reader of readers) reader(path);
  return path;
}

export function readBytes(file: string): Uint8Array {
  return accessing("read", file, () => {
    const status = fs.statSync(announce(file));
    if (status.isCharacterDevice() || status.isBlockDevice()) throw cannot("read", file, "it is a device");
    if (/\.rules$/i.test(file) && status.size > 4 * MAX_SOURCE_LENGTH)
      throw cannot("read", file, "it is too long for a rule file");
    return fs.readFileSync(file);
  });
}

export const HOST: FileHost = {
  find(path, from) {
    const wanted = isAbsolute(path) ? path : join(dirname(from), path);
    if (!basename(wanted).includes("*")) return [wanted];
    const names = accessing("read", dirname(wanted), () => fs.readdirSync(announce(dirname(wanted))));
    const found = names.filter((name) => fitsWildcard(basename(wanted), name)).sort();
    if (found.length === 0) throw new DipusError("file", `no file matches ${wanted}`);
    return found.map((name) => join(dirname(wanted), name));
  },
  read: readBytes,
};

/** Loads text as if it were in that file. */
export function rulesFrom(text: string, name: string): Rules {
  return Rules.load(text, { name, files: HOST });
}

export function rulesInFile(file: string): Rules {
  return rulesFrom(decodeText(readBytes(file)), file);
}
