// What a program reads of its input, and the constants that it compares things with.
import { internedText } from "../../../base/strings.js";
import type { AttributeSpec } from "../../../gmap/attributes/attributes.js";
import { POSITION } from "../../../gmap/gmap.js";
import { allSteps, type ProgramModel, type Step, subterms, type Term } from "../../model.js";
import { GROUPS, sourcesOf } from "../sources.js";
import { termsOf } from "../terms.js";

export interface Inputs {
  attributes: AttributeSpec[];
  /** The names that it may look up as groups. */
  groups: string[];
  numbers: number[];
  strings: string[];
}

/** What a `try` or a rule keeps its result by. */
function keepTermsOf(step: Step): Term[] {
  const keep = step.kind === "try" ? step.keep : step.kind === "apply" ? step.rule.keep : undefined;
  return keep ? [keep.condition, ...keep.before.map(({ value }) => value)] : [];
}

export function inputsOf({ body, parameters }: ProgramModel): Inputs {
  const steps = [...allSteps(body)];
  const terms = new Set([
    ...steps.flatMap(termsOf),
    ...steps.flatMap(keepTermsOf),
    ...parameters.flatMap(({ initial }) => initial ?? []),
  ]);
  for (const term of terms)
    for (const part of [...subterms(term), ...(term.kind === "call" ? [term.callee.body] : [])]) terms.add(part);
  const all = [...terms];
  const constants = (...types: string[]): number[] => [
    ...new Set(
      all.flatMap((term) => (term.kind === "constant" && types.includes(String(term.type)) ? term.numbers : [])),
    ),
  ];
  const read = [
    ...all.flatMap((term) => (term.kind === "attribute" ? term.attribute : [])),
    ...steps.flatMap((step) => ("patterns" in step ? step.patterns.set.options.keys : [])),
  ];
  const strings = constants("string").map(internedText);
  return {
    attributes: [...new Set(read)].filter((attribute) => attribute !== POSITION && !attribute.temporary),
    groups: all.some((term) => sourcesOf(term, 3).has(GROUPS)) ? strings.filter((name) => name !== "") : [],
    numbers: constants("int", "real"),
    strings,
  };
}
