// Layers of hexahedra that go round every edge of a surface, and are thinner where the solid is.
import { range } from "../../../base/lists.js";
import { add, boundsOf, distance, norm, scale, type Vec } from "../../../geometry/vector.js";
import { reportedScaledJacobian } from "../../../mesh/quality/verdict.js";
import { CellType } from "../../../mesh/reference-cells.js";
import { MAX_HEXES, tooManyHexes } from "../working-mesh.js";
import { enclosureOf } from "./enclosure.js";
import { Front } from "./front.js";
import { FAIR_ROOM, POOR_ROOM, pyramidsOn } from "./transition.js";

/** Without a thickness, a layer is this share of its quads' width. Those at an edge of the solid lose that much of their tops. */
const HEIGHT = 0.6;
/** The layers take this share of the way to the opposite wall at most, which leaves as much between them. */
const REACH = 1 / 3;
/** The ray to the opposite wall starts this share of the quads' width inside, so as to miss the quads that it starts from. */
const HEAD_START = 1e-3;
/** Where there is no room the layers are thinned by this factor, so many times at most: to a twentieth. */
const THINNING = 0.75;
const THINNINGS = 10;
/** The layers at a point are at most this many times as deep as at the next, so that the front has no cliffs. */
const GRADATION = 1.4;
/** A cell is thinned while it has less than this share of the scaled Jacobian that it would have if it were very thin. */
const FAIR = 0.5;
/** No cell with a lower scaled Jacobian is kept. */
const LEAST_QUALITY = 0.05;

/** Lowers the depths until none is more than `GRADATION` times that of a neighbour. */
function grade(depths: Map<number, number>, front: Front): void {
  const queue = new Set([...depths.keys()].sort((a, b) => depths.get(a)! - depths.get(b)!));
  for (const point of queue) {
    queue.delete(point);
    const most = GRADATION * depths.get(point)!;
    for (const other of front.facesAt(point).flatMap(({ nodes }) => nodes)) {
      if (depths.get(other)! <= most) continue;
      depths.set(other, most);
      queue.add(other);
    }
  }
}

/**
 * Offsets a closed surface of quads, which looks inwards, so many times (Castro Sobrinho, figure 5-22). The layers are thinned
 * where their cells would be poor, or would leave no room for pyramids. A quad on which that does not help gets no cells.
 * Adds to `points`, and returns the hexahedra and the points of the surface at which they are `thinned`.
 */
export function offsetLayers(
  points: Vec[],
  surface: readonly number[][],
  layers: number,
  thickness?: number,
): { hexes: number[][]; thinned: number[] } {
  if (layers * surface.length > MAX_HEXES) throw tooManyHexes();
  const front = new Front(points, surface);
  // By point: the step that offsets the surface by one, and the width of the quads about it.
  const ways = front.ways(1);
  const widths = new Map([...front.ways()].map(([point, way]) => [point, norm(way) / (norm(ways.get(point)!) || 1)]));
  const diagonal = distance(...boundsOf(points));
  const walls = enclosureOf(points, surface);
  const wantedAt = (point: number): number => layers * (thickness ?? HEIGHT * widths.get(point)!);
  const under = (point: number, depth: number): Vec => add(points[point], scale(ways.get(point)!, depth));
  const depths = new Map<number, number>();
  for (const [point, way] of ways) {
    const depth = Math.min(wantedAt(point), diagonal);
    const hit = walls.crossing(under(point, HEAD_START * widths.get(point)!), under(point, depth / REACH));
    depths.set(point, hit ? Math.min(depth, (REACH * distance(points[point], hit)) / norm(way)) : depth);
  }
  // By point of the surface: itself and the points under it.
  const columns = new Map(
    [...ways.keys()].map((point) => [point, [point, ...range(layers).map(() => points.push(points[point]) - 1)]]),
  );
  const levelOf = (quad: number[], level: number): number[] => quad.map((point) => columns.get(point)![level]);
  const stacks = surface.map((quad) => range(layers).map((k) => [...levelOf(quad, k), ...levelOf(quad, k + 1)]));
  /** Puts the points at a share of their depths, and returns the worst quality over each quad. */
  const lay = (share: number): number[] => {
    for (const [point, column] of columns)
      column.forEach((node, k) => (points[node] = under(point, (share * depths.get(point)! * k) / layers)));
    const coordinates = Float64Array.from(points.flat());
    return stacks.map((stack) =>
      stack.reduce((least, hex) => Math.min(least, reportedScaledJacobian(CellType.hexahedron, hex, coordinates)), 1),
    );
  };
  const bests = lay(THINNING ** (2 * THINNINGS));
  const hopeful = range(surface.length).filter((k) => bests[k] > LEAST_QUALITY);
  const tops = new Map(hopeful.map((k) => [levelOf(surface[k], layers), surface[k]]));
  // Where the layers are thin the solid is, and then so must the pyramids be.
  const roomOver = (top: number[]): number =>
    Math.max(
      POOR_ROOM,
      FAIR_ROOM * Math.min(1, ...tops.get(top)!.map((point) => depths.get(point)! / widths.get(point)!)),
    );
  grade(depths, front);
  let qualities = lay(1);
  let suspects = [...tops.keys()];
  for (let round = 0; round < THINNINGS && suspects.length > 0; round++) {
    const poor = hopeful.filter((k) => qualities[k] < FAIR * bests[k]).map((k) => surface[k]);
    const cramped = pyramidsOn([...points], suspects, roomOver).cramped.map((top) => tops.get(top)!);
    const before = new Map(depths);
    for (const point of new Set([...poor, ...cramped].flat())) depths.set(point, THINNING * depths.get(point)!);
    grade(depths, front);
    qualities = lay(1);
    const moved = [...depths.keys()].filter((point) => depths.get(point) !== before.get(point));
    const near = new Set(moved.flatMap((point) => front.facesAt(point).flatMap(({ nodes }) => nodes)));
    suspects = [...tops].filter(([, quad]) => quad.some((point) => near.has(point))).map(([top]) => top);
  }
  return {
    hexes: hopeful.filter((k) => qualities[k] > LEAST_QUALITY).flatMap((k) => stacks[k]),
    thinned: [...depths.keys()].filter((point) => depths.get(point)! < wantedAt(point)),
  };
}
