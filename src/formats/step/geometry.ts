// The kernel's curves and surfaces as NURBS. Their parameters are the kernel's at the knots, and near them between.
import type { Adaptor3d_Curve, BRepAdaptor_Surface, gp_Dir, gp_Pnt } from "replicad-opencascadejs";
import { range } from "../../base/lists.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import { fitCurve, fitSurface } from "../../geometry/nurbs/fitting.js";
import { conic, line, swept, wayAbout } from "../../geometry/nurbs/forms.js";
import { type Rectangle, Surface } from "../../geometry/nurbs/surface.js";
import { add, between, boundsOf, cross, distance, subtract, type Vec } from "../../geometry/vector.js";
import type { Job } from "./open-cascade.js";

/** Takes the object, which is then gone. */
export function vecOf(point: gp_Pnt | gp_Dir): Vec {
  const own: Vec = [point.X(), point.Y(), point.Z()];
  point.delete();
  return own;
}

/** The kernel counts from 1. */
function listOf<T>(count: number, at: (number: number) => T): T[] {
  return range(count).map((k) => at(k + 1));
}

/** It may have moved a stretch of a periodic curve by a period, so the knots are moved to the ends that were asked for. */
function knotsOf(
  count: number,
  at: (k: number) => number,
  repeats: (k: number) => number,
  from: number,
  to: number,
): number[] {
  const place = (k: number): number =>
    k === count ? to : from + ((at(k) - at(1)) * (to - from)) / (at(count) - at(1));
  return listOf(count, (k) => Array<number>(repeats(k)).fill(place(k))).flat();
}

function sizeOf(points: Vec[]): number {
  return distance(...boundsOf(points));
}

export function curveOf(job: Job, adaptor: Adaptor3d_Curve, from: number, to: number): Curve {
  const at = (t: number): Vec => vecOf(adaptor.Value(t));
  switch (adaptor.GetType()) {
    case "GeomAbs_Line":
      return line(at(from), at(to), [from, to]);
    case "GeomAbs_Circle":
    case "GeomAbs_Ellipse":
      return conic(at, from, to);
    case "GeomAbs_Hyperbola":
      return conic(at, from, to, Math.cosh);
    case "GeomAbs_Parabola":
      return conic(at, from, to, () => 1);
    case "GeomAbs_BSplineCurve": {
      const whole = job.keep(adaptor.BSpline());
      const [first, last] = whole.IsPeriodic()
        ? [from, to]
        : [Math.max(from, whole.FirstParameter()), Math.min(to, whole.LastParameter())];
      const own = job.keep(job.oc.GeomConvert.SplitBSplineCurve(whole, first, last, 0, true));
      const knots = knotsOf(
        own.NbKnots(),
        (k) => own.Knot(k),
        (k) => own.Multiplicity(k),
        from,
        to,
      );
      return new Curve(
        own.Degree(),
        knots,
        listOf(own.NbPoles(), (k) => vecOf(own.Pole(k))),
        listOf(own.NbPoles(), (k) => own.Weight(k)),
      );
    }
    default: {
      const tolerance = 1e-9 * sizeOf([0, 0.3, 0.7].map((share) => at(from + share * (to - from))));
      return fitCurve(at, [from, to], (a, b) => distance(a, b) <= tolerance);
    }
  }
}

function splineOf(job: Job, adaptor: BRepAdaptor_Surface, [u0, u1, v0, v1]: Rectangle): Surface {
  const own = job.keep(
    job.oc.GeomConvert.SplitBSplineSurface(job.keep(adaptor.BSpline()), u0, u1, v0, v1, 0, true, true),
  );
  const netOf = <T>(at: (i: number, j: number) => T): T[][] =>
    listOf(own.NbUPoles(), (i) => listOf(own.NbVPoles(), (j) => at(i, j)));
  return new Surface(
    [own.UDegree(), own.VDegree()],
    [
      knotsOf(
        own.NbUKnots(),
        (k) => own.UKnot(k),
        (k) => own.UMultiplicity(k),
        u0,
        u1,
      ),
      knotsOf(
        own.NbVKnots(),
        (k) => own.VKnot(k),
        (k) => own.VMultiplicity(k),
        v0,
        v1,
      ),
    ],
    netOf((i, j) => vecOf(own.Pole(i, j))),
    netOf((i, j) => own.Weight(i, j)),
  );
}

/** Every analytic surface is a profile that is pushed or turned. `error` is how far any other may be from its NURBS. */
export function surfaceOf(
  job: Job,
  adaptor: BRepAdaptor_Surface,
  domain: Rectangle,
): { surface: Surface; error?: number } {
  const [u0, u1, v0, v1] = domain;
  const at = (u: number, v: number): Vec => vecOf(adaptor.Value(u, v));
  const pushed = (profile: Curve): Surface => {
    const [first, last] = [v0, v1].map((v) => subtract(at(u0, v), profile.points[0]));
    return swept(profile, (point) => line(add(point, first), add(point, last), [v0, v1]));
  };
  const turned = (profile: Curve): Surface => {
    const rings = [0.2, 0.5, 0.9].map((share) => [0, 0.5, 1].map((half) => at(half * Math.PI, v0 + share * (v1 - v0))));
    const [start, quarter, opposite] = rings.reduce((a, b) => (distance(b[0], b[2]) > distance(a[0], a[2]) ? b : a));
    const centre = between(start, opposite, 0.5);
    const axis = cross(subtract(start, centre), subtract(quarter, centre));
    return swept(profile, (point) => wayAbout(point, centre, axis, u0, u1)).transposed();
  };
  switch (adaptor.GetType()) {
    case "GeomAbs_Plane":
      return { surface: pushed(line(at(u0, v0), at(u1, v0), [u0, u1])) };
    case "GeomAbs_SurfaceOfExtrusion":
      return { surface: pushed(curveOf(job, job.keep(adaptor.BasisCurve()), u0, u1)) };
    case "GeomAbs_Cylinder":
    case "GeomAbs_Cone":
      return { surface: turned(line(at(0, v0), at(0, v1), [v0, v1])) };
    case "GeomAbs_Sphere":
    case "GeomAbs_Torus":
      return { surface: turned(conic((v) => at(0, v), v0, v1)) };
    case "GeomAbs_SurfaceOfRevolution":
      return { surface: turned(curveOf(job, job.keep(adaptor.BasisCurve()), v0, v1)) };
    case "GeomAbs_BSplineSurface":
      return { surface: splineOf(job, adaptor, domain) };
    default:
      return fitSurface(
        at,
        domain,
        1e-7 * sizeOf([0, 0.3, 0.7].map((share) => at(u0 + share * (u1 - u0), v0 + share * (v1 - v0)))),
      );
  }
}
