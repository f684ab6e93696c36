// VTK's XML format for unstructured grids.
import type { MeshBuilder } from "../mesh-builder.js";
import type { Scanner } from "../scanner.js";
import { VTK, VtkCells } from "./cells.js";
import { DataArrays } from "./data-arrays.js";
import { childrenNamed, type Element, parseXml } from "./xml.js";

export function readVtu(scanner: Scanner, mesh: MeshBuilder): void {
  const root = parseXml(scanner);
  const [grid] = childrenNamed(root, "unstructuredgrid");
  if (root.name !== "vtkfile" || !grid) scanner.fail("expected a VTKFile that holds an UnstructuredGrid", root.at);
  const arrays = new DataArrays(scanner, root);
  for (const piece of childrenNamed(grid, "piece")) new PieceReader(scanner, arrays, piece).addTo(mesh);
}

class PieceReader {
  constructor(
    private readonly scanner: Scanner,
    private readonly arrays: DataArrays,
    private readonly piece: Element,
  ) {}

  private count(name: string): number {
    const text = this.piece.attributes.get(name.toLowerCase()) ?? "";
    return /^\s*\d+\s*$/.test(text)
      ? Number(text)
      : this.scanner.fail(`this piece needs a whole ${name}`, this.piece.at);
  }

  private find(section: string, name?: string): Element | undefined {
    const arrays = childrenNamed(childrenNamed(this.piece, section)[0], "dataarray");
    return arrays.find(({ attributes }) => !name || attributes.get("name")?.toLowerCase() === name);
  }

  private read(name: string, count: number): Float64Array {
    return this.arrays.read(
      this.find("cells", name) ?? this.scanner.fail(`the cells lack the array ${name}`, this.piece.at),
      count,
    );
  }

  /** Lists that lie end to end in one array, with their ends in another. An end of -1 stands for no list. */
  private lists(itemsName: string, endsName: string, count: number): (index: number) => Float64Array {
    const ends = this.read(endsName, count);
    const starts = new Float64Array(count + 1);
    for (let k = 0; k < count; k++) {
      starts[k + 1] = ends[k] === -1 ? starts[k] : ends[k];
      if (!(starts[k + 1] >= starts[k]))
        this.scanner.fail(`the ${endsName} are out of order at ${k}`, this.find("cells", endsName)!.at);
    }
    const items = this.read(itemsName, starts[count]);
    return (index) => items.subarray(starts[index], starts[index + 1]);
  }

  addTo(mesh: MeshBuilder): void {
    const { scanner, piece } = this;
    const [first, count] = [mesh.pointCount, this.count("NumberOfCells")];
    if (count === 0) return;
    const points = this.find("points") ?? scanner.fail("this piece has no points", piece.at);
    for (const coordinate of this.arrays.read(points, 3 * this.count("NumberOfPoints"))) {
      if (!Number.isFinite(coordinate))
        scanner.fail(`point ${Math.floor(mesh.pointCount - first)} has the coordinate ${coordinate}`, points.at);
      mesh.points.push(coordinate);
    }
    const [codes, nodesOf] = [this.read("types", count), this.lists("connectivity", "offsets", count)];
    const facesOf = codes.includes(VTK.polyhedron) ? this.polyhedra(count) : nodesOf;
    const at = this.find("cells", "connectivity")!.at;
    const cells = new VtkCells(mesh, first, (cause) => scanner.fail(cause, at));
    for (let cell = 0; cell < count; cell++)
      cells.add(cell, codes[cell], (codes[cell] === VTK.polyhedron ? facesOf : nodesOf)(cell));
    if (this.find("pointdata") || this.find("celldata")) mesh.ignored.add("data arrays");
  }

  private polyhedra(count: number): (cell: number) => Float64Array {
    if (!this.find("cells", "polyhedron_to_faces")) return this.lists("faces", "faceoffsets", count);
    // Since VTK 9.4 the faces are listed on their own, and polyhedra refer to them.
    const faceNumbers = this.lists("polyhedron_to_faces", "polyhedron_offsets", count);
    let faces = 0;
    for (let cell = 0; cell < count; cell++) for (const face of faceNumbers(cell)) faces = Math.max(faces, face + 1);
    const face = this.lists("face_connectivity", "face_offsets", faces);
    return (cell) =>
      Float64Array.from([
        faceNumbers(cell).length,
        ...[...faceNumbers(cell)].flatMap((k) => [face(k).length, ...face(k)]),
      ]);
  }
}
