/*
 * The shape functions of the standard cells at second order. A place in a cell has *parameters* u, v and w from 0 to 1. They are
 * the reference cell's coordinates, halved, except that a pyramid is a cube whose top is drawn together.
 *
 * A cell's nodes are its corners, and then one for each of its *spans*: the edges, and in a complete cell the quads and the
 * hexahedron too. Each span adds a bubble, which is 1 at its middle and 0 on every side that lacks it.
 */
import { range } from "../../base/lists.js";
import { CellType, REFERENCE_CELLS } from "../reference-cells.js";
import type { NodeOrder } from "./mid-nodes.js";

function edgesOf(type: number): number[][] {
  const { faces } = REFERENCE_CELLS[type];
  const sides = faces.flatMap((face) => face.map((corner, k) => [corner, face[(k + 1) % face.length]]));
  return faces.length === 1 ? sides : sides.filter(([from, to]) => from < to);
}

/** By cell type: those of an incomplete cell, and those of a complete one. */
export const SPANS: readonly [NodeOrder, NodeOrder][] = REFERENCE_CELLS.map(({ faces, points }, type) => [
  edgesOf(type),
  [
    ...edgesOf(type),
    ...faces.filter((face) => face.length === 4),
    ...(type === CellType.hexahedron ? [range(points.length)] : []),
  ],
]);

/** The product, over some axes of a cube, of what falls away from some corners. */
function cubeFactor(type: number, corners: readonly number[], axes: number, at: ArrayLike<number>): number {
  const { points } = REFERENCE_CELLS[type];
  let product = 1;
  for (let axis = 0; axis < axes; axis++) {
    let ends = 0;
    for (let k = 0; k < corners.length; k++) ends |= points[corners[k]][axis] === 0 ? 1 : 2;
    product *= (ends & 1 ? 1 - at[axis] : 1) * (ends & 2 ? at[axis] : 1) * (ends === 3 ? 4 : 1);
  }
  return product;
}

/** The same for the corners of a triangle or a tetrahedron, which are given as bits. */
function simplexFactor(bits: number, u: number, v: number, w: number): number {
  const product = (bits & 1 ? 1 - u - v - w : 1) * (bits & 2 ? u : 1) * (bits & 4 ? v : 1) * (bits & 8 ? w : 1);
  return (bits & (bits - 1)) === 0 ? product : 4 * product;
}

/** For one corner, its linear shape function. For a span, its bubble. */
function bubble(type: number, corners: readonly number[], at: ArrayLike<number>): number {
  if (type === CellType.quad || type === CellType.hexahedron)
    return cubeFactor(type, corners, type === CellType.quad ? 2 : 3, at);
  let bits = 0;
  for (let k = 0; k < corners.length; k++) bits |= 1 << corners[k];
  const w = at[2];
  if (type === CellType.prism) {
    const level = (bits & 7 ? 1 - w : 1) * (bits >> 3 ? w : 1) * (bits & 7 && bits >> 3 ? 4 : 1);
    return level * simplexFactor((bits | (bits >> 3)) & 7, at[0], at[1], 0);
  }
  if (type !== CellType.pyramid) return simplexFactor(bits, at[0], at[1], type === CellType.triangle ? 0 : w);
  const APEX = 1 << 4;
  if (bits === APEX) return w;
  if (bits & APEX) return 4 * w * bubble(type, CORNERS[Math.min(corners[0], corners[1])], at);
  return cubeFactor(type, corners, 2, at) * (1 - w) ** Math.min(corners.length, 2);
}

const CORNERS = range(8).map((corner) => [corner]);

/** Puts the weight of each corner of a straight cell in `weights`. */
export function cornerWeights(type: number, at: ArrayLike<number>, weights: Float64Array): void {
  const { length } = REFERENCE_CELLS[type].points;
  for (let corner = 0; corner < length; corner++) weights[corner] = bubble(type, CORNERS[corner], at);
}

/** Puts the weight of each node of a second-order cell in `weights`. */
export function nodeWeights(type: number, isComplete: boolean, at: ArrayLike<number>, weights: Float64Array): void {
  const spans = SPANS[type][Number(isComplete)];
  const corners = REFERENCE_CELLS[type].points.length;
  cornerWeights(type, at, weights);
  for (let k = 0; k < spans.length; k++) weights[corners + k] = bubble(type, spans[k], at);
  // A bubble carries only what its node has beyond the corners and the smaller spans within it.
  for (let k = spans.length - 1; k >= 0; k--) {
    const span = spans[k];
    const share = weights[corners + k] / span.length;
    for (let c = 0; c < span.length; c++) weights[span[c]] -= share;
    for (let part = 0; span.length > 2 && part < k; part++)
      if (spans[part].every((corner) => span.includes(corner))) weights[corners + part] -= share * spans[part].length;
  }
}

/** Moves parameters to within their cell. */
export function clampParameters(type: number, at: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) at[axis] = Math.min(1, Math.max(0, at[axis]));
  const summed = type === CellType.tetrahedron ? 3 : type === CellType.triangle || type === CellType.prism ? 2 : 0;
  let sum = 0;
  for (let axis = 0; axis < summed; axis++) sum += at[axis];
  for (let axis = 0; axis < summed && sum > 1; axis++) at[axis] /= sum;
}
