// The replace statement: binds the expressions of a pattern set to the engine.
import { counted } from "../../../base/words.js";
import type { LocalEditor } from "../../../rewrite/local/editor.js";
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
      for (let k = 0; k < inputs.length; k++) variables[inputs[k].variable.slot] = dartAt(inputs[k].of);
      remember();
    },
    holds(dartAt) {
      for (let k = 0; k < results.length; k++) variables[results[k].variable.slot] = dartAt(results[k].of);
      for (let k = 0; k < tests.length; k++) if (tests[k]()[0] === 0) return false;
      return true;
    },
  };
}

type Measure = (placement: Placement) => Float64Array;

function negated(measure: Measure): Measure {
  return (placement) => {
    const numbers = measure(placement);
    numbers[0] = -numbers[0];
    return numbers;
  };
}

function compileJudge({ pattern, cluster, conditions, preference, keeps }: PatternModel, context: Context): Judge {
  const { variables } = context.runtime;
  const readings: Record<Exclude<Reading, "target">, Measure> = {
    oldQuality: (placement) => placement.quality(cluster!.left),
    newQuality: (placement) => placement.quality(pattern),
    newLength: (placement) => placement.newLength(),
  };
  const compile = ({ value, inputs, span }: ChoiceModel): Measure => {
    const evaluate = context.storable(value, { name: "this", type: "real" }, span, () => "");
    return (placement) => {
      for (let k = 0; k < inputs.length; k++) {
        const { variable, of } = inputs[k];
        if (typeof of === "number") variables[variable.slot] = placement.dartAt(of);
        else if (of === "target") variables[variable.slot] = placement.darts[0];
        else variables[variable.slot] = readings[of](placement)[0];
      }
      return evaluate();
    };
  };
  const tests = conditions.map(compile);
  const value = preference && compile(preference);
  return {
    allows(placement) {
      for (let k = 0; k < tests.length; k++) if (tests[k](placement)[0] === 0) return false;
      return true;
    },
    keep: keeps.length > 0 ? compileKeeps(keeps, context) : undefined,
    cost: value && preference!.most ? negated(value) : value,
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
    const kinds = matches.kinds.view();
    map.reserve(kinds.reduce((darts, kind) => darts + clusters[kind].right.inner.length, 0));
    const rewriters: ClusterRewriter[] = [];
    let undone = 0;
    for (let k = 0, at = 0; k < kinds.length; k++) {
      const cluster = clusters[kinds[k]];
      const rewriter = (rewriters[kinds[k]] ??= new ClusterRewriter(map, cluster, judges.get(cluster.right)));
      for (let number = 0; number < cluster.darts.length; number++) cluster.darts[number] = matches.darts.items[at++];
      if (!editor) rewriter.rewrite();
      else if (!editor.apply(rewriter)) undone++;
    }
    return kinds.length - undone;
  };
  return mayBeUndone(step) ? () => editingLocally(context, step.span, set.options.oriented, replace) : () => replace();
}
