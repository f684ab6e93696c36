// The nearest point of some segments, without allocating.
import { BoxTree } from "../box-tree.js";
import { boundsOf, type Vec } from "../vector.js";

export class NearestOnSegments {
  /** The number of the segment that the last point was found on. */
  segment = -1;
  private readonly tree: BoxTree;
  /** The two ends of each segment, in the order of the tree's leaves. */
  private readonly ends: Float64Array;
  /** The nearest point so far, and the square of its distance. */
  private readonly best = new Float64Array(4);

  constructor(segments: readonly Vec[][]) {
    this.tree = new BoxTree(Float64Array.from(segments.flatMap((segment) => boundsOf(segment).flat()))).leavesOnly();
    this.ends = Float64Array.from(Array.from(this.tree.items).flatMap((k) => [...segments[k][0], ...segments[k][1]]));
  }

  /** It is not a number if every distance overflows. */
  to(point: Vec, projected: Vec = [NaN, NaN, NaN]): Vec {
    const { best, tree } = this;
    best[0] = best[1] = best[2] = NaN;
    best[3] = Infinity;
    tree.startNear(point);
    for (let leaf = tree.nextLeaf(best); leaf >= 0; leaf = tree.nextLeaf(best))
      for (let k = tree.first[leaf]; k < tree.first[leaf + 1]; k++) this.trySegment(6 * k, point);
    for (let c = 0; c < 3; c++) projected[c] = best[c];
    return projected;
  }

  /** It works from the segment's start, so a coordinate that both ends share comes out exactly. */
  private trySegment(at: number, point: Vec): void {
    const { ends, best } = this;
    const x = ends[at + 3] - ends[at];
    const y = ends[at + 4] - ends[at + 1];
    const z = ends[at + 5] - ends[at + 2];
    const u = point[0] - ends[at];
    const v = point[1] - ends[at + 1];
    const w = point[2] - ends[at + 2];
    const share = Math.min(1, Math.max(0, (u * x + v * y + w * z) / (x * x + y * y + z * z || 1)));
    const squared = (u - share * x) ** 2 + (v - share * y) ** 2 + (w - share * z) ** 2;
    if (!(squared < best[3])) return;
    best[3] = squared;
    this.segment = this.tree.items[at / 6];
    for (let c = 0; c < 3; c++)
      best[c] = share === 1 ? ends[at + 3 + c] : ends[at + c] + (ends[at + 3 + c] - ends[at + c]) * share;
  }
}
