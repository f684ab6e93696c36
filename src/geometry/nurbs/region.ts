// The part of a surface's parameters that closed loops of curves go round.
import { IntList } from "../../base/lists.js";
import { BoxTree } from "../box-tree.js";
import { cross, dot, norm, subtract, type Vec } from "../vector.js";
import { arcsOf, monotoneCuts } from "./arcs.js";
import { type Integrand, integrate, RootSearch } from "./calculus.js";
import type { Curve } from "./curve.js";
import { line } from "./forms.js";
import { packedJet, T } from "./jets.js";
import { RowIntegral } from "./row-integral.js";
import type { Rectangle, Surface } from "./surface.js";

/** A stretch of a curve that only rises or only falls in v. */
interface Stretch {
  curve: Curve;
  from: number;
  to: number;
  /** Its v at the two ends. */
  heights: [number, number];
  box: number[];
}

export interface Measures {
  /** Negative if the loops run clockwise. */
  area: number;
  /** Of the cone from a point to the surface; positive if the point is behind it. */
  volumeFrom(apex: Vec): number;
}

// What `contains` works in. It counts the stretches that cross a ray along u.
const RAY_START: Vec = [NaN, NaN, 0];
const RAY_END: Vec = [Infinity, NaN, 0];
const CROSSED = new IntList();
const JET = packedJet();
const ROOT = new RootSearch();

function stretchesOf(loop: readonly Curve[]): Stretch[] {
  const curves = loop.flatMap((curve, k) => {
    const next = loop[(k + 1) % loop.length];
    const end = curve.pointAt(curve.domain[1]);
    const start = next.pointAt(next.domain[0]);
    return end[0] === start[0] && end[1] === start[1] ? curve : [curve, line(end, start)];
  });
  const parts = curves.flatMap((curve) =>
    arcsOf(curve).flatMap((arc) => {
      const cuts = monotoneCuts(curve, arc, [0, 1, 0]);
      return cuts.slice(1).map((to, k) => ({ curve, from: cuts[k], to, box: arc.box }));
    }),
  );
  // Each ends at the very height where the next starts, so that the loop passes every height an even number of times.
  const starts = parts.map(({ curve, from }) => curve.pointAt(from)[1]);
  return parts.map(({ curve, from, to, box }, k) => {
    const heights: [number, number] = [starts[k], starts[(k + 1) % starts.length]];
    return { curve, from, to, heights, box: [box[0], Math.min(...heights), 0, box[3], Math.max(...heights), 0] };
  });
}

export class Region {
  readonly bounds: Rectangle;
  private readonly stretches: Stretch[];
  private built?: BoxTree;

  /** The region is on the left of each loop. Gaps between its curves are closed by lines, which is how it passes a pole. */
  constructor(loops: readonly Curve[][]) {
    this.stretches = loops.flatMap(stretchesOf);
    const least = (c: number): number => this.stretches.reduce((own, { box }) => Math.min(own, box[c]), Infinity);
    const most = (c: number): number => this.stretches.reduce((own, { box }) => Math.max(own, box[c]), -Infinity);
    this.bounds = [least(0), most(3), least(1), most(4)];
  }

  private get tree(): BoxTree {
    return (this.built ??= new BoxTree(Float64Array.from(this.stretches.flatMap(({ box }) => box))));
  }

  /** By the winding number. A point on a loop may count either way. */
  contains(u: number, v: number): boolean {
    RAY_START[0] = u;
    RAY_START[1] = v;
    return this.containsRayStart();
  }

  /** The same as a function for searches. V8 would allocate for the two reals as arguments. */
  readonly holds = (place: { u: number; v: number }): boolean => {
    RAY_START[0] = place.u;
    RAY_START[1] = place.v;
    return this.containsRayStart();
  };

  private containsRayStart(): boolean {
    const u = RAY_START[0];
    const v = (RAY_END[1] = RAY_START[1]);
    let winding = 0;
    const { items, length } = this.tree.touching(RAY_START, RAY_END, CROSSED);
    for (let k = 0; k < length; k++) {
      const stretch = this.stretches[items[k]];
      const start = stretch.heights[0];
      const end = stretch.heights[1];
      if (start > v !== end > v && (stretch.box[0] > u || passing(stretch, RAY_START)[0] > u))
        winding += end > start ? 1 : -1;
    }
    return winding !== 0;
  }

  /** False only if the rectangle lies wholly outside. */
  mayTouch([u0, u1, v0, v1]: Rectangle): boolean {
    return this.tree.some([u0, v0, 0], [u1, v1, 0], () => true) || this.contains((u0 + u1) / 2, (v0 + v1) / 2);
  }

  /** By Green's theorem: the integral along u up to each point of the loops is integrated along them, against v. */
  measure(surface: Surface): Measures {
    const [u0, u1, v0, v1] = this.bounds;
    const [{ breaks }, across] = surface.bases;
    const middle = surface.at((u0 + u1) / 2, (v0 + v1) / 2);
    // A surface of many spans, or with curves of many, is itself a fit that has fewer digits than this.
    const precision = breaks.length > 9 || this.stretches.length > 200 ? 1e-9 : 1e-11;
    const tolerance = precision * norm(cross(middle.du, middle.dv)) * (u1 - u0) * (v1 - v0);
    const start = Math.max(u0, breaks[0]);
    const rows = new RowIntegral(surface, start, middle.point);
    const totals = new Float64Array(5);
    const knotsBetween = (a: number, b: number): number[] =>
      across.breaks.filter((knot) => (knot - a) * (knot - b) < 0);
    const integrateOver = (cuts: number[], integrand: Integrand): void =>
      cuts.slice(1).forEach((end, k) => integrate(integrand, cuts[k], end, tolerance, totals));
    // Each stretch takes the inner integral only from the knot before it. The part up to that knot depends on v alone, so
    // it is taken once for a whole run of stretches.
    const runs: { knot: number; from: number; to: number }[] = [];
    for (const stretch of this.stretches) {
      const { curve, from, to, heights, box } = stretch;
      if (Math.abs(heights[1] - heights[0]) <= 1e-14 * (v1 - v0)) continue;
      const knot = rows.cutBefore(box[0]);
      const run = runs.at(-1);
      if (run?.knot === knot && run.to === heights[0]) run.to = heights[1];
      else runs.push({ knot, from: heights[0], to: heights[1] });
      const crossings = knotsBetween(...heights).map((v) => passing(stretch, [0, v, 0])[T]);
      integrateOver([from, ...crossings.sort((a, b) => a - b), to], (t, factor, sums) => {
        const { point, dt } = curve.at(t);
        rows.add(knot, point[0], point[1], factor * dt[1], sums);
      });
    }
    for (const { knot, from, to } of runs.filter((run) => run.knot > start)) {
      const knots = knotsBetween(from, to);
      integrateOver([from, ...(from < to ? knots : knots.reverse()), to], (v, factor, sums) =>
        rows.add(start, knot, v, factor, sums),
      );
    }
    const [area, flux, ...facing] = totals;
    return { area, volumeFrom: (apex) => (flux + dot(subtract(middle.point, apex), facing as Vec)) / 3 };
  }
}

/**
 * The parameter and the point at which a stretch has the height of `level`, which is between its two. They are in a packed jet
 * that the next call overwrites.
 */
function passing({ curve, from, to, heights }: Stretch, level: Vec): Float64Array {
  const v = level[1];
  ROOT.a = from;
  ROOT.b = JET[T] = to;
  ROOT.atA = heights[0] - v;
  ROOT.atB = heights[1] - v;
  ROOT.start();
  let isSought = ROOT.next();
  if (!isSought) curve.evaluatePoint(JET);
  for (; isSought; isSought = ROOT.next()) {
    JET[T] = ROOT.t;
    curve.evaluatePoint(JET);
    ROOT.value = JET[1] - v;
  }
  return JET;
}
