// count, sum, any and the like, over a list of cells of which a case may have only some.
import { obtain } from "../../../base/lookup.js";
import { type Term, widthOfType } from "../../model.js";
import type { Of } from "../../syntax.js";
import { countsSides, outwardLabels, START_DART, THIS_STATEMENT } from "../sources.js";
import { combined, negated } from "./arithmetic.js";
import { uniform } from "./cell-functions.js";
import type { Evaluation } from "./evaluation.js";
import { ANY, atLeast, type Range, TRUTHS } from "./ranges.js";
import {
  ANYTHING,
  either,
  FALSE,
  isFalse,
  isTrue,
  known,
  orbitOfType,
  questionOf,
  TRUE,
  truth,
  unknown,
  type Value,
} from "./values.js";

type Aggregate = Of<Term, "aggregate">;

interface Listing {
  /** Of each cell of the case that may be in the list: whether it is, and the value of the body there. */
  items: { isListed: Value; value: Value }[];
  /** Set if the list may have cells outside the case: what they come to, given that it lies in a range. */
  rest?: (within: Range) => Value;
}

const NUMBERS = new WeakMap<Aggregate, number>();
let numbered = 0;

/** What the neighbours add to a list about one cell is the same each time that a statement asks, so it is asked once. */
function restAbout(evaluator: Evaluation, term: Aggregate, dart: number, orbit: number, within: Range): Value {
  const { knowledge } = evaluator;
  const sources = [term.body, term.condition ?? []].flat().flatMap((part) => [...evaluator.sourcesOf(part)]);
  const variables = sources.flatMap((source) => (typeof source === "string" || source === term.variable ? [] : source));
  const names = variables.map((variable) => uniform(evaluator.variable(variable))?.name);
  if (sources.includes(START_DART) || names.includes(undefined)) return unknown(within);
  const name = `rest ${obtain(NUMBERS, term, () => numbered++)} ${names.join(";")}`;
  const own = { type: term.type, orbit, sources: new Set([THIS_STATEMENT]), isInherited: false };
  return knowledge.valueOf(
    knowledge.ledger.quantity(name, () => own),
    dart,
    within,
  );
}

function listingOf(evaluator: Evaluation, term: Aggregate, hasAllCells: boolean): Listing {
  const { source, variable, condition, body } = term;
  const { surroundings } = evaluator.knowledge;
  const { mayChange } = evaluator.outlook;
  const unlisted: Listing = { items: [], rest: unknown };
  const kind = orbitOfType({ orbit: source.orbit });
  if (kind === undefined || source.isAcross) return unlisted;
  if (!surroundings.has(kind)) return { items: [] };
  const itemAt = (dart: number, isCorner: Value = TRUE): Listing["items"] => {
    const cell: Value = { kind: "cell", dart, slack: kind, isLowest: !source.around };
    const holds = condition && !isFalse(isCorner) ? evaluator.at(variable, cell, condition) : TRUE;
    const isListed = isTrue(isCorner) ? holds : isFalse(isCorner) ? FALSE : either(holds, FALSE);
    return isFalse(isListed) ? [] : [{ isListed, value: evaluator.at(variable, cell, body) }];
  };
  if (!source.around) {
    if (mayChange) return unlisted;
    return { items: surroundings.cells(kind).flatMap((dart) => itemAt(dart)), rest: hasAllCells ? undefined : unknown };
  }

  const orbit = orbitOfType(source.around.type);
  const centre = orbit === undefined ? undefined : evaluator.cell(source.around, orbit);
  if (orbit === undefined || !centre) return unlisted;
  const darts = surroundings.incident(centre.dart, orbit, kind);
  if (darts.some((dart) => mayChange?.(dart, kind))) return unlisted;
  // A cell may come to one vertex twice, and have a corner there only once.
  const isCorner = (dart: number): Value =>
    [...surroundings.darts(centre.dart, orbit)]
      .filter((each) => surroundings.lowest(each, kind) === surroundings.lowest(dart, kind))
      .map((each): Value => truth((surroundings.map.flags[each] & source.without!) === 0))
      .reduce(either);
  const items = darts.flatMap((dart) => itemAt(dart, source.without ? isCorner(dart) : TRUE));
  const reachesOut = !surroundings.isWithin(outwardLabels(orbit, surroundings.dimension), kind);
  if (!reachesOut || !evaluator.functions.isShared(centre.dart, orbit)) return { items };
  // A facet has one more highest cell beside it, unless it is on the boundary.
  if (countsSides(term, surroundings.dimension))
    return { items, rest: () => negated(evaluator.functions.boundary(centre.dart, orbit)) };
  return { items, rest: (within) => restAbout(evaluator, term, centre.dart, orbit, within) };
}

/** The value of an item, or `otherwise` if it is not in the list. */
function valueOr({ isListed, value }: Listing["items"][number], otherwise: Value): Value {
  if (isTrue(isListed)) return value;
  const both = either(value, otherwise);
  return both.kind === "unknown" ? unknown(both.range, questionOf(isListed, both)) : both;
}

function anyOf(values: Value[]): Value {
  return values.some(isTrue) ? TRUE : values.every(isFalse) ? FALSE : unknown(TRUTHS, questionOf(...values));
}

/** With `hasAllCells`, a list of the whole mesh is taken to be that of the case. */
export function aggregated(evaluator: Evaluation, term: Aggregate, hasAllCells = false): Value {
  const { aggregate, type } = term;
  if (aggregate === "argmin" || aggregate === "argmax") return ANYTHING;
  const { items, rest } = listingOf(evaluator, term, hasAllCells);
  if (aggregate === "any") return anyOf([...items.map((item) => valueOr(item, FALSE)), rest?.(TRUTHS) ?? FALSE]);
  if (aggregate === "all")
    return negated(anyOf([...items.map((item) => negated(valueOr(item, TRUE))), rest?.(TRUTHS) ?? FALSE]));

  const name = aggregate === "min" || aggregate === "max" ? aggregate : "+";
  const empty = known(...Array(widthOfType(type)).fill({ min: Infinity, max: -Infinity, "+": 0 }[name]));
  const values = items.map((item) => valueOr(item, empty));
  if (rest) values.push(aggregate === "count" ? rest(atLeast(0)) : unknown(ANY));
  // A run adds in an order of its own, which makes no difference only to whole numbers.
  const isExact = (value: Value): boolean => value.kind === "known" && value.numbers.every(Number.isSafeInteger);
  if (name === "+" && type !== "int" && !values.every(isExact)) return unknown(ANY, questionOf(...values));
  const total = values.reduce((sum, value) => combined(evaluator.knowledge, name, type, sum, value), empty);
  if (aggregate !== "mean") return total;
  const isSure = total.kind === "known" && items.every(({ isListed }) => isTrue(isListed));
  return isSure ? known(...total.numbers.map((sum) => sum / items.length)) : unknown(ANY);
}
