/*
 * Fills a piece by midpoint subdivision (Li, McKeag and Armstrong, 1995). In the block at a corner, a point is known by how many
 * cells it lies from each of the corner's three faces. At a face's full thickness it leaves that face's slab. The blocks
 * that share it then all know it by the same faces and depths.
 */
import { range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import type { Cut } from "../../geometry/plane/outline.js";
import { mean, type Vec } from "../../geometry/vector.js";
import type { FaceSide, Midpoint } from "../schemes/midpoint.js";
import type { FaceUse } from "../topology/solids.js";

/** How deep a point lies under each of some faces. */
type Depths = readonly (readonly [FaceUse, number])[];

/** The points of a side, from its corner on. */
function pointsAlong({ coedges }: FaceSide, cuts: readonly Cut[][]): number[] {
  return coedges.flatMap(({ curveUse: { curve, isForward } }) =>
    (isForward ? cuts[curve] : cuts[curve].toReversed()).slice(0, -1).map(({ point }) => point),
  );
}

/** The grid of a face's quads that starts with a row of points on its border. Each quad has that row's way among its sides. */
function rowsFrom(first: readonly number[], count: number, leftOf: (from: number, to: number) => number[]): number[][] {
  const rows = [[...first]];
  for (let row = rows[0]; rows.length <= count; rows.push(row)) {
    const tops = row.slice(1).map((to, k) => leftOf(row[k], to));
    row = [tops[0][1], ...tops.map(([far]) => far)];
  }
  return rows;
}

class Blocks {
  private readonly known = new Map<string, number>();

  constructor(
    private readonly thicknessOf: (faceUse: FaceUse) => number,
    private readonly points: Vec[],
  ) {}

  private inSlabs(depths: Depths): Depths {
    return depths.filter(([faceUse, depth]) => depth < this.thicknessOf(faceUse));
  }

  private keyOf(depths: Depths): string {
    return String(
      this.inSlabs(depths)
        .toSorted(([a], [b]) => a.face - b.face)
        .map(([{ face }, depth]) => [face, depth]),
    );
  }

  set(depths: Depths, point: number): void {
    this.known.set(this.keyOf(depths), point);
  }

  /** A point that is not yet known is placed by transfinite interpolation, between each face and the far side of its slab. */
  pointAt(depths: Depths): number {
    return obtain(this.known, this.keyOf(depths), () => {
      const own = this.inSlabs(depths);
      const sum: Vec = [0, 0, 0];
      const blend = (axis: number, chosen: Depths, weight: number, isMoved: boolean): void => {
        if (axis === own.length) {
          if (isMoved) this.points[this.pointAt(chosen)].forEach((x, c) => (sum[c] -= weight * x));
          return;
        }
        const [faceUse, depth] = own[axis];
        const share = depth / this.thicknessOf(faceUse);
        blend(axis + 1, [...chosen, own[axis]], weight, isMoved);
        blend(axis + 1, [...chosen, [faceUse, 0]], -weight * (1 - share), true);
        blend(axis + 1, chosen, -weight * share, true);
      };
      blend(0, [], 1, false);
      return this.points.push(sum) - 1;
    });
  }
}

/** The hexahedra of a piece. `quadsOn` must have the quads of each of its faces. It adds the inner points to `points`. */
export function fillByMidpoints(
  { sides }: Midpoint,
  thicknessOf: (faceUse: FaceUse) => number,
  { cuts, quadsOn, points }: { cuts: readonly Cut[][]; quadsOn: readonly number[][][]; points: Vec[] },
): number[][] {
  const blocks = new Blocks(thicknessOf, points);
  const bound = points.length;
  /** By corner: its faces, such that the depths under them are a right-handed frame. */
  const frames = new Map<number, FaceUse[]>();
  for (const [faceUse, own] of sides) {
    const beyond = new Map<number, number[]>();
    for (const quad of quadsOn[faceUse.face])
      for (const k of range(4)) beyond.set(quad[k] * bound + quad[(k + 1) % 4], [quad[(k + 2) % 4], quad[(k + 3) % 4]]);
    for (const [k, side] of own.entries()) {
      const before = own.at(k - 1)!.beyond;
      const first = pointsAlong(side, cuts).slice(0, thicknessOf(before) + 1);
      const rows = rowsFrom(first, thicknessOf(side.beyond), (from, to) => beyond.get(from * bound + to)!);
      for (const [j, row] of rows.entries())
        for (const [i, point] of row.entries())
          blocks.set(
            [
              [faceUse, 0],
              [before, i],
              [side.beyond, j],
            ],
            point,
          );
      frames.set(side.corner, faceUse.isOutward ? [side.beyond, before, faceUse] : [before, side.beyond, faceUse]);
    }
  }
  const middles = Array.from(sides.keys(), (faceUse) => points[blocks.pointAt([[faceUse, 0]])]);
  blocks.set([], points.push(mean(middles)) - 1);
  return [...frames.values()].flatMap((frame) => {
    const [us, vs, ws] = frame.map((faceUse) => range(thicknessOf(faceUse) + 1));
    const grid = us.map((u) =>
      vs.map((v) =>
        ws.map((w) =>
          blocks.pointAt([
            [frame[0], u],
            [frame[1], v],
            [frame[2], w],
          ]),
        ),
      ),
    );
    const ringAt = (u: number, v: number, w: number): number[] => [
      grid[u - 1][v - 1][w],
      grid[u][v - 1][w],
      grid[u][v][w],
      grid[u - 1][v][w],
    ];
    return us
      .slice(1)
      .flatMap((u) => vs.slice(1).flatMap((v) => ws.slice(1).map((w) => [...ringAt(u, v, w - 1), ...ringAt(u, v, w)])));
  });
}
