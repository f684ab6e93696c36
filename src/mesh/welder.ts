import { RealList } from "../base/lists.js";
import { scrambled } from "./point-lists.js";

const coordinates = new Float64Array(3);
const words = new Int32Array(coordinates.buffer);

/** Adds points to a list that starts empty, unless one is at the very same place. */
export class Welder {
  /** Open addressing: 1 + the number of a point, or 0. */
  private table = new Int32Array(64);

  constructor(private readonly points: RealList) {}

  /** The number of the point at a place. */
  add(x: number, y: number, z: number): number {
    const { points } = this;
    const slot = this.slotOf(x, y, z);
    if (this.table[slot] > 0) return this.table[slot] - 1;
    points.push(x + 0);
    points.push(y + 0);
    points.push(z + 0);
    const count = (this.table[slot] = points.length / 3);
    if (2 * count > this.table.length) {
      const { items } = points;
      this.table = new Int32Array(4 * this.table.length);
      for (let k = 0; k < count; k++) this.table[this.slotOf(items[3 * k], items[3 * k + 1], items[3 * k + 2])] = k + 1;
    }
    return count - 1;
  }

  private slotOf(x: number, y: number, z: number): number {
    const { table } = this;
    const { items } = this.points;
    // Adding zero turns -0 into 0.
    coordinates[0] = x + 0;
    coordinates[1] = y + 0;
    coordinates[2] = z + 0;
    let at = 0;
    for (let k = 0; k < 6; k++) at = scrambled(at ^ words[k]);
    for (; ; at++) {
      const known = 3 * (table[(at &= table.length - 1)] - 1);
      if (known < 0 || (items[known] === x && items[known + 1] === y && items[known + 2] === z)) return at;
    }
  }
}

/** How many distinct places some points are at. */
export function countPlaces(points: ArrayLike<number>): number {
  const list = new RealList();
  const welder = new Welder(list);
  for (let at = 0; at < points.length; at += 3) welder.add(points[at], points[at + 1], points[at + 2]);
  return list.length / 3;
}
