// The faces and the edges of hexahedra, and keys to find them by.
import { pairKey } from "../../base/lookup.js";
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";

/** More than the vertices of any mesh that is made here. */
const BOUND = 2 ** 26;

export function edgeKey(a: number, b: number): number {
  return pairKey(a, b, BOUND);
}

/** The same whichever way a quad is wound: it is that of its diagonal through its lowest node. */
export function quadKey(nodes: readonly number[]): number {
  const k = nodes.indexOf(Math.min(nodes[0], nodes[1], nodes[2], nodes[3]));
  return edgeKey(nodes[k], nodes[k ^ 2]);
}

/** Counter-clockwise from outside. */
export function sidesOf(hex: readonly number[]): number[][] {
  return REFERENCE_CELLS[CellType.hexahedron].faces.map((side) => side.map((k) => hex[k]));
}

/** For each vertex on the border of some quads: the next, with the quads on the left. */
export function borderOf(quads: readonly number[][]): Map<number, number> {
  const sides = new Map<number, [number, number]>();
  for (const quad of quads) {
    for (const [k, from] of quad.entries()) {
      const to = quad[(k + 1) % 4];
      if (!sides.delete(edgeKey(from, to))) sides.set(edgeKey(from, to), [from, to]);
    }
  }
  return new Map(sides.values());
}
