// VTK's XML formats. In binary the arrays are appended as raw bytes, which is exact and needs no copy of them.
import { zlibSync } from "fflate";
import { IntList, range, sizeOfAll } from "../../base/lists.js";
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { FREE_EXPANSION, MAX_EXPANSION, MAX_TAG } from "../limits.js";
import { shortened } from "../names.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { VTK } from "./cell-types.js";
import { type Grid, gridOf, typeOf, type VtkArray, vtkFaces } from "./grid.js";

const BLOCK = 2 ** 18;

/** The elements of a piece, and the arrays in each. */
type Sections = Record<string, VtkArray[]>;

function plain(arrays: Record<string, VtkArray["values"]>): VtkArray[] {
  return Object.entries(arrays).map(([name, values]) => ({ name, width: 1, values }));
}

export function writeVtu(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const grid = gridOf(mesh, target, fit);
  const { codes, nodes, offsets } = grid;
  const cells = { connectivity: nodes, offsets: offsets.subarray(1), types: codes };
  const faces = new IntList();
  const ends = new Int32Array(codes.includes(VTK.polyhedron) ? codes.length : 0).map((_, cell) => {
    if (codes[cell] !== VTK.polyhedron) return -1;
    faces.pushAll(vtkFaces(mesh, cell));
    return faces.length;
  });
  const sections = { Cells: plain({ ...cells, ...(ends.length > 0 && { faces: faces.view(), faceoffsets: ends }) }) };
  return writePiece("UnstructuredGrid", `NumberOfCells="${codes.length}"`, grid, sections, target);
}

/** Polygonal data has its points first, then its lines, then its polygons, and its cell data follows that order. */
export function writeVtp(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const grid = gridOf(mesh, target, fit);
  const { codes, nodes, offsets } = grid;
  const polygons = mesh.types.length;
  const all = codes.length;
  const lines = codes.includes(VTK.vertex) ? codes.indexOf(VTK.vertex) : all;
  const parts = Object.entries({ Verts: [lines, all], Lines: [polygons, lines], Polys: [0, polygons] });
  const sections = parts.map(([name, [from, to]]) => {
    const ends = offsets.slice(from + 1, to + 1).map((end) => end - offsets[from]);
    return [name, from < to ? plain({ connectivity: nodes.subarray(offsets[from], offsets[to]), offsets: ends }) : []];
  });
  const cellData = grid.cellData.map((array) => {
    const { width, values } = array;
    const ordered = values.slice();
    parts.reduce(
      (at, [, [from, to]]) => (ordered.set(values.subarray(width * from, width * to), at), at + width * (to - from)),
      0,
    );
    return { ...array, values: ordered };
  });
  const counts = parts.map(([name, [from, to]]) => `NumberOf${name}="${to - from}"`).join(" ");
  return writePiece("PolyData", counts, { ...grid, cellData }, Object.fromEntries(sections), target);
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

/** The rest of an array's tag takes less than 200 bytes. */
function fit(name: string): string {
  return shortened(name, escaped, MAX_TAG - 200);
}

function packed(array: VtkArray, compressed: boolean): Uint8Array[] {
  const values = array.isLong ? BigInt64Array.from(array.values, BigInt) : array.values;
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  const header = (sizes: number[]): Uint8Array => new Uint8Array(BigUint64Array.from(sizes, BigInt).buffer);
  if (!compressed) return [header([bytes.length]), bytes];
  const blocks = range(Math.ceil(bytes.length / BLOCK)).map((k) =>
    zlibSync(bytes.subarray(k * BLOCK, (k + 1) * BLOCK), { level: 3 }),
  );
  return [header([blocks.length, BLOCK, bytes.length % BLOCK, ...blocks.map(({ length }) => length)]), ...blocks];
}

function writePiece(kind: string, counts: string, grid: Grid, cells: Sections, target: Target): Uint8Array[] {
  const { encoding } = target;
  const writer = new Writer();
  const appended: Uint8Array[][] = [];
  const order = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LittleEndian" : "BigEndian";
  const compressor = encoding === "compressed" ? ' compressor="vtkZLibDataCompressor"' : "";
  writer.line(
    `<?xml version="1.0"?>\n<VTKFile type="${kind}" version="1.0" byte_order="${order}" header_type="UInt64"${compressor}>`,
  );
  const points = [{ name: "Points", width: 3, values: grid.points }];
  const sections: Sections = { Points: points, ...cells, PointData: grid.pointData, CellData: grid.cellData };
  let offset = 0;
  const writeSection = (section: string, arrays: VtkArray[]): void => {
    if (arrays.length === 0) return;
    writer.line(`      <${section}>`);
    for (const array of arrays) {
      const components = array.width > 1 ? ` NumberOfComponents="${array.width}"` : "";
      const tuples = arrays === grid.fieldData ? ` NumberOfTuples="${array.values.length / array.width}"` : "";
      writer.text(`        <DataArray type="${typeOf(array)}" Name="${escaped(array.name)}"${components}${tuples} `);
      if (encoding === "text") {
        writer.line('format="ascii">');
        writer.rows(typeOf(array), array.values, array.width);
        writer.line("        </DataArray>");
      } else {
        writer.line(`format="appended" offset="${offset}"/>`);
        appended.push(packed(array, encoding === "compressed"));
        offset += sizeOfAll(appended.at(-1)!);
      }
    }
    writer.line(`      </${section}>`);
  };
  writer.line(`  <${kind}>`);
  writeSection("FieldData", grid.fieldData);
  writer.line(`    <Piece NumberOfPoints="${grid.points.length / 3}" ${counts}>`);
  for (const [section, arrays] of Object.entries(sections)) writeSection(section, arrays);
  const unpacked = [grid.fieldData, ...Object.values(sections)]
    .flat()
    .reduce((sum, { values }) => sum + values.byteLength, 0);
  if (encoding === "compressed" && unpacked > FREE_EXPANSION + MAX_EXPANSION * offset)
    target.fail("its arrays compress so far that the file would be refused as unsafe to unpack; write it as binary");
  writer.line(`    </Piece>\n  </${kind}>`);
  writer.text(encoding === "text" ? "" : '  <AppendedData encoding="raw">\n_');
  const ending = `${encoding === "text" ? "" : "\n  </AppendedData>\n"}</VTKFile>\n`;
  return [...writer.finish(), ...appended.flat(), new TextEncoder().encode(ending)];
}
