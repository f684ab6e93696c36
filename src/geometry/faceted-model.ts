// Solids as triangles that share their points, with the entities that those lie on. The grid core starts from this.
import type { Projection } from "./entities/entity.js";
import type { EntitySpec } from "./model-topology.js";

/** In place of the number of a solid. */
export const OUTSIDE = -1;

/** The solids on the two sides of a face. Its polygons run counter-clockwise from the front, which has the lower number. */
export interface Between {
  back: number;
  front: number;
}

/** A polygon between two solids, counter-clockwise from the front. */
export interface Wall extends Between {
  nodes: readonly number[];
}

export interface FacetedFace extends Between {
  entity: EntitySpec;
}

/** A curve or a vertex of the model. */
export interface FacetedFeature {
  /** There is none where one solid has only been imprinted on another. */
  entity?: EntitySpec;
  /** The most that its faces, or its curves, are from running straight on, in radians. Without it, the triangles say. */
  bend?: number;
  /** Whether a group needs it: it is in one, or on the border of one. */
  isNamed: boolean;
}

export interface FacetedModel {
  points: Float64Array;
  /** Three point numbers a triangle. */
  corners: Int32Array;
  /** By triangle. */
  faceOf: FacetedFace[];
  solids: EntitySpec[];
  /** The curve that has a segment between two points, or the vertex that a point is if it is given twice. */
  featureAmong(a: number, b: number): FacetedFeature | undefined;
  /** Onto the nearest of some entities of one dimension, if the model has a projection for that. */
  onto(entities: readonly EntitySpec[]): Projection | undefined;
}
