// Quick answers for tetrahedra, which are told from other volumes by a few links. Each gives up on any other volume, and where
// its answer is not a number.
import { type GMap, REVERSED } from "../gmap.js";

/** The last tetrahedron's edges from one vertex, as a right-handed frame if it is positively oriented. */
const frame = new Float64Array(9);

/**
 * A volume is a tetrahedron if one vertex has three faces, all triangles, and their far sides close up about a fourth. The darts `a`, `b` and
 * `c` lie on the three edges at that vertex, and `a1`, `b1` and `c1` beside them in their faces. A name then ends in the links that it has followed.
 */
function findFrame({ links, flags, layers }: GMap, dart: number): boolean {
  const a = flags[dart] & REVERSED ? (dart + links[(dart << 2) + 1]) | 0 : dart;
  const b1 = (a + links[(a << 2) + 2]) | 0;
  const b = (b1 + links[(b1 << 2) + 1]) | 0;
  const c1 = (b + links[(b << 2) + 2]) | 0;
  const c = (c1 + links[(c1 << 2) + 1]) | 0;
  const a1 = (c + links[(c << 2) + 2]) | 0;
  if (((a1 + links[(a1 << 2) + 1]) | 0) !== a || a === a1 || b === b1 || c === c1 || a === b) return false;
  const a0 = (a + links[a << 2]) | 0;
  const a01 = (a0 + links[(a0 << 2) + 1]) | 0;
  const a10 = (a1 + links[a1 << 2]) | 0;
  const a101 = (a10 + links[(a10 << 2) + 1]) | 0;
  if (((a01 + links[a01 << 2]) | 0) !== a101 || a0 === a) return false;
  const b0 = (b + links[b << 2]) | 0;
  const b01 = (b0 + links[(b0 << 2) + 1]) | 0;
  const b10 = (b1 + links[b1 << 2]) | 0;
  const b101 = (b10 + links[(b10 << 2) + 1]) | 0;
  if (((b01 + links[b01 << 2]) | 0) !== b101 || b0 === b) return false;
  const c0 = (c + links[c << 2]) | 0;
  const c01 = (c0 + links[(c0 << 2) + 1]) | 0;
  const c10 = (c1 + links[c1 << 2]) | 0;
  const c101 = (c10 + links[(c10 << 2) + 1]) | 0;
  if (((c01 + links[c01 << 2]) | 0) !== c101 || c0 === c) return false;
  if (!closesCorner(links, a0, a01, b101) || !closesCorner(links, b0, b01, c101) || !closesCorner(links, c0, c01, a101))
    return false;
  const { slotOf, attributes } = layers[0];
  const { values } = attributes[0];
  const origin = 3 * slotOf[dart];
  const first = 3 * slotOf[a0];
  const second = 3 * slotOf[b0];
  const third = 3 * slotOf[c0];
  for (let k = 0; k < 3; k++) {
    const own = values[origin + k];
    frame[k] = values[first + k] - own;
    frame[3 + k] = values[second + k] - own;
    frame[6 + k] = values[third + k] - own;
  }
  return true;
}

/** Whether the far end of an edge has three faces. `one` and `other` are there on the far sides of the edge's two triangles. */
function closesCorner(links: Int32Array, end: number, one: number, other: number): boolean {
  const under = (one + links[(one << 2) + 2]) | 0;
  const beside = (under + links[(under << 2) + 1]) | 0;
  return ((beside + links[(beside << 2) + 2]) | 0) === other && under !== end;
}

/** Leaves the determinant of the frame in `result[0]`. */
function findDeterminant(result: Float64Array): void {
  const f = frame;
  result[0] =
    (f[1] * f[5] - f[2] * f[4]) * f[6] + (f[2] * f[3] - f[0] * f[5]) * f[7] + (f[0] * f[4] - f[1] * f[3]) * f[8];
}

/** Whether the volume is a tetrahedron. If so, its signed volume is in `result[0]`. The map must be oriented. */
export function tetrahedronVolume(map: GMap, dart: number, result: Float64Array): boolean {
  if (!findFrame(map, dart)) return false;
  findDeterminant(result);
  result[0] /= 6;
  return !Number.isNaN(result[0]);
}

/** The same for Verdict's shape, which for a tetrahedron is its mean ratio. */
export function tetrahedronShape(map: GMap, dart: number, result: Float64Array): boolean {
  if (!findFrame(map, dart)) return false;
  let squares = 0;
  for (let c = 0; c < 3; c++) {
    const u = frame[c];
    const v = frame[3 + c];
    const w = frame[6 + c];
    squares += u * u + v * v + w * w + (u - v) * (u - v) + (v - w) * (v - w) + (w - u) * (w - u);
  }
  findDeterminant(result);
  const size = result[0];
  const root = Math.cbrt(size / 2);
  result[0] = size > 0 ? Math.min(1, (12 * root * root) / squares) : 0;
  return !Number.isNaN(result[0]);
}
