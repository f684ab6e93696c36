// Distances between convex hulls of a few points.
import { add, cross, dot, norm, scale, subtract, type Vec } from "./vector.js";

/** A simplex's nearest point to the origin, and the corners of the least part of it that holds that point. */
interface Nearest {
  point: Vec;
  corners: Vec[];
}

function nearer(a: Nearest, b: Nearest): Nearest {
  return dot(a.point, a.point) <= dot(b.point, b.point) ? a : b;
}

function onSegment(a: Vec, b: Vec): Nearest {
  const along = subtract(b, a);
  const t = -dot(a, along) / dot(along, along);
  if (t > 0 && t < 1) return { point: add(a, scale(along, t)), corners: [a, b] };
  return t >= 1 ? { point: b, corners: [b] } : { point: a, corners: [a] };
}

function onTriangle(a: Vec, b: Vec, c: Vec): Nearest {
  const normal = cross(subtract(b, a), subtract(c, a));
  const within = (p: Vec, q: Vec): boolean => dot(cross(p, subtract(q, p)), normal) > 0;
  if (within(a, b) && within(b, c) && within(c, a)) {
    return { point: scale(normal, dot(a, normal) / dot(normal, normal)), corners: [a, b, c] };
  }
  return nearer(onSegment(a, b), nearer(onSegment(b, c), onSegment(c, a)));
}

/** `d` is the newest corner, so the face across from it cannot be the nearest. */
function onTetrahedron(a: Vec, b: Vec, c: Vec, d: Vec): Nearest {
  const volume = (p: Vec, q: Vec, r: Vec): number => dot(p, cross(q, r));
  const parts = [volume(b, c, d), volume(c, a, d), volume(a, b, d), volume(b, a, c)];
  if (parts.every((part) => part > 0) || parts.every((part) => part < 0)) return { point: [0, 0, 0], corners: [] };
  return nearer(onTriangle(a, b, d), nearer(onTriangle(b, c, d), onTriangle(c, a, d)));
}

export function nearestOnTriangle(point: Vec, [a, b, c]: readonly Vec[]): Vec {
  return add(point, onTriangle(subtract(a, point), subtract(b, point), subtract(c, point)).point);
}

function farthest(points: readonly Vec[], direction: Vec, sign: number): Vec {
  let best = points[0];
  let most = 0;
  for (const point of points) {
    const reach = sign * dot(subtract(point, points[0]), direction);
    if (reach > most) [best, most] = [point, reach];
  }
  return best;
}

/** Whether two convex hulls come within `gap` of each other (Gilbert, Johnson and Keerthi, 1988). In doubt, they do. */
export function hullsTouch(a: readonly Vec[], b: readonly Vec[], gap: number): boolean {
  const start = subtract(a[0], b[0]);
  let nearest: Nearest = { point: start, corners: [start] };
  for (let round = 0; round < 64; round++) {
    const { point, corners } = nearest;
    const distance = norm(point);
    if (distance <= gap) return true;
    const next = subtract(farthest(a, point, -1), farthest(b, point, 1));
    if (dot(next, point) > gap * distance) return false;
    const [p, q, r] = corners;
    nearest = r ? onTetrahedron(p, q, r, next) : q ? onTriangle(p, q, next) : onSegment(p, next);
  }
  return true;
}
