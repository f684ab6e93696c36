// The surfaces of STEP records in full, as ISO 10303-42 defines them, without the kernel. Each has the normal that the file means.
import { DipusError } from "../../base/errors.js";
import { COINCIDENT } from "../../brep/making/bounded-face.js";
import { Tracer } from "../../brep/making/tracing.js";
import { CurveSearch } from "../../geometry/nurbs/arcs.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import { normalOf } from "../../geometry/nurbs/differential.js";
import { fitSurface } from "../../geometry/nurbs/fitting.js";
import { conic, line, swept, wayAbout } from "../../geometry/nurbs/forms.js";
import { Surface } from "../../geometry/nurbs/surface.js";
import { curveBetween, surfaceWithin } from "../../geometry/nurbs/unrolling.js";
import { add, boundsOf, distance, dot, norm, scale, subtract, unit, type Vec } from "../../geometry/vector.js";
import { type ExchangeFile, isOf, type StepRecord } from "./exchange-file.js";
import { Parameters } from "./parameters.js";
import {
  type Axes,
  deeper,
  isClosed,
  knotsOf,
  pointIn,
  reachFrom,
  type RecordCurves,
  unreadable,
} from "./record-curves.js";
import type { Scales } from "./units.js";

/** The share of a face's size within which an offset surface is fitted. */
const OFFSET_FIT = 1e-6;
/** Of the points of a face, about so many tell which sheet of a surface it is on. */
const SHEET_SAMPLES = 16;

export interface WholeSurface {
  surface: Surface;
  /** How far that may be from the true one, if it is fitted. */
  error?: number;
}

function pushed(profile: Curve, direction: Vec, points: readonly Vec[]): Surface {
  const reach = reachFrom(profile.points[0], points);
  const step = scale(unit(direction), reach);
  return swept(profile, (point) => line(subtract(point, step), add(point, step), [-reach, reach]));
}

/** The stretches of a profile between the points where it meets the axis. Each ends right on the axis. */
function sheetsOf(profile: Curve, { origin, z }: Axes, tolerance: number): Curve[] {
  const onAxis = (point: Vec): Vec => add(origin, scale(z, dot(subtract(point, origin), z)));
  const spokes = profile.points.map((point) => subtract(point, onAxis(point)));
  const widest = spokes.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const meetings = new CurveSearch(profile)
    .meetPlane(origin, widest, tolerance)
    .filter(({ point }) => distance(point, onAxis(point)) <= 2 * tolerance);
  if (meetings.length === 0) return [profile];
  const [from, to] = profile.domain;
  const inner = meetings.map(({ t }) => t);
  const cuts = isClosed(profile) ? [...inner, inner[0] + to - from] : [from, ...inner, to];
  const snapped = (point: Vec): Vec => (distance(point, onAxis(point)) <= 2 * tolerance ? onAxis(point) : point);
  return cuts
    .slice(1)
    .flatMap((end, k) => (end > cuts[k] ? curveBetween(profile, cuts[k], end, isClosed(profile)) : []))
    .filter(({ points }) => distance(...boundsOf(points)) > 4 * tolerance)
    .map(({ degree, knots, points, weights }) => {
      const net = points.with(0, snapped(points[0])).with(-1, snapped(points.at(-1)!));
      return new Curve(degree, knots, net, weights);
    });
}

/** A profile that crosses its axis makes several sheets, as a cone has. This is the one that the points lie on. */
function turned(profile: Curve, axes: Axes, points: readonly Vec[]): Surface {
  const size = distance(...boundsOf(points)) || distance(...boundsOf(profile.points));
  const tolerance = COINCIDENT * size;
  const sheets = sheetsOf(profile, axes, tolerance).map((sheet) =>
    swept(sheet, (point) => wayAbout(point, axes.origin, axes.z, 0, 2 * Math.PI)).transposed(),
  );
  if (sheets.length === 1) return sheets[0];
  const samples = points.filter((_, k) => k % Math.ceil(points.length / SHEET_SAMPLES) === 0);
  const gaps = sheets.map((sheet) => {
    const tracer = new Tracer(sheet, tolerance);
    return Math.max(...samples.map((point) => distance(tracer.nearest(point).point, point)));
  });
  const least = Math.min(...gaps);
  const near = sheets.filter((_, k) => gaps[k] <= 2 * least + tolerance);
  if (near.length !== 1) throw new DipusError("format", "its surface covers it twice");
  return near[0];
}

export class RecordSurfaces {
  constructor(
    private readonly file: ExchangeFile,
    private readonly scales: Scales,
    private readonly curves: RecordCurves,
  ) {}

  /** Its knots are clamped. One that has no end is large enough for a face that has some points. */
  surface(record: StepRecord, points: readonly Vec[], depth = 0): WholeSurface {
    if (!isOf(record, "OFFSET_SURFACE", "RECTANGULAR_TRIMMED_SURFACE")) return { surface: this.exact(record, points) };
    const own = Parameters.of(this.file, record);
    const basis = this.surface(own.record(0), points, deeper(record, depth));
    const { surface } = basis;
    if (isOf(record, "RECTANGULAR_TRIMMED_SURFACE"))
      return own.isTrue(5) === own.isTrue(6) ? basis : { ...basis, surface: surface.transposed() };
    const offset = own.number(1) * this.scales.length;
    const at = (u: number, v: number): Vec => add(surface.pointAt(u, v), scale(normalOf(surface, u, v), offset));
    const breaks = surface.bases.map((basis) => basis.breaks);
    return fitSurface(at, breaks, OFFSET_FIT * distance(...boundsOf(points)));
  }

  private exact(record: StepRecord, points: readonly Vec[]): Surface {
    const { curves } = this;
    if (record.types.some((type) => /^(B_SPLINE|BEZIER|(QUASI_)?UNIFORM)_SURFACE/.test(type)))
      return this.spline(record);
    const own = Parameters.of(this.file, record);
    if (isOf(record, "SURFACE_OF_LINEAR_EXTRUSION"))
      return pushed(curves.curve(own.record(0), points), curves.vector(own.record(1)), points);
    if (isOf(record, "SURFACE_OF_REVOLUTION")) {
      const axes = curves.axes(own.record(1));
      return turned(curves.curve(own.record(0), [...points, axes.origin]), axes, points);
    }
    if (!record.types.some((type) => /^(PLANE|\w*(CYLINDRICAL|CONICAL|SPHERICAL|TOROIDAL)_SURFACE)$/.test(type)))
      throw unreadable(record);
    return this.elementary(record, own, points);
  }

  private elementary(record: StepRecord, own: Parameters, points: readonly Vec[]): Surface {
    const { length, angle } = this.scales;
    const axes = this.curves.axes(own.record(0));
    const meridian = { ...axes, y: axes.z };
    const reach = reachFrom(axes.origin, points);
    const lineOf = (at: (t: number) => Vec): Curve => line(at(-reach), at(reach), [-reach, reach]);
    if (isOf(record, "PLANE"))
      return pushed(
        lineOf((t) => pointIn(axes, t, 0)),
        axes.y,
        [...points, axes.origin],
      );
    const radius = own.number(1) * length;
    if (isOf(record, "CYLINDRICAL_SURFACE", "CONICAL_SURFACE")) {
      const slope = isOf(record, "CONICAL_SURFACE") ? own.number(2) * angle : 0;
      const profile = lineOf((t) => pointIn(meridian, radius + t * Math.sin(slope), t * Math.cos(slope)));
      return turned(profile, axes, points);
    }
    const arcOf = (centre: number, size: number, from: number, to: number): Curve =>
      conic((t) => pointIn(meridian, centre + size * Math.cos(t), size * Math.sin(t)), from, to);
    if (isOf(record, "SPHERICAL_SURFACE")) return turned(arcOf(0, radius, -Math.PI / 2, Math.PI / 2), axes, points);
    const torus = turned(arcOf(radius, own.number(2) * length, 0, 2 * Math.PI), axes, points);
    // CAD programs differ on the normal of the inner sheet of a torus that crosses its axis.
    const [u, , from, to] = torus.domain;
    const isInner = dot(subtract(torus.pointAt(u, (from + to) / 2), axes.origin), axes.x) < 0 && to - from < Math.PI;
    if (isInner) throw unreadable(record);
    return torus;
  }

  private spline(record: StepRecord): Surface {
    const own = Parameters.of(this.file, record, "B_SPLINE_SURFACE", "B_SPLINE_SURFACE_WITH_KNOTS");
    const net = own.list(2, (rows, i) => rows.records(i).map((point) => this.curves.point(point)));
    const rational = "RATIONAL_B_SPLINE_SURFACE";
    const weights = isOf(record, rational)
      ? Parameters.of(this.file, record, rational).list(0, (rows, i) => rows.numbers(i))
      : undefined;
    const [u, v] = [net.length, net[0].length].map((count, axis) =>
      knotsOf(record, own, [7 + axis, 9 + axis], own.number(axis), count),
    );
    const surface = new Surface([own.number(0), own.number(1)], [u, v], net, weights);
    return surfaceWithin(surface, surface.domain, [false, false]);
  }
}
