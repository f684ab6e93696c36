// What is told of a decomposition.
import { counted } from "../../base/words.js";
import { LoopPool } from "../features/edge-loops.js";
import type { PlanSummary } from "../schemes/plan.js";
import type { SolidModel } from "../topology/solids.js";

export type Report = Record<string, number | string>;

/** "2 mapping, 1 sweeping" */
export function tally(words: readonly string[]): string {
  const kinds = [...new Set(words)].sort();
  return kinds.map((kind) => counted(words.filter((word) => word === kind).length, kind, kind)).join(", ") || "none";
}

export function featuresIn({ topology, solids }: SolidModel): Report {
  const pools = solids.map((solid) => new LoopPool(topology, solid));
  return {
    modelEdges: tally(solids.flatMap(({ edges }) => edges.map(({ convexity }) => convexity))),
    loops: tally(pools.flatMap(({ loops }) => loops.map(({ kind }) => kind))),
    relations: tally(
      pools.flatMap((pool) =>
        pool.loops.flatMap((loop, k) => pool.loops.slice(0, k).map((other) => pool.relation(loop, other))),
      ),
    ),
  };
}

export function schemesIn({ kinds, volumeRatio, countRatio }: PlanSummary): Report {
  return {
    pieces: kinds.length,
    schemes: tally(kinds),
    volumeRatio: Number(volumeRatio.toFixed(4)),
    countRatio: Number(countRatio.toFixed(4)),
  };
}
