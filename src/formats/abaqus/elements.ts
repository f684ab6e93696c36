// Abaqus's element types. Its nodes are in our order, corners first, except that a line has its middle node between its ends.
import { CellType, dimensionOf, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { nodeOrder, type NodeOrder } from "../../mesh/second-order/mid-nodes.js";

export interface ElementType {
  /** In upper case. */
  name: string;
  /** It is -1 for a spring or the like, which is no part of a mesh. */
  dimension: number;
  /** Points and lines have none. */
  shape?: CellType;
  corners: number;
  nodes: number;
  /** A shell's sides are numbered after its two faces. */
  isShell?: boolean;
  isCohesive?: boolean;
}

/** By cell type: how many nodes it may have. The second is that of the usual quadratic element. */
const NODE_COUNTS = [[3, 6], [4, 8, 9], [4, 10], [5], [6, 15], [8, 20, 27]];

/** By cell type. */
const MID_NODES = [
  "01 12 20",
  "01 12 23 30",
  "01 12 20 03 13 23",
  "",
  "01 12 20 34 45 53 03 14 25",
  "01 12 23 30 45 56 67 74 04 15 26 37",
].map((text) => (text ? nodeOrder(text) : []));

/** Each family's name, its number of nodes, and what follows that. */
const FAMILIES = [
  { dimension: 3, pattern: /^((?:A|D|DC|E|EM|F|Q)?C3D|Q3D|F3D(?=6|8)|COH3D|GK3D|SC|CSS)(\d+)(.*)/ },
  { dimension: 2, pattern: /^(CPS|CPEG?|CG?AX|(?:A|D|DC|EM)C(?:2D|AX)|COH(?:2D|AX))(\d)(.*)/ },
  { dimension: 2, pattern: /^(S|STRI|US|DS|M3D|SFM3D|R3D|F3D)(\d)(.*)/, isShell: true },
];

/** The names of lines: a beam's last digit is its order, and a truss's its number of nodes. */
const BEAM = /^((?:B|PIPE)[23])([123])(.*)/;
const TRUSS = /^(T[23]D|DC1D|RB?[23]D)([23])(.*)/;

/** By the number of their nodes. */
const CONNECTORS = [
  /^(SPRING1|DASHPOT1|DCOUP[23]D|ROTARYI|HEATCAP)$/,
  /^((SPRING|DASHPOT)[2A]|GAP[A-Z]+|CONN[23]D2|U1)$/,
  /^D$/,
];

/** Nothing if it is not known. */
export function elementType(given: string): ElementType | undefined {
  const name = given.toUpperCase().replace(/\s/g, "");
  for (const { dimension, pattern, isShell } of FAMILIES) {
    const nodes = Number(pattern.exec(name)?.[2]);
    const shape = NODE_COUNTS.findIndex(
      (counts, type) => dimensionOf(type) === dimension && counts.includes(nodes),
    ) as CellType;
    if (shape >= 0)
      return {
        name,
        dimension,
        shape,
        corners: NODE_COUNTS[shape][0],
        nodes,
        isShell,
        isCohesive: name.startsWith("COH"),
      };
  }
  const [beam, truss] = [BEAM, TRUSS].map((pattern) => pattern.exec(name)?.[2]);
  if (beam ?? truss) return { name, dimension: 1, corners: 2, nodes: beam === "2" || truss === "3" ? 3 : 2 };
  if (name === "MASS") return { name, dimension: 0, corners: 1, nodes: 1 };
  const nodes = CONNECTORS.findIndex((pattern) => pattern.test(name)) + 1;
  return nodes > 0 ? { name, dimension: -1, corners: nodes, nodes } : undefined;
}

export function isQuadratic({ corners, nodes }: ElementType): boolean {
  return nodes > corners;
}

const LINE = nodeOrder("01");

/** The nodes on the edges of an element. */
export function midNodesOf(type: ElementType): NodeOrder {
  return !isQuadratic(type) ? [] : type.shape === undefined ? LINE : MID_NODES[type.shape];
}

/** Whether it has no quadratic form, and behaves otherwise through its thickness, from its first face to the opposite one. */
export function isStacked({ name }: ElementType): boolean {
  return /^(COH|GK|SC|CSS)/.test(name);
}

/** The type of the same family for a shape, of the first or the second order. A line has no shape. */
export function typeLike(like: ElementType, shape: CellType | undefined, wantsQuadratic: boolean): ElementType {
  const isSecond = wantsQuadratic && !isStacked(like) && !/^(R|F3D|US)/.test(like.name);
  if (shape === undefined) {
    if (isSecond === isQuadratic(like)) return like;
    const [, family, , rest] = BEAM.exec(like.name) ?? TRUSS.exec(like.name)!;
    return elementType(`${family}${Number(isSecond) + (BEAM.test(like.name) ? 1 : 2)}${rest}`)!;
  }
  const nodes = NODE_COUNTS[shape][Number(isSecond)] ?? NODE_COUNTS[shape][0];
  if (shape === like.shape && nodes === like.nodes) return like;
  const [, family, , rest] = FAMILIES.flatMap(({ pattern }) => pattern.exec(like.name) ?? []);
  // Only quads and hexahedra have reduced integration. Hybrid and coupled forms go with any shape.
  const isReduced = rest.includes("R") && (shape === CellType.quad || shape === CellType.hexahedron || family === "SC");
  const name = `${/^(STRI|US)$/.test(family) ? "S" : family}${nodes}${isReduced ? "R" : ""}${rest.replace(/[^HTPE]/g, "")}`;
  const found = elementType(name);
  return found?.shape === shape ? found : elementType(`${like.dimension === 3 ? "C3D" : "S"}${nodes}`)!;
}

/** By cell type: the corners of S1, S2 and so on, wound outwards. */
export const SIDES: readonly NodeOrder[] = [
  "01 12 20",
  "01 12 23 30",
  "021 013 123 203",
  "0321 014 124 234 304",
  "021 345 0143 1254 2035",
  "0321 4567 0154 1265 2376 3047",
].map(nodeOrder);

/** The shape of a face or a volume with so many corners. */
export function shapeWith(dimension: number, corners: number): CellType {
  return REFERENCE_CELLS.findIndex(
    ({ points }, type) => dimensionOf(type) === dimension && points.length === corners,
  ) as CellType;
}
