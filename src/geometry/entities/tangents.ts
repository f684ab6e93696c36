import { add, AXES, dot, norm, scale, subtract, unit, type Vec } from "../vector.js";
import type { Entity } from "./entity.js";

/**
 * Unit vectors at right angles that span the ways a point can slide on an entity. They come from projecting the points
 * a `step` away, so an entity need know nothing else, and the creases between its facets are evened out.
 */
export function tangentsAt(
  { dimension, project }: Pick<Entity, "dimension" | "project">,
  point: Vec,
  step: number,
): Vec[] {
  if (dimension === 3) return AXES;
  const tangents: Vec[] = [];
  let slides = AXES.map((axis) =>
    subtract(project(add(point, scale(axis, step))), project(add(point, scale(axis, -step)))),
  );
  while (tangents.length < dimension) {
    const longest = slides.reduce((a, b) => (norm(b) > norm(a) ? b : a));
    if (!(norm(longest) > 1e-3 * step)) break;
    const tangent = unit(longest);
    tangents.push(tangent);
    slides = slides.map((slide) => subtract(slide, scale(tangent, dot(slide, tangent))));
  }
  return tangents;
}
