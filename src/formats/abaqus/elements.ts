// Abaqus's element types. Its nodes are in our order, corners first.
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";

export interface ElementType {
  /** Points and lines have none. */
  type?: CellType;
  corners: number;
  nodes: number;
  /** A shell's sides are numbered after its two faces. */
  isShell?: boolean;
  isCohesive?: boolean;
}

const BY_NODES = (...pairs: [CellType, number[]][]): Map<number, CellType> =>
  new Map(pairs.flatMap(([type, counts]) => counts.map((count) => [count, type])));
const SOLIDS = BY_NODES(
  [CellType.tetrahedron, [4, 10]],
  [CellType.pyramid, [5]],
  [CellType.prism, [6, 15]],
  [CellType.hexahedron, [8, 20, 27]],
);
const FACES = BY_NODES([CellType.triangle, [3, 6]], [CellType.quad, [4, 8, 9]]);

/** Each family's name, which ends in its number of nodes. */
const FAMILIES: [RegExp, Map<number, CellType>, boolean][] = [
  [/^(?:(?:A|D|DC|E|EM|F|Q)?C3D|Q3D|F3D(?=6|8)|COH3D|GK3D|SC|CSS)(\d+)/, SOLIDS, false],
  [/^(?:CPS|CPEG?|CG?AX|(?:A|D|DC|EM)C(?:2D|AX)|COH(?:2D|AX))(\d)/, FACES, false],
  [/^(?:S|STRI|DS|M3D|SFM3D|R3D|F3D)(\d)/, FACES, true],
];

/** Nothing if it is not known to be one of our cells, a line or a point. */
export function elementType(given: string): ElementType | undefined {
  const name = given.toUpperCase();
  for (const [family, shapes, isShell] of FAMILIES) {
    const nodes = Number(family.exec(name)?.[1]);
    const type = shapes.get(nodes);
    if (type !== undefined)
      return { type, corners: REFERENCE_CELLS[type].points.length, nodes, isShell, isCohesive: name.startsWith("COH") };
  }
  if (/^(T[23]D3|DC1D3|(B|PIPE)[23]2)/.test(name)) return { corners: 2, nodes: 3 };
  if (/^(T[23]D2|DC1D2|(B|PIPE)[23][13]|RB?[23]D2)/.test(name)) return { corners: 2, nodes: 2 };
  return name === "MASS" ? { corners: 1, nodes: 1 } : undefined;
}

/** By cell type, the nodes of S1, S2 and so on. */
export const SIDES: readonly number[][][] = [
  "01 12 20",
  "01 12 23 30",
  "012 031 132 230",
  "0123 041 142 243 340",
  "012 354 0341 1452 2530",
  "0123 4765 0451 1562 2673 3740",
].map((sides) => sides.split(" ").map((side) => [...side].map(Number)));
