// Adds the cells and the arrays of a VTK file, legacy or XML.
import { IntList, range } from "../../base/lists.js";
import { quoted } from "../../base/words.js";
import { faceStream } from "../../mesh/indexed-mesh.js";
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import type { NumberType } from "../binary.js";
import type { Place } from "../reading/array-list.js";
import { type MeshBuilder, noSuchPoint } from "../reading/mesh-builder.js";
import { CURVED_TYPES, type CurvedType, VTK, VTK_CODES } from "./cell-types.js";
import { GHOST_LEVELS, GHOST_TYPE, type Ghosts, HIDDEN_POINT, joinPieces, leaveOutGhosts } from "./ghosts.js";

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
  /** The first point of each piece. */
  private readonly starts: number[] = [];
  private readonly ghosts: Ghosts = {};
  /** They wait until the ghosts are known. */
  private readonly arrays: [Place, string, number, NumberType, Float64Array][] = [];
  private fail!: (cause: string) => never;

  constructor(private readonly mesh: MeshBuilder) {}

  /** Turns to a section of cells, whose points start at `first` in the mesh. */
  begin(first: number, fail: (cause: string) => never): void {
    if (first !== this.starts.at(-1)) this.starts.push(first);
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
    if (width === 1 && name === GHOST_TYPE) this.ghosts[place] = rows;
    else if (width === 1 && name === GHOST_LEVELS) this.ghosts[place] ??= rows.map((level) => Number(level > 0));
    else {
      this.mesh.arrays.allow(place, width);
      this.arrays.push([place, name, width, type, rows]);
    }
  }

  /** `isShown` has a number for each point. */
  blank(isShown: Float64Array): void {
    this.ghosts.points = isShown.map((flag) => (flag ? 0 : HIDDEN_POINT));
  }

  ignoreComponentNames(array: string): void {
    this.mesh.ignored.add(`names for the components of ${quoted(array)}`);
  }

  finish(): void {
    const { mesh, ghosts } = this;
    const hasGhosts = !!(ghosts.cells ?? ghosts.points);
    if (hasGhosts) leaveOutGhosts(mesh, ghosts);
    joinPieces(mesh, this.starts, hasGhosts);
    for (const [place, name, width, type, values] of this.arrays.splice(0)) {
      // A hidden point often has no number.
      if (place === "points")
        ghosts.points?.forEach(
          (bits, point) => bits & HIDDEN_POINT && values.fill(0, width * point, width * point + width),
        );
      mesh.arrays.add(place, name, width, type, values);
    }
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
    const type = VTK_CODES.indexOf(code);
    if (type >= 0 && type < CellType.polygon) {
      this.needs(cell, code, nodes, REFERENCE_CELLS[type].points.length);
      mesh.add(type, nodes);
    } else if (CURVED_TYPES.has(code)) {
      this.addCurved(cell, CURVED_TYPES.get(code)!, nodes);
    } else if (Number.isInteger(code) && code >= 0 && code <= POLYLINE) {
      const size = code < VTK.line ? 1 : 2;
      for (let k = 0; k + size <= nodes.length; k++) mesh.addPolygon(nodes.subarray(k, k + size));
    } else if (code === VTK.polygon) {
      mesh.addPolygon(nodes);
    } else if (code === QUADRATIC_POLYGON) {
      const corners = nodes.length >> 1;
      mesh.addPolygon(nodes, corners);
      mesh.addMidNodes(
        nodes,
        corners,
        range(corners > 2 ? corners : 0).map((k) => [k, (k + 1) % corners]),
      );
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

  private addCurved(
    cell: number,
    { code, type, corners, midNodes, isAnyOrder }: CurvedType,
    nodes: Float64Array,
  ): void {
    const { mesh } = this;
    if (nodes.length < corners) this.needs(cell, code, nodes, corners);
    if (type === undefined) mesh.addPolygon(nodes, 2);
    else mesh.add(type, nodes, corners);
    const further = nodes.length - corners;
    const isKnown = midNodes.length > 0 && (isAnyOrder ? further === midNodes.length : further >= midNodes.length);
    if (isKnown) mesh.addMidNodes(nodes, corners, midNodes);
    if (isKnown && further > midNodes.length) mesh.ignored.add("nodes within triangles and pyramids");
    else if (!isKnown && further > 0) mesh.secondOrder++;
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
