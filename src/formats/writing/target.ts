import type { Warn } from "../../base/errors.js";

export type Encoding = "text" | "binary" | "compressed";

/** What a format's writer is told, and can do beside returning its bytes. */
export interface Target {
  encoding: Encoding;
  /** Of Gmsh's format. */
  version: "2.2" | "4.1";
  warn: Warn;
  fail(cause: string): never;
  /** Writes a further file, at a path from the folder of the main one. */
  beside(path: string, pieces: Uint8Array[]): void;
}
