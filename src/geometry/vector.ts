export type Vec = [number, number, number];

export const AXES: Vec[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function add(a: Vec, b: Vec): Vec {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec, b: Vec): Vec {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec, factor: number): Vec {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vec, b: Vec): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec, b: Vec): Vec {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vec, b: Vec): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** In radians; 0 if either is zero. */
export function angleBetween(a: Vec, b: Vec): number {
  return Math.atan2(norm(cross(a, b)), dot(a, b) || 0);
}

/** The zero vector stays zero. */
export function unit(a: Vec): Vec {
  return scale(a, 1 / (norm(a) || 1));
}

/** A unit vector at right angles to another: x for z, and so on. */
export function squareTo(a: Vec): Vec {
  const least = [0, 1, 2].reduce((best, c) => (Math.abs(a[c]) < Math.abs(a[best]) ? c : best));
  return unit(cross(cross(a, [0, 1, 2].map((c) => Number(c === least)) as Vec), a));
}

export function mean(points: readonly Vec[]): Vec {
  return scale(points.reduce(add, [0, 0, 0]), 1 / points.length);
}

export function copyInto(target: Vec, vector: Vec): Vec {
  for (let c = 0; c < 3; c++) target[c] = vector[c];
  return target;
}

export function setVec(triples: Float64Array, index: number, vector: Vec): void {
  for (let c = 0; c < 3; c++) triples[3 * index + c] = vector[c];
}

/** The vector stored at `index` of a flat array of triples. */
export function vecAt(triples: ArrayLike<number>, index: number): Vec {
  return [triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]];
}

/** The normal of a polygon, as long as its area. */
export function areaVector(polygon: readonly Vec[]): Vec {
  const spokes = polygon.map((point) => subtract(point, polygon[0]));
  return scale(spokes.map((spoke, i) => cross(spoke, spokes[(i + 1) % spokes.length])).reduce(add), 0.5);
}

/** Adds twice the area vector of the polygon on the first `count` of some numbered points to `sum`, and makes no lists. */
export function addAreaVector(sum: Vec, at: Float64Array, numbers: Int32Array, count: number): Vec {
  const o = 3 * numbers[0];
  for (let k = 2; k < count; k++) {
    const u = 3 * numbers[k - 1];
    const v = 3 * numbers[k];
    sum[0] += (at[u + 1] - at[o + 1]) * (at[v + 2] - at[o + 2]) - (at[u + 2] - at[o + 2]) * (at[v + 1] - at[o + 1]);
    sum[1] += (at[u + 2] - at[o + 2]) * (at[v] - at[o]) - (at[u] - at[o]) * (at[v + 2] - at[o + 2]);
    sum[2] += (at[u] - at[o]) * (at[v + 1] - at[o + 1]) - (at[u + 1] - at[o + 1]) * (at[v] - at[o]);
  }
  return sum;
}

/** The volume within some triangles or bilinear quads that look outwards. */
export function enclosedBy(faces: Iterable<readonly number[]>, points: readonly Vec[]): number {
  let volume = 0;
  for (const face of faces) {
    const corners = face.map((node) => points[node]);
    volume += dot(areaVector(corners), subtract(mean(corners), points[0])) / 3;
  }
  return volume;
}

/** The point at a fraction of the way from `a` to `b`; exactly those at 0 and 1. */
export function between(a: Vec, b: Vec, fraction: number): Vec {
  return fraction === 1 ? b : add(a, scale(subtract(b, a), fraction));
}

/** How far the nearest point of a segment is from its `start`, from 0 to 1. */
export function fractionAlong(point: Vec, start: Vec, along: Vec): number {
  return Math.min(1, Math.max(0, dot(subtract(point, start), along) / (dot(along, along) || 1)));
}

export function gapToSegment(point: Vec, start: Vec, end: Vec): number {
  const x = end[0] - start[0];
  const y = end[1] - start[1];
  const z = end[2] - start[2];
  const u = point[0] - start[0];
  const v = point[1] - start[1];
  const w = point[2] - start[2];
  const share = Math.min(1, Math.max(0, (u * x + v * y + w * z) / (x * x + y * y + z * z || 1)));
  return Math.sqrt((u - share * x) ** 2 + (v - share * y) ** 2 + (w - share * z) ** 2);
}

/** The lowest and the highest corner of the box around some points. */
export function boundsOf(points: readonly Vec[]): [Vec, Vec] {
  const low: Vec = [Infinity, Infinity, Infinity];
  const high: Vec = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let c = 0; c < 3; c++) {
      low[c] = Math.min(low[c], point[c]);
      high[c] = Math.max(high[c], point[c]);
    }
  }
  return [low, high];
}
