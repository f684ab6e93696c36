/*
 * The driver of the optimiser. Smoothing, sheet edits, sweeping, the grid core and paving all move their vertices here.
 * It lowers the stretch and the skew of the cells' corners, and can descend in two ways:
 *
 * - `optimise` moves all the free vertices at once. That is what opens a tangle of volumes.
 * - `optimiseByVertex` moves one at a time. Paving needs that: a move that would make two fronts cross must be refused alone,
 *   and it smooths a few vertices after every row, where setting up a round would cost more than the moves.
 */
import { minimise } from "../../base/minimise.js";
import { setVec, vecAt } from "../../geometry/vector.js";
import type { Distortion } from "./distortion.js";
import { type DegreesOfFreedom, freedomOf } from "./freedom.js";
import type { Guide } from "./guides.js";
import { type MovableQuads, stepVertex } from "./vertex-step.js";

export interface Task {
  points: Float64Array;
  /** The vertices that may move, each with its guide if it has one. */
  free: ReadonlyMap<number, Guide | undefined>;
  distortion: Distortion;
}

export interface Round {
  /** The power of each corner's distortion in the sum. A greater one looks more at the worst corners. */
  power: number;
  /** The least softening of the determinant. */
  softening: number;
  /** How many steps L-BFGS may take, and the most that one may go along any direction. */
  steps: number;
  reach: number;
  /** The cost of being one edge away from a guide. With it, the vertices need not be on their guides, and do not land on them. */
  pull?: number;
  /** The share of the cost that is skew alone. Such a round is *guarded*: it tangles nothing, and is undone if it is no gain. */
  skewShare?: number;
}

/** The softening grows by this share of the most negative determinant, which keeps the cost of a tangle finite (Garanzha et al.). */
const SOFTENING_RATE = 0.3;
/** A guarded round that is no gain is tried so many times in all, each time with this share of the moves. */
const SHORTENINGS = 4;
const SHORTER = 0.4;
/** Once no cell is tangled, its softening is only this share of the least determinant, so that none becomes so again. */
const BARRIER = 1e-3;
/** A corner is not worth its gradient in it if it costs less than this share of what a cell does on average. */
const NEGLIGIBLE = 2e-3;

/** Lowers the distortion plus the cost of the springs, by L-BFGS. The power counts only once no cell is tangled. */
function descend({ points, distortion }: Task, { places, directions, springs }: DegreesOfFreedom, round: Round): void {
  const start = points.slice();
  const gradient = points.slice();
  distortion.cost(points, gradient);
  distortion.softening = Math.hypot(round.softening, SOFTENING_RATE * Math.min(0, distortion.least));
  distortion.power = distortion.least > 0 ? round.power : 1;
  const goTo = (x: Float64Array): void => {
    points.set(start);
    for (let k = 0; k < x.length; k++)
      for (let c = 0; c < 3; c++) points[places[k] + c] += x[k] * directions[3 * k + c];
  };
  const objective = (x: Float64Array, slopes: Float64Array): number => {
    goTo(x);
    let cost = distortion.cost(points, gradient);
    for (let s = 0; s < springs.length; s += 6) {
      const place = springs[s];
      let height = springs[s + 5];
      for (let c = 0; c < 3; c++) height += (points[place + c] - start[place + c]) * springs[s + 2 + c];
      cost += springs[s + 1] * height * height;
      for (let c = 0; c < 3; c++) gradient[place + c] += 2 * springs[s + 1] * height * springs[s + 2 + c];
    }
    slopes.fill(0);
    for (let k = 0; k < x.length; k++)
      for (let c = 0; c < 3; c++) slopes[k] += gradient[places[k] + c] * directions[3 * k + c];
    return cost;
  };
  goTo(minimise(objective, places.length, round.steps, round.reach));
}

/** Projects the vertices that have left their places onto their guides. */
function land({ points, free }: Task, start: Float64Array): void {
  for (const [vertex, guide] of free) {
    const point = vecAt(points, vertex);
    if (guide && point.some((x, c) => x !== start[3 * vertex + c])) setVec(points, vertex, guide.project(point));
  }
}

/** Where the model bends, landing may spoil thin cells. So the moves are shortened until the round is a gain. */
function descendGuarded(task: Task, freedom: DegreesOfFreedom, round: Round, skewShare: number): void {
  const { points, distortion } = task;
  const start = points.slice();
  const gradient = points.slice();
  Object.assign(distortion, { power: round.power, skewShare, softening: 0, negligible: Infinity });
  const total = distortion.cost(points, gradient);
  // With any softening, a cell could shed its skew by shrinking to a point.
  const isTangled = !(distortion.least > 0);
  distortion.skewShare = isTangled ? 0 : skewShare;
  distortion.negligible = isTangled ? 0 : (NEGLIGIBLE * total) / distortion.volumes;
  descend(task, freedom, { ...round, softening: isTangled ? round.softening : BARRIER * distortion.least });
  distortion.negligible = Infinity;
  const before = distortion.cost(start, gradient);
  for (let tries = 0; tries < SHORTENINGS; tries++) {
    land(task, start);
    if (distortion.cost(points, gradient) < before) return;
    for (let at = 0; at < points.length; at++) points[at] = start[at] + SHORTER * (points[at] - start[at]);
  }
  points.set(start);
}

/**
 * One round of untangling and smoothing, after Garanzha et al., "Foldover-free maps in 50 lines of code" (2021). The cells may be
 * tangled. Unless the round has a `pull`, the free vertices must be on their guides: they slide along the tangents, and are
 * projected back. It changes only `points`, in place.
 */
export function optimise(task: Task, round: Round): void {
  const { points, free, distortion } = task;
  const freedom = freedomOf(points, free, distortion.sizes, round);
  if (round.skewShare !== undefined) return descendGuarded(task, freedom, round, round.skewShare);
  const start = points.slice();
  descend(task, freedom, round);
  if (round.pull === undefined) land(task, start);
}

export interface Sweeps<Vertex> {
  /** Those of the first sweep, in its order. */
  vertices: Iterable<Vertex>;
  most: number;
  /** After a vertex has moved by more than this share of its edges, those that it `disturbs` are in the next sweep. */
  settled: number;
  disturbs(vertex: Vertex): Iterable<Vertex>;
}

/** Gauss-Seidel sweeps, each of which offers its vertices one step. The quads may be tangled. Only `moveTo` changes them. */
export function optimiseByVertex<Vertex>(
  quads: MovableQuads<Vertex>,
  { vertices, most, settled, disturbs }: Sweeps<Vertex>,
): void {
  for (let left = most, active = vertices; left > 0; left--) {
    const next = new Set<Vertex>();
    for (const vertex of active)
      if (stepVertex(quads, vertex) > settled && left > 1) for (const other of disturbs(vertex)) next.add(other);
    if (next.size === 0) return;
    active = next;
  }
}
