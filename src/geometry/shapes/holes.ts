// Finds where a surface is open, by position rather than by how its faces are sewn, and closes it there.
import { groupedBy, obtain, pairKey } from "../../base/lookup.js";
import { areaVector, mean, norm, type Vec } from "../vector.js";
import type { Triangles } from "./triangles.js";

export interface Closure {
  /** The surface and a cap on each hole. */
  triangles: Triangles;
  /** Whether neighbours agree on which side is the front. */
  oriented: boolean;
  /** The largest first. `share` is the cap's area as a part of the surface's. */
  holes: { centre: Vec; share: number }[];
}

/** For each point, the first one at the same place. */
export function weld(triangles: Triangles): Int32Array {
  const firsts = new Map<string, number>();
  return new Int32Array(triangles.points.length / 3).map((_, number) => {
    const place = triangles.point(number).join();
    return obtain(firsts, place, () => number);
  });
}

/** The edges that an odd number of triangles have, each running as most of those do. */
function openEdges(triangles: Triangles): { edges: [number, number][]; oriented: boolean } {
  const welded = weld(triangles);
  const corners = triangles.corners.view();
  // An edge's key holds its lower end, its higher end, and in the last bit its direction.
  const keys = new Float64Array(corners.length).map((_, k) => {
    const a = welded[corners[k]];
    const b = welded[corners[k % 3 === 2 ? k - 2 : k + 1]];
    return a === b ? Infinity : 2 * pairKey(a, b, welded.length) + Number(a > b);
  });
  keys.sort();
  const found = { edges: [] as [number, number][], oriented: true };
  for (let k = 0; keys[k] < Infinity;) {
    const edge = Math.floor(keys[k] / 2);
    let lead = 0;
    for (; Math.floor(keys[k] / 2) === edge; k++) lead += keys[k] % 2 === 0 ? 1 : -1;
    const low = Math.floor(edge / welded.length);
    const high = edge % welded.length;
    if (Math.abs(lead) > 1) found.oriented = false;
    if (lead % 2 !== 0) found.edges.push(lead > 0 ? [low, high] : [high, low]);
  }
  return found;
}

/** Groups edges that hang together. */
function rims(edges: [number, number][]): [number, number][][] {
  const edgesAt = groupedBy(edges, (ends) => ends);
  const left = new Set(edges);
  return edges.flatMap((seed) => {
    const rim = left.delete(seed) ? [seed] : [];
    for (const edge of rim) {
      for (const end of edge) for (const next of edgesAt.get(end)!) if (left.delete(next)) rim.push(next);
    }
    return rim.length > 0 ? [rim] : [];
  });
}

function areaOf(triangles: Triangles, from: number): number {
  let area = 0;
  for (let triangle = from; triangle < triangles.length; triangle++) area += norm(areaVector(triangles.at(triangle)));
  return area;
}

/** Fans each hole about its centre. */
export function closeHoles(open: Triangles): Closure {
  const { edges, oriented } = openEdges(open);
  if (edges.length === 0) return { triangles: open, oriented, holes: [] };
  const triangles = open.clone();
  const area = areaOf(open, 0);
  const holes = rims(edges).map((rim) => {
    const centre = mean(rim.flat().map((end) => triangles.point(end)));
    const hub = triangles.addPoint(centre);
    const first = triangles.length;
    for (const [a, b] of rim) triangles.add(hub, b, a);
    return { centre, share: areaOf(triangles, first) / area || 0 };
  });
  return { triangles, oriented, holes: holes.sort((a, b) => b.share - a.share) };
}
