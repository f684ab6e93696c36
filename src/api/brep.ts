// The library for B-reps, "dipus/brep". Whatever is exported here must keep working in every release.
import type { Brep } from "../brep/brep.js";
import { combine } from "../formats/step/booleans.js";

export type { Unit } from "../base/units.js";
export { type BrepOptions, classify, loadMeshing, modelOf, readBrep, triangulate, writeBrep } from "../files/breps.js";
export { Brep, type EntityOptions, type GroupEntity } from "../brep/brep.js";
export { type BrepFault, findFaults } from "../brep/checks.js";
export type { Edge } from "../brep/edge.js";
export type { Bounding, GeoEntity, Mapping, Orientation } from "../brep/entity.js";
export type { Face } from "../brep/face.js";
export { transformed } from "../brep/making/copies.js";
export { growCrack } from "../brep/making/crack.js";
export { arc, polygon, type Profile } from "../brep/making/profile.js";
export { box, cylinder, extrusion, revolution, sphere } from "../brep/making/solids.js";
export { type BrepSummary, summarizeBrep } from "../brep/summary.js";
export type { TriangulationOptions } from "../brep/triangulation/to-mesh.js";
export type { Vertex } from "../brep/vertex.js";
export type { Volume } from "../brep/volume.js";
export { Curve } from "../geometry/nurbs/curve.js";
export { line } from "../geometry/nurbs/forms.js";
export { Surface } from "../geometry/nurbs/surface.js";

export function union(a: Brep, b: Brep): Promise<Brep> {
  return combine("union", a, b);
}

export function difference(a: Brep, b: Brep): Promise<Brep> {
  return combine("difference", a, b);
}

export function intersection(a: Brep, b: Brep): Promise<Brep> {
  return combine("intersection", a, b);
}

/** Both, cut along each other into solids that share the faces between them. */
export function fragments(a: Brep, b: Brep): Promise<Brep> {
  return combine("fragments", a, b);
}
