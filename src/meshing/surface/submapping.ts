// Submapping: a structured face is laid out on the integer lattice, and filled with its squares.
import type { ModelFace } from "../../geometry/model-topology.js";
import type { Cut, Outline } from "../../geometry/plane/outline.js";
import type { Vec } from "../../geometry/vector.js";
import { Sizes } from "../intervals/sizes.js";
import { chartWay, type Headings } from "../schemes/structured-faces.js";
import { Parametrization } from "../topology/parametrization.js";
import { fillLattice, placesFrom } from "./lattice.js";
import { nodesIn, quadsIn } from "./mapping.js";
import { legsOf } from "./pave-face.js";
import { Corner, Node } from "./paving/elements.js";
import { loopsOf } from "./paving/front.js";
import { nodesOfQuads, Pavement, worstOf } from "./paving/pavement.js";
import { relaxNodes } from "./paving/relaxation.js";

/** A face whose worst quad is this good is not relaxed, which keeps the lines of its lattice straight. */
const GOOD = 0.9;

/** A step of the lattice in each heading. */
const WAYS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** A hole goes where the outline's points are nearest to it, along each direction in the chart. */
function placeHoles(
  loops: readonly Corner[][],
  places: Map<number, number[]>[],
  nodes: readonly Node[],
  ways: readonly Vec[],
): Map<number, number[]> {
  const areaOf = (loop: readonly Corner[]): number =>
    loop.reduce((sum, { position, next }) => sum + position.x * next.position.y - position.y * next.position.x, 0);
  const outer = places[loops.findIndex((loop) => areaOf(loop) > 0)] ?? places[0];
  const along = (point: number, axis: number): number =>
    nodes[point].position.x * ways[1 - axis][1] - nodes[point].position.y * ways[1 - axis][0];
  const ranges = (own: Map<number, number[]>, axis: number): number[] => [...own.values()].map((place) => place[axis]);
  const shifted = places.flatMap((own) => {
    if (own === outer) return [...own];
    const shift = [0, 1].map((axis) => {
      const offsets = [...own].map(([point, place]) => {
        const gapTo = ([other]: [number, number[]]): number => Math.abs(along(other, axis) - along(point, axis));
        return [...outer].reduce((a, b) => (gapTo(b) < gapTo(a) ? b : a))[1][axis] - place[axis];
      });
      const [least, most] = [Math.min, Math.max].map(
        (end, k) => end(...ranges(outer, axis)) - end(...ranges(own, axis)) + 1 - 2 * k,
      );
      return Math.min(most, Math.max(least, Math.round(offsets.reduce((a, b) => a + b) / offsets.length)));
    });
    return [...own].map(([point, place]): [number, number[]] => [point, place.map((x, axis) => x + shift[axis])]);
  });
  return new Map(shifted);
}

/** The quads of a structured face, each with its first side in direction 0. Nothing if the intervals do not make the outline a polygon of the lattice. */
export function submapFace(
  face: ModelFace,
  outline: Outline,
  headings: Headings,
  cuts: readonly Cut[][],
  points: readonly Vec[],
  sizes: Sizes,
): Pavement | undefined {
  const pavement = new Pavement(new Parametrization(face, outline.nodes[0].xy), sizes);
  const { parametrization } = pavement;
  const bySide = new Map<string, number>();
  for (const [{ curve, isForward }, heading] of headings) {
    const own = isForward ? cuts[curve] : cuts[curve].toReversed();
    own.slice(1).forEach(({ point }, k) => bySide.set(`${own[k].point} ${point}`, heading));
  }
  const headingAt = ({ node, next }: Corner): number => bySide.get(`${node.point} ${next.node.point}`)!;
  const loops = loopsOf(parametrization, legsOf(parametrization, outline, points));
  const turning = loops[0].flatMap((corner, k) => (headingAt(corner) === headingAt(corner.previous) ? [] : k));
  const add = (nodes: Node[], first: number): void =>
    pavement.add({ nodes: nodes.map((_, k) => nodes[(k - first) & 3]), isFallback: false });
  if (loops.length === 1 && turning.length === 4) {
    for (const nodes of quadsIn(nodesIn(parametrization, loops[0], turning)))
      add(nodes, headingAt(loops[0][turning[0]]));
  } else {
    const nodes = [...new Set(loops.flat().map(({ node }) => node))];
    const numbers = new Map(nodes.map((node, k) => [node, k]));
    const steps = loops.map((loop) =>
      loop.map((corner) => ({
        from: numbers.get(corner.node)!,
        to: numbers.get(corner.next.node)!,
        by: WAYS[headingAt(corner)],
        length: corner.length,
      })),
    );
    const apart = steps.map((own) => (own.every(({ by }) => by) ? placesFrom(own[0].from, own) : undefined));
    if (apart.some((own) => !own)) return undefined;
    const ways = [0, 1].map((heading) =>
      chartWay([...headings].flatMap(([curveUse, own]) => (own === heading ? curveUse : []))),
    );
    const places = placeHoles(loops, apart as Map<number, number[]>[], nodes, ways);
    const edges = steps.flat();
    const gates = edges
      .filter(({ by }) => by[1] !== 0)
      .map(({ from, to, by }) => ({ corner: places.get(by[1] < 0 ? to : from)!, isEntry: by[1] < 0 }));
    const cells = fillLattice(
      { places, gates, edges, valuesAt: (k) => [nodes[k].position.x, nodes[k].position.y] },
      ([x, y]) => nodes.push(new Node(parametrization.at(x, y), nodes[0].size)) - 1,
    );
    if (!cells) return undefined;
    for (const [a, b, c, d] of cells) add([nodes[a], nodes[b], nodes[d], nodes[c]], 0);
  }
  if (worstOf(pavement.quads) < GOOD) relaxNodes(pavement, nodesOfQuads(pavement.quads));
  return pavement;
}
