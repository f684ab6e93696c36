// A face's segments in its chart.
import { orient2d } from "robust-predicates";
import { BoxTree } from "../../geometry/box-tree.js";
import { boundsOf, distance, type Vec } from "../../geometry/vector.js";
import type { Edge } from "../edge.js";
import type { Vertex } from "../vertex.js";
import type { Chart, Pair } from "./chart.js";
import type { Cut, Segments } from "./segments.js";

/** A place in a chart. A point on a seam has two. */
export interface Node {
  xy: Pair;
  /** The number of its point in the mesh; -1 for one inside the face, until that is done. */
  point: number;
  isPole?: boolean;
}

/** From one node to another, with the face on its left. An inner one has the same on both sides. */
export interface Side {
  ends: Pair;
  inner: boolean;
  edge: Edge;
  start: Cut;
}

/** Twice the area of a triangle, with the exact sign: positive if it runs counter-clockwise. */
export function turnOf(a: Pair, b: Pair, c: Pair): number {
  return -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);
}

export function outlineOf(chart: Chart, segments: Segments): { nodes: Node[]; sides: Side[] } {
  const [{ face }, nodes, byPoint] = [
    chart,
    [] as Node[],
    new Map<number, { node: number; uv: readonly number[] }[]>(),
  ];
  const poles = new Map([...chart.poles].map(([vertex, xy]) => [segments.numberOf(vertex), xy]));
  // Two places of one point are one node, unless the way between them leaves the point, as that across a seam does.
  const nodeAt = (point: number, uv: readonly number[]): number => {
    const known = byPoint.get(point) ?? byPoint.set(point, []).get(point)!;
    const lift = (other: readonly number[], share: number): Vec =>
      face.at(uv[0] + share * (other[0] - uv[0]), uv[1] + share * (other[1] - uv[1])).point;
    const same = known.find(
      (other) =>
        distance(lift(other.uv, 0.4), lift(uv, 0)) <= 2 * distance(lift(other.uv, 1), lift(uv, 0)) + 4 * face.margin,
    );
    if (same) return same.node;
    known.push({ node: nodes.length, uv });
    return nodes.push({ xy: poles.get(point) ?? chart.toPlane(uv), point, isPole: poles.has(point) }) - 1;
  };
  const sides = face.trims.flatMap(({ edge, orientation, curve }) => {
    const cuts = segments.of(edge);
    const own = cuts.map(({ t, point }) => nodeAt(point, curve.at(t).point));
    return cuts.slice(1).map((_, k): Side => ({
      ends: orientation < 0 ? [own[k + 1], own[k]] : [own[k], own[k + 1]],
      inner: orientation === 0,
      edge,
      start: cuts[k],
    }));
  });
  for (const { entity, mapping } of face.bounds)
    if (entity.dimension === 0) nodeAt(segments.numberOf(entity as Vertex), mapping as number[]);
  // A way that a loop goes along and back again, as to a hole, bounds nothing.
  const byEnds = new Map<string, Side>();
  const single = sides.filter((side) => {
    const back = byEnds.get(`${side.ends.toReversed()}`);
    byEnds.set(`${side.ends}`, side);
    if (back) back.inner = true;
    return !back;
  });
  return { nodes, sides: single };
}

/** The sides that cross or touch another, other than end to end. */
export function crossingSides(nodes: readonly Node[], sides: readonly Side[]): Side[] {
  const boxes = sides.map(({ ends }) => boundsOf(ends.map((node): Vec => [...nodes[node].xy, 0])));
  const tree = new BoxTree(Float64Array.from(boxes.flat(2)));
  const meet = (one: Side, other: Side): boolean => {
    const [[a, b], [c, d]] = [one, other].map(({ ends }) => ends.map((node) => nodes[node].xy));
    const [straddles, isStraddled] = [
      Math.sign(turnOf(a, b, c)) + Math.sign(turnOf(a, b, d)),
      Math.sign(turnOf(c, d, a)) + Math.sign(turnOf(c, d, b)),
    ];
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
