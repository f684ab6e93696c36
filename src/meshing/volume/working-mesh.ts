// The mesh that every volume mesher builds: lists of points and hexahedra, and the entities that its parts lie on.
import { DipusError, type Warn } from "../../base/errors.js";
import { once, pairKey } from "../../base/lookup.js";
import { grouped } from "../../base/words.js";
import { ANYWHERE } from "../../geometry/entities/entity.js";
import { OUTSIDE, type Wall } from "../../geometry/faceted-model.js";
import type { EntitySpec } from "../../geometry/model-topology.js";
import { type Vec, vecAt } from "../../geometry/vector.js";
import { cells } from "../../gmap/cells.js";
import { classifyOn } from "../../gmap/classification/features.js";
import { type GMap, VOLUME } from "../../gmap/gmap.js";
import { fromIndexed } from "../../gmap/indexed/from-indexed.js";
import { CellList } from "../../mesh/cell-list.js";
import { scaledJacobian } from "../../mesh/quality/scaled-jacobian.js";
import { CellType } from "../../mesh/reference-cells.js";
import { quadKey, sidesOf } from "./hex-faces.js";

/** The stated limit of the volume meshers, which keeps a run within memory. */
export const MAX_HEXES = 2 ** 20;

export function tooManyHexes(): DipusError {
  return new DipusError(
    "limit",
    `a solid may be meshed with ${grouped(MAX_HEXES)} hexahedra at most; ask for a greater size`,
  );
}

/** A quad or an edge, and the entity of its own dimension that it lies on. */
export interface Classified {
  nodes: number[];
  entity: EntitySpec;
}

/** The volume of the cells for which no other is given. */
export const SOLID: EntitySpec = { dimension: 3, name: "solid", project: ANYWHERE };

export class WorkingMesh {
  /** The quads on surfaces, the edges on curves, and the vertices on the model's points. */
  quads: Classified[] = [];
  lines: Classified[] = [];
  vertices = new Map<number, EntitySpec>();
  /** By hexahedron. */
  private readonly solids: EntitySpec[] = [];

  constructor(
    readonly points: Vec[] = [],
    readonly hexes: number[][] = [],
  ) {}

  /** Returns its number. */
  addPoint(point: Vec): number {
    return this.points.push(point) - 1;
  }

  /** Throws past the limit. */
  addHex(nodes: number[], solid = SOLID): void {
    this.solids[this.hexes.length] = solid;
    if (this.hexes.push(nodes) > MAX_HEXES) throw tooManyHexes();
  }

  /** A flat copy of the points, as the optimiser takes them. */
  coordinates(): Float64Array {
    return Float64Array.from(this.points.flat());
  }

  moveTo(coordinates: Float64Array): void {
    for (const point of this.points.keys()) this.points[point] = vecAt(coordinates, point);
  }

  /** The minimum scaled Jacobian of each hexahedron. */
  qualities(coordinates = this.coordinates()): number[] {
    return this.hexes.map((hex) => scaledJacobian(CellType.hexahedron, hex, coordinates));
  }

  /** The faces between two solids, or a solid and the outside. Solids are known by their names, and numbered by their places in a list. */
  walls(solids: readonly EntitySpec[]): Wall[] {
    const numberOf = once(({ name }: EntitySpec) =>
      Math.max(
        0,
        solids.findIndex((solid) => solid.name === name),
      ),
    );
    const open = new Map<number, Wall>();
    for (const [cell, hex] of this.hexes.entries()) {
      const back = numberOf(this.solids[cell] ?? SOLID);
      for (const nodes of sidesOf(hex)) {
        const other = open.get(quadKey(nodes));
        if (other?.back === back) open.delete(quadKey(nodes));
        else if (other && other.back > back) other.front = back;
        else open.set(quadKey(nodes), { nodes, back, front: other?.back ?? OUTSIDE });
      }
    }
    return [...open.values()];
  }

  /** A classified map, whose vertex slots are the numbers of the points. */
  toMap(dartLimit: number, note: Warn): GMap {
    const list = new CellList(3);
    for (const hex of this.hexes) list.add(CellType.hexahedron, hex);
    const map = fromIndexed(list.toMesh(this.coordinates()), note, dartLimit);
    const { slotOf, slots } = map.vertices;
    const keyOf = (a: number, b: number): number => pairKey(a, b, slots);
    // A quad is known by either of its diagonals.
    const surfaces = new Map(
      this.quads.flatMap(({ nodes, entity }) => [0, 1].map((k) => [keyOf(nodes[k], nodes[k + 2]), entity])),
    );
    const curves = new Map(this.lines.map(({ nodes, entity }) => [keyOf(nodes[0], nodes[1]), entity]));
    const isOnSurface = new Uint8Array(slots);
    for (const { nodes } of this.quads) for (const node of nodes) isOnSurface[node] = 1;
    classifyOn(map, (classify) => {
      cells(map, VOLUME).forEach((dart, cell) => classify(dart, this.solids[cell] ?? SOLID));
      for (let dart = 0; dart < map.size; dart++) {
        const own = slotOf[dart];
        const end = map.alpha(0, dart);
        if (!isOnSurface[own] || !isOnSurface[slotOf[end]]) continue;
        const opposite = slotOf[map.alpha(0, map.alpha(1, end))];
        for (const entity of [
          surfaces.get(keyOf(own, opposite)),
          curves.get(keyOf(own, slotOf[end])),
          this.vertices.get(own),
        ])
          if (entity) classify(dart, entity);
      }
    });
    return map;
  }
}
