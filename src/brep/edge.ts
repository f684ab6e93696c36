import { DipusError } from "../base/errors.js";
import { type CurvePoint, CurveSearch } from "../geometry/nurbs/arcs.js";
import type { Curve, CurveJet, Path } from "../geometry/nurbs/curve.js";
import { curvatureVector } from "../geometry/nurbs/differential.js";
import { CurveOnSurface, type Surface } from "../geometry/nurbs/surface.js";
import { norm, type Vec } from "../geometry/vector.js";
import { type Box, GeoEntity, type Mapping, type Placed, roundingIn, tightBox } from "./entity.js";
import type { Vertex } from "./vertex.js";

/** It runs from its vertex of orientation -1 to that of orientation 1. All its mappings have the one parameter. */
export class Edge extends GeoEntity {
  readonly dimension = 1;

  /**
   * Nothing unless it has one start, and one end that comes later.
   * @internal
   */
  get span(): { ends: [Vertex, Vertex]; domain: [number, number] } | undefined {
    return this.kept("span", () => {
      const [starts, ends] = [-1, 1].map((sign) => this.bounds.filter(({ orientation }) => orientation === sign));
      if (starts.length !== 1 || ends.length !== 1) return undefined;
      const [from, to] = [starts[0], ends[0]].map(({ mapping }) => (mapping as number[])[0]);
      return from < to
        ? { ends: [starts[0].entity as Vertex, ends[0].entity as Vertex], domain: [from, to] }
        : undefined;
    });
  }

  private get soundSpan(): NonNullable<Edge["span"]> {
    if (this.span) return this.span;
    throw new DipusError("topology", `${this.title} needs one start, and one end at a higher parameter`);
  }

  get ends(): [Vertex, Vertex] {
    return [...this.soundSpan.ends];
  }

  get domain(): [number, number] {
    return [...this.soundSpan.domain];
  }

  /**
   * The stretch of one of its mappings that lies between its ends.
   * @internal
   */
  stretchOf(mapping: Mapping): Curve {
    return (mapping as Curve).part(...this.domain);
  }

  /**
   * What each chain of mappings makes of it, the simplest first.
   * @internal
   */
  get images(): Path[] {
    return this.kept("images", () => {
      const images = this.uses.flatMap(({ owner, mapping }): Path[] => {
        const curve = this.stretchOf(mapping);
        return owner.dimension === 3
          ? [curve]
          : (owner as Placed<Surface>).images.map((surface) => new CurveOnSurface(curve, surface));
      });
      const cost = (path: Path): number =>
        path.breaks.length * (path instanceof CurveOnSurface ? path.surface.degrees[0] * path.surface.degrees[1] : 1);
      return images.sort((a, b) => cost(a) - cost(b));
    });
  }

  /** @internal */
  get search(): CurveSearch {
    return this.kept("search", Edge.searchOf);
  }

  private static searchOf(edge: Edge): CurveSearch {
    return new CurveSearch(edge.placed(edge.images[0]));
  }

  at(t: number): CurveJet {
    return this.placed(this.images[0]).at(t);
  }

  curvature(t: number): number {
    return norm(curvatureVector(this.at(t)));
  }

  get length(): number {
    return this.kept("length", () => this.search.length());
  }

  get box(): Box {
    return this.kept("box", () => tightBox(this, this.search.box));
  }

  nearest(point: Vec): CurvePoint {
    return this.search.nearest(point);
  }

  /** @internal */
  override project(point: Vec, projected: Vec): Vec {
    return this.search.project(point, projected);
  }

  /** Where it crosses or touches the plane through a point, in order. A stretch that lies in the plane gives its ends. */
  meetPlane(origin: Vec, normal: Vec): CurvePoint[] {
    return this.search.meetPlane(origin, normal, roundingIn(this.box));
  }
}
