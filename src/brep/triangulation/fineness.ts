import { demand } from "../../base/errors.js";
import { distance } from "../../geometry/vector.js";
import type { Brep } from "../brep.js";
import { leaks } from "../checks.js";

/** How closely triangles follow a model. Each has a default. */
export interface Fineness {
  /** About the longest edge. */
  size: number;
  /** About the furthest that they stray from the surfaces. */
  deviation: number;
  /** About the most that a curve or a surface turns along one edge: in degrees as it is given, and in radians once settled. */
  angle: number;
}

/** A thin solid, such as a blade, gets less, so that its triangles have its volume to about 1%. */
function usualDeviation({ volumes }: Brep, diagonal: number): number {
  const solids = volumes.filter((solid) => leaks(solid).length === 0);
  const volume = solids.reduce((sum, solid) => sum + solid.volume, 0);
  const area = solids.flatMap(({ walls }) => walls).reduce((sum, { entity }) => sum + entity.area, 0);
  return Math.min(diagonal / 1000, Math.max(diagonal / 20_000, volume / area / 50 || Infinity));
}

export function settle(brep: Brep, given: Partial<Fineness>): Fineness {
  const diagonal = distance(...brep.box);
  const { size = diagonal / 20, deviation = usualDeviation(brep, diagonal), angle = 15 } = given;
  demand(size > 0 && deviation > 0, "the size and the deviation must be more than 0");
  demand(angle >= 0.1 && angle <= 45, "the angle must be from 0.1 to 45 degrees");
  return { size: Math.min(size, diagonal), deviation: Math.min(deviation, diagonal), angle: (angle * Math.PI) / 180 };
}
