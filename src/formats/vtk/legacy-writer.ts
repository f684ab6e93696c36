// Legacy VTK 4.2, which every release reads, as text or big-endian binary.
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { shortened } from "../names.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { VTK } from "./cell-types.js";
import { gridOf, typeOf, type VtkArray, vtkFaces } from "./grid.js";

const TYPE_NAMES = { UInt8: "unsigned_char", Int32: "int", Int64: "vtktypeint64", Float64: "double" };

export function writeLegacyVtk(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const writer = new Writer(target.encoding === "binary", false);
  const grid = gridOf(mesh, target, (name) => shortened(name, encoded));
  const points = grid.points.length / 3;
  const cells = grid.codes.length;
  const listOf = (cell: number): Int32Array =>
    grid.codes[cell] === VTK.polyhedron ? vtkFaces(mesh, cell) : nodesOf(grid, cell);
  writer.line(`# vtk DataFile Version 4.2\nWritten by Dipus\n${writer.binary ? "BINARY" : "ASCII"}`);
  writer.line("DATASET UNSTRUCTURED_GRID");
  writeData(writer, "FIELD FieldData", grid.fieldData);
  writer.line(`POINTS ${points} double`);
  writer.rows("Float64", grid.points, 3);
  writer.endBlock();
  writer.line(`CELLS ${cells} ${grid.codes.reduce((size, _, cell) => size + listOf(cell).length, cells)}`);
  for (let cell = 0; cell < cells; cell++) {
    const list = listOf(cell);
    writer.put("Int32", list.length);
    writer.row("Int32", list);
  }
  writer.endBlock();
  writer.line(`CELL_TYPES ${cells}`);
  writer.rows("Int32", grid.codes, 1);
  writer.endBlock();
  writeData(writer, `POINT_DATA ${points}\nFIELD attributes`, grid.pointData);
  writeData(writer, `CELL_DATA ${cells}\nFIELD attributes`, grid.cellData);
  return writer.finish();
}

/** A name is one word, with its other bytes in hexadecimal. It must not be taken for a keyword. */
function encoded(name: string): string {
  const hex = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, "0")}`;
  return name.replace(/[^\w.-]|^m(?=etadata)|^n(?=ull_array)/giu, (letter) =>
    Array.from(new TextEncoder().encode(letter), hex).join(""),
  );
}

function writeData(writer: Writer, heading: string, arrays: VtkArray[]): void {
  if (arrays.length > 0) writer.line(`${heading} ${arrays.length}`);
  for (const array of arrays) {
    writer.line(
      `${encoded(array.name)} ${array.width} ${array.values.length / array.width} ${TYPE_NAMES[typeOf(array)]}`,
    );
    writer.rows(typeOf(array), array.values, array.width);
    writer.endBlock();
  }
}
