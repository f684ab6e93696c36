import { norm, subtract, type Vec } from "./vector.js";

/** Finds the points within a fixed distance of another, through a hash of the boxes that they lie in. */
export class PointGrid {
  private readonly boxes = new Map<string, number[]>();
  private readonly side: number;

  constructor(
    private readonly points: readonly Vec[],
    private readonly reach: number,
  ) {
    // Boxes stay wide enough for their numbers to be exact, however small the reach.
    const largest = points.reduce((most, point) => Math.max(most, ...point.map(Math.abs)), 0);
    this.side = Math.min(Math.max(8 * reach, 1e-12 * largest) || 1, Number.MAX_VALUE);
    points.forEach((point, index) => {
      const key = point.map((x) => this.box(x)).join();
      const box = this.boxes.get(key);
      if (box) box.push(index);
      else this.boxes.set(key, [index]);
    });
  }

  /** A sum that overflows counts as the largest number, so that it stays in a box beside the others. */
  private box(coordinate: number): number {
    const finite = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, coordinate));
    return Math.round(Math.max(-1e15, Math.min(1e15, finite / this.side)));
  }

  /** The indices of the points in reach, nearest first. */
  near(point: Vec): number[] {
    const reach = Math.min(this.reach, this.side);
    const [low, high] = [-reach, reach].map((shift) => point.map((x) => this.box(x + shift)));
    const found: { index: number; distance: number }[] = [];
    for (let x = low[0]; x <= high[0]; x++) {
      for (let y = low[1]; y <= high[1]; y++) {
        for (let z = low[2]; z <= high[2]; z++) {
          for (const index of this.boxes.get(`${x},${y},${z}`) ?? []) {
            const distance = norm(subtract(this.points[index], point));
            if (distance <= this.reach) found.push({ index, distance });
          }
        }
      }
    }
    return found.sort((a, b) => a.distance - b.distance || a.index - b.index).map(({ index }) => index);
  }
}
