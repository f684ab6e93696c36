// Fills a closed surface of triangles with tetrahedra, and splits none of the triangles.
import { append } from "../../../base/lookup.js";
import { TriangleSurface } from "../../../geometry/shapes/surface.js";
import { Triangles } from "../../../geometry/shapes/triangles.js";
import { mean, type Vec } from "../../../geometry/vector.js";
import { areOpposite, Chain, facesOf } from "./chain.js";
import { delaunay } from "./delaunay.js";
import { untangle } from "./untangling.js";

/** What is to be filled. */
export interface Region {
  /** A closed surface that looks inwards. */
  triangles: readonly number[][];
  /** Points within it, which may be moved or left out. */
  inner: readonly number[];
  /** The points of the surface that may be moved, each with the triangles that it must stay in front of. */
  movable: ReadonlyMap<number, readonly number[][]>;
}

/**
 * Adds tetrahedra, positive or not, whose boundary is some closed surfaces. Each node in turn is drawn into a neighbour,
 * and its faces sweep out a tetrahedron each. Nodes for which those are positive go first.
 */
function closeUp(chain: Chain, faces: readonly number[][]): void {
  const around = new Map<number, number[][]>();
  const remove = (face: number[]): void => {
    for (const node of face) around.get(node)!.splice(around.get(node)!.indexOf(face), 1);
  };
  const add = (face: number[]): void => {
    const opposite = around.get(face[0])?.find((other) => areOpposite(face, other));
    if (opposite) remove(opposite);
    else for (const node of face) append(around, node, face);
  };
  faces.forEach(add);
  for (const least of [0, 0, -Infinity]) {
    for (const [node, star] of around) {
      const sweptTo = (target: number): number[][] => star.filter((face) => !face.includes(target));
      const targets = [...new Set(star.flat())].filter((other) => other !== node);
      const worsts = targets.map((target) =>
        Math.min(...sweptTo(target).map((face) => chain.qualityOf([...face, target]))),
      );
      const best = Math.max(...worsts);
      if (best <= least) continue;
      const target = targets[worsts.indexOf(best)];
      const swept = sweptTo(target);
      [...star].forEach(remove);
      for (const face of swept) {
        chain.add([...face, target]);
        add(face.map((other) => (other === node ? target : other)));
      }
    }
  }
}

/**
 * Starts from the Delaunay tetrahedra whose centres are in the region, closes the chain up to the given triangles, and
 * untangles it. The surface must not cross itself. It adds Steiner points to `points`, and moves those that may move.
 * The tetrahedra are a mesh of the region if none is `tangled`.
 */
export function tetrahedralize(
  points: Vec[],
  { triangles, inner, movable }: Region,
): { tetrahedra: number[][]; tangled: number[][] } {
  const onSurface = new Set(triangles.flat());
  const used = [...onSurface, ...inner];
  const surface = new TriangleSurface(new Triangles(points.flat(), triangles.flat()), () => {});
  const chain = new Chain(points);
  for (const numbers of delaunay(used.map((node) => points[node]))) {
    const nodes = numbers.map((number) => used[number]);
    if (surface.inside(mean(nodes.map((node) => points[node])))) chain.add(nodes);
  }
  const bare = [...chain.tetrahedra].flatMap((nodes) => facesOf(nodes).filter((face) => !chain.behind(face)));
  closeUp(chain, [...triangles, ...bare.map((face) => face.toReversed())]);
  const tangled = untangle(chain, (node) => (onSurface.has(node) ? movable.get(node) : []));
  return { tetrahedra: [...chain.tetrahedra], tangled };
}
