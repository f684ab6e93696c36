// The solids that are to be meshed, as triangles: their measures, their creases and their nearest points.
import { range } from "../../../base/lists.js";
import { groupedBy, pairKey } from "../../../base/lookup.js";
import { type FacetedFace, type FacetedFeature, type FacetedModel, OUTSIDE } from "../../../geometry/faceted-model.js";
import { NearestPoint } from "../../../geometry/shapes/nearest-point.js";
import {
  add,
  angleBetween,
  areaVector,
  cross,
  dot,
  norm,
  scale,
  subtract,
  unit,
  type Vec,
  vecAt,
} from "../../../geometry/vector.js";
import { HalfEdges } from "./half-edges.js";

/** The nearest point of some triangles to another, and the normal there. */
export interface Foot {
  point: Vec;
  normal: Vec;
  triangle: number;
}

/** An edge of the triangles that is on a curve of the model, or where its walls branch. */
export interface Segment {
  ends: [number, number];
  feature: FacetedFeature;
  /** The angle between its faces, inside the solid at their back. Where the walls branch there is none. */
  dihedralAngle?: number;
  /** How far its faces are from running straight on here. Where the walls branch it is pi. */
  bend: number;
}

/** A face of the model that lies in a plane. */
export interface Flat {
  normal: Vec;
  point: Vec;
  area: number;
}

export class Body {
  readonly halves: HalfEdges;
  /** By triangle. They point to the front. */
  readonly normals: Vec[];
  readonly areas: number[];
  /** By solid. */
  readonly volumes: number[];
  readonly volume: number;
  /** The largest first. */
  readonly flats = new Map<FacetedFace, Flat>();
  readonly segments: Segment[] = [];
  /** On any triangle. */
  readonly footOf: (point: Vec) => Foot;

  constructor(readonly model: FacetedModel) {
    const { corners, faceOf, solids } = model;
    this.halves = new HalfEdges(corners, 3, faceOf);
    const vectors = faceOf.map((_, k) => areaVector(this.triangle(k)));
    this.normals = vectors.map(unit);
    this.areas = vectors.map(norm);
    this.volumes = solids.map(() => 0);
    const apex = this.point(corners[0]);
    for (const [k, { back, front }] of faceOf.entries()) {
      const cone = dot(vectors[k], subtract(this.point(corners[3 * k]), apex)) / 3;
      this.volumes[back] += cone;
      if (front !== OUTSIDE) this.volumes[front] -= cone;
    }
    this.volume = this.volumes.reduce((a, b) => a + b);
    this.footOf = this.finderAmong(range(faceOf.length));
    this.findSegments();
    this.findFlats();
  }

  point(number: number): Vec {
    return vecAt(this.model.points, number);
  }

  triangle(k: number): Vec[] {
    return [0, 1, 2].map((c) => this.point(this.model.corners[3 * k + c]));
  }

  keyOf(a: number, b: number): number {
    return pairKey(a, b, this.model.points.length);
  }

  /** Its tree is built on first use. */
  finderAmong(triangles: readonly number[]): (point: Vec) => Foot {
    const { points, corners } = this.model;
    let finder: NearestPoint | undefined;
    return (to) => {
      finder ??= new NearestPoint(
        points,
        Int32Array.from(triangles.flatMap((k) => [...corners.subarray(3 * k, 3 * k + 3)])),
      );
      const point = finder.to(to);
      const triangle = triangles[Math.max(0, finder.triangle)];
      return { point, normal: this.normals[triangle], triangle };
    };
  }

  isFlat(triangle: number): boolean {
    return this.flats.has(this.model.faceOf[triangle]);
  }

  private findFlats(): void {
    const { normals, areas, model } = this;
    const flats = [...groupedBy(areas.keys(), (k) => [model.faceOf[k]])].flatMap(([face, triangles]) => {
      const vector = triangles.map((k) => scale(normals[k], areas[k])).reduce(add);
      const area = triangles.reduce((sum, k) => sum + areas[k], 0);
      const [point] = this.triangle(triangles[0]);
      return norm(vector) > (1 - 1e-10) * area ? { face, normal: unit(vector), point, area } : [];
    });
    for (const { face, ...flat } of flats.sort((a, b) => b.area - a.area)) this.flats.set(face, flat);
  }

  private findSegments(): void {
    const { halves, normals, model } = this;
    const seen = new Set<number>();
    for (const [half, twin] of halves.twins.entries()) {
      const ends: Segment["ends"] = [halves.nodes[half], halves.to(half)];
      const feature = model.featureAmong(...ends);
      if ((!feature && twin >= 0) || seen.has(this.keyOf(...ends))) continue;
      seen.add(this.keyOf(...ends));
      if (twin < 0) {
        this.segments.push({ ends, feature: feature ?? { isNamed: false }, bend: Math.PI });
        continue;
      }
      const [left, right] = [half, twin].map((own) => normals[halves.polygonOf(own)]);
      const bend = Math.min(angleBetween(left, right) || 0, feature!.bend ?? Infinity);
      const isConvex = dot(cross(left, right), subtract(this.point(ends[1]), this.point(ends[0]))) > 0;
      this.segments.push({ ends, feature: feature!, bend, dihedralAngle: Math.PI + (isConvex ? -bend : bend) });
    }
  }
}
