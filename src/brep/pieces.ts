// A model that has been cut into pieces, and where their entities come from.
import { once } from "../base/lookup.js";
import type { CuttingSurface, Interfaces } from "../geometry/cut-stage.js";
import type { FacetedModel } from "../geometry/faceted-model.js";
import type { EntitySpec, ModelTopology } from "../geometry/model-topology.js";
import { add, cross, distance, scale, unit, type Vec } from "../geometry/vector.js";
import type { Brep } from "./brep.js";
import type { Edge } from "./edge.js";
import type { GeoEntity } from "./entity.js";
import type { Face } from "./face.js";
import { topologyOf } from "./model-topology.js";
import { facetedModelOf, type Origins } from "./triangulation/faceted.js";
import type { Vertex } from "./vertex.js";
import { nearestAmong, type Volume } from "./volume.js";

export interface Pieces {
  brep: Brep;
  /** By volume of the model. */
  volumes: number[];
  /** Nothing if the cutting surfaces do not divide that piece; or without one, any. */
  cut(piece: number | undefined, cutters: readonly CuttingSurface[]): Pieces | undefined;
  /** Without the other pieces. */
  only(pieces: readonly number[]): Pieces | undefined;
}

/** The pieces can be cut only while the work lasts. If solids `mayOverlap`, what they have in common is a piece too. */
export type Cutter = <T>(brep: Brep, work: (whole: Pieces) => T, mayOverlap?: boolean) => T;

export function topologyOfPieces({ brep, volumes }: Pieces, specOf: (entity: GeoEntity) => EntitySpec): ModelTopology {
  const numbers = new Map(brep.faces.map((face, k) => [face, k]));
  const pieces = brep.volumes.map((solid, k) => ({
    get entity() {
      return specOf(solid);
    },
    volume: volumes[k],
    faceUses: solid.walls.map(({ entity, orientation }) => ({
      face: numbers.get(entity)!,
      isOutward: orientation > 0,
    })),
  }));
  return { ...topologyOf(brep.faces, specOf), pieces };
}

/** A point of a face that is a little in from its longest edge, and the normal there. */
function sampleOf(face: Face): { point: Vec; normal: Vec; step: number } {
  const { edge, orientation, curve } = face.loops.flat().reduce((a, b) => (b.edge.length > a.edge.length ? b : a));
  const t = 0.47 * edge.domain[0] + 0.53 * edge.domain[1];
  const [u, v] = curve.at(t).point;
  const { point, dt } = edge.at(t);
  const step = 1e-3 * edge.length;
  const normal = face.normal(u, v);
  return { point: face.nearest(add(point, scale(unit(cross(normal, dt)), orientation * step))).point, normal, step };
}

/** For an entity of the pieces: the one that it is part of in the whole, if that has its dimension. */
export function originsIn(whole: Brep): (entity: GeoEntity) => GeoEntity | undefined {
  const finders = [whole.vertices, whole.edges, whole.faces].map((all) =>
    nearestAmong<GeoEntity>(all.filter(({ uses }) => uses.length > 0)),
  );
  const tolerance = whole.entities.reduce(
    (most, { tolerance }) => Math.max(most, 3 * tolerance),
    1e-6 * distance(...whole.box),
  );
  const pointOn = (entity: GeoEntity): Vec => {
    if (entity.dimension === 0) return (entity as Vertex).point;
    return entity.dimension === 2
      ? sampleOf(entity as Face).point
      : (entity as Edge).at(0.47 * (entity as Edge).domain[0] + 0.53 * (entity as Edge).domain[1]).point;
  };
  const holderOf = ({ walls: [{ entity, orientation }] }: Volume): Volume | undefined => {
    const { point, normal, step } = sampleOf(entity);
    return whole.volumes.find((volume) => volume.contains(add(point, scale(normal, -0.1 * orientation * step))));
  };
  const solidOf = once((piece: Volume) => (whole.volumes.length > 1 && holderOf(piece)) || whole.volumes[0]);
  return (entity) => {
    if (entity.dimension === 3) return solidOf(entity as Volume);
    const own = pointOn(entity);
    const { entity: nearest, point } = finders[entity.dimension](own);
    const isOuter = entity.dimension === 2 && (entity as Face).outwardness !== 0;
    if (isOuter) return nearest;
    // A face that a cut has made may come as near to a wall, but has the same solid on both sides.
    if (entity.dimension === 2)
      return new Set(entity.uses.map(({ owner }) => solidOf(owner as Volume))).size > 1 ? nearest : undefined;
    return distance(point, own) <= tolerance ? nearest : undefined;
  };
}

/** Gives the pieces the groups of the whole. One whose id an entity has taken is left out, and returned. */
export function inheritGroups(pieces: Brep, whole: Brep, originOf: ReturnType<typeof originsIn>): string[] {
  return whole.groups.flatMap(({ id, members }) => {
    const own = pieces.entities.filter(
      (entity) => entity.dimension === members[0].dimension && members.includes(originOf(entity)!),
    );
    if (own.length === 0 || pieces.entity(id)) return id;
    pieces.addGroup(id, own);
    return [];
  });
}

/** Each entity of an interface is in a group of its own, so that a mesher follows it. */
export function facetedPieces(
  { brep }: Pieces,
  kept: readonly number[],
  size: number,
  origins: Origins,
): { model: Omit<FacetedModel, "onto">; interfaces: Interfaces } {
  const volumes = new Set<GeoEntity>(kept.map((piece) => brep.volumes[piece]));
  const shared = brep.faces.filter(({ uses }) => new Set(uses.map(({ owner }) => volumes.has(owner))).size > 1);
  const specs = new Map(
    shared
      .flatMap((face): GeoEntity[] => [face, ...face.trims.flatMap(({ edge }) => [edge, ...edge.ends])])
      .map((entity): [GeoEntity, EntitySpec] => [
        entity,
        { dimension: entity.dimension, name: `${entity.id} of a cut`, project: (point) => entity.nearest(point).point },
      ]),
  );
  const model = facetedModelOf(brep, size, {
    specOf: (entity) =>
      specs.get(entity) ?? (entity.dimension < 3 || volumes.has(entity) ? origins.specOf(entity) : undefined),
    groupsOf: (entity) => (specs.has(entity) ? [specs.get(entity)!.name] : origins.groupsOf(entity)),
  });
  const faces = new Map(shared.map((face) => [brep.faces.indexOf(face), specs.get(face)!]));
  return { model, interfaces: { all: new Set(specs.values()), faces } };
}
