// Roots and integrals in one variable.
import { range } from "../../base/lists.js";

/** The Illinois method needs about ten. This ends it on a function that is only noise. */
const MOST_ROOT_ROUNDS = 100;
/** A root is found once a step is below this share of the first bracket, which is a few roundings. */
const ROOT_PRECISION = 1e-15;

/**
 * Where a function is zero between two parameters at which it has opposite signs, by the Illinois form of false position. The
 * caller sets the bracket and calls `start`. While `next` is true, it sets `value` to the function at `t`. The root is then `b`.
 * Numbers pass through fields, so that nothing is allocated.
 */
export class RootSearch {
  a = NaN;
  b = NaN;
  atA = NaN;
  atB = NaN;
  t = NaN;
  value = NaN;
  private enough = NaN;
  private round = 0;

  start(): void {
    this.enough = ROOT_PRECISION * Math.abs(this.b - this.a) + 2 * Number.EPSILON * Math.abs(this.b);
    this.round = 0;
  }

  next(): boolean {
    if (this.round > 0) {
      if (this.value < 0 === this.atB < 0) this.atA /= 2;
      else {
        this.a = this.b;
        this.atA = this.atB;
      }
      this.b = this.t;
      this.atB = this.value;
    }
    const { a, b, atA, atB } = this;
    this.t = b - (atB * (b - a)) / (atB - atA);
    return this.round++ < MOST_ROOT_ROUNDS && atB !== 0 && Math.abs(this.t - b) > this.enough;
  }
}

/** The same for a function that is given. */
export function rootOf(f: (t: number) => number, a: number, b: number, atA = f(a), atB = f(b)): number {
  const root = new RootSearch();
  root.a = a;
  root.b = b;
  root.atA = atA;
  root.atB = atB;
  for (root.start(); root.next();) root.value = f(root.t);
  return root.b;
}

/** Gauss's nodes from 0 to 1, each with its weight. They are the roots of Legendre's polynomial, found by Newton's method. */
export function gaussRule(count: number): [number, number][] {
  return range(count).map((k) => {
    let x = Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let round = 0; round < 6; round++) {
      let before = 1;
      let value = x;
      for (let n = 2; n <= count; n++) [before, value] = [value, ((2 * n - 1) * x * value - (n - 1) * before) / n];
      slope = (count * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}

const RULE = gaussRule(7);
/** Where these two agree, as on the short pieces of a fitted curve, no more is needed. */
const SHORT_RULES = [gaussRule(3), gaussRule(4)];

/** Adds a multiple of several functions' values at t to `sums`. */
export type Integrand = (t: number, factor: number, sums: Float64Array) => void;

/** Adds the integrals to `sums`. A stretch is halved until that changes the first of them by less than the tolerance. */
export function integrate(f: Integrand, from: number, to: number, tolerance: number, sums: Float64Array): void {
  const estimate = (a: number, b: number, rule = RULE): Float64Array => {
    const own = new Float64Array(sums.length);
    for (let k = 0; k < rule.length; k++) f(a + (b - a) * rule[k][0], (b - a) * rule[k][1], own);
    return own;
  };
  const refine = (a: number, b: number, whole: number, halvings: number): void => {
    const middle = (a + b) / 2;
    const left = estimate(a, middle);
    const right = estimate(middle, b);
    if (halvings < 10 && Math.abs(left[0] + right[0] - whole) > tolerance) {
      refine(a, middle, left[0], halvings + 1);
      refine(middle, b, right[0], halvings + 1);
    } else sums.forEach((sum, k) => (sums[k] = sum + left[k] + right[k]));
  };
  const [rough, finer] = SHORT_RULES.map((rule) => estimate(from, to, rule));
  if (rough.every((value, k) => Math.abs(value - finer[k]) <= tolerance * Math.max(1, Math.abs(value / rough[0]) || 1)))
    sums.forEach((sum, k) => (sums[k] = sum + finer[k]));
  else refine(from, to, estimate(from, to)[0], 0);
}
