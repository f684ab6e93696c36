// Follows one statement that has no block, on one case.
import { declaredName } from "../../../gmap/attributes/attributes.js";
import { POSITION } from "../../../gmap/gmap.js";
import type { Visit } from "../cases/branching.js";
import { type Case, forgetting } from "../cases/case.js";
import type { Configurations } from "../configurations.js";
import type { Findings } from "../findings.js";
import { GEOMETRY, GROUPS, type Source } from "../sources.js";
import { Undecided } from "../undecided.js";
import { followApply } from "./apply.js";
import { followAssumption, followProgramAssert, followProofAssert, followRequire } from "./claims.js";
import { followRemove } from "./remove.js";
import { followMatching } from "./replace.js";
import { followSplit } from "./split.js";
import { followChoose, followGroup, followGrow, followSet } from "./values.js";
import { followBindings } from "./variables.js";

export interface Records {
  findings: Findings;
  configurations: Configurations;
  /** Whether some statement so far can change the links. Until then an `assert` speaks of the input. */
  hasRewritten: boolean;
}

/** For a statement that leaves the links as they are, and may change anything that comes from some sources. */
function disturbed({ state, ledger }: Visit, changed: Source[]): Case[] {
  const known = forgetting(state, ledger, ({ sources }) => changed.some((source) => sources.has(source)));
  // Moving vertices can turn volumes inside out.
  return [
    {
      ...known,
      hasChanged: false,
      isOriented: state.isOriented && (state.map.dimension === 2 || !changed.includes(GEOMETRY)),
    },
  ];
}

export function follow(visit: Visit, { findings, configurations, hasRewritten }: Records): Iterable<Case> {
  const { step, isInProgram } = visit.node;
  switch (step.kind) {
    case "split":
      return followSplit(step, visit);
    case "replace":
    case "expect":
      findings.reached(step);
      return followMatching(step, visit, findings);
    case "apply":
      return followApply(step, visit);
    case "remove":
      return followRemove(step, visit);
    case "set":
      return step.attribute === POSITION ? disturbed(visit, [GEOMETRY]) : followSet(step, visit);
    case "grow":
      return followGrow(step, visit);
    case "group":
      return followGroup(step, visit);
    case "ungroup":
      return disturbed(visit, [GROUPS]);
    case "smooth":
    case "classify":
    case "reshape":
    case "classifyOn":
    case "unclassify":
      return disturbed(visit, [GEOMETRY, GROUPS]);
    case "let":
      return followBindings([step.binding.variable], [step.binding], visit);
    case "choose":
      if (step.attribute.type === "int")
        findings.assumed(
          step.span,
          `no two ${step.selector.cells} of a cell have the same ${declaredName(step.attribute)}`,
        );
      return followChoose(step, visit, configurations);
    // Only one that refuses the mesh is in a plan.
    case "note":
      return [];
    case "require":
      return followRequire(step, visit);
    case "assume":
      return followAssumption(step, visit, findings);
    case "assert":
      return (!isInProgram ? followProofAssert : hasRewritten ? followProgramAssert : followAssumption)(
        step,
        visit,
        findings,
      );
    default:
      throw new Undecided("what this statement does to a cell depends on the whole mesh");
  }
}
