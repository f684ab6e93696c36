import type { Metadata } from "./metadata.js";
import type { PointLists } from "./point-lists.js";
import { CELL_NAMES, type CellName, CellType, REFERENCE_CELLS } from "./reference-cells.js";
import type { MidNodes } from "./second-order/mid-nodes.js";

/** Values on points or on cells, `width` numbers each. */
export interface DataArray {
  name: string;
  width: number;
  /** Whether the values are to be stored as integers. They may have up to 53 bits. */
  integer: boolean;
  /** Set if the file has no types, so that whole numbers may be samples of a field rather than labels. */
  isUntyped?: boolean;
  values: Float64Array;
}

/**
 * The two facets of a cohesive cell: `top[k]` lies on `bottom[k]`.
 * They run as the first and the last points of a positively oriented prism or hexahedron do.
 */
export interface Lips {
  bottom: number[];
  top: number[];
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
  /**
   * By dimension: the edges, and the faces of volumes, that groups refer to. The way that each is wound is the *side* of its
   * groups: it looks out of the cell on that side. One whose groups have both sides is listed twice.
   */
  lower: PointLists[];
  /** The number that a file gave each point, or 0. Several points may have one, and the first then keeps it. */
  pointNumbers?: Float64Array;
  /** The points of second-order cells that are not corners. */
  midNodes?: MidNodes;
  metadata?: Metadata;
  /** In a mesh that is listed from a map: its cohesive cells, if it has any. */
  cohesive?: ReadonlyMap<number, Lips>;
}

export const MAX_GROUPS = 2 ** 16;

/** What a group is in a format that has several kinds. Groups with different roles may have one name. */
export const SHOWN_ROLES = [
  /** Sides of the highest cells, or on a surface the faces themselves, each from one side: Abaqus's *SURFACE. */
  "surface",
  /** The same for shells that lie on volumes. */
  "skin",
  /** Beams or shells that lie on the edges or the faces of higher cells. */
  "elements",
  /** A face zone of OpenFOAM. */
  "zone",
  /** An elementary entity of Gmsh. */
  "region",
] as const;

/** A group with one of these roles goes through edits like any other, but users do not see it. */
export const HIDDEN_ROLES = [
  /** The cells of one type of element. Its name is Abaqus's for that type. */
  "type",
  /** What some lines of a deck apply to. */
  "load",
  /** The two halves of a periodic pair, which have one name. */
  "master",
  "slave",
] as const;

export type GroupRole = (typeof SHOWN_ROLES)[number] | (typeof HIDDEN_ROLES)[number];

/** All of a named set of vertices, edges, faces or volumes but its members. */
export interface GroupLabel {
  name: string;
  dimension: number;
  /** Whether its vertices stand for the region between them, rather than for points. */
  nodeSet?: boolean;
  /** Its physical tag in Gmsh, its reference in Medit, or its id in Exodus. */
  number?: number;
  /** Its type as an OpenFOAM patch. */
  patch?: string;
  /** The other entries of its patch or zone, as OpenFOAM spells them: each keyword and its value. */
  settings?: [string, string][];
  /** Set if it is a block of Exodus: its type of element, and the name and value of each attribute that those have. */
  block?: { type: string; attributes: [string, number][] };
  role?: GroupRole;
  /** Whether a map records the side of each member, as its file gave it. */
  sided?: boolean;
  /** Of a slave: the affine map that takes its master to it, as three rows of four numbers. */
  transform?: number[];
  /** Of a slave: how far that missed any point in its file. */
  slack?: number;
}

export function isHidden({ role }: GroupLabel): boolean {
  return HIDDEN_ROLES.some((hidden) => hidden === role);
}

export function shownGroups<G extends GroupLabel>({ groups }: { groups: readonly G[] }): G[] {
  return groups.filter((group) => !isHidden(group));
}

/** Whether it is a patch that OpenFOAM wants on both sides of a single layer of cells. */
export function boundsThinMesh({ patch }: Pick<GroupLabel, "patch">): boolean {
  return patch === "empty" || patch === "wedge";
}

/** Two groups of one mesh never have the same. */
export function groupKey({ name, dimension, nodeSet, role }: GroupLabel): string {
  return `${dimension} ${!!nodeSet} ${role ?? ""} ${name}`;
}

export interface Group extends GroupLabel {
  /** Numbers of points, of `lower` cells or of the mesh's own. */
  members: Int32Array;
  /** For the faces of a surface: the `Way` of each member, unless all are as listed. */
  ways?: Uint8Array;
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
