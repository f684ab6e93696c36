// Comparisons of one quantity at two cells, such as number(a) < number(b). Each pair is asked once, and only for the
// answers that agree with the earlier ones. So the answers that one statement gets are always part of some order.
import { obtain } from "../../../base/lookup.js";
import { THIS_STATEMENT } from "../sources.js";
import type { Answers, Knowledge } from "./knowledge.js";
import { EQUAL, exactly, GREATER, LESS } from "./ranges.js";
import { NO_CELL, type Quantity, type Question, type Value } from "./values.js";

export interface Comparison {
  /** The ways that two values can compare. */
  ways: number;
  /** An answer to this would leave only one of them. */
  question?: Question;
}

/** An answer is the sign of the first value less the second. */
const SIGNS = [-1, 0, 1].map(exactly);
const WAYS = [LESS, EQUAL, GREATER];

/** What some answers imply: by cell, those whose value is at least as great, and whether it is sure to be greater. */
type Rises = ReadonlyMap<number, ReadonlyMap<number, boolean>>;

const NO_RISES: Rises = new Map();
const IMPLIED = new WeakMap<Answers, Rises>();

/** Adds that a value does not fall from one cell to another, and all that follows from that. */
function withRise(known: Rises, from: number, to: number, isStrict: boolean): Rises {
  const rises = new Map(known);
  const lower = [...known].flatMap(([cell, own]) => (own.has(from) ? [[cell, own.get(from)!] as const] : []));
  for (const [low, isBelow] of [[from, false] as const, ...lower]) {
    const own = new Map(rises.get(low));
    for (const [high, isAbove] of [[to, false] as const, ...(known.get(to) ?? [])])
      own.set(high, own.get(high) || isBelow || isStrict || isAbove);
    rises.set(low, own);
  }
  return rises;
}

function risesOf(answers: Answers | undefined, ordered: Quantity): Rises {
  if (!answers) return NO_RISES;
  const { compares } = answers.quantity;
  if (compares?.quantity !== ordered) return risesOf(answers.before, ordered);
  return obtain(IMPLIED, answers, () => {
    const before = risesOf(answers.before, ordered);
    const [a, b] = compares.cells;
    const sign = answers.range.low;
    if (sign === 0) return withRise(withRise(before, a, b, false), b, a, false);
    return sign < 0 ? withRise(before, a, b, true) : withRise(before, b, a, true);
  });
}

/** Nothing unless they are values of one quantity on cells, neither is NaN, and the statement is asked for orders. */
export function inOrder(knowledge: Knowledge, a: Value, b: Value, possible: number): Comparison | undefined {
  if (knowledge.asks !== "orders" || a.kind !== "unknown" || b.kind !== "unknown") return undefined;
  if (!a.of || !b.of || a.of.quantity !== b.of.quantity || a.range.nan || b.range.nan) return undefined;
  const { quantity } = a.of;
  const cells = [a.of.cell, b.of.cell] as const;
  if (cells[0] === cells[1]) return { ways: EQUAL };

  const rises = risesOf(knowledge.answers, quantity);
  const up = rises.get(cells[0])?.get(cells[1]);
  const down = rises.get(cells[1])?.get(cells[0]);
  const mayTie = !quantity.isDistinct && !up && !down;
  const ways = possible & ((down === undefined ? LESS : 0) | (mayTie ? EQUAL : 0) | (up === undefined ? GREATER : 0));
  const signs = SIGNS.filter((_, k) => ways & WAYS[k]);
  if (signs.length < 2) return { ways };
  const sign = knowledge.ledger.quantity(`sign of #${quantity.id} at ${cells}`, () => ({
    type: "int",
    sources: new Set([THIS_STATEMENT]),
    isInherited: false,
    compares: { quantity, cells },
  }));
  return { ways, question: { quantity: sign, cell: NO_CELL, ranges: signs } };
}
