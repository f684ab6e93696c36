// What replacing a cell copies and links, worked out once for each pattern and each way that it can land.
import { IntList, range } from "../../base/lists.js";
import { polygonCoordinates, polyhedronCoordinates } from "../../geometry/mean-value.js";
import { vecAt } from "../../geometry/vector.js";
import { cells, countCells } from "../../gmap/cells.js";
import { cellOrbit, EDGE, POLYGON, REVERSED } from "../../gmap/gmap.js";
import { orbitOf } from "../../gmap/orbits.js";
import { polygonRing } from "../../gmap/orientation.js";
import type { Mark, Pattern } from "./pattern.js";

/** The part that does not depend on the landing. Vertices are numbered with those on the boundary, the anchors, first. */
export class Stamp {
  /** The inner darts' links, for a target with one side and for a face with two. Links to the rim are patched later. */
  readonly links: [Int32Array, Int32Array];
  readonly reversed: Uint8Array;
  /** The vertex of each inner dart. */
  readonly vertexOf: Int32Array;
  /** The source's point at each vertex. */
  readonly points: number[];
  readonly anchors: number;
  /** A row for each inner vertex: its mean value coordinates among the anchors. */
  readonly weights: Float64Array;
  /** The two vertices of each inner edge. */
  readonly innerEdges: Int32Array;
  readonly cellCount: number;
  /** The number of each inner dart of the pattern's map. */
  readonly numberOf: Map<number, number>;

  constructor(readonly pattern: Pattern) {
    const { map, inner, outer, dimension } = pattern;
    this.numberOf = new Map(inner.map((dart, number) => [dart, number]));
    const pointsOf = (darts: number[]): number[] => [...new Set(darts.map((dart) => pattern.pointAt(dart)))];
    this.points = pointsOf([...outer, ...inner]);
    this.anchors = pointsOf(outer).length;
    const vertexOfPoint = new Map(this.points.map((point, vertex) => [point, vertex]));
    const vertexAt = (dart: number): number => vertexOfPoint.get(pattern.pointAt(dart))!;
    this.vertexOf = Int32Array.from(inner, vertexAt);
    this.reversed = Uint8Array.from(inner, (dart) => map.flags[dart] & REVERSED);

    this.cellCount = countCells(map, cellOrbit(dimension));

    const sides = dimension === 2 ? 2 : 0;
    this.links = [new Int32Array(4 * inner.length), new Int32Array(4 * sides * inner.length)];
    this.writeLinks(this.links[0], 0, 0);
    for (let side = 0; side < sides; side++)
      this.writeLinks(this.links[1], side * inner.length, (1 - 2 * side) * inner.length);

    const innerEdges = [...cells(map, EDGE)].filter((edge) =>
      orbitOf(map, edge, EDGE).every((dart) => this.numberOf.has(dart)),
    );
    this.innerEdges = Int32Array.from(innerEdges.flatMap((edge) => [vertexAt(edge), vertexAt(map.alpha(0, edge))]));
    this.weights = this.meanValueWeights(vertexAt);
  }

  /** Writes those of the inner darts from dart `first` on. The other side of a face lies `across` darts further. */
  private writeLinks(links: Int32Array, first: number, across: number): void {
    const { map, inner, dimension } = this.pattern;
    for (let number = 0; number < inner.length; number++) {
      for (let label = 0; label < 4; label++)
        links[4 * (first + number) + label] =
          label > dimension ? across : (this.numberOf.get(map.alpha(label, inner[number])) ?? number) - number;
    }
  }

  private meanValueWeights(vertexAt: (dart: number) => number): Float64Array {
    const { boundary, outer, source, dimension } = this.pattern;
    const at = this.points.map((point) => vecAt(source.mesh.points, point));
    const ring = new IntList();
    const faces = Array.from(cells(boundary, POLYGON), (face) => {
      polygonRing(boundary, face, ring);
      return Array.from(ring.view(), (dart) => vertexAt(outer[dart]));
    });
    const rows = at.slice(this.anchors).flatMap((point) => {
      if (dimension === 3) return polyhedronCoordinates(point, at.slice(0, this.anchors), faces);
      const weights = polygonCoordinates(
        point,
        faces[0].map((vertex) => at[vertex]),
      );
      return range(this.anchors).map((vertex) => weights[faces[0].indexOf(vertex)]);
    });
    return Float64Array.from(rows);
  }
}

/** One way for a pattern to lie on a target, whose darts are numbered as in the word of the target's root. */
export class Landing {
  /** By the stamp's vertices: a dart of the target there, or -1 for a vertex that is new. */
  readonly vertexDarts: Int32Array;
  /** By the source's points: a dart of the target there, or -1 for a point that is new. */
  readonly pointDarts: Int32Array;
  /** The dart of the pattern's map under each of the target's boundary. */
  readonly under: number[];
  /** Pairs of a target's dart and the inner dart that it is to be linked to. */
  readonly rim: Int32Array;
  /** Whether the pattern's dart under the root is reversed. */
  readonly rootReversed: number;
  /** Where the pattern's settings go: an inner dart's number, or the complement of a target's. */
  readonly settings: { mark: Mark; dart: number }[];

  /**
   * `order` lists the darts of the pattern's boundary by their number in the word. A target of several cells has more
   * darts after those, and `within` gives the point at each. Landings of one pattern that leave the same cells have one `result`.
   */
  constructor(
    readonly stamp: Stamp,
    order: Int32Array,
    readonly result = 0,
    within: readonly number[] = [],
  ) {
    const { pattern, numberOf } = stamp;
    const under = (this.under = Array.from(order, (dart) => pattern.outer[dart]));
    const points = [...under.map((dart) => pattern.pointAt(dart)), ...within];
    this.pointDarts = new Int32Array(pattern.source.mesh.points.length / 3).map((_, point) => points.indexOf(point));
    const rim = new IntList();
    for (let number = 0; number < under.length; number++) {
      const inside = numberOf.get(pattern.map.alpha(pattern.dimension - 1, under[number]));
      if (inside !== undefined) rim.pushAll([number, inside]);
    }
    this.rim = rim.view().slice();
    // The rim has to be visited anyway.
    const chosen = this.pointDarts.slice();
    for (let k = this.rim.length - 2; k >= 0; k -= 2) chosen[points[this.rim[k]]] = this.rim[k];
    this.vertexDarts = Int32Array.from(stamp.points, (point) => chosen[point]);
    this.rootReversed = pattern.map.flags[under[0]] & REVERSED;
    this.settings = pattern.source.settings.flatMap((mark) =>
      pattern.cellsOf(mark).map((cell) => ({ mark, dart: numberOf.get(cell) ?? ~under.indexOf(cell) })),
    );
  }
}
