import { DipusError, type Warn } from "../base/errors.js";
import { Surface } from "../geometry/shapes/surface.js";
import { Triangles } from "../geometry/shapes/triangles.js";
import { nodesOf } from "../mesh/point-lists.js";
import type { GMap } from "./gmap.js";
import { indexCells } from "./to-indexed.js";

/** A copy, as a shape, of a surface or of the boundary of volumes. */
export function toSurface(map: GMap, note: Warn): Surface {
  const { mesh } = indexCells(map, 2);
  if (mesh.types.length === 0) throw new DipusError("topology", "there is no mesh to take the surface of");
  const triangles = new Triangles();
  for (const coordinate of mesh.points) triangles.points.push(coordinate);
  for (let face = 0; face < mesh.types.length; face++) triangles.addPolygon([...nodesOf(mesh, face)]);
  return new Surface(triangles, note);
}
