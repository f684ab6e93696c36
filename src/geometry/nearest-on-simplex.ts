// The nearest point of a segment or a triangle to some point. It allocates nothing, and works from that point, which keeps the digits of a part
// that is far from the origin. Corners are given by where their coordinates start in `at`.
import type { Vec } from "./vector.js";

/**
 * The best so far: the way to it from the point, and the squared length of that. Then come the three corners of the least part that holds it,
 * of which some may be the same.
 */
export type Nearest = Float64Array;

export function newNearest(): Nearest {
  return new Float64Array(7);
}

export function offerSegment(at: Float64Array, from: number, to: number, point: Vec, best: Nearest): void {
  const ux = at[to] - at[from];
  const uy = at[to + 1] - at[from + 1];
  const uz = at[to + 2] - at[from + 2];
  const t =
    ((point[0] - at[from]) * ux + (point[1] - at[from + 1]) * uy + (point[2] - at[from + 2]) * uz) /
    (ux * ux + uy * uy + uz * uz);
  const end = t >= 1 ? to : from;
  const along = t > 0 && t < 1 ? t : 0;
  const x = at[end] - point[0] + along * ux;
  const y = at[end + 1] - point[1] + along * uy;
  const z = at[end + 2] - point[2] + along * uz;
  if (!(x * x + y * y + z * z < best[3])) return;
  best[0] = x;
  best[1] = y;
  best[2] = z;
  best[3] = x * x + y * y + z * z;
  best[4] = best[5] = end;
  best[6] = along > 0 ? to : end;
}

export function offerTriangle(at: Float64Array, a: number, b: number, c: number, point: Vec, best: Nearest): void {
  const ax = at[a] - point[0];
  const ay = at[a + 1] - point[1];
  const az = at[a + 2] - point[2];
  const bx = at[b] - point[0];
  const by = at[b + 1] - point[1];
  const bz = at[b + 2] - point[2];
  const cx = at[c] - point[0];
  const cy = at[c + 1] - point[1];
  const cz = at[c + 2] - point[2];
  const nx = (by - ay) * (cz - az) - (bz - az) * (cy - ay);
  const ny = (bz - az) * (cx - ax) - (bx - ax) * (cz - az);
  const nz = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
  // The point lies over the triangle unless it is beyond some side, and then it is nearest to one of those.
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
    const x = height * nx;
    const y = height * ny;
    const z = height * nz;
    if (x * x + y * y + z * z < best[3]) {
      best[0] = x;
      best[1] = y;
      best[2] = z;
      best[3] = x * x + y * y + z * z;
      best[4] = a;
      best[5] = b;
      best[6] = c;
    }
  }
  if (!overAB) offerSegment(at, a, b, point, best);
  if (!overBC) offerSegment(at, b, c, point, best);
  if (!overCA) offerSegment(at, c, a, point, best);
}
