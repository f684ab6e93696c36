/*
 * Virtual topology, after Sheffer et al., "Virtual topology operators for meshing" (2000): a model's faces are merged for the mesher,
 * and its geometry stays as it is. This file has what `narrow-faces.ts` and `tangent-faces.ts` share.
 */
import { groupedBy, once } from "../../../base/lookup.js";
import type { Projection } from "../../../geometry/entities/entity.js";
import type { EntitySpec, ModelFace, ModelTopology } from "../../../geometry/model-topology.js";
import { distance, type Vec } from "../../../geometry/vector.js";
import type { SolidModel } from "../solids.js";

export interface Merging {
  sizeAt(point: Vec): number;
  /** Whether a group needs a curve or a vertex, so that the mesh must follow it. */
  isNamed(entity: EntitySpec): boolean;
  /** Onto the nearest of some faces of the model. */
  onto(entities: readonly EntitySpec[]): Projection | undefined;
}

/** By curve: the faces that have it, each once. */
export function facesByCurve({ loops }: SolidModel): Map<number, number[]> {
  return groupedBy(loops.keys(), (face) => new Set(loops[face].flat().map(({ curve }) => curve)));
}

/** Whether a group needs a curve, or one of its ends. */
export function isNeeded({ curves, vertices }: ModelTopology, curve: number, { isNamed }: Merging): boolean {
  return isNamed(curves[curve].entity) || curves[curve].ends.some(({ point }) => isNamed(vertices[point].entity));
}

/** The curves whose faces are tangent in some piece, and that no group needs. */
export function smoothCurvesIn({ topology, solids }: SolidModel, merging: Merging): Set<number> {
  const tangent = solids.flatMap(({ edges }) => edges.filter(({ convexity }) => convexity === "neutral"));
  return new Set(tangent.map(({ curve }) => curve).filter((curve) => !isNeeded(topology, curve, merging)));
}

/** What a face that stands for several has in place of their own. A point takes the entity of the nearest, and may slide on all. */
export function spanning(
  faces: readonly ModelFace[],
  { onto }: Merging,
): Pick<ModelFace, "project" | "entityAt" | "members"> {
  const members = faces.flatMap((face) => face.members ?? face);
  const nearest = (to: Vec): { face: ModelFace; point: Vec } =>
    members
      .map((face) => ({ face, point: face.project(to) }))
      .reduce((a, b) => (distance(b.point, to) < distance(a.point, to) ? b : a));
  const ontoAll = once(() =>
    onto([...new Set(members.map(({ entity }) => entity))].filter(({ dimension }) => dimension === 2)),
  );
  const widened = once((entity: EntitySpec) =>
    entity.dimension === 2 ? { ...entity, project: ontoAll() ?? entity.project } : entity,
  );
  return {
    members,
    project: (point) => nearest(point).point,
    entityAt: (point) => widened(nearest(point).face.entity),
  };
}

/** The topology with other faces. Those that are left out are taken from their pieces. */
export function withFaces(topology: ModelTopology, faces: readonly (ModelFace | undefined)[]): ModelTopology {
  const kept = [...faces.keys()].filter((face) => faces[face]);
  const numbers = new Map(kept.map((face, k) => [face, k]));
  const pieces = topology.pieces.map((piece) => ({
    ...piece,
    faceUses: piece.faceUses.flatMap((use) => (numbers.has(use.face) ? { ...use, face: numbers.get(use.face)! } : [])),
  }));
  return { ...topology, faces: kept.map((face) => faces[face]!), pieces };
}

/** A face with some parts replaced. Its entity and its area are still worked out only when they are asked for. */
export function altered(face: ModelFace, changes: Partial<ModelFace>): ModelFace {
  return Object.create(face, Object.getOwnPropertyDescriptors(changes)) as ModelFace;
}
