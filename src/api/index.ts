// The library. Whatever is exported here must keep working in every release, so add to it on purpose.
import { readMesh as read, type ReadOptions } from "../files/meshes.js";
import { readStoredCad } from "../formats/brep-xml/stored.js";
import { GMap } from "../gmap/gmap.js";

export { DipusError, type ErrorCode } from "../base/errors.js";
export type { Value } from "../gmap/attributes/attributes.js";
export { type Fault, findFault } from "../gmap/invariants.js";
export { isomorphic } from "../gmap/words/signature.js";
export { type Summary, summarize } from "../gmap/measuring/summary.js";
export { type Diagnostic, RuleError } from "../language/diagnostics.js";
export { type LoadOptions, Rules } from "../language/rules.js";
export type { RunOptions, RunResult } from "../language/run/run.js";
export type { PatternPlace, ProofResult, Verification } from "../language/proofs/results.js";
export type { FileHost } from "../language/source.js";
export { type ReadOptions, writeMesh, type WriteOptions } from "../files/meshes.js";
export type { CellArrays, GroupArrays, MeshArrays, MeshOutput } from "./arrays/types.js";
export { fromArrays } from "./arrays/from-arrays.js";
export { toArrays } from "./arrays/to-arrays.js";
export { setArrays, setValueAt, valueAt } from "./values.js";
export { cells, orbit, type OrbitType, sew, unsew } from "./topology.js";
export type { GMap };

/** Reads a mesh file. The extension of `name` gives the format. */
export function readMesh(bytes: Uint8Array, name: string, options: ReadOptions = {}): GMap {
  return read(bytes, name, { ...options, readCad: readStoredCad });
}

/** A surface with no darts, for a program that makes its own mesh. */
export function emptyMap(): GMap {
  return new GMap(2);
}
