import type { Warn } from "../../base/errors.js";
import type { Solver } from "../../mesh/metadata.js";

export type Encoding = "text" | "binary" | "compressed";

/** What a format's writer is told, and can do beside returning its bytes. */
export interface Target {
  encoding: Encoding;
  /** Of Gmsh's format. */
  version: "2.2" | "4.1";
  /** Without it, cells are of the first order unless their type of element is not. */
  order?: 1 | 2;
  /** Of Abaqus's format: whether to write the whole job, and who is to read it. */
  deck?: boolean;
  solver?: Solver;
  /** Of VTK's formats: whether to wind wedges as VTK 9.1 wants them. */
  oldWedges?: boolean;
  warn: Warn;
  fail(cause: string): never;
  /** Writes a further file, at a path from the folder of the main one. */
  beside(path: string, pieces: Uint8Array[]): void;
}
