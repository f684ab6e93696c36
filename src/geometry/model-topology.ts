// The model topology: what a mesher needs to know of a model, whether that is a B-rep or a mesh with flat surfaces.
import type { Entity, Projection } from "./entities/entity.js";
import type { Analytic } from "./nurbs/recognition.js";
import type { Cut, Outline } from "./plane/outline.js";
import type { Vec } from "./vector.js";

/** What the cells on a vertex, a curve or a face will be classified on. Several curves may have the same. */
export interface EntitySpec extends Omit<Entity, "bounds"> {
  /** Of a point that was no entity so far: the curve that it was on. */
  within?: EntitySpec;
}

export interface ModelVertex {
  entity: EntitySpec;
  point: Vec;
}

export interface ModelCurve {
  entity: EntitySpec;
  /** The points of a mesh start with the model's vertices, so these have the numbers of those vertices. */
  ends: [Cut, Cut];
  /** Rising parameters, from end to end, between which it is simple. */
  breaks: readonly number[];
  at(t: number): { point: Vec; curvature: number };
}

/** A point of a face, how it moves with x and y, and the greatest curvature there. */
export interface FaceJet {
  point: Vec;
  dx: Vec;
  dy: Vec;
  curvature: number;
}

/** A piece of surface that is laid out in a plane, its *chart*. */
export interface ModelFace {
  entity: EntitySpec;
  area: number;
  /** Onto the face itself, which may be less than its entity. */
  project: Projection;
  /** If it stands for several faces: those, and the entity for a cell at a point. */
  members?: ModelFace[];
  entityAt?(point: Vec): EntitySpec;
  /** Its surface, if that is of a kind that can be extended. */
  analytic?: AnalyticSurface;
  /** Whether its points are an affine function of x and y. */
  isFlat: boolean;
  /** Whether the mesh is to look against dx × dy. */
  isTurned: boolean;
  at(x: number, y: number): FaceJet;
  outline(cutsOf: (curve: number) => readonly Cut[], points: readonly Vec[]): Outline;
  /** A place where its curves themselves cross or touch, if it can tell. No shorter edges would help there. */
  pinch?(): Vec | undefined;
}

export type AnalyticSurface = Omit<Analytic, "outward">;

export interface ModelPiece {
  entity: EntitySpec;
  volume: number;
  /** `isOutward` says whether dx × dy points out of it. */
  faceUses: { face: number; isOutward: boolean }[];
}

export interface ModelTopology {
  vertices: ModelVertex[];
  curves: ModelCurve[];
  faces: ModelFace[];
  /** The solids, where they are known. */
  pieces: ModelPiece[];
}
