// The mesh that every volume mesher builds: lists of points and hexahedra, and the entities that its parts lie on.
import { DipusError, type Warn } from "../../base/errors.js";
import { pairKey } from "../../base/lookup.js";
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
import { proportionsOf } from "../optimisation/distortion.js";
import { GuidedMesh } from "../optimisation/guided.js";
import type { Guide } from "../optimisation/guides.js";
import { quadKey, sidesOf } from "./hex-faces.js";

/** The stated limit of the volume meshers, which keeps a run within memory. */
export const MAX_HEXES = 2 ** 20;

export function tooManyHexes(most = MAX_HEXES): DipusError {
  return new DipusError(
    "limit",
    `a solid may be meshed with ${grouped(most)} hexahedra at most; ask for a greater size`,
  );
}

/** A quad or an edge, and the entity of its own dimension that it lies on. */
export interface Classified {
  nodes: number[];
  entity: EntitySpec;
}

/** The volume of a mesh for which no other is given. */
export const SOLID: EntitySpec = { dimension: 3, name: "solid", project: ANYWHERE };

/** The type of a cell, by its number of nodes. Only plastering with a core makes other cells than hexahedra. */
export function typeOf({ length }: readonly number[]): CellType {
  return length === 4 ? CellType.tetrahedron : length === 5 ? CellType.pyramid : CellType.hexahedron;
}

export interface Cell {
  nodes: number[];
  /** Its place among the mesh's `solids`. */
  solid: number;
  /** What it would have along its three directions if nothing pressed it. Without them, it keeps the proportions that it has. */
  lengths?: readonly number[];
}

/** While a mesher works, it may keep more than an entity with each quad and corner. Only a mesh with entities can become a map. */
export class WorkingMesh<Quad extends { nodes: number[] } = Classified, Corner = EntitySpec> {
  /** The edges on curves. */
  lines: Classified[] = [];
  solids: readonly EntitySpec[] = [SOLID];

  constructor(
    readonly points: Vec[] = [],
    public cells: Cell[] = [],
    /** Those on surfaces. */
    public quads: Quad[] = [],
    /** By vertex, for those on the model's points. */
    public corners = new Map<number, Corner>(),
  ) {}

  /** Its points, cells and quads can be replaced without a change to this mesh. */
  copy(): WorkingMesh<Quad, Corner> {
    const copies = <T>(parts: readonly T[]): T[] => parts.map((part) => ({ ...part }));
    const mesh = new WorkingMesh([...this.points], copies(this.cells), copies(this.quads), this.corners);
    return Object.assign(mesh, { lines: this.lines, solids: this.solids });
  }

  /** Returns its number. */
  addPoint(point: Vec): number {
    return this.points.push(point) - 1;
  }

  /** Throws past the limit. */
  addHex(nodes: number[], solid = 0): void {
    if (this.cells.push({ nodes, solid }) > MAX_HEXES) throw tooManyHexes();
  }

  /** A flat copy of the points, as the optimiser takes them. */
  coordinates(): Float64Array {
    return Float64Array.from(this.points.flat());
  }

  moveTo(coordinates: Float64Array): void {
    for (const point of this.points.keys()) this.points[point] = vecAt(coordinates, point);
  }

  /** What the optimiser works on. It has a copy of the points, which `moveTo` takes back. */
  guidedBy(guides: ReadonlyMap<number, Guide>, eases?: ReadonlyMap<number, number>): GuidedMesh {
    const points = this.coordinates();
    const mesh = new GuidedMesh(
      points,
      this.cells.map(({ nodes }) => nodes),
      guides,
      eases,
    );
    mesh.proportions = this.cells.map(
      ({ nodes, lengths }) => lengths ?? proportionsOf(CellType.hexahedron, nodes, points),
    );
    return mesh;
  }

  /** The minimum scaled Jacobian of each hexahedron. */
  qualities(): number[] {
    const coordinates = this.coordinates();
    return this.cells.map(({ nodes }) => scaledJacobian(CellType.hexahedron, nodes, coordinates));
  }

  /** The faces between two solids, or a solid and the outside. Solids are known by their names, and numbered by their places in a list. */
  walls(solids: readonly EntitySpec[]): Wall[] {
    const numbers = this.solids.map(({ name }) =>
      Math.max(
        0,
        solids.findIndex((solid) => solid.name === name),
      ),
    );
    const open = new Map<number, Wall>();
    for (const { nodes: hex, solid } of this.cells) {
      const back = numbers[solid];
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
  toMap(this: WorkingMesh, dartLimit: number, note: Warn): GMap {
    const list = new CellList(3);
    for (const { nodes } of this.cells) list.add(typeOf(nodes), nodes);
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
      cells(map, VOLUME).forEach((dart, cell) => classify(dart, this.solids[this.cells[cell].solid]));
      for (let dart = 0; dart < map.size; dart++) {
        const own = slotOf[dart];
        const end = map.alpha(0, dart);
        if (!isOnSurface[own] || !isOnSurface[slotOf[end]]) continue;
        const opposite = slotOf[map.alpha(0, map.alpha(1, end))];
        for (const entity of [
          surfaces.get(keyOf(own, opposite)),
          curves.get(keyOf(own, slotOf[end])),
          this.corners.get(own),
        ])
          if (entity) classify(dart, entity);
      }
    });
    return map;
  }
}
