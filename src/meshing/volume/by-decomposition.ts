// Meshes a model by cutting it into pieces that have schemes. Several decompositions may be tried.
import { attempted, DipusError } from "../../base/errors.js";
import { counted } from "../../base/words.js";
import type { ModelTopology } from "../../geometry/model-topology.js";
import type { Cad } from "../../gmap/classification/cad.js";
import { type Decomposition, decompositions, examine, type Strategy } from "../decomposition/decompose.js";
import { aroundLeftovers, planFor, summaryOfPlan } from "../schemes/plan.js";
import { solidModelOf } from "../topology/solids.js";
import type { Merging } from "../topology/virtual/merging.js";
import { withoutNarrowFaces } from "../topology/virtual/narrow-faces.js";
import { withoutTangentBorders } from "../topology/virtual/tangent-faces.js";
import { betterOf, isFair } from "./body/assessment.js";
import type { Body } from "./body/body.js";
import { finished, type Meshed } from "./finishing.js";
import { meshLeftovers } from "./leftovers.js";
import { meshPieces } from "./pieces.js";
import type { Request } from "./request.js";

/** How many decompositions are meshed before giving up. Later ones mostly have the same fault. */
const MOST_ATTEMPTS = 3;
/** A mesh with a greater share of inverted cells is given up at once, since smoothing will not mend it. */
const MOST_INVERTED = 0.02;
/** The grid core meshes only what is left over if this share of the volume can be swept from that. For less, the cuts only hinder it. */
const LEAST_SWEPT = 0.5;

/** The mesh, or why there is none. Pieces without a scheme go to the grid core first. */
function meshOf({ stage, model, plan }: Decomposition<Cad>, body: Body, request: Request): Meshed | string {
  const made = attempted(() => {
    const start = plan.countRatio < 1 ? meshLeftovers(stage, model, plan, request) : undefined;
    return { mesh: meshPieces(model, plan, request, start), givenUp: start?.givenUp };
  });
  if (made instanceof DipusError) {
    // Another decomposition can help only with a fault of this one's topology.
    if (made.code !== "topology") throw made;
    return made.message;
  }
  const result = finished(made.mesh, summaryOfPlan(plan, "grid core"), body, request, MOST_INVERTED);
  return typeof result === "string" ? result : { ...result, givenUp: made.givenUp };
}

function mergingFor({ model, segments }: Body, { sizeAt }: Request): Merging {
  const features = segments.flatMap(({ feature, ends }) => [
    feature,
    ...ends.map((end) => model.featureAmong(end, end)),
  ]);
  const named = new Set(features.flatMap((feature) => (feature?.isNamed ? [feature.entity?.name] : [])));
  return { sizeAt, isNamed: ({ name }) => named.has(name), onto: model.onto };
}

/**
 * A state as it is and with its faces merged, in the order in which those are tried. Narrow faces would give thin cells, so they go
 * at once. Tangent ones are merged only if that is needed, since edges then no longer follow their borders.
 */
function* variantsOf(state: Decomposition<Cad>, merging: Merging): Generator<Decomposition<Cad>> {
  const variantFor = (topology: ModelTopology | undefined): Decomposition<Cad> | undefined => {
    const model = topology && solidModelOf(topology);
    return model && { ...state, model, plan: planFor(model) };
  };
  const wider = variantFor(withoutNarrowFaces(state.model, merging));
  if (wider) yield wider;
  yield state;
  const merged = variantFor(withoutTangentBorders((wider ?? state).model, merging));
  if (merged) yield merged;
}

/** The best mesh of a state's variants that have a scheme for every piece, or why the first has none. Nothing if there is no such variant. */
function bestOf(
  state: Decomposition<Cad>,
  merging: Merging,
  body: Body,
  request: Request,
): Meshed | string | undefined {
  let best: Meshed | undefined;
  let cause: string | undefined;
  for (const variant of variantsOf(state, merging)) {
    if (variant.plan.countRatio < 1) continue;
    const result = meshOf(variant, body, request);
    if (typeof result === "string") cause ??= result;
    else
      best = betterOf(best, {
        ...result,
        merged: state.model.topology.faces.length - variant.model.topology.faces.length,
      });
    if (best && isFair(best)) break;
  }
  return best ?? cause;
}

/**
 * The first valid mesh, or why there is none. If it `mayLeaveOver`, some of its pieces may be the grid core's. The body is the
 * model's, and neither is changed.
 */
export function byDecomposition(
  cad: Cad,
  body: Body,
  request: Request,
  strategy: Strategy,
  mayLeaveOver: boolean,
): Meshed | string {
  const merging = mergingFor(body, request);
  const search = (start: Decomposition<Cad>): Meshed | string => {
    let most = 0;
    let partial: Decomposition<Cad> | undefined;
    let attempts = 0;
    let cause: string | undefined;
    for (const state of decompositions(start, strategy)) {
      const { model, plan } = state;
      most = Math.max(most, plan.volumeRatio);
      request.tell(`decomposing: ${Math.floor(100 * most)}% can be mapped or swept`);
      if (plan.countRatio < 1) {
        const bar = (partial?.plan.volumeRatio ?? LEAST_SWEPT) + 1e-9;
        const around = mayLeaveOver && plan.volumeRatio > bar ? aroundLeftovers(model, plan) : undefined;
        if (around && around.volumeRatio > bar) partial = { ...state, plan: around };
      }
      const result = bestOf(state, merging, body, request);
      if (result === undefined) continue;
      if (typeof result !== "string") return result;
      cause = `its ${counted(plan.schemes.length, "piece")} can be swept, but ${result}`;
      if (++attempts === MOST_ATTEMPTS) break;
    }
    const result = partial && meshOf(partial, body, request);
    if (typeof result === "object") return result;
    return (
      cause ??
      `only ${Math.floor(100 * most)}% of the volume can be mapped or swept; decompose with blocking=true writes the rest`
    );
  };
  try {
    return cad.cutting((whole) => search(examine(whole)));
  } catch (error) {
    // That takes in a cut that was stopped for its time.
    if (error instanceof DipusError && ["topology", "format", "limit"].includes(error.code)) return error.message;
    throw error;
  }
}
