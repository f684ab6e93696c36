// VTK's cell types, which the legacy and the XML format share.
import { range } from "../../base/lists.js";
import { facesOf, faceStream, type IndexedMesh, nodesOf } from "../../mesh/indexed-mesh.js";
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { type MeshBuilder, noSuchPoint } from "../mesh-builder.js";

export const VTK = { line: 3, strip: 6, polygon: 7, pixel: 8, voxel: 11, polyhedron: 42 } as const;

/** VTK's code for each `CellType`. */
const VTK_CODES = [5, 9, 10, 14, 13, 12, VTK.polygon, VTK.polyhedron];

/** A polygon of two points stands for an edge. */
export function vtkCode({ types, offsets }: IndexedMesh, cell: number): number {
  return offsets[cell + 1] - offsets[cell] === 2 ? VTK.line : VTK_CODES[types[cell]];
}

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
const POINTS_AND_LINES = [0, 1, 2, 3, 4, 21, 35, 68, 75];
const QUADRATIC_POLYGON = 36;
/** Prisms over larger polygons, by their number of sides. */
const WIDE_PRISMS = new Map([
  [15, 5],
  [16, 6],
]);

/** Checks and adds the cells of one piece, whose points start at `first` in the mesh. */
export class VtkCells {
  constructor(
    private readonly mesh: MeshBuilder,
    private readonly first: number,
    private readonly fail: (cause: string) => never,
  ) {}

  /** `nodes` is a polyhedron's number of faces and then its faces, each as its size and its points. */
  add(cell: number, code: number, nodes: Float64Array): void {
    const { mesh } = this;
    if (code === VTK.polyhedron) return this.addPolyhedron(cell, nodes);
    for (let k = 0; k < nodes.length; k++) nodes[k] = this.point(cell, nodes[k]);
    const type = STANDARD.get(code);
    if (type !== undefined) {
      const corners = REFERENCE_CELLS[type].points.length;
      if (code === VTK_CODES[type] || nodes.length < corners) this.needs(cell, code, nodes, corners);
      if (nodes.length > corners) mesh.secondOrder++;
      mesh.add(type, nodes, corners);
    } else if (POINTS_AND_LINES.includes(code)) {
      mesh.pointsAndLines++;
    } else if (code === VTK.polygon) {
      mesh.addPolygon(nodes);
    } else if (code === QUADRATIC_POLYGON) {
      mesh.secondOrder++;
      mesh.addPolygon(nodes, nodes.length >> 1);
    } else if (code === VTK.strip) {
      for (let k = 2; k < nodes.length; k++)
        mesh.addPolygon([nodes[k - 2 + (k & 1)], nodes[k - 1 - (k & 1)], nodes[k]]);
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
    let [at, faces] = [1, 0];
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

/** A wedge is written with its first triangle's normal pointing out of the cell, as VTK 9.1 measures it upright. */
const WEDGE_ORDER = [0, 2, 1, 3, 5, 4];

/** A cell's points in VTK's order. */
export function vtkPoints(mesh: IndexedMesh, cell: number): Int32Array {
  const nodes = nodesOf(mesh, cell);
  if (mesh.types[cell] === CellType.polyhedron)
    return Int32Array.from(new Set(facesOf(CellType.polyhedron, nodes).flat()));
  return mesh.types[cell] === CellType.prism ? nodes.map((_, k) => nodes[WEDGE_ORDER[k]]) : nodes;
}

/** A polyhedron's number of faces, then its faces. */
export function vtkFaces(mesh: IndexedMesh, cell: number): Int32Array {
  const nodes = nodesOf(mesh, cell);
  return Int32Array.from([facesOf(CellType.polyhedron, nodes).length, ...nodes]);
}
