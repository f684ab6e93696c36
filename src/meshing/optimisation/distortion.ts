/*
 * How far the corners of some cells are from those of regular cells, after Garanzha et al., "Foldover-free maps in 50 lines
 * of code" (2021). Each cell is measured against a box of its own proportions, so thin layers stay thin. The determinant
 * is *softened* so that a tangled corner costs much, but has a way out.
 */
import type { Vec } from "../../geometry/vector.js";
import { CORNER_SCALES } from "../../mesh/quality/scaled-jacobian.js";
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";

/** Standard cells on some points, of which some may move. A face has the side from which it should turn counter-clockwise. */
export interface Movable {
  /** A cell without `lengths` along its directions keeps the proportions that it has. Its distortion is divided by its `ease`. */
  cells: readonly { type: number; nodes: readonly number[]; up?: Vec; lengths?: readonly number[]; ease?: number }[];
  points: Float64Array;
  free: { has(vertex: number): boolean };
  chords?: readonly Chord[];
}

/** Two vertices on a tight bend of a model, and how far apart they may be before the edge between them cuts it. */
export interface Chord {
  nodes: readonly number[];
  limit: number;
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
  for (let f = 0; f < frames.length; f++) {
    const directions = DIRECTIONS[type][f];
    const from = 3 * nodes[frames[f][0]];
    for (let k = 0; k < directions.length; k++) {
      const to = 3 * nodes[frames[f][k + 1]];
      const x = points[to] - points[from];
      const y = points[to + 1] - points[from + 1];
      const z = points[to + 2] - points[from + 2];
      sums[directions[k]] += Math.sqrt(x * x + y * y + z * z);
      edges[directions[k]]++;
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
  /** A corner that costs less is left out of the gradient. With a great power, that is most of them. */
  negligible = 0;
  /** After `cost`: the least determinant, which is 1 in a regular corner. */
  least = 0;
  /** By vertex: a length typical of the short edges about it. */
  readonly sizes: Float64Array;
  /** How many of the cells are volumes. */
  readonly volumes: number;
  /** By corner: where its four points are; and 1 over each edge's wanted length, its scale, a face's `up`, and its ease. */
  private readonly places: Int32Array;
  private readonly numbers: Float64Array;
  private readonly chords: readonly Chord[];
  private corners = 0;

  /** Takes the proportions that the cells have now. Corners without a free vertex are left out. */
  constructor({ cells, points, free, chords = [] }: Movable) {
    this.chords = chords;
    this.volumes = cells.filter(({ up }) => !up).length;
    this.places = new Int32Array(4 * 8 * cells.length);
    this.numbers = new Float64Array(8 * 8 * cells.length);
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
          greatest = Math.max(greatest, (numbers[8 * corner + k] = 1 / lengths[directions[k]]));
        for (let k = 0; k < frame.length; k++) {
          places[4 * corner + k] = 3 * nodes[frame[k]];
          stiffness[nodes[frame[k]]] += greatest ** 2;
          counts[nodes[frame[k]]]++;
        }
        numbers[8 * corner + 7] = ease;
        numbers[8 * corner + 3] = CORNER_SCALES[type];
        if (up) numbers.set(up, 8 * corner + 4);
      }
    }
    this.sizes = counts.map((count, vertex) => Math.sqrt(count / (stiffness[vertex] || 1)));
  }

  /** The total over all corners. `pull` gets its gradient by the points. */
  cost(at: Float64Array, pull: Float64Array): number {
    const { places, numbers, power, softening, skewShare, negligible, corners } = this;
    const softSquare = softening * softening;
    const plainShare = 1 - skewShare;
    let total = 0;
    let least = Infinity;
    pull.fill(0);
    // The corner's edges are u, v and w, in units of their wanted lengths. A face has its `up` for w, and 0 for the factor of that.
    for (let p = 0, n = 0; p < 4 * corners; p += 4, n += 8) {
      const o = places[p];
      const a = places[p + 1];
      const b = places[p + 2];
      const c = places[p + 3];
      const perU = numbers[n];
      const perV = numbers[n + 1];
      const perW = numbers[n + 2];
      const scale = numbers[n + 3];
      const solid = perW > 0;
      const x = at[o];
      const y = at[o + 1];
      const z = at[o + 2];
      const ux = (at[a] - x) * perU;
      const uy = (at[a + 1] - y) * perU;
      const uz = (at[a + 2] - z) * perU;
      const vx = (at[b] - x) * perV;
      const vy = (at[b + 1] - y) * perV;
      const vz = (at[b + 2] - z) * perV;
      const wx = solid ? (at[c] - x) * perW : numbers[n + 4];
      const wy = solid ? (at[c + 1] - y) * perW : numbers[n + 5];
      const wz = solid ? (at[c + 2] - z) * perW : numbers[n + 6];
      const uu = ux * ux + uy * uy + uz * uz;
      const flat = uu + vx * vx + vy * vy + vz * vz;
      const square = solid ? (flat + wx * wx + wy * wy + wz * wz) / 3 : flat / 2;
      const root = solid ? Math.sqrt(square) : 1;
      const nx = uy * vz - uz * vy;
      const ny = uz * vx - ux * vz;
      const nz = ux * vy - uy * vx;
      const det = scale * (nx * wx + ny * wy + nz * wz);
      const hypotenuse = Math.sqrt(det * det + softSquare);
      const soft = det > 0 ? (det + hypotenuse) / 2 : softSquare / (2 * (hypotenuse - det));
      const vv = vx * vx + vy * vy + vz * vz;
      const ww = wx * wx + wy * wy + wz * wz;
      const product = uu * vv * ww;
      const box = skewShare > 0 ? skewShare * Math.sqrt(product) : 0;
      const stretch = plainShare * ((1 - SIZE_SHARE) * square * root + (SIZE_SHARE * (det * det + 1)) / 2) + box;
      let value = stretch / (soft * numbers[n + 7]);
      for (let reached = 1; reached < power; reached *= 2) value *= value;
      total += value;
      if (det < least) least = det;
      if (value < negligible) continue;

      // The gradient by each edge is a multiple of that edge, plus one of the cross product of the other two.
      const byStretch = (power * value) / stretch;
      const byEdge = byStretch * plainShare * (1 - SIZE_SHARE) * root;
      const byBox = box > 0 ? (byStretch * box) / product : 0;
      const byU = byEdge + byBox * vv * ww;
      const byV = byEdge + byBox * ww * uu;
      const byW = byEdge + byBox * uu * vv;
      const byDet = scale * (byStretch * plainShare * SIZE_SHARE * det - (power * value) / hypotenuse);
      const ax = perU * (byU * ux + byDet * (vy * wz - vz * wy));
      const ay = perU * (byU * uy + byDet * (vz * wx - vx * wz));
      const az = perU * (byU * uz + byDet * (vx * wy - vy * wx));
      const bx = perV * (byV * vx + byDet * (wy * uz - wz * uy));
      const by = perV * (byV * vy + byDet * (wz * ux - wx * uz));
      const bz = perV * (byV * vz + byDet * (wx * uy - wy * ux));
      const cx = perW * (byW * wx + byDet * nx);
      const cy = perW * (byW * wy + byDet * ny);
      const cz = perW * (byW * wz + byDet * nz);
      addAt(pull, a, ax, ay, az);
      addAt(pull, b, bx, by, bz);
      addAt(pull, c, cx, cy, cz);
      addAt(pull, o, -(ax + bx + cx), -(ay + by + cy), -(az + bz + cz));
    }
    this.least = least;
    return total + this.costOfChords(at, pull);
  }

  /** A chord at its limit costs as much as a regular corner, and that grows with the fourth power of its length. */
  private costOfChords(at: Float64Array, pull: Float64Array): number {
    let total = 0;
    for (const { nodes, limit } of this.chords) {
      const a = 3 * nodes[0];
      const b = 3 * nodes[1];
      const x = at[b] - at[a];
      const y = at[b + 1] - at[a + 1];
      const z = at[b + 2] - at[a + 2];
      const square = x * x + y * y + z * z;
      let value = (square / (limit * limit)) ** 2;
      for (let reached = 1; reached < this.power; reached *= 2) value *= value;
      total += value;
      const slope = (4 * this.power * value) / (square || 1);
      addAt(pull, b, slope * x, slope * y, slope * z);
      addAt(pull, a, -slope * x, -slope * y, -slope * z);
    }
    return total;
  }
}

function addAt(pull: Float64Array, at: number, x: number, y: number, z: number): void {
  pull[at] += x;
  pull[at + 1] += y;
  pull[at + 2] += z;
}
