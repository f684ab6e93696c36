import type { Vec } from "../vector.js";
import type { Triangles } from "./triangles.js";

/** A surface of triangles as plain data, which can go to another thread. */
export interface PortableShape {
  points: Float64Array;
  corners: Int32Array;
  /** Once it is known to be closed: whether its triangles are wound alike. */
  oriented?: boolean;
}

/** A surface in space, and the solid that it bounds. */
export interface Shape {
  /** An implicit shape has none. */
  readonly triangles?: Triangles;
  /** Only for a shape that is nothing but its triangles. */
  readonly portable?: PortableShape;
  /** The surface itself counts as inside. */
  inside(point: Vec): boolean;
  /** Whether the surface touches the convex hull of the points. */
  intersects(points: readonly Vec[]): boolean;
  /** It may overwrite and return `projected`, rather than make a vector. */
  nearest(point: Vec, projected?: Vec): Vec;
  /** Where the way from one point to another first meets the surface, if it does. */
  crossing(from: Vec, to: Vec): Vec | undefined;
  /** The shape with its small holes closed. Throws if it bounds no solid. */
  solid(): Shape;
}
