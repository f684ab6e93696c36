// Finds the points of an indexed mesh whose cells may not all hang together by twins. Only those can make several vertices.
import { UnionFind } from "../../base/union-find.js";
import { CellType } from "../../mesh/reference-cells.js";
import { inTurn } from "../machine.js";
import { cornerFacing, type Facets, listCorners, nodesOfFacet } from "./facets.js";
import type { Twins } from "./twins.js";

/**
 * Whether each point has only one cell that is not sewn there to an earlier one. Its cells then hang together, and no sets need be joined.
 * That holds where standard cells come row by row.
 */
function areInOrder({ types, offsets, nodes, firsts }: Facets, { twinOf }: Twins, counts: Int32Array): boolean {
  let holds = true;
  inTurn(types.length, (from, to) => {
    for (let cell = from; cell < to && (holds &&= types[cell] < CellType.polygon); cell++) {
      const first = firsts[cell];
      let sewn = 0;
      for (let facet = first; facet < firsts[cell + 1]; facet++)
        if (twinOf[facet] > 0 && twinOf[facet] <= first) sewn |= nodesOfFacet(types[cell], facet - first);
      for (let at = offsets[cell]; at < offsets[cell + 1]; at++, sewn >>= 1)
        if ((sewn & 1) === 0 && ++counts[nodes[at]] > 1) holds = false;
    }
  });
  return holds;
}

/** By point: more than 1 if it is in doubt. That is so for the points of every polyhedron, which lists each of them several times. */
export function countFans(facets: Facets, twins: Twins, points: number): Int32Array {
  const counts = new Int32Array(points);
  if (areInOrder(facets, twins, counts)) return counts;
  const { twinOf, turns } = twins;
  const { nodes } = facets;
  const fans = new UnionFind(nodes.length);
  const [own, other] = [0, 1].map(() => new Int32Array(facets.widest));
  inTurn(facets.count, (from, to) => {
    for (let facet = from; facet < to; facet++) {
      if (twinOf[facet] <= 0 || twinOf[facet] > facet) continue;
      const count = listCorners(facets, facet, own);
      listCorners(facets, twinOf[facet] - 1, other);
      for (let k = 0; k < count; k++) fans.join(own[k], other[cornerFacing(k, turns[facet], count)]);
    }
  });
  counts.fill(0);
  inTurn(nodes.length, (from, to) => {
    // The size of a polyhedron's face counts as a point here, which only casts doubt on one more.
    for (let at = from; at < to; at++) if (fans.rootOf(at) === at && nodes[at] < points) counts[nodes[at]]++;
  });
  return counts;
}
