// Smooths the mesh that the schemes have made, and judges it.
import { once } from "../../base/lookup.js";
import { pointText } from "../../base/words.js";
import type { EntitySpec } from "../../geometry/model-topology.js";
import { setVec, type Vec } from "../../geometry/vector.js";
import { FLAT } from "../../mesh/quality/scaled-jacobian.js";
import { Part } from "../optimisation/guided.js";
import { type Guide, guideOn } from "../optimisation/guides.js";
import { optimise } from "../optimisation/optimiser.js";
import { polish } from "../optimisation/polish.js";
import type { PlanSummary } from "../schemes/plan.js";
import { assess, type Assessed } from "./body/assessment.js";
import type { Body } from "./body/body.js";
import { chordsOf } from "./body/chords.js";
import type { Standard } from "./body/fidelity.js";
import { edgeKey } from "./hex-faces.js";
import type { WorkingMesh } from "./working-mesh.js";

/** It is given up if its mean scaled Jacobian stays below this. The grid core does better. */
const LEAST_MEAN = 0.78;
/** Interpolation leaves the blocks of midpoint subdivision kinked where they meet, so those pieces are smoothed whole. */
const EVENING = [0.5, 0.8, 0.9].map((skewShare) => ({ skewShare, power: 2, softening: 0.01, steps: 25, reach: 0.5 }));

export interface Meshed extends Assessed {
  summary: PlanSummary;
  /** The names of the curves that the grid core should have followed, and gave up. */
  givenUp?: string[];
  /** How many faces the schemes have merged with their neighbours. */
  merged?: number;
}

const PINNED: Guide = { tangentsAt: () => [], project: (point) => point };

/** Raises the worst cells. The vertices stay on their entities, and swept cells that are good keep their regular layers. */
function smooth(mesh: WorkingMesh, { kinds }: PlanSummary, body: Body, standard: Standard): void {
  const nodesIn = (kind: string): number[] =>
    mesh.cells.flatMap(({ nodes, solid }) => (kinds[solid] === kind ? nodes : []));
  const guideOf = once(guideOn);
  const guides = new Map<number, Guide>();
  for (const { nodes, entity } of [...mesh.quads, ...mesh.lines])
    for (const node of nodes) guides.set(node, guideOf(entity));
  // The grid core has done what can be done for its own cells.
  for (const vertex of [...mesh.corners.keys(), ...nodesIn("grid core")]) guides.set(vertex, PINNED);
  const guided = mesh.guidedBy(guides);
  // Where a curve reaches over a narrow face to its vertex, its points may be a little off the model.
  for (const node of mesh.lines.flatMap(({ nodes }) => nodes))
    setVec(guided.points, node, guides.get(node)!.project(mesh.points[node]));
  const groundOn = once(({ project }: EntitySpec) => ({ footOf: (point: Vec) => ({ point: project(point) }) }));
  const curves = new Map(mesh.lines.map(({ nodes: [from, to], entity }) => [edgeKey(from, to), groundOn(entity)]));
  const grounded = mesh.quads.map(({ nodes }) => ({
    nodes,
    surface: body,
    curves: nodes.map((node, k) => curves.get(edgeKey(node, nodes[(k + 1) % 4]))),
  }));
  guided.chords = chordsOf(body, grounded, guided.points, standard);
  if (kinds.includes("midpoint subdivision")) {
    const blocks = new Part(guided, new Set(nodesIn("midpoint subdivision")));
    for (const round of EVENING) optimise(blocks, round);
    blocks.store();
  }
  polish(guided);
  mesh.moveTo(guided.points);
}

/**
 * The smoothed mesh if it is valid and not too skewed, or else why it is not. Its solids must be the pieces of the summary. It is
 * not smoothed if more than the share `mostInverted` of its cells are inverted.
 */
export function finished(
  mesh: WorkingMesh,
  summary: PlanSummary,
  body: Body,
  standard: Standard,
  mostInverted: number,
): Meshed | string {
  const inverted = (place: Vec): string => `a cell is flat or inverted at ${pointText(place)}`;
  const folded = mesh.qualities().flatMap((quality, cell) => (quality > FLAT ? [] : [mesh.cells[cell].nodes[0]]));
  if (folded.length > mostInverted * mesh.cells.length) return inverted(mesh.points[folded[0]]);
  smooth(mesh, summary, body, standard);
  const result = assess(body, mesh, standard);
  if (!(result.worst > FLAT)) return inverted(result.poor[0].place);
  return result.mean < LEAST_MEAN ? "its cells are too skewed" : { ...result, summary };
}
