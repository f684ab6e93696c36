// Meshes a model by cutting it into pieces that have schemes. Several decompositions may be tried.
import { attempted, DipusError } from "../../base/errors.js";
import { once } from "../../base/lookup.js";
import { counted, pointText } from "../../base/words.js";
import type { Vec } from "../../geometry/vector.js";
import type { Cad } from "../../gmap/classification/cad.js";
import { FLAT } from "../../mesh/quality/scaled-jacobian.js";
import { type Decomposition, decompositions, examine, type Strategy } from "../decomposition/decompose.js";
import { Part } from "../optimisation/guided.js";
import { type Guide, guideOn } from "../optimisation/guides.js";
import { optimise } from "../optimisation/optimiser.js";
import { polish } from "../optimisation/polish.js";
import type { Plan } from "../schemes/plan.js";
import { assess, type Assessed } from "./body/assessment.js";
import type { Body } from "./body/body.js";
import { meshPieces } from "./pieces.js";
import type { Request } from "./request.js";
import type { WorkingMesh } from "./working-mesh.js";

/** A swept mesh with a greater share of inverted cells is given up at once, since smoothing will not mend it. */
const MOST_INVERTED = 0.02;
/** A swept mesh is given up if its mean scaled Jacobian stays below this. The grid core does better. */
const LEAST_MEAN = 0.78;
/** How many decompositions are meshed before giving up. Later ones mostly have the same fault. */
const MOST_ATTEMPTS = 3;
/** Interpolation leaves the blocks of midpoint subdivision kinked where they meet, so those pieces are smoothed whole. */
const EVENING = [0.5, 0.8, 0.9].map((skewShare) => ({ skewShare, power: 2, softening: 0.01, steps: 25, reach: 0.5 }));

export interface Decomposed extends Assessed {
  plan: Plan;
}

/** Raises the worst cells. The vertices stay on their entities, and cells that are good keep their regular layers. */
function polishOnEntities(mesh: WorkingMesh, { schemes }: Plan): void {
  const guideOf = once(guideOn);
  const guides = new Map<number, Guide>();
  for (const { nodes, entity } of [...mesh.quads, ...mesh.lines])
    for (const node of nodes) guides.set(node, guideOf(entity));
  for (const [vertex, entity] of mesh.corners) guides.set(vertex, guideOf(entity));
  const guided = mesh.guidedBy(guides);
  const subdivided = mesh.cells.filter(({ solid }) => schemes[solid]!.kind === "midpoint subdivision");
  // Along curves the vertices keep their spacing, which follows the bends.
  const onCurves = new Set(mesh.lines.flatMap(({ nodes }) => nodes));
  const blocks = new Part(
    guided,
    new Set(subdivided.flatMap(({ nodes }) => nodes).filter((node) => !onCurves.has(node))),
  );
  for (const round of subdivided.length > 0 ? EVENING : []) optimise(blocks, round);
  blocks.store();
  polish(guided);
  mesh.moveTo(guided.points);
}

/** The mesh, or why there is none. */
function sweep({ model, plan }: Decomposition<Cad>, body: Body, request: Request): Decomposed | string {
  const mesh = attempted(() => meshPieces(model, plan, request));
  if (mesh instanceof DipusError) {
    // Another decomposition can help only with a fault of this one's topology.
    if (mesh.code !== "topology") throw mesh;
    return mesh.message;
  }
  const folded = mesh.qualities().flatMap((quality, cell) => (quality > FLAT ? [] : [mesh.cells[cell].nodes[0]]));
  const inverted = (place: Vec): string => `a cell is flat or inverted at ${pointText(place)}`;
  if (folded.length > MOST_INVERTED * mesh.cells.length) return inverted(mesh.points[folded[0]]);
  polishOnEntities(mesh, plan);
  const result = assess(body, mesh, request);
  if (!(result.worst > FLAT)) return inverted(result.poor[0].place);
  return result.mean < LEAST_MEAN ? "its cells are too skewed" : { ...result, plan };
}

/** The first valid mesh, or why there is none. The body is the model's, and neither is changed. */
export function byDecomposition(cad: Cad, body: Body, request: Request, strategy: Strategy): Decomposed | string {
  const search = (start: Decomposition<Cad>): Decomposed | string => {
    let best: Plan = start.plan;
    let attempts = 0;
    let cause: string | undefined;
    for (const state of decompositions(start, strategy)) {
      if (state.plan.volumeRatio > best.volumeRatio) best = state.plan;
      request.tell(`decomposing: ${Math.floor(100 * best.volumeRatio)}% can be mapped or swept`);
      if (state.plan.countRatio < 1) continue;
      const result = sweep(state, body, request);
      if (typeof result !== "string") return result;
      cause = `its ${counted(state.plan.schemes.length, "piece")} can be swept, but ${result}`;
      if (++attempts === MOST_ATTEMPTS) break;
    }
    return (
      cause ??
      `only ${Math.floor(100 * best.volumeRatio)}% of the volume can be mapped or swept; decompose with blocking=true writes the rest`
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
