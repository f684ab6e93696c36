import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { countPlaces } from "../../mesh/welder.js";
import type { Target } from "./target.js";

/** For an encoding with 32-bit coordinates: warns if any is rounded, and refuses if that would change the mesh. */
export function checkSingles({ points }: IndexedMesh, target: Target): void {
  const singles = Float32Array.from(points);
  if (points.every((coordinate, k) => coordinate === singles[k])) return;
  if (!singles.every(Number.isFinite) || countPlaces(singles) < countPlaces(points))
    target.fail("in binary this format has 7 digits, too few to keep the points of this mesh apart; write it as text");
  target.warn("in binary this format rounds coordinates to 7 digits");
}
