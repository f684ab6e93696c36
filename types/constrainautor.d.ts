// The package gives its source as its types, and that does not compile under our settings.
import type Delaunator from "delaunator";

/** Flips edges of a triangulation, in place, until it has the given ones. */
declare const Constrainautor: new (
  triangulation: Delaunator<ArrayLike<number>>,
  edges: readonly [number, number][],
) => object;
export default Constrainautor;
