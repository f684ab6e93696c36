// A mesh drawn in a modeler says nothing of corners, so they are read off its shape.
import { cross, dot, norm, subtract, unit, type Vec } from "../../geometry/vector.js";
import { FACE } from "../../gmap/gmap.js";
import { fromIndexed } from "../../gmap/indexed/from-indexed.js";
import { toIndexed } from "../../gmap/indexed/to-indexed.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";

/** Directions closer than this, in radians, are the same. Files often hold only six digits. */
const STRAIGHT = 1e-3;

/**
 * The mesh without unused points, and its corners: the points where the boundary's edges run two ways, for faces,
 * or where its faces lie in three independent planes, for volumes.
 */
export function sharpCorners(drawn: IndexedMesh): { mesh: IndexedMesh; corners: Set<number> } {
  const mesh = toIndexed(fromIndexed(drawn, () => {}));
  const map = fromIndexed(mesh, () => {});
  const measurer = new Measurer(map);
  const directions = new Map<number, Vec[]>();
  for (let dart = 0; dart < map.size; dart++) {
    if (map.alpha(map.dimension, dart) !== dart) continue;
    const direction =
      map.dimension === 2
        ? unit(subtract(map.point(map.alpha(0, dart)), map.point(dart)))
        : ([...measurer.normal(dart, FACE)] as Vec);
    const point = map.vertices.slotOf[dart];
    const known = directions.get(point) ?? [];
    const independent =
      known.length === 0 ||
      (known.length === 1
        ? norm(cross(known[0], direction))
        : Math.abs(dot(unit(cross(known[0], known[1])), direction))) > STRAIGHT;
    if (independent) directions.set(point, [...known, direction]);
  }
  return {
    mesh,
    corners: new Set([...directions].filter(([, found]) => found.length >= map.dimension).map(([point]) => point)),
  };
}
