// The library. Whatever is exported here must keep working in every release, so add to it on purpose.
import { readStoredCad } from "./formats/brep-xml/stored.js";
import { GMap } from "./gmap/gmap.js";
import { readMesh as read, type ReadOptions } from "./mesh-files.js";

export { DipusError, type ErrorCode } from "./base/errors.js";
export type { Value } from "./gmap/attributes.js";
export { type Fault, findFault } from "./gmap/invariants.js";
export { isomorphic } from "./gmap/signature.js";
export { type Summary, summarize } from "./gmap/summary.js";
export { type Diagnostic, RuleError } from "./language/diagnostics.js";
export { type LoadOptions, Rules } from "./language/rules.js";
export type { RunOptions, RunResult } from "./language/run/run.js";
export type { PatternPlace, ProofResult, Verification } from "./language/run/verify.js";
export type { FileHost } from "./language/source.js";
export { type ReadOptions, writeMesh, type WriteOptions } from "./mesh-files.js";
export { cells, orbit, type OrbitType, sew, unsew, valueAt } from "./topology.js";
export type { GMap };

/** Reads a mesh file. The extension of `name` gives the format. */
export function readMesh(bytes: Uint8Array, name: string, options: ReadOptions = {}): GMap {
  return read(bytes, name, { ...options, readCad: readStoredCad });
}

/** A surface with no darts, for a program that makes its own mesh. */
export function emptyMap(): GMap {
  return new GMap(2);
}
