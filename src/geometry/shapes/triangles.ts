import earcut from "earcut";
import { IntList, range, RealList } from "../../base/lists.js";
import { areaVector, cross, dot, mean, subtract, type Vec, vecAt } from "../vector.js";

const BORROWED = range(3).map((): Vec => [NaN, NaN, NaN]);

/** Triangles that share their points. */
export class Triangles {
  readonly points = new RealList();
  /** Three point numbers a triangle. */
  readonly corners = new IntList();

  constructor(points: Iterable<number> = [], corners: ArrayLike<number> = []) {
    for (const coordinate of points) this.points.push(coordinate);
    this.corners.pushAll(corners);
  }

  get length(): number {
    return this.corners.length / 3;
  }

  point(number: number): Vec {
    return vecAt(this.points.items, number);
  }

  at(triangle: number): Vec[] {
    const { items } = this.corners;
    return [this.point(items[3 * triangle]), this.point(items[3 * triangle + 1]), this.point(items[3 * triangle + 2])];
  }

  /** The same in vectors that the next call overwrites. */
  borrow(triangle: number): readonly Vec[] {
    for (let k = 0; k < 3; k++) {
      const at = 3 * this.corners.items[3 * triangle + k];
      for (let c = 0; c < 3; c++) BORROWED[k][c] = this.points.items[at + c];
    }
    return BORROWED;
  }

  addPoint(point: Vec): number {
    for (let c = 0; c < 3; c++) this.points.push(point[c]);
    return this.points.length / 3 - 1;
  }

  add(a: number, b: number, c: number): void {
    this.corners.push(a);
    this.corners.push(b);
    this.corners.push(c);
  }

  /** A polygon is fanned about its centre, as everywhere else, unless that would fold over. Then its ears are cut. */
  addPolygon(ring: readonly number[]): void {
    if (ring.length === 3) return this.add(ring[0], ring[1], ring[2]);
    const points = ring.map((number) => this.point(number));
    const centre = mean(points);
    const normal = areaVector(points);
    const facing = (a: Vec, b: Vec, c: Vec): boolean => dot(cross(subtract(b, a), subtract(c, a)), normal) >= 0;
    const ears = !points.every((point, k) => facing(centre, points.at(k - 1)!, point)) && earsOf(points, normal);
    if (ears) return ears.forEach(([a, b, c]) => this.add(ring[a], ring[b], ring[c]));
    const hub = this.addPoint(centre);
    ring.forEach((number, k) => this.add(hub, ring.at(k - 1)!, number));
  }

  clone(): Triangles {
    return new Triangles(this.points.view(), this.corners.view());
  }
}

/** The places in a ring of the corners of triangles that cover it, with no further point. */
export function cutIntoEars(points: Vec[]): number[][] {
  const ears = points.length > 3 ? earsOf(points, areaVector(points)) : undefined;
  return ears ?? range(points.length - 2).map((k) => [0, k + 1, k + 2]);
}

/** Nothing if they would not use every point. */
function earsOf(points: Vec[], normal: Vec): number[][] | undefined {
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const corners = earcut(points.flatMap((point) => [point[(axis + 1) % 3], point[(axis + 2) % 3]]));
  if (corners.length !== 3 * (points.length - 2)) return undefined;
  // In the ring's own order, the corners of an ear wind as the ring does.
  return range(points.length - 2).map((k) => corners.slice(3 * k, 3 * k + 3).sort((p, q) => p - q));
}
