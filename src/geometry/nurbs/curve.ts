import type { Vec } from "../vector.js";
import { Basis, basisFault } from "./basis.js";
import { blended, checkNet, homogeneous } from "./net.js";

/** A point of a curve, and its first and second derivatives. */
export interface CurveJet {
  point: Vec;
  dt: Vec;
  dtt: Vec;
}

/** A curve in any form. It is smooth between its breaks, of which the first and the last are its ends. */
export interface Path {
  readonly breaks: readonly number[];
  at(t: number): CurveJet;
}

const sums = new Float64Array(12);

/** A NURBS curve. One in a face's parameters has z = 0. */
export class Curve implements Path {
  /** @internal */
  readonly basis: Basis;
  private readonly net: Float64Array;

  constructor(
    readonly degree: number,
    readonly knots: readonly number[],
    readonly points: readonly Vec[],
    readonly weights: readonly number[] = points.map(() => 1),
  ) {
    checkNet(points, weights, basisFault(degree, knots, points.length));
    this.basis = new Basis(degree, knots);
    this.net = homogeneous(points, weights);
  }

  get breaks(): readonly number[] {
    return this.basis.breaks;
  }

  get domain(): [number, number] {
    return [this.basis.from, this.basis.to];
  }

  at(t: number): CurveJet {
    const { basis, net, points } = this;
    const first = basis.evaluate(t);
    sums.fill(0);
    for (let k = 0; k <= this.degree; k++) {
      for (let c = 0; c < 4; c++) {
        const value = net[4 * (first + k) + c];
        sums[c] += basis.values[k] * value;
        sums[4 + c] += basis.slopes[k] * value;
        sums[8 + c] += basis.bends[k] * value;
      }
    }
    const jet: CurveJet = { point: [0, 0, 0], dt: [0, 0, 0], dtt: [0, 0, 0] };
    for (let c = 0; c < 3; c++) {
      const offset = sums[c] / sums[3];
      jet.point[c] = points[0][c] + offset;
      jet.dt[c] = (sums[4 + c] - sums[7] * offset) / sums[3];
      jet.dtt[c] = (sums[8 + c] - 2 * sums[7] * jet.dt[c] - sums[11] * offset) / sums[3];
    }
    return jet;
  }

  /**
   * The same points at the same parameters, from one to another.
   * @internal
   */
  part(from: number, to: number): Curve {
    if (from === this.knots[0] && to === this.knots.at(-1)) return this;
    const { basis, blends } = this.basis.part(from, to);
    const controls = blends.map((blend) => blended(blend, (k) => ({ point: this.points[k], weight: this.weights[k] })));
    return new Curve(
      this.degree,
      basis.knots,
      controls.map(({ point }) => point),
      controls.map(({ weight }) => weight),
    );
  }

  /**
   * It has at -t the point that this has at t.
   * @internal
   */
  reversed(): Curve {
    const knots = this.knots.map((knot) => 0 - knot).reverse();
    return new Curve(this.degree, knots, this.points.toReversed(), this.weights.toReversed());
  }

  /**
   * Its image under an affine map.
   * @internal
   */
  mapped(move: (point: Vec) => Vec): Curve {
    return new Curve(this.degree, this.knots, this.points.map(move), this.weights);
  }
}
