// The directions in which the vertices may move in one round of the optimiser, and the springs that pull them.
import { AXES, dot, scale, subtract, type Vec, vecAt } from "../../geometry/vector.js";
import type { Guide, Plane } from "./guides.js";

export interface DegreesOfFreedom {
  /** By direction: where its vertex is among the coordinates, and its three components. Its length is the unit of its steps. */
  places: Int32Array;
  directions: Float64Array;
  /** Six numbers a spring: its vertex's place, its weight, its plane's normal, and the height of the vertex over that at the start. */
  springs: Float64Array;
}

/** About how stiffly its cells hold a vertex. Steps are scaled by that and by the pull, so that the minimiser sees both alike. */
const STIFFNESS = 60;

/** Three directions in which a step costs alike, if the cost is its square plus a weight times the squares of its heights over some planes. */
function stepsFor(projections: readonly Plane[], weight: number): Vec[] {
  const entry = (i: number, j: number): number =>
    projections.reduce((sum, { normal }) => sum + weight * normal[i] * normal[j], Number(i === j));
  // The inverse of its Cholesky factor.
  const a = Math.sqrt(entry(0, 0));
  const b = entry(1, 0) / a;
  const d = entry(2, 0) / a;
  const c = Math.sqrt(entry(1, 1) - b * b);
  const e = (entry(2, 1) - b * d) / c;
  const f = Math.sqrt(entry(2, 2) - d * d - e * e);
  return [
    [1 / a, 0, 0],
    [-b / (a * c), 1 / c, 0],
    [(b * e - c * d) / (a * c * f), -e / (c * f), 1 / f],
  ];
}

/**
 * Without a `pull`, each free vertex may slide along the tangents of its guide. With one, it may go anywhere, and is drawn to
 * the planes of its guide. `sizes` has a length typical of the edges at each vertex.
 */
export function freedomOf(
  points: Float64Array,
  free: ReadonlyMap<number, Guide | undefined>,
  sizes: Float64Array,
  { pull, power }: { pull?: number; power: number },
): DegreesOfFreedom {
  const places: number[] = [];
  const directions: number[] = [];
  const springs: number[] = [];
  for (const [vertex, guide] of free) {
    const size = sizes[vertex];
    if (!(size > 0)) continue;
    const at = vecAt(points, vertex);
    let ways = AXES;
    if (pull === undefined) ways = guide?.tangentsAt(at, size) ?? AXES;
    else if (guide?.planesAt) {
      const planes = guide.planesAt(at);
      ways = stepsFor(planes, pull / (STIFFNESS * power));
      for (const { point, normal } of planes)
        springs.push(3 * vertex, pull / size ** 2, ...normal, dot(subtract(at, point), normal));
    }
    for (const way of ways) {
      places.push(3 * vertex);
      directions.push(...scale(way, size));
    }
  }
  return {
    places: Int32Array.from(places),
    directions: Float64Array.from(directions),
    springs: Float64Array.from(springs),
  };
}
