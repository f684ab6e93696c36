// The part of a NURBS between any parameters: across the seam of a periodic one, or beyond the ends of another.
import type { Basis, Blend } from "./basis.js";
import { Curve } from "./curve.js";
import { blended, type Control } from "./net.js";
import { type Rectangle, Surface } from "./surface.js";

/** An end this near to a knot, as a share of the part, is taken to be at it. A shorter span would have noisy derivatives. */
const SNAP = 1e-8;
/** A range of more periods than this is damage, and would only fill the memory. */
const MAX_PERIODS = 16;

/** The clamped knots of a part, and how its control points come from those of the basis. */
function unrolled(basis: Basis, from: number, to: number, isPeriodic: boolean): { knots: number[]; blends: Blend[] } {
  const { degree, breaks } = basis;
  const slack = SNAP * (to - from);
  const snapped = (t: number): number => breaks.find((knot) => Math.abs(knot - t) <= slack) ?? t;
  const period = basis.to - basis.from;
  const first = isPeriodic ? Math.floor((from + slack - basis.from) / period) : 0;
  const last = isPeriodic ? Math.min(first + MAX_PERIODS, Math.floor((to - slack - basis.from) / period)) : 0;
  const knots: number[] = Array(degree + 1).fill(from);
  const blends: Blend[] = [];
  for (let turn = first; turn <= last; turn++) {
    const shift = turn * period;
    const part = basis.part(
      turn === first ? snapped(from - shift) : basis.from,
      turn === last ? snapped(to - shift) : basis.to,
    );
    // Two turns share the control point between them.
    for (const blend of part.blends.slice(turn === first ? 0 : 1)) blends.push(blend);
    for (const knot of part.basis.knots.slice(degree + 1, turn === last ? -degree - 1 : -1)) knots.push(knot + shift);
  }
  return { knots: [...knots, ...Array(degree + 1).fill(to)], blends };
}

/** A periodic curve repeats after its domain. Any other goes on as its end spans do. */
export function curveBetween(curve: Curve, from: number, to: number, isPeriodic: boolean): Curve {
  const { knots, blends } = unrolled(curve.basis, from, to, isPeriodic);
  const controls = blends.map((blend) => blended(blend, (k) => ({ point: curve.points[k], weight: curve.weights[k] })));
  return new Curve(
    curve.degree,
    knots,
    controls.map(({ point }) => point),
    controls.map(({ weight }) => weight),
  );
}

/** As `curveBetween`, in both parameters. */
export function surfaceWithin(surface: Surface, within: Rectangle, isPeriodic: readonly boolean[]): Surface {
  const [rows, columns] = surface.bases.map((basis, axis) =>
    unrolled(basis, within[2 * axis], within[2 * axis + 1], isPeriodic[axis]),
  );
  const net = rows.blends.map((row) => {
    const known: Control[] = [];
    const controlAt = (j: number): Control =>
      (known[j] ??= blended(row, (i) => ({ point: surface.points[i][j], weight: surface.weights[i][j] })));
    return columns.blends.map((column) => blended(column, controlAt));
  });
  return new Surface(
    surface.degrees,
    [rows.knots, columns.knots],
    net.map((row) => row.map(({ point }) => point)),
    net.map((row) => row.map(({ weight }) => weight)),
  );
}
