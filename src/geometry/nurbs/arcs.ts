// A curve cut into arcs that turn so little that each has one nearest point, and one highest in any direction.
import { BoxTree } from "../box-tree.js";
import { angleBetween, boundsOf, distance, dot, gapToSegment, norm, subtract, type Vec } from "../vector.js";
import { integrate, rootOf, RootSearch } from "./calculus.js";
import type { CurveJet, Path } from "./curve.js";
import { DT, packedJet, T } from "./jets.js";

/**
 * The most that an arc turns from its middle, in radians. On so flat a piece, the distance to a near point has one
 * minimum.
 */
const MAX_TURN = 0.2;
/** It ends the halving at a cusp, where the turn never gets less. */
const MAX_HALVINGS = 10;

export interface Arc {
  from: number;
  to: number;
  start: CurveJet;
  /** Its derivatives are those from within the arc, should there be a kink. */
  end: CurveJet;
  /** Its lowest corner, then its highest. */
  box: number[];
}

export interface CurvePoint {
  t: number;
  point: Vec;
}

export function arcsOf(path: Path): Arc[] {
  const arcs: Arc[] = [];
  const cut = (from: number, to: number, halvings: number): void => {
    const jets = [0, 0.27, 0.5, 0.76, 1 - 1e-9].map((share) => path.at(from + (to - from) * share));
    const start = jets[0];
    const end = { point: path.pointAt(to), dt: jets[4].dt, dtt: jets[4].dtt };
    if (halvings < MAX_HALVINGS && jets.some(({ dt }) => angleBetween(dt, jets[2].dt) > MAX_TURN)) {
      cut(from, (from + to) / 2, halvings + 1);
      return cut((from + to) / 2, to, halvings + 1);
    }
    const sags = jets.map(({ point }) => gapToSegment(point, start.point, end.point));
    const [low, high] = boundsOf([start.point, end.point]);
    const margin = 2 * Math.max(...sags);
    const box = [
      low[0] - margin,
      low[1] - margin,
      low[2] - margin,
      high[0] + margin,
      high[1] + margin,
      high[2] + margin,
    ];
    arcs.push({ from, to, start, end, box });
  };
  path.breaks.slice(1).forEach((to, k) => cut(path.breaks[k], to, 0));
  return arcs;
}

/** The parameters that cut an arc into stretches which only rise or only fall in a direction, its ends included. */
export function monotoneCuts(path: Path, { from, to, start, end }: Arc, direction: Vec): number[] {
  const first = dot(start.dt, direction);
  const last = dot(end.dt, direction);
  return first * last < 0
    ? [from, rootOf((t) => dot(path.at(t).dt, direction), from, to, first, last), to]
    : [from, to];
}

// What a search for the nearest point works in. `NEAREST` has the best point so far, and then its squared distance.
const JET = packedJet();
const NEAREST = new Float64Array(4);
const ROOT = new RootSearch();

/** Answers questions about one curve. */
export class CurveSearch {
  readonly arcs: Arc[];
  /** The parameter of the last projection. */
  t = NaN;
  private readonly tree: BoxTree;

  constructor(readonly path: Path) {
    this.arcs = arcsOf(path);
    this.tree = new BoxTree(Float64Array.from(this.arcs.flatMap(({ box }) => box)));
  }

  /** It may be larger than need be. */
  get box(): [Vec, Vec] {
    return boundsOf(this.arcs.flatMap(({ box }) => [box.slice(0, 3), box.slice(3)] as Vec[]));
  }

  nearest(point: Vec): CurvePoint {
    const projected = this.project(point, [NaN, NaN, NaN]);
    return { t: this.t, point: projected };
  }

  /** Overwrites `projected` with the nearest point, and returns it. It allocates nothing. */
  project(point: Vec, projected: Vec): Vec {
    const { tree } = this;
    this.t = NaN;
    NEAREST[0] = NEAREST[1] = NEAREST[2] = NaN;
    NEAREST[3] = Infinity;
    tree.startNear(point);
    for (let arc = tree.nextItem(NEAREST); arc >= 0; arc = tree.nextItem(NEAREST)) {
      this.projectOnto(this.arcs[arc], point);
      const squared = Math.sqrt((JET[0] - point[0]) ** 2 + (JET[1] - point[1]) ** 2 + (JET[2] - point[2]) ** 2) ** 2;
      if (!(squared < NEAREST[3])) continue;
      this.t = JET[T];
      for (let c = 0; c < 3; c++) NEAREST[c] = JET[c];
      NEAREST[3] = squared;
    }
    for (let c = 0; c < 3; c++) projected[c] = NEAREST[c];
    return projected;
  }

  /** Leaves the parameter and the point in `JET`. Within the arc, they are where the distance stops falling. */
  private projectOnto({ from, to, start, end }: Arc, point: Vec): void {
    let first = 0;
    let last = 0;
    let toStart = 0;
    let toEnd = 0;
    for (let c = 0; c < 3; c++) {
      first += (start.point[c] - point[c]) * start.dt[c];
      last += (end.point[c] - point[c]) * end.dt[c];
      toStart += (start.point[c] - point[c]) ** 2;
      toEnd += (end.point[c] - point[c]) ** 2;
    }
    if (first < 0 && last > 0) {
      ROOT.a = from;
      ROOT.b = to;
      ROOT.atA = first;
      ROOT.atB = last;
      // The root is the last parameter that was tried, so its point is then in the jet.
      for (ROOT.start(); ROOT.next();) {
        JET[T] = ROOT.t;
        this.path.evaluate(JET);
        ROOT.value =
          (JET[0] - point[0]) * JET[DT] + (JET[1] - point[1]) * JET[DT + 1] + (JET[2] - point[2]) * JET[DT + 2];
      }
      JET[T] = ROOT.b;
    } else JET[T] = Math.sqrt(toStart) <= Math.sqrt(toEnd) ? from : to;
    if (JET[T] === from || JET[T] === to) for (let c = 0; c < 3; c++) JET[c] = (JET[T] === from ? start : end).point[c];
  }

  /** Where it crosses or touches a plane, in order. A stretch that lies in the plane gives its ends. */
  meetPlane(origin: Vec, normal: Vec, tolerance: number): CurvePoint[] {
    const height = (t: number): number => dot(subtract(this.path.at(t).point, origin), normal) / norm(normal);
    const cuts = [...new Set(this.arcs.flatMap((arc) => monotoneCuts(this.path, arc, normal)))];
    const heights = cuts.map(height).map((value) => (Math.abs(value) <= tolerance ? 0 : value));
    const places = cuts.flatMap((t, k) => {
      if (heights[k] === 0) return heights[k - 1] === 0 && heights[k + 1] === 0 ? [] : t;
      return heights[k] * heights[k + 1] < 0 ? rootOf(height, t, cuts[k + 1], heights[k], heights[k + 1]) : [];
    });
    const points = places.map((t) => ({ t, point: this.path.at(t).point }));
    return points.filter(({ point }, k) => k === 0 || distance(point, points[k - 1].point) > tolerance);
  }

  length(): number {
    const sum = new Float64Array(1);
    for (const { from, to, start, end } of this.arcs) {
      const tolerance = 1e-12 * distance(start.point, end.point);
      integrate((t, factor, sums) => (sums[0] += factor * norm(this.path.at(t).dt)), from, to, tolerance, sum);
    }
    return sum[0];
  }
}
