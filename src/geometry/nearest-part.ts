import { BoxTree } from "./box-tree.js";
import { copyInto, type Vec } from "./vector.js";

interface Part {
  /** The lowest corner and the highest. */
  readonly box: readonly Vec[];
  /** Overwrites `projected` with its point that is nearest to `point`, and returns it. */
  project(point: Vec, projected: Vec): Vec;
}

/** Finds which of some parts is nearest to a point, and allocates nothing. */
export class NearestPart {
  private readonly tree: BoxTree;
  /** The last number is the least squared distance so far. */
  private readonly bound = new Float64Array(4);
  private readonly candidate: Vec = [NaN, NaN, NaN];

  constructor(private readonly parts: readonly Part[]) {
    this.tree = new BoxTree(Float64Array.from(parts.flatMap(({ box }) => box.flat())));
  }

  /** Returns the part's place, and overwrites `projected` with its nearest point. If none is at a finite distance, it only returns -1. */
  find(point: Vec, projected: Vec): number {
    const { tree, bound, candidate } = this;
    let best = -1;
    bound[3] = Infinity;
    tree.startNear(point);
    for (let k = tree.nextItem(bound); k >= 0; k = tree.nextItem(bound)) {
      const at = this.parts[k].project(point, candidate);
      // The root is taken so that parts at one distance tie, though the sums may differ in their last bit.
      const squared = Math.sqrt((at[0] - point[0]) ** 2 + (at[1] - point[1]) ** 2 + (at[2] - point[2]) ** 2) ** 2;
      if (!(squared < bound[3])) continue;
      best = k;
      bound[3] = squared;
      copyInto(projected, at);
    }
    return best;
  }
}
