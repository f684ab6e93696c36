// Bytes to a map and back, by way of an indexed mesh.
import { DipusError, type Warn } from "./base/errors.js";
import { counted, pointText } from "./base/words.js";
import { formatOf, readIndexed, writeIndexed } from "./formats/formats.js";
import { fromIndexed } from "./gmap/from-indexed.js";
import type { GMap } from "./gmap/gmap.js";
import { boundaryToIndexed, toIndexed } from "./gmap/to-indexed.js";
import type { IndexedMesh } from "./mesh/indexed-mesh.js";
import { cellCentre, invertedCells } from "./mesh/measures.js";
import { foldedCells } from "./mesh/quality.js";

export interface ReadOptions {
  /** Told what was skipped or mended. */
  warn?: Warn;
  /** The most darts that the map may ever have. */
  dartLimit?: number;
}

export interface WriteOptions {
  /** Told what the format cannot hold. */
  warn?: Warn;
  /** Writes a mesh with flat or inverted volumes, with a warning, rather than refusing it. */
  allowInverted?: boolean;
}

/** Runs a step that knows nothing of files, and puts the file's name before its errors. */
export function inFile<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof DipusError ? new DipusError(error.code, `${name}: error: ${error.message}`) : error;
  }
}

function warnOf(name: string, warn: Warn | undefined): Warn {
  return (message) => warn?.(`${name}: warning: ${message}`);
}

/** Reads a mesh file. The extension of `name` gives the format. */
export function readMesh(bytes: Uint8Array, name: string, { warn, dartLimit }: ReadOptions = {}): GMap {
  const mesh = readIndexed(bytes, name, warnOf(name, warn));
  return inFile(name, () => fromIndexed(mesh, warnOf(name, warn), dartLimit));
}

/** What is wrong with the shapes of a mesh's cells, if anything. */
export function inversions(mesh: IndexedMesh): string | undefined {
  const { length, 0: first } = invertedCells(mesh);
  return length > 0
    ? `${counted(length, "volume is", "volumes are")} flat or inverted, the first at ${pointText(cellCentre(mesh, first))}`
    : undefined;
}

/** The bytes of a mesh file, in pieces. `mayBeInverted` is asked only when some volume is, or a corner of one. */
export function encodeMesh(
  map: GMap,
  name: string,
  warn: Warn | undefined,
  mayBeInverted: () => boolean,
): Uint8Array[] {
  const { volumes, extension } = formatOf(name);
  const say = warnOf(name, warn);
  const mesh = inFile(name, () => {
    if (map.dartCount === 0) throw new DipusError("topology", "the mesh has no cells to write");
    if (map.dimension === 3 && !volumes) {
      say(`${extension} holds no volumes, so only their boundary is written`);
      return boundaryToIndexed(map, say);
    }
    const indexed = toIndexed(map, say);
    const fault = inversions(indexed);
    if (fault && !mayBeInverted())
      throw new DipusError("topology", `${fault}; --allow-inverted writes the mesh all the same`);
    const folded = fault ? [] : foldedCells(indexed);
    if (fault) say(fault);
    else if (folded.length > 0 && !mayBeInverted()) {
      const place = pointText(cellCentre(indexed, folded[0]));
      say(`${counted(folded.length, "volume has", "volumes have")} a flat or inverted corner, the first at ${place}`);
    }
    return indexed;
  });
  return writeIndexed(mesh, name, say);
}

/** The bytes of a mesh file. The extension of `name` gives the format. */
export function writeMesh(map: GMap, name: string, { warn, allowInverted = false }: WriteOptions = {}): Uint8Array {
  const pieces = encodeMesh(map, name, warn, () => allowInverted);
  const bytes = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}
