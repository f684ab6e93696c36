// The replace statement: binds the expressions of a pattern set to the engine.
import { counted } from "../../../base/words.js";
import { matchClusters } from "../../../rewrite/patterns/match-clusters.js";
import type { Judge, Judges, Placement } from "../../../rewrite/patterns/placement.js";
import { bestLanding, matchCells, replaceCells } from "../../../rewrite/patterns/replace.js";
import { replaceClusters } from "../../../rewrite/patterns/replace-clusters.js";
import { fail } from "../../diagnostics.js";
import { type ChoiceModel, overSeveralCells, type PatternModel, type Reading, type Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import { boundaryOf } from "../cell-boundary.js";
import type { Context } from "../context.js";
import { patternText } from "../pattern-text.js";
import type { Edit } from "./edits.js";

function compileJudge({ pattern, cluster, conditions, preference }: PatternModel, context: Context): Judge {
  const { variables } = context.runtime;
  const readings: Record<Reading, (placement: Placement) => number> = {
    target: ({ darts }) => darts[0],
    oldQuality: (placement) => placement.quality(cluster!.left),
    newQuality: (placement) => placement.quality(pattern),
    newLength: (placement) => placement.newLength(),
  };
  const compile = ({ value, inputs, span }: ChoiceModel): ((placement: Placement) => number) => {
    const evaluate = context.storable(value, { name: "this", type: "real" }, span, () => "");
    return (placement) => {
      for (const { variable, of } of inputs)
        variables[variable.slot] = typeof of === "number" ? placement.dartAt(of) : readings[of](placement);
      return evaluate()[0];
    };
  };
  const tests = conditions.map(compile);
  const value = preference && compile(preference);
  return {
    allows: (placement) => tests.every((holds) => holds(placement) !== 0),
    cost: value && preference!.most ? (placement) => -value(placement) : value,
    isExact: preference?.value.type === "int",
  };
}

export function compileReplace(step: Of<Step, "replace">, context: Context): Edit {
  const { set, patterns } = step.patterns;
  const { runtime } = context;
  for (const key of set.options.keys) runtime.need(key);
  for (const { attribute } of set.patterns.flatMap(({ source }) => source.settings)) runtime.need(attribute);
  const choosy = patterns.filter(({ conditions, preference }) => conditions.length > 0 || preference);
  const judges = new Map(choosy.map((model) => [model.pattern, compileJudge(model, context)]));
  const bind = context.bindings(step.args);
  const edit = (overSeveralCells(step.patterns) ? compileForClusters : compileForCells)(step, judges, context);
  return () => {
    bind();
    return edit();
  };
}

function compileForCells(
  { selector, patterns: { set }, strict, span }: Of<Step, "replace">,
  judges: Judges,
  context: Context,
): Edit {
  const { runtime } = context;
  const { name, dimension } = set.options;
  const select = context.selection(selector);
  const cell = dimension === 2 ? "face" : "volume";
  return () => {
    const { map } = runtime;
    const found = matchCells(map, set, selector.condition && select(), bestLanding(map, judges));
    const { items, length } = found.unmatched;
    if (strict && length > 0) {
      const pattern = patternText("unmatched", boundaryOf(map, items[0], set.options));
      const place = context.placeOf(items[0], selector.orbit);
      fail(span, "unmatched", { set: name, cell, place, others: length - 1, pattern });
    }
    context.leave(span, length, (count) => `${counted(count, cell)} matched no pattern of ${name}`);
    replaceCells(map, found);
    return found.roots.length;
  };
}

function compileForClusters(
  { selector, patterns: { set, patterns } }: Of<Step, "replace">,
  judges: Judges,
  context: Context,
): Edit {
  const select = context.selection(selector);
  const clusters = patterns.map(({ cluster }) => cluster!);
  return () => {
    const { map } = context.runtime;
    const matches = matchClusters(map, set.options, clusters, select(), judges);
    replaceClusters(map, set.options.dimension, matches);
    return matches.length;
  };
}
