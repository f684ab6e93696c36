// Inserts a sheet in a draft, and keeps the virtual faces and the chains of its quads.
import { range } from "../../../base/lists.js";
import { append, obtain } from "../../../base/lookup.js";
import { UnionFind } from "../../../base/union-find.js";
import { between, mean } from "../../../geometry/vector.js";
import { CellType, REFERENCE_CELLS } from "../../../mesh/reference-cells.js";
import type { Chain } from "../body/skeleton.js";
import { edgeKey, quadKey, sidesOf } from "../hex-faces.js";
import type { Cell } from "../working-mesh.js";
import type { Draft, WallQuad } from "./draft.js";

const { faces: SIDES, points: CORNERS } = REFERENCE_CELLS[CellType.hexahedron];
/** By side of a cell: the directions of its first edge, its second, and the way through the cell. */
const DIRECTIONS = SIDES.map((side) => {
  const [u, v] = [0, 1].map((k) => CORNERS[side[k]].findIndex((x, c) => x !== CORNERS[side[k + 1]][c]));
  return [u, v, 3 - u - v];
});
/** A new cell would like this share of the thickness of the one under it. */
const THICKNESS = 0.7;
/** At first the new vertices lie this share of the way to the middle of their cells. */
const DRAWN_IN = 0.6;

/** The keys of the faces that only one of some cells has. */
export function boundOf(cells: readonly Cell[]): Set<number> {
  const keys = new Set<number>();
  for (const key of cells.flatMap(({ nodes }) => sidesOf(nodes)).map(quadKey)) if (!keys.delete(key)) keys.add(key);
  return keys;
}

/**
 * Draws some cells back from the faces that have the `keys`, and fills the gap with one new cell on each. The old vertices stay
 * where they are, and the cells get new ones. The faces must bound the cells, and end only on walls, which gain a row of quads there.
 */
export function insertSheet(draft: Draft, cells: readonly Cell[], keys: ReadonlySet<number>): void {
  const { points } = draft;
  const owners = new Map<number, number[]>();
  const faces: { cell: number; side: number; nodes: number[] }[] = [];
  for (const [cell, sides] of cells.map(({ nodes }) => sidesOf(nodes)).entries()) {
    for (const [side, nodes] of sides.entries()) {
      if (keys.has(quadKey(nodes))) faces.push({ cell, side, nodes });
      else append(owners, quadKey(nodes), cell);
    }
  }
  const moving = new Set(faces.flatMap(({ nodes }) => nodes));
  // Cells that meet at a vertex only, or at an edge only, get vertices of their own.
  const fans = new UnionFind(8 * cells.length);
  const old = cells.map(({ nodes }) => nodes);
  for (const [a, b] of owners.values())
    for (const [k, node] of b === undefined ? [] : old[a].entries())
      if (old[b].includes(node)) fans.join(8 * a + k, 8 * b + old[b].indexOf(node));
  const copies = new Map<number, { copy: number; cells: number[] }>();
  const copyOf = (cell: number, node: number): number => cells[cell].nodes[old[cell].indexOf(node)];
  for (const [cell, own] of cells.entries()) {
    own.nodes = old[cell].map((node, k) => {
      if (!moving.has(node)) return node;
      const fan = obtain(copies, fans.rootOf(8 * cell + k), () => ({ copy: points.push(points[node]) - 1, cells: [] }));
      fan.cells.push(cell);
      return fan.copy;
    });
  }
  for (const { copy, cells: fan } of copies.values())
    points[copy] = between(points[copy], mean(fan.flatMap((cell) => old[cell].map((node) => points[node]))), DRAWN_IN);
  const rim = new Set<number>();
  for (const { cell, side, nodes } of faces) {
    const { solid, lengths } = cells[cell];
    const [u, v, w] = DIRECTIONS[side].map((direction) => lengths![direction]);
    draft.cells.push({
      nodes: [...nodes.map((node) => copyOf(cell, node)), ...nodes],
      solid,
      lengths: [u, v, THICKNESS * w],
    });
    for (const k of range(4)) rim.add(edgeKey(nodes[k], nodes[(k + 1) % 4]));
  }

  const drawn = draft.quads.filter(({ nodes }) => nodes.some((node) => moving.has(node)) && owners.has(quadKey(nodes)));
  const isOnRim = ({ nodes }: WallQuad, k: number): boolean => rim.has(edgeKey(nodes[k], nodes[(k + 1) % 4]));
  /** By new vertex: the chain that leaves it between the drawn quads, and so goes on to the old vertex. */
  const crossing = new Map<number, Chain>();
  const drawnNodes = drawn.map(({ nodes }) => nodes.map((node) => copyOf(owners.get(quadKey(nodes))![0], node)));
  for (const [q, quad] of drawn.entries())
    for (const [k, chain] of quad.chains.entries())
      if (chain && !isOnRim(quad, k)) crossing.set(drawnNodes[q][k], chain).set(drawnNodes[q][(k + 1) % 4], chain);
  for (const [q, quad] of drawn.entries()) {
    const { nodes, chains, surface, bank, back, front } = quad;
    for (const k of range(4).filter((side) => isOnRim(quad, side))) {
      const [from, to] = [drawnNodes[q][k], drawnNodes[q][(k + 1) % 4]];
      const own = [chains[k], crossing.get(to), undefined, crossing.get(from)];
      draft.quads.push({ nodes: [nodes[k], nodes[(k + 1) % 4], to, from], chains: own, surface, bank, back, front });
      quad.chains = quad.chains.with(k, undefined);
    }
    quad.nodes = drawnNodes[q];
  }
}
