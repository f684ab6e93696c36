// Roots and integrals in one variable.
import { range } from "../../base/lists.js";

/** Where f is zero between two values at which it has opposite signs, by the Illinois form of false position. */
export function rootOf(f: (t: number) => number, a: number, b: number, atA = f(a), atB = f(b)): number {
  const enough = 1e-15 * Math.abs(b - a) + 2 * Number.EPSILON * Math.abs(b);
  for (let round = 0; round < 100 && atB !== 0; round++) {
    const t = b - (atB * (b - a)) / (atB - atA);
    if (!(Math.abs(t - b) > enough)) break;
    const value = f(t);
    if (value < 0 === atB < 0) atA /= 2;
    else [a, atA] = [b, atB];
    b = t;
    atB = value;
  }
  return b;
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
