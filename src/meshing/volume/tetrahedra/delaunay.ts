// The Delaunay tetrahedralization of some points.
import { insphere, orient3d } from "robust-predicates";
import { range } from "../../../base/lists.js";
import { pairKey } from "../../../base/lookup.js";
import { sequence } from "../../../base/random.js";
import { add, boundsOf, distance, mean, scale, type Vec } from "../../../geometry/vector.js";
import { FACES } from "./chain.js";

/** The tetrahedron that the points are inserted in is this many times as wide as they are, so that it hides little of their hull. */
const ENCLOSING = 100;
const CORNERS: Vec[] = [
  [1, 1, 1],
  [1, -1, -1],
  [-1, -1, 1],
  [-1, 1, -1],
];

interface Cell {
  nodes: number[];
  /** The cell across the face that lacks each node. */
  across: (Cell | undefined)[];
  isLive: boolean;
}

/** The points in rounds of growing size, each drawn at random and then sorted by boxes (Amenta, Choi and Rote, 2003). */
function insertionOrder(points: readonly Vec[], low: Vec, width: number): number[] {
  const random = sequence();
  const boxes = Math.ceil(Math.cbrt(points.length));
  const keys = points.map((point) =>
    point.reduce(
      (key, x, c) => key * boxes + Math.floor(((x - low[c]) / width) * boxes),
      Math.floor(Math.log(random()) / Math.log(8)),
    ),
  );
  return range(points.length).sort((a, b) => keys[a] - keys[b]);
}

class Triangulation {
  readonly cells = new Set<Cell>();
  private latest: Cell;

  /** The last four points enclose the others. */
  constructor(private readonly points: readonly Vec[]) {
    this.latest = { nodes: range(4).map((k) => points.length - 4 + k), across: [], isLive: true };
    this.cells.add(this.latest);
  }

  /** Whether a point is strictly within a cell's circumsphere. */
  private conflicts({ nodes }: Cell, point: Vec): boolean {
    const [a, b, c, d] = nodes.map((node) => this.points[node]);
    return insphere(...a, ...b, ...c, ...d, ...point) > 0;
  }

  /** Walks towards a point until a cell conflicts with it. None does if the point is there already. */
  private locate(point: Vec): Cell | undefined {
    let cell: Cell | undefined = this.latest;
    for (let steps = this.cells.size; cell && steps > 0; steps--) {
      if (this.conflicts(cell, point)) return cell;
      const corners: Vec[] = cell.nodes.map((node) => this.points[node]);
      const exit = FACES.findIndex(([a, b, c]) => orient3d(...corners[a], ...corners[b], ...corners[c], ...point) > 0);
      cell = cell.across[exit];
    }
    return undefined;
  }

  insert(node: number): void {
    const point = this.points[node];
    const first = this.locate(point);
    if (!first) return;
    first.isLive = false;
    const cavity = [first];
    // By edge of the cavity: the new cell that was made on it first, and which of its faces has that edge.
    const waiting = new Map<number, [Cell, number]>();
    for (const old of cavity) {
      this.cells.delete(old);
      for (const [k, face] of FACES.entries()) {
        const other = old.across[k];
        if (other && !other.isLive) continue;
        if (other && this.conflicts(other, point)) {
          other.isLive = false;
          cavity.push(other);
          continue;
        }
        const nodes = [old.nodes[face[0]], old.nodes[face[1]], old.nodes[face[2]], node];
        const cell: Cell = { nodes, across: [undefined, undefined, undefined, other], isLive: true };
        if (other) other.across[other.across.indexOf(old)] = cell;
        for (let side = 0; side < 3; side++) {
          const key = pairKey(nodes[(side + 1) % 3], nodes[(side + 2) % 3], this.points.length);
          const met = waiting.get(key);
          if (met) {
            cell.across[side] = met[0];
            met[0].across[met[1]] = cell;
          } else waiting.set(key, [cell, side]);
        }
        this.cells.add(cell);
        this.latest = cell;
      }
    }
  }
}

/**
 * Positive tetrahedra on the numbers of some points, by the insertions of Bowyer and Watson (1981), with Shewchuk's exact
 * predicates. The points may be coplanar or cospherical, but not all the same. Of equal points one is used, and thin
 * tetrahedra at the convex hull may be missing.
 */
export function delaunay(points: readonly Vec[]): number[][] {
  const [low, high] = boundsOf(points);
  const width = distance(low, high);
  const corners = CORNERS.map((corner) => add(mean([low, high]), scale(corner, ENCLOSING * width)));
  const triangulation = new Triangulation([...points, ...corners]);
  for (const node of insertionOrder(points, low, width)) triangulation.insert(node);
  return [...triangulation.cells].map(({ nodes }) => nodes).filter((nodes) => Math.max(...nodes) < points.length);
}
