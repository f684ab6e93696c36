// A chart that knows how large its triangles should be.
import { range } from "../../base/lists.js";
import { applyForm, formsOf, type QuadraticForm, regularJet } from "../../geometry/nurbs/differential.js";
import type { Pair } from "../../geometry/plane/outline.js";
import { Chart } from "../chart.js";
import type { Face } from "../face.js";
import type { Fineness } from "./fineness.js";

export class MeasuredChart extends Chart {
  constructor(
    face: Face,
    private readonly fineness: Fineness,
  ) {
    super(face);
  }

  /**
   * The surface's metric, weighted by direction: a step has length 1 in it when it is about as long as the size, the
   * deviation and the angle allow together. So triangles are equilateral where the size rules, and stretch along a tight fillet.
   */
  private metricIn(u: number, v: number): QuadraticForm {
    const { size, deviation, angle } = this.fineness;
    const { first, second, mean, gauss } = formsOf(regularJet(this.face.surface, u, v, 1e-4));
    const curvatures = Math.sqrt(Math.max(0, 4 * mean * mean - 2 * gauss + 2 * Math.abs(gauss))) || Infinity;
    return first.map((own, k) => {
      const third = 2 * mean * second[k] - gauss * own;
      return own / size ** 2 + third / angle ** 2 + (third + Math.abs(gauss) * own) / curvatures / (8 * deviation);
    }) as QuadraticForm;
  }

  /** About how many points the face will need: its area in the metric. */
  get estimate(): number {
    const [u0, u1, v0, v1] = this.domain;
    const count = 6;
    const places = range(count ** 2).map((k): Pair => [
      u0 + ((k % count) + 0.5) * ((u1 - u0) / count),
      v0 + (Math.floor(k / count) + 0.5) * ((v1 - v0) / count),
    ]);
    const forms = places.filter(([u, v]) => this.face.contains(u, v)).map(([u, v]) => this.metricIn(u, v));
    const area = forms.reduce((sum, [uu, uv, vv]) => sum + Math.sqrt(Math.max(0, uu * vv - uv * uv)), 0);
    return Math.max((area * (u1 - u0) * (v1 - v0)) / count ** 2, this.face.area / this.fineness.size ** 2);
  }

  /** That metric on steps in the plane. */
  metricAt([x, y]: readonly number[]): QuadraticForm {
    const weighted = this.metricIn(...this.toParameters([x, y]));
    const [a, b] = this.ratesAt(x, y);
    const xx = applyForm(weighted, a[0], a[1]);
    const yy = applyForm(weighted, b[0], b[1]);
    return [xx, weighted[0] * a[0] * b[0] + weighted[1] * (a[0] * b[1] + a[1] * b[0]) + weighted[2] * a[1] * b[1], yy];
  }
}
