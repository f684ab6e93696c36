/*
 * Volume decomposition, after Lu, Gadh and Tautges. Pieces that have no scheme are cut again and again, until all have
 * one or the effort is spent. The search is best first: every state is kept, and the next cut is tried on the one with
 * the highest score. So a cut that leads nowhere costs only its time.
 */
import { isNewIn } from "../../base/lookup.js";
import type { CutStage, CuttingSurface } from "../../geometry/cut-stage.js";
import { dot } from "../../geometry/vector.js";
import { LoopPool } from "../features/edge-loops.js";
import { type CutKind, type Cutting, cuttingsOf, hasFinishingCut, protrusionsOf } from "../features/separators.js";
import { type Plan, planFor } from "../schemes/plan.js";
import { type SolidModel, solidModelOf } from "../topology/solids.js";

export interface Decomposition<Model> {
  stage: CutStage<Model>;
  model: SolidModel;
  plan: Plan;
  /** How each cut was made. */
  cuts: CutKind[];
}

export interface Strategy {
  /** One separator at a time, rather than all the protrusions of a piece at once. */
  isBinary: boolean;
  /** How many cuts may be tried. By default they are fewer the more faces and spans of splines there are, which make each slow. */
  effort?: number;
}

interface Node<Model> {
  state: Decomposition<Model>;
  score: number;
  /** Those that have not been tried on it. */
  cuts: ReturnType<typeof cutsFor>;
}

/**
 * What a state's score falls by with each cut that is tried on it, so that the search moves on. It is what two concave
 * edges cost.
 */
const PENALTY = 0.04;
/** By default no more cuts than this are tried, since each is a Boolean operation of the kernel. */
const MOST_TRIES = 30;
/** The default bound on tries times faces. A cut takes time by the faces, so a model with over 30 gets fewer tries. */
const USUAL_WORK = 900;
/** So many spans of splines slow a cut about as much as one more face does. */
const SPANS_A_FACE = 8;

export function examine<Model>(stage: CutStage<Model>, cuts: CutKind[] = []): Decomposition<Model> {
  const model = solidModelOf(stage.topology);
  return { stage, model, plan: planFor(model), cuts };
}

/** More of the volume meshed, fewer concave edges left in the rest, and fewer pieces. A piece that has none to cut at counts against. */
function scoreOf({ model, plan }: Decomposition<unknown>): number {
  const costs = model.solids.map(({ edges }, piece) => {
    if (plan.isAble[piece]) return plan.schemes[piece] ? 0.01 : 0.1;
    if (hasFinishingCut(model, piece)) return 0.02;
    return 0.02 * edges.filter(({ convexity }) => convexity === "concave").length || 0.5;
  });
  return plan.volumeRatio - costs.reduce((a, b) => a + b);
}

function keyOf(volume: number, cutters: readonly CuttingSurface[]): string {
  const numbers = cutters.flatMap(({ analytic, anchors }) => [
    ...(analytic ? [...analytic.z.map(Math.abs), ...analytic.sizes] : []),
    // Parallel planes are told apart by their anchors, or without any by their places.
    ...(analytic && anchors.length === 0 ? [Math.abs(dot(analytic.origin, analytic.z))] : []),
    ...anchors.flat().sort((a, b) => a - b),
  ]);
  return [volume, ...numbers].map((number) => +(number + 1e-9 * Math.cbrt(volume)).toPrecision(5)).join();
}

/** The cuts for the pieces without a scheme, the largest first, and then for those that they are at odds with. */
function* cutsFor({ model, plan }: Decomposition<unknown>, isBinary: boolean): Generator<Cutting & { piece: number }> {
  const { topology, solids } = model;
  const left = [...solids.keys()]
    .filter((piece) => !plan.schemes[piece])
    .sort((a, b) => topology.pieces[b].volume - topology.pieces[a].volume);
  const touches = (a: number, b: number): boolean =>
    solids[a].faceUses.some(({ face }) => solids[b].faceUses.some((faceUse) => faceUse.face === face));
  const rivals = [...solids.keys()].filter(
    (piece) => plan.schemes[piece] && left.some((other) => plan.isAble[other] && touches(piece, other)),
  );
  const seen = new Set<string>();
  for (const piece of [...left, ...rivals]) {
    for (const cutting of cuttingsOf(model, piece, isBinary))
      if (isNewIn(seen, keyOf(topology.pieces[piece].volume, cutting.cutters))) yield { ...cutting, piece };
  }
}

/** Each state as it is reached, from the one that it starts with. */
export function* decompositions<Model>(
  start: Decomposition<Model>,
  strategy: Strategy,
): Generator<Decomposition<Model>> {
  const { faces, curves } = start.stage.topology;
  const weight = faces.length + curves.reduce((sum, { breaks }) => sum + breaks.length - 2, 0) / SPANS_A_FACE;
  const { isBinary, effort = Math.min(MOST_TRIES, Math.ceil(USUAL_WORK / weight)) } = strategy;
  const nodeOf = (state: Decomposition<Model>): Node<Model> => ({
    state,
    score: scoreOf(state),
    cuts: cutsFor(state, isBinary),
  });
  const nodes = [nodeOf(start)];
  const failed = new Set<string>();
  const reached = new Set<string>();
  yield start;
  for (let tries = 0; tries < effort && nodes.length > 0;) {
    const [node] = nodes.sort((a, b) => b.score - a.score);
    const { done, value: cut } = node.cuts.next();
    if (done) nodes.shift();
    const key = done ? "" : keyOf(node.state.model.topology.pieces[cut.piece].volume, cut.cutters);
    if (done || failed.has(key)) continue;
    tries++;
    node.score -= PENALTY;
    const stage = node.state.stage.cut(cut.piece, cut.cutters);
    if (!stage) failed.add(key);
    const volumes = stage?.topology.pieces.map(({ volume }) => volume.toPrecision(6)).sort();
    if (!stage || !isNewIn(reached, String(volumes))) continue;
    const state = examine(stage, [...node.state.cuts, cut.fitting]);
    nodes.push(nodeOf(state));
    yield state;
  }
}

/** Cuts off protrusions, as long as there are any and no less of the volume has a scheme for it. */
function withoutProtrusions<Model>(state: Decomposition<Model>, isBinary: boolean): Decomposition<Model> {
  const { topology, solids } = state.model;
  for (const [piece, solid] of solids.entries()) {
    for (const cutters of protrusionsOf(new LoopPool(topology, solid), isBinary)) {
      const stage = state.stage.cut(piece, cutters);
      const next = stage && examine(stage, [...state.cuts, "natural fitting"]);
      if (next && next.plan.volumeRatio >= state.plan.volumeRatio - 1e-9) return withoutProtrusions(next, isBinary);
    }
  }
  return state;
}

/**
 * The first state with the most volume meshed, with its protrusions cut off too. The start must be a model with solids,
 * and is not changed.
 */
export function decompose<Model>(start: Decomposition<Model>, strategy: Strategy): Decomposition<Model> {
  let best = start;
  for (const state of decompositions(best, strategy)) {
    if (state.plan.volumeRatio > best.plan.volumeRatio + 1e-9) best = state;
    if (best.plan.countRatio === 1) break;
  }
  return withoutProtrusions(best, strategy.isBinary);
}
