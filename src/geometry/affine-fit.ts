import { add, cross, dot, mean, scale, subtract, type Vec } from "./vector.js";

/**
 * The affine map that takes some points nearest to others, by least squares. Across a line or a plane that holds them
 * all, it only shifts.
 */
export function affineFit(from: readonly Vec[], to: readonly Vec[]): (point: Vec) => Vec {
  const start = mean(from);
  const end = mean(to);
  const arms = from.map((point) => subtract(point, start));
  const moves = to.map((point, k) => subtract(subtract(point, end), arms[k]));
  const ridge = 1e-6 * arms.reduce((sum, arm) => sum + dot(arm, arm), 0) || 1;
  const moments = (others: readonly Vec[], axis: number, own: Vec): Vec =>
    arms.reduce((sum, arm, k) => add(sum, scale(arm, others[k][axis])), own);
  const [a, b, c] = [0, 1, 2].map((axis) => moments(arms, axis, [0, 1, 2].map((k) => (k === axis ? ridge : 0)) as Vec));
  const inverse = [cross(b, c), cross(c, a), cross(a, b)].map((row) => scale(row, 1 / dot(a, cross(b, c))));
  const rows = [0, 1, 2].map((axis) => inverse.map((row) => dot(row, moments(moves, axis, [0, 0, 0]))) as Vec);
  return (point) => {
    const arm = subtract(point, start);
    return [0, 1, 2].map((axis) => end[axis] + arm[axis] + dot(rows[axis], arm)) as Vec;
  };
}
