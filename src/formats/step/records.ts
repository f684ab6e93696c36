// The records of a STEP file, and those of its geometry.
import type { Curve } from "../../geometry/nurbs/curve.js";
import type { Analytic, Circle, Frame } from "../../geometry/nurbs/recognition.js";
import type { Surface } from "../../geometry/nurbs/surface.js";
import { distance, subtract, unit, type Vec } from "../../geometry/vector.js";

const SURFACES: Record<Analytic["kind"], string> = {
  plane: "PLANE",
  cylinder: "CYLINDRICAL_SURFACE",
  cone: "CONICAL_SURFACE",
  sphere: "SPHERICAL_SURFACE",
  torus: "TOROIDAL_SURFACE",
};

/** A real always has its point, and its exponent a capital. */
export function real(value: number): string {
  return String(value)
    .replace(/^(-?\d+)(?=e|$)/, "$1.")
    .toUpperCase();
}

/** Whatever is not plain ASCII is spelt in hexadecimal, so that it stays text. So is a quote, as some readers misread a doubled one. */
export function text(given: string): string {
  const spelt = (letter: string): string => {
    const digits = letter.codePointAt(0)!.toString(16).toUpperCase();
    return digits.length === 2 ? `\\X\\${digits}` : `\\X4\\${digits.padStart(8, "0")}\\X0\\`;
  };
  return `'${given.replace(/[^ -~]|['\\]/gu, spelt)}'`;
}

export function listText(items: readonly (string | number)[]): string {
  return `(${items.map((item, k) => (k % 6 === 5 ? `\n  ${item}` : item)).join(",")})`;
}

export function truth(holds: boolean): string {
  return holds ? ".T." : ".F.";
}

/** How often each distinct knot is repeated, and those knots. */
function knotLists(knots: readonly number[]): [string, string] {
  const repeats = new Map<number, number>();
  for (const knot of knots) repeats.set(knot, (repeats.get(knot) ?? 0) + 1);
  return [listText([...repeats.values()]), listText([...repeats.keys()].map(real))];
}

export class Records {
  readonly lines: string[] = [];

  /** Returns its name. */
  add(record: string): string {
    return `#${this.lines.push(`#${this.lines.length + 1}=${record};`)}`;
  }

  point(coordinates: readonly number[]): string {
    return this.add(`CARTESIAN_POINT('',${listText(coordinates.map(real))})`);
  }

  private direction(along: Vec): string {
    return this.add(`DIRECTION('',${listText(unit(along).map(real))})`);
  }

  frame({ origin, z, x }: Frame): string {
    return this.add(`AXIS2_PLACEMENT_3D('',${this.point(origin)},${this.direction(z)},${this.direction(x)})`);
  }

  line(start: Vec, end: Vec): string {
    const vector = this.add(`VECTOR('',${this.direction(subtract(end, start))},${real(distance(start, end))})`);
    return this.add(`LINE('',${this.point(start)},${vector})`);
  }

  circle(circle: Circle): string {
    return this.add(`CIRCLE('',${this.frame(circle)},${real(circle.radius)})`);
  }

  analytic(surface: Analytic): string {
    return this.add(`${SURFACES[surface.kind]}('',${[this.frame(surface), ...surface.sizes.map(real)]})`);
  }

  curve({ degree, knots, points, weights }: Curve, width: number): string {
    const net = `${degree},${listText(points.map((point) => this.point(point.slice(0, width))))},.UNSPECIFIED.,.U.,.U.`;
    return this.spline(
      "CURVE",
      net,
      knotLists(knots),
      weights.some((weight) => weight !== 1) && listText(weights.map(real)),
    );
  }

  surface({ degrees, knots, points, weights }: Surface): string {
    const net = `${degrees},${listText(points.map((row) => listText(row.map((point) => this.point(point)))))},.UNSPECIFIED.,.U.,.U.,.U.`;
    const [u, v] = knots.map(knotLists);
    const isRational = weights.flat().some((weight) => weight !== 1);
    return this.spline(
      "SURFACE",
      net,
      [u[0], v[0], u[1], v[1]],
      isRational && listText(weights.map((row) => listText(row.map(real)))),
    );
  }

  /** A rational one is a record of several kinds at once, which stand in the order of the alphabet. */
  private spline(kind: "CURVE" | "SURFACE", net: string, knots: string[], weights: string | false): string {
    const spans = `${knots.join(",")},.UNSPECIFIED.`;
    if (!weights) return this.add(`B_SPLINE_${kind}_WITH_KNOTS('',${net},${spans})`);
    const parts = [
      `BOUNDED_${kind}()`,
      `B_SPLINE_${kind}(${net})`,
      `B_SPLINE_${kind}_WITH_KNOTS(${spans})`,
      `${kind}()`,
      "GEOMETRIC_REPRESENTATION_ITEM()",
      `RATIONAL_B_SPLINE_${kind}(${weights})`,
      "REPRESENTATION_ITEM('')",
    ];
    return this.add(`(${parts.sort().join("\n  ")})`);
  }
}
