// VTU with its arrays appended as raw bytes, which is exact and needs no copy of them.
import { IntList } from "../../base/lists.js";
import type { DataArray, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { CellType } from "../../mesh/reference-cells.js";
import { vtkCode, vtkFaces, vtkPoints } from "./cells.js";

type Numbers = Uint8Array | Int32Array | Float64Array;

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

export function writeVtu(mesh: IndexedMesh): Uint8Array[] {
  const appended: Uint8Array[] = [];
  let offset = 0;
  const array = (name: string, numbers: Numbers, width = 1): string => {
    const type = numbers.constructor.name.replace("Array", "").replace("Uint", "UInt");
    const components = width > 1 ? ` NumberOfComponents="${width}"` : "";
    const tag = `        <DataArray type="${type}" Name="${escaped(name)}"${components} format="appended" offset="${offset}"/>`;
    appended.push(new Uint8Array(BigUint64Array.of(BigInt(numbers.byteLength)).buffer));
    appended.push(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength));
    offset += 8 + numbers.byteLength;
    return tag;
  };
  const section = (name: string, tags: string[]): string[] =>
    tags.length > 0 ? [`      <${name}>`, ...tags, `      </${name}>`] : [];
  const data = ({ name, values, width, integer }: DataArray): string =>
    array(name, integer ? Int32Array.from(values) : values, width);
  const order = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LittleEndian" : "BigEndian";
  const head = [
    '<?xml version="1.0"?>',
    `<VTKFile type="UnstructuredGrid" version="1.0" byte_order="${order}" header_type="UInt64">`,
    "  <UnstructuredGrid>",
    `    <Piece NumberOfPoints="${mesh.points.length / 3}" NumberOfCells="${mesh.types.length}">`,
    ...section("Points", [array("Points", mesh.points, 3)]),
    ...section(
      "Cells",
      Object.entries(cellArrays(mesh)).map(([name, numbers]) => array(name, numbers)),
    ),
    ...section("PointData", mesh.pointData.map(data)),
    ...section("CellData", mesh.cellData.map(data)),
    "    </Piece>",
    "  </UnstructuredGrid>",
    '  <AppendedData encoding="raw">',
    "_",
  ];
  const encoder = new TextEncoder();
  return [encoder.encode(head.join("\n")), ...appended, encoder.encode("\n  </AppendedData>\n</VTKFile>\n")];
}

function cellArrays(mesh: IndexedMesh): Record<string, Numbers> {
  const types = mesh.types.map((_, cell) => vtkCode(mesh, cell));
  const polyhedra = mesh.types.includes(CellType.polyhedron);
  if (!polyhedra && !mesh.types.includes(CellType.prism))
    return { connectivity: mesh.nodes, offsets: mesh.offsets.subarray(1), types };
  const [connectivity, faces] = [new IntList(), new IntList()];
  const [offsets, faceoffsets] = [new Int32Array(types.length), new Int32Array(types.length).fill(-1)];
  for (let cell = 0; cell < types.length; cell++) {
    for (const point of vtkPoints(mesh, cell)) connectivity.push(point);
    offsets[cell] = connectivity.length;
    if (mesh.types[cell] !== CellType.polyhedron) continue;
    for (const number of vtkFaces(mesh, cell)) faces.push(number);
    faceoffsets[cell] = faces.length;
  }
  return { connectivity: connectivity.view(), offsets, types, ...(polyhedra && { faces: faces.view(), faceoffsets }) };
}
