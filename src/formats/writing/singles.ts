import { RealList } from "../../base/lists.js";
import { pointText } from "../../base/words.js";
import { type Vec, vecAt } from "../../geometry/vector.js";
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { Welder } from "../../mesh/welder.js";
import type { Target } from "./target.js";

/** The first point that rounding takes to infinity, or to a point that it was apart from. */
function firstSpoilt(points: Float64Array, singles: Float32Array): Vec | undefined {
  const exact = new Welder(new RealList());
  const rounded = new Welder(new RealList());
  for (let k = 0; k < points.length / 3; k++) {
    const point = vecAt(points, k);
    const single = vecAt(singles, k);
    if (!single.every(Number.isFinite) || exact.add(...point) !== rounded.add(...single)) return point;
  }
  return undefined;
}

/** For an encoding with 32-bit coordinates: warns if any is rounded, and refuses if that would change the mesh. */
export function checkSingles({ points }: IndexedMesh, target: Target): void {
  const singles = Float32Array.from(points);
  if (points.every((coordinate, k) => coordinate === singles[k])) return;
  const spoilt = firstSpoilt(points, singles);
  if (spoilt)
    target.fail(
      `in binary this format has 7 digits, too few to keep the points of this mesh apart, as at ${pointText(spoilt)}; write it as text`,
    );
  target.warn("in binary this format rounds coordinates to 7 digits");
}
