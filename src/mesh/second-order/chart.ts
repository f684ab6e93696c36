// A curved mesh as a map from its straight cells to its curved ones. Edits work on the straight cells, and this then says
// how far each new node has to go. The parts of a cell that is divided so fill it exactly.
import { BoxTree } from "../../geometry/box-tree.js";
import { add, boundsOf, cross, dot, mean, norm, scale, subtract, type Vec, vecAt } from "../../geometry/vector.js";
import type { IndexedMesh } from "../indexed-mesh.js";
import { nodesOf } from "../point-lists.js";
import { CellType, dimensionOf } from "../reference-cells.js";
import { clampParameters, cornerWeights, nodeWeights, SPANS } from "./shape-functions.js";

/** A point further from a cell than this share of its size is not bent with it. One may be off a warped face by so much. */
const REACH = 0.1;
/** An offset below this share of its edge's length is rounding. */
const ROUNDING = 1e-12;
/** A point that is no further from a cell than this share of its size and place is in it. */
const WITHIN = 1e-10;
/** Newton's method takes one step in a simplex, and a few in any other cell that is fit for use. */
const MOST_STEPS = 12;

/** How far a mid node is from the middle of its corners. It is 0 if it has none. */
export function offsetOf(mesh: IndexedMesh, nodes: ArrayLike<number>, span: readonly number[]): Vec {
  const point = mesh.midNodes!.between(nodes, span);
  if (point < 0) return [0, 0, 0];
  const sum = span.reduce<Vec>((total, corner) => add(total, vecAt(mesh.points, nodes[corner])), [0, 0, 0]);
  return subtract(vecAt(mesh.points, point), scale(sum, 1 / span.length));
}

/** Whether a cell has a node at the middle of each of its quads, and of itself if it is a hexahedron. */
export function isCompleteCell({ midNodes }: IndexedMesh, type: number, nodes: ArrayLike<number>): boolean {
  return midNodes!.isComplete && SPANS[type][1].every((span) => midNodes!.between(nodes, span) >= 0);
}

export function isCurvedCell(mesh: IndexedMesh, cell: number): boolean {
  if (mesh.types[cell] >= CellType.polygon) return false;
  const nodes = nodesOf(mesh, cell);
  return SPANS[mesh.types[cell]][Number(mesh.midNodes!.isComplete)].some((span) => {
    const [start, end] = [vecAt(mesh.points, nodes[span[0]]), vecAt(mesh.points, nodes[span[1]])];
    return norm(offsetOf(mesh, nodes, span)) > ROUNDING * (norm(subtract(end, start)) + 1e-3 * norm(start));
  });
}

export class Chart {
  private readonly isCurved: Uint8Array;
  private readonly sizes: Float64Array;
  /** Over the curved cells, which tells most points at once that they stay; and over all. */
  private readonly trees: { tree: BoxTree; cells: number[] }[];
  private readonly weights = new Float64Array(27);
  private readonly at = new Float64Array(3);

  constructor(private readonly mesh: IndexedMesh) {
    const standard = [...mesh.types.keys()].filter((cell) => mesh.types[cell] < CellType.polygon);
    this.isCurved = mesh.types.map((_, cell) => Number(isCurvedCell(mesh, cell)));
    this.sizes = new Float64Array(mesh.types.length);
    this.trees = [standard.filter((cell) => this.isCurved[cell]), standard].map((cells) => {
      const boxes = new Float64Array(6 * cells.length);
      cells.forEach((cell, k) => {
        const [low, high] = boundsOf(Array.from(nodesOf(mesh, cell), (point) => vecAt(mesh.points, point)));
        const margin = REACH * (this.sizes[cell] = norm(subtract(high, low)));
        boxes.set([...low.map((x) => x - margin), ...high.map((x) => x + margin)], 6 * k);
      });
      return { tree: new BoxTree(boxes), cells };
    });
  }

  get isStraight(): boolean {
    return this.trees[0].cells.length === 0;
  }

  /** How far the middle of some points of the straight mesh has to go. Nothing if it stays. */
  displacementAt(corners: Vec[]): Vec | undefined {
    const { mesh, at, weights } = this;
    const point = mean(corners);
    const cell = this.cellAt(point);
    if (cell < 0 || !this.isCurved[cell]) return undefined;
    const [type, nodes] = [mesh.types[cell], nodesOf(mesh, cell)];
    const isComplete = isCompleteCell(mesh, type, nodes);
    const warp = corners.length > 1 ? this.warpBetween(cell, corners) : undefined;
    if (!warp) this.invert(cell, point);
    nodeWeights(type, isComplete, at, weights);
    return SPANS[type][Number(isComplete)].reduce<Vec>(
      (sum, span, k) => add(sum, scale(offsetOf(mesh, nodes, span), weights[nodes.length + k])),
      warp ?? [0, 0, 0],
    );
  }

  /**
   * The middle of a warped quad's diagonal is not on the quad. If the points are all in the cell, this goes to the middle of their
   * parameters, and returns the way there from their own middle.
   */
  private warpBetween(cell: number, corners: Vec[]): Vec | undefined {
    const { mesh, at } = this;
    const [type, nodes] = [mesh.types[cell], nodesOf(mesh, cell)];
    if (type !== CellType.quad && type !== CellType.prism && type !== CellType.hexahedron) return undefined;
    const parameters: Vec[] = [];
    for (const corner of corners) {
      if (this.invert(cell, corner) > WITHIN * (this.sizes[cell] + norm(corner))) return undefined;
      parameters.push(vecAt(at, 0));
    }
    at.set(mean(parameters));
    return subtract(this.armAt(type, nodes), subtract(mean(corners), vecAt(mesh.points, nodes[0])));
  }

  /** The cell that holds a point, or else the nearest within reach; or -1 if no curved cell is within reach. */
  private cellAt(point: Vec): number {
    let best = -1;
    let least = Infinity;
    for (const { tree, cells } of this.trees) {
      const isWithin = tree.some(point, point, (item) => {
        const cell = cells[item];
        if (this.isCurved[cell] && cells !== this.trees[0].cells) return false;
        const gap = this.invert(cell, point);
        if (gap < least && gap < REACH * this.sizes[cell]) [best, least] = [cell, gap];
        return gap <= ROUNDING * (this.sizes[cell] + norm(point));
      });
      if (isWithin || best < 0) break;
    }
    return best;
  }

  /** The way from the first corner of a straight cell to its place at the parameters. */
  private armAt(type: number, nodes: Int32Array): Vec {
    const { weights } = this;
    const { points } = this.mesh;
    const arm: Vec = [0, 0, 0];
    cornerWeights(type, this.at, weights);
    for (let k = 1; k < nodes.length; k++)
      for (let c = 0; c < 3; c++) arm[c] += weights[k] * (points[3 * nodes[k] + c] - points[3 * nodes[0] + c]);
    return arm;
  }

  /** Finds the parameters of a point in a straight cell, by Newton's method, and returns how far outside the cell it is. */
  private invert(cell: number, point: Vec): number {
    const { mesh, at } = this;
    const [type, nodes] = [mesh.types[cell], nodesOf(mesh, cell)];
    const target = subtract(point, vecAt(mesh.points, nodes[0]));
    const isSimplex = type === CellType.triangle || type === CellType.tetrahedron;
    at.fill(1 / 3);
    for (let step = 0, change = 1; step < (isSimplex ? 1 : MOST_STEPS) && change > ROUNDING; step++) {
      const arm = this.armAt(type, nodes);
      // The place is linear in each parameter, so a whole step gives the slope.
      const slope = (axis: number): Vec => {
        const before = at[axis];
        at[axis] = before + 1;
        const further = this.armAt(type, nodes);
        at[axis] = before;
        return subtract(further, arm);
      };
      const [u, v] = [slope(0), slope(1)];
      const w = dimensionOf(type) === 3 ? slope(2) : cross(u, v);
      const [residual, determinant] = [subtract(target, arm), dot(u, cross(v, w))];
      if (determinant === 0) break;
      change = 0;
      [cross(v, w), cross(w, u), cross(u, v)].slice(0, dimensionOf(type)).forEach((row, axis) => {
        const move = dot(row, residual) / determinant;
        at[axis] += move;
        change += Math.abs(move);
      });
    }
    clampParameters(type, at);
    return norm(subtract(target, this.armAt(type, nodes)));
  }
}
