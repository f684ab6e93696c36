// Follows every answer to what a statement asks of its cells, and asks each question once.
import { obtain } from "../../../base/lookup.js";
import { MAX_PROOF_CASES } from "../../limits.js";
import type { Selector, Term } from "../../model.js";
import { Evaluator } from "../knowledge/evaluator.js";
import { type Answers, type Asks, Knowledge, listOf } from "../knowledge/knowledge.js";
import type { Surroundings } from "../knowledge/surroundings.js";
import { type Cell, NO_CELL, textOf, unknown, type Value } from "../knowledge/values.js";
import type { PlanNode } from "../plan.js";
import { listSource, sourcesOf } from "../sources.js";
import { TooManyCases } from "../undecided.js";
import type { Case } from "./case.js";
import { neededBy, type Workspace } from "./gathering.js";
import { hasSeveralCells } from "./isolation.js";

/** Past so many ways to answer one statement's questions, it is followed without remembering the answers. */
const MOST_BRANCHES = 2 ** 14;
/** Past so many outcomes, a case of several cells is taken apart first. */
const MOST_FOR_SEVERAL = 2 ** 12;

/** One statement, on one case. */
export interface Visit extends Workspace {
  state: Case;
  surroundings: Surroundings;
  node: PlanNode;
  asks: Asks;
}

/** One way to answer all questions, and what can then become of each cell. */
export interface Branch<T> {
  knowledge: Knowledge;
  outcomes: T[][];
}

/** Says what can become of a cell. It is called again, with each answer, if it leaves a question `pending`. */
export type Ask<T> = (cell: number, knowledge: Knowledge) => T[];

/** The outcomes for one cell, under each way to answer what it asks. */
export function answered<T>(
  visit: Visit,
  cell: number,
  ask: Ask<T>,
  given?: Answers,
): { knowledge: Knowledge; outcomes: T[] }[] {
  const leaves = [];
  const open = [given];
  for (let tried = 0; open.length > 0; tried++) {
    if (tried > 2 * MOST_BRANCHES) throw new TooManyCases();
    visit.ledger.effort.spend(1);
    const before = open.pop();
    const knowledge = new Knowledge(visit.ledger, visit.state, before, visit.asks);
    const outcomes = ask(cell, knowledge);
    if (!knowledge.pending) leaves.push({ knowledge, outcomes });
    else for (const range of knowledge.pending.ranges.toReversed()) open.push({ ...knowledge.pending, range, before });
  }
  return leaves;
}

/**
 * The same for all cells of a selection together. A cell that has no outcome ends its branch. `terms` are what is
 * evaluated at each cell, beside the selection's condition.
 */
export function branches<T>(
  visit: Visit,
  selector: Selector,
  cells: number[],
  terms: Term[],
  ask: Ask<T>,
): Branch<T>[] {
  const { state, node, ledger } = visit;
  const isNeeded = neededBy(node.after, state);
  const asksOfOthers = [...terms, selector.condition ?? []]
    .flat()
    .some((term) => sourcesOf(term, state.map.dimension).has(listSource(selector.orbit)));
  let found: { answers?: Answers; outcomes: T[][] }[] = [{ outcomes: [] }];
  for (const cell of cells) {
    // An answer that only this cell had a use for leaves nothing behind but its outcomes.
    const isKept = ({ quantity, cell: at }: Answers): boolean =>
      asksOfOthers || at !== cell || quantity.orbit !== selector.orbit || isNeeded(quantity);
    const next: typeof found = [];
    for (const { answers: given, outcomes: earlier } of found) {
      const groups = new Map<string, { answers?: Answers; outcomes: Set<T> }>();
      for (const { knowledge, outcomes } of answered(visit, cell, ask, given)) {
        if (outcomes.length === 0) continue;
        const { answers, key } = sifted(knowledge.answers, given, isKept);
        const group = obtain(groups, key, () => ({ answers, outcomes: new Set<T>() }));
        for (const outcome of outcomes) group.outcomes.add(outcome);
      }
      for (const { answers, outcomes } of groups.values())
        next.push({ answers, outcomes: [...earlier, [...outcomes]] });
      if (next.length > MOST_BRANCHES) throw new TooManyCases();
    }
    found = next;
  }
  const numbers = new Map<T, number>();
  const distinct = new Map<string, Branch<T>>();
  for (const { answers: all, outcomes } of found) {
    const { answers, key } = sifted(all, undefined, ({ quantity }) => isNeeded(quantity));
    const fates = outcomes.map((own) => own.map((outcome) => obtain(numbers, outcome, () => numbers.size)).sort());
    obtain(distinct, `${key} ${fates.join(";")}`, () => ({
      knowledge: new Knowledge(ledger, state, answers),
      outcomes,
    }));
  }
  return [...distinct.values()];
}

/** Drops some of the answers that came after `since`. The key is equal for equal ones that are left. */
function sifted(
  all: Answers | undefined,
  since: Answers | undefined,
  isKept: (answer: Answers) => boolean,
): { answers?: Answers; key: string } {
  const kept = listOf(all, since).filter(isKept);
  return {
    answers: kept.reduce<Answers | undefined>((before, answer) => ({ ...answer, before }), since),
    key: kept.map(({ quantity, cell, range }) => `${quantity.id} ${cell} ${textOf(unknown(range))}`).join(),
  };
}

/** Refuses a statement that would lead from one case to that many. */
export function allowOutcomes({ state }: Visit, count: number): void {
  if (count > MAX_PROOF_CASES || (count > MOST_FOR_SEVERAL && hasSeveralCells(state))) throw new TooManyCases();
}

/** Each way to pick one outcome for every cell. */
export function* picks<T>(visit: Visit, all: Branch<T>[]): Iterable<{ knowledge: Knowledge; picked: T[] }> {
  const countOf = ({ outcomes }: Branch<T>): number => outcomes.reduce((product, { length }) => product * length, 1);
  allowOutcomes(
    visit,
    all.reduce((sum, branch) => sum + countOf(branch), 0),
  );
  for (const branch of all) {
    for (let number = 0, count = countOf(branch); number < count; number++) {
      let rest = count;
      const picked = branch.outcomes.map((own) => own[Math.floor(number / (rest /= own.length)) % own.length]);
      yield { knowledge: branch.knowledge, picked };
    }
  }
}

/** The cells at which the outcome was not a foregone conclusion. */
export function undecidedIn<T>(all: Branch<T>[]): Set<number> {
  const [{ outcomes: first } = { outcomes: [] }] = all;
  const isSettled = (k: number): boolean =>
    all.every(({ outcomes }) => outcomes[k].every((own) => own === first[k][0]));
  return new Set([...first.keys()].filter((k) => !isSettled(k)));
}

/** What a selection's variable holds at one of its cells. */
export function selected(dart: number, { orbit }: Selector): Cell {
  return { kind: "cell", dart, slack: orbit as number, isLowest: true };
}

/** Whether a selection can take a cell, and whether it can leave it. */
export function selects(knowledge: Knowledge, selector: Selector, dart: number): boolean[] {
  const { variable, condition } = selector;
  return condition
    ? knowledge.truths(new Evaluator(knowledge).at(variable, selected(dart, selector), condition))
    : [true];
}

/** The branches of a statement that asks nothing of its cells but whether they are selected. */
export function selections(visit: Visit, selector: Selector, cells: number[], terms: Term[] = []): Branch<boolean>[] {
  return branches(visit, selector, cells, terms, (cell, knowledge) => selects(knowledge, selector, cell));
}

/** What a condition on the whole mesh can come to, under each way to answer what it asks. */
export function decided(visit: Visit, evaluate: (knowledge: Knowledge) => Value): { state: Case; truths: boolean[] }[] {
  return answered(visit, NO_CELL, (_, knowledge) => knowledge.truths(evaluate(knowledge))).map(
    ({ knowledge, outcomes }) => ({
      state: knowledge.answers ? knowledge.settled() : visit.state,
      truths: outcomes,
    }),
  );
}
