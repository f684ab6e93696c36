// A mesh as VTK holds it. VTK has no groups: each becomes an array of bytes, 0 and 1, and its points, edges or faces
// become cells after the mesh's own. A node set is such an array on the points.
import { IntList, resized } from "../../base/lists.js";
import { type DataArray, facesOf, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { CellType, polygonType } from "../../mesh/reference-cells.js";
import { fitEach } from "../names.js";
import { checkMasks, maskOf } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { VTK, VTK_CODES } from "./cells.js";

export interface VtkArray {
  name: string;
  width: number;
  values: Uint8Array | Int32Array | Float64Array;
}

export interface Grid {
  points: Float64Array;
  codes: Uint8Array;
  /** The points of each cell in VTK's order. */
  offsets: Int32Array;
  nodes: Int32Array;
  pointData: VtkArray[];
  cellData: VtkArray[];
}

/** A wedge is written with its first triangle's normal pointing out of the cell, as VTK 9.1 measures it upright. */
const WEDGE_ORDER = [0, 2, 1, 3, 5, 4];

export function typeOf({ values }: Pick<VtkArray, "values">): "UInt8" | "Int32" | "Float64" {
  return values instanceof Uint8Array ? "UInt8" : values instanceof Int32Array ? "Int32" : "Float64";
}

/** A polyhedron's number of faces, then its faces. */
export function vtkFaces(mesh: IndexedMesh, cell: number): Int32Array {
  const nodes = nodesOf(mesh, cell);
  return Int32Array.from([facesOf(CellType.polyhedron, nodes).length, ...nodes]);
}

function vtkPoints(mesh: IndexedMesh, cell: number): ArrayLike<number> {
  const nodes = nodesOf(mesh, cell);
  if (mesh.types[cell] === CellType.polyhedron) return [...new Set(facesOf(CellType.polyhedron, nodes).flat())];
  return mesh.types[cell] === CellType.prism ? WEDGE_ORDER.map((k) => nodes[k]) : nodes;
}

/** `fit` gives a name that the file can hold. */
export function gridOf(mesh: IndexedMesh, target: Target, fit: (name: string) => string): Grid {
  checkMasks(mesh, target);
  const { points, types, groups, lower } = mesh;
  const dots = [
    ...new Set(groups.flatMap((group) => (group.dimension === 0 && !group.nodeSet ? [...group.members] : []))),
  ];
  const dotRows = new Map(dots.map((point, row) => [point, row]));
  const sizes = lower.map(({ offsets }, dimension) => (dimension === 0 ? dots.length : offsets.length - 1));
  // The higher cells come first.
  const firsts = [0, 1, 2, 3].map((dimension) =>
    dimension === mesh.dimension ? 0 : sizes.slice(dimension + 1).reduce((sum, size) => sum + size, types.length),
  );
  const count = firsts[0] + dots.length;

  const codes = new Uint8Array(count).map((_, cell) => VTK_CODES[types[cell]]);
  let { offsets, nodes } = mesh;
  if (count > types.length || types.includes(CellType.prism) || types.includes(CellType.polyhedron)) {
    const ends = new Int32Array(count + 1);
    const all = new IntList();
    const put = (cell: number, own: ArrayLike<number>): void => {
      all.pushAll(own);
      ends[cell + 1] = all.length;
      if (cell >= types.length)
        codes[cell] = [VTK.vertex, VTK.line][own.length - 1] ?? VTK_CODES[polygonType(own.length)];
    };
    for (let cell = 0; cell < types.length; cell++) put(cell, vtkPoints(mesh, cell));
    for (let dimension = lower.length - 1; dimension >= 0; dimension--) {
      for (let row = 0; row < sizes[dimension]; row++)
        put(firsts[dimension] + row, dimension === 0 ? [dots[row]] : nodesOf(lower[dimension], row));
    }
    [offsets, nodes] = [ends, all.view()];
  }

  const arraysOf = (data: DataArray[], onPoints: boolean, rows: number): VtkArray[] => {
    const masks = new Map<string, Uint8Array>();
    for (const { name, dimension, members } of groups.filter(({ nodeSet = false }) => nodeSet === onPoints)) {
      const own = onPoints
        ? members
        : members.map((row) => firsts[dimension] + (dimension === 0 ? dotRows.get(row)! : row));
      masks.set(name, maskOf(own, rows, masks.get(name)));
    }
    const arrays = [
      ...data.map(({ name, width, integer, values }) => {
        const padded = values.length < width * rows ? resized(values, width * rows, values.length) : values;
        return { name, width, values: integer ? new Int32Array(padded) : padded };
      }),
      ...[...masks].map(([name, values]) => ({ name, width: 1, values })),
    ];
    const names = fitEach(arrays, fit, target.warn);
    return arrays.map((array, k) => ({ ...array, name: names[k] }));
  };
  const pointData = arraysOf(mesh.pointData, true, points.length / 3);
  return { points, codes, offsets, nodes, pointData, cellData: arraysOf(mesh.cellData, false, count) };
}
