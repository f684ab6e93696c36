// Applies a rule once at each of many cells. Matches are found on the map as it stands, then rewritten in turn.
import { type GMap, REMOVED } from "../../gmap/gmap.js";
import { orTakenBack } from "../../gmap/journal.js";
import { labelBits } from "../../gmap/orbits.js";
import { ReadAhead } from "../../gmap/read-ahead.js";
import type { LocalEditor } from "../local/editor.js";
import { type Application, Finder } from "./finder.js";
import { SchemeRewrite } from "./local.js";
import { Rewriter, type Rule } from "./rewriter.js";
import { keepsLinks } from "./scheme.js";

export interface Outcome {
  applied: number;
  /** Cells where the rule did not match, or no longer did when its turn came. */
  skipped: number;
}

/** If this throws, the map is as it was. A rule that may be undone needs an editor. */
export function applyRule(map: GMap, rule: Rule, application: Application, editor?: LocalEditor): Outcome {
  const rewriter = new Rewriter(map, rule, true);
  try {
    const isWhole =
      application.isEverywhere && !rule.holds && !editor && application.times === 1 && rewriter.match.atWhole();
    if (!isWhole && !editor && needsNoSearch(map, rule, application)) return rewriteEach(map, rewriter, application);
    return isWhole ? rewriteWhole(map, rewriter, application) : rewriteAll(map, rule, rewriter, application, editor);
  } finally {
    rewriter.heritage.finish();
  }
}

function rewriteWhole(
  map: GMap,
  rewriter: Rewriter,
  { sites: [{ cells }], prepare, isDisposable }: Application,
): Outcome {
  prepare([cells[0]]);
  orTakenBack(map, rewriter.mayStopMidway && !isDisposable, () => rewriter.rewrite());
  return { applied: cells.length, skipped: 0 };
}

/** A rule that only gives values, with no condition and with each cell as the orbit of its hook, matches later where it matches now. */
function needsNoSearch(
  { dimension }: GMap,
  { scheme, holds }: Rule,
  { sites, times, hasFixedArguments }: Application,
): boolean {
  const [site, second] = sites;
  if (!site || second || holds || times !== 1 || !hasFixedArguments || !keepsLinks(scheme) || scheme.words)
    return false;
  return site.cells.length > 1 && ((labelBits(site.orbit) ^ labelBits([scheme.orbit])) & ((2 << dimension) - 1)) === 0;
}

function rewriteEach(
  map: GMap,
  rewriter: Rewriter,
  { sites: [{ cells }], prepare, isDisposable }: Application,
): Outcome {
  const reader = new ReadAhead(map, cells.length);
  let applied = 0;
  prepare([cells[0]]);
  orTakenBack(map, !isDisposable, () => {
    for (let k = 0; k < cells.length; k++) {
      reader.reach(cells[k]);
      if (!rewriter.match.atDart(cells[k])) continue;
      rewriter.rewrite();
      applied++;
    }
  });
  return { applied, skipped: cells.length - applied };
}

function rewriteAll(
  map: GMap,
  rule: Rule,
  rewriter: Rewriter,
  application: Application,
  editor?: LocalEditor,
): Outcome {
  const finder = new Finder(map, rule, rewriter, application);
  const tried = application.sites[0]?.cells.length ?? 1;
  for (let first = 0; first < tried; first++) finder.tryCell(first);
  const { found, prepared, matches } = finder;
  map.reserve(finder.growth * application.times);

  const hooks = application.sites.length;
  const single = matches * application.times === 1;
  const outcome = { applied: 0, skipped: tried - matches - finder.covered };
  const darts = new Int32Array(hooks);
  const stillMatches = (): boolean => {
    for (let h = 0; h < hooks; h++) if (map.flags[darts[h]] & REMOVED) return false;
    return rewriter.match.at(darts) && (rule.holds?.(rewriter.match, 0) ?? true);
  };
  const local = editor && new SchemeRewrite(rewriter, rule);
  orTakenBack(map, (!single || rewriter.mayStopMidway) && !application.isDisposable, () => {
    for (let k = 0; k < matches; k++) {
      for (let h = 0; h < hooks; h++) darts[h] = found.items[k * hooks + h];
      application.recall(prepared.items, (k * prepared.length) / matches);
      let times = 0;
      for (; times < application.times && ((single && finder.holdsLastMatch) || stillMatches()); times++) {
        if (!local) rewriter.rewrite();
        else if (!editor.apply(local)) break;
        application.onRewrite?.();
      }
      outcome.applied += times;
      if (times < application.times) outcome.skipped++;
    }
  });
  return outcome;
}
