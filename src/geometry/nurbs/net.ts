// The control points of a curve or a surface.
import { DipusError } from "../../base/errors.js";
import { add, scale, subtract, type Vec } from "../vector.js";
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
  points.forEach((point, k) => net.set([...scale(subtract(point, points[0]), weights[k]), weights[k]], 4 * k));
  return net;
}

export function blended({ first, shares }: Blend, controlAt: (index: number) => Control): Control {
  const origin = controlAt(first).point;
  let sum = [0, 0, 0] as Vec;
  let total = 0;
  shares.forEach((share, k) => {
    const { point, weight } = controlAt(first + k);
    sum = add(sum, scale(subtract(point, origin), share * weight));
    total += share * weight;
  });
  return { point: add(origin, scale(sum, 1 / total)), weight: total };
}
