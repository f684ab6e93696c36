// Fills one face, whose outline is settled, with quads.
import { RIGHT } from "../../geometry/angles.js";
import type { ModelFace } from "../../geometry/model-topology.js";
import type { Outline } from "../../geometry/plane/outline.js";
import { PlaneMesh } from "../../geometry/plane/plane-mesh.js";
import { distance, gapToSegment, norm, type Vec } from "../../geometry/vector.js";
import { MAX_QUADS, type Sizes, type SizeSource, tooManyQuads } from "../intervals/sizes.js";
import { gap, Parametrization } from "../topology/parametrization.js";
import { gridCorners, layGrid } from "./mapping.js";
import { advance } from "./paving/advance.js";
import { capApex } from "./paving/apex.js";
import { type Corner, type Leg, Node } from "./paving/elements.js";
import { fillAnyhow } from "./paving/fallback.js";
import { loopsOf } from "./paving/front.js";
import { nodesOfQuads, Pavement } from "./paving/pavement.js";
import { relaxNodes } from "./paving/relaxation.js";
import { repair } from "./paving/repair.js";

/** The room about a lone point is this many times its slit. So two slits that point at each other leave a gap. */
const ROOM_PER_SLIT = 2.5;
/**
 * An edge is refined if its face's curvature asks for less than this share of it. The rows can make up a smaller
 * difference.
 */
const SHARP_BEND = 0.6;
/** Fronts that are still open at so many quads were stopped by the limit, which counts seams as well as quads. */
const NEARLY_TOO_MANY = 0.9 * MAX_QUADS;

export type Charted = Pick<ModelFace, "at" | "isFlat">;

/** The legs of an outline. An inner side is two. */
export function legsOf(parametrization: Parametrization, { nodes, sides }: Outline, points: readonly Vec[]): Leg[] {
  const lengths = nodes.map(() => [] as number[]);
  for (const { ends } of sides)
    for (const end of ends) lengths[end].push(distance(points[nodes[ends[0]].point], points[nodes[ends[1]].point]));
  const made = nodes.map((node, k) => {
    const size = lengths[k].reduce((sum, length) => sum + length, 0) / lengths[k].length;
    return new Node(parametrization.positionOf(node, points[node.point]), size, node.point);
  });
  const legs = sides.flatMap(({ ends: [a, b], inner }): Leg[] =>
    inner ? slit(made[a], made[b]) : [[made[a], made[b]]],
  );
  // A front cannot start from a point alone, so a short slit leads from it.
  for (const [k, { position, point }] of made.entries()) {
    if (lengths[k].length > 0) continue;
    const room = legs.reduce(
      (least, [a, b]) =>
        Math.min(least, a.size + b.size, gapToSegment(position.point, a.position.point, b.position.point)),
      Infinity,
    );
    const size =
      made.reduce(
        (least, other) => (other.position === position ? least : Math.min(least, gap(position, other.position))),
        room,
      ) / ROOM_PER_SLIT;
    legs.push(
      ...slit(
        new Node(position, size, point),
        new Node(parametrization.at(position.x + size * norm(position.frame.gx), position.y), size),
      ),
    );
  }
  return legs;
}

function slit(a: Node, b: Node): Leg[] {
  (a.slits ??= []).push(b);
  (b.slits ??= []).push(a);
  return [
    [a, b],
    [b, a],
  ];
}

/** Without the inner sides that lie outside, as a way between two islands does. Nothing if the sides enclose no face. */
function enclosingPart({ nodes, sides }: Outline): Outline | undefined {
  const mesh = new PlaneMesh(nodes, () => [1, 0, 1]);
  if (!mesh.fill(sides)) return undefined;
  const used = [...new Set(mesh.triangles.flat())];
  const numbers = new Map(used.map((node, k) => [node, k]));
  const kept = sides.filter(({ ends }) => mesh.apex(...ends) !== undefined);
  return {
    nodes: used.map((node) => nodes[node]),
    sides: kept.map(({ ends: [a, b], inner }) => ({ ends: [numbers.get(a)!, numbers.get(b)!], inner })),
  };
}

/** Where a curved face that will be no grid needs shorter edges than its outline has. */
export function bendsIn(surface: Charted, outline: Outline, points: readonly Vec[], sizes: Sizes): SizeSource[] {
  if (surface.isFlat) return [];
  const parametrization = new Parametrization(surface, outline.nodes[0].xy);
  const loops = loopsOf(parametrization, legsOf(parametrization, outline, points));
  return (gridCorners(loops) ? [] : loops.flat()).flatMap(({ position, next, length }) => {
    const { point, frame } = parametrization.among([position, next.position]);
    const size = sizes.at(point, frame.curvature);
    return size < SHARP_BEND * length && size < sizes.at(point)
      ? [position.point, point, next.position.point].map((point) => ({ point, size }))
      : [];
  });
}

/**
 * The sides must not cross, and each loop must have an even number. It gives nothing if they enclose no face. On a
 * surface that bends sharply between its nodes, a quad of the fallback can be turned over.
 */
export function paveFace(
  surface: Charted,
  outline: Outline,
  points: readonly Vec[],
  sizes: Sizes,
): Pavement | undefined {
  const parametrization = new Parametrization(surface, outline.nodes[0].xy);
  const pavement = new Pavement(parametrization, sizes);
  const prepare = (legs: Leg[]): { legs: Leg[]; loops: Corner[][] } => {
    const loops = loopsOf(parametrization, legs);
    for (const { node, angle } of loops.flat()) node.limit = Math.min(node.limit, Math.sin(Math.min(RIGHT, angle)));
    return { legs, loops };
  };
  if (layGrid(pavement, prepare(legsOf(parametrization, outline, points)).loops)) return pavement;
  const enclosing = enclosingPart(outline);
  if (!enclosing) return undefined;
  const { legs, loops } = prepare(legsOf(parametrization, enclosing, points));
  const left = advance(
    pavement,
    loops.flat().reduce((rest: readonly Leg[], corner) => capApex(pavement, corner, rest), legs),
    { most: MAX_QUADS },
  );
  if (pavement.quads.size > NEARLY_TOO_MANY && left.length > 0) throw tooManyQuads();
  if (left.length > 0 && !fillAnyhow(pavement, left)) return undefined;
  relaxNodes(pavement, nodesOfQuads(pavement.quads));
  repair(pavement);
  return pavement;
}
