// VTK's cell types, which the legacy and the XML format share.
import { IntList, range } from "../../base/lists.js";
import { faceStream } from "../../mesh/indexed-mesh.js";
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import type { NumberType } from "../binary.js";
import type { Place } from "../reading/array-list.js";
import { type MeshBuilder, noSuchPoint } from "../reading/mesh-builder.js";

export const VTK = { vertex: 1, line: 3, strip: 6, polygon: 7, pixel: 8, voxel: 11, polyhedron: 42 } as const;

/** VTK's code for each `CellType`. */
export const VTK_CODES = [5, 9, 10, 14, 13, 12, VTK.polygon, VTK.polyhedron];
/** For the vertices, lines, polygons and strips of polygonal data. Its cells are numbered in this order. */
export const POLYDATA_CODES = [VTK.vertex, VTK.line, VTK.polygon, VTK.strip];

/** For each standard `CellType`, the higher-order codes. Their nodes start with the corners. */
const CURVED_CODES = [
  [22, 34, 69, 76],
  [23, 28, 30, 70, 77],
  [24, 71, 78],
  [27, 37, 74, 81],
  [26, 31, 32, 73, 80],
  [25, 29, 33, 72, 79],
];
const STANDARD = new Map(
  CURVED_CODES.flatMap((codes, type) => [VTK_CODES[type], ...codes].map((code) => [code, type])),
);
const CURVED_LINES = [21, 35, 68, 75];
const POLYLINE = 4;
const QUADRATIC_POLYGON = 36;
/** Prisms over larger polygons, by their number of sides. */
const WIDE_PRISMS = new Map([
  [15, 5],
  [16, 6],
]);

/** Checks and adds the cells of a file. One of them may be several elements, or none. */
export class VtkCells {
  count = 0;
  /** The cell of each element. */
  private readonly cellOf = new IntList();
  private first = 0;
  private fail!: (cause: string) => never;

  constructor(private readonly mesh: MeshBuilder) {}

  /** Turns to a section of cells, whose points start at `first` in the mesh. */
  begin(first: number, fail: (cause: string) => never): void {
    this.first = first;
    this.fail = fail;
  }

  /** `values` has a row for each point, or for each cell. */
  addArray(place: Place, name: string, width: number, type: NumberType, values: Float64Array): void {
    const cellOf = this.cellOf.view();
    const inStep = place === "points" || (cellOf.length === this.count && cellOf.every((cell, k) => cell === k));
    const rows = inStep
      ? values
      : new Float64Array(width * cellOf.length).map(
          (_, k) => values[width * cellOf[Math.floor(k / width)] + (k % width)],
        );
    this.mesh.arrays.add(place, name, width, type, rows);
  }

  /** `nodes` is a polyhedron's number of faces and then its faces, each as its size and its points. */
  add(cell: number, code: number, nodes: Float64Array): void {
    this.addElements(cell, code, nodes);
    while (this.cellOf.length < this.mesh.elementCount) this.cellOf.push(this.count);
    this.count++;
  }

  private addElements(cell: number, code: number, nodes: Float64Array): void {
    const { mesh } = this;
    if (code === VTK.polyhedron) return this.addPolyhedron(cell, nodes);
    for (let k = 0; k < nodes.length; k++) nodes[k] = this.point(cell, nodes[k]);
    const type = STANDARD.get(code);
    if (type !== undefined) {
      const corners = REFERENCE_CELLS[type].points.length;
      if (code === VTK_CODES[type] || nodes.length < corners) this.needs(cell, code, nodes, corners);
      if (nodes.length > corners) mesh.secondOrder++;
      mesh.add(type, nodes, corners);
    } else if (Number.isInteger(code) && code >= 0 && code <= POLYLINE) {
      const size = code < VTK.line ? 1 : 2;
      for (let k = 0; k + size <= nodes.length; k++) mesh.addPolygon(nodes.subarray(k, k + size));
    } else if (CURVED_LINES.includes(code)) {
      mesh.addPolygon(nodes.subarray(0, 2));
    } else if (code === VTK.polygon) {
      mesh.addPolygon(nodes);
    } else if (code === QUADRATIC_POLYGON) {
      mesh.secondOrder++;
      mesh.addPolygon(nodes, nodes.length >> 1);
    } else if (code === VTK.strip) {
      for (let k = 2; k < nodes.length; k++) mesh.addStripTriangle(nodes, k);
    } else if (code === VTK.pixel || code === VTK.voxel) {
      this.needs(cell, code, nodes, code === VTK.pixel ? 4 : 8);
      mesh.add(
        code === VTK.pixel ? CellType.quad : CellType.hexahedron,
        nodes.map((_, k) => nodes[k & 2 ? k ^ 1 : k]),
      );
    } else if (WIDE_PRISMS.has(code)) {
      const sides = range(WIDE_PRISMS.get(code)!);
      const n = sides.length;
      this.needs(cell, code, nodes, 2 * n);
      const faces = [sides, sides.map((k) => k + n), ...sides.map((k) => [k, (k + 1) % n, ((k + 1) % n) + n, k + n])];
      mesh.add(CellType.polyhedron, faceStream(faces.map((face) => face.map((k) => nodes[k]))));
    } else {
      this.fail(`cell ${cell} has VTK type ${code}, which is not supported`);
    }
  }

  private needs(cell: number, code: number, nodes: Float64Array, count: number): void {
    if (nodes.length !== count)
      this.fail(`cell ${cell} has VTK type ${code}, so it needs ${count} points, not ${nodes.length}`);
  }

  private point(cell: number, node: number): number {
    const points = this.mesh.pointCount - this.first;
    return Number.isInteger(node) && node >= 0 && node < points
      ? this.first + node
      : this.fail(`in cell ${cell}, ${noSuchPoint(node, points, 0)}`);
  }

  private addPolyhedron(cell: number, nodes: Float64Array): void {
    let at = 1;
    let faces = 0;
    for (
      ;
      at < nodes.length && Number.isInteger(nodes[at]) && nodes[at] > 0 && at + nodes[at] < nodes.length;
      at += nodes[at] + 1
    ) {
      for (let k = at + 1; k <= at + nodes[at]; k++) nodes[k] = this.point(cell, nodes[k]);
      faces++;
    }
    if (at !== nodes.length || faces !== nodes[0])
      this.fail(`the faces of polyhedron ${cell} do not add up to its size`);
    this.mesh.add(CellType.polyhedron, nodes.subarray(1));
  }
}
