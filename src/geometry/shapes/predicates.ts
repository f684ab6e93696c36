// Exact tests of a point or a segment against a triangle. No rounding can let a ray slip between two triangles.
import { orient2d, orient3d } from "robust-predicates";
import type { Vec } from "../vector.js";

/** Positive where `p` is in front of the triangle, which runs counter-clockwise as seen from there. */
function height(a: Vec, b: Vec, c: Vec, p: Vec): number {
  return -orient3d(a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2], p[0], p[1], p[2]);
}

/** 1 for a left turn from `a` by `b` to `p`, seen from the positive end of an axis; -1 for a right turn. */
function turn(a: Vec, b: Vec, p: Vec, axis: number): number {
  const u = (axis + 1) % 3;
  const v = (axis + 2) % 3;
  return -Math.sign(orient2d(a[u], a[v], b[u], b[v], p[u], p[v]));
}

function agree(a: number, b: number, c: number): boolean {
  return Math.min(a, b, c) >= 0 || Math.max(a, b, c) <= 0;
}

/** For a point in the triangle's plane. */
function holds([a, b, c]: readonly Vec[], p: Vec): boolean {
  return [0, 1, 2].every(
    (axis) =>
      p[axis] >= Math.min(a[axis], b[axis], c[axis]) &&
      p[axis] <= Math.max(a[axis], b[axis], c[axis]) &&
      agree(turn(a, b, p, axis), turn(b, c, p, axis), turn(c, a, p, axis)),
  );
}

/**
 * How the ray from `p` along x passes a triangle: 1 from behind, -1 from the front, 0 not at all, or "on" if it starts
 * there. The ray is taken to be shifted by (0, ε, ε²), so that it meets no edge and no vertex.
 */
export function rayPassage(triangle: readonly Vec[], p: Vec): number | "on" {
  const side = Math.sign(height(triangle[0], triangle[1], triangle[2], p));
  if (side === 0) return holds(triangle, p) ? "on" : 0;
  for (let k = 0; k < 3; k++) {
    const q = triangle[k];
    const r = triangle[k < 2 ? k + 1 : 0];
    if ((turn(q, r, p, 0) || Math.sign(q[2] - r[2]) || Math.sign(r[1] - q[1])) !== -side) return 0;
  }
  return -side;
}

/** The fraction of the way at which a segment meets a triangle, edges and ends included; Infinity if it does not. */
export function segmentPassage(triangle: readonly Vec[], from: Vec, to: Vec): number {
  const [a, b, c] = triangle;
  const start = height(a, b, c, from);
  const end = height(a, b, c, to);
  if (start === 0 && holds(triangle, from)) return 0;
  if (start === 0 && end === 0) return holds(triangle, to) ? 1 : Infinity;
  if (Math.sign(start) === Math.sign(end)) return Infinity;
  return agree(height(from, to, a, b), height(from, to, b, c), height(from, to, c, a))
    ? start / (start - end)
    : Infinity;
}
