import { type CellName, CELL_NAMES, CellType, REFERENCE_CELLS } from "./reference-cells.js";

/** Values on points or on cells, `width` numbers each. */
export interface DataArray {
  name: string;
  width: number;
  /** Whether the values are to be stored as 32-bit integers. */
  integer: boolean;
  values: Float64Array;
}

/** A mesh as files hold it: cells of one dimension that list their points. */
export interface IndexedMesh {
  dimension: 2 | 3;
  /** x, y and z of each point. */
  points: Float64Array;
  /** The `CellType` of each cell. */
  types: Uint8Array;
  /** Cell i lists `nodes[offsets[i]]` up to `nodes[offsets[i + 1]]`. */
  offsets: Int32Array;
  /** Point numbers. A polyhedron lists its faces instead, each as its size and then its points. */
  nodes: Int32Array;
  pointData: DataArray[];
  cellData: DataArray[];
  groups?: Group[];
}

/** A named set of vertices, edges, faces or volumes. */
export interface Group {
  name: string;
  dimension: number;
  /** Cells of the mesh's own dimension are given by their number alone, and lower ones by their points. */
  members: number[][];
}

export function nodesOf(mesh: IndexedMesh, cell: number): Int32Array {
  return mesh.nodes.subarray(mesh.offsets[cell], mesh.offsets[cell + 1]);
}

/** The faces of a cell as lists of points. A polygon is its own face. */
export function facesOf(type: number, nodes: ArrayLike<number>): number[][] {
  const list = Array.from(nodes);
  if (type === CellType.polygon) return [list];
  if (type !== CellType.polyhedron) return REFERENCE_CELLS[type].faces.map((face) => face.map((node) => list[node]));
  const faces = [];
  for (let at = 0; at < list.length; at += list[at] + 1) faces.push(list.slice(at + 1, at + 1 + list[at]));
  return faces;
}

/** The `nodes` of a polyhedron with these faces. */
export function faceStream(faces: readonly number[][]): number[] {
  return faces.flatMap((face) => [face.length, ...face]);
}

export function countCellTypes(mesh: IndexedMesh): Partial<Record<CellName, number>> {
  const counts = CELL_NAMES.map(() => 0);
  for (let cell = 0; cell < mesh.types.length; cell++) counts[mesh.types[cell]]++;
  return Object.fromEntries(CELL_NAMES.map((name, type) => [name, counts[type]]).filter(([, count]) => count));
}
