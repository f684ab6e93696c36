import type { Lips } from "./cohesive.js";
import type { PointLists } from "./point-lists.js";
import { CELL_NAMES, type CellName, CellType, REFERENCE_CELLS } from "./reference-cells.js";

/** Values on points or on cells, `width` numbers each. */
export interface DataArray {
  name: string;
  width: number;
  /** Whether the values are to be stored as 32-bit integers. */
  integer: boolean;
  values: Float64Array;
}

/** A mesh as files hold it: cells of one dimension that list their points. A polyhedron lists its faces, each as its size and then its points. */
export interface IndexedMesh extends PointLists {
  dimension: 2 | 3;
  /** x, y and z of each point. */
  points: Float64Array;
  /** The `CellType` of each cell. */
  types: Uint8Array;
  pointData: DataArray[];
  cellData: DataArray[];
  groups: Group[];
  /** By dimension: the edges, and the faces of volumes, that groups refer to. */
  lower: PointLists[];
  /** In a mesh that is listed from a map: its cohesive cells, if it has any. */
  cohesive?: ReadonlyMap<number, Lips>;
}

export const MAX_GROUPS = 2 ** 16;

/** All of a named set of vertices, edges, faces or volumes but its members. */
export interface GroupLabel {
  name: string;
  dimension: number;
  /** Whether its vertices stand for the region between them, rather than for points. */
  nodeSet?: boolean;
  /** Its physical tag in Gmsh, or its reference in Medit. */
  number?: number;
  /** Its type as an OpenFOAM patch. */
  patch?: string;
}

export interface Group extends GroupLabel {
  /** Numbers of points, of `lower` cells or of the mesh's own. */
  members: Int32Array;
}

/** How many cells of a dimension the groups of a mesh can refer to. */
export function memberCount(mesh: IndexedMesh, dimension: number): number {
  if (dimension === 0) return mesh.points.length / 3;
  return (dimension === mesh.dimension ? mesh : mesh.lower[dimension]).offsets.length - 1;
}

/** The faces of a cell as lists of points. A polygon is its own face. */
export function facesOf(type: number, nodes: ArrayLike<number>): number[][] {
  const list: number[] = [];
  for (let k = 0; k < nodes.length; k++) list.push(nodes[k]);
  if (type === CellType.polygon) return [list];
  if (type !== CellType.polyhedron) return REFERENCE_CELLS[type].faces.map((face) => face.map((node) => list[node]));
  const faces = [];
  for (let at = 0; at < list.length; at += list[at] + 1) faces.push(list.slice(at + 1, at + 1 + list[at]));
  return faces;
}

/** The faces of a cell without the edges and faces that repeated points make flat. Nothing if too few are left. */
export function closedUp(faces: readonly number[][], dimension: number): number[][] | undefined {
  const left = faces
    .map((face) => face.filter((node, k) => node !== face.at(k - 1)))
    .filter((face) => new Set(face).size >= 3);
  return left.length < (dimension === 2 ? 1 : 4) ? undefined : left;
}

/** The `nodes` of a polyhedron with these faces. */
export function faceStream(faces: readonly ArrayLike<number>[]): number[] {
  const stream = [];
  for (const face of faces) {
    stream.push(face.length);
    for (let k = 0; k < face.length; k++) stream.push(face[k]);
  }
  return stream;
}

export function countCellTypes(mesh: IndexedMesh): Partial<Record<CellName, number>> {
  const counts = CELL_NAMES.map(() => 0);
  for (let cell = 0; cell < mesh.types.length; cell++) counts[mesh.types[cell]]++;
  return Object.fromEntries(CELL_NAMES.map((name, type) => [name, counts[type]]).filter(([, count]) => count));
}
