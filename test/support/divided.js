// Random meshes of triangles and of tetrahedra, and what a program that divides them must keep.
import fc from "fast-check";
import { expect } from "vitest";
import { summarize } from "../../src/api/index.js";
import { boundaryArea, euler, evaluate, execute, run, worst } from "./dipus.js";
import { solids, surfaces } from "./maps.js";

const thenDivided = (recipe) => ({ ...recipe, build: () => run("to-tets", recipe.build()) });

export const flatTriangles = surfaces({ kinds: ["disc"] }).map(thenDivided);
export const anyTriangles = surfaces({ kinds: ["disc", "cylinder", "moebius", "torus", "klein"] }).map(thenDivided);
export const tetrahedra = solids().map(thenDivided);
export const simplices = fc.oneof(flatTriangles, tetrahedra);

/** Moves the inner vertices by up to `amount` along each axis. */
export function shaken(map, amount) {
  const noise =
    "(sin(917 * p.x + 571 * p.y * p.z), sin(413 * p.y + 277 * p.x + p.z), (dimension - 2) * sin(613 * p.z + 191 * p.x * p.y))";
  execute(map, `set v.position = let p = v.position in p + ${amount} * ${noise} for vertices v where not boundary(v)`);
  return map;
}

const extentOf = (map) => summarize(map)[map.dimension === 2 ? "area" : "volume"];
const rimOf = (map) =>
  map.dimension === 2 ? evaluate("sum(length(e) for e in edges where boundary(e))", map) : boundaryArea(map);

/** A cell that does not conform, or that is turned over, would add to the boundary or to the extent. */
export function expectSimplicesFilling(after, before) {
  expect(Object.keys(summarize(after).cells)).toEqual([after.dimension === 2 ? "triangle" : "tetrahedron"]);
  expect(extentOf(after) / extentOf(before)).toBeCloseTo(1, 9);
  expect(rimOf(after) / rimOf(before)).toBeCloseTo(1, 9);
  expect(euler(after)).toBe(euler(before));
  if (after.dimension === 3) expect(worst(after)).toBeGreaterThan(0);
}

export const worstShape = (map) => evaluate(`min(shape(c) for c in ${map.dimension === 2 ? "faces" : "volumes"})`, map);
