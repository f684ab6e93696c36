// The points, frames and curves of STEP records, as ISO 10303-42 defines them, without the kernel. Lengths become millimetres.
import { DipusError } from "../../base/errors.js";
import { range } from "../../base/lists.js";
import { CurveSearch } from "../../geometry/nurbs/arcs.js";
import { Curve } from "../../geometry/nurbs/curve.js";
import { conic, line } from "../../geometry/nurbs/forms.js";
import { curveBetween } from "../../geometry/nurbs/unrolling.js";
import { add, AXES, boundsOf, cross, distance, dot, scale, subtract, unit, type Vec } from "../../geometry/vector.js";
import { type ExchangeFile, isOf, type StepRecord } from "./exchange-file.js";
import { Parameters } from "./parameters.js";
import type { Scales } from "./units.js";

/** A curve or a surface is built on at most so many others, one on the next. More is a cycle. */
const MAX_NESTING = 8;
/** What has no end is taken this many times as far as the points that it is for, so that a cone has its apex. */
const FAR = 100;
/** A curve whose ends are nearer than this share of it is closed. */
const CLOSING = 1e-3;
/** Two vertices that are nearer than this share of a closed curve are one, so that the edge between them goes all the way round. */
const COINCIDENT = 1e-8;

export interface Axes {
  origin: Vec;
  x: Vec;
  y: Vec;
  z: Vec;
}

/** A curve in full, and the points at the file's own parameters. */
interface WholeCurve {
  curve: Curve;
  pointAt(parameter: number): Vec;
}

export function unreadable({ number, types }: StepRecord): DipusError {
  return new DipusError("format", `only OpenCascade reads a record such as #${number}, ${types.join(" ")}`);
}

export function deeper(record: StepRecord, depth: number): number {
  if (depth === MAX_NESTING) throw unreadable(record);
  return depth + 1;
}

export function pointIn({ origin, x, y }: Axes, alongX: number, alongY: number): Vec {
  return add(origin, add(scale(x, alongX), scale(y, alongY)));
}

/** How far from an origin a curve or a surface without end has to go, to hold a face or an edge that has some points. */
export function reachFrom(origin: Vec, points: readonly Vec[]): number {
  const [low, high] = boundsOf(points);
  return 2 * distance(origin, low) + FAR * distance(low, high);
}

/** Those of a B-spline with so many control points, from two lists at those places, or else from its type. */
export function knotsOf(
  record: StepRecord,
  own: Parameters,
  places: number[],
  degree: number,
  count: number,
): number[] {
  const has = (word: string): boolean => record.types.some((type) => type.includes(word));
  const length = count + degree + 1;
  if (!(degree < count)) throw unreadable(record);
  if (has("WITH_KNOTS")) {
    const [repeats, values] = places.map((place) => own.numbers(place));
    return repeats.flatMap((times, k) => range(Math.min(times, length)).map(() => values[k]));
  }
  const clamped = range(length).map((k) => Math.min(count, Math.max(degree, k)) - degree);
  if (has("BEZIER")) return clamped.map((knot) => Math.ceil(knot / degree));
  return has("QUASI_UNIFORM") ? clamped : range(length).map((k) => k - degree);
}

export function isClosed({ points }: Curve): boolean {
  return distance(points[0], points.at(-1)!) <= CLOSING * distance(...boundsOf(points));
}

/** The stretch from the point that is nearest to one to that which is nearest to another. A closed curve is followed forwards. */
function stretchOf(curve: Curve, start: Vec, end: Vec): Curve {
  const search = new CurveSearch(curve);
  const [low, high] = curve.domain;
  const near = COINCIDENT * distance(...boundsOf(curve.points));
  const [from, to] = [start, end].map((point, k) => {
    const foot = search.nearest(point);
    // The two ends of a curve that all but closes may be as near to a vertex as each other.
    const isAtEnd = distance(curve.pointAt(curve.domain[k]), point) <= 2 * distance(foot.point, point);
    return isAtEnd ? curve.domain[k] : foot.t;
  });
  if (isClosed(curve)) {
    const isWhole = distance(start, end) <= near;
    if (isWhole && (from === low || to === high)) return curve;
    return curveBetween(curve, from, isWhole ? from + high - low : to > from ? to : to + high - low, true);
  }
  return from < to ? curve.part(from, to) : curve.part(to, from).reversed();
}

export class RecordCurves {
  constructor(
    private readonly file: ExchangeFile,
    private readonly scales: Scales,
  ) {}

  private triple(record: StepRecord): Vec {
    const [x, y, z] = Parameters.of(this.file, record).numbers(0);
    if (z === undefined) throw unreadable(record);
    return [x, y, z];
  }

  point(record: StepRecord): Vec {
    return scale(this.triple(record), this.scales.length);
  }

  vector(record: StepRecord): Vec {
    const own = Parameters.of(this.file, record);
    return scale(unit(this.triple(own.record(0))), own.number(1) * this.scales.length);
  }

  axes(record: StepRecord): Axes {
    const own = Parameters.of(this.file, record);
    const z = own.isRecord(1) ? unit(this.triple(own.record(1))) : AXES[2];
    const rough = own.isRecord(2) ? this.triple(own.record(2)) : AXES[Number(Math.abs(z[0]) === 1)];
    const x = unit(subtract(rough, scale(z, dot(rough, z))));
    return { origin: this.point(own.record(0)), x, y: cross(z, x), z };
  }

  /** Its knots are clamped. One that has no end is long enough for a face that has some points. */
  curve(record: StepRecord, points: readonly Vec[]): Curve {
    return this.whole(record, points, 0).curve;
  }

  /** The curve of an edge from one point to another, which runs along the record's if it `agrees`. Its own ends play no part. */
  between(record: StepRecord, start: Vec, end: Vec, agrees: boolean): Curve {
    let basis = record;
    let isForward = agrees;
    for (let depth = 0; isOf(basis, "SURFACE_CURVE", "SEAM_CURVE", "INTERSECTION_CURVE", "TRIMMED_CURVE");) {
      const own = Parameters.of(this.file, basis, "SURFACE_CURVE", "TRIMMED_CURVE");
      if (isOf(basis, "TRIMMED_CURVE") && !own.isTrue(3)) isForward = !isForward;
      depth = deeper(basis, depth);
      basis = own.record(0);
    }
    const curve = this.curve(basis, [start, end]);
    return stretchOf(isForward ? curve : curve.reversed(), start, end);
  }

  private whole(record: StepRecord, points: readonly Vec[], depth: number): WholeCurve {
    if (isOf(record, "LINE")) return this.line(record, points);
    if (isOf(record, "CIRCLE", "ELLIPSE", "HYPERBOLA", "PARABOLA")) return this.conic(record, points);
    if (isOf(record, "TRIMMED_CURVE")) return this.trimmed(record, points, deeper(record, depth));
    if (!record.types.some((type) => /^(B_SPLINE|BEZIER|(QUASI_)?UNIFORM)_CURVE/.test(type))) throw unreadable(record);
    const own = Parameters.of(this.file, record, "B_SPLINE_CURVE", "B_SPLINE_CURVE_WITH_KNOTS");
    const net = own.records(1).map((point) => this.point(point));
    const rational = "RATIONAL_B_SPLINE_CURVE";
    const weights = isOf(record, rational) ? Parameters.of(this.file, record, rational).numbers(0) : undefined;
    const curve = new Curve(own.number(0), knotsOf(record, own, [5, 6], own.number(0), net.length), net, weights);
    return { curve: curve.part(...curve.domain), pointAt: (t) => curve.pointAt(t) };
  }

  private line(record: StepRecord, points: readonly Vec[]): WholeCurve {
    const own = Parameters.of(this.file, record);
    const origin = this.point(own.record(0));
    const step = this.vector(own.record(1));
    const reach = reachFrom(origin, points);
    const [start, end] = [-reach, reach].map((length) => add(origin, scale(unit(step), length)));
    return { curve: line(start, end, [-reach, reach]), pointAt: (t) => add(origin, scale(step, t)) };
  }

  private conic(record: StepRecord, points: readonly Vec[]): WholeCurve {
    const own = Parameters.of(this.file, record);
    const axes = this.axes(own.record(0));
    const a = own.number(1) * this.scales.length;
    const b = isOf(record, "CIRCLE", "PARABOLA") ? a : own.number(2) * this.scales.length;
    const reach = 2 * points.reduce((most, point) => Math.max(most, distance(point, axes.origin)), 0);
    if (isOf(record, "PARABOLA")) {
      const pointAt = (t: number): Vec => pointIn(axes, a * t * t, 2 * a * t);
      const end = Math.sqrt(reach / Math.abs(a));
      return { curve: conic(pointAt, -end, end, () => 1), pointAt };
    }
    if (isOf(record, "HYPERBOLA")) {
      const pointAt = (t: number): Vec => pointIn(axes, a * Math.cosh(t), b * Math.sinh(t));
      const end = Math.asinh(reach / b);
      return { curve: conic(pointAt, -end, end, Math.cosh), pointAt };
    }
    const at = (angle: number): Vec => pointIn(axes, a * Math.cos(angle), b * Math.sin(angle));
    return { curve: conic(at, 0, 2 * Math.PI), pointAt: (angle) => at(angle * this.scales.angle) };
  }

  private trimmed(record: StepRecord, points: readonly Vec[], depth: number): WholeCurve {
    const own = Parameters.of(this.file, record, "TRIMMED_CURVE");
    const { pointAt } = this.whole(own.record(0), points, depth);
    const [start, end] = [1, 2].map(
      (place) =>
        own.list(place, (ends, k) => (ends.isRecord(k) ? this.point(ends.record(k)) : pointAt(ends.number(k))))[0],
    );
    return { curve: this.between(own.record(0), start, end, own.isTrue(3)), pointAt };
  }
}
