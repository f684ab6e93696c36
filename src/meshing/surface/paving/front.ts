/*
 * The fronts: closed loops of edges that have what is not yet paved on their left. They never cross, and each has an
 * even number of edges. Whatever is done to them is checked first, against the edges that an R-tree finds nearby.
 */
import RBush, { type BBox } from "rbush";
import { UnionFind } from "../../../base/union-find.js";
import { norm } from "../../../geometry/vector.js";
import { successorsOf } from "../../topology/loops.js";
import { type Parametrization, type SurfacePoint, turn } from "../../topology/parametrization.js";
import { Corner, type Leg, type Node } from "./elements.js";

/** An edge's box is wider by this share of its length, so that smoothing seldom has to enter it in the R-tree again. */
const BOX_MARGIN = 0.25;

/** A vertex of a quad to come: a corner of a front, or a new node. */
export interface Tip {
  node: Node;
  corner?: Corner;
}

export function tipOf(corner: Corner): Tip {
  return { node: corner.node, corner };
}

/** Whether the edge from one tip to another is on a front. */
export function isOnFront(from: Tip, to: Tip): boolean {
  return from.corner !== undefined && from.corner.next === to.corner;
}

/** Joins legs into loops of corners. */
export function loopsOf(parametrization: Parametrization, legs: readonly Leg[]): Corner[][] {
  const corners = legs.map(([from]) => new Corner(parametrization, from));
  successorsOf(legs).forEach((next, leg) => link(corners[leg], corners[next]));
  const loops: Corner[][] = [];
  for (const start of corners) {
    const loop: Corner[] = [];
    for (let at = start; at.tone < 0; at = at.next) at.tone = 2 * loops.length + (loop.push(at) % 2);
    if (loop.length > 0) loops.push(loop);
  }
  return loops;
}

/** Whether two segments with four different ends have a point in common. */
function meet(a: SurfacePoint, b: SurfacePoint, c: SurfacePoint, d: SurfacePoint): boolean {
  if (Math.max(a.x, b.x) < Math.min(c.x, d.x) || Math.max(c.x, d.x) < Math.min(a.x, b.x)) return false;
  if (Math.max(a.y, b.y) < Math.min(c.y, d.y) || Math.max(c.y, d.y) < Math.min(a.y, b.y)) return false;
  return Math.sign(turn(a, b, c)) * turn(a, b, d) <= 0 && Math.sign(turn(c, d, a)) * turn(c, d, b) <= 0;
}

/** Whether a polygon of either sense goes round a position. */
function surrounds(ring: readonly SurfacePoint[], position: SurfacePoint): boolean {
  let isInside = false;
  for (let k = 0, a = ring[ring.length - 1]; k < ring.length; a = ring[k++]) {
    const b = ring[k];
    if (a.y > position.y !== b.y > position.y && turn(a, b, position) > 0 === b.y > a.y) isInside = !isInside;
  }
  return isInside;
}

/** Whether the way from a corner to a position starts into what is unpaved. */
export function sees({ position, previous, next }: Corner, other: SurfacePoint): boolean {
  const isAfter = turn(position, next.position, other) > 0;
  const isBefore = turn(position, other, previous.position) > 0;
  return turn(position, next.position, previous.position) > 0 ? isAfter && isBefore : isAfter || isBefore;
}

/** The corners whose edges touch a box. */
export interface Vicinity extends BBox {
  corners: Corner[];
}

function isWithin({ minX, minY, maxX, maxY }: BBox, { x, y }: SurfacePoint): boolean {
  return x >= minX && x <= maxX && y >= minY && y <= maxY;
}

export class Fronts {
  private readonly index = new RBush<Corner>();
  private readonly tones: UnionFind;

  constructor(
    readonly parametrization: Parametrization,
    legs: readonly Leg[],
  ) {
    const loops = loopsOf(parametrization, legs);
    this.tones = new UnionFind(2 * loops.length);
    for (const corner of loops.flat()) {
      corner.node.corners.push(corner);
      this.enter(corner);
    }
  }

  get corners(): Corner[] {
    return this.index.all();
  }

  /** The box has room for small moves. */
  private enter(corner: Corner): void {
    const a = corner.position;
    const b = corner.next.position;
    const margin = BOX_MARGIN * Math.max(Math.abs(a.x - b.x), Math.abs(a.y - b.y));
    corner.minX = Math.min(a.x, b.x) - margin;
    corner.minY = Math.min(a.y, b.y) - margin;
    corner.maxX = Math.max(a.x, b.x) + margin;
    corner.maxY = Math.max(a.y, b.y) + margin;
    this.index.insert(corner);
  }

  /** After a node has moved. */
  follow({ corners, position }: Node): void {
    for (const corner of corners) {
      for (const edge of [corner.previous, corner]) {
        if (isWithin(edge, position)) continue;
        this.index.remove(edge);
        this.enter(edge);
      }
    }
  }

  retire(corner: Corner): void {
    const { corners } = corner.node;
    corners.splice(corners.indexOf(corner), 1);
    corner.isLive = false;
    this.index.remove(corner);
  }

  /** All within about `reach` of some positions, on the surface. */
  near(positions: readonly SurfacePoint[], reach: number): Vicinity {
    const box: Vicinity = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity, corners: [] };
    for (const { x, y, frame } of positions) {
      const width = reach * norm(frame.gx);
      const height = reach * norm(frame.gy);
      box.minX = Math.min(box.minX, x - width);
      box.minY = Math.min(box.minY, y - height);
      box.maxX = Math.max(box.maxX, x + width);
      box.maxY = Math.max(box.maxY, y + height);
    }
    box.corners = this.index.search(box);
    return box;
  }

  /** Whether two corners may be an odd (1) or an even (0) number of edges apart, with every loop staying even. */
  mayBeApart(a: Corner, b: Corner, parity: number): boolean {
    return this.tones.rootOf(a.tone) !== this.tones.rootOf(b.tone ^ parity ^ 1);
  }

  /** Whether a quad that is not folded lies wholly in what is unpaved, and leaves every loop even. */
  hasRoomFor(tips: readonly Tip[], vicinity: Vicinity): boolean {
    const ring = tips.map(({ node }) => node.position);
    const { corners } = ring.every((position) => isWithin(vicinity, position)) ? vicinity : this.near(ring, 0);
    for (let k = 0; k < 4; k++) {
      const from = tips[k];
      const to = tips[(k + 1) % 4];
      const opposite = tips[(k + 2) % 4];
      if (from.corner && opposite.corner && !this.mayBeApart(from.corner, opposite.corner, 0)) return false;
      if (isOnFront(from, to)) continue;
      const a = from.node.position;
      const b = to.node.position;
      if ((from.corner && !sees(from.corner, b)) || (to.corner && !sees(to.corner, a))) return false;
      if (from.corner && to.corner && !this.mayBeApart(from.corner, to.corner, 1)) return false;
      for (const { position: c, next } of corners) {
        const d = next.position;
        if (c !== a && c !== b && d !== a && d !== b && meet(a, b, c, d)) return false;
      }
    }
    return !corners.some(({ position }) => !ring.includes(position) && surrounds(ring, position));
  }

  /** Whether a loop has no other within it. */
  isEmpty(loop: readonly Corner[]): boolean {
    const ring = loop.map(({ position }) => position);
    const area = ring.reduce((sum, position, k) => sum + turn(ring[0], position, ring[(k + 1) % ring.length]), 0);
    return (
      area > 0 &&
      !this.near(ring, 0).corners.some(({ position }) => !ring.includes(position) && surrounds(ring, position))
    );
  }

  /** Whether a node can go to a position without its edges sweeping over a front. The edges of `ignored` are about to go. */
  mayMove(node: Node, position: SurfacePoint, ignored: readonly Corner[] = []): boolean {
    const old = node.position;
    const edges = node.corners.flatMap((corner) => [corner.previous, corner]).filter((edge) => !ignored.includes(edge));
    const ends = edges.map((edge) => (edge.node === node ? edge.next : edge).position);
    const spared = ignored.flatMap((edge) => [edge.position, edge.next.position]);
    return this.near([old, position, ...ends], 0).corners.every((corner) => {
      const c = corner.position;
      const d = corner.next.position;
      if (c === old || ignored.includes(corner)) return true;
      if (!spared.includes(c) && ends.some((end) => end !== c && surrounds([end, old, position], c))) return false;
      if (d === old || c === position || d === position) return true;
      return !meet(old, position, c, d) && ends.every((end) => end === c || end === d || !meet(end, position, c, d));
    });
  }

  /** Goes round a quad that there is room for. It may join two loops or divide one. Returns the new corners. */
  pass(tips: readonly Tip[]): Corner[] {
    const first = tips.findIndex(({ corner }) => corner);
    const toneAt = (k: number): number => tips[first].corner!.tone ^ ((k ^ first) & 1);
    const isOld = tips.map((tip, k) => isOnFront(tip, tips[(k + 1) % 4]));
    // At each tip, the front now leaves along the quad's edge to the tip before, and arrives along that from the next.
    const leaving = tips.map(({ node }, k) =>
      isOld[(k + 3) % 4] ? undefined : new Corner(this.parametrization, node),
    );
    tips.forEach(({ node, corner }, k) => {
      if (corner) this.tones.join(corner.tone, toneAt(k));
      if (corner) this.tones.join(corner.tone ^ 1, toneAt(k) ^ 1);
      const made = leaving[k];
      if (!made) return;
      made.tone = toneAt(k);
      node.corners.push(made);
      if (corner) link(corner.previous, made);
    });
    leaving.forEach((made, k) => made && link(made, tips[(k + 3) % 4].corner ?? leaving[(k + 3) % 4]!));
    tips.forEach(({ corner }, k) => isOld[k] && this.retire(corner!));
    const made = leaving.filter((corner) => corner !== undefined);
    for (const corner of made) this.enter(corner);
    return made;
  }

  /** Closes the two edges at a corner on each other. Their far ends must have been merged into `kept`. Returns its corner. */
  zip(corner: Corner, kept: Node): Corner {
    const { previous, next } = corner;
    this.retire(previous);
    this.retire(corner);
    link(previous.previous, next);
    for (const { corners } of [previous.node, next.node].filter((node) => node !== kept))
      for (const other of corners.splice(0)) kept.corners.push(Object.assign(other, { node: kept }));
    this.follow(kept);
    return next;
  }
}

function link(from: Corner, to: Corner): void {
  from.next = to;
  to.previous = from;
}
