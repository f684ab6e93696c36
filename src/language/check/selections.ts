// The parts that several statements share.
import { listed } from "../../base/words.js";
import type { CutsModel, Selector, Term } from "../model.js";
import type { CellsWord, Cuts, Expression, Selection } from "../syntax.js";
import { checkAs, checkExpression } from "./expressions.js";
import type { Scope } from "./scope.js";
import { CELLS, describe, fits } from "./types.js";

export function checkSelection({ cells, name, condition }: Selection, scope: Scope): Selector {
  const orbit = CELLS[cells];
  const variable = scope.declare(name, { orbit });
  return { cells, orbit, variable, condition: condition ? checkAs("bool", condition, scope) : undefined };
}

/** The same for a statement that takes only some kinds of cell. */
export function checkSelectionOf(
  kinds: CellsWord[],
  statement: string,
  selection: Selection,
  scope: Scope,
): Selector | undefined {
  const selector = checkSelection(selection, scope);
  if (kinds.includes(selection.cells)) return selector;
  return scope.report(selection.span, "wrongCells", { statement, expected: listed(kinds, "or") });
}

/** A cut in an edge is a fraction or a position; one in a sheet is a fraction. */
export function checkCuts({ parts, places, from }: Cuts, scope: Scope, inSheet: boolean): CutsModel {
  const checkPlace = (place: Expression): Term => {
    const term = checkExpression(place, scope);
    if ((inSheet || term.type !== "vec") && !fits(term.type, "real")) {
      const expected = inSheet ? "a fraction" : "a fraction or a position";
      scope.report(place.span, "wrongType", { expected, found: describe(term.type) });
    }
    return term;
  };
  const count = checkAs("int", parts, scope);
  if (places.length > 0 && count.kind === "constant" && count.type === "int" && count.numbers[0] !== places.length + 1)
    scope.report(parts.span, "placeCount", { parts: count.numbers[0], places: places.length });
  return { parts: count, places: places.map(checkPlace), from: from ? checkAs("vec", from, scope) : undefined };
}
