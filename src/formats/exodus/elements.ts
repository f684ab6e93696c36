// Exodus's element types. Their corners are in our order. A type's name is a family, and then perhaps the number of its nodes.
import { CellType, dimensionOf } from "../../mesh/reference-cells.js";
import { nodeOrder, type NodeOrder } from "../../mesh/second-order/mid-nodes.js";
import { type ElementType, elementType } from "../abaqus/elements.js";

const RING = "01 12 23 30";
const PRISM = "01 12 20 03 14 25 34 45 53";
const HEXAHEDRON = `${RING} 04 15 26 37 45 56 67 74`;

/** By cell type, and last for a line: the nodes on the edges, and then those with the nodes of the quads. */
const MID_NODES = [
  ["01 12 20"],
  [RING, `${RING} 0123`],
  ["01 12 20 03 13 23"],
  [`${RING} 04 14 24 34`, `${RING} 04 14 24 34 0123`],
  [PRISM, `${PRISM} 0143 1254 2035`],
  [HEXAHEDRON, `${HEXAHEDRON} 01234567 0123 4567 0374 1265 0154 3267`],
  ["01"],
].map((texts) => texts.map(nodeOrder));

/** By cell type: Exodus's number for each of the `SIDES`. */
const SIDE_NUMBERS = [
  [1, 2, 3],
  [1, 2, 3, 4],
  [4, 1, 2, 3],
  [5, 1, 2, 3, 4],
  [4, 5, 1, 2, 3],
  [5, 6, 1, 2, 3, 4],
];

/** By how a name starts: the linear type of Abaqus that says the same. A face that is no shell has that of a membrane. */
const FAMILIES: [RegExp, string][] = [
  [/^HEX/, "C3D8"],
  [/^TET/, "C3D4"],
  [/^WED/, "C3D6"],
  [/^PYR/, "C3D5"],
  [/^(TRISH|TSH)/, "S3"],
  [/^TRI/, "M3D3"],
  [/^QUA/, "M3D4"],
  [/^SHE/, "S4"],
  [/^BEA/, "B31"],
  [/^(BAR|TRU|EDG|ROD|LIN)/, "T3D2"],
  [/^(SPH|CIR|POI|NOD)/, "MASS"],
];

export interface Topology {
  /** As the file spells it, without the number. */
  family: string;
  /** The linear type of Abaqus that has the same corners. */
  like: ElementType;
  /** Whether sides 1 and 2 are its two faces, so that its edges start from 3. */
  hasFaces: boolean;
}

/** `space` is the number of coordinates in the file. Nothing if the type is not known. */
export function topologyOf(name: string, nodes: number, space: number): Topology | undefined {
  let like = FAMILIES.find(([pattern]) => pattern.test(name.toUpperCase()))?.[1];
  if (like === "S4" && nodes < (space === 2 ? 4 : 3)) like = "B31";
  else if (like === "S4" && [3, 6, 7].includes(nodes)) like = "S3";
  const type = like === undefined ? undefined : elementType(like)!;
  if (!type || nodes < type.corners) return undefined;
  return { family: name.replace(/\d+$/, ""), like: type, hasFaces: isShell(type) || (like === "M3D3" && space === 3) };
}

/** Whether it bends, which a membrane does not. */
export function isShell({ name, isShell }: ElementType): boolean {
  return !!isShell && /^(S|US|DS)(?!FM)/.test(name);
}

/** The usual family for a type of Abaqus. */
export function familyOf(type: ElementType): string {
  if (type.shape === undefined) return /^(B|PIPE)/.test(type.name) ? "BEAM" : "BAR";
  if (isShell(type)) return type.shape === CellType.triangle ? "TRISHELL" : "SHELL";
  return ["TRI", "QUAD", "TETRA", "PYRAMID", "WEDGE", "HEX"][type.shape];
}

/** The nodes that an element of the second order is written with. A line has no shape. */
export function midNodesFor(shape: CellType | undefined, isComplete: boolean): NodeOrder {
  return MID_NODES.at(shape ?? -1)!.at(isComplete ? -1 : 0)!;
}

/** The nodes that are kept of an element with so many. One with others still, as in its triangles, starts with its edges'. */
export function midNodesAmong({ shape, corners }: ElementType, nodes: number): NodeOrder {
  const orders = corners > 1 ? MID_NODES.at(shape ?? -1)! : [];
  const exact = orders.find(({ length }) => corners + length === nodes);
  // A line of four nodes, and a face of ten or more, is cubic.
  const isQuadratic = shape !== undefined && nodes <= (dimensionOf(shape) === 2 ? 7 : 21);
  return exact ?? (isQuadratic && corners + orders[0].length < nodes ? orders[0] : []);
}

/** The numbers of the edges of a face, or of the faces of a volume, in the order of `SIDES`. */
export function sideNumbers({ like, hasFaces }: Topology): number[] {
  return (SIDE_NUMBERS[like.shape ?? -1] ?? []).map((number) => number + (hasFaces ? 2 : 0));
}

/** Whether a block's type, as a `GroupLabel` has it, has mid nodes. */
export function isCurvedType(name: string): boolean {
  const nodes = Number(/\d+$/.exec(name));
  const topology = topologyOf(name, nodes, 3);
  return !!topology && midNodesAmong(topology.like, nodes).length > 0;
}
