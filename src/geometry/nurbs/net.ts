// The control points of a curve or a surface.
import { DipusError } from "../../base/errors.js";
import type { Vec } from "../vector.js";
import type { Blend } from "./basis.js";

export interface Control {
  point: Vec;
  weight: number;
}

/** Throws unless they can be those of a NURBS. `fault` is that of its knots. */
export function checkNet(points: readonly Vec[], weights: readonly number[], fault: string | undefined): void {
  if (weights.length !== points.length) fault ??= "each control point needs one weight";
  if (!weights.every((weight) => weight > 0 && weight < Infinity)) fault ??= "the weights must be positive";
  if (weights.reduce((a, b) => Math.max(a, b), 0) > 1e6 * weights.reduce((a, b) => Math.min(a, b), Infinity))
    fault ??= "one weight may be a million times another at most";
  if (!points.every((point) => point.length === 3 && point.every(Number.isFinite)))
    fault ??= "a control point must be three finite numbers";
  if (fault) throw new DipusError("usage", fault);
}

/** Four homogeneous coordinates for each point. They are taken from the first, so that a distant part loses no digits. */
export function homogeneous(points: readonly Vec[], weights: readonly number[]): Float64Array {
  const net = new Float64Array(4 * points.length);
  for (let k = 0; k < points.length; k++) {
    for (let c = 0; c < 3; c++) net[4 * k + c] = (points[k][c] - points[0][c]) * weights[k];
    net[4 * k + 3] = weights[k];
  }
  return net;
}

/** Puts in a packed jet the point that some shares make of the homogeneous ones from `first` on, which are taken from the `origin`. */
export function pointAmong(
  net: Float64Array,
  first: number,
  shares: Float64Array,
  origin: Vec,
  jet: Float64Array,
): void {
  let x = 0;
  let y = 0;
  let z = 0;
  let weight = 0;
  for (let k = 0, at = 4 * first; k < shares.length; k++, at += 4) {
    x += shares[k] * net[at];
    y += shares[k] * net[at + 1];
    z += shares[k] * net[at + 2];
    weight += shares[k] * net[at + 3];
  }
  jet[0] = origin[0] + x / weight;
  jet[1] = origin[1] + y / weight;
  jet[2] = origin[2] + z / weight;
}

export function blended({ first, shares }: Blend, controlAt: (index: number) => Control): Control {
  const origin = controlAt(first).point;
  let x = 0;
  let y = 0;
  let z = 0;
  let total = 0;
  for (let k = 0; k < shares.length; k++) {
    if (shares[k] === 0) continue;
    const { point, weight } = controlAt(first + k);
    const share = shares[k] * weight;
    x += (point[0] - origin[0]) * share;
    y += (point[1] - origin[1]) * share;
    z += (point[2] - origin[2]) * share;
    total += share;
  }
  const rate = 1 / total;
  return { point: [origin[0] + x * rate, origin[1] + y * rate, origin[2] + z * rate], weight: total };
}
