import { NearestPart } from "../geometry/nearest-part.js";
import { boundsOf, distance, dot, mean, unit, type Vec } from "../geometry/vector.js";
import { type Bounding, type Box, GeoEntity } from "./entity.js";
import type { Face } from "./face.js";

/** Finds which of some entities is nearest to a point. */
export function nearestAmong<E extends GeoEntity>(entities: readonly E[]): (point: Vec) => { entity: E; point: Vec } {
  const search = new NearestPart(entities);
  return (point) => {
    const projected: Vec = [point[0], point[1], point[2]];
    return { entity: entities[Math.max(0, search.find(point, projected))], point: projected };
  };
}

/** Finds the nearest of a model's faces that bound a volume or lie in one. */
export function nearestFaceOf({ faces }: { faces: readonly Face[] }): (point: Vec) => { entity: Face; point: Vec } {
  return nearestAmong(faces.filter(({ uses }) => uses.length > 0));
}

export class Volume extends GeoEntity {
  readonly dimension = 3;

  /**
   * Its faces but those inside it.
   * @internal
   */
  get walls(): (Bounding & { entity: Face })[] {
    return this.bounds.filter(
      ({ entity, orientation }) => entity.dimension === 2 && orientation !== 0,
    ) as Volume["walls"];
  }

  /** It means nothing unless it is watertight. */
  get volume(): number {
    return volumeWithin(this.walls);
  }

  get box(): Box {
    return this.kept("box", () => boundsOf(this.bounds.flatMap(({ entity }) => entity.box)));
  }

  /** The nearest point of its boundary. */
  nearest(point: Vec): { entity: Face; point: Vec } {
    return this.kept("nearest", () => nearestAmong(this.walls.map(({ entity }) => entity)))(point);
  }

  /** Its boundary counts as inside. A ray from the point tells, by the side from which it meets its first face. */
  contains(point: Vec): boolean {
    const { entity: face, point: projected } = this.nearest(point);
    if (distance(projected, point) <= face.margin) return true;
    let inside = false;
    for (let attempt = 1; attempt <= 16; attempt++) {
      const direction = unit([Math.sin(1.7 * attempt), Math.cos(2.9 * attempt), Math.sin(4.3 * attempt + 1)]);
      const [first] = this.walls
        .flatMap((wall) => wall.entity.meetRay(point, direction).map((hit) => ({ ...wall, ...hit })))
        .sort((a, b) => a.distance - b.distance);
      if (!first) return false;
      const slope = first.orientation * dot(first.entity.normal(first.u, first.v), direction);
      inside = slope > 0;
      const isClear = distance(first.entity.nearestOnRim(first.point).point, first.point) > 10 * first.entity.margin;
      if (isClear && Math.abs(slope) > 1e-3) break;
    }
    return inside;
  }
}

/**
 * The volume that some oriented faces enclose.
 * @internal
 */
export function volumeWithin(walls: Volume["walls"]): number {
  const apex = mean(walls.map(({ entity }) => entity.trims[0].edge.ends[0].point));
  return walls.reduce((sum, { entity, orientation }) => sum + orientation * entity.measures.volumeFrom(apex), 0);
}
