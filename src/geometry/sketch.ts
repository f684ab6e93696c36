// What a mesher needs to know of a model's surfaces, whether they come from a B-rep or from a flat mesh.
import type { Entity } from "./entities/entity.js";
import type { Cut, Outline } from "./plane/outline.js";
import type { Vec } from "./vector.js";

/** What the cells on a corner, a curve or a region will be tied to. Several curves may have the same. */
export interface Feature extends Omit<Entity, "bounds"> {
  /** Of a point that was no entity so far: the curve that it was on. */
  within?: Feature;
}

export interface SketchCorner {
  feature: Feature;
  point: Vec;
}

export interface SketchCurve {
  feature: Feature;
  /** The points of a mesh start with the corners, so these have the numbers of corners. */
  ends: [Cut, Cut];
  /** Rising parameters, from end to end, between which it is simple. */
  breaks: readonly number[];
  at(t: number): { point: Vec; curvature: number };
}

/** A point of a region, how it moves with x and y, and the greatest curvature there. */
export interface RegionJet {
  point: Vec;
  dx: Vec;
  dy: Vec;
  curvature: number;
}

/** A piece of surface that is laid out in a plane, its *chart*. */
export interface SketchRegion {
  feature: Feature;
  area: number;
  /** Whether its points are an affine function of x and y. */
  isFlat: boolean;
  /** Whether the mesh is to look against dx × dy. */
  isTurned: boolean;
  at(x: number, y: number): RegionJet;
  outline(cutsOf: (curve: number) => readonly Cut[], points: readonly Vec[]): Outline;
}

export interface Sketch {
  corners: SketchCorner[];
  curves: SketchCurve[];
  regions: SketchRegion[];
}
