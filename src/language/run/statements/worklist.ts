// The statements repeat apply and repeat replace: they bind a rule or a pattern set, and their order and end, to a worklist.
import { EDGE, type GMap, VERTEX } from "../../../gmap/gmap.js";
import { isScattered, renumberByCell } from "../../../gmap/locality.js";
import type { Orbit } from "../../../gmap/orbits.js";
import { orient } from "../../../gmap/orientation.js";
import type { LocalEditor } from "../../../rewrite/local/editor.js";
import { Worklist } from "../../../rewrite/local/worklist.js";
import { ClusterFinder } from "../../../rewrite/patterns/cluster-finder.js";
import { SchemeRewrite } from "../../../rewrite/schemes/local.js";
import { RememberingSearch } from "../../../rewrite/schemes/long-orbits.js";
import { Rewriter } from "../../../rewrite/schemes/rewriter.js";
import { fail } from "../../diagnostics.js";
import { mostRewrites } from "../../limits.js";
import { allTerms, mentions, type Selector, type Step, type Term, type Type } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";
import { compileRule } from "./apply.js";
import type { Edit } from "./edits.js";
import { editingLocally } from "./local.js";
import { compileJudges } from "./replace.js";

/** A rule or a pattern set at work on one map. */
interface Rewrites {
  /** For a set that has an order of its own: whether it matches at a cell, and if so the cost of that in `cost[0]`. */
  costAt?: (cell: number, cost: Float64Array) => boolean;
  rewriteAt(cell: number): boolean;
  finish?(): void;
}

interface Compiled {
  selector: Selector;
  isOriented: boolean;
  start(map: GMap, editor: LocalEditor): Rewrites;
}

function compileScheme({ rule: model, args, selectors: [selector] }: Of<Step, "apply">, context: Context): Compiled {
  const rule = compileRule(model, context);
  const bindArguments = context.bindings(args);
  const orbit = selector.orbit as number;
  const hasFixedArguments = !args.some(({ value }) => mentions(value, selector.variable));
  const start = (map: GMap, editor: LocalEditor): Rewrites => {
    const rewriter = new Rewriter(map, rule);
    const local = new SchemeRewrite(rewriter, rule);
    const search = model.scheme.words && new RememberingSearch(rewriter.match, rule, hasFixedArguments);
    const rewrite = (): boolean => editor.apply(local);
    return {
      rewriteAt(cell) {
        bindArguments();
        return search ? search.rewriteAt(cell, orbit, rewrite) : local.findAt(cell, orbit) && editor.apply(local);
      },
      finish: () => rewriter.heritage.finish(),
    };
  };
  return { selector, isOriented: false, start };
}

function compileClusters({ patterns: model, args, selector }: Of<Step, "replace">, context: Context): Compiled {
  const { set, patterns } = model;
  const judges = compileJudges(model, context);
  const bindArguments = context.bindings(args);
  const start = (map: GMap, editor: LocalEditor): Rewrites => {
    bindArguments();
    const finder = new ClusterFinder(
      map,
      set.options,
      patterns.map(({ cluster }) => cluster!),
      judges,
    );
    const costAt = (cell: number, cost: Float64Array): boolean => {
      if (!finder.findAt(cell)) return false;
      finder.findLeastCost(cost);
      return true;
    };
    return {
      costAt: patterns.some(({ preference }) => preference) ? costAt : undefined,
      rewriteAt: (cell) => finder.findAt(cell) && finder.rewriteBest(editor),
    };
  };
  return { selector, isOriented: set.options.oriented, start };
}

/** These give a cell that they are given, or one of its vertices, or measure no more than those. */
const WITHIN_CELL = ["start", "end", "center", "length", "entityDimension", "number", "==", "!="];

/** Whether a term reads no more of the mesh than a cell of some type that it is given, and the vertices of that. */
function readsOnlyCell(term: Term, orbit: Orbit): boolean {
  const isOwn = (type: Type): boolean => typeof type !== "object" || type.orbit === orbit || type.orbit === VERTEX;
  return [...allTerms(term)].every((part) => {
    if (part.kind === "call") return part.args.every(({ variable, value }) => sameType(variable.type, value.type));
    if (part.kind === "attribute") return isOwn(part.attribute);
    if (part.kind === "aggregate") return !!part.source.around && part.source.orbit === VERTEX && !part.source.isAcross;
    if (part.kind !== "builtin") return part.kind !== "neighbour" && part.kind !== "orbit";
    const cells = part.operands.filter(({ type }) => typeof type === "object");
    const measuresEdges = part.name === "length" && cells.some(({ type }) => !sameType(type, { orbit: EDGE }));
    return cells.length === 0
      ? part.operands.length > 0 || part.name === "identity" || part.name === "pi"
      : WITHIN_CELL.includes(part.name) && !measuresEdges;
  });
}

function sameType(a: Type, b: Type): boolean {
  return typeof a !== "object" || (typeof b === "object" && a.orbit === b.orbit);
}

export function compileWorklist({ edit, preference, until, span }: Of<Step, "worklist">, context: Context): Edit {
  const { runtime, compiler, settings } = context;
  const { variables } = runtime;
  const { selector, isOriented, start } =
    edit.kind === "apply" ? compileScheme(edit, context) : compileClusters(edit, context);
  const { orbit, variable, condition } = selector;
  const { slot } = variable;
  const isSelected = condition && compiler.compile(condition);
  const place = (): string => ` at ${context.placeOf(variables[slot], orbit)}`;
  const priority =
    preference && context.storable(preference.value, { name: "the preference", type: "real" }, span, place);
  const sign = preference?.most ? -1 : 1;
  // To look again only where a rewrite has written pays if that is at a few vertices, not at all those of a sheet.
  const isSmall = edit.kind !== "apply" || !edit.rule.scheme.words;
  const isOver = until && compiler.compile(until);

  function work(map: GMap, editor: LocalEditor, { costAt, rewriteAt }: Rewrites): void {
    const cost = new Float64Array(1);
    let mostDarts = 0;
    new Worklist(map, editor, {
      orbit: orbit as number,
      isOrdered: !!(priority ?? costAt),
      looksOnlyAtCell:
        isSmall &&
        (!!preference || !costAt) &&
        [condition, preference?.value].every((term) => !term || readsOnlyCell(term, orbit)),
      cost,
      look(cell) {
        variables[slot] = cell;
        if (isSelected && isSelected()[0] === 0) return false;
        if (!priority) return !costAt || costAt(cell, cost);
        cost[0] = sign * priority()[0];
        return true;
      },
      isOver: () => !!isOver && isOver()[0] !== 0,
      rewriteAt(cell) {
        mostDarts = Math.max(mostDarts, map.dartCount);
        if (!rewriteAt(cell)) return false;
        const bound = mostRewrites(settings.maxIterations, mostDarts);
        if (++runtime.changed > bound) fail(span, "endlessWorklist", { bound });
        return true;
      },
    }).run(runtime.selectable(orbit));
  }

  return () => {
    const { map } = runtime;
    if (isOriented) orient(map);
    if (isScattered(map)) {
      renumberByCell(map);
      runtime.meshChanged();
    }
    runtime.changed = 0;
    return editingLocally(context, span, isOriented, (editor) => {
      const rewrites = start(map, editor);
      try {
        work(map, editor, rewrites);
      } finally {
        rewrites.finish?.();
      }
      return runtime.changed;
    });
  };
}
