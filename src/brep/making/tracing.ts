// Follows a curve of space through the parameters of a whole surface, with no guess. Where the surface closes on itself, the
// parameters go on beyond their range, so that they never jump.
import { DipusError } from "../../base/errors.js";
import { once } from "../../base/lookup.js";
import { arcsOf } from "../../geometry/nurbs/arcs.js";
import type { Curve } from "../../geometry/nurbs/curve.js";
import { U, V } from "../../geometry/nurbs/jets.js";
import { projectOnto, type UvPoint } from "../../geometry/nurbs/point-projection.js";
import type { Rectangle, Surface, SurfaceJet } from "../../geometry/nurbs/surface.js";
import { SurfaceSearch } from "../../geometry/nurbs/tiles.js";
import { between, distance, type Vec } from "../../geometry/vector.js";
import { type Pole, polesOf, sidesOf } from "./poles.js";

/** The least number of steps along a curve. */
const LEAST_STEPS = 16;
/** The most. A curve that needs more does not lie on the surface. */
const MAX_STEPS = 2 ** 14;
/** A step goes at most this share of the way to the nearest pole, so that it cannot pass on the wrong side. */
const POLE_CAUTION = 0.4;
/** It also goes at most this share of the way round a closed surface. */
const MAX_TURN = 1 / 16;
/** A step that leaves the surface by more than this share of its length has lost its way, and is halved. */
const MAX_RISE = 0.1;
/** But not below this share of the curve, which may itself leave the surface. */
const LEAST_STEP = 1e-3;
/** The share of a curve that is not followed before it ends in a pole. */
const POLE_MARGIN = 1e-3;

/** A parameter of a curve, and those of the surface there. The third is 0. */
export interface Sample {
  t: number;
  uv: Vec;
}

/** Between two samples, the line from one to the next. */
export function parametersAmong(samples: readonly Sample[], t: number): Vec {
  let low = 0;
  for (let high = samples.length - 1; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (samples[middle].t <= t) low = middle;
    else high = middle;
  }
  const [a, b] = samples.slice(low, low + 2);
  return between(a.uv, b.uv, (t - a.t) / (b.t - a.t));
}

export class Tracer {
  /** For each parameter: its range if the surface closes that way, or else 0. */
  readonly periods: number[];
  readonly poles: Pole[];
  private readonly search = once(() => new SurfaceSearch(this.surface, this.surface.domain, () => true));

  /** The surface's knots must be clamped. Points that are within the tolerance of each other are one. */
  constructor(
    readonly surface: Surface,
    private readonly tolerance: number,
  ) {
    const { domain } = surface;
    const sides = sidesOf(surface);
    this.poles = polesOf(surface, tolerance);
    this.periods = [0, 2].map((side) => {
      const isClosed = sides[side].every((point, k) => distance(point, sides[side + 1][k]) <= tolerance);
      return isClosed && !this.poles.some((pole) => pole.side === side) ? domain[side + 1] - domain[side] : 0;
    });
  }

  /** The value of a parameter that means the same, in the period that starts at `from`. */
  wrapped(axis: number, value: number, from = this.surface.domain[2 * axis]): number {
    const period = this.periods[axis];
    return period > 0 ? value - period * Math.floor((value - from) / period) : value;
  }

  at(u: number, v: number): SurfaceJet {
    return this.surface.at(this.wrapped(0, u), this.wrapped(1, v));
  }

  /** As `at`, in a packed jet. Its parameters stay as they are. */
  evaluate(jet: Float64Array): void {
    const u = jet[U];
    const v = jet[V];
    jet[U] = this.wrapped(0, u);
    jet[V] = this.wrapped(1, v);
    this.surface.evaluate(jet);
    jet[U] = u;
    jet[V] = v;
  }

  nearest(point: Vec): UvPoint {
    return this.search().nearest(point, () => true).projected!;
  }

  /** The projection of a point from a guess that is less than a quarter of a period off. */
  projectFrom(point: Vec, guess: readonly number[]): UvPoint {
    const window = this.surface.domain.map((bound, side) => {
      const period = this.periods[side >> 1];
      return period > 0 ? guess[side >> 1] + (side % 2 === 0 ? -period : period) / 4 : bound;
    });
    return projectOnto(this, point, window as unknown as Rectangle, guess[0], guess[1]);
  }

  poleAt(point: Vec): Pole | undefined {
    return this.poles.find((pole) => distance(pole.point, point) <= this.tolerance);
  }

  /** The samples are in order, from end to end. The curve may meet a pole only at an end. */
  trace(path: Curve): Sample[] {
    const [from, to] = path.domain;
    const middle = from + 0.47 * (to - from);
    const start = this.nearest(path.pointAt(middle));
    const stops = arcsOf(path).map((arc) => arc.from);
    const [before, after] = [from, to].map((end) => this.march(path, { t: middle, projected: start }, end, stops));
    return [...before.reverse(), { t: middle, uv: [start.u, start.v, 0] }, ...after];
  }

  /** The samples after the start, up to an end. They include all `stops` on the way. */
  private march(path: Curve, start: { t: number; projected: UvPoint }, end: number, stops: number[]): Sample[] {
    const [from, to] = path.domain;
    const way = Math.sign(end - start.t);
    const pole = this.poleAt(path.pointAt(end));
    const last = pole ? end - way * POLE_MARGIN * (to - from) : end;
    const goals = [...stops.filter((t) => way * (t - start.t) > 0 && way * (last - t) > 0), last];
    const samples: Sample[] = [];
    let { t, projected } = start;
    for (const goal of goals.sort((a, b) => way * (a - b))) {
      while (t !== goal) {
        if (samples.length === MAX_STEPS) throw new DipusError("format", "an edge cannot be followed on its surface");
        const longest = (to - from) / LEAST_STEPS;
        ({ t, projected } = this.step(
          path,
          t,
          projected,
          Math.abs(goal - t) < 1.5 * longest ? goal : t + way * longest,
        ));
        samples.push({ t, uv: [projected.u, projected.v, 0] });
      }
    }
    if (!pole) return samples;
    const uv = ([projected.u, projected.v, 0] as Vec).with(pole.side >> 1, this.surface.domain[pole.side]) as Vec;
    return [...samples, { t: end, uv }];
  }

  /** Goes from t as far towards a goal as is safe. */
  private step(path: Curve, t: number, projected: UvPoint, goal: number): { t: number; projected: UvPoint } {
    const here = path.pointAt(t);
    const room = Math.max(this.tolerance, Math.min(...this.poles.map(({ point }) => distance(point, here))));
    let next = goal;
    while (distance(path.pointAt(next), here) > POLE_CAUTION * room) next = (t + next) / 2;
    const least = LEAST_STEP * (path.domain[1] - path.domain[0]);
    for (; ; next = (t + next) / 2) {
      const there = path.pointAt(next);
      const own = this.projectFrom(there, [projected.u, projected.v]);
      const rise = distance(own.point, there) - distance(projected.point, here);
      const isShort = [own.u - projected.u, own.v - projected.v].every(
        (turn, axis) => Math.abs(turn) <= (MAX_TURN * this.periods[axis] || Infinity),
      );
      if ((isShort && rise <= MAX_RISE * distance(there, here)) || Math.abs(next - t) <= least)
        return { t: next, projected: own };
    }
  }
}
