// The edges of a real model cross within their tolerance: at a cusp, at a tiny edge, and all along a sliver. No finer
// segments help there, so thin triangles are clipped off the outline, as ears, until the rest of it does not cross.
import { append, groupedBy, isNewIn } from "../../base/lookup.js";
import { crossingSides, type Outline, type Side } from "../../geometry/plane/outline.js";
import type { Triangle } from "../../geometry/plane/plane-mesh.js";
import { angleBetween, areaVector, cross, distance, norm, subtract, type Vec } from "../../geometry/vector.js";

/** An ear that is blunter than this is only a step along an edge, and is clipped only where sides cross. */
const BLUNT = (2 * Math.PI) / 3;
/** Of one loop. Each takes a pass over all its sides. */
const MAX_EARS = 2 ** 12;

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

/**
 * The loops that are on average no wider than the tolerance. Such a loop is on its own, or is two ways between the same
 * nodes, as where a hole reaches just beyond the rim. It may run either way round.
 */
export function thinLoops({ nodes, sides }: Outline, points: readonly Vec[], tolerance: number): Side[][] {
  const leaving = groupedBy(sides, ({ ends, inner }) => (inner ? [] : [ends[0]]));
  const isJunction = (node: number): boolean => leaving.get(node)?.length !== 1;
  const left = new Set(sides.filter(({ inner }) => !inner));
  const ways = [...left]
    .sort((a, b) => Number(isJunction(b.ends[0])) - Number(isJunction(a.ends[0])))
    .flatMap((first) => {
      const way: Side[] = [];
      for (let side: Side | undefined = first; side && left.delete(side);) {
        way.push(side);
        side = isJunction(side.ends[1]) ? undefined : leaving.get(side.ends[1])![0];
      }
      return way.length > 0 ? [{ way, from: first.ends[0], to: way.at(-1)!.ends[1] }] : [];
    });
  const isThin = (loop: Side[]): boolean => {
    const ring = loop.map(({ ends }) => points[nodes[ends[0]].point]);
    const length = ring.reduce((sum, point, k) => sum + distance(point, ring.at(k - 1)!), 0);
    return norm(areaVector(ring)) <= tolerance * length;
  };
  const taken = new Set<Side>();
  const loops = ways.flatMap(({ way, from, to }) =>
    from === to
      ? [way]
      : ways.flatMap((back) => (from < to && back.from === to && back.to === from ? [[...way, ...back.way]] : [])),
  );
  return loops.filter((loop) => isThin(loop) && loop.every((side) => isNewIn(taken, side)));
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

/** Reserves a new edge between two points, and refuses one that the mesh has already. */
export type Claim = (a: number, b: number) => boolean;

/** Clips ears while some sides are `unwanted`. It gives the ears and the sides that are left, or nothing if it cannot go on. */
function clip(
  { nodes, sides: given }: Outline,
  unwanted: (sides: Side[]) => Side[],
  points: readonly Vec[],
  tolerance: number,
  claim: Claim,
): { ears: Triangle[]; sides: Side[] } | undefined {
  const ears: Triangle[] = [];
  for (let sides = given; ears.length < MAX_EARS;) {
    const bad = new Set(unwanted(sides));
    if (bad.size === 0) return { ears, sides };
    const ear = thinEars({ nodes, sides }, points, tolerance)
      .filter(({ before, after, isBlunt }) => !isBlunt || bad.has(before) || bad.has(after))
      .sort((a, b) => Number(a.isBlunt) - Number(b.isBlunt) || a.diagonal - b.diagonal)
      .find(({ corners, closing }) => closing || claim(corners[0], corners[2]));
    if (!ear) break;
    const { before, after, closing } = ear;
    ears.push(ear.corners);
    sides = sides.filter((side) => side !== before && side !== after && side !== closing);
    if (!closing) sides.push({ ends: [before.ends[0], after.ends[1]], inner: false });
  }
  return undefined;
}

/** Turns each loop that is no wider than the first tolerance into ears. Then clips ears up to the second while sides cross. It gives nothing if they still do. */
export function untangle(
  outline: Outline,
  points: readonly Vec[],
  [width, tolerance]: readonly number[],
  claim: Claim,
): Untangled | undefined {
  const { nodes } = outline;
  const ears: Triangle[] = [];
  let { sides } = outline;
  for (const loop of thinLoops(outline, points, width)) {
    const own = clip({ nodes, sides: loop }, (left) => left, points, tolerance, claim);
    if (!own) continue;
    ears.push(...own.ears);
    sides = sides.filter((side) => !loop.includes(side));
  }
  const rest = clip({ nodes, sides }, (left) => crossingSides({ nodes, sides: left }), points, tolerance, claim);
  return rest && { ...compacted({ nodes, sides: rest.sides }, outline.sides), ears: [...ears, ...rest.ears] };
}
