// Applies a rule once at each of many cells. Matches are found on the map as it stands, then rewritten in turn.
import { type GMap, REMOVED } from "../../gmap/gmap.js";
import { type Application, Finder } from "./finder.js";
import { Rewriter, type Rule } from "./rewriter.js";

export interface Outcome {
  applied: number;
  /** Cells where the rule did not match, or no longer did when its turn came. */
  skipped: number;
}

/** If this throws, the map is as it was. */
export function applyRule(map: GMap, rule: Rule, application: Application): Outcome {
  const rewriter = new Rewriter(map, rule);
  try {
    const isWhole = application.isEverywhere && !rule.holds && application.times === 1 && rewriter.match.atWhole();
    return isWhole ? rewriteWhole(map, rewriter, application) : rewriteAll(map, rule, rewriter, application);
  } finally {
    rewriter.heritage.finish();
  }
}

function rewriteWhole(map: GMap, rewriter: Rewriter, { sites: [{ cells }], prepare }: Application): Outcome {
  prepare([cells[0]]);
  orTakenBack(map, rewriter.mayConflict, () => rewriter.rewrite());
  return { applied: cells.length, skipped: 0 };
}

/** The map is copied first if the work `mayStopMidway`. */
function orTakenBack(map: GMap, mayStopMidway: boolean, work: () => void): void {
  const before = mayStopMidway ? map.clone() : undefined;
  try {
    work();
  } catch (error) {
    if (before) map.take(before);
    throw error;
  }
}

function rewriteAll(map: GMap, rule: Rule, rewriter: Rewriter, application: Application): Outcome {
  const finder = new Finder(map, rule, rewriter, application);
  const tried = application.sites[0]?.cells.length ?? 1;
  for (let first = 0; first < tried; first++) finder.tryCell(first);
  const { found, prepared } = finder;
  map.reserve(finder.growth * application.times);

  const hooks = application.sites.length;
  const single = prepared.length * application.times === 1;
  const outcome = { applied: 0, skipped: tried - prepared.length - finder.covered };
  const matchesAt = (darts: Int32Array): boolean =>
    darts.every((dart) => (map.flags[dart] & REMOVED) === 0) &&
    rewriter.match.at(darts) &&
    (rule.holds?.(rewriter.match, 0) ?? true);
  orTakenBack(map, !single || rewriter.mayConflict, () => {
    for (let k = 0; k < prepared.length; k++) {
      const darts = found.items.subarray(k * hooks, (k + 1) * hooks);
      application.recall(prepared[k]);
      let times = 0;
      for (; times < application.times && ((single && finder.holdsLastMatch) || matchesAt(darts)); times++)
        rewriter.rewrite();
      outcome.applied += times;
      if (times < application.times) outcome.skipped++;
    }
  });
  return outcome;
}
