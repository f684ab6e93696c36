import { DipusError } from "../../base/errors.js";
import { pointText } from "../../base/words.js";
import { hullOf, hullsTouch } from "../convex.js";
import { add, between, boundsOf, dot, mean, norm, scale, subtract, type Vec } from "../vector.js";
import type { Shape } from "./shape.js";

/** A segment is searched for a change of sign in this many steps. */
const STEPS = 16;

/** The shape of the points where a function is zero or less. It is known only where it is sampled. */
export class Implicit implements Shape {
  constructor(private readonly field: (x: number, y: number, z: number) => number) {}

  private valueAt(point: Vec): number {
    return this.field(point[0], point[1], point[2]);
  }

  solid(): Shape {
    return this;
  }

  inside(point: Vec): boolean {
    const value = this.valueAt(point);
    if (Number.isNaN(value)) throw new DipusError("rules", `the shape's function has no value at ${pointText(point)}`);
    return value <= 0;
  }

  /** Yes if the points and their centre are not all on one side, or the slope from there leads to a zero among them. */
  intersects(points: readonly Vec[]): boolean {
    const centre = mean(points);
    const side = this.inside(centre);
    if (points.some((point) => this.inside(point) !== side)) return true;
    const [low, high] = boundsOf(points);
    const zero = this.descend(centre, norm(subtract(high, low)));
    return zero !== undefined && hullsTouch(hullOf(points), hullOf([zero]), [1e-9 * norm(subtract(high, low))]);
  }

  crossing(from: Vec, to: Vec): Vec | undefined {
    if (this.valueAt(from) === 0) return from;
    const side = this.inside(from);
    for (let step = 1; step <= STEPS; step++) {
      let near = (step - 1) / STEPS;
      let far = step / STEPS;
      if (this.valueAt(between(from, to, far)) !== 0 && this.inside(between(from, to, far)) === side) continue;
      while (far - near > Number.EPSILON) {
        const middle = (near + far) / 2;
        if (this.inside(between(from, to, middle)) === side) near = middle;
        else far = middle;
      }
      return between(from, to, far);
    }
    return undefined;
  }

  /** The nearest among the points of the surface that are close to where the slope leads. */
  nearest(point: Vec): Vec {
    let best = this.descend(point, Infinity);
    if (!best) throw new DipusError("rules", `the shape's function leads to no zero from ${pointText(point)}`);
    for (let round = 0, stride = 1; round < 200 && stride > 1e-3; round++) {
      const [slope, gap]: Vec[] = [this.gradient(best), subtract(point, best)];
      const slide = subtract(gap, scale(slope, dot(gap, slope) / dot(slope, slope)));
      if (!(norm(slide) > 1e-7 * norm(gap))) break;
      const next = this.descend(add(best, scale(slide, stride)), Infinity);
      // A step that gains much less than it would on a plane has overshot.
      const gain = next ? dot(gap, gap) - norm(subtract(point, next)) ** 2 : 0;
      if (gain > 0) best = next!;
      if (gain < (stride * dot(slide, slide)) / 2) stride /= 2;
    }
    return best;
  }

  /** Newton's method. Nothing if it does not settle, or strays farther than `reach`. */
  private descend(start: Vec, reach: number): Vec | undefined {
    let point = start;
    for (let round = 0; round < 60; round++) {
      const value = this.valueAt(point);
      if (value === 0) return point;
      const slope = this.gradient(point);
      const step = scale(slope, -value / dot(slope, slope));
      if (!Number.isFinite(norm(step))) {
        // At a level point, such as a ball's centre, any direction will do.
        if (round > 3) return undefined;
        point = add(point, scale([0.6, 0.48, 0.64], 1e-3 * Math.min(reach, 1e3 ** round * (norm(point) || 1))));
        continue;
      }
      point = add(point, norm(step) > reach / 2 ? scale(step, reach / 2 / norm(step)) : step);
      const travelled = norm(subtract(point, start));
      if (travelled > reach) return undefined;
      if (norm(step) <= 1e-10 * travelled + 8 * Number.EPSILON * norm(point)) return point;
    }
    return undefined;
  }

  /** By central differences, over the first width at which rounding no longer shows. No scale is known beforehand. */
  private gradient(point: Vec): Vec {
    const [x, y, z] = point;
    const across = (h: number): Vec => [
      (this.field(x + h, y, z) - this.field(x - h, y, z)) / (2 * h),
      (this.field(x, y + h, z) - this.field(x, y - h, z)) / (2 * h),
      (this.field(x, y, z + h) - this.field(x, y, z - h)) / (2 * h),
    ];
    const least = 1e-9 * norm(point) || 1e-15;
    const first = across(least);
    for (let h = 7 * least, narrow = first; h < 1e15 * least; h *= 7) {
      const wide = across(h);
      if (norm(subtract(wide, narrow)) < 1e-4 * norm(wide)) return wide;
      narrow = wide;
    }
    return first;
  }
}
