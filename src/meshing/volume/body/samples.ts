// Points spread over a body's triangles and segments.
import { range } from "../../../base/lists.js";
import { between, distance, type Vec } from "../../../geometry/vector.js";

/** The middles of equal parts of a segment, which are no longer than a step. */
export function samplesAlong(from: Vec, to: Vec, step: number): Vec[] {
  const count = Math.ceil(distance(from, to) / step) || 1;
  return range(count).map((k) => between(from, to, (k + 0.5) / count));
}

/** About a step apart, in rows from its sharpest corner. So a long thin triangle gets one line of them. */
export function samplesOn(corners: readonly Vec[], step: number): Vec[] {
  const sides = range(3).map((k) => distance(corners[(k + 1) % 3], corners[(k + 2) % 3]));
  const tip = sides.indexOf(Math.min(...sides));
  const [apex, left, right] = range(3).map((k) => corners[(tip + k) % 3]);
  const rows = Math.ceil(Math.max(...sides) / step) || 1;
  return range(rows).flatMap((row) => {
    const share = (row + 2 / 3) / rows;
    return samplesAlong(between(apex, left, share), between(apex, right, share), step);
  });
}
