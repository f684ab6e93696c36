// The replace statement: binds the expressions of a pattern set to the engine.
import { once } from "../../../base/lookup.js";
import { counted } from "../../../base/words.js";
import type { LocalEditor } from "../../../rewrite/local/editor.js";
import type { Cluster } from "../../../rewrite/patterns/cluster.js";
import { ClusterRewriter } from "../../../rewrite/patterns/cluster-rewriter.js";
import { matchClusters } from "../../../rewrite/patterns/match-clusters.js";
import type { Judge, Judges, Placement } from "../../../rewrite/patterns/placement.js";
import { bestLanding, matchCells, replaceCells } from "../../../rewrite/patterns/replace.js";
import { fail } from "../../diagnostics.js";
import {
  type ChoiceModel,
  mayBeUndone,
  overSeveralCells,
  type PatternModel,
  type PatternSetModel,
  type Reading,
  type Step,
} from "../../model.js";
import type { Of } from "../../syntax.js";
import { boundaryOf } from "../cell-boundary.js";
import type { Context } from "../context.js";
import { patternText } from "../pattern-text.js";
import type { Edit } from "./edits.js";
import { editingLocally } from "./local.js";

function compileKeeps(keeps: PatternModel["keeps"], context: Context): Judge["keep"] {
  const { variables } = context.runtime;
  const remember = context.bindings(keeps.flatMap(({ before }) => before));
  const tests = keeps.map(({ condition }) => context.compiler.compile(condition));
  const [inputs, results] = [keeps.flatMap((keep) => keep.inputs), keeps.flatMap((keep) => keep.results)];
  return {
    remember(dartAt) {
      for (const { variable, of } of inputs) variables[variable.slot] = dartAt(of);
      remember();
    },
    holds(dartAt) {
      for (const { variable, of } of results) variables[variable.slot] = dartAt(of);
      return tests.every((holds) => holds()[0] !== 0);
    },
  };
}

function compileJudge({ pattern, cluster, conditions, preference, keeps }: PatternModel, context: Context): Judge {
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
      for (let k = 0; k < inputs.length; k++) {
        const { variable, of } = inputs[k];
        variables[variable.slot] = typeof of === "number" ? placement.dartAt(of) : readings[of](placement);
      }
      return evaluate()[0];
    };
  };
  const tests = conditions.map(compile);
  const value = preference && compile(preference);
  return {
    allows(placement) {
      for (let k = 0; k < tests.length; k++) if (tests[k](placement) === 0) return false;
      return true;
    },
    keep: keeps.length > 0 ? compileKeeps(keeps, context) : undefined,
    cost: value && preference!.most ? (placement) => -value(placement) : value,
    isExact: preference?.value.type === "int",
  };
}

/** It also tells the run which attributes the set needs. */
export function compileJudges({ set, patterns }: PatternSetModel, context: Context): Judges {
  const { runtime } = context;
  for (const key of set.options.keys) runtime.need(key);
  for (const { attribute } of set.patterns.flatMap(({ source }) => source.settings)) runtime.need(attribute);
  const choosy = patterns.filter(
    ({ conditions, preference, keeps }) => conditions.length + keeps.length > 0 || preference,
  );
  return new Map(choosy.map((model) => [model.pattern, compileJudge(model, context)]));
}

export function compileReplace(step: Of<Step, "replace">, context: Context): Edit {
  const judges = compileJudges(step.patterns, context);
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

function compileForClusters(step: Of<Step, "replace">, judges: Judges, context: Context): Edit {
  const { set, patterns } = step.patterns;
  const select = context.selection(step.selector);
  const clusters = patterns.map(({ cluster }) => cluster!);
  const replace = (editor?: LocalEditor): number => {
    const { map } = context.runtime;
    const matches = matchClusters(map, set.options, clusters, select(), judges);
    map.reserve(matches.reduce((darts, { cluster }) => darts + cluster.right.inner.length, 0));
    const rewriterOf = once((cluster: Cluster) => new ClusterRewriter(map, cluster, judges.get(cluster.right)));
    let undone = 0;
    for (const { cluster, darts } of matches) {
      cluster.darts.set(darts);
      if (!editor) rewriterOf(cluster).rewrite();
      else if (!editor.apply(rewriterOf(cluster))) undone++;
    }
    return matches.length - undone;
  };
  return mayBeUndone(step) ? () => editingLocally(context, step.span, set.options.oriented, replace) : () => replace();
}
