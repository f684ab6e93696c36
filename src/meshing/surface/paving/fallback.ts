/*
 * Fills any even outline with convex quads, and adds no node to it. It is triangulated. Then inner edges are halved so
 * that every triangle has one or three of them, which can always be done along a tree that spans the triangles, since
 * there is an even number. A triangle with three takes three quads. One with one takes five: a ring about a small quad.
 */
import { isNewIn } from "../../../base/lookup.js";
import type { QuadraticForm } from "../../../geometry/nurbs/differential.js";
import type { Pair, Side } from "../../../geometry/plane/outline.js";
import { edgesOf, PlaneMesh, type Triangle } from "../../../geometry/plane/plane-mesh.js";
import { dot } from "../../../geometry/vector.js";
import { type Leg, Node } from "./elements.js";
import { type Pavement, quadQuality } from "./pavement.js";

/**
 * Two triangles become one quad if it is better than this. The ten quads that they would take otherwise are seldom
 * better.
 */
const FAIR_PAIR = 0.2;

function triangulate(
  { parametrization }: Pavement,
  nodes: readonly Node[],
  legs: readonly Leg[],
): PlaneMesh | undefined {
  const numbers = new Map(nodes.map((node, k) => [node, k]));
  const sides = new Map<string, Side>();
  for (const leg of legs) {
    const ends = leg.map((node) => numbers.get(node)!) as Pair;
    const back = sides.get(String(ends.toReversed()));
    if (back) back.inner = true;
    else sides.set(String(ends), { ends, inner: false });
  }
  const metricAt = ([x, y]: Pair): QuadraticForm => {
    const { dx, dy } = parametrization.face.at(x, y);
    return [dot(dx, dx), dot(dx, dy), dot(dy, dy)];
  };
  const mesh = new PlaneMesh(
    nodes.map(({ position, point }) => ({ xy: [position.x, position.y], point })),
    metricAt,
  );
  return mesh.fill([...sides.values()]) ? mesh : undefined;
}

const keyOf = (a: number, b: number): string => `${Math.min(a, b)} ${Math.max(a, b)}`;

/** The edges to halve: those of a spanning tree that have an odd number of triangles behind them. */
function edgesToHalve(mesh: PlaneMesh): Map<string, Pair> {
  const halved = new Map<string, Pair>();
  const seen = new Set<string>();
  const isNew = (triangle: Triangle): boolean => isNewIn(seen, String(triangle.toSorted()));
  for (const root of mesh.triangles) {
    if (!isNew(root)) continue;
    const tree = [{ triangle: root, parent: -1, count: 1 }];
    for (const [parent, { triangle }] of tree.entries()) {
      for (const [a, b] of edgesOf(triangle).filter((ends) => !mesh.isFixed(...ends))) {
        const beyond: Triangle = [b, a, mesh.apex(b, a)!];
        if (isNew(beyond)) tree.push({ triangle: beyond, parent, count: 1 });
      }
    }
    for (const {
      triangle: [a, b],
      parent,
      count,
    } of tree.slice(1).reverse()) {
      tree[parent].count += count;
      if (count % 2 === 1) halved.set(keyOf(a, b), [a, b]);
    }
  }
  return halved;
}

/** Returns false, and adds nothing, if the legs enclose no face. */
export function fillAnyhow(pavement: Pavement, legs: readonly Leg[]): boolean {
  const nodes = [...new Set(legs.flat())];
  const mesh = triangulate(pavement, nodes, legs);
  if (!mesh) return false;
  const among = (...parents: Node[]): Node =>
    new Node(pavement.parametrization.among(parents.map(({ position }) => position)), parents[0].size);
  const add = (...corners: Node[]): void => pavement.add({ nodes: corners, isFallback: true });
  const halved = edgesToHalve(mesh);
  const middles = new Map([...halved].map(([key, [a, b]]) => [key, among(nodes[a], nodes[b])]));
  const isLone = (triangle: Triangle): boolean =>
    edgesOf(triangle).filter((ends) => halved.has(keyOf(...ends))).length === 1;
  for (const triangle of mesh.triangles) {
    const edges = edgesOf(triangle);
    if (!isLone(triangle)) {
      const centre = among(...triangle.map((k) => nodes[k]));
      const cuts = edges.map((ends) => middles.get(keyOf(...ends))!);
      triangle.forEach((k, side) => add(nodes[k], cuts[side], centre, cuts[(side + 2) % 3]));
      continue;
    }
    const [a, b] = edges.find((ends) => halved.has(keyOf(...ends)))!;
    const c = mesh.apex(a, b)!;
    const d = mesh.apex(b, a)!;
    // Two such triangles back to back need no cut, if they make a fair quad. The one with the lower start lays it.
    const pair = [a, d, b, c].map((k) => nodes[k]);
    if (isLone([b, a, d]) && quadQuality({ nodes: pair }) > FAIR_PAIR) {
      if (a < b) add(...pair);
      continue;
    }
    const rim = [nodes[a], middles.get(keyOf(a, b))!, nodes[b], nodes[c]];
    const centre = among(nodes[a], nodes[b], nodes[c]);
    const inner = rim.map((node, k) => (k === 1 ? among(node, node, centre) : among(node, centre, centre)));
    add(...inner);
    rim.forEach((node, k) => add(node, rim[(k + 1) % 4], inner[(k + 1) % 4], inner[k]));
  }
  return true;
}
