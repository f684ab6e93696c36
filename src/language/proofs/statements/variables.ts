// let, and the parameters of a program.
import type { Binding, Variable } from "../../model.js";
import { answered, type Visit } from "../cases/branching.js";
import type { Case } from "../cases/case.js";
import { Evaluator } from "../knowledge/evaluator.js";
import type { Ledger } from "../knowledge/ledger.js";
import { NO_CELL, rangeOf, storableRange, unknown, type Value } from "../knowledge/values.js";

/** A value that is not known becomes a quantity, so that what is asked of it is asked once. */
function bound(state: Case, ledger: Ledger, variable: Variable, value: Value): Case {
  const variables = new Map(state.variables);
  if (value.kind === "known") return { ...state, variables: variables.set(variable, value) };
  const origin = value.kind === "unknown" && value.of?.cell === NO_CELL ? value.of.quantity : undefined;
  const quantity = origin ?? ledger.variable(variable);
  const facts = new Map(state.facts).set(quantity, unknown(rangeOf(value)));
  return { ...state, variables: variables.set(variable, quantity), facts };
}

/** Binds variables in turn. Those that have no binding are parameters to which a run may give any value. */
export function* followBindings(variables: Variable[], bindings: Binding[], visit: Visit): Iterable<Case> {
  const { ledger } = visit;
  const [variable, ...rest] = variables;
  if (!variable) return yield visit.state;
  const term = bindings.find((binding) => binding.variable === variable)?.value;
  const leaves = answered(visit, NO_CELL, (_, knowledge) => {
    const value = term ? new Evaluator(knowledge).evaluate(term) : unknown(storableRange(variable.type));
    // A count over the whole mesh stays unknown, whatever is answered.
    return [value.kind === "unknown" && value.range.high === Infinity ? value : knowledge.needing(value)];
  });
  for (const { knowledge, outcomes } of leaves) {
    const state = bound(knowledge.answers ? knowledge.settled() : visit.state, ledger, variable, outcomes[0]);
    yield* followBindings(rest, bindings, { ...visit, state });
  }
}
