/*
 * The quad to lay on an edge of a front (Castro Sobrinho, 3.3, 3.5 and 3.8). The angle at each end says how many quads
 * will share it: one at a corner, two on a side, three at a wedge and four at a sharp wedge. That gives the usual quad.
 * If it would come too near another front, or be poor, shorter ones and ones that reach across compete with it.
 *
 *     left ---- right
 *      |          |
 *  -- start ---> end --
 */
import { add, between, gapToSegment, subtract } from "../../geometry/vector.js";
import { type Corner, type Fronts, isOnFront, sees, type Tip, tipOf, type Vicinity } from "./front.js";
import { gap, isPole, RIGHT, turn } from "./ground.js";
import type { Node, Pavement } from "./pavement.js";
import { quality } from "./quality.js";
import { T } from "./tune.js";

export interface Proposal {
  tips: Tip[];
  /** 0 for a square that leaves right angles and room. */
  cost: number;
  /** Whether it belongs in a row: it is good, and meets no other front. */
  isPlain: boolean;
}

/** No quad is laid that is worse than this share of what the outline allows. */
const LEAST_QUALITY = 0.05;

/** How many quads should share an angle at a node that has some already, and no other gap. */
function shareOut(angle: number, node: Node, laid: number, isLast: boolean): number {
  const natural = Math.max(1, Math.round(angle / RIGHT));
  if (node.isFixed || !isLast) return natural;
  const regular = node.valence - laid;
  return regular > 0 && Math.abs(angle / RIGHT - regular) < T.hold ? regular : Math.max(natural, 3 - laid);
}

function strain(angle: number, parts: number): number {
  return 4 * parts * (angle / parts / RIGHT - 1) ** 2;
}

export class Proposer {
  constructor(
    private readonly pavement: Pavement,
    private readonly fronts: Fronts,
    private readonly noise?: () => number,
  ) {}

  partsAt(corner: Corner): number {
    const { node, previous, next } = corner;
    // The two sides of a seam meet at a pole, and a quad cannot have both.
    const least = previous.node.isFixed && previous.node.point === next.node.point ? 3 : 1;
    return Math.max(least, shareOut(corner.angle, node, node.quads.length, node.corners.length === 1));
  }

  /** `eager` asks for the best there is, even if it is not plain. */
  propose(start: Corner, eager: boolean): Proposal | undefined {
    const end = start.next;
    const size = (start.node.size + end.node.size) / 2;
    const vicinity = this.fronts.near([start.site, end.site], 1.8 * Math.max(size, 0.7 * start.length));
    const [lefts, rights] = [[] as Tip[], [] as Tip[]];
    const angles = [start.angle, end.angle];
    const parts = [this.partsAt(start), this.partsAt(end)];
    const beside = [tipOf(start.previous), tipOf(end.next)];
    const fresh = (side: number, count: number, factor: number): Tip =>
      this.project(side ? end : start, side, angles[side], count, factor, parts[1 - side] === 1);
    let best: Proposal | undefined;
    const consider = (left: Tip, right: Tip): void => {
      const tips = [tipOf(start), tipOf(end), right, left];
      const isAcross = (left.corner && left !== beside[0]) || (right.corner && right !== beside[1]);
      const bound = best?.cost ?? Infinity;
      const cost = left.node === right.node ? Infinity : this.costOf(tips, vicinity, bound);
      if (cost < bound) best = { tips, cost, isPlain: !isAcross && cost < T.row };
    };
    for (const [side, tips] of [lefts, rights].entries()) tips.push(parts[side] === 1 ? beside[side] : fresh(side, parts[side], 1));
    consider(lefts[0], rights[0]);
    if (best && best.cost < T.row / 3) return best;

    for (const [side, tips] of [lefts, rights].entries()) {
      const [angle, count] = [angles[side], parts[side]];
      if (count > 1) tips.push(fresh(side, count, T.short));
      if (count > 1 && eager) tips.push(fresh(side, count, 0.4));
      if (count > 1 && eager && parts[1 - side] === 1) tips.push(this.midway(start, side));
      if (count > 1 && angle < 1.9 * RIGHT) tips.push(beside[side]);
      const other = angle / RIGHT > count ? count + 1 : count - 1;
      if (other > 1 && Math.abs(angle / RIGHT - other) < 0.8) tips.push(fresh(side, other, 1));
      tips.push(...this.across(side ? end : start, side, angle, vicinity, size));
    }
    for (const left of lefts) for (const right of rights) if (left !== lefts[0] || right !== rights[0]) consider(left, right);
    return best;
  }

  /** A new node for the left side (0) or the right (1). Beside a corner, it leans towards making a parallelogram. */
  private project(corner: Corner, side: number, angle: number, parts: number, factor: number, isBesideCorner: boolean): Tip {
    const { ground } = this.pavement;
    const { node, site, previous, next } = corner;
    const height = node.size ** (1 - T.height) * ((previous.length + corner.length) / 2) ** T.height;
    const length = (factor * height) / Math.max(0.85, Math.sin(angle / parts));
    const share = side ? 1 - 1 / parts : 1 / parts;
    if (isPole(site) || !isBesideCorner)
      return { node: this.pavement.nodeAt(ground.ray(site, next.site, previous.site, angle, share, length), node.size) };
    const [hub, beyond] = side ? [previous, previous.previous] : [next, next.next];
    const parallel = add(site.point, subtract(beyond.site.point, hub.site.point));
    // In a sharp corner that would be a needle, so the quad is a blunt kite.
    const target = hub.angle < 0.7 * RIGHT
      ? between(between(site.point, beyond.site.point, 0.5), parallel, T.kite * factor * Math.tan(hub.angle / 2))
      : between(ground.aim(site, next.site, previous.site, angle, share, length), parallel, (parts > 2 ? 0.5 : T.para) * factor);
    return { node: this.pavement.nodeAt(ground.towards(site, target), (node.size + beyond.node.size) / 2) };
  }

  /** For a channel that is two quads wide: a new node between its walls, one step on. */
  private midway(start: Corner, side: number): Tip {
    const walls = side ? [start.previous, start.next.next.next] : [start.previous.previous, start.next.next];
    return { node: this.pavement.nodeAt(this.pavement.ground.among(walls.map(({ site }) => site)), walls[side].node.size) };
  }

  /** The few corners of other fronts, or of other parts of this one, that a side could best reach to. */
  private across(corner: Corner, side: number, angle: number, { corners }: Vicinity, size: number): Tip[] {
    const { site, previous, next } = corner;
    const found: { other: Corner; cost: number }[] = [];
    for (const other of corners) {
      const length = gap(site, other.site) / size;
      if (length > 2 || other.node === corner.node || other.node === previous.node || other.node === next.node) continue;
      if (!this.fronts.mayBeApart(corner, other, 1) || !sees(corner, other.site) || !sees(other, site)) continue;
      const fromNext = this.pavement.ground.angle(site, next.site, other.site);
      const own = side ? angle - fromNext : fromNext;
      if (own < 1.85 * RIGHT) found.push({ other, cost: strain(own, 1) + length * length });
    }
    return found.sort((a, b) => a.cost - b.cost).slice(0, 2).map(({ other }) => tipOf(other));
  }

  /** Infinite if the quad cannot be laid, or costs more than `bound`. */
  costOf(tips: readonly Tip[], vicinity: Vicinity, bound = Infinity): number {
    const [a, b, c, d] = tips.map(({ node }) => node.site);
    const limit = Math.min(tips[0].node.limit, tips[1].node.limit);
    const share = quality(a, b, c, d) / limit;
    if (!(share > LEAST_QUALITY)) return Infinity;
    let cost = T.skew * Math.max(0, 1 / share - 1.3) + T.noise * (this.noise?.() ?? 0);
    for (let k = 0; k < 4; k++) {
      const [before, tip, after] = [tips[(k + 3) % 4], tips[k], tips[(k + 1) % 4]];
      cost += this.angleCost(before, tip, after);
      if (isOnFront(tip, after)) continue;
      if (tip.node.isFixed && tip.node.point === after.node.point) return Infinity;
      const length = (2 * gap(tip.node.site, after.node.site)) / (tip.node.size + after.node.size);
      cost += T.length * Math.log(Math.max(T.shortest, length)) ** 2;
    }
    if (cost < bound) cost += this.crowding(tips, vicinity);
    return cost < bound && this.fronts.hasRoomFor(tips, vicinity) ? cost : Infinity;
  }

  /** How much worse a node's angles and valence are likely to end up, for having this quad. */
  private angleCost(before: Tip, tip: Tip, after: Tip): number {
    const [{ ground }, { node, corner }] = [this.pavement, tip];
    const own = ground.angle(node.site, after.node.site, before.node.site);
    const weight = node.isFixed ? 1 : T.free;
    if (!corner) return weight * strain(own, 1);
    const [whole, isLast] = [corner.angle, node.corners.length === 1];
    const [hasFirst, hasSecond] = [!isOnFront(tip, after), !isOnFront(before, tip)];
    const first = !hasFirst ? 0 : hasSecond ? ground.angle(node.site, corner.next.site, after.node.site) : whole - own;
    let [cost, laid] = [weight * strain(own, 1), node.quads.length + 1];
    for (const rest of [hasFirst ? first : undefined, hasSecond ? whole - own - first : undefined]) {
      if (rest === undefined) continue;
      if (rest <= 0) return Infinity;
      const parts = shareOut(rest, node, laid, isLast && hasFirst !== hasSecond);
      cost += rest < RIGHT / 2 ? T.sliver * (2 - (2 * rest) / RIGHT) : T.piece * strain(rest, parts);
      laid += parts;
    }
    const parts = this.partsAt(corner);
    cost -= T.piece * Math.min(strain(whole, parts), 1);
    if (node.isFixed || !isLast) return cost + (T.irregular / 2) * Math.abs(laid - node.quads.length - parts);
    return cost + T.irregular * (Math.abs(laid - node.valence) - Math.abs(node.quads.length + parts - node.valence));
  }

  /** The cost of leaving too little room between the quad and the fronts that it does not touch. */
  private crowding(tips: readonly Tip[], { corners }: Vicinity): number {
    const ring = tips.map(({ node }) => node.site);
    const scale = Math.min(tips[0].node.size, tips[1].node.size, 0.8 * gap(ring[0], ring[2]), 0.8 * gap(ring[1], ring[3]));
    let room = Infinity;
    for (const { site, next } of corners) {
      if (ring.includes(site)) continue;
      const isBeside = ring.includes(next.site);
      for (let k = 0; k < 4; k++) {
        const [tip, after] = [tips[k], tips[(k + 1) % 4]];
        if (!tip.corner && !isBeside) room = Math.min(room, gapToSegment(ring[k].point, site.point, next.site.point));
        if (!isOnFront(tip, after) && turn(ring[k], ring[(k + 1) % 4], site) <= 0)
          room = Math.min(room, 1.4 * gapToSegment(site.point, ring[k].point, ring[(k + 1) % 4].point));
      }
    }
    const shortest = ring.reduce((least, site, k) => Math.min(least, gap(site, ring[(k + 1) % 4])), scale);
    return room < 0.15 * shortest ? Infinity : T.crowd * Math.max(0, T.clear - room / scale) ** 2;
  }
}
