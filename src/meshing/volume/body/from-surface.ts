// A closed surface of polygons as a faceted model.
import { DipusError, type Warn } from "../../../base/errors.js";
import { range } from "../../../base/lists.js";
import { once, pairKey } from "../../../base/lookup.js";
import { pointText } from "../../../base/words.js";
import type { Entity } from "../../../geometry/entities/entity.js";
import { type FacetedFeature, type FacetedModel, OUTSIDE } from "../../../geometry/faceted-model.js";
import { weld } from "../../../geometry/shapes/holes.js";
import { NearestPoint } from "../../../geometry/shapes/nearest-point.js";
import { TriangleSurface } from "../../../geometry/shapes/surface.js";
import { Triangles } from "../../../geometry/shapes/triangles.js";
import { areaVector, dot, mean, norm, subtract } from "../../../geometry/vector.js";
import { cells, ringOf } from "../../../gmap/cells.js";
import { entityAt } from "../../../gmap/classification/classification.js";
import { DART, FACE, type GMap } from "../../../gmap/gmap.js";
import { SOLID } from "../working-mesh.js";

/** The map is a classified surface that is oriented. It may have small holes, and face inwards. */
export function facetedSurface(map: GMap, note: Warn): FacetedModel {
  const open = new Triangles(map.position.values.subarray(0, 3 * map.vertices.slots));
  const entities: Entity[] = [];
  for (const face of cells(map, FACE)) {
    open.addPolygon(ringOf(map, face));
    while (entities.length < open.length) entities.push(entityAt(map, face, 2));
  }
  const closed = new TriangleSurface(open, note).solid().triangles;
  const [apex] = closed.at(0);
  if (range(open.length).every((k) => !(norm(areaVector(open.at(k))) > 0)))
    throw new DipusError("topology", `the surface at ${pointText(apex)} has no area, so it has no inside`);
  // The cap of a hole goes with the surface that is nearest.
  const finder = once(() => new NearestPoint(open.points.items, open.corners.view()));
  for (let k = open.length; k < closed.length; k++) {
    finder().to(mean(closed.at(k)));
    entities.push(entities[Math.max(0, finder().triangle)]);
  }
  const welded = weld(closed);
  const cornersOf = (k: number): number[] => range(3).map((c) => welded[closed.corners.items[3 * k + c]]);
  const kept = range(closed.length).filter((k) => new Set(cornersOf(k)).size === 3);
  const signed = kept.reduce((sum, k) => sum + dot(areaVector(closed.at(k)), subtract(closed.at(k)[0], apex)), 0);

  const features = new Map<number, FacetedFeature>();
  const featureOf = once((entity: Entity): FacetedFeature => ({ entity, isNamed: true }));
  for (const dart of cells(map, DART)) {
    const ends = [dart, map.alpha(0, dart)].map((end) => welded[map.vertices.slotOf[end]]);
    for (const dimension of [0, 1]) {
      const entity = entityAt(map, dart, dimension);
      if (entity.dimension === dimension)
        features.set(pairKey(ends[0], ends[dimension], welded.length), featureOf(entity));
    }
  }
  const faceOf = once((entity: Entity) => ({ entity, back: 0, front: OUTSIDE }));
  return {
    points: closed.points.view(),
    corners: Int32Array.from(kept.flatMap((k) => (signed < 0 ? cornersOf(k).reverse() : cornersOf(k)))),
    faceOf: kept.map((k) => faceOf(entities[k])),
    solids: [SOLID],
    featureAmong: (a, b) => features.get(pairKey(a, b, welded.length)),
    onto: () => undefined,
  };
}
