// A pattern is a small mesh. Its boundary is the query and its inside the replacement
// (Damiand and Nivoliers, "Query-replace operations for topologically controlled 3D mesh editing", 2022).
import { DipusError } from "../../base/errors.js";
import { IntList, range } from "../../base/lists.js";
import { areaVector } from "../../geometry/vector.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { AttributeSpec } from "../../gmap/attributes/attributes.js";
import { cells, countCells, walkedCells } from "../../gmap/cells.js";
import { cornerKind } from "../../gmap/corners.js";
import { COMPONENT, DART, GMap, POLYGON, POSITION, REVERSED, VERTEX } from "../../gmap/gmap.js";
import { fromIndexed } from "../../gmap/indexed/from-indexed.js";
import { toIndexed } from "../../gmap/indexed/to-indexed.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import { orbitOf } from "../../gmap/orbits.js";
import { orient, polygonRing } from "../../gmap/orientation.js";
import { Speller } from "../../gmap/words/signature.js";
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { minScaledJacobian } from "../../mesh/quality/scaled-jacobian.js";

/** A value of an attribute in a pattern: on the cells that have exactly the points of `place`, or on all cells. */
export interface Mark {
  attribute: AttributeSpec;
  value: readonly number[];
  place?: readonly number[];
}

export interface PatternSource {
  name: string;
  mesh: IndexedMesh;
  corners: ReadonlySet<number>;
  /** Values that the target must have. */
  keys: readonly Mark[];
  /** Values that the replacement is given. */
  settings: readonly Mark[];
  /** Whether a condition may refuse a target that matches. */
  conditional?: boolean;
  /** Whether it is weighed against the others with its boundary that compete, rather than tried in its turn. */
  competes?: boolean;
  /** Whether the choice of a landing depends on which vertex each point falls on, and not on the result alone. */
  readsPoints?: boolean;
  /** Points that only the other side of a pattern over several cells has. */
  spare?: ReadonlySet<number>;
}

export type PatternFault =
  | { kind: "patternTooLarge" | "openCell" | "notManifold" | "inPieces" | "manyBoundaries" }
  | { kind: "unusedPoint" | "innerCorner"; point: number }
  | { kind: "noSuchPlace"; mark: Mark };

export class Pattern {
  readonly name: string;
  readonly dimension: 2 | 3;
  /**
   * The boundary as a map one dimension lower, with corner flags, orientation and keys as a target would show them.
   * It has no positions.
   */
  readonly boundary = new GMap(2);
  /** The dart of `map` under each dart of `boundary`. */
  readonly outer: number[];
  /** The other darts of `map`, which a replacement copies. */
  readonly inner: number[];
  private positive?: { mesh: IndexedMesh; points: number[] };

  private constructor(
    readonly source: PatternSource,
    readonly map: GMap,
  ) {
    this.name = source.name;
    this.dimension = map.dimension;
    this.outer = range(map.size).filter((dart) => map.alpha(map.dimension, dart) === dart);
    this.inner = range(map.size).filter((dart) => map.alpha(map.dimension, dart) !== dart);
    this.traceBoundary();
  }

  static make(source: PatternSource, dartLimit: number): Pattern | PatternFault {
    let manifold = true;
    let map: GMap;
    try {
      map = fromIndexed(source.mesh, () => (manifold = false), dartLimit);
    } catch (error) {
      if (error instanceof DipusError) return { kind: error.code === "limit" ? "patternTooLarge" : "openCell" };
      throw error;
    }
    if (!manifold || !orient(map)) return { kind: "notManifold" };
    if (countCells(map, COMPONENT) !== 1) return { kind: "inPieces" };
    if (map.dimension === 2) turnCounterClockwise(map);
    const pattern = new Pattern(source, map);
    return pattern.fault() ?? pattern;
  }

  /** The number in the source of the point at a dart of `map`. */
  pointAt(dart: number): number {
    return this.map.vertices.slotOf[dart];
  }

  private traceBoundary(): void {
    const { map, boundary, outer, dimension } = this;
    const numberOf = new Map(outer.map((dart, number) => [dart, number]));
    boundary.addDarts(outer.length);
    for (const [number, dart] of outer.entries()) {
      for (let label = 0; label < dimension; label++) {
        // Only the highest link can lead inside; turning about the pivot comes out at the boundary again.
        let other = map.alpha(label, dart);
        while (!numberOf.has(other)) other = map.alpha(label, map.alpha(dimension, other));
        boundary.link(label, number, numberOf.get(other)!);
      }
      const notCorner = this.source.corners.has(this.pointAt(dart)) ? 0 : cornerKind(dimension).flag;
      boundary.flags[number] = notCorner | (map.flags[dart] & REVERSED);
    }
  }

  private fault(): PatternFault | undefined {
    const { source, boundary } = this;
    const onBoundary = new Set(this.outer.map((dart) => this.pointAt(dart)));
    if (walkedCells(boundary, COMPONENT).length !== 1) return { kind: "manyBoundaries" };
    if (walkedCells(boundary, VERTEX).length !== onBoundary.size) return { kind: "notManifold" };
    const used = new Set(this.map.vertices.slotOf.subarray(0, this.map.size));
    for (let point = 0; point < source.mesh.points.length / 3; point++) {
      if (!used.has(point) && !source.spare?.has(point)) return { kind: "unusedPoint", point };
      if (source.corners.has(point) && !onBoundary.has(point)) return { kind: "innerCorner", point };
    }
    const mark = [...source.keys, ...source.settings].find((mark) => this.cellsOf(mark).length === 0);
    return mark && { kind: "noSuchPlace", mark };
  }

  /** One dart of `map` for each cell that a mark falls on. */
  cellsOf({ attribute, place }: Mark): number[] {
    const measurer = new Measurer(this.map);
    return [...cells(this.map, attribute.orbit)].filter((cell) => {
      if (!place) return true;
      const vertices = new IntList();
      measurer.incident(cell, attribute.orbit, VERTEX, vertices);
      return vertices.length === place.length && vertices.view().every((dart) => place.includes(this.pointAt(dart)));
    });
  }

  /** Writes the values of a set's keys onto the boundary's darts. */
  colourBoundary(keys: readonly AttributeSpec[]): void {
    for (const key of keys) {
      const attribute = attach(this.boundary, { ...key, orbit: DART });
      for (const mark of this.source.keys.filter((mark) => mark.attribute === key)) {
        const marked = new Set(this.cellsOf(mark).flatMap((cell) => [...orbitOf(this.map, cell, key.orbit)]));
        this.outer.forEach((dart, number) => marked.has(dart) && attribute.store(number, mark.value));
      }
    }
  }

  /** Spells the whole pattern, with the values that it sets as colours. */
  resultSpeller(): Speller {
    const { map, source } = this;
    const attributes = source.settings.map((mark) => {
      const name = `${mark.attribute.name} = ${mark.value.join()}`;
      const isSet = attach(map, { ...POSITION, name, type: "bool", orbit: DART, temporary: true });
      for (const cell of this.cellsOf(mark)) {
        for (const dart of orbitOf(map, cell, mark.attribute.orbit)) isSet.store(dart, [1]);
      }
      return isSet;
    });
    return new Speller(map, COMPONENT, { flags: 0, attributes: [...new Set(attributes)] });
  }

  /** The cells as written, all wound one way, and the source's number of each of their points. */
  get written(): { mesh: IndexedMesh; points: number[] } {
    const { mesh, spare } = this.source;
    return (this.positive ??= {
      mesh: toIndexed(this.map),
      points: range(mesh.points.length / 3).filter((point) => !spare?.has(point)),
    });
  }

  /** The cells that are flat or inverted, by their number in the source. */
  unsoundCells(): number[] {
    const { mesh } = this.written;
    return range(mesh.types.length).filter((cell) => !(minScaledJacobian(mesh, cell) > 1e-9));
  }
}

function turnCounterClockwise(map: GMap): void {
  const ring = new IntList();
  let area = 0;
  for (const face of cells(map, POLYGON)) {
    polygonRing(map, face, ring);
    area += areaVector(Array.from(ring.view(), (dart) => map.point(dart)))[2];
  }
  if (area < 0) for (let dart = 0; dart < map.size; dart++) map.flags[dart] ^= REVERSED;
}
