// The quads of a patch, and the hexahedra of a piece whose walls all are patches.
import type { Cut, Outline } from "../../geometry/plane/outline.js";
import type { SketchRegion } from "../../geometry/sketch.js";
import { cross, distance, type Vec } from "../../geometry/vector.js";
import { type Corner, loopsOf } from "../paving/front.js";
import { nodesIn } from "../paving/grid.js";
import { Ground } from "../paving/ground.js";
import { Node, nodesOfQuads, Pavement, worstOf } from "../paving/pavement.js";
import { legsOf } from "../paving/region.js";
import { relaxNodes } from "../paving/relaxation.js";
import type { Sizes } from "../paving/sizes.js";
import { fillLattice, type LatticeStep, placesFrom } from "./lattice.js";
import { chartWay, type Headings } from "./patches.js";
import type { Lattice } from "./schemes.js";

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
    loop.reduce((sum, { site, next }) => sum + site.x * next.site.y - site.y * next.site.x, 0);
  const outer = places[loops.findIndex((loop) => areaOf(loop) > 0)] ?? places[0];
  const along = (point: number, axis: number): number =>
    nodes[point].site.x * ways[1 - axis][1] - nodes[point].site.y * ways[1 - axis][0];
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

/** Each quad's first side runs in direction 0. Nothing if the counts do not make the patch a polygon of the lattice. */
export function layPatch(
  region: SketchRegion,
  outline: Outline,
  headings: Headings,
  cuts: readonly Cut[][],
  points: readonly Vec[],
  sizes: Sizes,
): Pavement | undefined {
  const pavement = new Pavement(new Ground(region, outline.nodes[0].xy), sizes);
  const { ground } = pavement;
  const bySide = new Map<string, number>();
  for (const [{ curve, isForward }, heading] of headings) {
    const own = isForward ? cuts[curve] : cuts[curve].toReversed();
    own.slice(1).forEach(({ point }, k) => bySide.set(`${own[k].point} ${point}`, heading));
  }
  const headingAt = ({ node, next }: Corner): number => bySide.get(`${node.point} ${next.node.point}`)!;
  const loops = loopsOf(ground, legsOf(ground, outline, points));
  const turning = loops[0].flatMap((corner, k) => (headingAt(corner) === headingAt(corner.previous) ? [] : k));
  const add = (nodes: Node[], first: number): void =>
    pavement.add({ nodes: nodes.map((_, k) => nodes[(k - first) & 3]), isFallback: false });
  if (loops.length === 1 && turning.length === 4) {
    const grid = nodesIn(ground, loops[0], turning);
    for (let j = 1; j < grid.length; j++)
      for (let i = 1; i < grid[j].length; i++)
        add([grid[j - 1][i - 1], grid[j - 1][i], grid[j][i], grid[j][i - 1]], headingAt(loops[0][turning[0]]));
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
      chartWay([...headings].flatMap(([stretch, own]) => (own === heading ? stretch : []))),
    );
    const places = placeHoles(loops, apart as Map<number, number[]>[], nodes, ways);
    const edges = steps.flat();
    const gates = edges
      .filter(({ by }) => by[1] !== 0)
      .map(({ from, to, by }) => ({ corner: places.get(by[1] < 0 ? to : from)!, isEntry: by[1] < 0 }));
    const cells = fillLattice(
      { places, gates, edges, valuesAt: (k) => [nodes[k].site.x, nodes[k].site.y] },
      ([x, y]) => nodes.push(new Node(ground.at(x, y), nodes[0].size)) - 1,
    );
    if (!cells) return undefined;
    for (const [a, b, c, d] of cells) add([nodes[a], nodes[b], nodes[d], nodes[c]], 0);
  }
  if (worstOf(pavement.quads) < 0.9) relaxNodes(pavement, nodesOfQuads(pavement.quads));
  return pavement;
}

/** `quadsOn` gives those of a region. New points are added to the others. Nothing if the walls do not close in the lattice. */
export function fillSubmap({ frames }: Lattice, quadsOn: readonly number[][][], points: Vec[]): number[][] | undefined {
  const edges: (LatticeStep & { length: number })[] = [...frames].flatMap(([{ region }, frame]) =>
    quadsOn[region].flatMap((quad) =>
      quad.map((from, k) => ({
        from,
        to: quad[(k + 1) % 4],
        by: frame[k],
        length: distance(points[from], points[quad[(k + 1) % 4]]),
      })),
    ),
  );
  const places = placesFrom(edges[0].from, edges);
  if (!places) return undefined;
  const gates = [...frames].flatMap(([{ region, isOutward }, frame]) => {
    const [facing] = cross(frame[0], frame[1]);
    return (facing === 0 ? [] : quadsOn[region]).map((quad) => ({
      corner: [0, 1, 2].map((axis) => Math.min(...quad.map((point) => places.get(point)![axis]))),
      isEntry: facing < 0 === isOutward,
    }));
  });
  const cells = fillLattice(
    { places, gates, edges, valuesAt: (point) => points[point] },
    (values) => points.push(values as Vec) - 1,
  );
  return cells?.map((cell) => [0, 1, 3, 2, 4, 5, 7, 6].map((k) => cell[k]));
}
