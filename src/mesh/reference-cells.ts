/*
 * The standard cells, with nodes in Gmsh's order.
 *
 *      3              4               5              7-------6
 *     /|\           //\\             /|\            /|      /|
 *    / | \         / /\ \           3---4          4-------5 |
 *   /  2  \       / 3--2 \          | 2 |          | 3-----|-2
 *  / /   \ \     / /    \ \         |/ \|          |/      |/
 *  0-------1     0--------1         0---1          0-------1
 *  tetrahedron     pyramid          prism          hexahedron
 */
import { listed, pluralOfCell } from "../base/words.js";
import type { Vec } from "../geometry/vector.js";

export const CellType = {
  triangle: 0,
  quad: 1,
  tetrahedron: 2,
  pyramid: 3,
  prism: 4,
  hexahedron: 5,
  polygon: 6,
  polyhedron: 7,
} as const;
export type CellName = keyof typeof CellType;
export type CellType = (typeof CellType)[CellName];
export const CELL_NAMES = Object.keys(CellType) as CellName[];

/** "triangles and quads" */
export function typesText(types: readonly CellType[], conjunction: "and" | "or"): string {
  const plurals = types.map((type) => pluralOfCell(CELL_NAMES[type]));
  return listed(plurals, conjunction);
}

/** By dimension. */
export const CELL_WORDS = ["vertex", "edge", "face", "volume"];

export interface ReferenceCell {
  /** Two units wide, so that midpoints are whole numbers. */
  points: Vec[];
  /** Counter-clockwise from outside. */
  faces: number[][];
  /** A corner, then its neighbours as a right-handed frame. */
  frames: number[][];
}

function table(rows: string): number[][] {
  return rows.split(" ").map((row) => [...row].map(Number));
}

function cell(points: string, faces: string, frames: string): ReferenceCell {
  return { points: table(points) as Vec[], faces: table(faces), frames: table(frames) };
}

/** By cell type; polygons and polyhedra have none. */
export const REFERENCE_CELLS: readonly ReferenceCell[] = [
  cell("000 200 020", "012", "012 120 201"),
  cell("000 200 220 020", "0123", "013 120 231 302"),
  cell("000 200 020 002", "021 013 123 203", "0123 1203 2013 3210"),
  cell("000 200 220 020 112", "0321 014 124 234 304", "0134 1204 2314 3024"),
  cell("000 200 020 002 202 022", "021 345 0143 1254 2035", "0123 1204 2015 3540 4351 5432"),
  cell("000 200 220 020 002 202 222 022", "0321 4567 0154 1265 2376 3047", "0134 1205 2316 3027 4750 5461 6572 7643"),
];

export function dimensionOf(type: number): 2 | 3 {
  return type <= CellType.quad || type === CellType.polygon ? 2 : 3;
}

export function polygonType(sides: number): CellType {
  return sides === 3 ? CellType.triangle : sides === 4 ? CellType.quad : CellType.polygon;
}
