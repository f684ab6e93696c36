// What a pattern would make of a target, measured before anything changes.
import { add, areaVector, unit, type Vec, vecAt } from "../../geometry/vector.js";
import type { GMap } from "../../gmap/gmap.js";
import { cellVolume } from "../../mesh/measures.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { UP, worstCorner } from "../../mesh/quality.js";
import type { Pattern } from "./pattern.js";
import type { Landing } from "./stamp.js";

/** A pattern's say in where it lands. */
export interface Judge {
  allows?: (placement: Placement) => boolean;
  /** The lowest is preferred. */
  cost?: (placement: Placement) => number;
  /** Whether costs are whole numbers, which no rounding can have told apart. */
  isExact?: boolean;
}

export type Judges = ReadonlyMap<Pattern, Judge>;

/** One landing on one target at a time. */
export class Placement {
  darts!: Int32Array;
  private landing!: Landing;
  /** The positions of the source's points, once `placed`. */
  private at = new Float64Array(0);
  private placed = false;
  private cellPoints = new Float64Array(0);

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
  newLength(): number {
    const { innerEdges, points } = this.landing.stamp;
    const at = this.positions();
    let total = 0;
    for (let e = 0; e < innerEdges.length; e += 2) {
      const a = 3 * points[innerEdges[e]];
      const b = 3 * points[innerEdges[e + 1]];
      for (let c = 0; c < 3; c++) total += (at[a + c] - at[b + c]) ** 2;
    }
    return Math.sqrt(total);
  }

  /** The worst corner among the cells of one side of the pattern. Upright is as the target is, taken as a whole. */
  quality(side: Pattern): number {
    const { mesh: drawn, points } = side.written;
    const at = this.positions();
    if (this.cellPoints.length < 3 * points.length) this.cellPoints = new Float64Array(3 * points.length);
    for (let k = 0; k < points.length; k++)
      for (let c = 0; c < 3; c++) this.cellPoints[3 * k + c] = at[3 * points[k] + c];
    const mesh = { ...drawn, points: this.cellPoints };
    let volume = 0;
    let normal: Vec = [0, 0, 0];
    for (let cell = 0; cell < mesh.types.length; cell++) {
      if (mesh.dimension === 3) volume += cellVolume(mesh, cell);
      else normal = add(normal, areaVector(Array.from(nodesOf(mesh, cell), (node) => vecAt(mesh.points, node))));
    }
    const up = mesh.dimension === 2 ? unit(normal) : UP;
    let least = 1;
    for (let cell = 0; cell < mesh.types.length; cell++) {
      least = Math.min(least, worstCorner(mesh, cell, volume < 0 ? -1 : 1, up));
    }
    return least;
  }
}
