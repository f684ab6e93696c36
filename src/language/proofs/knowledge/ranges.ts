// What is known of a number that is not known exactly.
import { range } from "../../../base/lists.js";

/** The numbers from `low` to `high`, which are none if `low` is the greater. */
export interface Range {
  low: number;
  high: number;
  /** Whether it may also be NaN, for which no comparison but != holds. */
  nan: boolean;
  /** If given, it is one of these. */
  among?: readonly number[];
}

export const FINITE: Range = { low: -Infinity, high: Infinity, nan: false };
export const ANY: Range = { ...FINITE, nan: true };
export const TRUTHS: Range = { low: 0, high: 1, nan: false };

/** A longer list of possible values is kept as its bounds alone, and is not tried one by one. */
const MOST_LISTED = 16;

export function atLeast(low: number): Range {
  return { low, high: Infinity, nan: false };
}

export function exactly(number: number): Range {
  return Number.isNaN(number) ? { low: Infinity, high: -Infinity, nan: true } : oneOf([number]);
}

function oneOf(numbers: readonly number[]): Range {
  const among = [...new Set(numbers)].sort((a, b) => a - b);
  return { low: among[0] ?? Infinity, high: among.at(-1) ?? -Infinity, nan: false, among };
}

export function union(a: Range, b: Range): Range {
  if (a.among && b.among && a.among.length + b.among.length <= MOST_LISTED) return oneOf([...a.among, ...b.among]);
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high), nan: a.nan || b.nan };
}

export function intersection(a: Range, b: Range): Range {
  const both = { low: Math.max(a.low, b.low), high: Math.min(a.high, b.high), nan: a.nan && b.nan };
  const listed = a.among ?? b.among;
  return listed ? oneOf(listed.filter((x) => x >= both.low && x <= both.high && (b.among?.includes(x) ?? true))) : both;
}

/** All its numbers, if they are few. */
export function membersOf({ low, high, nan, among }: Range, isWhole: boolean): readonly number[] | undefined {
  if (among || nan) return among;
  return isWhole && high - low < MOST_LISTED ? range(high - low + 1).map((k) => low + k) : undefined;
}

// The ways that two numbers can compare, as bits.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
export const UNORDERED = 8;

export function comparisons(a: Range, b: Range): number {
  const unordered = a.nan || b.nan ? UNORDERED : 0;
  if (a.low > a.high || b.low > b.high) return unordered;
  const { low, high } = intersection(a, b);
  return unordered | (a.low < b.high ? LESS : 0) | (low <= high ? EQUAL : 0) | (a.high > b.low ? GREATER : 0);
}

const DOUBLE = new Float64Array(1);
const BITS = new BigInt64Array(DOUBLE.buffer);

function justAbove(number: number, isWhole: boolean): number {
  DOUBLE[0] = number + 0;
  BITS[0] += number < 0 ? -1n : 1n;
  return isWhole ? Math.ceil(DOUBLE[0]) + 0 : DOUBLE[0];
}

/** Divides a range into parts. In each, a comparison with the finite `bound` is always one of `ways`, or never. */
export function divided(whole: Range, bound: number, ways: number, isWhole: boolean): Range[] {
  const [below, above] = [0 - justAbove(0 - bound, isWhole), justAbove(bound, isWhole)];
  const [floor, ceiling] = isWhole ? [Math.floor(bound), Math.ceil(bound)] : [bound, bound];
  const holds = (way: number): boolean => (ways & way) !== 0;
  const bounds =
    holds(LESS) === holds(GREATER)
      ? [-Infinity, below, ceiling, floor, above, Infinity]
      : holds(LESS) === holds(EQUAL)
        ? [-Infinity, floor, above, Infinity]
        : [-Infinity, below, ceiling, Infinity];
  // NaN goes with the first part that has its answer.
  const withNan = holds(LESS) === holds(UNORDERED) ? 0 : 1;
  return range(bounds.length / 2)
    .map((k) => intersection(whole, { low: bounds[2 * k], high: bounds[2 * k + 1], nan: k === withNan }))
    .filter(({ low, high, nan }) => low <= high || nan);
}
