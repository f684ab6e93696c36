// A surface cut into tiles that bend so little that each has one nearest point, if the point is near.
import { BoxTree } from "../box-tree.js";
import { SlantedBoxes } from "../slanted-boxes.js";
import {
  add,
  angleBetween,
  boundsOf,
  copyInto,
  cross,
  distance,
  dot,
  norm,
  scale,
  squareTo,
  subtract,
  unit,
  type Vec,
} from "../vector.js";
import { normalOf } from "./differential.js";
import { DVV, U, V } from "./jets.js";
import { projectOnto, Projector, type UvPoint } from "./point-projection.js";
import type { Rectangle, Surface } from "./surface.js";

/**
 * The most that a tile bends, in radians. On so flat a piece, Newton's method finds the nearest point from the middle.
 */
const MAX_TURN = 0.42;
/** It ends the halving at a cusp or a pole, where the bend never gets less. */
const MAX_HALVINGS = 10;
/** The same where a ray grazes a tile, and may cross it twice. */
const MAX_RAY_HALVINGS = 9;

export interface Hit extends UvPoint {
  /** From the ray's origin. */
  distance: number;
}

function halves([u0, u1, v0, v1]: Rectangle, alongU: boolean): Rectangle[] {
  const u = (u0 + u1) / 2;
  const v = (v0 + v1) / 2;
  return alongU
    ? [
        [u0, u, v0, v1],
        [u, u1, v0, v1],
      ]
    : [
        [u0, u1, v0, v],
        [u0, u1, v, v1],
      ];
}

/** How far the rows of a net turn, or twist the columns. Legs that are all but nothing, as at a pole, have no direction. */
function turnAlong(rows: Vec[][], least: number): number {
  const spread = (legs: Vec[]): number =>
    legs.filter((leg) => norm(leg) > least).reduce((most, leg, _, all) => Math.max(most, angleBetween(leg, all[0])), 0);
  const rungs = rows[0].map((point, k) => subtract(rows.at(-1)![k], point));
  return Math.max(spread(rungs), ...rows.map((row) => spread(row.slice(1).map((point, k) => subtract(point, row[k])))));
}

/** A projection on one tile, and how far it is from the point. */
class Candidate implements UvPoint {
  u = NaN;
  v = NaN;
  readonly point: Vec = [NaN, NaN, NaN];
  gap = NaN;
  /** Of the result of a search: whether a projection that was refused is nearer, or none was accepted. */
  isBeaten = false;

  take({ jet, distance }: Projector): void {
    this.u = jet[U];
    this.v = jet[V];
    for (let c = 0; c < 3; c++) this.point[c] = jet[c];
    this.gap = distance;
  }

  copy({ u, v, point, gap }: Candidate): void {
    this.u = u;
    this.v = v;
    copyInto(this.point, point);
    this.gap = gap;
  }
}

// What a search for the nearest point works in.
const PROJECTOR = new Projector();
const LIKELIEST = new Candidate();
const OTHER = new Candidate();
const BEST = new Candidate();
const BOUND = new Float64Array(4);

/** Answers questions about the part of a surface in a rectangle. */
export class SurfaceSearch {
  /** The four bounds of each. */
  private readonly tiles: Float64Array;
  /** For each tile, about half its least radius of curvature. A point further off may have several projections on it. */
  private readonly reaches: number[] = [];
  private readonly tree: BoxTree;
  private readonly slanted = new SlantedBoxes();

  /** Tiles that are not `wanted` are left out. */
  constructor(
    private readonly surface: Surface,
    within: Rectangle,
    wanted: (tile: Rectangle) => boolean,
  ) {
    const boxes: number[] = [];
    const tiles: number[] = [];
    const cut = (tile: Rectangle, halvings: number): void => {
      if (!wanted(tile)) return;
      const hull = surface.hullOf(tile);
      const points = hull.flat();
      const [low, high] = boundsOf(points);
      const least = 1e-6 * distance(low, high);
      const inU = turnAlong(
        hull[0].map((_, j) => hull.map((row) => row[j])),
        least,
      );
      const inV = turnAlong(hull, least);
      if (halvings < MAX_HALVINGS && Math.max(inU, inV) > MAX_TURN)
        return halves(tile, inU > inV).forEach((half) => cut(half, halvings + 1));
      tiles.push(...tile);
      const [rising, falling] = [
        subtract(hull.at(-1)!.at(-1)!, hull[0][0]),
        subtract(hull.at(-1)![0], hull[0].at(-1)!),
      ];
      this.slanted.add(points, add(rising, falling), subtract(rising, falling));
      const [width, height] = [hull.at(-1)![0], hull[0].at(-1)!].map((corner) => distance(corner, hull[0][0]));
      const [otherWidth, otherHeight] = [hull[0].at(-1)!, hull.at(-1)![0]].map((corner) =>
        distance(corner, hull.at(-1)!.at(-1)!),
      );
      this.reaches.push(Math.min(Math.max(width, otherWidth) / inU, Math.max(height, otherHeight) / inV) / 2);
      boxes.push(...low, ...high);
    };
    const [us, vs] = surface.bases.map(({ breaks }, axis) => {
      const [from, to] = within.slice(2 * axis);
      return [from, ...breaks.filter((knot) => knot > from && knot < to), to];
    });
    for (let i = 1; i < us.length; i++)
      for (let j = 1; j < vs.length; j++) cut([us[i - 1], us[i], vs[j - 1], vs[j]], 0);
    this.tiles = Float64Array.from(tiles);
    this.tree = new BoxTree(Float64Array.from(boxes));
  }

  /** Projects the projector's target from the middle of a tile, and from its corners too if it is far off. */
  private projectOnto(tile: number, found: Candidate): Candidate {
    const { surface, tiles } = this;
    const at = 4 * tile;
    PROJECTOR.jet[U] = (tiles[at] + tiles[at + 1]) / 2;
    PROJECTOR.jet[V] = (tiles[at + 2] + tiles[at + 3]) / 2;
    PROJECTOR.descend(surface, tiles, at);
    found.take(PROJECTOR);
    if (!(found.gap > this.reaches[tile])) return found;
    for (let corner = 0; corner < 4; corner++) {
      PROJECTOR.jet[U] = tiles[at + (corner >> 1)];
      PROJECTOR.jet[V] = tiles[at + 2 + (corner & 1)];
      PROJECTOR.descend(surface, tiles, at);
      if (PROJECTOR.distance < found.gap) found.take(PROJECTOR);
    }
    return found;
  }

  /** The tile whose slanted box is nearest to the projector's target, or -1. It nearly always has the nearest point. */
  private likeliestTile(point: Vec): number {
    const { tree, slanted } = this;
    let best = -1;
    BOUND[3] = Infinity;
    tree.startNear(point);
    for (let tile = tree.nextItem(BOUND); tile >= 0; tile = tree.nextItem(BOUND)) {
      slanted.measure(tile, PROJECTOR.target);
      if (!(slanted.squaredGap < BOUND[3])) continue;
      best = tile;
      BOUND[3] = slanted.squaredGap;
    }
    return best;
  }

  /** As `find`, with a result of its own. */
  nearest(point: Vec, accept: (projected: UvPoint) => boolean): { projected?: UvPoint; beaten: boolean } {
    const { u, v, point: at, gap, isBeaten } = this.find(point, accept);
    return { projected: gap === Infinity ? undefined : { u, v, point: [at[0], at[1], at[2]] }, beaten: isBeaten };
  }

  /**
   * The nearest of the tiles' projections that `accept` takes; without one, the gap is infinite. It allocates nothing, so the next
   * search overwrites the result, and `accept` may neither keep what it is given nor search a surface.
   */
  find(point: Vec, accept: (projected: UvPoint) => boolean): Readonly<Candidate> {
    const { tree, slanted } = this;
    PROJECTOR.aimAt(point);
    const likeliest = this.likeliestTile(point);
    const isLikeliestTaken = likeliest >= 0 && accept(this.projectOnto(likeliest, LIKELIEST));
    // The likeliest tile only rules others out. Of those that are equally near, the first in the tree's order wins.
    let limit = isLikeliestTaken ? LIKELIEST.gap ** 2 : Infinity;
    let refused = Infinity;
    BOUND[3] = Infinity;
    tree.startNear(point);
    for (let tile = tree.nextItem(BOUND); tile >= 0; tile = tree.nextItem(BOUND)) {
      slanted.measure(tile, PROJECTOR.target);
      if (tile !== likeliest && slanted.squaredGap > limit) continue;
      const found = tile === likeliest ? LIKELIEST : this.projectOnto(tile, OTHER);
      if (!(tile === likeliest ? isLikeliestTaken : accept(found))) refused = Math.min(refused, found.gap);
      else if (found.gap ** 2 < BOUND[3]) {
        BEST.copy(found);
        BOUND[3] = found.gap ** 2;
        limit = Math.min(limit, BOUND[3]);
      }
    }
    if (BOUND[3] === Infinity) BEST.gap = Infinity;
    BEST.isBeaten = BEST.gap === Infinity || refused < BEST.gap;
    return BEST;
  }

  /** Where a ray crosses the tiles, in order. The surface is projected along the ray, and each crossing is found as a nearest point. */
  meetRay(origin: Vec, heading: Vec, tolerance: number): Hit[] {
    const { surface } = this;
    const direction = unit(heading);
    const hits: Hit[] = [];
    const x = squareTo(direction);
    const y = cross(direction, x);
    const seen = {
      evaluate(jet: Float64Array): void {
        surface.evaluate(jet);
        for (let c = 0; c < 3; c++) jet[c] -= origin[c];
        for (let at = 0; at <= DVV; at += 4) {
          const alongX = jet[at] * x[0] + jet[at + 1] * x[1] + jet[at + 2] * x[2];
          jet[at + 1] = jet[at] * y[0] + jet[at + 1] * y[1] + jet[at + 2] * y[2];
          jet[at] = alongX;
          jet[at + 2] = 0;
        }
      },
    };
    const search = (tile: Rectangle, halvings: number): void => {
      const hull = surface.hullOf(tile).flatMap((row) => row.map((point) => subtract(point, origin)));
      const corners = [0, 1].flatMap((i) => [2, 3].map((j) => normalOf(surface, tile[i], tile[j])));
      // It must be square to the ray, even if the normal is along that and only rounding is left.
      const aside = unit(add(scale(x, dot(corners[0], x)), scale(y, dot(corners[0], y))));
      const sides = [x, y, aside].flatMap((axis) => [axis, scale(axis, -1)]);
      if ([...sides, scale(direction, -1)].some((side) => hull.every((point) => dot(point, side) > tolerance))) return;
      const slopes = corners.map((normal) => dot(normal, direction));
      const steepest = Math.max(...slopes.map(Math.abs));
      if (steepest < 1e-9) return;
      // A tile that the ray might graze might be crossed twice.
      if (halvings < MAX_RAY_HALVINGS && slopes.some((slope) => slope * Math.sign(slopes[0]) < 0.4 * steepest))
        return halves(tile, true).forEach((half) => halves(half, false).forEach((part) => search(part, halvings + 1)));
      const { u, v, point: miss } = projectOnto(seen, [0, 0, 0], tile);
      const { point } = surface.at(u, v);
      const along = dot(subtract(point, origin), direction);
      if (norm(miss) <= tolerance && along >= -tolerance && Math.abs(dot(normalOf(surface, u, v), direction)) > 1e-6)
        hits.push({ u, v, point, distance: along });
    };
    this.tree.along(origin, direction, tolerance, (tile) =>
      search([...this.tiles.subarray(4 * tile, 4 * tile + 4)] as unknown as Rectangle, 0),
    );
    return hits.sort((a, b) => a.distance - b.distance);
  }
}
