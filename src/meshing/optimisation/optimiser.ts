/*
 * The driver of the optimiser. Smoothing, sheet edits, sweeping and the grid core all move their vertices here. They
 * differ only in the `DegreesOfFreedom` that they give the vertices, and in the rounds that they ask for. Paving must be
 * able to refuse each move alone, so it asks for `Sweeps`, in which the vertices move one at a time.
 */
import { minimise } from "../../base/minimise.js";
import { dot, subtract, type Vec, vecAt } from "../../geometry/vector.js";
import { Distortion } from "./distortion.js";
import { type MovableQuads, stepVertex } from "./vertex-step.js";

export interface Round {
  /** The power of each corner's distortion in the sum. A greater one looks more at the worst corners. */
  power: number;
  /** The least softening of the determinant. */
  softening: number;
  /** How many steps L-BFGS may take, and the most that one may go along any direction. */
  steps: number;
  reach: number;
}

export interface Plane {
  point: Vec;
  normal: Vec;
}

/** The softening grows by this share of the most negative determinant, which keeps the cost of a tangle finite (Garanzha et al.). */
const SOFTENING_RATE = 0.3;

/** How vertices may move in one round. A vertex that is given no direction stays. */
export class DegreesOfFreedom {
  /** By direction: where its vertex is among the coordinates, and its three components. */
  readonly places: number[] = [];
  readonly directions: number[] = [];
  readonly springs: { place: number; plane: Plane; weight: number }[] = [];

  /** Lets a vertex move along a direction, whose length is the unit of its steps. */
  allow(vertex: number, direction: Vec): void {
    this.places.push(3 * vertex);
    this.directions.push(...direction);
  }

  /** Adds to the cost a weight times the square of a vertex's distance from a plane. */
  attract(vertex: number, plane: Plane, weight: number): void {
    this.springs.push({ place: 3 * vertex, plane, weight });
  }
}

/** Six numbers a spring: its place, its weight, its normal, and the height of its vertex at the start. */
function packSprings({ springs }: DegreesOfFreedom, start: Float64Array): Float64Array {
  return Float64Array.from(
    springs.flatMap(({ place, plane: { point, normal }, weight }) => [
      place,
      weight,
      ...normal,
      dot(subtract(vecAt(start, place / 3), point), normal),
    ]),
  );
}

/**
 * One round of untangling and smoothing, after Garanzha et al., "Foldover-free maps in 50 lines of code" (2021): it
 * lowers the distortion plus the cost of the springs, by L-BFGS. The cells may be tangled, and the power counts only once they
 * are not. It changes `points` in place, and only along the given directions. So a vertex on a curved entity leaves it a little.
 */
function inOneRound(points: Float64Array, distortion: Distortion, freedom: DegreesOfFreedom, round: Round): void {
  const places = Int32Array.from(freedom.places);
  const directions = Float64Array.from(freedom.directions);
  const start = points.slice();
  const gradient = points.slice();
  const springs = packSprings(freedom, start);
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

export interface Sweeps<Vertex> {
  /** Those of the first sweep, in its order. */
  vertices: Iterable<Vertex>;
  most: number;
  /** After a vertex has moved by more than this share of its edges, those that it `disturbs` are in the next sweep. */
  settled: number;
  disturbs(vertex: Vertex): Iterable<Vertex>;
}

/** Gauss-Seidel sweeps, each of which offers its vertices one step. The quads may be tangled. Only `moveTo` changes them. */
function inSweeps<Vertex>(quads: MovableQuads<Vertex>, { vertices, most, settled, disturbs }: Sweeps<Vertex>): void {
  for (let left = most, active = vertices; left > 0; left--) {
    const next = new Set<Vertex>();
    for (const vertex of active)
      if (stepVertex(quads, vertex) > settled && left > 1) for (const other of disturbs(vertex)) next.add(other);
    if (next.size === 0) return;
    active = next;
  }
}

/** Untangles and smooths: all the vertices at once `inOneRound`, or one at a time `inSweeps`. */
export function optimise<Vertex>(...task: Parameters<typeof inOneRound> | Parameters<typeof inSweeps<Vertex>>): void {
  if (task.length === 2) inSweeps(...task);
  else inOneRound(...task);
}
