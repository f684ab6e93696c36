import { BoxTree } from "../geometry/box-tree.js";
import { type CurvePoint, CurveSearch } from "../geometry/nurbs/arcs.js";
import { normalOf, principalCurvatures } from "../geometry/nurbs/differential.js";
import type { UvPoint } from "../geometry/nurbs/point-projection.js";
import { type Measures, Region } from "../geometry/nurbs/region.js";
import { CurveOnSurface, type Rectangle, type Surface, type SurfaceJet } from "../geometry/nurbs/surface.js";
import { type Hit, SurfaceSearch } from "../geometry/nurbs/tiles.js";
import { boundsOf, distance, type Vec } from "../geometry/vector.js";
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
    const directed = ({ orientation, curve }: Trim): Trim["curve"] => (orientation < 0 ? curve.reversed() : curve);
    return this.kept("region", () => new Region(this.loops.map((loop) => loop.map(directed))));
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
    return this.kept(
      "search",
      () => new SurfaceSearch(this.surface, this.domain, (tile) => this.region.mayTouch(tile)),
    );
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
    const { projected, beaten } = this.search.nearest(point, ({ u, v }) => this.contains(u, v));
    if (!beaten) return projected!;
    const rim = this.nearestOnRim(point);
    return projected && distance(projected.point, point) < distance(rim.point, point) ? projected : rim;
  }

  /** @internal */
  nearestOnRim(point: Vec): UvPoint {
    const { trims, searches, tree } = this.kept("rim", () => {
      const trims = this.loops.flat();
      const searches = trims.map(({ curve }) => new CurveSearch(new CurveOnSurface(curve, this.surface)));
      return { trims, searches, tree: new BoxTree(Float64Array.from(searches.flatMap(({ box }) => box.flat()))) };
    });
    const found = new Map<number, CurvePoint>();
    const measure = (k: number): number => distance(found.set(k, searches[k].nearest(point)).get(k)!.point, point) ** 2;
    const trim = Math.max(0, tree.nearest(point, measure));
    const projected = found.get(trim) ?? searches[trim].nearest(point);
    const [u, v] = trims[trim].curve.pointAt(projected.t);
    return { u, v, point: projected.point };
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
