// What is done to a front between rows: smoothing, seaming, and keeping its edges at their size (Castro Sobrinho, 3.4, 3.6, 3.7).
import { RIGHT, STRAIGHT } from "../../../geometry/angles.js";
import { add, between, distance, mean, subtract, type Vec } from "../../../geometry/vector.js";
import { gap, type SurfacePoint } from "../../topology/parametrization.js";
import { costOf, partsAt, SLIVER } from "./costs.js";
import { type Corner, LEAST_VALENCE, type Node } from "./elements.js";
import { type Fronts, type Tip, tipOf } from "./front.js";
import { type Pavement, worstOf } from "./pavement.js";

/**
 * A row gets a tuck if its edges would be shorter than this share of their size. With `LONGEST` it spans a factor of
 * two.
 */
const SHORTEST = 0.68;
/** A row gets a wedge if its edges would be longer than this many times their size. */
const LONGEST = 1.4;
/** The height of a wedge's diamond, in sizes. It is near the diagonal of a square. */
const DIAMOND = 1.3;
/** The room that a wedge or a tuck needs ahead, in sizes. It pays only if some rows follow it. */
const ROOM_AHEAD = 3.3;
/** The share of the disc over that room which must be free. The front's own nodes touch its rim, and must not count. */
const CLEAR_AHEAD = 0.75;
/**
 * Fronts are looked for within so many sizes of a wedge or a tuck. That is its height and the room that it should
 * leave.
 */
const SEARCH_REACH = 2;
/** Edges that are within this share of their size need no wedge or tuck yet, so their angles are not worked out. */
const NEAR_SIZE = 0.08;
/**
 * A row that would shrink below this share is no more urgent. Its length may even come out negative, which has no
 * logarithm.
 */
const LEAST_STRETCH = 0.1;
/**
 * What a radian of bend adds to a node's urgency, so that wedges and tucks go where the front bends their way already.
 */
const BEND_URGENCY = 0.5;
/**
 * On a front that bends by less than this, a wedge or a tuck changes the size alone, so its tip is meant to be
 * irregular.
 */
const NEARLY_STRAIGHT = RIGHT / 4;
/** A tuck draws its node back by so many sizes. That makes its angle about 145 degrees, which one quad can fill. */
const TUCK_RETREAT = 0.3;
/** A tuck's tip is so many sizes ahead of its sides. It is a little low, since the next row draws it on. */
const TUCK_HEIGHT = 0.85;
/** Drawing back may take the quads behind down to this. They recover once the node is inside and relaxed. */
const TUCKED_QUALITY = 0.4;
/** A seam may take its quads down to this. A quad in the sliver would often be worse. */
const SEAMED_QUALITY = 0.35;
/** Smoothing a front may take its quads down to this. It is high, since nothing forces that move. */
const SMOOTHED_QUALITY = 0.7;
/** Smoothing takes a node this share of the way to its goal. The whole way would make a zigzag swing to and fro. */
const DAMPING = 0.5;
/** A node that is within so many sizes of its goal stays. The move would not be worth its search of the fronts. */
const LEAST_SHIFT = 0.04;

/** The corners from some steps before one to as many after. */
function stretchAbout(corner: Corner, steps: number): Corner[] {
  let at = corner;
  for (let k = 0; k < steps; k++) at = at.previous;
  const stretch = [at];
  while (stretch.length <= 2 * steps) stretch.push((at = at.next));
  return stretch;
}

export class Upkeep {
  constructor(
    private readonly pavement: Pavement,
    private readonly fronts: Fronts,
  ) {}

  /** Moves a node of a front, unless a quad would fall below `floor` or the fronts would cross. */
  private shift(node: Node, target: Vec, floor: number): boolean {
    const { pavement, fronts } = this;
    const old = node.position;
    const position = pavement.parametrization.towards(old, target);
    node.position = position;
    const worst = worstOf(node.quads);
    node.position = old;
    if (!(worst > floor || worst > worstOf(node.quads)) || !fronts.mayMove(node, position)) return false;
    pavement.move(node, position);
    fronts.follow(node);
    return true;
  }

  /** A node on a side goes towards the middle of its neighbours, and one that juts out towards a parallelogram. */
  smooth(corner: Corner): void {
    const { node, position, previous, next } = corner;
    if (!corner.node.isLoose || node.quads.length > 2) return;
    let goal = between(previous.position.point, next.position.point, 1 / 2);
    if (node.quads.length === 1 && node.valence === 4) {
      const { nodes } = node.quads[0];
      goal = subtract(
        add(previous.position.point, next.position.point),
        nodes[(nodes.indexOf(node) + 2) % 4].position.point,
      );
    }
    if (distance(goal, position.point) > LEAST_SHIFT * node.size)
      this.shift(node, between(position.point, goal, DAMPING), SMOOTHED_QUALITY);
  }

  /** Closes a sliver by making one node of the two beside it. Returns the corner there. */
  seam(corner: Corner): Corner | undefined {
    const { pavement, fronts } = this;
    const { previous, next, node } = corner;
    if (corner.angle > SLIVER || next.next === previous.previous || next.next === previous) return undefined;
    if (previous.node === next.node || (corner.node.isLoose && node.quads.length < LEAST_VALENCE)) return undefined;
    const [gone, kept] = previous.node.isFixed ? [next.node, previous.node] : [previous.node, next.node];
    if (gone.isFixed || gone.quads.some(({ nodes }) => nodes.includes(kept))) return undefined;
    const position: SurfacePoint = kept.isFixed
      ? kept.position
      : pavement.parametrization.among([gone.position, kept.position]);
    if (![gone, kept].every((end) => end.position === position || fronts.mayMove(end, position, [previous, corner])))
      return undefined;
    const floor = Math.min(SEAMED_QUALITY, worstOf([...gone.quads, ...kept.quads]));
    const isSeamed = pavement.attempt(() => {
      pavement.move(kept, position);
      pavement.merge(gone, kept);
      return worstOf(kept.quads) >= floor;
    });
    return isSeamed ? fronts.zip(corner, kept) : undefined;
  }

  /** How long the edges about a corner would be after one more row, against how long they should be. 1 if it is no plain side. */
  private stretchAt(corner: Corner): number {
    const stretch = stretchAbout(corner, 2);
    let length = 0;
    let wanted = 0;
    for (let k = 0; k < 4; k++) {
      length += stretch[k].length;
      wanted += (stretch[k].node.size + stretch[k + 1].node.size) / 2;
    }
    if (Math.abs(length / wanted - 1) < NEAR_SIZE) return 1;
    for (const [k, at] of stretch.entries()) {
      const angle = at.angle;
      const parts = partsAt(at);
      if (parts !== 2 && k % 4 !== 0) return 1;
      if (parts === 2) length += (angle - STRAIGHT) * at.node.size * (k % 4 === 0 ? 1 / 2 : 1);
    }
    return length / wanted;
  }

  /** The quads that put two more edges into a row, or two fewer, where it needs that most. They are laid as they come. */
  *corrections(row: readonly Corner[]): Generator<Tip[]> {
    const needs = row.flatMap((corner) => {
      const stretch = corner.isLive && corner.node.isLoose ? this.stretchAt(corner) : 1;
      if (stretch < LONGEST && stretch > SHORTEST) return [];
      const bend = (corner.angle - STRAIGHT) * Math.sign(stretch - 1);
      return { corner, stretch, urgency: Math.abs(Math.log(Math.max(stretch, LEAST_STRETCH))) + BEND_URGENCY * bend };
    });
    const served = new Set<Corner>();
    for (const { corner, stretch } of needs.sort((a, b) => b.urgency - a.urgency)) {
      if (served.has(corner) || !corner.isLive || !this.hasRoomAhead(corner)) continue;
      const around = stretchAbout(corner, Math.max(1, Math.round(2 / Math.abs(stretch - 1)) - 1));
      const tips = stretch > 1 ? this.wedge(corner) : this.tuck(corner);
      const vicinity = tips && this.fronts.near([corner.position], SEARCH_REACH * corner.node.size);
      if (!vicinity || costOf(this.fronts, tips, vicinity) === Infinity) continue;
      for (const other of around) served.add(other);
      yield tips;
    }
  }

  /** A change of size is of no use just before the front meets another. */
  private hasRoomAhead(corner: Corner): boolean {
    const { position, next, previous, node } = corner;
    const reach = (ROOM_AHEAD * node.size) / 2;
    const ahead = this.pavement.parametrization.ray(
      position,
      next.position,
      previous.position,
      corner.angle,
      1 / 2,
      reach,
    );
    return this.fronts.near([ahead], reach).corners.every((other) => gap(other.position, ahead) > CLEAR_AHEAD * reach);
  }

  /** A diamond that stands on a node. */
  private wedge(corner: Corner): Tip[] {
    const { position, next, previous, node } = corner;
    const angle = corner.angle;
    const tips = [1 / 3, 1 / 2, 2 / 3].map((share) => {
      const length = node.size * (share === 1 / 2 ? DIAMOND : 1);
      return {
        node: this.pavement.nodeAt(
          this.pavement.parametrization.ray(position, next.position, previous.position, angle, share, length),
          node.size,
        ),
      };
    });
    if (angle < STRAIGHT + NEARLY_STRAIGHT) tips[1].node.valence = 3;
    return [tipOf(corner), ...tips];
  }

  /** One quad on both edges at a node, which is drawn back to make a corner. */
  private tuck(corner: Corner): Tip[] | undefined {
    const { position, next, previous, node } = corner;
    const { parametrization } = this.pavement;
    const angle = corner.angle;
    const aim = (length: number): Vec =>
      parametrization.aim(position, next.position, previous.position, angle, 1 / 2, length * node.size);
    const middle = mean([next.position.point, previous.position.point]);
    if (!this.shift(node, aim(-TUCK_RETREAT), TUCKED_QUALITY)) return undefined;
    const tip = this.pavement.nodeAt(
      parametrization.towards(position, add(middle, subtract(aim(TUCK_HEIGHT), position.point))),
      node.size,
    );
    if (angle > STRAIGHT - NEARLY_STRAIGHT) tip.valence = 5;
    return [tipOf(previous), tipOf(corner), tipOf(next), { node: tip }];
  }
}
