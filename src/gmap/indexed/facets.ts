// The facets of an indexed mesh: the faces of its volumes, or the edges of its polygons. They are numbered cell after cell, as their darts are.
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { CellType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { inTurn, machine, sharedInts } from "../machine.js";
import { REFERENCE_BLOCKS } from "./cell-blocks.js";

export interface Facets extends Pick<IndexedMesh, "dimension" | "types" | "offsets" | "nodes"> {
  count: number;
  /** By cell, and one more for the end. */
  firsts: Int32Array;
  /** By facet: its cell, and its first dart. It ends where the next starts. */
  cellOf: Int32Array;
  starts: Int32Array;
  /** No facet has more corners. */
  widest: number;
}

const { polygon: POLYGON, polyhedron: POLYHEDRON } = CellType;
/** At 32 times a standard cell's type and 4 times the number of its facet: the nodes of that facet. The first is repeated to make four. */
const CORNERS = new Uint8Array(32 * POLYGON);
for (const [type, { faces }] of REFERENCE_CELLS.entries()) {
  const facets = faces.length > 1 ? faces : faces[0].map((node, k, all) => [node, all[(k + 1) % all.length]]);
  for (const [k, facet] of facets.entries())
    CORNERS.fill(facet[0], 32 * type + 4 * k, 32 * type + 4 * k + 4).set(facet, 32 * type + 4 * k);
}

/** The nodes of a standard cell that one of its facets has, as bits. */
export function nodesOfFacet(type: number, number: number): number {
  const row = 32 * type + 4 * number;
  return (1 << CORNERS[row]) | (1 << CORNERS[row + 1]) | (1 << CORNERS[row + 2]) | (1 << CORNERS[row + 3]);
}

/** How many darts and facets the cells of a mesh have. */
export function sizesOf({ types, offsets, nodes }: IndexedMesh): { darts: number; count: number } {
  const cells = new Float64Array(POLYGON);
  let darts = 0;
  let count = 0;
  for (let cell = 0; cell < types.length; cell++) {
    if (types[cell] < POLYGON) cells[types[cell]]++;
    else if (types[cell] === POLYGON) {
      darts += 2 * (offsets[cell + 1] - offsets[cell]);
      count += offsets[cell + 1] - offsets[cell];
    } else for (let at = offsets[cell]; at < offsets[cell + 1]; at += nodes[at] + 1, count++) darts += 2 * nodes[at];
  }
  for (const [type, block] of REFERENCE_BLOCKS.entries()) {
    darts += cells[type] * block.nodes.length;
    count += cells[type] * block.facets.length;
  }
  return { darts, count };
}

/** The mesh must have `count` facets. */
export function facetsOf(mesh: IndexedMesh, count: number): Facets {
  const { dimension, types, offsets, nodes } = mesh;
  const [firsts, cellOf, starts] = [types.length + 1, count, count + 1].map(sharedInts);
  let widest = 4;
  inTurn(types.length, (from, to) => {
    for (let cell = from, facet = firsts[from], dart = starts[facet]; cell < to; cell++) {
      const first = facet;
      if (types[cell] < POLYGON) {
        const block = REFERENCE_BLOCKS[types[cell]];
        for (let k = 0; k < block.facets.length; k++) starts[facet++] = dart + block.facets[k];
        dart += block.nodes.length;
      } else if (types[cell] === POLYGON) {
        for (let at = offsets[cell]; at < offsets[cell + 1]; at++, dart += 2) starts[facet++] = dart;
      } else {
        for (let at = offsets[cell]; at < offsets[cell + 1]; at += nodes[at] + 1) {
          starts[facet++] = dart;
          dart += 2 * nodes[at];
          widest = Math.max(widest, nodes[at]);
        }
      }
      for (let own = first; own < facet; own++) cellOf[own] = cell;
      firsts[cell + 1] = facet;
      starts[facet] = dart;
    }
  });
  const lists = { types: machine.shared(types), offsets: machine.shared(offsets), nodes: machine.shared(nodes) };
  return { dimension, ...lists, count, firsts, cellOf, starts, widest };
}

/** Lists where in `nodes` each corner of a facet is, in the order of its darts, and returns how many it has. */
export function listCorners(facets: Facets, facet: number, corners: Int32Array): number {
  const { types, offsets, firsts, starts } = facets;
  const cell = facets.cellOf[facet];
  const type = types[cell];
  const base = offsets[cell];
  const own = facet - firsts[cell];
  const count = facets.dimension === 2 ? 2 : (starts[facet + 1] - starts[facet]) >> 1;
  if (type < POLYGON) {
    const row = 32 * type + 4 * own;
    corners[0] = base + CORNERS[row];
    corners[1] = base + CORNERS[row + 1];
    corners[2] = base + CORNERS[row + 2];
    corners[3] = base + CORNERS[row + 3];
  } else if (type === POLYHEDRON) {
    // Each face before it has its size in the list too.
    const first = base + ((starts[facet] - starts[facet - own]) >> 1) + own + 1;
    for (let k = 0; k < count; k++) corners[k] = first + k;
  } else {
    corners[0] = base + own;
    corners[1] = facet + 1 < firsts[cell + 1] ? base + own + 1 : base;
  }
  return count;
}

/** Gives each facet the lowest of its points. */
export function findLowestPoints(facets: Facets, lowest: Int32Array): void {
  const { types, offsets, nodes, firsts } = facets;
  const corners = new Int32Array(facets.widest);
  const lowestOf = (facet: number): number => {
    const count = listCorners(facets, facet, corners);
    let least = nodes[corners[0]];
    for (let k = 1; k < count; k++) least = Math.min(least, nodes[corners[k]]);
    return least;
  };
  inTurn(types.length, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const base = offsets[cell];
      for (let facet = firsts[cell], row = 32 * types[cell]; facet < firsts[cell + 1]; facet++, row += 4) {
        lowest[facet] =
          types[cell] < POLYGON
            ? Math.min(
                nodes[base + CORNERS[row]],
                nodes[base + CORNERS[row + 1]],
                nodes[base + CORNERS[row + 2]],
                nodes[base + CORNERS[row + 3]],
              )
            : lowestOf(facet);
      }
    }
  });
}

/** The corner of a facet that lies on corner `k` of its twin, if its dart number `turn` faces the twin's first. */
export function cornerFacing(k: number, turn: number, count: number): number {
  const corner = ((turn + 1) >> 1) + (turn & 1 ? count - k : k);
  return corner >= 2 * count ? 0 : corner >= count ? corner - count : corner;
}
