// Finds the triangle or tetrahedron that holds a point, or is nearest to it.
import { affineWeights } from "./affine-weights.js";
import type { BoxTree } from "./box-tree.js";
import { boxesAround, NearestPoint } from "./shapes/nearest-point.js";
import { add, dot, scale, subtract, type Vec, vecAt } from "./vector.js";

export class SimplexLocator {
  private readonly tree: BoxTree;
  private readonly onSurface: NearestPoint | undefined;

  /** `corners` has the numbers of `size` points for each simplex, of which there must be some. */
  constructor(
    private readonly points: Float64Array,
    private readonly corners: Int32Array,
    private readonly size: number,
  ) {
    this.tree = boxesAround(points, corners, size);
    this.onSurface = size === 3 ? new NearestPoint(points, corners, this.tree) : undefined;
  }

  /** The weights blend its corners into the point, or into one of the simplex that is near it. */
  locate(point: Vec): { simplex: number; weights: number[] } {
    const { onSurface } = this;
    const target = onSurface?.to(point) ?? point;
    const simplex = Math.max(0, onSurface?.triangle ?? this.tree.nearest(point, (own) => this.squaredGap(own, point)));
    return { simplex, weights: affineWeights(this.cornersOf(simplex), target) };
  }

  private cornersOf(simplex: number): Vec[] {
    const { points, corners, size } = this;
    return Array.from(corners.subarray(size * simplex, size * (simplex + 1)), (number) => vecAt(points, number));
  }

  private squaredGap(simplex: number, point: Vec): number {
    const corners = this.cornersOf(simplex);
    const gap = affineWeights(corners, point).reduce<Vec>(
      (sum, weight, k) => add(sum, scale(subtract(corners[k], point), weight)),
      [0, 0, 0],
    );
    return dot(gap, gap);
  }
}
