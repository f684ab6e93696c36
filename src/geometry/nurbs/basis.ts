import { range } from "../../base/lists.js";

/** OpenCascade's limit, so that every spline can be handed to it. */
export const MAX_DEGREE = 25;

const PARAMETER = new Float64Array(1);

/** A new control point, as a blend of the old ones from `first` on. */
export interface Blend {
  first: number;
  shares: number[];
}

/** The B-spline functions of one degree over some knots. */
export class Basis {
  /** The number of functions, and so of control points. */
  readonly size: number;
  readonly from: number;
  readonly to: number;
  /** The distinct knots from `from` to `to`. Between two of them every function is a polynomial. */
  readonly breaks: number[];
  /** What `evaluate` leaves: the functions that are not zero, and their first and second derivatives. */
  readonly values: Float64Array;
  readonly slopes: Float64Array;
  readonly bends: Float64Array;
  /** That of the last call, which is usually that of the next. */
  private span: number;

  constructor(
    readonly degree: number,
    readonly knots: readonly number[],
  ) {
    this.size = knots.length - degree - 1;
    this.from = knots[degree];
    this.to = knots[this.size];
    this.breaks = [this.from];
    for (let k = degree + 1; k <= this.size; k++) if (knots[k] > knots[k - 1]) this.breaks.push(knots[k]);
    this.values = new Float64Array(degree + 1);
    this.slopes = new Float64Array(degree + 1);
    this.bends = new Float64Array(degree + 1);
    this.span = degree;
  }

  /** That of polynomials which only meet at the breaks. */
  static ofPieces(degree: number, breaks: readonly number[]): Basis {
    const knots = [breaks[0]];
    for (const knot of breaks) for (let k = 0; k < degree; k++) knots.push(knot);
    knots.push(breaks.at(-1)!);
    return new Basis(degree, knots);
  }

  /** The last knot at or before t that starts a span. Beyond the ends, the end spans go on. */
  private spanAt(parameters: Float64Array, index: number): number {
    const { knots } = this;
    const t = parameters[index];
    if (knots[this.span] <= t && t < knots[this.span + 1]) return this.span;
    let low = this.degree;
    let high = this.size;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (knots[middle] <= this.from || (knots[middle] <= t && knots[middle] < this.to)) low = middle;
      else high = middle;
    }
    return (this.span = low);
  }

  private spanOf(t: number): number {
    PARAMETER[0] = t;
    return this.spanAt(PARAMETER, 0);
  }

  /** The number of the first function that is not zero at t. */
  firstAt(t: number): number {
    return this.spanOf(t) - this.degree;
  }

  /** Fills `values`, `slopes` and `bends`, and returns the number of the first function. */
  evaluate(t: number): number {
    PARAMETER[0] = t;
    return this.evaluateAt(PARAMETER, 0);
  }

  /** As `evaluateAt`, but it leaves only the values. */
  evaluateValuesAt(parameters: Float64Array, index: number): number {
    const { degree, knots, values } = this;
    const t = parameters[index];
    const span = this.spanAt(parameters, index);
    values[0] = 1;
    for (let level = 1; level <= degree; level++) {
      let value = 0;
      for (let k = 0; k < level; k++) {
        const low = knots[span + 1 - level + k];
        const high = knots[span + 1 + k];
        const a = values[k] / (high - low);
        values[k] = value + (high - t) * a;
        value = (t - low) * a;
      }
      values[level] = value;
    }
    return span - degree;
  }

  /** As `evaluate`, at a parameter in an array. It is de Boor's recurrence, with its derivatives by the product rule. */
  evaluateAt(parameters: Float64Array, index: number): number {
    const { degree, knots, values, slopes, bends } = this;
    const t = parameters[index];
    const span = this.spanAt(parameters, index);
    values[0] = 1;
    slopes[0] = bends[0] = 0;
    for (let level = 1; level <= degree; level++) {
      let value = 0;
      let slope = 0;
      let bend = 0;
      for (let k = 0; k < level; k++) {
        const low = knots[span + 1 - level + k];
        const high = knots[span + 1 + k];
        const a = values[k] / (high - low);
        const rate = 1 / (high - low);
        const b = slopes[k] * rate;
        const c = bends[k] * rate;
        values[k] = value + (high - t) * a;
        slopes[k] = slope + (high - t) * b - a;
        bends[k] = bend + (high - t) * c - 2 * b;
        value = (t - low) * a;
        slope = (t - low) * b + a;
        bend = (t - low) * c + 2 * b;
      }
      values[level] = value;
      slopes[level] = slope;
      bends[level] = bend;
    }
    return span - degree;
  }

  /** The basis of a stretch, clamped at its ends, and how its control points come from ours (the Oslo algorithm). */
  part(from: number, to: number): { basis: Basis; blends: Blend[] } {
    const { degree, knots } = this;
    const inner = knots.slice(this.spanOf(from) + 1, this.spanOf(to) + 1).filter((knot) => knot < to);
    const own = [...Array(degree + 1).fill(from), ...inner, ...Array(degree + 1).fill(to)];
    const blends = range(inner.length + degree + 1).map((point) => {
      const span = this.spanOf(own[point]);
      const shares = [1];
      for (let level = 1; level <= degree; level++) {
        let carried = 0;
        for (let k = 0; k < level; k++) {
          const low = knots[span + 1 - level + k];
          const high = knots[span + 1 + k];
          const t = own[point + level];
          const share = shares[k] / (high - low);
          shares[k] = carried + (high - t) * share;
          carried = (t - low) * share;
        }
        shares.push(carried);
      }
      return { first: span - degree, shares };
    });
    return { basis: new Basis(degree, own), blends };
  }
}

/** What is wrong with a degree and its knots for so many control points, if anything. */
export function basisFault(degree: number, knots: readonly number[], points: number): string | undefined {
  if (!Number.isInteger(degree) || degree < 1 || degree > MAX_DEGREE) return `a degree must be from 1 to ${MAX_DEGREE}`;
  if (points <= degree) return `degree ${degree} needs ${degree + 1} control points or more`;
  if (knots.length !== points + degree + 1)
    return `${points} control points of degree ${degree} need ${points + degree + 1} knots, and there are ${knots.length}`;
  const from = knots[degree];
  const to = knots[points];
  if (!knots.every((knot, k) => Number.isFinite(knot) && !(knot < knots[k - 1])) || !(from < to))
    return "the knots must rise";
  const torn = knots.find((knot, k) => knot > from && knot < to && knot === knots[k + degree]);
  return torn === undefined
    ? undefined
    : `the knot ${torn} is repeated more often than the degree, which tears the mapping`;
}
