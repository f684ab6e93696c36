import type { Vec } from "../vector.js";
import { Basis, basisFault } from "./basis.js";
import { type CurveJet, curveJetOf, DT, DTT, packedJet, partOf, T } from "./jets.js";
import { blended, checkNet, homogeneous, pointAmong } from "./net.js";

export type { CurveJet };

const JET = packedJet();

/** A curve in any form. It is smooth between its breaks, of which the first and the last are its ends. */
export interface Path {
  readonly breaks: readonly number[];
  at(t: number): CurveJet;
  /**
   * The point that `at` gives, at less cost.
   * @internal
   */
  pointAt(t: number): Vec;
  /**
   * Fills a packed jet from its parameter.
   * @internal
   */
  evaluate(jet: Float64Array): void;
}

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
    JET[T] = t;
    this.evaluate(JET);
    return curveJetOf(JET);
  }

  /** @internal */
  pointAt(t: number): Vec {
    JET[T] = t;
    this.evaluatePoint(JET);
    return partOf(JET);
  }

  /** @internal */
  evaluate(jet: Float64Array): void {
    const { basis, net } = this;
    const { values, slopes, bends } = basis;
    const first = 4 * basis.evaluateAt(jet, T);
    const origin = this.points[0];
    // The weight comes first, and then each coordinate by the quotient rule.
    for (let c = 3; c >= 0; c--) {
      let value = 0;
      let slope = 0;
      let bend = 0;
      for (let k = 0, at = first + c; k < values.length; k++, at += 4) {
        value += values[k] * net[at];
        slope += slopes[k] * net[at];
        bend += bends[k] * net[at];
      }
      if (c === 3) {
        jet[3] = value;
        jet[DT + 3] = slope;
        jet[DTT + 3] = bend;
        continue;
      }
      const offset = value / jet[3];
      jet[c] = origin[c] + offset;
      jet[DT + c] = (slope - jet[DT + 3] * offset) / jet[3];
      jet[DTT + c] = (bend - 2 * jet[DT + 3] * jet[DT + c] - jet[DTT + 3] * offset) / jet[3];
    }
  }

  /**
   * As `evaluate`, but only the point.
   * @internal
   */
  evaluatePoint(jet: Float64Array): void {
    const first = this.basis.evaluateValuesAt(jet, T);
    pointAmong(this.net, first, this.basis.values, this.points[0], jet);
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
