// The two meshes of an example, and how closely their positions can be compared.
import { demand, DipusError } from "../base/errors.js";
import { groupedBy } from "../base/lookup.js";
import { grouped, pointText, rounded } from "../base/words.js";
import { distance, type Vec } from "../geometry/vector.js";
import { cells } from "../gmap/cells.js";
import { compact } from "../gmap/compaction.js";
import { EDGE, type GMap, VERTEX } from "../gmap/gmap.js";
import { orient } from "../gmap/orientation.js";
import { Centres } from "./centres.js";
import { tolerancesOf } from "./tolerance.js";

/** Of each mesh. An example of this size takes some seconds, and shows no more than a small one. */
export const MAX_EXAMPLE_DARTS = 1_000_000;
/** Looking up a point takes as long as there are vertices at it, and no mesh that was meant has so many. */
const MOST_COINCIDENT = 1000;

export interface Example {
  before: GMap;
  after: GMap;
  centres: Record<Side, Centres>;
  /** Points that are this near are the same. */
  tolerance: number;
  /** The median length of the first mesh's edges. */
  edgeLength: number;
  /** 2 if both meshes lie in one plane of constant x, y or z, and otherwise 3. */
  axes: number;
}

export type Side = "before" | "after";

/** Why the example does not fold along some orbit, or into a pattern. */
export interface Obstacle {
  /** The labels of the hook that was tried. */
  orbit?: readonly number[];
  place?: Vec;
  cause: string;
}

export function pointsOf(map: GMap): Vec[] {
  return Array.from(cells(map, VERTEX), (dart) => map.point(dart));
}

/** A copy whose darts have no gaps between them. */
function prepared(map: GMap): GMap {
  if (map.dartCount > MAX_EXAMPLE_DARTS)
    throw new DipusError("limit", `a mesh of an example may have ${grouped(MAX_EXAMPLE_DARTS)} darts at most`);
  for (const [point, ...others] of groupedBy(pointsOf(map), (other) => [other.join()]).values()) {
    if (others.length >= MOST_COINCIDENT)
      throw new DipusError(
        "limit",
        `over ${grouped(MOST_COINCIDENT)} vertices lie at ${pointText(point)}, so positions cannot tell them apart`,
      );
  }
  const copy = map.clone();
  compact(copy);
  orient(copy);
  return copy;
}

/** The example with the tolerance that is given; or else with each that its digits suggest, the finest first. */
export function examplesOf(first: GMap, second: GMap, given?: number): Example[] {
  const [before, after] = [first, second].map(prepared);
  const lengths = Float64Array.from(cells(before, EDGE), (dart) =>
    distance(before.point(dart), before.point(before.alpha(0, dart))),
  ).sort();
  const edgeLength = lengths[lengths.length >> 1] || lengths.at(-1) || 1;
  demand(
    (given ?? 0) < edgeLength / 2,
    `the tolerance must be less than half a typical edge, which is ${rounded(edgeLength)} long`,
  );
  const points = [before, after].map(pointsOf);
  const all = points.flat();
  const centres = { before: new Centres(before), after: new Centres(after) };
  return (given === undefined ? tolerancesOf(points[0], points[1], edgeLength) : [given]).map((tolerance) => {
    const isFlat = [0, 1, 2].some((axis) => all.every((point) => Math.abs(point[axis] - all[0][axis]) <= tolerance));
    return { before, after, centres, tolerance, edgeLength, axes: isFlat ? 2 : 3 };
  });
}
