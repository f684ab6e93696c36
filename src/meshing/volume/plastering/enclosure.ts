// The solid within a closed surface of quads, to ask what is inside it and what a ray meets.
import { TriangleSurface } from "../../../geometry/shapes/surface.js";
import { Triangles } from "../../../geometry/shapes/triangles.js";
import type { Vec } from "../../../geometry/vector.js";

export function enclosureOf(points: readonly Vec[], quads: readonly number[][]): TriangleSurface {
  const triangles = new Triangles(points.flat());
  for (const quad of quads) triangles.addPolygon(quad);
  // It has no holes to tell of.
  return new TriangleSurface(triangles, () => {});
}
