// The triangles of all the walls of a model's solids, as the grid core takes them.
import { DipusError } from "../../base/errors.js";
import { once } from "../../base/lookup.js";
import type { FacetedFace, FacetedFeature, FacetedModel } from "../../geometry/faceted-model.js";
import type { EntitySpec } from "../../geometry/model-topology.js";
import type { Brep } from "../brep.js";
import type { GeoEntity } from "../entity.js";
import type { Face } from "../face.js";
import { jointAt } from "../smoothness.js";
import { settle } from "./fineness.js";
import { triangulateFaces } from "./triangulate.js";

/** Beside the size of the cells: how far the triangles may stray, and how long they may be. */
const DEVIATION = 1 / 50;
const LENGTH = 4;

/** What the entities of a model stand for in the one that the user gave, which differs if its solids have been glued. */
export interface Origins {
  specOf(entity: GeoEntity): EntitySpec | undefined;
  /** The ids of its groups. */
  groupsOf(entity: GeoEntity): string[];
}

/** The triangles are fine enough to mesh the model at a size. Cracks are left out, and so are the volumes that have no spec. */
export function facetedModelOf(brep: Brep, size: number, { specOf, groupsOf }: Origins): Omit<FacetedModel, "onto"> {
  const solids = [...new Set(brep.volumes.flatMap((solid) => specOf(solid) ?? []))];
  // It is -1, or outside, where a face has no solid.
  const sideOf = ({ uses }: Face, side: number): number =>
    solids.findIndex((solid) => uses.some(({ owner, orientation }) => orientation === side && specOf(owner) === solid));
  const walls = new Set<GeoEntity>(brep.faces.filter((face) => sideOf(face, 1) !== sideOf(face, -1)));
  if (walls.size === 0) throw new DipusError("topology", "the model has no face around a volume");
  const fineness = settle(brep, { deviation: DEVIATION * size });
  const { points, triangles, entityAmong } = triangulateFaces(
    [...walls] as Face[],
    { ...fineness, size: Math.max(fineness.size, LENGTH * size) },
    {
      onFailure({ title }, cause) {
        throw new DipusError("topology", `${title} cannot be triangulated: ${cause}`);
      },
      onCoarse() {},
    },
  );
  const corners: number[] = [];
  const faceOf: FacetedFace[] = [];
  for (const [face, own] of triangles) {
    const sides = [sideOf(face, 1), sideOf(face, -1)];
    const faceted = { entity: specOf(face)!, back: Math.max(...sides), front: Math.min(...sides) };
    for (const triangle of own) {
      corners.push(...(sides[0] > sides[1] ? triangle : triangle.toReversed()));
      faceOf.push(faceted);
    }
  }
  const featureOf = once((entity: GeoEntity): FacetedFeature => {
    const beside = entity.uses.filter(({ owner }) => walls.has(owner)).map(({ owner }) => String(groupsOf(owner)));
    return {
      entity: specOf(entity),
      bend: entity.dimension === 1 ? jointAt(entity, (owner) => walls.has(owner)).angle : undefined,
      isNamed: groupsOf(entity).length > 0 || new Set(beside).size > 1,
    };
  });
  return {
    points: Float64Array.from(points.flat()),
    corners: Int32Array.from(corners),
    faceOf,
    solids,
    featureAmong(a, b) {
      const entity = entityAmong(a, b);
      return entity && featureOf(entity);
    },
  };
}
