import { demand } from "../../base/errors.js";
import { distance } from "../../geometry/vector.js";
import type { Brep } from "../brep.js";

/** How closely triangles follow a model. Each has a default. */
export interface Fineness {
  /** About the longest edge. */
  size: number;
  /** About the furthest that they stray from the surfaces. */
  deviation: number;
  /** About the most that a curve or a surface turns along one edge: in degrees as it is given, and in radians once settled. */
  angle: number;
}

export function settle(brep: Brep, given: Partial<Fineness>): Fineness {
  const diagonal = distance(...brep.box);
  const { size = diagonal / 20, deviation = diagonal / 1000, angle = 15 } = given;
  demand(size > 0 && deviation > 0, "the size and the deviation must be more than 0");
  demand(angle >= 0.1 && angle <= 45, "the angle must be from 0.1 to 45 degrees");
  return { size: Math.min(size, diagonal), deviation: Math.min(deviation, diagonal), angle: (angle * Math.PI) / 180 };
}
