// The optimiser's step for one vertex of a mesh of quads. Only the driver in `optimiser.ts` takes it.
import type { Vec } from "../../geometry/vector.js";

/** What a difference in length counts for at a corner, beside its skew. It is less than 1, so that sizes can grow. */
const STRETCH = 0.45;
/** A step that is shorter than this share of the vertex's edges is not worth making. */
const STILL = 0.004;
/** A step that is this many times the vertex's edges comes from a singular matrix, and its direction means nothing. */
const WILD = 1e3;
/** A step that is refused is divided by this. Few tries then span all the lengths that are worth one. */
const BACKTRACKING = 3;
/** The softening about a tangled vertex, as a share of the square of its edges. It keeps the cost there finite. */
const SOFTENING = 0.3;

/** A vertex and its quads, seen in the plane of the orthonormal `u` and `v`. */
export interface Star {
  point: Vec;
  u: Vec;
  v: Vec;
  /** The other three points of each quad, counter-clockwise. */
  around: readonly Vec[];
}

/** Quads on a surface, whose owner may refuse any move. */
export interface MovableQuads<Vertex> {
  /** Nothing if the vertex cannot move. */
  starOf(vertex: Vertex): Star | undefined;
  /** Returns whether it has made the move. */
  moveTo(vertex: Vertex, target: Vec, wasTangled: boolean): boolean;
}

/** The vertices after, opposite and before the one that moves, for each of its quads, in its tangent plane. */
let ring = new Float64Array(60);
/** The gradient and the Gauss-Newton matrix of the cost. */
const sums = new Float64Array(5);

/** Adds a residual that is `top / soft`, given the gradients of both. */
function addResidual(top: number, tx: number, ty: number, soft: number, sx: number, sy: number): number {
  const value = top / soft;
  const gx = (tx - value * sx) / soft;
  const gy = (ty - value * sy) / soft;
  sums[0] += value * gx;
  sums[1] += value * gy;
  sums[2] += gx * gx;
  sums[3] += gx * gy;
  sums[4] += gy * gy;
  return value * value;
}

/**
 * A corner with edges u and v costs the square of its cotangent, and a little for their difference in length. They
 * change by `ru` and `rv` times the vertex's step. With some softening, a corner that is turned over has a way back.
 */
function cornerCost(ux: number, uy: number, ru: number, vx: number, vy: number, rv: number, softening: number): number {
  const area = ux * vy - uy * vx;
  const root = softening > 0 ? Math.sqrt(area * area + softening * softening) : Math.abs(area);
  const soft = (area + root) / 2;
  if (!(soft > 0)) return Infinity;
  const ax = ru * vy - rv * uy;
  const ay = rv * ux - ru * vx;
  const sx = (ax * soft) / root;
  const sy = (ay * soft) / root;
  const stretch = (STRETCH * (ux * ux + uy * uy - vx * vx - vy * vy)) / 2;
  return (
    addResidual(ux * vx + uy * vy, ru * vx + rv * ux, ru * vy + rv * uy, soft, sx, sy) +
    addResidual(stretch, STRETCH * (ru * ux - rv * vx), STRETCH * (ru * uy - rv * vy), soft, sx, sy) +
    (softening > 0 ? addResidual(soft - area, sx - ax, sy - ay, soft, sx, sy) : 0)
  );
}

function costAt(x: number, y: number, quads: number, softening: number): number {
  let cost = 0;
  sums[0] = sums[1] = sums[2] = sums[3] = sums[4] = 0;
  for (let at = 0; at < 6 * quads; at += 6) {
    const ax = ring[at];
    const ay = ring[at + 1];
    const ox = ring[at + 2];
    const oy = ring[at + 3];
    const bx = ring[at + 4];
    const by = ring[at + 5];
    cost += cornerCost(ax - x, ay - y, -1, bx - x, by - y, -1, softening);
    cost += cornerCost(ox - ax, oy - ay, 0, x - ax, y - ay, 1, softening);
    cost += cornerCost(x - bx, y - by, 1, ox - bx, oy - by, 0, softening);
  }
  return cost;
}

/**
 * One Gauss-Newton step for a vertex, in the plane of its star, towards making its quads square. Ever shorter steps are
 * offered to `moveTo` until it takes one; nothing else is changed. Returns the length of that step as a share of the edges
 * about the vertex, or 0.
 */
export function stepVertex<Vertex>(mesh: MovableQuads<Vertex>, vertex: Vertex): number {
  const star = mesh.starOf(vertex);
  if (!star) return 0;
  const { point, u, v, around } = star;
  const quads = around.length / 3;
  if (ring.length < 6 * quads) ring = new Float64Array(12 * quads);
  let spread = 0;
  for (let k = 0, at = 0; k < around.length; k++, at += 2) {
    const other = around[k];
    ring[at] = (other[0] - point[0]) * u[0] + (other[1] - point[1]) * u[1] + (other[2] - point[2]) * u[2];
    ring[at + 1] = (other[0] - point[0]) * v[0] + (other[1] - point[1]) * v[1] + (other[2] - point[2]) * v[2];
    spread += (ring[at] ** 2 + ring[at + 1] ** 2) / (4 * quads);
  }
  let softening = 0;
  let cost = costAt(0, 0, quads, 0);
  if (cost === Infinity) {
    softening = SOFTENING * spread;
    cost = costAt(0, 0, quads, softening);
  }
  const determinant = sums[2] * sums[4] - sums[3] * sums[3];
  let x = (sums[3] * sums[1] - sums[4] * sums[0]) / determinant;
  let y = (sums[3] * sums[0] - sums[2] * sums[1]) / determinant;
  for (
    let share = Math.sqrt((x * x + y * y) / spread);
    share > STILL && share < WILD;
    share /= BACKTRACKING, x /= BACKTRACKING, y /= BACKTRACKING
  ) {
    if (share > 1 || !(costAt(x, y, quads, softening) < cost)) continue;
    const target: Vec = [
      point[0] + x * u[0] + y * v[0],
      point[1] + x * u[1] + y * v[1],
      point[2] + x * u[2] + y * v[2],
    ];
    if (mesh.moveTo(vertex, target, softening !== 0)) return share;
  }
  return 0;
}
