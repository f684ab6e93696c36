// Boxes that are turned to fit what they hold. About a flat thing that slants, one is far tighter than a box along the axes.
import { RealList } from "../base/lists.js";
import { cross, dot, norm, unit, type Vec } from "./vector.js";

/** For each of a box's three axes: its direction, and the least and the greatest height along that. */
const AXIS_SIZE = 5;
/** Boxes are wider, and distances shorter, by this share. It is far above rounding, so a distance is sure to be a lower bound. */
const SLACK = 1e-10;

export class SlantedBoxes {
  private readonly numbers = new RealList();
  /** What `measure` leaves. */
  squaredGap = NaN;

  /** Adds a box about some points, with one side along a direction and one face along another too. Either may be zero. */
  add(points: readonly Vec[], first: Vec, second: Vec): void {
    const x = unit(first);
    const across = unit(cross(cross(x, second), x));
    // An axis of no length bounds nothing, which is safe where the directions are too near to give a square one.
    const y: Vec = Math.abs(dot(x, across)) < SLACK / 100 ? across : [0, 0, 0];
    const margin = SLACK * points.reduce((most, point) => Math.max(most, norm(point)), 0);
    for (const axis of [x, y, cross(x, y)]) {
      let low = Infinity;
      let high = -Infinity;
      for (const point of points) {
        low = Math.min(low, dot(point, axis));
        high = Math.max(high, dot(point, axis));
      }
      for (const number of [...axis, low - margin, high + margin]) this.numbers.push(number);
    }
  }

  /** Finds a lower bound on the squared distance from a point to anything in a box. */
  measure(box: number, point: Float64Array): void {
    const { items } = this.numbers;
    let sum = 0;
    for (let k = 0, at = 3 * AXIS_SIZE * box; k < 3; k++, at += AXIS_SIZE) {
      const height = point[0] * items[at] + point[1] * items[at + 1] + point[2] * items[at + 2];
      const below = items[at + 3] - height;
      const above = height - items[at + 4];
      if (below > 0) sum += below * below;
      else if (above > 0) sum += above * above;
    }
    this.squaredGap = sum * (1 - SLACK);
  }
}
