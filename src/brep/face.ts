import { normalOf, principalCurvatures } from "../geometry/nurbs/differential.js";
import type { UvPoint } from "../geometry/nurbs/point-projection.js";
import { type Measures, Region } from "../geometry/nurbs/region.js";
import { Rim } from "../geometry/nurbs/rim.js";
import type { Rectangle, Surface, SurfaceJet } from "../geometry/nurbs/surface.js";
import { type Hit, SurfaceSearch } from "../geometry/nurbs/tiles.js";
import { boundsOf, copyInto, distance, type Vec } from "../geometry/vector.js";
import type { Edge } from "./edge.js";
import { type Box, GeoEntity, roundingIn, tightBox } from "./entity.js";
import { chain, type Trim } from "./loops.js";

/** In its parameters it lies to the left of its edges of orientation 1, and to the right of those of -1. */
export class Face extends GeoEntity {
  readonly dimension = 2;

  /**
   * Its mapping into each volume.
   * @internal
   */
  get images(): Surface[] {
    return this.uses.map(({ mapping }) => mapping as Surface);
  }

  /**
   * 1 or -1 on the outside of the model, by the way that it looks, and 0 anywhere else.
   * @internal
   */
  get outwardness(): number {
    return Math.sign(this.uses.reduce((sum, { orientation }) => sum + orientation, 0));
  }

  get surface(): Surface {
    return this.placed(this.uses[0]?.mapping as Surface | undefined);
  }

  /** @internal */
  get trims(): Trim[] {
    return this.kept("trims", () =>
      this.bounds.flatMap(({ entity, orientation, mapping }) => {
        const edge = entity as Edge;
        return entity.dimension === 1 ? { edge, orientation, curve: edge.stretchOf(mapping) } : [];
      }),
    );
  }

  /** @internal */
  get loops(): Trim[][] {
    return this.kept("loops", () => {
      const [u0, u1, v0, v1] = this.surface.domain;
      return chain(
        this.trims.filter(({ orientation }) => orientation !== 0),
        [u1 - u0, v1 - v0],
      );
    });
  }

  /** @internal */
  get region(): Region {
    return this.kept("region", regionOf);
  }

  /** A rectangle of parameters that holds it. */
  get domain(): Rectangle {
    const own = this.region.bounds;
    const whole = this.surface.domain;
    return [
      Math.max(own[0], whole[0]),
      Math.min(own[1], whole[1]),
      Math.max(own[2], whole[2]),
      Math.min(own[3], whole[3]),
    ];
  }

  /** @internal */
  get measures(): Measures {
    return this.kept("measures", () => this.region.measure(this.surface));
  }

  private get search(): SurfaceSearch {
    return this.kept("search", searchOf);
  }

  private get rim(): Rim {
    return this.kept("rim", rimOf);
  }

  /** Its surface's points go on beyond its edges. */
  at(u: number, v: number): SurfaceJet {
    return this.surface.at(u, v);
  }

  /** Of unit length, along du × dv. It points out of a volume in which the face has orientation 1. */
  normal(u: number, v: number): Vec {
    return normalOf(this.surface, u, v);
  }

  /** The least and the greatest. They are positive where it bends away from its normal. */
  curvatures(u: number, v: number): [number, number] {
    return principalCurvatures(this.surface, u, v);
  }

  /** Whether its edges go round these parameters. A point on an edge may count either way. */
  contains(u: number, v: number): boolean {
    return this.region.contains(u, v);
  }

  get area(): number {
    return this.measures.area;
  }

  get box(): Box {
    return this.kept("box", () => tightBox(this, boundsOf(this.surface.hullOf(this.domain).flat())));
  }

  nearest(point: Vec): UvPoint {
    const projected: Vec = [NaN, NaN, NaN];
    const inner = this.projectWithin(point, projected);
    return inner ? { u: inner.u, v: inner.v, point: projected } : this.rim.lastAt(projected);
  }

  /** @internal */
  override project(point: Vec, projected: Vec): Vec {
    this.projectWithin(point, projected);
    return projected;
  }

  /** Overwrites `projected`, and returns its parameters until the next search; or nothing if it is on the rim. */
  private projectWithin(point: Vec, projected: Vec): UvPoint | undefined {
    const inner = this.search.find(point, this.region.holds);
    if (inner.isBeaten) {
      this.rim.project(point, projected);
      if (inner.gap === Infinity || !isNearer(inner.point, projected, point)) return undefined;
    }
    copyInto(projected, inner.point);
    return inner;
  }

  /** @internal */
  nearestOnRim(point: Vec): UvPoint {
    return this.rim.lastAt(this.rim.project(point, [NaN, NaN, NaN]));
  }

  /**
   * How near to its edges a point counts as on them.
   * @internal
   */
  get margin(): number {
    return this.kept("margin", () =>
      this.trims.reduce((most, { edge }) => Math.max(most, edge.tolerance), 100 * roundingIn(this.box)),
    );
  }

  /** Where a ray crosses it, its edges included, from the nearest on. Touching it, or running in it, is no crossing. */
  meetRay(origin: Vec, direction: Vec): Hit[] {
    const tolerance = 100 * roundingIn(boundsOf([...this.box, origin]));
    return this.search
      .meetRay(origin, direction, tolerance)
      .filter(
        ({ u, v, point }) => this.contains(u, v) || distance(this.nearestOnRim(point).point, point) <= this.margin,
      )
      .filter((hit, k, hits) => k === 0 || hit.distance - hits[k - 1].distance > 1e4 * tolerance);
  }
}

function regionOf({ loops }: Face): Region {
  const directed = ({ orientation, curve }: Trim): Trim["curve"] => (orientation < 0 ? curve.reversed() : curve);
  return new Region(loops.map((loop) => loop.map(directed)));
}

function searchOf({ surface, domain, region }: Face): SurfaceSearch {
  return new SurfaceSearch(surface, domain, (tile) => region.mayTouch(tile));
}

function rimOf({ loops, surface }: Face): Rim {
  return new Rim(
    loops.flat().map(({ curve }) => curve),
    surface,
  );
}

function isNearer(one: Vec, other: Vec, point: Vec): boolean {
  return distance(one, point) < distance(other, point);
}
