// Bytes to a map and back, by way of an indexed mesh for every format but our own.
import { DipusError, type Warn } from "../base/errors.js";
import { joinBytes, sizeOfAll } from "../base/lists.js";
import { counted, listed, pointText } from "../base/words.js";
import { extensionOf, extensionsKeeping, formatOf, NATIVE, readIndexed, writeIndexed } from "../formats/formats.js";
import { MAX_FILE_BYTES } from "../formats/limits.js";
import { readNative } from "../formats/native/reader.js";
import { writeNative } from "../formats/native/writer.js";
import { besides, FileSource } from "../formats/reading/source.js";
import type { Target } from "../formats/writing/target.js";
import { cells } from "../gmap/cells.js";
import type { Cad } from "../gmap/classification/cad.js";
import { type GMap, VOLUME } from "../gmap/gmap.js";
import { carryWindings } from "../gmap/indexed/carry-in.js";
import { withCarried } from "../gmap/indexed/carry-out.js";
import { type Foresight, MapBuilder } from "../gmap/indexed/from-indexed.js";
import { faultyCells } from "../gmap/indexed/inversions.js";
import { demandReadable } from "../gmap/indexed/readable.js";
import { indexCells, indexedIfPossible } from "../gmap/indexed/to-indexed.js";
import { placeOf } from "../gmap/measuring/measurer.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { cellCentre } from "../mesh/measures.js";
import type { Solver } from "../mesh/metadata.js";
import { checkPictureOptions, isPicture, type PictureOptions, writePicture } from "../viewing/picture.js";
import { warnOfLosses } from "./losses.js";
import { inOrder } from "./second-order.js";
import { elementsText, writeWireframe } from "./wireframes.js";

export interface ReadOptions {
  /** Told what was skipped or mended. */
  warn?: Warn;
  /** The most darts that the map may ever have. */
  dartLimit?: number;
  /** Keeps the materials, steps and loads of an Abaqus job, for `writeMesh` to write again. */
  deck?: boolean;
  /** Takes an Abaqus model of beams, springs and the like alone. Its map is empty, and is good only for `writeMesh`. */
  wireframe?: boolean;
  /** For a mesh in several files: gives the bytes of another, or nothing if there is none at that path. */
  readFile?: (path: string) => Uint8Array | undefined;
  /**
   * Reads the B-rep that a .gmap may hold. It is passed in, so that a command without one does not load its code.
   * @internal
   */
  readCad?: (text: string, file: string) => Cad;
  /** @internal */
  foresee?: Foresight;
}

export interface FormatOptions {
  /** Each format has a usual one. */
  encoding?: "text" | "binary" | "compressed";
  /** Of a .msh file. */
  mshVersion?: "2.2" | "4.1";
  /** With 2, cells get mid-side nodes. Without it, only those do whose Abaqus type has them. */
  order?: 1 | 2;
  /** Of a .inp file: writes the whole job that the map was read from, which must have been read with `deck`. */
  deck?: boolean;
  /** Of a .inp file: who is to read it. Without it, that is whoever the map's own file was for, or else CalculiX. */
  solver?: Solver;
  /** Of a .vtk or .vtu file: winds wedges as VTK 9.1 wants them, and not as VTK 9.7 does. */
  oldWedges?: boolean;
  /** @internal */
  picture?: PictureOptions;
}

export interface WriteOptions extends FormatOptions {
  /** Told what the format cannot hold. */
  warn?: Warn;
  /** Writes a mesh with flat or inverted volumes, with a warning, rather than refusing it. */
  allowInverted?: boolean;
  /** For a mesh in several files: is given each of the others. */
  writeFile?: (path: string, bytes: Uint8Array) => void;
}

/** The bytes of each file that holds a mesh, in pieces. The one that names the mesh is last. */
export type Files = Map<string, Uint8Array[]>;

/** Runs a step that knows nothing of files, and puts the file's name before its errors. */
export function inFile<T>(name: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof DipusError ? new DipusError(error.code, `${name}: error: ${error.message}`) : error;
  }
}

export function warnOf(name: string, warn: Warn | undefined): Warn {
  return (message) => warn?.(`${name}: warning: ${message}`);
}

/** Reads a mesh file. The extension of `name` gives the format. */
export function readMesh(bytes: Uint8Array, name: string, options: ReadOptions = {}): GMap {
  const { warn, dartLimit, readFile, readCad, foresee } = options;
  const source = new FileSource(bytes, name, readFile);
  if (extensionOf(name) === NATIVE) return readNative(source, readCad!, dartLimit);
  const builder = new MapBuilder(dartLimit, foresee);
  const mesh = readIndexed(source, warnOf(name, warn), dartLimit, options.deck, (nodes) =>
    builder.expectVolumes(nodes),
  );
  const { wireframe } = mesh.metadata ?? {};
  if (wireframe && !options.wireframe)
    throw new DipusError(
      "format",
      `${name}: error: the file has only ${elementsText(wireframe.elements)}, and no faces or volumes to refine, edit or draw; info, check and convert take it`,
    );
  const map = inFile(name, () => builder.build(mesh, warnOf(name, warn)));
  if (mesh.dimension === 2) carryWindings(map, mesh, warnOf(name, warn));
  return map;
}

/** What is wrong with the shapes of a mesh's cells, if anything. */
export function inversions(mesh: IndexedMesh, inverted = faultyCells(mesh).inverted): string | undefined {
  const { length, 0: first } = inverted;
  return length > 0
    ? `${counted(length, "volume is", "volumes are")} flat or inverted, the first at ${pointText(cellCentre(mesh, first))}`
    : undefined;
}

/** `mayBeInverted` is asked only when some volume is, or a corner of one. */
function checkJacobians(mesh: IndexedMesh, warn: Warn, mayBeInverted: () => boolean): void {
  const { inverted, folded } = faultyCells(mesh);
  const fault = inversions(mesh, inverted);
  if (fault && !mayBeInverted())
    throw new DipusError("topology", `${fault}; --allow-inverted writes the mesh all the same`);
  if (fault) warn(fault);
  else if (folded.length > 0 && !mayBeInverted()) {
    const place = pointText(cellCentre(mesh, folded[0]));
    warn(`${counted(folded.length, "volume has", "volumes have")} a flat or inverted corner, the first at ${place}`);
  }
}

/** Of the files that hold no list of cells. */
const SINGLE_ENCODINGS: Partial<Record<string, Target["encoding"][]>> = {
  [NATIVE]: ["binary"],
  ".png": ["binary"],
  ".svg": ["text"],
};

/** The options with their defaults. Throws if the format of that file does not have them. */
export function chooseVariant(
  name: string,
  options: FormatOptions,
): Pick<Target, "encoding" | "version" | "order" | "deck" | "solver" | "oldWedges"> {
  if (isPicture(name)) checkPictureOptions(options.picture ?? {});
  const extension = isPicture(name) ? name.slice(-4).toLowerCase() : extensionOf(name);
  const encodings = SINGLE_ENCODINGS[extension] ?? formatOf(name).encodings;
  const { encoding = encodings[0], mshVersion, order, deck, solver, oldWedges } = options;
  if (!encodings.includes(encoding))
    throw new DipusError("usage", `the encoding of ${extension} must be ${listed(encodings, "or")}`);
  if (mshVersion !== undefined && (extension !== ".msh" || !["2.2", "4.1"].includes(mshVersion)))
    throw new DipusError("usage", "a Gmsh version is 2.2 or 4.1, and is for a .msh file");
  const curved = extensionsKeeping("midNodes");
  if (order !== undefined && order !== 1 && (order !== 2 || !curved.includes(extension)))
    throw new DipusError("usage", `the order is 1 or 2, and 2 is for ${listed(curved, "or")}`);
  if (deck && extension !== ".inp" && extension !== NATIVE)
    throw new DipusError("usage", `a deck is written to .inp, or stored in ${NATIVE}`);
  if (solver !== undefined && (extension !== ".inp" || !["abaqus", "calculix"].includes(solver)))
    throw new DipusError("usage", "the solver is abaqus or calculix, and is for a .inp file");
  if (oldWedges && extension !== ".vtk" && extension !== ".vtu")
    throw new DipusError("usage", "old wedges are for a .vtk or .vtu file");
  return { encoding, version: mshVersion ?? "4.1", order, deck, solver, oldWedges };
}

/** If it lists the map's highest cells on the way, `onListed` gets them. */
export function encodeMesh(
  map: GMap,
  name: string,
  options: FormatOptions & { warn?: Warn; onListed?: (mesh: IndexedMesh) => void },
  mayBeInverted: () => boolean,
): Files {
  const warn = warnOf(name, options.warn);
  const files = new Map() as Files;
  const target: Target = {
    ...chooseVariant(name, options),
    warn,
    fail(cause) {
      throw new DipusError("format", cause);
    },
    beside: (path, pieces) => void files.set(besides(name, path), pieces),
  };
  const encode = (): Uint8Array[] => {
    if (map.metadata?.wireframe && map.dartCount > 0)
      target.fail("a map that was read as a wireframe may not be given cells");
    if (map.metadata?.wireframe) return writeWireframe(map.metadata, name, target);
    if (map.dartCount === 0) throw new DipusError("topology", "the mesh has no cells to write");
    // Inverted cells are what one would want to look at.
    if (isPicture(name)) return writePicture(map, name, options.picture ?? {}, warn);
    const extension = extensionOf(name);
    if (extension === NATIVE) {
      const mesh = map.dimension === 3 ? indexedIfPossible(map) : undefined;
      if (mesh) checkJacobians(mesh, warn, mayBeInverted);
      return writeNative(map, target);
    }
    const format = formatOf(name);
    const dimension = format.dimensions.findLast((held) => held <= map.dimension);
    if (!dimension) return target.fail(`${extension} holds only volumes, and this mesh is a surface; extrude it first`);
    if (dimension < map.dimension) warn(`${extension} holds no volumes, so only their boundary is written`);
    const indexing = indexCells(map, dimension, true);
    if (indexing.mesh.types.length === 0) {
      const place = placeOf(map, cells(map, VOLUME)[0]);
      target.fail(`${extension} holds no volumes, and these have no boundary; the first is at ${place}`);
    }
    demandReadable(map, indexing.mesh);
    checkJacobians(indexing.mesh, warn, mayBeInverted);
    if (dimension === map.dimension) options.onListed?.(indexing.mesh);
    const linear = withCarried(map, indexing, warn, format.roles);
    warnOfLosses(map, indexing, linear, format, warn);
    return writeIndexed(inOrder(map, indexing, linear, { format, target, mayBeInverted }), name, target);
  };
  files.set(name, inFile(name, encode));
  if ([...files.values()].some((pieces) => sizeOfAll(pieces) > MAX_FILE_BYTES))
    warn("the file has more than 2 GiB, so other programs may read it but Dipus cannot");
  return files;
}

/** The bytes of a mesh file. The extension of `name` gives the format. */
export function writeMesh(map: GMap, name: string, options: WriteOptions = {}): Uint8Array {
  const { allowInverted = false, writeFile } = options;
  const files = encodeMesh(map, name, options, () => allowInverted);
  if (files.size > 1 && !writeFile)
    throw new DipusError("usage", `${name} stands for several files, so it needs writeFile`);
  for (const [path, pieces] of files) if (path !== name) writeFile!(path, joinBytes(pieces));
  return joinBytes(files.get(name)!);
}
