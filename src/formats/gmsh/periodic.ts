// Gmsh's $Periodic: for each slave entity its master, the transform from that, and the pairs of their nodes.
import { range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { counted } from "../../base/words.js";
import { vecAt } from "../../geometry/vector.js";
import { nodesOf, PointSets } from "../../mesh/point-lists.js";
import { addPeriod, fittedTransform, type Transform } from "../periodic.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import { Numbers } from "../reading/numbers.js";
import type { NumberType } from "../binary.js";
import { forEachFacet } from "../writing/facets.js";

export interface Link {
  dimension: number;
  /** As messages give it. */
  name: string;
  transform?: Transform;
  /** The master's point for each of the slave's. */
  pairs: Map<number, number>;
}

const ENTITY_WORDS = ["point", "curve", "surface", "volume"];

/** Version 2 has this section as text, even in a binary file. `pointOf` gives -1 for a node that the file lacks. */
export function readLinks(given: Numbers, size: NumberType | undefined, pointOf: (tag: number) => number): Link[] {
  const { scanner } = given;
  const numbers = size ? given : new Numbers(scanner, false);
  const whole = size ?? "Int32";
  numbers.begin();
  return range(numbers.count(whole, "periodic links", 4)).map(() => {
    const [dimension, slave, master] = range(3).map(() => numbers.read("Int32", "a dimension or a tag"));
    const count = size ? numbers.count(size, "numbers of a transform", 1) : 16 * Number(scanner.accept("affine"));
    const matrix = range(count).map(() => numbers.read("Float64", "a number of a transform"));
    const pairs = new Map<number, number>();
    for (let left = numbers.count(whole, "pairs of nodes", 2); left > 0; left--) {
      const [own, other] = range(2).map(() => pointOf(numbers.read(whole, "a node's number")));
      if (own >= 0 && other >= 0) pairs.set(own, other);
    }
    const word = ENTITY_WORDS[dimension] ?? scanner.fail("the dimension of a periodic link must be from 0 to 3");
    return {
      dimension,
      name: `${word} ${slave} and ${word} ${master}`,
      pairs,
      ...(count === 16 && { transform: matrix.slice(0, 12) }),
    };
  });
}

/** The cells of one dimension, top or next to it, whose corners are all among some points. */
class Candidates {
  readonly known = new PointSets();
  /** By their numbers in `known`: the element of each, if the file has one; and how many cells have it as a facet. */
  private readonly elements: number[] = [];
  readonly uses: number[] = [];

  constructor(
    private readonly builder: MeshBuilder,
    dimension: number,
    isLinked: Uint8Array,
  ) {
    const { known, elements, uses } = this;
    const { mesh } = builder;
    const areLinked = (points: Int32Array): boolean => points.every((point) => isLinked[point]);
    if (dimension < mesh.dimension) {
      forEachFacet(mesh, (points) => {
        if (!isLinked[points.items[0]] || !areLinked(points.view())) return;
        const number = known.add(points.view());
        uses[number] = (uses[number] ?? 0) + 1;
      });
    }
    builder.dimensions.view().forEach((own, element) => {
      if (own !== dimension || !areLinked(builder.nodesOf(element))) return;
      const number = known[dimension < mesh.dimension ? "find" : "add"](builder.nodesOf(element));
      if (number >= 0) elements[number] ??= element;
    });
  }

  elementOf(number: number): number {
    return (this.elements[number] ??= this.builder.addPolygon(nodesOf(this.known.lists, number)));
  }

  /** Pairs of a slave and its master. A face within the mesh may have all its corners on a curved boundary, and is no part of that. */
  pairedBy({ pairs }: Link): [number, number][] {
    const { known, uses } = this;
    const found = range(known.length).flatMap((number): [number, number][] => {
      const corners = nodesOf(known.lists, number);
      const image = corners.every((point) => pairs.has(point))
        ? known.find(corners.map((point) => pairs.get(point)!))
        : -1;
      return image < 0 ? [] : [[number, image]];
    });
    const outer = found.filter(([slave, master]) => uses[slave] === 1 && uses[master] === 1);
    return outer.length > 0 ? outer : found;
  }
}

/** Makes a period of each link between facets, or between the cells of a surface. The links of their borders follow from those. */
export function addLinks(mesh: MeshBuilder, links: Link[]): void {
  const isLinked = new Uint8Array(mesh.pointCount);
  for (const { pairs } of links) for (const pair of pairs) for (const point of pair) isLinked[point] = 1;
  const candidates = new Map<number, Candidates>();
  const isKept = new Uint8Array(mesh.pointCount);
  const rest = links.filter((link) => {
    const { dimension, name, pairs } = link;
    if (dimension < mesh.dimension - 1 || dimension > Math.min(2, mesh.dimension) || pairs.size === 0) return true;
    const own = obtain(candidates, dimension, () => new Candidates(mesh, dimension, isLinked));
    const found = own.pairedBy(link);
    if (found.length === 0) return true;
    const [slaves, masters] = [0, 1].map((side) => found.map((pair) => own.elementOf(pair[side])));
    const places = (points: Iterable<number>): ReturnType<typeof vecAt>[] =>
      Array.from(points, (point) => vecAt(mesh.points.items, point));
    const transform = link.transform ?? fittedTransform(places(pairs.values()), places(pairs.keys()));
    addPeriod(mesh, `of ${name}`, { slaves, masters }, transform, pairs);
    for (const pair of pairs) for (const point of pair) isKept[point] = 1;
    return false;
  });
  const lost = rest.filter(({ pairs }) => [...pairs.keys()].some((point) => !isKept[point]));
  if (lost.length > 0)
    mesh.warnings.add(
      `left out ${counted(lost.length, "periodic link")} that no faces of the mesh make up, the first of ${lost[0].name}`,
    );
}
