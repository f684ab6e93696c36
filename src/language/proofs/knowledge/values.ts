// The values of expressions in a proof.
import type { AttributeSpec } from "../../../gmap/attributes/attributes.js";
import type { Type } from "../../model.js";
import type { Source } from "../sources.js";
import { ANY, exactly, FINITE, type Range, TRUTHS, union } from "./ranges.js";

/**
 * Something that has one value in a run, or one on each cell, and that a proof can therefore ask about once and for all:
 * an attribute, a parameter, a measure, or a formula of those.
 */
export interface Quantity {
  id: number;
  type: Type;
  /** The type of cell that has it. Without one, it is the same all over the mesh. */
  orbit?: number;
  /** What is known of it ends when one of these changes, and is of no use once nothing reads them. */
  sources: ReadonlySet<Source>;
  /** Whether the parts of a divided cell have the value of the whole. */
  isInherited: boolean;
  /** Whether no two cells have the same value of it. */
  isDistinct?: boolean;
  /** Set if it is the sign of the difference between another quantity's values at two cells. */
  compares?: { quantity: Quantity; cells: readonly [number, number] };
  /** Set if it is an attribute of the rule file. */
  declared?: AttributeSpec;
  /** The attribute that holds it in the map of a case. */
  column?: AttributeSpec;
}

/** Which of some ranges a quantity lies in, at the cell that has this lowest dart. */
export interface Question {
  quantity: Quantity;
  cell: number;
  ranges: readonly Range[];
}

/** The `cell` of a quantity that has none. */
export const NO_CELL = -1;

export interface Known {
  kind: "known";
  numbers: readonly number[];
}

export interface Unknown {
  kind: "unknown";
  range: Range;
  /** What it is the value of. Without that, two evaluations are taken as unrelated. */
  of?: { quantity: Quantity; cell: number };
  /** An answer to this would tell more of it. */
  question?: Question;
}

/** An int of which nothing is known but its place among the others of one `choose`. */
export interface Rank {
  kind: "rank";
  order: number;
  rank: number;
}

/** A cell of the case. The dart that a run holds lies somewhere in the orbit `slack` of this one, perhaps in a neighbour. */
export interface Cell {
  kind: "cell";
  dart: number;
  slack: number;
  /** Whether a run holds the cell's lowest dart. Sums over its vertices then round alike each time. */
  isLowest?: boolean;
}

/** A cell outside the case is `unknown`. */
export type Value = Known | Unknown | Rank | Cell;

export const ANYTHING: Unknown = unknown(ANY);
export const TRUE = known(1);
export const FALSE = known(0);

export function known(...numbers: number[]): Known {
  return { kind: "known", numbers };
}

export function truth(holds: boolean): Known {
  return holds ? TRUE : FALSE;
}

export function unknown(range: Range, question?: Question, of?: Unknown["of"]): Unknown {
  return { kind: "unknown", range, question, of };
}

export function anyOfType(type: Type): Unknown {
  return unknown(type === "bool" ? TRUTHS : ANY);
}

/** What a parameter or an attribute of that type can hold. */
export function storableRange(type: Type): Range {
  return type === "bool" ? TRUTHS : FINITE;
}

/** Nothing for a sheet or any other orbit of words, which may wander anywhere. */
export function orbitOfType(type: Type): number | undefined {
  return typeof type === "object" && typeof type.orbit === "number" ? type.orbit : undefined;
}

export function isWhole(type: Type): boolean {
  return type === "bool" || type === "int" || type === "string";
}

export function isTrue(value: Value): boolean {
  return value.kind === "known" && value.numbers[0] !== 0;
}

export function isFalse(value: Value): boolean {
  return value.kind === "known" && value.numbers[0] === 0;
}

/** Of a vec, it says only whether a coordinate may be NaN. */
export function rangeOf(value: Value): Range {
  if (value.kind === "unknown") return value.range;
  if (value.kind !== "known") return FINITE;
  return value.numbers.length === 1 ? exactly(value.numbers[0]) : value.numbers.every(Number.isFinite) ? FINITE : ANY;
}

export function questionOf(...values: Value[]): Question | undefined {
  for (const value of values) if (value.kind === "unknown" && value.question) return value.question;
  return undefined;
}

/** Equal for two values exactly when as much is known of each, whatever they are the values of. */
export function textOf(value: Value): string {
  if (value.kind === "known") return value.numbers.map((x) => (Object.is(x, -0) ? "-0" : x)).join();
  if (value.kind === "rank") return `${value.rank} in ${value.order}`;
  if (value.kind === "cell") return `${value.dart} up to ${value.slack} ${value.isLowest}`;
  const { low, high, nan, among } = value.range;
  return `[${among?.join(" ") ?? `${low}..${high}`}${nan ? "?" : ""}]`;
}

/** What is known of a value that is one of two. */
export function either(a: Value, b: Value): Value {
  if (a.kind !== "unknown" && textOf(a) === textOf(b)) return a;
  const [x, y] = [a, b].map((value) => (value.kind === "unknown" ? value.of : undefined));
  const of = x?.quantity === y?.quantity && x?.cell === y?.cell ? x : undefined;
  return unknown(union(rangeOf(a), rangeOf(b)), questionOf(a, b), of);
}
