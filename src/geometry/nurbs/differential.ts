// Normals and curvatures.
import { cross, dot, norm, scale, subtract, unit, type Vec } from "../vector.js";
import type { CurveJet } from "./curve.js";
import type { Surface, SurfaceJet } from "./surface.js";

/** It points to the centre of curvature, and is as long as the curvature. */
export function curvatureVector({ dt, dtt }: CurveJet): Vec {
  const speed = dot(dt, dt) || Infinity;
  return scale(subtract(dtt, scale(dt, dot(dt, dtt) / speed)), 1 / speed);
}

/** The jet at a point; at a pole, where there is no tangent plane, that at this share of the way to the middle. */
export function regularJet(surface: Surface, u: number, v: number, share: number): SurfaceJet {
  const jet = surface.at(u, v);
  const [u0, u1, v0, v1] = surface.domain;
  const width = norm(jet.du) * (u1 - u0);
  const height = norm(jet.dv) * (v1 - v0);
  const area = norm(cross(jet.du, jet.dv)) * (u1 - u0) * (v1 - v0);
  if (area > 1e-3 * share * Math.max(width, height) ** 2) return jet;
  const movesU = height < 1e3 * width;
  const movesV = width < 1e3 * height;
  return surface.at(movesU ? u + share * ((u0 + u1) / 2 - u) : u, movesV ? v + share * ((v0 + v1) / 2 - v) : v);
}

export function normalOf(surface: Surface, u: number, v: number): Vec {
  const { du, dv } = regularJet(surface, u, v, 1e-7);
  return unit(cross(du, dv));
}

/** A symmetric form on steps in u and v: its uu, uv and vv parts. */
export type QuadraticForm = [number, number, number];

export function applyForm([uu, uv, vv]: QuadraticForm, u: number, v: number): number {
  return uu * u * u + 2 * uv * u * v + vv * v * v;
}

/** The fundamental forms, and the mean and Gaussian curvatures. Bending away from the normal is positive, as on a ball. */
export function formsOf({ du, dv, duu, duv, dvv }: SurfaceJet): {
  first: QuadraticForm;
  second: QuadraticForm;
  mean: number;
  gauss: number;
} {
  const normal = cross(du, dv);
  const area = dot(normal, normal) || Infinity;
  const inward = scale(unit(normal), -1);
  const e = dot(du, du);
  const f = dot(du, dv);
  const g = dot(dv, dv);
  const l = dot(duu, inward);
  const m = dot(duv, inward);
  const n = dot(dvv, inward);
  return {
    first: [e, f, g],
    second: [l, m, n],
    mean: (e * n - 2 * f * m + g * l) / (2 * area),
    gauss: (l * n - m * m) / area,
  };
}

/** The least and the greatest. */
export function principalCurvatures(surface: Surface, u: number, v: number): [number, number] {
  const { mean, gauss } = formsOf(regularJet(surface, u, v, 1e-4));
  const spread = Math.sqrt(Math.max(0, mean * mean - gauss));
  return [mean - spread, mean + spread];
}

/** The curvature vector of the section that is normal to a surface, in a direction of its tangent plane. */
export function bendAlong(surface: Surface, u: number, v: number, direction: Vec): Vec {
  const jet = regularJet(surface, u, v, 1e-4);
  const { first, second } = formsOf(jet);
  const normal = unit(cross(jet.du, jet.dv));
  const a = dot(cross(direction, jet.dv), normal);
  const b = dot(cross(jet.du, direction), normal);
  return scale(normal, -applyForm(second, a, b) / applyForm(first, a, b));
}
