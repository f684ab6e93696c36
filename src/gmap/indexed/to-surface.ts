import { DipusError, type Warn } from "../../base/errors.js";
import { TriangleSurface } from "../../geometry/shapes/surface.js";
import { Triangles } from "../../geometry/shapes/triangles.js";
import { nodesOf } from "../../mesh/point-lists.js";
import type { GMap } from "../gmap.js";
import { indexCells } from "./to-indexed.js";

/** A copy, as a shape, of a surface or of the boundary of volumes. */
export function toSurface(map: GMap, note: Warn): TriangleSurface {
  const { mesh } = indexCells(map, 2);
  if (mesh.types.length === 0) throw new DipusError("topology", "there is no mesh to take the surface of");
  const triangles = new Triangles(mesh.points);
  for (let face = 0; face < mesh.types.length; face++) triangles.addPolygon([...nodesOf(mesh, face)]);
  return new TriangleSurface(triangles, note);
}
