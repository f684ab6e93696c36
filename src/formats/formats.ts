// The table of file formats.
import { DipusError, type Warn } from "../base/errors.js";
import { toUtf8 } from "../base/text.js";
import { counted, listed, quoted } from "../base/words.js";
import { countCellTypes, type IndexedMesh } from "../mesh/indexed-mesh.js";
import { readMedit, writeMedit } from "./medit.js";
import { MeshBuilder } from "./mesh-builder.js";
import { readObj, writeObj } from "./obj.js";
import { readOff, writeOff } from "./off.js";
import { Scanner } from "./scanner.js";
import { withGroupArrays } from "./vtk/groups.js";
import { readLegacyVtk } from "./vtk/legacy-reader.js";
import { writeLegacyVtk } from "./vtk/legacy-writer.js";
import { readVtu } from "./vtk/vtu-reader.js";
import { writeVtu } from "./vtk/vtu-writer.js";

export interface Format {
  extension: string;
  read(scanner: Scanner, mesh: MeshBuilder): void;
  write(mesh: IndexedMesh): Uint8Array[];
  /** What it can hold beside triangles and quads: volumes; polygons and polyhedra; data arrays. */
  volumes: boolean;
  anyShape: boolean;
  data: boolean;
}

const FORMATS: Format[] = [
  { extension: ".vtk", read: readLegacyVtk, write: writeLegacyVtk, volumes: true, anyShape: true, data: true },
  { extension: ".vtu", read: readVtu, write: writeVtu, volumes: true, anyShape: true, data: true },
  { extension: ".mesh", read: readMedit, write: writeMedit, volumes: true, anyShape: false, data: false },
  { extension: ".obj", read: readObj, write: writeObj, volumes: false, anyShape: true, data: false },
  { extension: ".off", read: readOff, write: writeOff, volumes: false, anyShape: true, data: false },
];

/** The format that a file's extension names, in any letter case. */
export function formatOf(file: string): Format {
  const format = FORMATS.find(({ extension }) => file.toLowerCase().endsWith(extension));
  if (format) return format;
  const known = listed(
    FORMATS.map(({ extension }) => extension),
    "or",
  );
  throw new DipusError("format", `${file}: error: a mesh file's name must end in ${known}`);
}

export function readIndexed(bytes: Uint8Array, file: string, warn: Warn): IndexedMesh {
  const [format, scanner, mesh] = [formatOf(file), new Scanner(toUtf8(bytes), file), new MeshBuilder(file)];
  if (scanner.bytes.every((byte) => byte <= 32)) throw new DipusError("format", `${file}: error: the file is empty`);
  format.read(scanner, mesh);
  return mesh.finish(warn);
}

/** The file's bytes, in pieces. A format without volumes must be given a surface. */
export function writeIndexed(mesh: IndexedMesh, file: string, warn: Warn): Uint8Array[] {
  const format = formatOf(file);
  const { polygon, polyhedron } = format.anyShape ? {} : countCellTypes(mesh);
  if (polygon || polyhedron) {
    const cells = polygon ? counted(polygon, "polygon") : counted(polyhedron!, "polyhedron", "polyhedra");
    throw new DipusError(
      "format",
      `${file}: error: ${format.extension} cannot hold the ${cells} of this mesh; write .vtu instead`,
    );
  }
  const names = [...mesh.pointData, ...mesh.cellData].map(({ name }) => name);
  if (names.length > 0 && !format.data)
    warn(`${format.extension} holds no attributes, so it lacks ${listed(names, "and")}`);
  const groups = [...new Set(mesh.groups?.map(({ name }) => quoted(name)))];
  if (groups.length > 0 && !format.data)
    warn(`${format.extension} is written without groups, so it lacks ${listed(groups, "and")}`);
  return format.write(groups.length > 0 && format.data ? withGroupArrays(mesh) : mesh);
}
