// Hexahedra whose vertices are held on a model by guides, and the parts of them that the optimiser is given.
import { range } from "../../base/lists.js";
import { groupedBy, obtain } from "../../base/lookup.js";
import { mean, setVec, type Vec, vecAt } from "../../geometry/vector.js";
import { scaledJacobian } from "../../mesh/quality/scaled-jacobian.js";
import { CellType } from "../../mesh/reference-cells.js";
import { type Chord, Distortion, proportionsOf } from "./distortion.js";
import type { Guide } from "./guides.js";
import type { Task } from "./optimiser.js";

/** A wall quad that must look the way of the model. Beside a concave edge it could else fold over, and its cell stay positive. */
export interface FacingQuad {
  nodes: readonly number[];
  ease: number;
  normalAt(point: Vec): Vec;
}

/** A cell that has been pressed flat still wants this share of its lengths. */
const THINNEST = 0.1;

export class GuidedMesh {
  /** By vertex. */
  readonly cellsAt: number[][];
  /** By cell: the lengths that it is measured against. */
  proportions: (readonly number[])[] = [];
  quads: FacingQuad[] = [];
  chords: Chord[] = [];

  constructor(
    readonly points: Float64Array,
    readonly hexes: readonly (readonly number[])[],
    readonly guides: ReadonlyMap<number, Guide>,
    /** By cell, for those that a cusp of the model keeps from being good: how many times its quality counts. */
    readonly eases: ReadonlyMap<number, number> = new Map(),
  ) {
    this.cellsAt = range(points.length / 3).map(() => []);
    for (const [cell, nodes] of hexes.entries()) for (const node of nodes) this.cellsAt[node].push(cell);
  }

  /** From now on, each cell is measured against the proportions that it has now. */
  keepProportions(): void {
    this.proportions = this.hexes.map((nodes) => proportionsOf(CellType.hexahedron, nodes, this.points));
  }

  /** Its scaled Jacobian, times its ease. */
  qualityOf(cell: number, nodes = this.hexes[cell], points = this.points): number {
    return scaledJacobian(CellType.hexahedron, nodes, points) * (this.eases.get(cell) ?? 1);
  }

  cellsAbout(vertices: Iterable<number>): number[] {
    const cells = new Set<number>();
    for (const vertex of vertices) for (const cell of this.cellsAt[vertex]) cells.add(cell);
    return [...cells];
  }

  /** Some vertices, and those within so many rings of cells about them. */
  verticesAbout(start: Iterable<number>, rings: number): Set<number> {
    const reached = new Set(start);
    for (let ring = 0; ring < rings; ring++)
      for (const cell of this.cellsAbout(reached)) for (const node of this.hexes[cell]) reached.add(node);
    return reached;
  }
}

/** The cells about some free vertices, with a copy of their points to work on. Its cost follows its size, not the mesh's. */
export class Part implements Task {
  readonly cells: number[];
  /** The mesh's number of each of its vertices. The free ones come first. */
  private readonly vertices: number[];
  readonly points: Float64Array;
  distortion: Distortion;
  readonly free: Map<number, Guide | undefined>;
  private readonly hexes: number[][];
  private readonly quads: FacingQuad[];
  private readonly chords: Chord[];

  constructor(
    private readonly mesh: GuidedMesh,
    free: ReadonlySet<number>,
  ) {
    this.cells = mesh.cellsAbout(free);
    const vertices = (this.vertices = [...free]);
    this.free = new Map(vertices.map((vertex, k) => [k, mesh.guides.get(vertex)]));
    const numbers = new Map(vertices.map((vertex, k) => [vertex, k]));
    this.hexes = this.cells.map((cell) =>
      mesh.hexes[cell].map((node) => obtain(numbers, node, () => vertices.push(node) - 1)),
    );
    const own = <T extends { nodes: readonly number[] }>(all: readonly T[]): T[] =>
      all
        .filter(({ nodes }) => nodes.some((node) => free.has(node)))
        .map((part) => ({ ...part, nodes: part.nodes.map((node) => numbers.get(node)!) }));
    this.quads = own(mesh.quads);
    this.chords = own(mesh.chords);
    this.points = new Float64Array(3 * vertices.length);
    for (const [k, vertex] of vertices.entries()) setVec(this.points, k, vecAt(mesh.points, vertex));
    this.distortion = this.distortionBy((k) => mesh.proportions[this.cells[k]]);
  }

  private distortionBy(lengthsOf: (k: number) => readonly number[]): Distortion {
    const { eases } = this.mesh;
    return new Distortion({
      cells: [
        ...this.hexes.map((nodes, k) => ({
          type: CellType.hexahedron,
          nodes,
          lengths: lengthsOf(k),
          ease: eases.get(this.cells[k]),
        })),
        ...this.quads.map(({ nodes, ease, normalAt }) => ({
          type: CellType.quad,
          nodes,
          ease,
          up: normalAt(mean(nodes.map((node) => vecAt(this.points, node)))),
        })),
      ],
      points: this.points,
      chords: this.chords,
      free: { has: (vertex) => vertex < this.free.size },
    });
  }

  /** From now on its cells are measured against the proportions that they have, or nearly. That lets thin ones be untangled. */
  adoptProportions(): void {
    this.distortion = this.distortionBy((k) =>
      proportionsOf(CellType.hexahedron, this.hexes[k], this.points).map((length, direction) =>
        Math.max(length, THINNEST * this.mesh.proportions[this.cells[k]][direction]),
      ),
    );
  }

  /** Moves each free vertex to the middle of its cells, some times over. That opens a knot of cells that have shrunk to nothing. */
  loosen(sweeps: number): void {
    const { points } = this;
    const around = groupedBy(this.hexes, (nodes) => nodes);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      for (const [k, guide] of this.free) {
        const middle = mean(around.get(k)!.flatMap((nodes) => nodes.map((node) => vecAt(points, node))));
        setVec(points, k, guide?.project(middle) ?? middle);
      }
    }
  }

  /** By its cells. */
  qualities(): number[] {
    return this.hexes.map((nodes, k) => this.mesh.qualityOf(this.cells[k], nodes, this.points));
  }

  store(): void {
    for (const k of this.free.keys()) setVec(this.mesh.points, this.vertices[k], vecAt(this.points, k));
  }
}
