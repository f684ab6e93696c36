// What holds a vertex on a model while the optimiser moves it.
import type { Entity } from "../../geometry/entities/entity.js";
import { tangentsAt } from "../../geometry/entities/tangents.js";
import type { Vec } from "../../geometry/vector.js";

export interface Plane {
  point: Vec;
  normal: Vec;
}

/** A vertex that has no guide may go anywhere. */
export interface Guide {
  /** The unit vectors along which it may slide, from a point that is on the model. `step` is about how far. */
  tangentsAt(point: Vec, step: number): Vec[];
  project(point: Vec): Vec;
  /** The planes that meet at the place nearest to a point. Without them a vertex cannot be pulled. */
  planesAt?(point: Vec): Plane[];
}

/** An entity's tangents are found this share of a step away, which evens out the creases between its facets. */
const PROBE = 0.25;

export function guideOn(entity: Pick<Entity, "dimension" | "project">): Guide {
  return { tangentsAt: (point, step) => tangentsAt(entity, point, PROBE * step), project: entity.project };
}
