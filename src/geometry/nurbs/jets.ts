/*
 * A *jet* is a point of a curve or a surface, with its first and second derivatives. Loops keep one *packed* in a typed array,
 * along with its parameters, since V8 allocates for every vector and for every number that a call takes or returns.
 */
import type { Vec } from "../vector.js";

export interface CurveJet {
  point: Vec;
  dt: Vec;
  dtt: Vec;
}

export interface SurfaceJet {
  point: Vec;
  du: Vec;
  dv: Vec;
  duu: Vec;
  duv: Vec;
  dvv: Vec;
}

// Where each part of a packed jet starts. The point comes first, and a vector has a fourth place for its weight.
export const DT = 4;
export const DTT = 8;
export const T = 12;

export const DU = 4;
export const DV = 8;
export const DUU = 12;
export const DUV = 16;
export const DVV = 20;
export const U = 24;
export const V = 25;

/** Room for one of either kind. */
export function packedJet(): Float64Array {
  return new Float64Array(V + 1);
}

export function partOf(jet: Float64Array, at = 0): Vec {
  return [jet[at], jet[at + 1], jet[at + 2]];
}

export function curveJetOf(jet: Float64Array): CurveJet {
  return { point: partOf(jet), dt: partOf(jet, DT), dtt: partOf(jet, DTT) };
}

export function surfaceJetOf(jet: Float64Array): SurfaceJet {
  return {
    point: partOf(jet),
    du: partOf(jet, DU),
    dv: partOf(jet, DV),
    duu: partOf(jet, DUU),
    duv: partOf(jet, DUV),
    dvv: partOf(jet, DVV),
  };
}
