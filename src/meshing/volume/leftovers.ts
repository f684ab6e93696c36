// Meshes the pieces that have no scheme with the grid core, so that their neighbours can be swept from its quads.
import { DipusError } from "../../base/errors.js";
import { range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import type { CutStage } from "../../geometry/cut-stage.js";
import type { ModelCurve } from "../../geometry/model-topology.js";
import type { Cut } from "../../geometry/plane/outline.js";
import { distance, type Vec } from "../../geometry/vector.js";
import { leftOverIn, type Plan } from "../schemes/plan.js";
import type { SolidModel } from "../topology/solids.js";
import { Body } from "./body/body.js";
import { gridCore } from "./grid-core/core.js";
import { borderOf } from "./hex-faces.js";
import { emptyStart, type Start } from "./pieces.js";
import type { Request } from "./request.js";

/** The search for a point's parameter looks at so many parts of a range, and then again about the best, so many times. */
const PARTS = 32;
const NARROWINGS = 7;

function giveUp(): never {
  throw new DipusError("topology", "the grid core does not follow the border of a face that is to be swept");
}

/** The parameter of a point on a curve, which is known to lie past another. */
function parameterOf({ at, ends }: ModelCurve, point: Vec, after: number): number {
  let [low, high] = [after, ends[1].t];
  for (let round = 0; round < NARROWINGS; round++) {
    const parameters = range(PARTS + 1).map((k) => low + (k / PARTS) * (high - low));
    const gaps = parameters.map((t) => distance(at(t).point, point));
    const best = gaps.indexOf(Math.min(...gaps));
    [low, high] = [parameters[Math.max(0, best - 1)], parameters[Math.min(PARTS, best + 1)]];
  }
  return (low + high) / 2;
}

/**
 * The pieces are meshed as one body, without the cuts between them. The plan must have each face that they share with other pieces
 * as a source. It throws an error of topology if the grid core fails.
 */
export function meshLeftovers(
  stage: CutStage<unknown>,
  { topology, solids }: SolidModel,
  plan: Plan,
  request: Request,
): Start & { givenUp: string[] } {
  const pieces = leftOverIn(plan);
  const { model, interfaces } = stage.faceted(pieces, request.size);
  const { mesh: core, givenUp } = gridCore(new Body(model), request);
  const { mesh } = emptyStart(topology);
  const numbers = new Map<number, number>();
  const numberOf = (node: number): number => obtain(numbers, node, () => mesh.addPoint(core.points[node]));
  const shared = pieces.flatMap((piece) => solids[piece].faceUses).filter(({ face }) => interfaces.faces.has(face));
  const borders = shared.map(({ face, isOutward, coedges }) => {
    const own = core.quads.filter(({ entity }) => entity === interfaces.faces.get(face));
    const quads = own.map(({ nodes }) => (isOutward ? nodes : nodes.toReversed()));
    const next = borderOf(quads);
    const nodeAt = (vertex: number): number => {
      const gapTo = (node: number): number => distance(core.points[node], topology.vertices[vertex].point);
      const node = [...next.keys()].reduce((a, b) => (gapTo(b) < gapTo(a) ? b : a));
      return obtain(numbers, node, () => vertex) === vertex ? node : giveUp();
    };
    // A seam lies inside the face, so the neighbour needs no points on it.
    const rim = coedges.filter((own) => !coedges.some((other) => other !== own && other.edge === own.edge));
    if (next.size === 0 && (rim.length > 0 || quads.length === 0)) giveUp();
    return { face, quads, next, paths: rim.map(({ curveUse, edge }) => ({ curveUse, ends: edge.ends.map(nodeAt) })) };
  });
  const cuts = new Map<number, Cut[]>();
  for (const { next, paths } of borders) {
    for (const {
      curveUse: { curve, isForward },
      ends,
    } of paths) {
      const [from, to] = isForward ? ends : ends.toReversed();
      const inner: number[] = [];
      for (let node = next.get(from); node !== to; node = next.get(node))
        if (node === undefined || inner.push(node) > next.size) giveUp();
      const own = topology.curves[curve];
      let { t } = own.ends[0];
      const middle = (isForward ? inner : inner.reverse()).map((node) => ({
        t: (t = parameterOf(own, core.points[node], t)),
        point: numberOf(node),
      }));
      cuts.set(curve, [own.ends[0], ...middle, own.ends[1]]);
    }
  }
  const pieceOf = model.solids.map((solid) => pieces.find((piece) => topology.pieces[piece].entity === solid));
  for (const { nodes, solid } of core.cells) mesh.addHex(nodes.map(numberOf), pieceOf[solid]);
  for (const kind of ["quads", "lines"] as const)
    for (const { nodes, entity } of core[kind])
      if (!interfaces.all.has(entity)) mesh[kind].push({ nodes: nodes.map(numberOf), entity });
  for (const [node, entity] of core.corners) if (!interfaces.all.has(entity)) mesh.corners.set(numberOf(node), entity);
  const quads = new Map(borders.map(({ face, quads }) => [face, quads.map((quad) => quad.map(numberOf))]));
  const names = new Set(Array.from(interfaces.all, ({ name }) => name));
  return { mesh, cuts, quads, givenUp: givenUp.filter((name) => !names.has(name)) };
}
