// assert, assume and require.
import { countTypes } from "../../../gmap/indexed/standard-cells.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import { decided, type Visit } from "../cases/branching.js";
import type { Case } from "../cases/case.js";
import { isolated } from "../cases/isolation.js";
import type { Findings } from "../findings.js";
import { Evaluator } from "../knowledge/evaluator.js";
import { Undecided } from "../undecided.js";

type Claim = Of<Step, "assert" | "assume">;

function claimed({ condition }: Claim, visit: Visit): ReturnType<typeof decided> {
  return decided(visit, (knowledge) => new Evaluator(knowledge).claim(condition));
}

/** A run stops if any cell has another type. A cell that has no pattern is then no fault of the program. */
export function followRequire({ types }: Of<Step, "require">, { state }: Visit): Case[] {
  return [...countTypes(state.map).keys()].every((type) => types.includes(type)) ? [state] : [];
}

/** A run stops where the condition is false, so only the other cases go on. Unless it is shown, it is listed with the verdict. */
export function* followAssumption(step: Claim, visit: Visit, findings: Findings): Iterable<Case> {
  for (const { state, truths } of claimed(step, visit)) {
    if (truths.includes(false)) findings.assumed(step.span);
    if (truths.includes(true)) yield state;
  }
}

/** An `assert` on a program's result fails the proof where it is false. Where that is not known, the run is left to check it. */
export function* followProgramAssert(step: Claim, visit: Visit, findings: Findings): Iterable<Case> {
  for (const { state, truths } of claimed(step, visit)) {
    if (truths.length > 1) findings.assumed(step.span);
    if (truths.includes(true)) yield state;
    else findings.refuted(step, state);
  }
}

/** An `assert` of the proof's own must hold of the whole mesh, or else of the given cell and its parts taken alone. */
export function* followProofAssert(step: Claim, visit: Visit, findings: Findings): Iterable<Case> {
  const { state, ledger } = visit;
  const parts = state.isTorn ? isolated(state, ledger, step.span) : [state];
  const ofMesh = parts.flatMap((part) =>
    part.loss ? { state: part, truths: [false, true] } : claimed(step, { ...visit, state: part }),
  );
  if (ofMesh.every(({ truths }) => !truths.includes(false))) return yield state;
  const alone = state.isComplete
    ? decided(visit, (knowledge) => new Evaluator(knowledge, { isAlone: true }).evaluate(step.condition))
    : ofMesh;
  const refuting = alone.find(({ truths }) => !truths.includes(true));
  if (refuting) findings.refuted(step, refuting.state);
  else if (alone.some(({ truths }) => truths.includes(false)))
    throw new Undecided("this depends on what a cell cannot know, such as its shape or the rest of the mesh");
  else findings.heldAlone(step.span);
  for (const { state: own, truths } of alone) if (truths.includes(true)) yield own;
}
