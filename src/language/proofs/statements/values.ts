// The statements that give cells values: set, grow, group and choose.
import { range } from "../../../base/lists.js";
import { groupedBy } from "../../../base/lookup.js";
import { type AttributeSpec, decode } from "../../../gmap/attributes/attributes.js";
import { cellOrbit } from "../../../gmap/gmap.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import { branches, picks, selected, selections, selects, undecidedIn, type Visit } from "../cases/branching.js";
import { after, type Case, forgetting } from "../cases/case.js";
import { cellsWords } from "../cases/words.js";
import type { Configurations } from "../configurations.js";
import { groupQuantity, uniform } from "../knowledge/cell-functions.js";
import { Evaluator } from "../knowledge/evaluator.js";
import { Knowledge } from "../knowledge/knowledge.js";
import type { Ledger } from "../knowledge/ledger.js";
import { ANYTHING, either, isFalse, isTrue, TRUE, truth, type Value } from "../knowledge/values.js";
import { attributeSource, GROUPS, outwardLabels } from "../sources.js";

/** The case without what it has worked out from an attribute that is about to change. */
function beforeWriting(state: Case, ledger: Ledger, attribute: AttributeSpec): Case {
  return forgetting(state, ledger, ({ declared, sources }) => !declared && sources.has(attributeSource(attribute)));
}

/** The outcome of `set` at a cell that it does not select. The others are the numbers of values. */
const KEPT = -1;

function valueWords(value: Value, { type }: AttributeSpec): string {
  return value.kind === "known" ? JSON.stringify(decode(type, value.numbers)) : "an unknown value";
}

export function* followSet({ selector, attribute, value, span }: Of<Step, "set">, visit: Visit): Iterable<Case> {
  const { ledger, surroundings } = visit;
  const { orbit, variable, condition } = selector;
  if (typeof orbit !== "number")
    return yield forgetting({ ...visit.state, hasChanged: false }, ledger, ({ sources }) =>
      sources.has(attributeSource(attribute)),
    );
  const quantity = ledger.attribute(attribute);
  const cells = surroundings.cells(orbit);
  const all = branches(visit, selector, cells, [value], (cell, knowledge) =>
    selects(knowledge, selector, cell).map((isSelected) => {
      if (!isSelected) return KEPT;
      const found = new Evaluator(knowledge).at(variable, selected(cell, selector), value);
      return ledger.numberOf(knowledge.needing(found), attribute.type);
    }),
  );
  // If the selected cells are smaller than those that hold the attribute, a neighbour's may write to one of these.
  const isContested = !surroundings.isWithin(outwardLabels(attribute.orbit, surroundings.dimension), orbit);
  const undecided = all.length > 1 ? undecidedIn(all) : [];
  for (const { knowledge, outcomes } of all) {
    const outside = new Evaluator(knowledge).bind(variable, ANYTHING);
    const isForeign = isContested && !(condition && isFalse(outside.evaluate(condition)));
    const state = beforeWriting({ ...knowledge.settled(), hasChanged: false }, ledger, attribute);
    for (const [holder, own] of groupedBy(cells.keys(), (k) => [surroundings.lowest(cells[k], attribute.orbit)])) {
      const values = own.flatMap((k) =>
        outcomes[k].flatMap((number) => (number === KEPT ? [] : ledger.valueOf(number))),
      );
      if (own.every((k) => outcomes[k].includes(KEPT))) values.push(ledger.read(state.map, quantity, holder));
      if (isForeign && surroundings.isShared(holder, attribute.orbit)) values.push(outside.evaluate(value));
      ledger.write(state.map, quantity, holder, values.reduce(either));
    }
    const words = (): string => {
      const groups = groupedBy(undecided, (k) => [valueWords(ledger.read(state.map, quantity, cells[k]), attribute)]);
      const texts = Array.from(
        groups,
        ([text, own]) =>
          `${text} to ${cellsWords(
            state.map,
            orbit,
            own.map((k) => cells[k]),
          )}`,
      );
      return `gives ${texts.join("; ")}`;
    };
    yield all.length > 1 ? after(state, span, words) : state;
  }
}

/**
 * Marks can come in from the neighbours, so any cell may join whose condition is not sure to be false. What is known
 * afterwards is that the condition is false at every cell that has not joined.
 */
export function* followGrow({ selector, attribute, span }: Of<Step, "grow">, visit: Visit): Iterable<Case> {
  const { ledger, surroundings } = visit;
  const quantity = ledger.attribute(attribute);
  const cells = surroundings.cells(attribute.orbit);
  const state = beforeWriting({ ...visit.state, map: visit.state.map.clone(), hasChanged: false }, ledger, attribute);
  const knowledge = new Knowledge(ledger, state);
  const isUnmarked = (cell: number): boolean => isFalse(ledger.read(state.map, quantity, cell));
  // The first round asks all cells at once.
  const sure = cells.filter((cell) => !selects(knowledge, selector, cell).includes(false));
  for (let open = cells; open.length > 0;) {
    open = cells.filter((cell) => isUnmarked(cell) && selects(knowledge, selector, cell).includes(true));
    for (const cell of open) ledger.write(state.map, quantity, cell, ANYTHING);
  }
  for (const cell of sure) ledger.write(state.map, quantity, cell, TRUE);

  const all = branches({ ...visit, state }, selector, cells, [], (cell, own) =>
    own
      .truths(new Evaluator(own).attribute(attribute, cell))
      .filter((isMarked) => isMarked || own.pending || selects(own, selector, cell).includes(false)),
  );
  for (const { knowledge, outcomes } of all) {
    const words = (): string =>
      `ends with marks on ${cellsWords(
        state.map,
        attribute.orbit,
        cells.filter((_, k) => !outcomes[k].includes(false)),
      )}`;
    yield all.length > 1 ? after(knowledge.settled(), span, words) : knowledge.settled();
  }
}

/** The cells that it is sure to select are in the group. Any other may have been there before. */
export function* followGroup({ selector, name }: Of<Step, "group">, visit: Visit): Iterable<Case> {
  const { ledger, surroundings, node } = visit;
  const dimension = range(surroundings.dimension + 1).find((each) => cellOrbit(each) === selector.orbit);
  const group = uniform(new Evaluator(new Knowledge(ledger, visit.state)).evaluate(name));
  const cells =
    group && dimension !== undefined && node.after.has(GROUPS) ? surroundings.cells(cellOrbit(dimension)) : [];
  for (const { knowledge, outcomes } of selections(visit, selector, cells)) {
    const state = { ...knowledge.settled(), hasChanged: false };
    for (const quantity of ledger.heldBy(state.map).filter(({ sources }) => sources.has(GROUPS))) {
      for (const holder of surroundings.holders(quantity.orbit!))
        if (!isTrue(ledger.read(state.map, quantity, holder))) ledger.write(state.map, quantity, holder, ANYTHING);
    }
    for (const cell of cells.filter((_, k) => !outcomes[k].includes(false)))
      ledger.write(state.map, groupQuantity(ledger, group!, dimension!), cell, TRUE);
    yield state;
  }
}

/** The order with that number, as the rank of each item. */
function ranksOf(number: number, count: number): number[] {
  const left = range(count);
  return range(count).map((k) => {
    const [rank] = left.splice(number % (count - k), 1);
    number = Math.floor(number / (count - k));
    return rank;
  });
}

export function* followChoose(step: Of<Step, "choose">, visit: Visit, configurations: Configurations): Iterable<Case> {
  const { selector, attribute, span } = step;
  const { ledger, surroundings, node } = visit;
  const quantity = ledger.attribute(attribute);
  const isOrder = attribute.type === "int";
  const cells = surroundings.cells(attribute.orbit);
  const all = selections(visit, selector, cells);
  for (const { knowledge, picked } of picks(visit, all)) {
    const chosen = cells.filter((_, k) => picked[k]);
    const ways = isOrder ? chosen.reduce((product, _, k) => product * (k + 1), 1) : 2 ** chosen.length;
    const numbered = configurations.choose(visit.state.configurations, ways);
    const before = beforeWriting(knowledge.settled(), ledger, attribute);
    if (!node.after.has(attributeSource(attribute))) {
      yield { ...before, configurations: range(ways).flatMap(numbered) };
      continue;
    }
    for (let way = 0; way < ways; way++) {
      const state = { ...before, map: before.map.clone(), configurations: numbered(way) };
      const numbers = isOrder ? ranksOf(way, chosen.length) : chosen.map((_, k) => (way >> k) & 1);
      const order = configurations.round;
      chosen.forEach((cell, k) =>
        ledger.write(
          state.map,
          quantity,
          cell,
          isOrder ? { kind: "rank", order, rank: numbers[k] } : truth(numbers[k] === 1),
        ),
      );
      const at = (some: number[]): string => cellsWords(state.map, attribute.orbit, some);
      const rising = (): number[] => range(chosen.length).map((rank) => chosen[numbers.indexOf(rank)]);
      yield after(state, span, () =>
        isOrder
          ? `has the values rise through ${at(rising())}`
          : `marks ${at(chosen.filter((_, k) => numbers[k] === 1))}`,
      );
    }
  }
}
