import { range } from "../../base/lists.js";
import type { Vec } from "../vector.js";
import { Basis, basisFault, MAX_DEGREE } from "./basis.js";
import { Curve, type CurveJet, type Path } from "./curve.js";
import { blended, checkNet, type Control, homogeneous, pointAmong } from "./net.js";

/** A point of a surface, and its first and second derivatives. */
export interface SurfaceJet {
  point: Vec;
  du: Vec;
  dv: Vec;
  duu: Vec;
  duv: Vec;
  dvv: Vec;
}

/** From and to in u, then in v. */
export type Rectangle = readonly [number, number, number, number];

const sums = new Float64Array(24);
/** For each row of the net that a point depends on: its homogeneous point at that v. */
const column = new Float64Array(4 * (MAX_DEGREE + 1));
const sumAt = (at: number): Vec => [sums[at], sums[at + 1], sums[at + 2]];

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
    const { net } = this;
    const along = this.bases[0];
    const across = this.bases[1];
    const first = along.evaluate(u) * across.size + across.evaluate(v);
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
      sums[c] = sum;
      sums[4 + c] = du;
      sums[8 + c] = dv;
      sums[12 + c] = duu;
      sums[16 + c] = duv;
      sums[20 + c] = dvv;
    }
    // The quotient rule, in place.
    const weight = sums[3];
    for (let c = 0; c < 3; c++) {
      const offset = sums[c] / weight;
      const du = (sums[4 + c] = (sums[4 + c] - sums[7] * offset) / weight);
      const dv = (sums[8 + c] = (sums[8 + c] - sums[11] * offset) / weight);
      sums[c] = this.points[0][0][c] + offset;
      sums[12 + c] = (sums[12 + c] - 2 * sums[7] * du - sums[15] * offset) / weight;
      sums[16 + c] = (sums[16 + c] - sums[7] * dv - sums[11] * du - sums[19] * offset) / weight;
      sums[20 + c] = (sums[20 + c] - 2 * sums[11] * dv - sums[23] * offset) / weight;
    }
    return { point: sumAt(0), du: sumAt(4), dv: sumAt(8), duu: sumAt(12), duv: sumAt(16), dvv: sumAt(20) };
  }

  /**
   * The point that `at` gives, at less cost.
   * @internal
   */
  pointAt(u: number, v: number): Vec {
    const { net } = this;
    const along = this.bases[0];
    const { values, size } = this.bases[1];
    const first = along.evaluateValues(u) * size + this.bases[1].evaluateValues(v);
    for (let i = 0; i <= along.degree; i++) {
      for (let c = 0; c < 4; c++) {
        let value = 0;
        for (let j = 0, at = 4 * (first + i * size) + c; j < values.length; j++, at += 4) value += values[j] * net[at];
        column[4 * i + c] = value;
      }
    }
    return pointAmong(column, 0, along.values, this.points[0][0]);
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
    const inner = this.curve.at(t);
    const { point, du, dv, duu, duv, dvv } = this.surface.at(inner.point[0], inner.point[1]);
    const [u, v] = inner.dt;
    const jet: CurveJet = { point, dt: [0, 0, 0], dtt: [0, 0, 0] };
    for (let c = 0; c < 3; c++) {
      jet.dt[c] = u * du[c] + v * dv[c];
      jet.dtt[c] = u * u * duu[c] + 2 * u * v * duv[c] + v * v * dvv[c] + inner.dtt[0] * du[c] + inner.dtt[1] * dv[c];
    }
    return jet;
  }

  /** @internal */
  pointAt(t: number): Vec {
    const uv = this.curve.pointAt(t);
    return this.surface.pointAt(uv[0], uv[1]);
  }
}
