/*
 * A *cohesive* cell has no thickness: its bottom facet lies point for point on its top one. Where an interface ends
 * inside a mesh, the two share the points at that end, so the cell may be a pyramid, a tetrahedron or a triangle.
 * A mesh that was squashed by mistake has such cells too, so only the members of one group count.
 */
import { norm, subtract, vecAt } from "../geometry/vector.js";
import { facesOf, type IndexedMesh, type Lips } from "./indexed-mesh.js";
import { nodesOf } from "./point-lists.js";

export const COHESIVE = "cohesive";

/** Abaqus does not keep the letter case of names. */
export function namesCohesive(name: string): boolean {
  return name.toLowerCase() === COHESIVE;
}

/** Points count as being at one place within this share of their facet's size. */
const GAP = 1e-9;
/** Far from the origin, they may also differ by this share of their coordinates. */
const ROUNDING = 1e-14;

/** Whether two lists of points lie on each other, and have no side of length 0. */
export function lieTogether(points: ArrayLike<number>, { bottom, top }: Lips): boolean {
  const distance = (a: number, b: number): number => norm(subtract(vecAt(points, a), vecAt(points, b)));
  const sides = bottom.map((point, k) => distance(point, bottom.at(k - 1)!));
  const gap = GAP * Math.max(...sides) + ROUNDING * norm(vecAt(points, bottom[0]));
  return sides.every((side) => side > gap) && bottom.every((point, k) => distance(point, top[k]) <= gap);
}

/** The two facets of a cell that lie on each other, if it has such and no other points. */
export function lipsOf(mesh: IndexedMesh, cell: number): Lips | undefined {
  const faces = facesOf(mesh.types[cell], nodesOf(mesh, cell));
  const [ring] = faces;
  const facets = mesh.dimension === 3 ? faces : ring.map((point, k) => [ring[(k + 1) % ring.length], point]);
  const count = new Set(faces.flat()).size;
  for (const [k, facet] of facets.entries()) {
    const bottom = [...facet].reverse();
    for (const other of facets.slice(k + 1)) {
      if (other.length !== bottom.length || new Set([...bottom, ...other]).size < count) continue;
      const turns = other.map((_, turn) => ({ bottom, top: [...other.slice(turn), ...other.slice(0, turn)] }));
      const lips = turns.find((each) => lieTogether(mesh.points, each));
      if (lips) return lips;
    }
  }
  return undefined;
}
