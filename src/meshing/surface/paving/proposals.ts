/*
 * The quad to lay on an edge of a front (Castro Sobrinho, 3.3, 3.5 and 3.8). The angle at each end says how many quads
 * will share it, which gives the usual quad. If that would come too near another front, or be poor,
 * shorter ones and ones that reach across compete with it.
 *
 *     left ---- right
 *      |          |
 *  -- start ---> end --
 */
import { RIGHT } from "../../../geometry/angles.js";
import { add, between, subtract } from "../../../geometry/vector.js";
import { gap, isPole } from "../../topology/parametrization.js";
import { costOf, partsAt, strain } from "./costs.js";
import type { Corner } from "./elements.js";
import { type Fronts, sees, type Tip, tipOf, type Vicinity } from "./front.js";
import type { Pavement } from "./pavement.js";

export interface Proposal {
  tips: Tip[];
  /** 0 for a square that leaves right angles and room. */
  cost: number;
  /** Whether it belongs in a row: it is good, and meets no other front. */
  isPlain: boolean;
}

/** The most that a quad in a row may cost. A worse one waits, since its neighbours may give it a better shape. */
const PLAIN = 0.8;
/** The share of its usual height that a short quad has. */
const SHORT = 0.77;
/** The same for the lowest quad, which is a last resort in a narrow gap. */
const STUB = 0.4;
/** The usual quad is taken at once if it costs less than this. Most do, and another would seldom beat it. */
const UNRIVALLED = PLAIN / 3;
/** Fronts are looked for within so many sizes of an edge. That is a quad's height and the room that it should leave. */
const SEARCH_REACH = 1.8;
/**
 * An edge that is much longer than its size gets a larger quad, so this share of its length then stands for the size.
 */
const LONG_EDGE = 0.7;
/** One quad may fill an angle up to this. Nearer to straight, it would be a triangle. */
const WIDEST_CLOSED = 1.9 * RIGHT;
/**
 * An angle is also tried with one quad more or fewer, if it is within so many right angles of that. Further off, the
 * quads would be poor.
 */
const OTHER_COUNT = 0.8;
/**
 * A quad's height is a geometric mean, in which the wanted size has this weight. So the rows soon come to that size.
 */
const SIZE_POWER = 0.8;
/** The rest of the weight goes to the length of the front's edges, which keeps the quads near square meanwhile. */
const LENGTH_POWER = 0.2;
/**
 * A slanting side is longer, to keep the row's height, but no more than at about 60 degrees. Beyond that it would jut
 * out.
 */
const LEAST_SINE = 0.85;
/** In a corner that is sharper than this, a parallelogram would be a needle. */
const SHARP = 0.7 * RIGHT;
/** The kite that goes there has this share of the height that would make its tip a right angle, so the tip is blunt. */
const KITE_HEIGHT = 0.8;
/**
 * Beside a corner, a new node on a side goes this share of the way to making a parallelogram. It is little, since the
 * row goes on from there.
 */
const SIDE_LEAN = 0.2;
/** The same at a wedge, whose other quads can take up the difference. */
const WEDGE_LEAN = 0.5;
/** A side reaches across at most so many sizes. A wider gap has room for two quads. */
const LONGEST_BRIDGE = 2;
/**
 * A side that reaches across makes at most this angle with the edge. Nearer to straight, the quad would be a triangle.
 */
const WIDEST_BRIDGED = 1.85 * RIGHT;
/**
 * So many corners across are tried for each side. Every left one is paired with every right one, so more would be slow.
 */
const MOST_BRIDGES = 2;

export class Proposer {
  constructor(
    private readonly pavement: Pavement,
    private readonly fronts: Fronts,
    private readonly noise?: () => number,
  ) {}

  /** `eager` asks for the best there is, even if it is not plain. */
  propose(start: Corner, eager: boolean): Proposal | undefined {
    const end = start.next;
    const size = (start.node.size + end.node.size) / 2;
    const vicinity = this.fronts.near(
      [start.position, end.position],
      SEARCH_REACH * Math.max(size, LONG_EDGE * start.length),
    );
    const lefts: Tip[] = [];
    const rights: Tip[] = [];
    const angles = [start.angle, end.angle];
    const parts = [partsAt(start), partsAt(end)];
    const beside = [tipOf(start.previous), tipOf(end.next)];
    const fresh = (side: number, count: number, factor: number): Tip =>
      this.project(side ? end : start, side, angles[side], count, factor, parts[1 - side] === 1);
    let best: Proposal | undefined;
    const consider = (left: Tip, right: Tip): void => {
      const tips = [tipOf(start), tipOf(end), right, left];
      const isAcross = (left.corner && left !== beside[0]) || (right.corner && right !== beside[1]);
      const bound = best?.cost ?? Infinity;
      const noise = this.noise?.() ?? 0;
      const cost = left.node === right.node ? Infinity : noise + costOf(this.fronts, tips, vicinity, bound - noise);
      if (cost < bound) best = { tips, cost, isPlain: !isAcross && cost < PLAIN };
    };
    for (const [side, tips] of [lefts, rights].entries())
      tips.push(parts[side] === 1 ? beside[side] : fresh(side, parts[side], 1));
    consider(lefts[0], rights[0]);
    if (best && best.cost < UNRIVALLED) return best;

    for (const [side, tips] of [lefts, rights].entries()) {
      const angle = angles[side];
      const count = parts[side];
      if (count > 1) tips.push(fresh(side, count, SHORT));
      if (count > 1 && eager) tips.push(fresh(side, count, STUB));
      if (count > 1 && eager && parts[1 - side] === 1) tips.push(this.midway(start, side));
      if (count > 1 && angle < WIDEST_CLOSED) tips.push(beside[side]);
      const other = angle / RIGHT > count ? count + 1 : count - 1;
      if (other > 1 && Math.abs(angle / RIGHT - other) < OTHER_COUNT) tips.push(fresh(side, other, 1));
      tips.push(...this.across(side ? end : start, side, angle, vicinity, size));
    }
    for (const left of lefts)
      for (const right of rights) if (left !== lefts[0] || right !== rights[0]) consider(left, right);
    return best;
  }

  /** A new node for the left side (0) or the right (1). Beside a corner, it leans towards making a parallelogram. */
  private project(
    corner: Corner,
    side: number,
    angle: number,
    parts: number,
    factor: number,
    isBesideCorner: boolean,
  ): Tip {
    const { parametrization } = this.pavement;
    const { node, position, previous, next } = corner;
    const height = node.size ** SIZE_POWER * ((previous.length + corner.length) / 2) ** LENGTH_POWER;
    const length = (factor * height) / Math.max(LEAST_SINE, Math.sin(angle / parts));
    const share = side ? 1 - 1 / parts : 1 / parts;
    if (isPole(position) || !isBesideCorner)
      return {
        node: this.pavement.nodeAt(
          parametrization.ray(position, next.position, previous.position, angle, share, length),
          node.size,
        ),
      };
    const [hub, beyond] = side ? [previous, previous.previous] : [next, next.next];
    const parallel = add(position.point, subtract(beyond.position.point, hub.position.point));
    const target =
      hub.angle < SHARP
        ? between(
            between(position.point, beyond.position.point, 1 / 2),
            parallel,
            KITE_HEIGHT * factor * Math.tan(hub.angle / 2),
          )
        : between(
            parametrization.aim(position, next.position, previous.position, angle, share, length),
            parallel,
            (parts > 2 ? WEDGE_LEAN : SIDE_LEAN) * factor,
          );
    return {
      node: this.pavement.nodeAt(parametrization.towards(position, target), (node.size + beyond.node.size) / 2),
    };
  }

  /** For a channel that is two quads wide: a new node between its walls, one step on. */
  private midway(start: Corner, side: number): Tip {
    const walls = side ? [start.previous, start.next.next.next] : [start.previous.previous, start.next.next];
    return {
      node: this.pavement.nodeAt(
        this.pavement.parametrization.among(walls.map(({ position }) => position)),
        walls[side].node.size,
      ),
    };
  }

  /** The few corners of other fronts, or of other parts of this one, that a side could best reach to. */
  private across(corner: Corner, side: number, angle: number, { corners }: Vicinity, size: number): Tip[] {
    const { position, previous, next } = corner;
    const found: { other: Corner; cost: number }[] = [];
    for (const other of corners) {
      const length = gap(position, other.position) / size;
      if (
        length > LONGEST_BRIDGE ||
        other.node === corner.node ||
        other.node === previous.node ||
        other.node === next.node
      )
        continue;
      if (!this.fronts.mayBeApart(corner, other, 1) || !sees(corner, other.position) || !sees(other, position))
        continue;
      const fromNext = this.pavement.parametrization.angle(position, next.position, other.position);
      const own = side ? angle - fromNext : fromNext;
      if (own < WIDEST_BRIDGED) found.push({ other, cost: strain(own, 1) + length * length });
    }
    return found
      .sort((a, b) => a.cost - b.cost)
      .slice(0, MOST_BRIDGES)
      .map(({ other }) => tipOf(other));
  }
}
