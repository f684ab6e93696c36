// Gmsh's element types. Its nodes are in our order, corners first.
import { CellType } from "../../mesh/reference-cells.js";
import { nodeOrder, type NodeOrder } from "../../mesh/second-order/mid-nodes.js";

export interface ElementType {
  dimension: number;
  /** Points and lines have none. */
  type?: CellType;
  corners: number;
  nodes: number;
  /** Of a second-order element. */
  midNodes?: NodeOrder;
}

/** So many elements of a block are read or written at once. */
export const RUN = 256;

/** Each shape's codes, as code:nodes. The first is that of the linear element. */
const SHAPES: [number, CellType | undefined, string][] = [
  [0, undefined, "15:1"],
  [1, undefined, "1:2 8:3 26:4 27:5 28:6 62:7"],
  [2, CellType.triangle, "2:3 9:6 20:9 21:10 22:12 23:15 24:15 25:21 42:28 52:18"],
  [2, CellType.quad, "3:4 10:9 16:8 36:16 37:25 38:36 39:12 40:16 41:20 47:49 57:24"],
  [3, CellType.tetrahedron, "4:4 11:10 29:20 30:35 31:56 32:22 33:28 71:84 79:34 137:16"],
  [3, CellType.hexahedron, "5:8 12:27 17:20 92:64 93:125 94:216 95:343 99:32 100:44 101:56 102:68"],
  [3, CellType.prism, "6:6 13:18 18:15 90:40 91:75 106:126 107:196 111:24 112:33 113:42 114:51"],
  [3, CellType.pyramid, "7:5 14:14 19:13 118:30 119:55 120:91 121:140 125:21 126:29 127:37 128:45"],
];

const HEXAHEDRON = "01 03 04 12 15 23 26 37 45 47 56 67";
const PRISM = "01 02 03 12 14 25 34 35 45";
const PYRAMID = "01 03 04 12 14 23 24 34";

/** By code. */
const SECOND_ORDER: Partial<Record<number, string>> = {
  8: "01",
  9: "01 12 20",
  16: "01 12 23 30",
  10: "01 12 23 30 0123",
  11: "01 12 20 30 32 31",
  17: HEXAHEDRON,
  12: `${HEXAHEDRON} 0321 0154 0473 1265 2376 4567 01234567`,
  18: PRISM,
  13: `${PRISM} 0143 0352 1254`,
  19: PYRAMID,
  14: `${PYRAMID} 0321`,
};

/** By code, up to order 6. */
export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map(
  SHAPES.flatMap(([dimension, type, codes]) => {
    const pairs = codes.split(" ").map((pair) => pair.split(":").map(Number));
    return pairs.map(([code, nodes]): [number, ElementType] => [
      code,
      {
        dimension,
        type,
        corners: pairs[0][1],
        nodes,
        ...(SECOND_ORDER[code] && { midNodes: nodeOrder(SECOND_ORDER[code]) }),
      },
    ]);
  }),
);

/** The code of the element with so many corners: linear without `midNodes`, and otherwise of second order. */
export function codeOf(dimension: number, corners: number, midNodes?: { isComplete: boolean }): number {
  const own = [...ELEMENT_TYPES].filter(([, type]) => type.dimension === dimension && type.corners === corners);
  const curved = own.filter(([, type]) => midNodes && type.midNodes).sort(([, a], [, b]) => a.nodes - b.nodes);
  return (curved.at(midNodes?.isComplete ? -1 : 0) ?? own[0])[0];
}
