// Pyramids on the quads about a gap, which leave only triangles for the tetrahedra to meet.
import { IntList, range } from "../../../base/lists.js";
import { BoxTree } from "../../../geometry/box-tree.js";
import { segmentPassage } from "../../../geometry/shapes/predicates.js";
import {
  add,
  areaVector,
  boundsOf,
  cross,
  distance,
  dot,
  mean,
  norm,
  scale,
  subtract,
  unit,
  type Vec,
} from "../../../geometry/vector.js";

/** The height that a pyramid tries first, as a share of its quad's mean edge. */
const TALLEST = 0.6;
/** One that meets another is lowered by this factor. */
const LOWERING = 0.7;
/** A pyramid on a narrow quad is as high as if the quad were at most this many times as long as wide, so as not to be steep. */
const LONGEST = 1.5;
/** The pyramids that are laid are lower by this factor than those that just miss each other, to leave room between them. */
const CLEARING = 0.65;

/** Those of a pyramid, by the places of their nodes. */
const EDGES = range(4).flatMap((k) => [
  [k, (k + 1) % 4],
  [k, 4],
]);

/** The share of its first height that a pyramid may be lowered to, and still be a fair cell. */
export const FAIR_ROOM = 0.25;
/** The same for a poor cell, which is still better than a gap in the layers. */
export const POOR_ROOM = 0.01;
/** The same where nothing else helps. It is clear of flat, with room for rounding. */
export const ANY_ROOM = 0.001;

/** The triangles at the four corners of a quad. A pyramid is positive if its apex is in front of all. */
export function cornersOf(quad: readonly number[]): number[][] {
  return quad.map((node, k) => [node, quad[(k + 1) % 4], quad[(k + 3) % 4]]);
}

/** The triangles of a pyramid, which look away from it. */
export function slopesOf(pyramid: readonly number[]): number[][] {
  return range(4).map((k) => [pyramid[k], pyramid[(k + 1) % 4], pyramid[4]]);
}

/** Where the apex over a quad may be: from `foot`, where the pyramid is flat at one corner, up to the end of `rise`. */
function axisOver(quad: readonly number[], points: readonly Vec[]): { foot: Vec; rise: Vec; isConvex: boolean } {
  const ring = quad.map((node) => points[node]);
  const centre = mean(ring);
  const area = areaVector(ring);
  const normal = unit(area);
  const planes = cornersOf(quad).map((corner) => areaVector(corner.map((node) => points[node])));
  const isConvex = planes.every((plane) => dot(plane, normal) > 0);
  const warp = Math.max(...planes.map((plane, k) => dot(plane, subtract(ring[k], centre)) / dot(plane, normal)));
  const edges = ring.map((point, k) => distance(point, ring[(k + 1) % 4]));
  const width = Math.min(edges.reduce((sum, edge) => sum + edge) / 4, (LONGEST * norm(area)) / Math.max(...edges));
  return { foot: add(centre, scale(normal, isConvex ? warp : 0)), rise: scale(normal, TALLEST * width), isConvex };
}

/** Whether an edge of one pyramid passes through a triangle of another, with which it has no node in common. */
function pierces(one: readonly number[], other: readonly number[], points: readonly Vec[]): boolean {
  return slopesOf(other).some((slope) => {
    const triangle = slope.map((node) => points[node]);
    const normal = cross(subtract(triangle[1], triangle[0]), subtract(triangle[2], triangle[0]));
    const heights = one.map((node) => (slope.includes(node) ? NaN : dot(normal, subtract(points[node], triangle[0]))));
    return EDGES.some(
      ([a, b]) => heights[a] * heights[b] <= 0 && segmentPassage(triangle, points[one[a]], points[one[b]]) <= 1,
    );
  });
}

/**
 * Stands a pyramid on each of some quads that look into a gap, and lowers those that meet until none do. Its apex is added to
 * `points`. A quad is `cramped` if it is not convex, or if its pyramid still meets another when both are as low as they may be.
 * That is the greater `room` of their two quads. The pyramids are of use only if none is.
 */
export function pyramidsOn(
  points: Vec[],
  quads: readonly number[][],
  room: (quad: number[]) => number,
): { pyramids: number[][]; cramped: number[][] } {
  const axes = quads.map((quad) => axisOver(quad, points));
  const counts = quads.map(() => 0);
  const apexOf = (k: number, share = 1): Vec => add(axes[k].foot, scale(axes[k].rise, share * LOWERING ** counts[k]));
  const heightOf = (k: number): number => norm(axes[k].rise) * LOWERING ** counts[k];
  const pyramids = quads.map((quad, k) => [...quad, points.push(apexOf(k)) - 1]);
  const boxOf = (k: number): [Vec, Vec] => boundsOf([axes[k].foot, ...pyramids[k].map((node) => points[node])]);
  const tree = new BoxTree(Float64Array.from(range(quads.length).flatMap((k) => boxOf(k).flat())));
  const found = new IntList();
  const meet = (a: number, b: number): boolean =>
    pierces(pyramids[a], pyramids[b], points) || pierces(pyramids[b], pyramids[a], points);
  const cramped = new Set(range(quads.length).filter((k) => !axes[k].isConvex));
  // Each pyramid that is looked at again has been lowered, which can happen only so often.
  for (let suspects = new Set(quads.keys()); suspects.size > 0;) {
    const meeting = new Set<number>();
    for (const k of suspects) {
      const others = [...tree.touching(...boxOf(k), found).view()].filter((other) => other > k || !suspects.has(other));
      for (const other of others.filter((other) => meet(k, other))) {
        const least = Math.max(room(quads[k]), room(quads[other]));
        const lowerable = [k, other].filter((either) => LOWERING ** counts[either] > least);
        const tallest = Math.max(...lowerable.map(heightOf));
        for (const either of lowerable) if (heightOf(either) > LOWERING * tallest) meeting.add(either);
        if (lowerable.length === 0) cramped.add(k).add(other);
      }
    }
    for (const k of meeting) {
      counts[k]++;
      points[pyramids[k][4]] = apexOf(k);
    }
    suspects = meeting;
  }
  for (const [k, pyramid] of pyramids.entries()) points[pyramid[4]] = apexOf(k, CLEARING);
  return { pyramids, cramped: [...cramped].map((k) => quads[k]) };
}
