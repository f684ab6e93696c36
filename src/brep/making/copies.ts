import { demand } from "../../base/errors.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import { Surface } from "../../geometry/nurbs/surface.js";
import { add, cross, distance, dot, norm, scale, subtract, type Vec } from "../../geometry/vector.js";
import { Brep } from "../brep.js";
import type { Bounding, GeoEntity, Mapping, Orientation } from "../entity.js";
import { measureTolerances } from "../gaps.js";

/** A mapping into a volume, followed by an affine map. */
export function moved(mapping: Mapping, move: (point: Vec) => Vec): Mapping {
  return mapping instanceof Curve || mapping instanceof Surface ? mapping.mapped(move) : move([...mapping] as Vec);
}

/** A copy under an affine map, such as a shift, a turn or a mirroring. Only the mappings into volumes have to change. */
export function transformed(brep: Brep, move: (point: Vec) => Vec): Brep {
  const copy = new Brep();
  const copies = new Map<GeoEntity, GeoEntity>();
  const [low, high] = brep.box;
  const size = distance(low, high);
  const axes = [0, 1, 2].map((c) => scale(subtract(move(low.with(c, low[c] + size) as Vec), move(low)), 1 / size));
  const stretch = Math.max(...axes.map(norm));
  const determinant = dot(cross(axes[0], axes[1]), axes[2]);
  const far = axes.reduce((point, axis, c) => add(point, scale(axis, high[c] - low[c])), move(low));
  demand(
    Math.abs(determinant) > 0 && distance(far, move(high)) <= 1e-6 * size * stretch,
    "the map must be affine, and must not flatten",
  );
  for (const entity of brep.entities) {
    const { id, dimension } = entity;
    const bounds = entity.bounds.map(({ entity: lower, orientation, mapping }): Bounding => ({
      entity: copies.get(lower)!,
      orientation: dimension === 3 && determinant < 0 ? ((0 - orientation) as Orientation) : orientation,
      mapping: dimension === 3 ? moved(mapping, move) : mapping,
    }));
    const options = { id, tolerance: entity.tolerance * stretch };
    copies.set(
      entity,
      dimension === 0
        ? copy.addVertex(options)
        : copy[(["addEdge", "addFace", "addVolume"] as const)[dimension - 1]](bounds, options),
    );
  }
  const own = (entities: readonly GeoEntity[]): GeoEntity[] => entities.map((entity) => copies.get(entity)!);
  for (const group of brep.groups)
    copy.addGroup(group.id, own(group.members), { ...group, exceptions: own(group.exceptions) });
  copy.damage = brep.damage;
  measureTolerances(copy);
  return copy;
}
