/*
 * How far the corners of some cells are from those of regular cells, after Garanzha et al., "Foldover-free maps in 50 lines
 * of code" (2021). Each cell is measured against a box of its own proportions, so thin layers stay thin. The determinant
 * is *softened* so that a tangled corner costs much, but has a way out.
 */
import { norm, subtract, type Vec, vecAt } from "../../geometry/vector.js";
import { CORNER_SCALES } from "../../mesh/quality/scaled-jacobian.js";
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";

/** Standard cells on some points, of which some may move. A face has the side from which it should turn counter-clockwise. */
export interface Movable {
  /** A cell without `lengths` along its directions keeps the proportions that it has. Its distortion is divided by its `ease`. */
  cells: readonly { type: number; nodes: readonly number[]; up?: Vec; lengths?: readonly number[]; ease?: number }[];
  points: Float64Array;
  free: { has(vertex: number): boolean };
}

/** The share of the cost that goes to keeping a cell's size. Without it, shrinking to a point would cost nothing. */
const SIZE_SHARE = 0.1;

/** By cell type, corner and edge of its frame: which of the cell's proportions the edge has. */
const DIRECTIONS = REFERENCE_CELLS.map(({ points, frames }, type) =>
  frames.map(([corner, ...ends]) =>
    ends.map((end) => {
      if (type === CellType.prism) return Number(points[end][2] !== points[corner][2]);
      const isCube = type === CellType.quad || type === CellType.hexahedron;
      return isCube ? points[end].findIndex((x, c) => x !== points[corner][c]) : 0;
    }),
  ),
);

/** The mean length of a cell's edges in each of its directions. One that has none gets a quarter of the longest. */
export function proportionsOf(type: number, nodes: readonly number[], points: Float64Array): number[] {
  const { frames } = REFERENCE_CELLS[type];
  const [sums, edges] = [0, 1].map(() => [0, 0, 0]);
  for (const [f, frame] of frames.entries()) {
    for (const [k, direction] of DIRECTIONS[type][f].entries()) {
      sums[direction] += norm(subtract(vecAt(points, nodes[frame[k + 1]]), vecAt(points, nodes[frame[0]])));
      edges[direction]++;
    }
  }
  const longest = Math.max(...sums.map((sum, k) => sum / (edges[k] || 1)));
  return sums.map((sum, k) => sum / (edges[k] || 1) || longest / 4);
}

export class Distortion {
  /** The greater it is, the more the worst corners count. */
  power = 1;
  softening = 0;
  /** The share of the cost that is the inverse of the scaled Jacobian, which lets volumes change their proportions freely. */
  skewShare = 0;
  /** After `cost`: the least determinant, which is 1 in a regular corner. */
  least = 0;
  /** By vertex: a length typical of the short edges about it. */
  readonly sizes: Float64Array;
  /** By corner: where its four points are; and 1 over each edge's wanted length, its scale, and a face's `up`. */
  private readonly places: Int32Array;
  private readonly numbers: Float64Array;
  private readonly eases: Float64Array;
  private corners = 0;

  /** Takes the proportions that the cells have now. Corners without a free vertex are left out. */
  constructor({ cells, points, free }: Movable) {
    this.places = new Int32Array(4 * 8 * cells.length);
    this.numbers = new Float64Array(7 * 8 * cells.length);
    this.eases = new Float64Array(8 * cells.length);
    const [stiffness, counts] = [0, 1].map(() => new Float64Array(points.length / 3));
    const { places, numbers } = this;
    for (const { type, nodes, up, ease = 1, lengths = proportionsOf(type, nodes, points) } of cells) {
      const { frames } = REFERENCE_CELLS[type];
      const isFree = nodes.map((node) => free.has(node));
      for (let f = 0; f < frames.length && lengths[0] > 0; f++) {
        const [frame, directions] = [frames[f], DIRECTIONS[type][f]];
        if (!frame.some((node) => isFree[node])) continue;
        const corner = this.corners++;
        let greatest = 0;
        for (let k = 0; k < directions.length; k++)
          greatest = Math.max(greatest, (numbers[7 * corner + k] = 1 / lengths[directions[k]]));
        for (let k = 0; k < frame.length; k++) {
          places[4 * corner + k] = 3 * nodes[frame[k]];
          stiffness[nodes[frame[k]]] += greatest ** 2;
          counts[nodes[frame[k]]]++;
        }
        this.eases[corner] = ease;
        numbers[7 * corner + 3] = CORNER_SCALES[type];
        if (up) numbers.set(up, 7 * corner + 4);
      }
    }
    this.sizes = counts.map((count, vertex) => Math.sqrt(count / (stiffness[vertex] || 1)));
  }

  /** The total over all corners. `pull` gets its gradient by the points. */
  cost(at: Float64Array, pull: Float64Array): number {
    const { places, numbers, eases, power, softening, skewShare, corners } = this;
    let total = 0;
    let least = Infinity;
    pull.fill(0);
    // The corner's edges are u, v and w, in units of their wanted lengths. A face has its `up` for w.
    for (let corner = 0; corner < corners; corner++) {
      const o = places[4 * corner];
      const a = places[4 * corner + 1];
      const b = places[4 * corner + 2];
      const c = places[4 * corner + 3];
      const n = 7 * corner;
      const solid = numbers[n + 2] > 0;
      const ux = (at[a] - at[o]) * numbers[n];
      const uy = (at[a + 1] - at[o + 1]) * numbers[n];
      const uz = (at[a + 2] - at[o + 2]) * numbers[n];
      const vx = (at[b] - at[o]) * numbers[n + 1];
      const vy = (at[b + 1] - at[o + 1]) * numbers[n + 1];
      const vz = (at[b + 2] - at[o + 2]) * numbers[n + 1];
      const wx = solid ? (at[c] - at[o]) * numbers[n + 2] : numbers[n + 4];
      const wy = solid ? (at[c + 1] - at[o + 1]) * numbers[n + 2] : numbers[n + 5];
      const wz = solid ? (at[c + 2] - at[o + 2]) * numbers[n + 2] : numbers[n + 6];
      const flat = ux * ux + uy * uy + uz * uz + vx * vx + vy * vy + vz * vz;
      const square = solid ? (flat + wx * wx + wy * wy + wz * wz) / 3 : flat / 2;
      const root = solid ? Math.sqrt(square) : 1;
      const det = numbers[n + 3] * ((uy * vz - uz * vy) * wx + (uz * vx - ux * vz) * wy + (ux * vy - uy * vx) * wz);
      const hypotenuse = Math.sqrt(det * det + softening * softening);
      const soft = det > 0 ? (det + hypotenuse) / 2 : (softening * softening) / (2 * (hypotenuse - det));
      const uu = ux * ux + uy * uy + uz * uz;
      const vv = vx * vx + vy * vy + vz * vz;
      const ww = wx * wx + wy * wy + wz * wz;
      const box = skewShare > 0 ? skewShare * Math.sqrt(uu * vv * ww) : 0;
      const stretch = (1 - skewShare) * ((1 - SIZE_SHARE) * square * root + (SIZE_SHARE * (det * det + 1)) / 2) + box;
      let value = stretch / (soft * eases[corner]);
      for (let reached = 1; reached < power; reached *= 2) value *= value;
      total += value;
      if (det < least) least = det;

      // The gradient by each edge is a multiple of that edge, plus one of the cross product of the other two.
      const byStretch = (power * value) / stretch;
      const byEdge = byStretch * (1 - skewShare) * (1 - SIZE_SHARE) * root;
      const byU = box > 0 ? byEdge + (byStretch * box) / uu : byEdge;
      const byV = box > 0 ? byEdge + (byStretch * box) / vv : byEdge;
      const byW = box > 0 ? byEdge + (byStretch * box) / ww : byEdge;
      const byDet = numbers[n + 3] * (byStretch * (1 - skewShare) * SIZE_SHARE * det - (power * value) / hypotenuse);
      const ax = numbers[n] * (byU * ux + byDet * (vy * wz - vz * wy));
      const ay = numbers[n] * (byU * uy + byDet * (vz * wx - vx * wz));
      const az = numbers[n] * (byU * uz + byDet * (vx * wy - vy * wx));
      const bx = numbers[n + 1] * (byV * vx + byDet * (wy * uz - wz * uy));
      const by = numbers[n + 1] * (byV * vy + byDet * (wz * ux - wx * uz));
      const bz = numbers[n + 1] * (byV * vz + byDet * (wx * uy - wy * ux));
      // A face has 0 for the factor of its third edge.
      const cx = numbers[n + 2] * (byW * wx + byDet * (uy * vz - uz * vy));
      const cy = numbers[n + 2] * (byW * wy + byDet * (uz * vx - ux * vz));
      const cz = numbers[n + 2] * (byW * wz + byDet * (ux * vy - uy * vx));
      addAt(pull, a, ax, ay, az);
      addAt(pull, b, bx, by, bz);
      addAt(pull, c, cx, cy, cz);
      addAt(pull, o, -(ax + bx + cx), -(ay + by + cy), -(az + bz + cz));
    }
    this.least = least;
    return total;
  }
}

function addAt(pull: Float64Array, at: number, x: number, y: number, z: number): void {
  pull[at] += x;
  pull[at + 1] += y;
  pull[at + 2] += z;
}
