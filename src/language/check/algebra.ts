// JavaScript for vectors and for 3 by 3 matrices, whose nine numbers lie row by row.
import { type Overload, overload } from "./overloads.js";

export const XYZ = [0, 1, 2];

export function dotCode(a: string[], b: string[]): string {
  return XYZ.map((c) => `${a[c]} * ${b[c]}`).join(" + ");
}

export function lengthCode(vector: string[]): string {
  return `Math.sqrt(${dotCode(vector, vector)})`;
}

export function crossCode(a: string[], b: string[]): string[] {
  return XYZ.map((c) => `(${a[(c + 1) % 3]} * ${b[(c + 2) % 3]} - ${a[(c + 2) % 3]} * ${b[(c + 1) % 3]})`);
}

function rowsOf(matrix: string[]): string[][] {
  return XYZ.map((row) => matrix.slice(3 * row, 3 * row + 3));
}

function columnsOf(matrix: string[]): string[][] {
  return XYZ.map((column) => XYZ.map((row) => matrix[3 * row + column]));
}

function determinantCode([a, b, c]: string[][]): string {
  return dotCode(a, crossCode(b, c));
}

/** Cramer's rule. */
function solutionCode(matrix: string[], right: string[]): string[] {
  const columns = columnsOf(matrix);
  return XYZ.map((c) => `(${determinantCode(columns.with(c, right))}) / (${determinantCode(columns)})`);
}

export const MATRIX_PRODUCTS = [
  overload(["mat", "vec"], "vec", ([a, b]) => rowsOf(a).map((row) => dotCode(row, b))),
  overload(["mat", "mat"], "mat", ([a, b]) =>
    rowsOf(a).flatMap((row) => columnsOf(b).map((column) => dotCode(row, column))),
  ),
];

export const IDENTITY = overload([], "mat", () =>
  XYZ.flatMap((row) => XYZ.map((column) => (row === column ? "1" : "0"))),
);

export const MATRIX_BUILTINS: [string, Overload[]][] = [
  ["mat", [overload(["vec", "vec", "vec"], "mat", (rows) => rows.flat())]],
  ["outer", [overload(["vec", "vec"], "mat", ([a, b]) => a.flatMap((x) => b.map((y) => `${x} * ${y}`)))]],
  ["transpose", [overload(["mat"], "mat", ([a]) => columnsOf(a).flat())]],
  ["trace", [overload(["mat"], "real", ([a]) => `${a[0]} + ${a[4]} + ${a[8]}`)]],
  ["det", [overload(["mat"], "real", ([a]) => determinantCode(rowsOf(a)))]],
  ["solve", [overload(["mat", "vec"], "vec", ([a, b]) => solutionCode(a, b))]],
];
