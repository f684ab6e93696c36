import { add, dot, mean, scale, subtract, type Vec } from "./vector.js";

/**
 * Weights that add up to 1 and blend the points into `target`, or into its foot on their line or plane. They are the
 * nearest to equal that do so. None is negative, so a target outside gets those of a point on the way to it.
 */
export function affineWeights(points: readonly Vec[], target: Vec): number[] {
  const centre = mean(points);
  const even = 1 / points.length;
  const spread = points.map((point) => subtract(point, centre));
  const size = Math.sqrt(spread.reduce((sum, arm) => sum + dot(arm, arm), 0));
  if (!(size > 0)) return points.map(() => even);
  const arms = spread.map((arm) => scale(arm, 1 / size));
  const offset = scale(subtract(target, centre), 1 / size);
  // Conjugate gradients for least squares find the least shifts, in three steps since space has three dimensions.
  const shifts = arms.map(() => 0);
  let residual = offset;
  let direction = arms.map((arm) => dot(arm, residual));
  for (let step = 0, slope = sumOfSquares(direction); step < 3 && slope > 1e-24; step++) {
    const moved = arms.reduce((sum, arm, k) => add(sum, scale(arm, direction[k])), [0, 0, 0] as Vec);
    const stride = slope / dot(moved, moved);
    direction.forEach((part, k) => (shifts[k] += stride * part));
    residual = subtract(residual, scale(moved, stride));
    const descent = arms.map((arm) => dot(arm, residual));
    const before = slope;
    const after = (slope = sumOfSquares(descent));
    direction = descent.map((part, k) => part + (after / before) * direction[k]);
  }
  const reach = shifts.reduce((most, shift) => (shift < 0 ? Math.min(most, even / -shift) : most), 1);
  // A target that is vastly farther than the points are apart makes the sums overflow.
  return shifts.every(Number.isFinite) ? shifts.map((shift) => even + reach * shift) : points.map(() => even);
}

function sumOfSquares(numbers: number[]): number {
  return numbers.reduce((sum, number) => sum + number * number, 0);
}
