// What a mesher needs to know of a model's surfaces, whether they come from a B-rep or from a flat mesh.
import type { Entity, Projection } from "./entities/entity.js";
import type { Frame } from "./nurbs/recognition.js";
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
  /** Onto the region itself, which may be less than its feature. */
  project: Projection;
  /** Its surface, if that is of a kind that can be extended. */
  form?: Form;
  /** Whether its points are an affine function of x and y. */
  isFlat: boolean;
  /** Whether the mesh is to look against dx × dy. */
  isTurned: boolean;
  at(x: number, y: number): RegionJet;
  outline(cutsOf: (curve: number) => readonly Cut[], points: readonly Vec[]): Outline;
  /** A place where its curves themselves cross or touch, if it can tell. No shorter edges would help there. */
  pinch?(): Vec | undefined;
}

/** `sizes` starts with the radius of one that is round. */
export interface Form extends Frame {
  kind: "plane" | "cylinder" | "sphere";
  sizes: number[];
}

export interface SketchPiece {
  feature: Feature;
  volume: number;
  /** `isOutward` says whether dx × dy points out of it. */
  walls: { region: number; isOutward: boolean }[];
}

export interface Sketch {
  corners: SketchCorner[];
  curves: SketchCurve[];
  regions: SketchRegion[];
  /** The solids, where they are known. */
  pieces: SketchPiece[];
}

/** It cuts only where it touches an anchor, if it has any. Without a form, it is a patch that spans the edges at its anchors. */
export interface Knife {
  form?: Form;
  anchors: Vec[];
}

/** A model in the course of being cut. Its features are those of the model as it first was. */
export interface CutStage<Model> {
  sketch: Sketch;
  /** Nothing if the knives do not divide that piece; or without one, any. */
  cut(piece: number | undefined, knives: readonly Knife[]): CutStage<Model> | undefined;
  toModel(): Model;
}
