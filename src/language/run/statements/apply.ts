// The apply statement: binds a rule's expressions to the engine, and its hooks to selections.
import { range } from "../../../base/lists.js";
import { counted } from "../../../base/words.js";
import { PointGrid } from "../../../geometry/point-grid.js";
import { type GMap, REMOVED } from "../../../gmap/gmap.js";
import type { LocalEditor } from "../../../rewrite/local/editor.js";
import { applyRule } from "../../../rewrite/schemes/apply.js";
import { keepsComponents } from "../../../rewrite/schemes/cell-classes.js";
import type { Application, HookCells } from "../../../rewrite/schemes/finder.js";
import type { Match } from "../../../rewrite/schemes/match.js";
import type { Rule } from "../../../rewrite/schemes/rewriter.js";
import { fail } from "../../diagnostics.js";
import { MAX_TIMES } from "../../limits.js";
import { mentions, readsOnlyNearby, type RuleModel, type Step, type Term, widthOfType } from "../../model.js";
import type { Of } from "../../syntax.js";
import { inBulk } from "../bulk.js";
import type { Context } from "../context.js";
import type { Compiled } from "../portable.js";
import type { Edit } from "./edits.js";
import { editingLocally } from "./local.js";

/** The condition is asked at the first dart of the match. Where a node that it reads has no dart there, it does not hold. */
function compileKeep({ nodes: matched, keep }: RuleModel, context: Context): Rule["keep"] {
  if (!keep) return undefined;
  const { variables } = context.runtime;
  const remember = context.bindings(keep.before);
  const holds = context.compiler.compile(keep.condition);
  const read = keep.nodes.filter(({ variable }) => mentions(keep.condition, variable));
  return {
    remember(match) {
      for (let k = 0; k < matched.length; k++) variables[matched[k].variable.slot] = match.dart(matched[k].node, 0);
      remember();
    },
    holds(match) {
      for (let k = 0; k < read.length; k++) {
        const dart = (variables[read[k].variable.slot] = match.dart(read[k].node, 0));
        if (match.map.flags[dart] & REMOVED) return false;
      }
      return holds()[0] !== 0;
    },
  };
}

export function compileRule(model: RuleModel, context: Context): Rule {
  const { scheme, nodes, condition, steadyPositions, assignments } = model;
  const { variables } = context.runtime;
  /** Binds the first node, which errors are placed at, and those that a term reads. */
  const atDart = (evaluate: Compiled, term: Term): ((match: Match, x: number) => Float64Array) => {
    const read = nodes.filter(({ variable }, k) => k === 0 || mentions(term, variable));
    return (match, x) => {
      for (let k = 0; k < read.length; k++) variables[read[k].variable.slot] = match.dart(read[k].node, x);
      return evaluate();
    };
  };
  const place = (): string =>
    nodes.length > 0 ? ` near ${context.placeOf(variables[nodes[0].variable.slot], 0)}` : "";
  const holds = condition && atDart(context.compiler.compile(condition), condition);
  for (const { attribute } of assignments) context.runtime.need(attribute);
  return {
    scheme,
    holds: holds && ((match, x) => holds(match, x)[0] !== 0),
    steadyPositions,
    keep: compileKeep(model, context),
    assignments: assignments.map(({ node, attribute, value, span }) => {
      const evaluate = context.storable(value, attribute, span, place);
      const bulk = nodes.length === 1 && inBulk(context.runtime, value, nodes[0].variable, evaluate);
      return { node, attribute, value: atDart(evaluate, value), ...bulk };
    }),
  };
}

export function compileApply(
  { rule: model, args, selectors, within, times, span }: Of<Step, "apply">,
  context: Context,
): Edit {
  const { runtime } = context;
  const { variables } = runtime;
  const rule = compileRule(model, context);
  const selections = selectors.map((selector) => context.selection(selector));
  const bindArguments = context.bindings(args);
  const slots = args.flatMap(({ variable }) => range(widthOfType(variable.type)).map((c) => variable.slot + c));
  const numbers = new Float64Array(slots.length);
  const countTimes = times ? context.whole(times, 0, "the number of times", span) : () => 1;
  // A rule that adds darts is bounded by the room for them.
  const addsDarts = model.scheme.left.includes(undefined);
  const bound = addsDarts ? Infinity : Math.max(MAX_TIMES, context.settings.maxIterations);
  const evaluateTimes = (): number => {
    const count = countTimes();
    return count <= bound ? count : fail(span, "endless", { bound });
  };
  const evaluateReach = within && context.compiler.compile(within);

  const [first] = selectors;
  const hasFixedArguments = selectors.length === 1 && !args.some(({ value }) => mentions(value, first.variable));
  const isUniform = hasFixedArguments && first.cells === "components" && !first.condition;
  // Such a selection leaves it to the rule to find its places, so cells that are left are no news.
  const isGenerous =
    within !== undefined || model.condition !== undefined || model.keep !== undefined || !first?.condition;
  const isLocal = model.assignments.every(({ value }) => readsOnlyNearby(value));

  function nearby(sites: HookCells[], reach: number): Application["partners"] {
    if (!(reach >= 0)) fail(span, "outOfRange", { what: "the distance", value: reach, expected: "0 or more" });
    const centres = sites.map(({ cells, orbit }) =>
      Array.from(cells, (cell) => runtime.measurer.centreOf(cell, orbit)),
    );
    const grids = centres.slice(1).map((points) => new PointGrid(points, reach));
    return (site, first) => grids[site - 1].near(centres[0][first]);
  }

  // Such a rule leaves the lowest dart of each component as it is, so a loop of it need find them only once.
  const isRepeatable = isUniform && keepsComponents(model.scheme);
  let last: { sites: HookCells[]; map: GMap; size: number; edits: number } | undefined;

  const apply = (editor?: LocalEditor): number => {
    const { map, edits } = runtime;
    const sites =
      last?.map === map && last.size === map.size && last.edits === edits
        ? last.sites
        : selectors.map(({ orbit }, k) => ({ orbit, cells: selections[k]() }));
    const application: Application = {
      sites,
      partners: evaluateReach && nearby(sites, evaluateReach()[0]),
      times: evaluateTimes(),
      isEverywhere: isUniform && (sites[0].cells.length === 1 || (isLocal && sites[0].cells.length > 1)),
      hasFixedArguments,
      // What is remembered of a sheet, such as its thickness, is out of date once a rule has rewritten one.
      onRewrite: model.scheme.words && (() => runtime.queries.forgetSheets()),
      isDisposable: context.settings.isDisposable || editor !== undefined,
      prepare(cells) {
        for (let k = 0; k < cells.length; k++) variables[selectors[k].variable.slot] = cells[k];
        bindArguments();
        for (let k = 0; k < slots.length; k++) numbers[k] = variables[slots[k]];
        return numbers;
      },
      recall(values, at) {
        for (let k = 0; k < slots.length; k++) variables[slots[k]] = values[at + k];
      },
    };
    const { applied, skipped } = applyRule(map, rule, application, editor);
    if (isRepeatable && map.removed === 0) last = { sites, map, size: map.size, edits: edits + 1 };
    if (!isGenerous)
      context.leave(span, skipped, (count) => `${model.name} did not match at ${counted(count, "cell")}`);
    return applied;
  };
  return model.keep ? () => editingLocally(context, span, false, apply) : () => apply();
}
