// Integrals over a surface along u, at one v. The net is first blended into one row, so each node costs what a curve's point does.
import { subtract, type Vec } from "../vector.js";
import { gaussRule } from "./calculus.js";
import { flatInverse } from "./forms.js";
import type { Surface } from "./surface.js";

const FINE = gaussRule(10);
/** For a surface of many spans, each of which bends little. */
const COARSE = gaussRule(6);
/** On a parallelogram, all that is integrated is constant. */
const FLAT = gaussRule(1);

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
  /** From the origin to the point that the net is taken from. */
  private readonly shift: Vec;

  /** No integral starts before `from`, and positions are taken from the `origin`. */
  constructor(
    private readonly surface: Surface,
    from: number,
    origin: Vec,
  ) {
    const [along] = surface.bases;
    this.rule = flatInverse(surface) ? FLAT : along.breaks.length > 9 ? COARSE : FINE;
    this.cuts = [from, ...along.breaks.slice(1, -1).filter((knot) => knot > from)];
    this.row = new Float64Array(8 * along.size);
    this.shift = subtract(surface.points[0][0], origin);
  }

  /** The last of the start and the knots that is not beyond u. */
  cutBefore(u: number): number {
    return this.cuts.findLast((cut) => cut <= u) ?? this.cuts[0];
  }

  /** Adds a multiple of five integrals from a cut to u: of the area, of the flux of the position, and of the normal's coordinates. */
  add(cut: number, u: number, v: number, factor: number, sums: Float64Array): void {
    const { cuts, spans, rule } = this;
    const along = this.surface.bases[0];
    const first = along.firstAt(cut);
    const last = along.firstAt(u);
    this.blend(v, Math.min(first, last), Math.max(first, last) + along.degree);
    let span = cuts.indexOf(cut);
    for (; cuts[span + 1] <= u; span++)
      for (const node of (spans[span] ??= this.nodesIn(span)))
        this.addNode(node.first, node.values, node.slopes, factor * node.weight, sums);
    const width = u - cuts[span];
    for (let k = 0; width !== 0 && k < rule.length; k++) {
      const own = along.evaluate(cuts[span] + width * rule[k][0]);
      this.addNode(own, along.values, along.slopes, factor * width * rule[k][1], sums);
    }
  }

  private nodesIn(span: number): Node[] {
    const [along] = this.surface.bases;
    const [from, to] = this.cuts.slice(span);
    return this.rule.map(([share, weight]) => {
      const first = along.evaluate(from + (to - from) * share);
      return { first, values: along.values.slice(), slopes: along.slopes.slice(), weight: weight * (to - from) };
    });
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

  private addNode(first: number, values: Float64Array, slopes: Float64Array, share: number, sums: Float64Array): void {
    const { row, shift } = this;
    let x = 0;
    let y = 0;
    let z = 0;
    let w = 0;
    let xu = 0;
    let yu = 0;
    let zu = 0;
    let wu = 0;
    let xv = 0;
    let yv = 0;
    let zv = 0;
    let wv = 0;
    for (let i = 0, at = 8 * first; i < values.length; i++, at += 8) {
      const value = values[i];
      const slope = slopes[i];
      x += value * row[at];
      y += value * row[at + 1];
      z += value * row[at + 2];
      w += value * row[at + 3];
      xu += slope * row[at];
      yu += slope * row[at + 1];
      zu += slope * row[at + 2];
      wu += slope * row[at + 3];
      xv += value * row[at + 4];
      yv += value * row[at + 5];
      zv += value * row[at + 6];
      wv += value * row[at + 7];
    }
    // The quotient rule.
    const rate = 1 / w;
    x *= rate;
    y *= rate;
    z *= rate;
    xu = (xu - wu * x) * rate;
    yu = (yu - wu * y) * rate;
    zu = (zu - wu * z) * rate;
    xv = (xv - wv * x) * rate;
    yv = (yv - wv * y) * rate;
    zv = (zv - wv * z) * rate;
    const nx = yu * zv - zu * yv;
    const ny = zu * xv - xu * zv;
    const nz = xu * yv - yu * xv;
    sums[0] += share * Math.sqrt(nx * nx + ny * ny + nz * nz);
    sums[1] += share * ((x + shift[0]) * nx + (y + shift[1]) * ny + (z + shift[2]) * nz);
    sums[2] += share * nx;
    sums[3] += share * ny;
    sums[4] += share * nz;
  }
}
