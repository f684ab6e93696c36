import { NearestPart } from "../nearest-part.js";
import type { Vec } from "../vector.js";
import { CurveSearch } from "./arcs.js";
import type { Curve } from "./curve.js";
import type { UvPoint } from "./point-projection.js";
import { CurveOnSurface, type Surface } from "./surface.js";

/** Projects points on the curves that trim a surface. */
export class Rim {
  private readonly searches: CurveSearch[];
  private readonly nearest: NearestPart;
  /** The place of the curve that the last projection is on. */
  private last = 0;

  /** The curves are in the surface's parameters. */
  constructor(
    private readonly curves: readonly Curve[],
    surface: Surface,
  ) {
    this.searches = curves.map((curve) => new CurveSearch(new CurveOnSurface(curve, surface)));
    this.nearest = new NearestPart(this.searches);
  }

  /** Overwrites `projected` with the nearest point, and returns it. It allocates nothing. */
  project(point: Vec, projected: Vec): Vec {
    const found = this.nearest.find(point, projected);
    this.last = Math.max(0, found);
    return found < 0 ? this.searches[0].project(point, projected) : projected;
  }

  /** The last projection, whose point is given, with its parameters on the surface. */
  lastAt(point: Vec): UvPoint {
    const [u, v] = this.curves[this.last].pointAt(this.searches[this.last].t);
    return { u, v, point };
  }
}
