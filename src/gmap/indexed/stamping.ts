// Writes the darts of an indexed mesh's cells into a map, sewn to their twins. Each cell is written once, by one thread.
import { facesOf, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { measureVolume } from "../../mesh/measures.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { CellType } from "../../mesh/reference-cells.js";
import { type GMap, REVERSED } from "../gmap.js";
import { batchOf, inBatches, type Kernel, machine, sharedBytes } from "../machine.js";
import { specialised } from "../specialising.js";
import { type CellBlock, polygonBlock, polyhedronBlock, REFERENCE_BLOCKS } from "./cell-blocks.js";
import type { Facets } from "./facets.js";
import type { Twins } from "./twins.js";

interface Job extends Twins, Pick<GMap, "links" | "flags"> {
  facets: Facets;
  points: Float64Array;
  slotOf: Int32Array;
  each: number;
  /** By cell: 1 for a polyhedron whose faces do not make one closed surface. */
  isBroken: Uint8Array;
}

interface Stamps {
  /** The darts get the points `nodes[base + k]`, for each of the block's nodes k. The odd ones are reversed, unless it is `insideOut`. */
  copy(block: CellBlock, first: number, nodes: Int32Array, base: number, insideOut: number): void;
  /** Links so many darts from `first` on to as many from `twin` on. */
  sew(first: number, twin: number, count: number, turn: number): void;
}

function stamping(
  [links, flags, slotOf]: [Int32Array, Uint8Array, Int32Array],
  { label, reversed }: { label: number; reversed: number },
): Stamps {
  return {
    copy({ links: own, nodes: numbers }, first, nodes, base, insideOut) {
      const even = insideOut * reversed;
      // Darts come in pairs, each an edge. What is not written stays zero.
      for (let k = 0, dart = first; k < numbers.length; k += 2, dart += 2) {
        const at = dart << 2;
        const from = k << 2;
        links[at] = 1;
        links[at | 1] = own[from | 1];
        links[at | 2] = own[from | 2];
        links[at | 4] = -1;
        links[at | 5] = own[from | 5];
        links[at | 6] = own[from | 6];
        slotOf[dart] = nodes[base + numbers[k]];
        slotOf[dart | 1] = nodes[base + numbers[k | 1]];
        flags[dart] = even;
        flags[dart | 1] = even ^ reversed;
      }
    },
    sew(first, twin, count, turn) {
      const step = turn & 1 ? count - 1 : 1;
      for (let dart = first, facing = turn; dart < first + count; dart++) {
        links[(dart << 2) | label] = twin + facing - dart;
        facing += step;
        if (facing >= count) facing -= count;
      }
    },
  };
}

export const stampKernel: Kernel<Job> = ({ facets, points, links, flags, slotOf, twinOf, turns, each, isBroken }) => {
  const { dimension, types, offsets, nodes, firsts, starts } = facets;
  const mesh = { points, types, offsets, nodes };
  const { copy, sew } = specialised(stamping, [links, flags, slotOf], { label: dimension, reversed: REVERSED });
  return inBatches(types.length, each, (from, to) => {
    for (let cell = from; cell < to; cell++) {
      const first = starts[firsts[cell]];
      const insideOut = dimension === 3 && measureVolume(mesh, cell)[0] < 0 ? 1 : 0;
      if (types[cell] === CellType.polyhedron) {
        const block = polyhedronBlock(facesOf(CellType.polyhedron, nodesOf(mesh, cell)));
        if (block) copy({ ...block, nodes: block.nodes.map((_, k) => k) }, first, block.nodes, 0, insideOut);
        else isBroken[cell] = 1;
      } else {
        const block = REFERENCE_BLOCKS[types[cell]] ?? polygonBlock(offsets[cell + 1] - offsets[cell]);
        copy(block, first, nodes, offsets[cell], insideOut);
      }
      for (let facet = firsts[cell]; facet < firsts[cell + 1]; facet++)
        if (twinOf[facet] > 0)
          sew(starts[facet], starts[twinOf[facet] - 1], starts[facet + 1] - starts[facet], turns[facet]);
    }
  });
};

/** The map has the mesh's points, and no darts yet. Returns the first polyhedron that cannot be made, or -1. */
export function stampCells(map: GMap, mesh: IndexedMesh, facets: Facets, twins: Twins): number {
  const darts = facets.starts[facets.count];
  map.addDarts(darts);
  const { links, flags } = map;
  const { slotOf } = map.vertices;
  const cells = mesh.types.length;
  const [each, isBroken] = [batchOf(cells, darts), sharedBytes(cells)];
  const job = { facets, ...twins, points: map.position.values, links, flags, slotOf, each, isBroken };
  machine.share(stampKernel, job, Math.ceil(cells / each), [links, flags, slotOf, isBroken]);
  return isBroken.indexOf(1);
}
