// What a quad on a front would cost: in its own shape, in the angles and valences that it leaves, and in room.
import { RIGHT } from "../../../geometry/angles.js";
import { gapToSegment } from "../../../geometry/vector.js";
import { gap, type Parametrization, turn } from "../../topology/parametrization.js";
import { type Corner, LEAST_VALENCE, type Node } from "./elements.js";
import { type Fronts, isOnFront, type Tip, type Vicinity } from "./front.js";
import { quality } from "./quality.js";

/** An angle below this is seamed, since a quad in it would be poor. */
export const SLIVER = RIGHT / 2;
/** No quad is laid that is worse than this share of what the outline allows. */
const LEAST_QUALITY = 0.05;

/**
 * A node keeps to four quads unless its angle asks for this many more or fewer. It is over a half, to favour regular
 * nodes.
 */
const HOLD = 0.62;
/** The share of a quad's size that should be free about it. */
const CLEARANCE = 0.75;
/**
 * No quad is laid that leaves less room than this share of its shortest side. No convex quad of any use would fit
 * there.
 */
const LEAST_ROOM = 0.15;
/**
 * A small quad's size is taken as this share of its shorter diagonal. It is a little over a square's, so a full one
 * keeps its nodes' size.
 */
const SIDE_PER_DIAGONAL = 0.8;
/**
 * Room between a new edge and a node counts this many times, so it is asked for less than room about a new node, which
 * can still be put elsewhere.
 */
const BESIDE_AN_EDGE = 1.4;
/** Scales the square of an angle's error, in right angles, so that 45 degrees off costs 1. */
const STRAIN = 4;
/** The fewest quads about a pole. With two, they would have the same three nodes. */
const AT_A_POLE = 3;
/**
 * A quad's shape costs nothing until the best that the outline allows is this many times its quality. Its angles are
 * counted already.
 */
const FREE_DISTORTION = 1.3;
/** An edge that is shorter than this share of its size costs no more, so that a narrow gap can still be bridged. */
const SHORTEST_COUNTED = 0.35;
/**
 * Of an angle at a node that can move, which smoothing will improve. Lengths weigh 1, and so do angles at nodes that
 * cannot move.
 */
const LOOSE_ANGLE_WEIGHT = 0.6;
/** Of an angle that is left unpaved. It is low, since later quads may share that out otherwise. */
const ANGLE_LEFT_WEIGHT = 0.5;
/** Of a sliver that is left unpaved. It is higher, since that will need a seam. */
const SLIVER_LEFT_WEIGHT = 0.8;
/** Of each quad too many or too few at a node. An irregular node is worth an angle that is about 30 degrees off. */
const VALENCE_WEIGHT = 0.4;
/** The same on the outline, or where another front passes the node. No valence is the right one there. */
const OPEN_VALENCE_WEIGHT = VALENCE_WEIGHT / 2;
/** Of the square of the room that is lacking. A quad that leaves half its size free then costs too much for a row. */
const CROWDING_WEIGHT = 15;

/** How many quads should share an angle at a node that has some already, and no other gap. */
function shareOut(angle: number, node: Node, laid: number, isLast: boolean): number {
  const natural = Math.max(1, Math.round(angle / RIGHT));
  if (node.isFixed || !isLast) return natural;
  const regular = node.valence - laid;
  return regular > 0 && Math.abs(angle / RIGHT - regular) < HOLD ? regular : Math.max(natural, LEAST_VALENCE - laid);
}

export function strain(angle: number, parts: number): number {
  return STRAIN * parts * (angle / parts / RIGHT - 1) ** 2;
}

/** One at a corner, two on a side, three at a wedge and four at a sharp wedge. */
export function partsAt(corner: Corner): number {
  const { node, previous, next } = corner;
  // The two sides of a seam meet at a pole, and a quad cannot have both.
  const least = previous.node.isFixed && previous.node.point === next.node.point ? AT_A_POLE : 1;
  return Math.max(least, shareOut(corner.angle, node, node.quads.length, node.corners.length === 1));
}

/** Infinite if the quad cannot be laid, or costs more than `bound`. */
export function costOf(fronts: Fronts, tips: readonly Tip[], vicinity: Vicinity, bound = Infinity): number {
  const [a, b, c, d] = tips.map(({ node }) => node.position);
  const limit = Math.min(tips[0].node.limit, tips[1].node.limit);
  const share = quality(a, b, c, d) / limit;
  if (!(share > LEAST_QUALITY)) return Infinity;
  let cost = Math.max(0, 1 / share - FREE_DISTORTION);
  for (let k = 0; k < 4; k++) {
    const before = tips[(k + 3) % 4];
    const tip = tips[k];
    const after = tips[(k + 1) % 4];
    cost += angleCost(fronts.parametrization, before, tip, after);
    if (isOnFront(tip, after)) continue;
    if (tip.node.isFixed && tip.node.point === after.node.point) return Infinity;
    const length = (2 * gap(tip.node.position, after.node.position)) / (tip.node.size + after.node.size);
    cost += Math.log(Math.max(SHORTEST_COUNTED, length)) ** 2;
  }
  if (cost < bound) cost += crowding(tips, vicinity);
  return cost < bound && fronts.hasRoomFor(tips, vicinity) ? cost : Infinity;
}

/** How much worse a node's angles and valence are likely to end up, for having this quad. */
function angleCost(parametrization: Parametrization, before: Tip, tip: Tip, after: Tip): number {
  const { node, corner } = tip;
  const own = parametrization.angle(node.position, after.node.position, before.node.position);
  const weight = node.isFixed ? 1 : LOOSE_ANGLE_WEIGHT;
  if (!corner) return weight * strain(own, 1);
  const whole = corner.angle;
  const isLast = node.corners.length === 1;
  const hasFirst = !isOnFront(tip, after);
  const hasSecond = !isOnFront(before, tip);
  const first = !hasFirst
    ? 0
    : hasSecond
      ? parametrization.angle(node.position, corner.next.position, after.node.position)
      : whole - own;
  let cost = weight * strain(own, 1);
  let laid = node.quads.length + 1;
  for (const rest of [hasFirst ? first : undefined, hasSecond ? whole - own - first : undefined]) {
    if (rest === undefined) continue;
    if (rest <= 0) return Infinity;
    const parts = shareOut(rest, node, laid, isLast && hasFirst !== hasSecond);
    cost += rest < SLIVER ? SLIVER_LEFT_WEIGHT * (2 - (2 * rest) / RIGHT) : ANGLE_LEFT_WEIGHT * strain(rest, parts);
    laid += parts;
  }
  const parts = partsAt(corner);
  cost -= ANGLE_LEFT_WEIGHT * Math.min(strain(whole, parts), 1);
  if (node.isFixed || !isLast) return cost + OPEN_VALENCE_WEIGHT * Math.abs(laid - node.quads.length - parts);
  return cost + VALENCE_WEIGHT * (Math.abs(laid - node.valence) - Math.abs(node.quads.length + parts - node.valence));
}

/** The cost of leaving too little room between the quad and the fronts that it does not touch. */
function crowding(tips: readonly Tip[], { corners }: Vicinity): number {
  const ring = tips.map(({ node }) => node.position);
  const scale = Math.min(
    tips[0].node.size,
    tips[1].node.size,
    SIDE_PER_DIAGONAL * gap(ring[0], ring[2]),
    SIDE_PER_DIAGONAL * gap(ring[1], ring[3]),
  );
  let room = Infinity;
  for (const { position, next } of corners) {
    if (ring.includes(position)) continue;
    const isBeside = ring.includes(next.position);
    for (let k = 0; k < 4; k++) {
      const tip = tips[k];
      const after = tips[(k + 1) % 4];
      if (!tip.corner && !isBeside)
        room = Math.min(room, gapToSegment(ring[k].point, position.point, next.position.point));
      if (!isOnFront(tip, after) && turn(ring[k], ring[(k + 1) % 4], position) <= 0)
        room = Math.min(room, BESIDE_AN_EDGE * gapToSegment(position.point, ring[k].point, ring[(k + 1) % 4].point));
    }
  }
  const shortest = ring.reduce((least, position, k) => Math.min(least, gap(position, ring[(k + 1) % 4])), scale);
  return room < LEAST_ROOM * shortest ? Infinity : CROWDING_WEIGHT * Math.max(0, CLEARANCE - room / scale) ** 2;
}
