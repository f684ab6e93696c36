// Gmsh's element types. Its nodes are in our order, corners first.
import { CellType } from "../../mesh/reference-cells.js";

export interface ElementType {
  dimension: number;
  /** Points and lines have none. */
  type?: CellType;
  corners: number;
  nodes: number;
}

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

/** By code, up to order 6. */
export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map(
  SHAPES.flatMap(([dimension, type, codes]) => {
    const pairs = codes.split(" ").map((pair) => pair.split(":").map(Number));
    return pairs.map(([code, nodes]): [number, ElementType] => [
      code,
      { dimension, type, corners: pairs[0][1], nodes },
    ]);
  }),
);

/** The code of the linear element with so many corners. */
export function linearCode(dimension: number, corners: number): number {
  return [...ELEMENT_TYPES].find(([, type]) => type.dimension === dimension && type.corners === corners)![0];
}
