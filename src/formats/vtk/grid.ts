// A mesh as VTK holds it. VTK has no groups: each becomes an array of bytes, 0 and 1, and its points, edges or faces
// become cells after the mesh's own. A node set is such an array on the points.
import { IntList, resized } from "../../base/lists.js";
import type { DataArray, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { countFaces } from "../../mesh/polyhedra.js";
import { CellType, polygonType } from "../../mesh/reference-cells.js";
import { fitInt32 } from "../binary.js";
import { fitEach } from "../names.js";
import { checkMasks, maskOf } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { quadraticType, VTK, VTK_CODES } from "./cell-types.js";

export interface VtkArray {
  name: string;
  width: number;
  values: Uint8Array | Int32Array | Float64Array;
  /** Set if they are integers of more than 32 bits. */
  isLong?: boolean;
}

export interface Grid {
  points: Float64Array;
  codes: Uint8Array;
  /** The points of each cell in VTK's order. */
  offsets: Int32Array;
  nodes: Int32Array;
  pointData: VtkArray[];
  cellData: VtkArray[];
  fieldData: VtkArray[];
}

/** VTK 9.1 wants the normal of a wedge's first triangle to point out of the cell, and VTK 9.7 into it, as ours does. */
const OLD_WEDGE = [0, 2, 1, 3, 5, 4];

export function typeOf({ values, isLong }: VtkArray): "UInt8" | "Int32" | "Int64" | "Float64" {
  if (isLong) return "Int64";
  return values instanceof Uint8Array ? "UInt8" : values instanceof Int32Array ? "Int32" : "Float64";
}

/** A polyhedron's number of faces, then its faces. */
export function vtkFaces(mesh: IndexedMesh, cell: number): Int32Array {
  const nodes = nodesOf(mesh, cell);
  const faces = new Int32Array(1 + nodes.length);
  faces[0] = countFaces(nodes, nodes.length);
  faces.set(nodes, 1);
  return faces;
}

/** Gives a function that lists the points of a cell in VTK's order. Its next call may overwrite the list. */
function pointLister(mesh: IndexedMesh, { oldWedges }: Target): (cell: number) => ArrayLike<number> {
  const distinct = new IntList();
  // By point: 1 + the last polyhedron that has it.
  const lastIn = new Int32Array(mesh.points.length / 3);
  return (cell) => {
    const nodes = nodesOf(mesh, cell);
    if (mesh.types[cell] === CellType.prism && oldWedges) return OLD_WEDGE.map((k) => nodes[k]);
    if (mesh.types[cell] !== CellType.polyhedron) return nodes;
    distinct.length = 0;
    for (let at = 0; at < nodes.length; at += nodes[at] + 1) {
      for (let k = at + 1; k <= at + nodes[at]; k++) {
        if (lastIn[nodes[k]] <= cell) distinct.push(nodes[k]);
        lastIn[nodes[k]] = cell + 1;
      }
    }
    return distinct.view();
  };
}

function typed({ name, width, integer, values }: DataArray): VtkArray {
  return integer && fitInt32(values)
    ? { name, width, values: new Int32Array(values) }
    : { name, width, values, isLong: integer };
}

/** `fit` gives a name that the file can hold. */
export function gridOf(mesh: IndexedMesh, target: Target, fit: (name: string) => string): Grid {
  checkMasks(mesh, target);
  const { points, types, groups, lower, midNodes } = mesh;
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
  if (
    count > types.length ||
    midNodes ||
    (target.oldWedges && types.includes(CellType.prism)) ||
    types.includes(CellType.polyhedron)
  ) {
    const ends = new Int32Array(count + 1);
    const all = new IntList();
    const put = (cell: number, own: ArrayLike<number>): void => {
      all.pushAll(own);
      if (cell >= types.length)
        codes[cell] = [VTK.vertex, VTK.line][own.length - 1] ?? VTK_CODES[polygonType(own.length)];
      const curved = midNodes && quadraticType(codes[cell], midNodes.isComplete);
      if (curved) {
        codes[cell] = curved.code;
        for (const between of curved.midNodes) all.push(midNodes.between(own, between));
      }
      ends[cell + 1] = all.length;
    };
    const pointsOf = pointLister(mesh, target);
    for (let cell = 0; cell < types.length; cell++) put(cell, pointsOf(cell));
    for (let dimension = lower.length - 1; dimension >= 0; dimension--) {
      for (let row = 0; row < sizes[dimension]; row++)
        put(firsts[dimension] + row, dimension === 0 ? [dots[row]] : nodesOf(lower[dimension], row));
    }
    [offsets, nodes] = [ends, all.view()];
  }

  const fitted = (arrays: VtkArray[]): VtkArray[] => {
    const names = fitEach(arrays, fit, target.warn);
    return arrays.map((array, k) => ({ ...array, name: names[k] }));
  };
  const arraysOf = (data: DataArray[], onPoints: boolean, rows: number): VtkArray[] => {
    const masks = new Map<string, Uint8Array>();
    for (const { name, dimension, members } of groups.filter(({ nodeSet = false }) => nodeSet === onPoints)) {
      const own = onPoints
        ? members
        : members.map((row) => firsts[dimension] + (dimension === 0 ? dotRows.get(row)! : row));
      masks.set(name, maskOf(own, rows, masks.get(name)));
    }
    return fitted([
      ...data.map((array) => {
        const { width, values } = array;
        return typed(
          values.length < width * rows ? { ...array, values: resized(values, width * rows, values.length) } : array,
        );
      }),
      ...[...masks].map(([name, values]) => ({ name, width: 1, values })),
    ]);
  };
  const pointData = arraysOf(mesh.pointData, true, points.length / 3);
  const fields = (mesh.metadata?.fields ?? []).map((field) =>
    typed({ ...field, values: Float64Array.from(field.values) }),
  );
  return {
    points,
    codes,
    offsets,
    nodes,
    pointData,
    cellData: arraysOf(mesh.cellData, false, count),
    fieldData: fitted(fields),
  };
}
