// Planes, cylinders, cones, spheres and tori, as surfaces that a cut can extend.
import type { AnalyticSurface } from "../../geometry/model-topology.js";
import { add, cross, distance, dot, norm, scale, squareTo, subtract, unit, type Vec } from "../../geometry/vector.js";

/** Directions are the same if the sine between them is less. Surfaces are recognised a thousand times as closely. */
export const PARALLEL = 1e-7;

export function planeAt(origin: Vec, normal: Vec): AnalyticSurface {
  return { kind: "plane", origin, z: unit(normal), x: squareTo(unit(normal)), sizes: [] };
}

export function apexOf({ origin, z, sizes: [radius, angle] }: AnalyticSurface): Vec {
  return add(origin, scale(z, -radius / Math.tan(angle)));
}

/** How far a point is off a surface, and on which side. */
export function heightOver({ kind, origin, z, sizes: [radius, second] }: AnalyticSurface, point: Vec): number {
  const arm = subtract(point, origin);
  const along = dot(arm, z);
  const beyond = norm(cross(arm, z)) - radius;
  if (kind === "cone") return beyond * Math.cos(second) - along * Math.sin(second);
  if (kind === "torus") return Math.hypot(beyond, along) - second;
  return kind === "plane" ? along : kind === "sphere" ? norm(arm) - radius : beyond;
}

export function areAlike(a: AnalyticSurface | undefined, b: AnalyticSurface | undefined, tolerance: number): boolean {
  if (!a || a.kind !== b?.kind) return false;
  if (a.kind !== "sphere" && !(norm(cross(a.z, b.z)) < PARALLEL)) return false;
  if (a.kind === "plane") return Math.abs(heightOver(a, b.origin)) < tolerance;
  if (a.kind === "cone")
    return (
      dot(a.z, b.z) > 0 && Math.abs(a.sizes[1] - b.sizes[1]) < PARALLEL && distance(apexOf(a), apexOf(b)) < tolerance
    );
  const apart = a.kind === "cylinder" ? norm(cross(subtract(a.origin, b.origin), a.z)) : distance(a.origin, b.origin);
  return a.sizes.reduce((sum, size, k) => sum + Math.abs(size - b.sizes[k]), apart) < tolerance;
}
