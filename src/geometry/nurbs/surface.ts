import { range } from "../../base/lists.js";
import type { Vec } from "../vector.js";
import { Basis, basisFault, MAX_DEGREE } from "./basis.js";
import { Curve, type Path } from "./curve.js";
import {
  type CurveJet,
  curveJetOf,
  DT,
  DTT,
  DU,
  DUU,
  DUV,
  DV,
  DVV,
  packedJet,
  partOf,
  type SurfaceJet,
  surfaceJetOf,
  T,
  U,
  V,
} from "./jets.js";
import { blended, checkNet, type Control, homogeneous, pointAmong } from "./net.js";

export type { SurfaceJet };

/** From and to in u, then in v. */
export type Rectangle = readonly [number, number, number, number];

const JET = packedJet();
/** That of the surface under a curve. */
const UNDER = packedJet();
/** For each row of the net that a point depends on: its homogeneous point at that v. */
const column = new Float64Array(4 * (MAX_DEGREE + 1));

/** A NURBS surface. `points[i][j]` is the i-th along u and the j-th along v. */
export class Surface {
  /** @internal */
  readonly bases: [Basis, Basis];
  readonly domain: Rectangle;
  /**
   * Four homogeneous coordinates for each control point, taken from the first.
   * @internal
   */
  readonly net: Float64Array;

  constructor(
    readonly degrees: readonly [number, number],
    readonly knots: readonly [readonly number[], readonly number[]],
    readonly points: readonly (readonly Vec[])[],
    readonly weights: readonly (readonly number[])[] = points.map((row) => row.map(() => 1)),
  ) {
    const sizes = [points.length, points[0]?.length ?? 0];
    const ragged = [...points, ...weights].some(({ length }) => length !== sizes[1]);
    const faults = sizes.map((size, axis) => basisFault(degrees[axis], knots[axis], size));
    const allPoints = points.flat();
    const allWeights = weights.flat();
    checkNet(allPoints, allWeights, ragged ? "the rows must have one length" : (faults[0] ?? faults[1]));
    const [u, v] = (this.bases = [new Basis(degrees[0], knots[0]), new Basis(degrees[1], knots[1])]);
    this.domain = [u.from, u.to, v.from, v.to];
    this.net = homogeneous(allPoints, allWeights);
  }

  at(u: number, v: number): SurfaceJet {
    JET[U] = u;
    JET[V] = v;
    this.evaluate(JET);
    return surfaceJetOf(JET);
  }

  /**
   * The point that `at` gives, at less cost.
   * @internal
   */
  pointAt(u: number, v: number): Vec {
    JET[U] = u;
    JET[V] = v;
    this.evaluatePoint(JET);
    return partOf(JET);
  }

  /**
   * Fills a packed jet from its parameters.
   * @internal
   */
  evaluate(jet: Float64Array): void {
    const { net } = this;
    const along = this.bases[0];
    const across = this.bases[1];
    const first = along.evaluateAt(jet, U) * across.size + across.evaluateAt(jet, V);
    const { values, slopes, bends, size } = across;
    for (let c = 0; c < 4; c++) {
      let sum = 0;
      let du = 0;
      let dv = 0;
      let duu = 0;
      let duv = 0;
      let dvv = 0;
      for (let i = 0; i <= along.degree; i++) {
        let value = 0;
        let slope = 0;
        let bend = 0;
        for (let j = 0, at = 4 * (first + i * size) + c; j < values.length; j++, at += 4) {
          value += values[j] * net[at];
          slope += slopes[j] * net[at];
          bend += bends[j] * net[at];
        }
        sum += along.values[i] * value;
        du += along.slopes[i] * value;
        dv += along.values[i] * slope;
        duu += along.bends[i] * value;
        duv += along.slopes[i] * slope;
        dvv += along.values[i] * bend;
      }
      jet[c] = sum;
      jet[DU + c] = du;
      jet[DV + c] = dv;
      jet[DUU + c] = duu;
      jet[DUV + c] = duv;
      jet[DVV + c] = dvv;
    }
    // The quotient rule, in place.
    const origin = this.points[0][0];
    const weight = jet[3];
    const weightU = jet[DU + 3];
    const weightV = jet[DV + 3];
    for (let c = 0; c < 3; c++) {
      const offset = jet[c] / weight;
      const du = (jet[DU + c] = (jet[DU + c] - weightU * offset) / weight);
      const dv = (jet[DV + c] = (jet[DV + c] - weightV * offset) / weight);
      jet[c] = origin[c] + offset;
      jet[DUU + c] = (jet[DUU + c] - 2 * weightU * du - jet[DUU + 3] * offset) / weight;
      jet[DUV + c] = (jet[DUV + c] - weightU * dv - weightV * du - jet[DUV + 3] * offset) / weight;
      jet[DVV + c] = (jet[DVV + c] - 2 * weightV * dv - jet[DVV + 3] * offset) / weight;
    }
  }

  /**
   * As `evaluate`, but only the point.
   * @internal
   */
  evaluatePoint(jet: Float64Array): void {
    const { net } = this;
    const along = this.bases[0];
    const { values, size } = this.bases[1];
    const first = along.evaluateValuesAt(jet, U) * size + this.bases[1].evaluateValuesAt(jet, V);
    for (let i = 0; i <= along.degree; i++) {
      for (let c = 0; c < 4; c++) {
        let value = 0;
        for (let j = 0, at = 4 * (first + i * size) + c; j < values.length; j++, at += 4) value += values[j] * net[at];
        column[4 * i + c] = value;
      }
    }
    pointAmong(column, 0, along.values, this.points[0][0], jet);
  }

  /**
   * The control points of a part, whose convex hull holds it.
   * @internal
   */
  hullOf([u0, u1, v0, v1]: Rectangle): Vec[][] {
    const rows = this.bases[0].part(u0, u1).blends;
    const columns = this.bases[1].part(v0, v1).blends;
    const controlAt = (i: number, j: number): Control => ({ point: this.points[i][j], weight: this.weights[i][j] });
    return rows.map((row) => {
      const known: Control[] = [];
      return columns.map((column) => blended(column, (j) => (known[j] ??= blended(row, (i) => controlAt(i, j)))).point);
    });
  }

  /**
   * Its image under an affine map.
   * @internal
   */
  mapped(move: (point: Vec) => Vec): Surface {
    const points = this.points.map((row) => row.map((point) => move(point)));
    return new Surface(this.degrees, this.knots, points, this.weights);
  }

  /**
   * With u and v exchanged.
   * @internal
   */
  transposed(): Surface {
    const turn = <T>(rows: readonly (readonly T[])[]): T[][] => rows[0].map((_, j) => rows.map((row) => row[j]));
    const { degrees, knots } = this;
    return new Surface([degrees[1], degrees[0]], [knots[1], knots[0]], turn(this.points), turn(this.weights));
  }

  /**
   * The curve along u at a value of v.
   * @internal
   */
  alongU(v: number): Curve {
    const blend = { first: this.bases[1].evaluate(v), shares: [...this.bases[1].values] };
    const controls = range(this.points.length).map((i) =>
      blended(blend, (j) => ({ point: this.points[i][j], weight: this.weights[i][j] })),
    );
    return new Curve(
      this.degrees[0],
      this.knots[0],
      controls.map(({ point }) => point),
      controls.map(({ weight }) => weight),
    );
  }
}

/** A curve in a surface's parameters, composed with that surface. */
export class CurveOnSurface implements Path {
  readonly breaks: readonly number[];

  constructor(
    readonly curve: Curve,
    readonly surface: Surface,
  ) {
    this.breaks = curve.breaks;
  }

  at(t: number): CurveJet {
    JET[T] = t;
    this.evaluate(JET);
    return curveJetOf(JET);
  }

  /** @internal */
  evaluate(jet: Float64Array): void {
    this.curve.evaluate(jet);
    UNDER[U] = jet[0];
    UNDER[V] = jet[1];
    this.surface.evaluate(UNDER);
    const u = jet[DT];
    const v = jet[DT + 1];
    const uu = jet[DTT];
    const vv = jet[DTT + 1];
    for (let c = 0; c < 3; c++) {
      const du = UNDER[DU + c];
      const dv = UNDER[DV + c];
      jet[c] = UNDER[c];
      jet[DT + c] = u * du + v * dv;
      jet[DTT + c] = u * u * UNDER[DUU + c] + 2 * u * v * UNDER[DUV + c] + v * v * UNDER[DVV + c] + uu * du + vv * dv;
    }
  }

  /** @internal */
  pointAt(t: number): Vec {
    const uv = this.curve.pointAt(t);
    return this.surface.pointAt(uv[0], uv[1]);
  }
}
