// Sheet rules, and the statements that collapse and split sheets.
import { boundsOf, norm, subtract, type Vec, vecAt } from "../../../geometry/vector.js";
import { type GMap, REMOVED } from "../../../gmap/gmap.js";
import { type Journal, wholeOrNothing } from "../../../gmap/journal.js";
import { distinctSheets, sheetAt } from "../../../gmap/sheets.js";
import { collapseAndMend } from "../../../meshing/sheets/collapsing.js";
import { type SheetSplit, splitSheets } from "../../../rewrite/sheets/subdivide.js";
import { fail } from "../../diagnostics.js";
import type { CutsModel, Step } from "../../model.js";
import type { Span } from "../../source.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";
import { withFeatures } from "./classifying.js";
import type { Edit } from "./edits.js";

/** The sheet's dart nearest to a point, or to the lowest corner of its bounds. */
function sideNear(map: GMap, dart: number, point: Vec | undefined): number {
  const { darts } = sheetAt(map, dart);
  const points = Array.from(darts, (each) => map.point(each));
  const origin = point ?? boundsOf(points)[0];
  const gaps = points.map((each) => norm(subtract(each, origin)));
  return darts[gaps.reduce((best, gap, k) => (gap < gaps[best] ? k : best), 0)];
}

/** Compiles cuts to a function of a sheet, which the variable that they read must hold. */
function compileCuts({ parts, places, from }: CutsModel, span: Span, context: Context): (dart: number) => SheetSplit {
  const evaluateParts = context.whole(parts, 1, "the number of parts", span);
  const cuts = places.map((place) => context.compiler.compile(place));
  const origin = from && context.storable(from, { name: "the point after from", type: "vec" }, span, () => "");
  return (dart) => {
    const count = evaluateParts();
    if (cuts.length === 0) return { dart, parts: count };
    if (count !== cuts.length + 1) fail(span, "placeCount", { parts: count, places: cuts.length });
    const fractions = cuts.map((cut) => cut()[0]);
    const odd = fractions.findIndex((fraction, k) => !(fraction > (fractions[k - 1] ?? 0) && fraction < 1));
    if (odd >= 0)
      fail(span, "outOfRange", {
        what: `cut ${odd + 1}`,
        value: fractions[odd],
        expected: `between ${fractions[odd - 1] ?? 0} and 1`,
      });
    return { dart: sideNear(context.runtime.map, dart, origin && vecAt(origin(), 0)), parts: count, fractions };
  };
}

export function compileSheetSplit({ selector, cuts, span }: Of<Step, "splitSheets">, context: Context): Edit {
  const { runtime } = context;
  const select = context.selection(selector);
  const splitOf = compileCuts(cuts, span, context);
  return () => {
    const splits = Array.from(select(), (sheet) => splitOf((runtime.variables[selector.variable.slot] = sheet)));
    wholeOrNothing(runtime.map, (journal) => splitSheets(journal, splits));
    return splits.filter(({ parts }) => parts > 1).length;
  };
}

/** The sheets that match at the start are taken in turn, each if it still matches. */
export function compileSheetRule({ selector, rule, args, span }: Of<Step, "applyToSheets">, context: Context): Edit {
  const { runtime, compiler } = context;
  const select = context.selection(selector);
  const bind = context.bindings(args);
  const [holds, rank] = [rule.condition, rule.preference?.value].map((term) => term && compiler.compile(term));
  const splitOf = rule.cuts && compileCuts(rule.cuts, span, context);
  const matches = (dart: number): boolean => {
    runtime.variables[selector.variable.slot] = dart;
    bind();
    runtime.variables[rule.sheet.slot] = dart;
    return !holds || holds()[0] !== 0;
  };
  const applyAll = (journal: Journal): number => {
    const { map } = journal;
    const sign = rule.preference?.most ? -1 : 1;
    // A sheet is known again by any of its slices that the edits before it have left.
    const found = distinctSheets(map, select()).flatMap((slices) =>
      matches(slices[0]) ? { slices, rank: sign * (rank?.()[0] ?? 0) } : [],
    );
    let applied = 0;
    for (const { slices } of found.sort((a, b) => a.rank - b.rank)) {
      const dart = slices.find((slice) => (map.flags[slice] & REMOVED) === 0);
      if (dart === undefined || !matches(dart)) continue;
      const split = splitOf?.(dart);
      if (split?.parts === 1) continue;
      if (split) splitSheets(journal, [split]);
      const tangledAt = !split && collapseAndMend(journal, dart);
      if (tangledAt) context.note(span, `a collapse left a flat or inverted corner near ${tangledAt}`);
      runtime.meshChanged();
      applied++;
    }
    return applied;
  };
  return () => (splitOf ? wholeOrNothing(runtime.map, applyAll) : withFeatures(context, span, applyAll));
}
