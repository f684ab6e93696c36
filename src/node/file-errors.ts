// The system's errors in plain words.
import { DipusError } from "../base/errors.js";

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

export function cannot(verb: "read" | "write", file: string, cause: string): DipusError {
  return new DipusError("file", `cannot ${verb} ${file}: ${cause}`);
}

export function accessing<T>(verb: "read" | "write", file: string, access: () => T): T {
  try {
    return access();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code && !(error instanceof DipusError) ? cannot(verb, file, CAUSES[code] ?? message) : error;
  }
}
