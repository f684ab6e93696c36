// The edges of a real model cross within their tolerance: at a cusp, at a tiny edge, and all along a sliver. No finer
// segments help there, so thin triangles are clipped off the outline, as ears, until the rest of it does not cross.
import { append } from "../../base/lookup.js";
import { crossingSides, type Outline, type Side } from "../../geometry/plane/outline.js";
import type { Triangle } from "../../geometry/plane/plane-mesh.js";
import { angleBetween, cross, distance, norm, subtract, type Vec } from "../../geometry/vector.js";

/** An ear that is blunter than this is only a step along an edge, and is clipped only where sides cross. */
const BLUNT = (2 * Math.PI) / 3;

export interface Untangled extends Outline {
  /** By the numbers of their points. */
  ears: Triangle[];
}

interface Ear {
  before: Side;
  after: Side;
  corners: Triangle;
  isBlunt: boolean;
  diagonal: number;
  /** Whether it is all that is left of its loop. */
  closing?: Side;
}

/** The ears that are no thicker than the tolerance. A node has one if just two sides meet at it. */
function thinEars({ nodes, sides }: Outline, points: readonly Vec[], tolerance: number): Ear[] {
  const meeting = new Map<number, Side[]>();
  for (const side of sides) for (const node of side.ends) append(meeting, node, side);
  return [...meeting].flatMap(([node, own]): Ear[] => {
    const [before, after] = [1, 0].map((end) => own.find(({ ends, inner }) => !inner && ends[end] === node));
    if (own.length !== 2 || !before || !after) return [];
    const corners = [before.ends[0], node, after.ends[1]].map((corner) => nodes[corner].point) as Triangle;
    const [a, b, c] = corners.map((point) => points[point]);
    const longest = Math.max(distance(a, b), distance(b, c), distance(a, c));
    if (new Set(corners).size < 3 || norm(cross(subtract(a, b), subtract(c, b))) > tolerance * longest) return [];
    const closing = meeting.get(before.ends[0])!.find(({ ends }) => ends[0] === after.ends[1]);
    const isBlunt = angleBetween(subtract(a, b), subtract(c, b)) > BLUNT;
    return [{ before, after, corners, isBlunt, diagonal: distance(a, c), closing }];
  });
}

/** Without the nodes that were clipped. Those that never had a side are vertices inside the face, and stay. */
function compacted({ nodes, sides }: Outline, given: readonly Side[]): Outline {
  const [before, after] = [given, sides].map((own) => new Set(own.flatMap(({ ends }) => ends)));
  const kept = [...nodes.keys()].filter((node) => after.has(node) || !before.has(node));
  const numbers = new Map(kept.map((node, k) => [node, k]));
  return {
    nodes: kept.map((node) => nodes[node]),
    sides: sides.map(({ ends: [a, b], inner }) => ({ ends: [numbers.get(a)!, numbers.get(b)!], inner })),
  };
}

/**
 * Clips ears while sides cross, or all that it can if the face `isSliver`. It gives nothing if the sides still cross then.
 * `claim` reserves a new edge between two points, and refuses one that the mesh has already.
 */
export function untangle(
  outline: Outline,
  points: readonly Vec[],
  tolerance: number,
  isSliver: boolean,
  claim: (a: number, b: number) => boolean,
): Untangled | undefined {
  const { nodes } = outline;
  const ears: Triangle[] = [];
  for (let { sides } = outline; ;) {
    const crossing = new Set(isSliver ? sides.filter(({ inner }) => !inner) : crossingSides({ nodes, sides }));
    if (crossing.size === 0) return { ...compacted({ nodes, sides }, outline.sides), ears };
    const ear = thinEars({ nodes, sides }, points, tolerance)
      .filter(({ before, after, isBlunt }) => !isBlunt || crossing.has(before) || crossing.has(after))
      .sort((a, b) => Number(a.isBlunt) - Number(b.isBlunt) || a.diagonal - b.diagonal)
      .find(({ corners, closing }) => closing || claim(corners[0], corners[2]));
    if (!ear) return undefined;
    const { before, after, closing } = ear;
    ears.push(ear.corners);
    sides = sides.filter((side) => side !== before && side !== after && side !== closing);
    if (!closing) sides.push({ ends: [before.ends[0], after.ends[1]], inner: false });
  }
}
