/*
 * Advances fronts until they close (Castro Sobrinho, 3.2). A round goes along all of them and lays one row. An edge whose
 * quad would meet another front, or be poor, waits. When no row can go on, the waiting edges are taken best first.
 */
import TinyQueue from "tinyqueue";
import { close, shortLoop } from "./closure.js";
import { partsAt } from "./costs.js";
import type { Corner, Leg, Node } from "./elements.js";
import { Fronts, type Tip } from "./front.js";
import type { Pavement } from "./pavement.js";
import { Proposer } from "./proposals.js";
import { relaxNodes } from "./relaxation.js";
import { Upkeep } from "./upkeep.js";

/**
 * An edge sits a round out if its size is more than this many times the least on the fronts. That is about two rows of
 * the usual growth.
 */
const LEAD = 1.6;
/**
 * An edge that has no quad yet waits at this cost. It is above that of any fair quad, so its surroundings change first.
 */
const NO_PROPOSAL = 10;
/**
 * An edge whose cost has risen by more than this while it waited goes back in the queue. Less would seldom change the
 * order.
 */
const STALE = 0.1;

export interface Effort {
  /** It stops once it has laid so many quads. */
  most: number;
  /** Added to each cost, so that a second try goes another way. */
  noise?: () => number;
}

class Advance {
  readonly fronts: Fronts;
  private readonly proposer: Proposer;
  private readonly upkeep: Upkeep;
  private readonly waiting = new TinyQueue<{ corner: Corner; cost: number }>([], (a, b) => a.cost - b.cost);
  /** The edges for the next round. */
  private row: Corner[] = [];
  /** The nodes that this round has made. */
  private readonly fresh = new Set<Node>();
  private round = 0;
  private steps = 0;

  constructor(
    private readonly pavement: Pavement,
    legs: readonly Leg[],
    private readonly effort: Effort,
  ) {
    this.fronts = new Fronts(pavement.parametrization, legs);
    this.proposer = new Proposer(pavement, this.fronts, effort.noise);
    this.upkeep = new Upkeep(pavement, this.fronts);
  }

  run(): void {
    for (let before = -1; this.steps > before && this.steps < this.effort.most;) {
      before = this.steps;
      for (const corner of this.fronts.corners) this.schedule(corner);
      while (this.row.length + this.waiting.length > 0 && this.steps < this.effort.most) {
        if (this.row.length > 0) this.layRow();
        else this.takeWaiting();
      }
    }
  }

  private schedule(corner: Corner): void {
    if (corner.round > this.round) return;
    corner.round = this.round + 1;
    this.row.push(corner);
  }

  private layRow(): void {
    const { upkeep, proposer } = this;
    const all = this.row.filter(({ isLive }) => isLive);
    // After the first row, fine fronts go ahead, so that they have grown by the time that they meet coarse ones.
    const coarsest =
      this.round === 0 ? Infinity : LEAD * all.reduce((least, { node }) => Math.min(least, node.size), Infinity);
    const row = all.filter(({ node }) => node.size <= coarsest);
    this.row = [];
    this.round++;
    for (const corner of all) if (corner.node.size > coarsest) this.schedule(corner);
    this.fresh.clear();
    for (const corner of row) upkeep.smooth(corner);
    for (const corner of row) if (corner.isLive) this.tidy(corner);
    for (const tips of upkeep.corrections(row)) row.push(...this.lay(tips, true));
    // Rows start from corners, whose quads are the surest.
    const starts = row.filter((corner) => corner.isLive && partsAt(corner) === 1);
    for (const start of [...starts, ...row]) {
      for (const stack = [start]; stack.length > 0;) {
        const corner = stack.pop()!;
        if (!corner.isLive || corner.round !== this.round) continue;
        corner.round--;
        if (this.tidy(corner)) continue;
        const proposal = proposer.propose(corner, false);
        if (!proposal?.isPlain) this.waiting.push({ corner, cost: proposal?.cost ?? NO_PROPOSAL });
        else {
          const [, end, right] = proposal.tips;
          stack.push(...this.lay(proposal.tips, true), end.corner!.isLive ? end.corner! : right.corner!);
        }
      }
    }
  }

  private takeWaiting(): void {
    const { corner, cost } = this.waiting.pop()!;
    if (!corner.isLive || this.tidy(corner)) return;
    const proposal = this.proposer.propose(corner, true);
    if (!proposal) return;
    if (proposal.cost > cost + STALE) return this.waiting.push({ corner, cost: proposal.cost });
    for (const made of this.lay(proposal.tips)) this.disturb(made);
  }

  private disturb(corner: Corner): void {
    for (const edge of [corner.previous, corner, corner.next]) this.schedule(edge);
  }

  /** Closes the corner's loop or seams it, if that can be done. */
  private tidy(corner: Corner): boolean {
    const loop = shortLoop(corner);
    const seamed = loop && close(this.pavement, this.fronts, loop) ? corner : this.upkeep.seam(corner);
    if (!seamed) return false;
    this.steps++;
    if (seamed.isLive) this.disturb(seamed.previous);
    if (seamed.isLive) this.disturb(seamed);
    return true;
  }

  /** Returns the new edges. In a row, those that start from a node of an earlier round belong to this one. */
  private lay(tips: readonly Tip[], isInRow = false): Corner[] {
    const nodes = tips.map(({ node }) => node);
    const made = this.fronts.pass(tips);
    this.pavement.add({ nodes, isFallback: false });
    this.steps++;
    relaxNodes(this.pavement, nodes, 1);
    for (const { node, corner } of tips) if (!corner) this.fresh.add(node);
    for (const corner of made) {
      if (isInRow && this.fresh.has(corner.node) !== this.fresh.has(corner.next.node)) corner.round = this.round;
      else this.schedule(corner);
    }
    return made;
  }
}

/**
 * Paves to the left of some legs, and returns those of the fronts that it could not close. The legs must make loops
 * that do not cross, each with an even number. It adds convex quads to the pavement, and moves only nodes that are not
 * fixed.
 */
export function advance(pavement: Pavement, legs: readonly Leg[], effort: Effort): Leg[] {
  const work = new Advance(pavement, legs, effort);
  work.run();
  const left = work.fronts.corners;
  for (const { node } of left) node.corners.length = 0;
  return left.map(({ node, next }) => [node, next.node]);
}
