// What a case knows, together with the answers that the current statement has been given so far.
import type { Case } from "../cases/case.js";
import type { Ledger } from "./ledger.js";
import { exactly, intersection, membersOf, type Range } from "./ranges.js";
import { Surroundings } from "./surroundings.js";
import { isTrue, isWhole, known, NO_CELL, type Quantity, type Question, unknown, type Value } from "./values.js";

/** One answer, and those before it. A later one narrows an earlier one to the same question. */
export interface Answers {
  quantity: Quantity;
  cell: number;
  range: Range;
  before?: Answers;
}

/** In the order that they were given: all of them, or those that came after `since`. */
export function listOf(answers: Answers | undefined, since?: Answers): Answers[] {
  const list = [];
  for (let answer = answers; answer && answer !== since; answer = answer.before) list.push(answer);
  return list.reverse();
}

/**
 * Which open questions are asked: none, those about the values on one cell, or also how two cells compare. A value that
 * depends on a question which is not asked is free by itself.
 */
export type Asks = "nothing" | "values" | "orders";

const NO_OR_YES = [exactly(0), exactly(1)];

/** A real that is 0 may be -0, so only a whole number is ever known from its range. */
function valueWithin(range: Range, { type }: Quantity): Value {
  return isWhole(type) && range.low === range.high && !range.nan ? known(range.low) : unknown(range);
}

export class Knowledge {
  readonly surroundings: Surroundings;
  /** The first open question that something which was asked for depends on. */
  pending: Question | undefined;

  constructor(
    readonly ledger: Ledger,
    readonly state: Case,
    readonly answers?: Answers,
    readonly asks: Asks = "nothing",
  ) {
    this.surroundings = Surroundings.of(state.map);
  }

  /** The value of a quantity at a dart's cell, which lies `within` that range in any case. */
  valueOf(quantity: Quantity, dart: number, within: Range): Value {
    const cell = quantity.orbit === undefined ? NO_CELL : this.surroundings.lowest(dart, quantity.orbit);
    const stored = this.stored(quantity, cell);
    if (stored && stored.kind !== "unknown") return stored;
    const value = valueWithin(stored ? intersection(stored.range, within) : within, quantity);
    if (value.kind !== "unknown") return value;
    const question = quantity.type === "bool" ? { quantity, cell, ranges: NO_OR_YES } : undefined;
    return unknown(value.range, question, { quantity, cell });
  }

  private stored(quantity: Quantity, cell: number): Value | undefined {
    for (let answer = this.answers; answer; answer = answer.before)
      if (answer.quantity === quantity && answer.cell === cell) return unknown(answer.range);
    return cell === NO_CELL ? this.state.facts.get(quantity) : this.ledger.read(this.state.map, quantity, cell);
  }

  /** Notes that a value is needed, so that any question which it depends on is asked. */
  needing(value: Value): Value {
    if (this.asks !== "nothing" && value.kind === "unknown") this.pending ??= value.question;
    return value;
  }

  /** What a condition can come to. */
  truths(value: Value): boolean[] {
    return this.needing(value).kind === "known" ? [isTrue(value)] : [false, true];
  }

  /** What a whole number can come to, if that is few values. Those below `least` are left out. */
  numbers(value: Value, least = -Infinity): readonly number[] | undefined {
    if (value.kind === "known") return value.numbers.filter((number) => number >= least);
    if (value.kind !== "unknown") return undefined;
    const members = membersOf(intersection(value.range, { low: least, high: Infinity, nan: false }), true);
    const question = members?.length && value.of ? { ...value.of, ranges: members.map(exactly) } : undefined;
    if (this.asks !== "nothing") this.pending ??= value.question ?? question;
    return members;
  }

  /** The case with these answers, and with a map of its own. */
  settled(): Case {
    const { ledger, state } = this;
    const map = state.map.clone();
    const facts = new Map(state.facts);
    for (const { quantity, cell, range } of listOf(this.answers)) {
      if (cell === NO_CELL) facts.set(quantity, valueWithin(range, quantity));
      else ledger.write(map, quantity, cell, valueWithin(range, quantity));
    }
    return { ...state, map, facts };
  }
}
