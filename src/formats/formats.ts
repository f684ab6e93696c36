// The table of file formats.
import { DipusError, type Warn } from "../base/errors.js";
import { counted, grouped, listed, pointText, some } from "../base/words.js";
import { countCellTypes, type IndexedMesh } from "../mesh/indexed-mesh.js";
import { cellCentre } from "../mesh/measures.js";
import { CellType } from "../mesh/reference-cells.js";
import { withCohesiveElements } from "./abaqus/cohesive.js";
import { readAbaqus } from "./abaqus/reader.js";
import { writeAbaqus } from "./abaqus/writer.js";
import { brepFormatOf, exportHint } from "./brep-names.js";
import { EXODUS_EXTENSIONS } from "./exodus/libraries.js";
import { readExodus } from "./exodus/reader.js";
import { writeExodus } from "./exodus/writer.js";
import { readFoam } from "./foam/reader.js";
import { writeFoam } from "./foam/writer.js";
import type { Format } from "./format.js";
import { readGmsh } from "./gmsh/reader.js";
import { writeGmsh } from "./gmsh/writer.js";
import { MAX_COLUMNS } from "./limits.js";
import { readMedit } from "./medit/reader.js";
import { writeMedit } from "./medit/writer.js";
import { readObj, writeObj } from "./obj.js";
import { readOff, writeOff } from "./off.js";
import { readPly } from "./ply/reader.js";
import { writePly } from "./ply/writer.js";
import { MeshBuilder } from "./reading/mesh-builder.js";
import type { FileSource } from "./reading/source.js";
import { readStl, writeStl } from "./stl.js";
import { readLegacyVtk } from "./vtk/legacy-reader.js";
import { writeLegacyVtk } from "./vtk/legacy-writer.js";
import { readVtkXml } from "./vtk/xml-reader.js";
import { writeVtp, writeVtu } from "./vtk/xml-writer.js";
import { groupsFor } from "./writing/held-groups.js";
import type { Target } from "./writing/target.js";

/** Our own format holds a map, and not an indexed mesh. */
export const NATIVE = ".gmap";

const USUAL = { encodings: ["text", "binary"], dimensions: [2, 3] } satisfies Partial<Format>;
const SURFACE = { ...USUAL, dimensions: [2], anyShape: true } satisfies Partial<Format>;
const XML = { read: readVtkXml, encodings: ["binary", "text", "compressed"], data: true } satisfies Partial<Format>;

const EXODUS: Format = {
  ...USUAL,
  read: readExodus,
  write: writeExodus,
  respell: withCohesiveElements,
  encodings: ["binary"],
  data: true,
  roles: ["surface", "skin", "elements", "type"],
  holdsEmpty: ({ number }) => number !== undefined,
  keeps: ["midNodes", "nodeNumbers", "elementNumbers", "blocks", "fields"],
};

const FORMATS: Record<string, Format> = {
  ".msh": {
    ...USUAL,
    read: readGmsh,
    write: writeGmsh,
    data: true,
    roles: ["master", "slave"],
    keeps: ["midNodes", "nodeNumbers", "wireframes"],
  },
  ".inp": {
    ...USUAL,
    read: readAbaqus,
    write: writeAbaqus,
    respell: withCohesiveElements,
    encodings: ["text"],
    roles: ["surface", "skin", "elements", "type", "load"],
    holdsEmpty: (_, { deck }) => !!deck,
    keeps: ["midNodes", "nodeNumbers", "elementNumbers", "wireframes"],
  },
  ".foam": {
    ...USUAL,
    read: readFoam,
    write: writeFoam,
    dimensions: [3],
    anyShape: true,
    holds: ({ dimension }) => dimension !== 1,
    roles: ["zone", "master", "slave"],
    holdsEmpty: ({ patch, role }) => patch !== undefined || role === "zone",
    keeps: ["patches"],
  },
  ".vtk": {
    ...USUAL,
    read: readLegacyVtk,
    write: writeLegacyVtk,
    anyShape: true,
    data: true,
    keeps: ["midNodes", "fields", "wireframes"],
  },
  ".vtu": { ...USUAL, ...XML, write: writeVtu, anyShape: true, keeps: ["midNodes", "fields", "wireframes"] },
  ".vtp": { ...SURFACE, ...XML, write: writeVtp, keeps: ["fields", "wireframes"] },
  ".mesh": { ...USUAL, read: readMedit, write: writeMedit, encodings: ["text"], keeps: ["wireframes"] },
  ".meshb": { ...USUAL, read: readMedit, write: writeMedit, encodings: ["binary"], keeps: ["wireframes"] },
  ".stl": {
    ...SURFACE,
    read: readStl,
    write: writeStl,
    holds: ({ dimension }, encoding) => dimension === 2 && encoding === "text",
  },
  ".ply": { ...SURFACE, read: readPly, write: writePly, data: true, holds: ({ dimension }) => dimension !== 1 },
  ".obj": { ...SURFACE, read: readObj, write: writeObj, encodings: ["text"], keeps: ["wireframes"] },
  ".off": { ...SURFACE, read: readOff, write: writeOff, holds: () => false },
  ...Object.fromEntries(EXODUS_EXTENSIONS.map((extension) => [extension, EXODUS])),
};

export const MESH_EXTENSIONS = [...Object.keys(FORMATS), NATIVE];

export function extensionsKeeping(feature: NonNullable<Format["keeps"]>[number]): string[] {
  return Object.keys(FORMATS).filter((extension) => FORMATS[extension].keeps?.includes(feature));
}

/** The refusal of a file whose name has none of some extensions. */
export function wrongName(file: string, known: readonly string[], hint = ""): DipusError {
  return new DipusError("format", `${file}: error: the name must end in ${listed(known, "or")}${hint}`);
}

/** The extension that gives a file's format, in lower case. */
export function extensionOf(file: string): string {
  const extension = MESH_EXTENSIONS.find((ending) => file.toLowerCase().endsWith(ending));
  if (extension) return extension;
  const other = brepFormatOf(file) ? "a B-rep" : /\.(svg|png)$/i.test(file) && "a picture, which is only written";
  throw wrongName(file, MESH_EXTENSIONS, other ? `; this is the name of ${other}` : exportHint(file));
}

export function formatOf(file: string): Format {
  const format = FORMATS[extensionOf(file)];
  if (format) return format;
  throw new DipusError(
    "format",
    `${file}: error: this needs a list of cells, and ${NATIVE} holds a map; convert it to .vtu`,
  );
}

export function readIndexed(
  source: FileSource,
  warn: Warn,
  dartLimit?: number,
  keepsDeck?: boolean,
  onVolumes?: (nodes: number) => void,
): IndexedMesh {
  const builder = new MeshBuilder(source.file, dartLimit, keepsDeck, onVolumes);
  formatOf(source.file).read(source, builder);
  const mesh = builder.finish(warn);
  const names = [...mesh.groups, ...mesh.pointData, ...mesh.cellData].map(({ name }) => name);
  const foreign = source.guessedEncoding ? names.filter((name) => /[^ -~]/.test(name)) : [];
  if (foreign.length > 0) warn(`the file is not UTF-8, so it was read as Latin-1 for ${some("name", foreign)}`);
  return mesh;
}

/** The file's bytes, in pieces. The mesh must have a dimension that the format takes. */
export function writeIndexed(given: IndexedMesh, file: string, target: Target): Uint8Array[] {
  const extension = extensionOf(file);
  const format = formatOf(file);
  const { write, anyShape, data, respell } = format;
  const mesh = respell?.(given) ?? given;
  const { polygon, polyhedron } = anyShape ? {} : countCellTypes(mesh);
  if (polygon || polyhedron) {
    const cells = polygon ? counted(polygon, "polygon") : counted(polyhedron!, "polyhedron", "polyhedra");
    const place = pointText(cellCentre(mesh, mesh.types.indexOf(polygon ? CellType.polygon : CellType.polyhedron)));
    target.fail(`${extension} cannot hold the ${cells} of this mesh, the first at ${place}; write .vtu instead`);
  }
  const arrays = [...mesh.pointData, ...mesh.cellData].map(({ name }) => name);
  if (arrays.length > 0 && !data) target.warn(`${extension} holds no data, so it lacks ${some("array", arrays)}`);
  for (const [place, own] of Object.entries(data ? { points: mesh.pointData, cells: mesh.cellData } : {})) {
    if (own.reduce((sum, { width }) => sum + width, 0) > MAX_COLUMNS)
      target.fail(`the ${place} may have ${grouped(MAX_COLUMNS)} numbers each at most, over all arrays`);
  }
  return write({ ...mesh, groups: groupsFor(format, mesh.groups, target) }, target);
}
