// Writes files whole or not at all: each goes beside its target, and they are renamed once all are complete.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { DipusError } from "../base/errors.js";
import { accessing, cannot } from "../node/file-errors.js";

/** These are ignored while files are written, so that none is left half done. */
const IGNORED_SIGNALS = ["SIGTERM", "SIGHUP"] as const;

// What a save has done so far. Ctrl-C can stop it anywhere, so each step is noted before it is taken.
const staged = new Map<string, string>();
const madeFolders: string[] = [];
let complete = false;

/** Runs a step of writing that comes before any file is replaced. */
function preparing(file: string, step: () => void): void {
  try {
    accessing("write", file, step);
  } catch (error) {
    throw error instanceof DipusError ? new DipusError(error.code, `${error.message}; no file was changed`) : error;
  }
}

/** Refuses an output that could not be written, before any long work. Up to `newFolders` of its folders may be missing. */
export function checkWritable(file: string, newFolders = 0): void {
  preparing(file, () => {
    let folder = dirname(file);
    for (let left = newFolders; left > 0 && !fs.existsSync(folder); left--) folder = dirname(folder);
    fs.accessSync(folder, fs.constants.W_OK);
    const status = fs.statSync(file, { throwIfNoEntry: false });
    if (status && !status.isFile())
      throw cannot("write", file, `it is ${status.isDirectory() ? "a folder" : "not a plain file"}`);
  });
}

function makeFolder(folder: string): void {
  if (fs.existsSync(folder)) return;
  makeFolder(dirname(folder));
  madeFolders.push(folder);
  fs.mkdirSync(folder);
}

function stage(file: string, pieces: Uint8Array[]): void {
  makeFolder(dirname(file));
  const target = fs.existsSync(file) ? fs.realpathSync(file) : file;
  const temporary = join(dirname(target), `.dipus-${process.pid}-${staged.size}.tmp`);
  staged.set(temporary, target);
  const handle = fs.openSync(temporary, "w", fs.statSync(target, { throwIfNoEntry: false })?.mode);
  try {
    for (const piece of pieces) fs.writeFileSync(handle, piece);
  } finally {
    fs.closeSync(handle);
  }
}

/** Finishes a save whose files are all complete, or takes back one whose are not. Says whether the output stands. */
export function settleSave(): boolean {
  try {
    for (const [temporary, target] of complete ? staged : [])
      if (fs.existsSync(temporary)) accessing("write", target, () => fs.renameSync(temporary, target));
  } finally {
    for (const temporary of staged.keys()) fs.rmSync(temporary, { force: true });
  }
  for (const folder of complete ? [] : madeFolders.toReversed()) if (fs.existsSync(folder)) fs.rmdirSync(folder);
  return complete;
}

/** A command saves once at most. */
export function save(files: ReadonlyMap<string, Uint8Array[]>): void {
  for (const signal of IGNORED_SIGNALS) process.on(signal, () => {});
  try {
    for (const file of files.keys()) checkWritable(file, files.size > 1 ? 3 : 0);
    for (const [file, pieces] of files) preparing(file, () => stage(file, pieces));
    complete = true;
  } finally {
    settleSave();
    for (const signal of IGNORED_SIGNALS) process.removeAllListeners(signal);
  }
}
