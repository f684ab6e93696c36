/*
 * The darts of one cell, ready to be copied into a map. A polygon's darts lie in a row:
 *
 *     point 0 ----0----1---- point 1 ----2----3---- point 2 …
 *                   α0          α1         α0
 */
import { range } from "../base/lists.js";
import { REFERENCE_CELLS } from "../mesh/reference-cells.js";

export interface CellBlock {
  /** Four offsets a dart, as in the map. */
  links: Int32Array;
  /** The node at each dart. */
  nodes: Int32Array;
  /** The first dart of each part that a neighbour can be sewn to: faces of a volume, edges of a polygon. */
  facets: number[];
}

function polygonsBlock(faces: readonly number[][]): CellBlock {
  const size = 2 * faces.reduce((sides, face) => sides + face.length, 0);
  const block: CellBlock = { links: new Int32Array(4 * size), nodes: new Int32Array(size), facets: [] };
  let first = 0;
  for (const face of faces) {
    block.facets.push(first);
    for (const [k, node] of face.entries()) {
      const [dart, next] = [first + 2 * k, (k + 1) % face.length];
      block.nodes.set([node, face[next]], dart);
      join(block, 0, dart, dart + 1);
      join(block, 1, dart + 1, first + 2 * next);
    }
    first += 2 * face.length;
  }
  return block;
}

function join({ links }: CellBlock, label: number, a: number, b: number): void {
  links[4 * a + label] = b - a;
  links[4 * b + label] = a - b;
}

export function polygonBlock(sides: number): CellBlock {
  return { ...polygonsBlock([range(sides)]), facets: range(sides).map((k) => 2 * k) };
}

/** Faces may wind either way. There is no block unless they make one closed surface, with two of them on every edge. */
export function polyhedronBlock(faces: readonly number[][]): CellBlock | undefined {
  const block = polygonsBlock(faces);
  const { nodes, links } = block;
  const ends = new Map<string, number[]>();
  nodes.forEach((node, dart) => {
    const key = `${node} ${nodes[dart ^ 1]}`;
    ends.set(key, [...(ends.get(key) ?? []), dart]);
  });
  for (const darts of ends.values()) {
    if (darts.length !== 2) return undefined;
    join(block, 2, darts[0], darts[1]);
  }
  const reached = new Set(nodes.length > 0 ? [0] : []);
  for (const dart of reached) for (let label = 0; label < 3; label++) reached.add(dart + links[4 * dart + label]);
  return nodes.length > 0 && reached.size === nodes.length ? block : undefined;
}

/** By cell type. */
export const REFERENCE_BLOCKS = REFERENCE_CELLS.map(({ faces }) =>
  faces.length === 1 ? polygonBlock(faces[0].length) : polyhedronBlock(faces)!,
);
