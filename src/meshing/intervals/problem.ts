/*
 * Interval assignment: the choice of how many edges, or *intervals*, each curve of a model gets.
 *
 * There are two solvers, because the meshers ask for different things:
 *
 * - Paving can do without any equality, since a face that does not get its grid is paved. But it may have thousands of faces, and
 *   must not wait for a solver to load. `elimination.ts` is quick, and drops an equality that would take a curve far from its size.
 * - Mapping and sweeping need every equality, whatever that does to the sizes, and must know when there is no solution.
 *   Only the integer program in `integer-program.ts` can promise that.
 */
import type { DirectedCurve } from "../topology/loops.js";

/** A linear form in the intervals: whole factors, by the number of a curve. */
export type Sum = Map<number, number>;

export interface IntervalProblem {
  /** By curve: the intervals that the size asks for, which need not be whole; and the fewest that it can have. Unknowns that are no curves come last, and have no goals. */
  goals: readonly number[];
  least: readonly number[];
  /** By curve, for those that have been meshed: their intervals. Only the integer program minds them. */
  fixed?: ReadonlyMap<number, number>;
  /** Sums that must be even, as the edges about a mesh of quads are. */
  evenSums: readonly Sum[];
  /** Sums that are to be zero, the most important first. */
  equalities: readonly Sum[];
}

export function addTo(sum: Sum, key: number, factor: number): void {
  const total = (sum.get(key) ?? 0) + factor;
  if (total === 0) sum.delete(key);
  else sum.set(key, total);
}

/** The intervals on some curves, less those on others. */
export function sumOf(plus: readonly DirectedCurve[], minus: readonly DirectedCurve[] = []): Sum {
  const sum: Sum = new Map();
  for (const { curve } of plus) addTo(sum, curve, 1);
  for (const { curve } of minus) addTo(sum, curve, -1);
  return sum;
}
