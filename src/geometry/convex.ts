// Whether the convex hulls of a few points touch (Gilbert, Johnson and Keerthi, 1988). It allocates nothing.
import { newNearest, offerSegment, offerTriangle } from "./nearest-on-simplex.js";
import type { Vec } from "./vector.js";

/** The corners of a simplex among the differences of the two hulls' points, three numbers each. */
const CORNERS = new Float64Array(12);
/** Its nearest point to the origin so far. */
const NEAREST = newNearest();
/** Its zeros are stored as reals, like the coordinates of any other point, which V8 then need not tell apart. */
const ORIGIN: Vec = [-0, -0, -0];
const MOST_ROUNDS = 64;

/** The sign of the volume between the origin and three corners. */
function sideOf(i: number, j: number, k: number): number {
  const at = CORNERS;
  const volume =
    at[3 * i] * (at[3 * j + 1] * at[3 * k + 2] - at[3 * j + 2] * at[3 * k + 1]) +
    at[3 * i + 1] * (at[3 * j + 2] * at[3 * k] - at[3 * j] * at[3 * k + 2]) +
    at[3 * i + 2] * (at[3 * j] * at[3 * k + 1] - at[3 * j + 1] * at[3 * k]);
  return volume > 0 ? 1 : volume < 0 ? -1 : 0;
}

/** Finds the nearest point of a simplex whose last corner is new, keeps the corners that hold it, and returns how many those are. */
function shrink(count: number): number {
  NEAREST[3] = Infinity;
  NEAREST[4] = NEAREST[5] = NEAREST[6] = -1;
  if (count === 2) offerSegment(CORNERS, 0, 3, ORIGIN, NEAREST);
  else if (count === 3) offerTriangle(CORNERS, 0, 3, 6, ORIGIN, NEAREST);
  else if (Math.abs(sideOf(1, 2, 3) + sideOf(2, 0, 3) + sideOf(0, 1, 3) + sideOf(1, 0, 2)) === 4) return 0;
  // The face across from the newest corner cannot be the nearest.
  else for (let k = 0; k < 3; k++) offerTriangle(CORNERS, 3 * k, 3 * ((k + 1) % 3), 9, ORIGIN, NEAREST);
  let kept = 0;
  for (let at = 0; at < 3 * count; at += 3)
    if (NEAREST[4] === at || NEAREST[5] === at || NEAREST[6] === at)
      for (let c = 0; c < 3; c++) CORNERS[kept++] = CORNERS[at + c];
  return kept / 3;
}

/** Where the point starts that lies furthest along the way to the nearest point, or with a `sign` of -1 against it. */
function farthest(points: Float64Array, end: number, sign: number): number {
  const x = sign * NEAREST[0],
    y = sign * NEAREST[1],
    z = sign * NEAREST[2];
  let best = 0;
  let most = 0;
  for (let at = 3; at < end; at += 3) {
    const reach = (points[at] - points[0]) * x + (points[at + 1] - points[1]) * y + (points[at + 2] - points[2]) * z;
    if (!(reach > most)) continue;
    best = at;
    most = reach;
  }
  return best;
}

/** Some points, in the first `end` of some coordinates. */
export interface Hull {
  coordinates: Float64Array;
  end: number;
}

export function hullOf(points: readonly (readonly number[])[]): Hull {
  return { coordinates: Float64Array.from(points.flat()), end: 3 * points.length };
}

/** Whether two hulls come within the first of `gap` of each other. In doubt, they do. V8 would allocate for a real that is an argument. */
export function hullsTouch(
  { coordinates: a, end: aEnd }: Hull,
  { coordinates: b, end: bEnd }: Hull,
  gap: ArrayLike<number>,
): boolean {
  for (let c = 0; c < 3; c++) NEAREST[c] = CORNERS[c] = a[c] - b[c];
  NEAREST[3] = NEAREST[0] ** 2 + NEAREST[1] ** 2 + NEAREST[2] ** 2;
  for (let round = 0, count = 1; round < MOST_ROUNDS && count > 0; round++) {
    const distance = Math.sqrt(NEAREST[3]);
    if (distance <= gap[0]) return true;
    const from = farthest(a, aEnd, -1);
    const to = farthest(b, bEnd, 1);
    let reach = 0;
    for (let c = 0; c < 3; c++) reach += (CORNERS[3 * count + c] = a[from + c] - b[to + c]) * NEAREST[c];
    if (reach > gap[0] * distance) return false;
    count = shrink(count + 1);
  }
  return true;
}
