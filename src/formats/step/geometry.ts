// The kernel's curves and surfaces as NURBS. Their parameters are the kernel's at the knots, and near them between.
import type { Adaptor3d_Curve, BRepAdaptor_Surface, gp_Dir, gp_Pnt } from "replicad-opencascadejs";
import { range } from "../../base/lists.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import { fitCurve, fitSurface } from "../../geometry/nurbs/fitting.js";
import { conic, line, swept, wayAbout } from "../../geometry/nurbs/forms.js";
import { type Rectangle, Surface } from "../../geometry/nurbs/surface.js";
import { curveBetween, surfaceWithin } from "../../geometry/nurbs/unrolling.js";
import { add, between, boundsOf, cross, distance, subtract, type Vec } from "../../geometry/vector.js";
import type { Job } from "./open-cascade.js";

/** A surface with more knots than this in one parameter is fitted without regard to them. */
const MAX_BREAKS = 64;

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

function knotsOf(count: number, at: (k: number) => number, repeats: (k: number) => number): number[] {
  return listOf(count, (k) => Array<number>(repeats(k)).fill(at(k))).flat();
}

function sizeOf(points: Vec[]): number {
  return distance(...boundsOf(points));
}

function splineCurveOf(job: Job, adaptor: Adaptor3d_Curve, from: number, to: number): Curve {
  const own = job.keep(new job.oc.Geom_BSplineCurve(job.keep(adaptor.BSpline())));
  const isPeriodic = own.IsPeriodic();
  own.SetNotPeriodic();
  const knots = knotsOf(
    own.NbKnots(),
    (k) => own.Knot(k),
    (k) => own.Multiplicity(k),
  );
  const points = listOf(own.NbPoles(), (k) => vecOf(own.Pole(k)));
  const weights = own.IsRational() ? listOf(own.NbPoles(), (k) => own.Weight(k)) : undefined;
  return curveBetween(new Curve(own.Degree(), knots, points, weights), from, to, isPeriodic);
}

function exactCurveOf(job: Job, adaptor: Adaptor3d_Curve, from: number, to: number): Curve | undefined {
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
    case "GeomAbs_BSplineCurve":
      return splineCurveOf(job, adaptor, from, to);
    default:
      return undefined;
  }
}

/** One that has no exact form is fitted, to a billionth of its size. */
export function curveOf(job: Job, adaptor: Adaptor3d_Curve, from: number, to: number): Curve {
  const exact = job.ifPossible(() => exactCurveOf(job, adaptor, from, to));
  if (exact) return exact;
  const at = (t: number): Vec => vecOf(adaptor.Value(t));
  const tolerance = 1e-9 * sizeOf([0, 0.3, 0.7].map((share) => at(from + share * (to - from))));
  return fitCurve(at, [from, to], (point, t) => distance(point, at(t)) <= tolerance);
}

function splineSurfaceOf(job: Job, adaptor: BRepAdaptor_Surface, domain: Rectangle): Surface {
  const own = job.keep(new job.oc.Geom_BSplineSurface(job.keep(adaptor.BSpline())));
  const isPeriodic = [own.IsUPeriodic(), own.IsVPeriodic()];
  own.SetUNotPeriodic();
  own.SetVNotPeriodic();
  const netOf = <T>(at: (i: number, j: number) => T): T[][] =>
    listOf(own.NbUPoles(), (i) => listOf(own.NbVPoles(), (j) => at(i, j)));
  const whole = new Surface(
    [own.UDegree(), own.VDegree()],
    [
      knotsOf(
        own.NbUKnots(),
        (k) => own.UKnot(k),
        (k) => own.UMultiplicity(k),
      ),
      knotsOf(
        own.NbVKnots(),
        (k) => own.VKnot(k),
        (k) => own.VMultiplicity(k),
      ),
    ],
    netOf((i, j) => vecOf(own.Pole(i, j))),
    own.IsURational() || own.IsVRational() ? netOf((i, j) => own.Weight(i, j)) : undefined,
  );
  return surfaceWithin(whole, domain, isPeriodic);
}

/** Every analytic surface is a profile that is pushed or turned. */
function exactSurfaceOf(job: Job, adaptor: BRepAdaptor_Surface, domain: Rectangle): Surface | undefined {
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
      return pushed(line(at(u0, v0), at(u1, v0), [u0, u1]));
    case "GeomAbs_SurfaceOfExtrusion":
      return pushed(curveOf(job, job.keep(adaptor.BasisCurve()), u0, u1));
    case "GeomAbs_Cylinder":
    case "GeomAbs_Cone":
      return turned(line(at(0, v0), at(0, v1), [v0, v1]));
    case "GeomAbs_Sphere":
    case "GeomAbs_Torus":
      return turned(conic((v) => at(0, v), v0, v1));
    case "GeomAbs_SurfaceOfRevolution":
      return turned(curveOf(job, job.keep(adaptor.BasisCurve()), v0, v1));
    case "GeomAbs_BSplineSurface":
      return splineSurfaceOf(job, adaptor, domain);
    default:
      return undefined;
  }
}

/** The ends of a parameter's range, and the values between them where the surface is not smooth. */
function breaksOf(job: Job, adaptor: BRepAdaptor_Surface, axis: number, from: number, to: number): number[] {
  const inner = job.ifPossible(() => {
    const count = (axis === 0 ? adaptor.NbUIntervals("GeomAbs_CN") : adaptor.NbVIntervals("GeomAbs_CN")) + 1;
    const values = job.keep(new job.oc.NCollection_Array1_double(1, count));
    adaptor[axis === 0 ? "UIntervals" : "VIntervals"](values, "GeomAbs_CN");
    return listOf(count, (k) => values.Value(k)).filter((t) => Math.min(t - from, to - t) > 1e-6 * (to - from));
  });
  return [from, ...(inner && inner.length <= MAX_BREAKS ? inner : []), to];
}

/** One that has no exact NURBS is fitted within the tolerance, if it can be. `error` is then how far off it is. */
export function surfaceOf(
  job: Job,
  adaptor: BRepAdaptor_Surface,
  domain: Rectangle,
  tolerance: number,
): { surface: Surface; error?: number } {
  const surface = job.ifPossible(() => exactSurfaceOf(job, adaptor, domain));
  if (surface) return { surface };
  const [u0, u1, v0, v1] = domain;
  // An offset surface has no point where its basis has no normal, as at a pole, so it is taken from just inside.
  const at = (u: number, v: number): Vec =>
    job.ifPossible(() => vecOf(adaptor.Value(u, v))) ??
    vecOf(adaptor.Value(u + 1e-7 * (u0 + u1 - 2 * u), v + 1e-7 * (v0 + v1 - 2 * v)));
  const size = sizeOf([0, 0.3, 0.7].map((share) => at(u0 + share * (u1 - u0), v0 + share * (v1 - v0))));
  const breaks = [breaksOf(job, adaptor, 0, u0, u1), breaksOf(job, adaptor, 1, v0, v1)];
  return fitSurface(at, breaks, Math.min(Math.max(tolerance, 1e-8 * size), 1e-6 * size));
}
