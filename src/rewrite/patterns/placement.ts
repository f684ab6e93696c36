// What a pattern would make of a target, measured before anything changes.
import { addAreaVector, type Vec } from "../../geometry/vector.js";
import type { GMap } from "../../gmap/gmap.js";
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { measureVolume } from "../../mesh/measures.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { measureScaledJacobian, minScaledJacobian } from "../../mesh/quality/scaled-jacobian.js";
import { CellType } from "../../mesh/reference-cells.js";
import type { Pattern } from "./pattern.js";
import type { Landing } from "./stamp.js";

/** A pattern's say in where it lands. */
export interface Judge {
  allows?: (placement: Placement) => boolean;
  /** The lowest is preferred. It is the first number of an array that the next evaluation overwrites. */
  cost?: (placement: Placement) => Float64Array;
  /** Whether costs are whole numbers, which no rounding can have told apart. */
  isExact?: boolean;
  /** For a pattern over several cells that may be undone. Both get a dart at each point that exists. */
  keep?: { remember(dartAt: (point: number) => number): void; holds(dartAt: (point: number) => number): boolean };
}

export type Judges = ReadonlyMap<Pattern, Judge>;

/** The cells of a pattern, on points of their own. `points` are their numbers in the source. */
interface Side {
  mesh: IndexedMesh;
  points: number[];
  cells: Int32Array[];
}

function sideFrom({ written: { mesh, points } }: Pattern): Side {
  const cells = Array.from(mesh.types, (_, cell) => nodesOf(mesh, cell));
  return { mesh: { ...mesh, points: new Float64Array(3 * points.length) }, points, cells };
}

/** One landing on one target at a time. A measure is given in an array that the next overwrites, since V8 would allocate for a number. */
export class Placement {
  darts!: Int32Array;
  private landing!: Landing;
  /** The positions of the source's points, once `placed`. */
  private at = new Float64Array(0);
  private placed = false;
  private readonly sides = new Map<Pattern, Side>();
  private readonly measure = new Float64Array(1);
  private readonly up: Vec = [NaN, NaN, NaN];

  constructor(private readonly map: GMap) {}

  lay(darts: Int32Array, landing: Landing): this {
    this.darts = darts;
    this.landing = landing;
    this.placed = false;
    return this;
  }

  /** A dart at the vertex that a point of the source falls on. */
  dartAt(point: number): number {
    return this.darts[this.landing.pointDarts[point]];
  }

  private positions(): Float64Array {
    if (this.placed) return this.at;
    const { pointDarts, stamp } = this.landing;
    const { points, anchors, weights } = stamp;
    const { values, layer } = this.map.position;
    if (this.at.length < 3 * pointDarts.length) this.at = new Float64Array(3 * pointDarts.length);
    const { at, darts } = this;
    for (let point = 0; point < pointDarts.length; point++) {
      if (pointDarts[point] < 0) continue;
      for (let c = 0; c < 3; c++) at[3 * point + c] = values[3 * layer.slotOf[darts[pointDarts[point]]] + c];
    }
    for (let vertex = anchors, row = 0; vertex < points.length; vertex++, row += anchors) {
      for (let c = 0; c < 3 && pointDarts[points[vertex]] < 0; c++) {
        let sum = 0;
        for (let a = 0; a < anchors; a++) sum += weights[row + a] * at[3 * points[a] + c];
        at[3 * points[vertex] + c] = sum;
      }
    }
    this.placed = true;
    return at;
  }

  /** The root of the sum of the new edges' squared lengths. */
  newLength(): Float64Array {
    const { innerEdges, points } = this.landing.stamp;
    const at = this.positions();
    let total = 0;
    for (let e = 0; e < innerEdges.length; e += 2) {
      const a = 3 * points[innerEdges[e]];
      const b = 3 * points[innerEdges[e + 1]];
      for (let c = 0; c < 3; c++) total += (at[a + c] - at[b + c]) ** 2;
    }
    this.measure[0] = Math.sqrt(total);
    return this.measure;
  }

  /** The minimum scaled Jacobian among the cells of one side of the pattern. The target, taken as a whole, says which sign is positive. */
  quality(side: Pattern): Float64Array {
    if (!this.sides.has(side)) this.sides.set(side, sideFrom(side));
    const { mesh, points, cells } = this.sides.get(side)!;
    const at = this.positions();
    for (let k = 0; k < points.length; k++) for (let c = 0; c < 3; c++) mesh.points[3 * k + c] = at[3 * points[k] + c];
    let volume = 0;
    if (mesh.dimension === 2) this.findUp(mesh.points, cells);
    else for (let cell = 0; cell < cells.length; cell++) volume += measureVolume(mesh, cell)[0];
    const sign = volume < 0 ? -1 : 1;
    let least = 1;
    for (let cell = 0; cell < cells.length; cell++) {
      const type = mesh.types[cell];
      if (type >= CellType.polygon) least = Math.min(least, minScaledJacobian(mesh, cell, sign, this.up));
      else least = Math.min(least, measureScaledJacobian(type, cells[cell], mesh.points, sign, this.up)[0]);
    }
    this.measure[0] = least;
    return this.measure;
  }

  /** The unit normal of some faces, weighted by area. */
  private findUp(at: Float64Array, faces: Int32Array[]): void {
    const { up } = this;
    up[0] = up[1] = up[2] = 0;
    for (let f = 0; f < faces.length; f++) addAreaVector(up, at, faces[f], faces[f].length);
    const size = Math.sqrt(up[0] * up[0] + up[1] * up[1] + up[2] * up[2]) || 1;
    for (let c = 0; c < 3; c++) up[c] /= size;
  }
}
