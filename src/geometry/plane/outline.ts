// Segments in a plane that go round a region.
import { orient2d } from "robust-predicates";
import { BoxTree } from "../box-tree.js";
import { boundsOf, distance, type Vec } from "../vector.js";

export type Pair = [number, number];

/** A parameter of a curve, and the number of its point in a mesh. */
export interface Cut {
  t: number;
  point: number;
}

/** A place in the plane. A point on a seam has two. */
export interface PlaneNode {
  xy: Pair;
  /** The number of its point in the mesh; -1 for one inside the region, until that is done. */
  point: number;
  isPole?: boolean;
}

/** From one node to another, with the region on its left. An inner one has it on both sides. */
export interface Side {
  ends: Pair;
  inner: boolean;
}

export interface Outline<S extends Side = Side> {
  nodes: PlaneNode[];
  sides: S[];
}

/** Twice the area of a triangle, with the exact sign: positive if it runs counter-clockwise. */
export function turnOf(a: Pair, b: Pair, c: Pair): number {
  return -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);
}

/** The sides that cross or touch another, other than end to end. */
export function crossingSides<S extends Side>({ nodes, sides }: Outline<S>): S[] {
  const boxes = sides.map(({ ends }) => boundsOf(ends.map((node): Vec => [...nodes[node].xy, 0])));
  const tree = new BoxTree(Float64Array.from(boxes.flat(2)));
  const meet = (one: Side, other: Side): boolean => {
    const [[a, b], [c, d]] = [one, other].map(({ ends }) => ends.map((node) => nodes[node].xy));
    const straddles = Math.sign(turnOf(a, b, c)) + Math.sign(turnOf(a, b, d));
    const isStraddled = Math.sign(turnOf(c, d, a)) + Math.sign(turnOf(c, d, b));
    const shared = one.ends.filter((node) => other.ends.includes(node)).length;
    if (shared !== 1) return Math.abs(straddles) < 2 && Math.abs(isStraddled) < 2;
    const way = (side: Side, to: Side): Vec => {
      const [joint, tip] = (to.ends.includes(side.ends[0]) ? side.ends : side.ends.toReversed()).map(
        (node) => nodes[node].xy,
      );
      return [Math.sign(tip[0] - joint[0]), Math.sign(tip[1] - joint[1]), 0];
    };
    return straddles === 0 && distance(way(one, other), way(other, one)) === 0;
  };
  return sides.filter((side, k) => tree.some(...boxes[k], (other) => other !== k && meet(side, sides[other])));
}
