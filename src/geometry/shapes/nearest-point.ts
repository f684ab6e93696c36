// The nearest point of some triangles, without allocating. Remeshing asks for one for every vertex in every round.
import { BoxTree } from "../box-tree.js";
import { newNearest, offerTriangle } from "../nearest-on-simplex.js";
import type { Vec } from "../vector.js";

/** A tree over the boxes of some simplices. `corners` has the numbers of `size` points for each. */
export function boxesAround(points: Float64Array, corners: Int32Array, size: number): BoxTree {
  const count = corners.length / size;
  const boxes = new Float64Array(6 * count);
  for (let k = 0; k < count; k++) {
    for (let c = 0; c < 3; c++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = size * k; at < size * (k + 1); at++) {
        low = Math.min(low, points[3 * corners[at] + c]);
        high = Math.max(high, points[3 * corners[at] + c]);
      }
      boxes[6 * k + c] = low;
      boxes[6 * k + c + 3] = high;
    }
  }
  return new BoxTree(boxes);
}

export class NearestPoint {
  /** The number of the triangle that the last point was found on. */
  triangle = -1;
  /** Where the corners of the triangles lie in `points`, in the order of the tree's leaves. */
  private readonly rows: Int32Array;
  private readonly best = newNearest();

  /** `corners` has the numbers of three points for each triangle. */
  constructor(
    private readonly points: Float64Array,
    corners: Int32Array,
    private readonly tree = boxesAround(points, corners, 3).leavesOnly(),
  ) {
    const { items } = tree;
    this.rows = new Int32Array(3 * items.length);
    for (let k = 0; k < items.length; k++)
      for (let c = 0; c < 3; c++) this.rows[3 * k + c] = 3 * corners[3 * items[k] + c];
  }

  /** It is not a number if every distance overflows. */
  to(point: Vec, projected: Vec = [NaN, NaN, NaN]): Vec {
    const { best, tree } = this;
    best[0] = best[1] = best[2] = NaN;
    best[3] = Infinity;
    this.triangle = -1;
    tree.startNear(point);
    for (let leaf = tree.nextLeaf(best); leaf >= 0; leaf = tree.nextLeaf(best))
      for (let k = tree.first[leaf]; k < tree.first[leaf + 1]; k++) this.tryTriangle(k, point);
    for (let c = 0; c < 3; c++) projected[c] = point[c] + best[c];
    return projected;
  }

  private tryTriangle(k: number, point: Vec): void {
    const { rows, best } = this;
    const before = best[3];
    offerTriangle(this.points, rows[3 * k], rows[3 * k + 1], rows[3 * k + 2], point, best);
    if (best[3] < before) this.triangle = this.tree.items[k];
  }
}
