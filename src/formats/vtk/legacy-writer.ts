// Legacy VTK 4.2, as text, which every release reads.
import type { DataArray, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { CellType } from "../../mesh/reference-cells.js";
import { TextWriter } from "../text-writer.js";
import { vtkCode, vtkFaces, vtkPoints } from "./cells.js";

export function writeLegacyVtk(mesh: IndexedMesh): Uint8Array[] {
  const writer = new TextWriter();
  const [points, cells] = [mesh.points.length / 3, mesh.types.length];
  writer.line(
    `# vtk DataFile Version 4.2\nWritten by Dipus\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ${points} double`,
  );
  writer.points(mesh);
  const polyhedra = mesh.types.filter((type) => type === CellType.polyhedron).length;
  writer.line(`CELLS ${cells} ${cells + polyhedra + mesh.offsets[cells]}`);
  for (let cell = 0; cell < cells; cell++) {
    const numbers = mesh.types[cell] === CellType.polyhedron ? vtkFaces(mesh, cell) : vtkPoints(mesh, cell);
    writer.line(`${numbers.length} ${numbers.join(" ")}`);
  }
  writer.line(`CELL_TYPES ${cells}`);
  for (let cell = 0; cell < cells; cell++) writer.line(`${vtkCode(mesh, cell)}`);
  writeData(writer, "POINT_DATA", points, mesh.pointData);
  writeData(writer, "CELL_DATA", cells, mesh.cellData);
  return writer.finish();
}

function writeData(writer: TextWriter, section: string, count: number, arrays: DataArray[]): void {
  if (arrays.length > 0) writer.line(`${section} ${count}\nFIELD attributes ${arrays.length}`);
  for (const { name, width, integer, values } of arrays) {
    writer.line(`${encodeURIComponent(name)} ${width} ${count} ${integer ? "int" : "double"}`);
    for (let at = 0; at < values.length; at += width) writer.line(values.subarray(at, at + width).join(" "));
  }
}
