// Operators and functions on values of which only something is known.
import { range } from "../../../base/lists.js";
import { obtain } from "../../../base/lookup.js";
import { type Template, type Term, type Type, widthOfType } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Knowledge } from "./knowledge.js";
import { type Comparison, inOrder } from "./orders.js";
import {
  ANY,
  comparisons,
  divided,
  EQUAL,
  exactly,
  FINITE,
  GREATER,
  LESS,
  membersOf,
  type Range,
  TRUTHS,
  UNORDERED,
} from "./ranges.js";
import {
  FALSE,
  isWhole,
  known,
  NO_CELL,
  type Question,
  questionOf,
  rangeOf,
  textOf,
  TRUE,
  truth,
  unknown,
  type Value,
} from "./values.js";

type Builtin = Of<Term, "builtin">;

/** By operator: the ways to compare for which it holds. */
const RELATIONS: Readonly<Record<string, number>> = {
  "<": LESS,
  "<=": LESS | EQUAL,
  "==": EQUAL,
  "!=": LESS | GREATER | UNORDERED,
  ">=": GREATER | EQUAL,
  ">": GREATER,
};

/** These give a finite number wherever their operands are finite, unless it overflows. */
const TOTAL = new Set(
  "+ - * abs min max clamp floor ceil round sign sin cos atan atan2 vec x y z dot cross length distance angle unit".split(
    " ",
  ),
);

/** Functions of numbers that never fall as an operand rises. */
const RISING: Readonly<Record<string, (...numbers: number[]) => number>> = {
  "+": (a, b) => a + b,
  min: Math.min,
  max: Math.max,
  clamp: (a, low, high) => Math.min(Math.max(a, low), high),
  floor: Math.floor,
  ceil: Math.ceil,
  round: Math.round,
  sign: Math.sign,
};

function resultRange(name: string, type: Type, operands: Value[]): Range {
  if (type === "bool") return TRUTHS;
  const ranges = operands.map(rangeOf);
  const isFinite = ({ low, high, nan }: Range): boolean => !nan && low < Infinity && high > -Infinity;
  const last = ranges.at(-1)!;
  const hasDivisor = (name === "/" || name === "%") && (last.low > 0 || last.high < 0);
  if (!ranges.every(isFinite) || !(TOTAL.has(name) || hasDivisor)) return ANY;
  if (widthOfType(type) > 1) return FINITE;
  const between = (low: number, high: number): Range => ({ low: low + 0, high: high + 0, nan: false });
  if (Object.hasOwn(RISING, name))
    return between(RISING[name](...ranges.map(({ low }) => low)), RISING[name](...ranges.map(({ high }) => high)));
  if (name === "-" && ranges.length === 1) return between(-last.high, -last.low);
  if (name === "-") return between(ranges[0].low - last.high, ranges[0].high - last.low);
  if (name === "%" && type === "int" && last.low > 0) return between(0, last.high - 1);
  if (name === "sin" || name === "cos") return between(-1, 1);
  return ["abs", "length", "distance", "angle"].includes(name) ? between(0, Infinity) : FINITE;
}

/** Asks for the value of a quantity that can have three at most, such as a sign. */
function whichOfFew(value: Value): Question | undefined {
  if (value.kind !== "unknown" || !value.of || !isWhole(value.of.quantity.type)) return undefined;
  const members = membersOf(value.range, true);
  return members && members.length <= 3 ? { ...value.of, ranges: members.map(exactly) } : undefined;
}

/** The value of a formula. It is a quantity of its own if its operands are known, or are quantities of at most one cell. */
function derived(knowledge: Knowledge, name: string, type: Type, operands: Value[], within: Range): Value {
  const question = questionOf(...operands) ?? operands.map(whichOfFew).find(Boolean);
  const open = operands.filter(({ kind }) => kind !== "known");
  const origins = open.flatMap((value) => (value.kind === "unknown" && value.of) || []);
  const [first, ...others] = origins.filter(({ cell }) => cell !== NO_CELL);
  const isOfOneCell = others.every(
    ({ cell, quantity }) => cell === first.cell && quantity.orbit === first.quantity.orbit,
  );
  if (question || open.length === 0 || origins.length < open.length || !isOfOneCell) return unknown(within, question);
  const parts = operands.map((value) => (value.kind === "unknown" ? `#${value.of!.quantity.id}` : textOf(value)));
  const quantity = knowledge.ledger.quantity(`${name}(${parts.join(";")})`, () => ({
    type,
    orbit: first?.quantity.orbit,
    sources: new Set(origins.flatMap(({ quantity }) => [...quantity.sources])),
    isInherited: origins.every(({ quantity }) => quantity.isInherited),
  }));
  return knowledge.valueOf(quantity, first?.cell ?? NO_CELL, within);
}

function mirrored(ways: number): number {
  return (ways & (EQUAL | UNORDERED)) | (ways & LESS ? GREATER : 0) | (ways & GREATER ? LESS : 0);
}

/** How two numbers can compare. */
export function comparisonOf(knowledge: Knowledge, a: Value, b: Value): Comparison {
  if (a.kind === "rank" && b.kind === "rank" && a.order === b.order)
    return { ways: a.rank < b.rank ? LESS : a.rank > b.rank ? GREATER : EQUAL };
  const ways = comparisons(rangeOf(a), rangeOf(b));
  return inOrder(knowledge, a, b, ways) ?? { ways };
}

/** Whether two numbers compare in one of some ways. */
function compared(knowledge: Knowledge, a: Value, b: Value, ways: number): Value {
  const { ways: possible, question: ofOrder } = comparisonOf(knowledge, a, b);
  if ((possible & ~ways) === 0) return TRUE;
  if ((possible & ways) === 0) return FALSE;
  const question = questionOf(a, b) ?? ofOrder;
  if (question) return unknown(TRUTHS, question);
  if (a.kind === "known") return compared(knowledge, b, a, mirrored(ways));
  if (a.kind !== "unknown" || !a.of) return unknown(TRUTHS);
  if (b.kind === "unknown" && b.of && b.of.quantity.id < a.of.quantity.id)
    return compared(knowledge, b, a, mirrored(ways));
  if (b.kind === "known") {
    if (!Number.isFinite(b.numbers[0])) return unknown(TRUTHS);
    return unknown(TRUTHS, { ...a.of, ranges: divided(a.range, b.numbers[0], ways, isWhole(a.of.quantity.type)) });
  }
  // One answer then serves every comparison of the two.
  const sign = { low: possible & LESS ? -1 : 0, high: possible & GREATER ? 1 : 0, nan: (possible & UNORDERED) !== 0 };
  return compared(knowledge, derived(knowledge, "order", "int", [a, b], sign), known(0), ways);
}

export function negated(value: Value): Value {
  return value.kind === "known" ? truth(value.numbers[0] === 0) : unknown(TRUTHS, questionOf(value));
}

/** One of the operators that fold a list of numbers or of vecs. */
export function combined(knowledge: Knowledge, name: "+" | "min" | "max", type: Type, a: Value, b: Value): Value {
  if (a.kind === "known" && b.kind === "known") return known(...a.numbers.map((x, c) => RISING[name](x, b.numbers[c])));
  const { ways, question }: Comparison =
    name === "+" || widthOfType(type) > 1 ? { ways: UNORDERED } : comparisonOf(knowledge, a, b);
  if ((ways & ~(LESS | EQUAL)) === 0) return name === "min" ? a : b;
  if ((ways & ~(GREATER | EQUAL)) === 0) return name === "min" ? b : a;
  const within = resultRange(name, type, [a, b]);
  return question ? unknown(within, question) : derived(knowledge, name, type, [a, b], within);
}

type Calculation = (...numbers: number[]) => number[];

const CALCULATIONS = new WeakMap<Template, Calculation | null>();

/** The code that a run has for a built-in function, if that reads nothing but its operands. */
function calculationOf({ template, operands }: Builtin): Calculation | null {
  return obtain(CALCULATIONS, template, () => {
    const types = operands.map(({ type }) => type);
    const names = types.map((type, k) => range(widthOfType(type)).map((c) => `x${k}_${c}`));
    const code = [template(names, types)].flat().join();
    return /\br\./.test(code) ? null : (new Function(...names.flat(), `return [${code}];`) as Calculation);
  });
}

/** The value of a built-in function that is given no cell. Queries of a shape are formulas like any other. */
export function calculated(knowledge: Knowledge, term: Builtin, operands: Value[]): Value {
  const { name, type } = term;
  const calculation = calculationOf(term);
  if (calculation && operands.every((value) => value.kind === "known"))
    return known(...calculation(...operands.flatMap(({ numbers }) => numbers)));
  const [a, b] = operands;
  if (name === "not") return negated(a);
  if (Object.hasOwn(RELATIONS, name) && widthOfType(term.operands[0].type) === 1)
    return compared(knowledge, a, b, RELATIONS[name]);
  if (name === "min" || name === "max") return combined(knowledge, name, type, a, b);
  const isQuery = term.operands.some((operand) => operand.type === "shape") && !knowledge.ledger.shapesVary;
  if (!calculation && !isQuery) return unknown(type === "bool" ? TRUTHS : ANY);
  return derived(knowledge, name, type, operands, resultRange(name, type, operands));
}
