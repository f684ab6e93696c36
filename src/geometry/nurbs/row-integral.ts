// Integrals over a surface along u, at one v. The net is first blended into one row, so each node costs what a curve's point does.
import type { Vec } from "../vector.js";
import { gaussRule } from "./calculus.js";
import type { Surface } from "./surface.js";

const FINE = gaussRule(10);
/** For a surface of many spans, each of which bends little. */
const COARSE = gaussRule(6);

/** A node of the rule, with the functions in u that are not zero there. */
interface Node {
  first: number;
  values: Float64Array;
  slopes: Float64Array;
  weight: number;
}

export class RowIntegral {
  private readonly rule: [number, number][];
  /** The start, and the knots after it. */
  private readonly cuts: number[];
  /** Those of each span between the cuts, which are the same at every v. */
  private readonly spans: Node[][] = [];
  /** For each control point along u: four homogeneous coordinates, and their derivatives by v. */
  private readonly row: Float64Array;
  private readonly lowest: number;

  /** All integrals start at `from`, and positions are taken from the `origin`. */
  constructor(
    private readonly surface: Surface,
    from: number,
    private readonly origin: Vec,
  ) {
    const [along] = surface.bases;
    this.rule = along.breaks.length > 9 ? COARSE : FINE;
    this.cuts = [from, ...along.breaks.slice(1, -1).filter((knot) => knot > from)];
    this.row = new Float64Array(8 * along.size);
    this.lowest = along.evaluate(from);
  }

  /** Adds a multiple of five integrals up to u: of the area, of the flux of the position, and of the normal's coordinates. */
  add(u: number, v: number, factor: number, sums: Float64Array): void {
    const { cuts, spans } = this;
    const [along] = this.surface.bases;
    const last = along.evaluate(u);
    this.blend(v, Math.min(this.lowest, last), Math.max(this.lowest, last) + along.degree);
    let span = 0;
    for (; cuts[span + 1] < u; span++) {
      spans[span] ??= this.rule.map(([share, weight]) => {
        const { values, slopes, ...rest } = this.nodeAt(cuts[span], cuts[span + 1], share, weight);
        return { ...rest, values: values.slice(), slopes: slopes.slice() };
      });
      for (const node of spans[span]) this.addNode(node, factor, sums);
    }
    for (const [share, weight] of this.rule) this.addNode(this.nodeAt(cuts[span], u, share, weight), factor, sums);
  }

  /** Its functions last until the basis is next evaluated. */
  private nodeAt(from: number, to: number, share: number, weight: number): Node {
    const [along] = this.surface.bases;
    const first = along.evaluate(from + (to - from) * share);
    return { first, values: along.values, slopes: along.slopes, weight: weight * (to - from) };
  }

  private blend(v: number, from: number, to: number): void {
    const { row } = this;
    const { net } = this.surface;
    const across = this.surface.bases[1];
    const first = across.evaluate(v);
    const { values, slopes, degree, size } = across;
    for (let i = from; i <= to; i++) {
      for (let c = 0; c < 4; c++) {
        let value = 0;
        let slope = 0;
        for (let j = 0, at = 4 * (i * size + first) + c; j <= degree; j++, at += 4) {
          value += values[j] * net[at];
          slope += slopes[j] * net[at];
        }
        row[8 * i + c] = value;
        row[8 * i + 4 + c] = slope;
      }
    }
  }

  private addNode({ first, values, slopes, weight }: Node, factor: number, sums: Float64Array): void {
    const { row, origin } = this;
    // The weight, and then for each coordinate the quotient rule.
    let w = 0;
    let wu = 0;
    let wv = 0;
    for (let i = 0, at = 8 * first + 3; i < values.length; i++, at += 8) {
      w += values[i] * row[at];
      wu += slopes[i] * row[at];
      wv += values[i] * row[at + 4];
    }
    for (let c = 0; c < 3; c++) {
      let x = 0;
      let xu = 0;
      let xv = 0;
      for (let i = 0, at = 8 * first + c; i < values.length; i++, at += 8) {
        x += values[i] * row[at];
        xu += slopes[i] * row[at];
        xv += values[i] * row[at + 4];
      }
      JET[c] = x / w + (this.surface.points[0][0][c] - origin[c]);
      JET[3 + c] = (xu - (wu * x) / w) / w;
      JET[6 + c] = (xv - (wv * x) / w) / w;
    }
    const share = factor * weight;
    const nx = JET[4] * JET[8] - JET[5] * JET[7];
    const ny = JET[5] * JET[6] - JET[3] * JET[8];
    const nz = JET[3] * JET[7] - JET[4] * JET[6];
    sums[0] += share * Math.sqrt(nx * nx + ny * ny + nz * nz);
    sums[1] += share * (JET[0] * nx + JET[1] * ny + JET[2] * nz);
    sums[2] += share * nx;
    sums[3] += share * ny;
    sums[4] += share * nz;
  }
}

/** A point, and its derivatives by u and by v. */
const JET = new Float64Array(9);
