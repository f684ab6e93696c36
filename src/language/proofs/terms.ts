// The expressions of a statement.
import type { Step, Term } from "../model.js";

/** Those that decide what the statements which a proof can follow do. */
export function termsOf(step: Step): Term[] {
  const choices =
    "patterns" in step
      ? step.patterns.patterns.flatMap(({ conditions, preference }) => [...conditions, preference])
      : [];
  return [
    ...("selector" in step ? [step.selector] : "selectors" in step ? step.selectors : []).map(
      ({ condition }) => condition,
    ),
    ...("args" in step ? step.args : "binding" in step ? [step.binding] : []).map(({ value }) => value),
    ...choices.map((choice) => choice?.value),
    "condition" in step ? step.condition : undefined,
    "value" in step ? step.value : undefined,
    "parts" in step ? step.parts : undefined,
    "rule" in step ? step.rule.condition : undefined,
  ].filter((term) => term !== undefined);
}
