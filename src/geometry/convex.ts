// Whether the convex hulls of a few points touch (Gilbert, Johnson and Keerthi, 1988). It allocates nothing.

/** The corners of a simplex among the differences of the two hulls' points, three numbers each. */
const CORNERS = new Float64Array(12);
/** Its nearest point to the origin so far, the squared distance of that, and as bits the corners of the least part that holds it. */
const NEAREST = new Float64Array(5);
const MOST_ROUNDS = 64;

function offer(x: number, y: number, z: number, corners: number): void {
  if (!(x * x + y * y + z * z < NEAREST[3])) return;
  NEAREST[0] = x;
  NEAREST[1] = y;
  NEAREST[2] = z;
  NEAREST[3] = x * x + y * y + z * z;
  NEAREST[4] = corners;
}

function trySegment(i: number, j: number): void {
  const ax = CORNERS[3 * i],
    ay = CORNERS[3 * i + 1],
    az = CORNERS[3 * i + 2];
  const ux = CORNERS[3 * j] - ax,
    uy = CORNERS[3 * j + 1] - ay,
    uz = CORNERS[3 * j + 2] - az;
  const t = -(ax * ux + ay * uy + az * uz) / (ux * ux + uy * uy + uz * uz);
  if (t >= 1) offer(CORNERS[3 * j], CORNERS[3 * j + 1], CORNERS[3 * j + 2], 1 << j);
  else if (t > 0) offer(ax + t * ux, ay + t * uy, az + t * uz, (1 << i) | (1 << j));
  else offer(ax, ay, az, 1 << i);
}

function tryTriangle(i: number, j: number, k: number): void {
  const ax = CORNERS[3 * i],
    ay = CORNERS[3 * i + 1],
    az = CORNERS[3 * i + 2];
  const bx = CORNERS[3 * j],
    by = CORNERS[3 * j + 1],
    bz = CORNERS[3 * j + 2];
  const cx = CORNERS[3 * k],
    cy = CORNERS[3 * k + 1],
    cz = CORNERS[3 * k + 2];
  const nx = (by - ay) * (cz - az) - (bz - az) * (cy - ay);
  const ny = (bz - az) * (cx - ax) - (bx - ax) * (cz - az);
  const nz = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  const overAB =
    (ay * (bz - az) - az * (by - ay)) * nx +
      (az * (bx - ax) - ax * (bz - az)) * ny +
      (ax * (by - ay) - ay * (bx - ax)) * nz >
    0;
  const overBC =
    (by * (cz - bz) - bz * (cy - by)) * nx +
      (bz * (cx - bx) - bx * (cz - bz)) * ny +
      (bx * (cy - by) - by * (cx - bx)) * nz >
    0;
  const overCA =
    (cy * (az - cz) - cz * (ay - cy)) * nx +
      (cz * (ax - cx) - cx * (az - cz)) * ny +
      (cx * (ay - cy) - cy * (ax - cx)) * nz >
    0;
  if (overAB && overBC && overCA) {
    const height = (ax * nx + ay * ny + az * nz) / (nx * nx + ny * ny + nz * nz);
    offer(height * nx, height * ny, height * nz, (1 << i) | (1 << j) | (1 << k));
  }
  if (!overAB) trySegment(i, j);
  if (!overBC) trySegment(j, k);
  if (!overCA) trySegment(k, i);
}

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
  NEAREST[4] = 0;
  if (count === 2) trySegment(0, 1);
  else if (count === 3) tryTriangle(0, 1, 2);
  else if (Math.abs(sideOf(1, 2, 3) + sideOf(2, 0, 3) + sideOf(0, 1, 3) + sideOf(1, 0, 2)) === 4) return 0;
  // The face across from the newest corner cannot be the nearest.
  else for (let k = 0; k < 3; k++) tryTriangle(k, (k + 1) % 3, 3);
  let kept = 0;
  for (let k = 0; k < count; k++)
    for (let c = 0; c < 3 && (NEAREST[4] >> k) & 1; c++) CORNERS[kept++] = CORNERS[3 * k + c];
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
