// The nearest point of a surface, from a guess.
import type { Vec } from "../vector.js";
import { DU, DUU, DUV, DV, DVV, packedJet, partOf, U, V } from "./jets.js";
import type { Rectangle } from "./surface.js";

export interface UvPoint {
  u: number;
  v: number;
  point: Vec;
}

/** A surface in any form. It fills a packed jet from its parameters. */
export interface Evaluable {
  evaluate(jet: Float64Array): void;
  /** The same, where only the point is needed. */
  evaluatePoint?(jet: Float64Array): void;
}

/** Newton's method needs a handful. This ends it where it only creeps, as at a centre of curvature. */
const MOST_ROUNDS = 50;
/** A step that gets no nearer after so many is not downhill. */
const MOST_HALVINGS = 12;
/** A parameter means nothing where the rectangle is narrower that way than this share of the other, as at a pole. */
const POLE = 1e-11;
/** Where the distance is not convex, its second derivative counts as this share of that on a plane, which bounds the step. */
const LEAST_BEND = 1e-3;
/** A determinant below this share of its diagonal's product is rounding. */
const SINGULAR = 1e-12;
/** A step below this share of the rectangle's size is rounding, and is not taken. */
const NO_STEP = 1e-14;
/** A step below this share is the last, since the next would be about its square. */
const LAST_STEP = 1e-9;
/** A step below this share is taken untested, since it changes the distance by less than its rounding. */
const SAFE_STEP = 1e-7;

/** Whether a parameter has room for a step. */
function isFree(step: number, own: number, low: number, high: number): boolean {
  return step > 0 ? own < high : own > low;
}

/** Projects points on surfaces, and allocates nothing. The caller sets `target`, and the parameters of `jet` to a guess. */
export class Projector {
  readonly target = new Float64Array(3);
  /** After `descend`: the parameters and the point of the projection. Its derivatives may be those of another point. */
  jet = packedJet();
  /** After `descend`: how far that is from the target. */
  distance = NaN;
  private trial = packedJet();
  /** The last step that was planned, its length on the surface, and the size there of the rectangle. */
  private stepU = NaN;
  private stepV = NaN;
  private length = NaN;
  private size = NaN;

  aimAt(point: Vec): void {
    for (let c = 0; c < 3; c++) this.target[c] = point[c];
  }

  /**
   * Goes downhill to the nearest point of the rectangle that starts at `bounds[at]`. It is Newton's method, with a parameter
   * held while it presses against its bound or, at a pole, means nothing.
   */
  descend(surface: Evaluable, bounds: Float64Array, at: number): void {
    const { jet, target } = this;
    jet[U] = Math.min(bounds[at + 1], Math.max(bounds[at], jet[U]));
    jet[V] = Math.min(bounds[at + 3], Math.max(bounds[at + 2], jet[V]));
    surface.evaluate(jet);
    this.distance = Math.sqrt((jet[0] - target[0]) ** 2 + (jet[1] - target[1]) ** 2 + (jet[2] - target[2]) ** 2);
    for (let round = 0; round < MOST_ROUNDS; round++) {
      this.plan(bounds, at);
      if (!(this.length > NO_STEP * this.size)) return;
      const isLast = this.length < LAST_STEP * this.size;
      if (!this.step(surface, bounds, at, isLast) || isLast) return;
    }
  }

  private plan(bounds: Float64Array, at: number): void {
    const { jet, target } = this;
    const u0 = bounds[at];
    const u1 = bounds[at + 1];
    const v0 = bounds[at + 2];
    const v1 = bounds[at + 3];
    const x = jet[0] - target[0];
    const y = jet[1] - target[1];
    const z = jet[2] - target[2];
    const slopeU = x * jet[DU] + y * jet[DU + 1] + z * jet[DU + 2];
    const slopeV = x * jet[DV] + y * jet[DV + 1] + z * jet[DV + 2];
    const e = jet[DU] * jet[DU] + jet[DU + 1] * jet[DU + 1] + jet[DU + 2] * jet[DU + 2];
    const f = jet[DU] * jet[DV] + jet[DU + 1] * jet[DV + 1] + jet[DU + 2] * jet[DV + 2];
    const g = jet[DV] * jet[DV] + jet[DV + 1] * jet[DV + 1] + jet[DV + 2] * jet[DV + 2];
    const a = e + (x * jet[DUU] + y * jet[DUU + 1] + z * jet[DUU + 2]);
    const b = f + (x * jet[DUV] + y * jet[DUV + 1] + z * jet[DUV + 2]);
    const c = g + (x * jet[DVV] + y * jet[DVV + 1] + z * jet[DVV + 2]);
    const width = Math.sqrt(e) * (u1 - u0);
    const height = Math.sqrt(g) * (v1 - v0);
    const hasU = width > POLE * height;
    const hasV = height > POLE * width;
    // Each parameter alone goes downhill. Both together do better, where they are free and the distance is convex.
    let stepU = hasU && isFree(-slopeU, jet[U], u0, u1) ? -slopeU / Math.max(a, LEAST_BEND * e) : 0;
    let stepV = hasV && isFree(-slopeV, jet[V], v0, v1) ? -slopeV / Math.max(c, LEAST_BEND * g) : 0;
    if (hasU && hasV && (stepU !== 0 || stepV !== 0)) {
      const isConvex = a > 0 && a * c - b * b > SINGULAR * a * c;
      const p = isConvex ? a : e;
      const q = isConvex ? b : f;
      const r = isConvex ? c : g;
      const determinant = p * r - q * q;
      const bothU = (q * slopeV - r * slopeU) / determinant;
      const bothV = (q * slopeU - p * slopeV) / determinant;
      if (determinant > SINGULAR * p * r && isFree(bothU, jet[U], u0, u1) && isFree(bothV, jet[V], v0, v1)) {
        stepU = bothU;
        stepV = bothV;
      }
    }
    this.stepU = stepU;
    this.stepV = stepV;
    this.length = Math.sqrt(e * stepU * stepU + g * stepV * stepV);
    this.size = width + height;
  }

  /** Takes as much of the planned step as stays in the rectangle and gets nearer. Returns whether any does. */
  private step(surface: Evaluable, bounds: Float64Array, at: number, isLast: boolean): boolean {
    const { jet, trial, target, stepU, stepV } = this;
    const endU = bounds[stepU > 0 ? at + 1 : at];
    const endV = bounds[stepV > 0 ? at + 3 : at + 2];
    const roomU = stepU === 0 ? Infinity : (endU - jet[U]) / stepU;
    const roomV = stepV === 0 ? Infinity : (endV - jet[V]) / stepV;
    for (let halvings = 0, share = Math.min(1, roomU, roomV); halvings < MOST_HALVINGS; halvings++, share /= 2) {
      trial[U] = share === roomU ? endU : jet[U] + share * stepU;
      trial[V] = share === roomV ? endV : jet[V] + share * stepV;
      if (isLast && surface.evaluatePoint) surface.evaluatePoint(trial);
      else surface.evaluate(trial);
      const distance = Math.sqrt(
        (trial[0] - target[0]) ** 2 + (trial[1] - target[1]) ** 2 + (trial[2] - target[2]) ** 2,
      );
      if (!(share * this.length < SAFE_STEP * this.size || distance < this.distance)) continue;
      this.jet = trial;
      this.trial = jet;
      this.distance = distance;
      return true;
    }
    return false;
  }
}

const PROJECTOR = new Projector();
const BOUNDS = new Float64Array(4);

/**
 * The point of a rectangle of a surface that is nearest to `target`, among those that lie downhill from (u, v). Evaluating the
 * surface may not call this again.
 */
export function projectOnto(
  surface: Evaluable,
  target: Vec,
  rectangle: Rectangle,
  startU = (rectangle[0] + rectangle[1]) / 2,
  startV = (rectangle[2] + rectangle[3]) / 2,
): UvPoint {
  for (let side = 0; side < 4; side++) BOUNDS[side] = rectangle[side];
  PROJECTOR.aimAt(target);
  PROJECTOR.jet[U] = startU;
  PROJECTOR.jet[V] = startV;
  PROJECTOR.descend(surface, BOUNDS, 0);
  const { jet } = PROJECTOR;
  return { u: jet[U], v: jet[V], point: partOf(jet) };
}
