// Cuts the largest piece that has no scheme, again and again, until all have one or nothing helps.
import type { Knife, Stage } from "../../geometry/sketch.js";
import { type Plan, planFor } from "../sweeping/plan.js";
import { LoopPool } from "./loops.js";
import { type Fitting, isProtrusion, protrusionsOf, type Separator, separatorsOf } from "./separators.js";
import { type Assembly, assemble } from "./solids.js";

export interface Decomposition<Model> {
  stage: Stage<Model>;
  assembly: Assembly;
  plan: Plan;
  /** How each cut was made. */
  cuts: Fitting[];
}

export interface Strategy {
  /** One separator at a time, rather than all the protrusions of a piece at once. */
  isBinary: boolean;
  /** Whether to cut off protrusions even where the piece could be meshed with them, and to go on when some piece never will be. */
  isThorough: boolean;
  /** How many cuts may be tried. */
  effort: number;
}

class Search<Model> {
  /** The knives that have been tried, each with the volume of its piece. */
  private readonly tried = new Set<string>();

  constructor(private readonly strategy: Strategy) {}

  get isSpent(): boolean {
    return this.tried.size >= this.strategy.effort;
  }

  private cut(from: Decomposition<Model>, piece: number, { knives, fitting }: Separator["ways"][number]): Decomposition<Model> | undefined {
    const key = keyOf(from.assembly.sketch.pieces[piece].volume, knives);
    if (knives.length === 0 || this.isSpent || this.tried.has(key)) return undefined;
    this.tried.add(key);
    const stage = from.stage.cut(piece, knives);
    if ((globalThis as any).DEBUG) console.log(key.slice(0, 90), fitting, stage && examine(stage, []).plan.schemes.map((s) => s?.kind ?? "-").join(), stage && examine(stage, []).plan.volumeRatio);
    return stage && examine(stage, [...from.cuts, fitting]);
  }

  private cutAlong(from: Decomposition<Model>, piece: number, { isClosed, ways }: Separator): Decomposition<Model> | undefined {
    let best: Decomposition<Model> | undefined;
    for (const way of ways) {
      const next = this.cut(from, piece, way);
      if (next && (!best || meritOf(next) > meritOf(best))) best = next;
      if (best && (isClosed || best.plan.volumeRatio === 1)) break;
    }
    return best;
  }

  /** Nothing if no separator divides it. With `onlyProtrusions`, the rest are not tried. */
  divide(from: Decomposition<Model>, piece: number, onlyProtrusions: boolean): Decomposition<Model> | undefined {
    const { assembly } = from;
    const pool = new LoopPool(assembly.sketch, assembly.solids[piece]);
    const together = this.strategy.isBinary ? undefined : this.cut(from, piece, { knives: protrusionsOf(pool), fitting: "natural fitting" });
    if (together) return together;
    const separators = separatorsOf(assembly, pool, assembly.solids[piece]);
    const count = onlyProtrusions ? pool.loops.filter((loop) => loop.kind === "PLoop" && isProtrusion(loop)).length : Infinity;
    for (const separator of separators.slice(0, count)) {
      const next = this.cutAlong(from, piece, separator);
      if (next) return next;
    }
    return undefined;
  }
}

function keyOf(volume: number, knives: readonly Knife[]): string {
  const numbers = knives.flatMap(({ form, anchors }) => [...(form ? [...form.z.map(Math.abs), ...form.sizes] : []), ...anchors.flat().sort((a, b) => a - b)]);
  return [volume, ...numbers].map((number) => +number.toPrecision(5)).join();
}

function examine<Model>(stage: Stage<Model>, cuts: Fitting[]): Decomposition<Model> {
  const assembly = assemble(stage.sketch);
  return { stage, assembly, plan: planFor(assembly), cuts };
}

/** More of the volume meshed, then fewer concave edges left in the rest, then fewer pieces. A piece that is beyond help counts against. */
function meritOf({ assembly: { solids }, plan }: Decomposition<unknown>): number {
  const left = solids.filter((_, piece) => !plan.schemes[piece]).map(({ hinges }) => hinges.filter(({ convexity }) => convexity === "concave").length);
  return plan.volumeRatio - left.reduce((sum, concave) => sum + (concave > 0 ? 0.03 * concave : 0.2), 0) - 0.005 * solids.length;
}

/** The last of the states with the most volume meshed. */
export function decompose<Model>(start: Stage<Model>, strategy: Strategy): Decomposition<Model> {
  const search = new Search<Model>(strategy);
  for (let [state, best] = Array<Decomposition<Model>>(2).fill(examine(start, [])); ;) {
    const [{ pieces }, { schemes }] = [state.assembly.sketch, state.plan];
    const order = [...pieces.keys()]
      .filter((piece) => strategy.isThorough || !schemes[piece])
      .sort((a, b) => Number(!schemes[b]) - Number(!schemes[a]) || pieces[b].volume - pieces[a].volume);
    let next: Decomposition<Model> | undefined;
    for (const piece of order) {
      next = search.divide(state, piece, schemes[piece] !== undefined);
      if (next && schemes[piece] && next.plan.volumeRatio < state.plan.volumeRatio - 1e-9) next = undefined;
      if (next || (!strategy.isThorough && !state.plan.isAble[piece])) break;
    }
    if (!next) return best;
    state = next;
    if (state.plan.volumeRatio >= best.plan.volumeRatio - 1e-9) best = state;
  }
}
