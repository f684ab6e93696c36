// The mid nodes of a second-order mesh, as attributes of its edges, and of its quads and hexahedra if it is complete.
import { IntList, range } from "../../base/lists.js";
import { CELL_WORDS } from "../../mesh/reference-cells.js";
import { cells } from "../cells.js";
import { cellOrbit, type GMap, POSITION, VERTEX } from "../gmap.js";
import { Measurer } from "../measuring/measurer.js";
import type { AttributeSpec } from "./attributes.js";
import { groupHolder } from "./groups.js";
import { NODE_NUMBERS } from "./node-numbers.js";

export interface MidNodeSpecs {
  /** From the mean of the corners to the node. */
  offset: AttributeSpec;
  /** The number in its file, or `UNNUMBERED` if that has none. It is 0 for a node that no file gave. */
  number: AttributeSpec;
  /** The node sets of a node that a file gave. Any other is in those that all its corners are in. */
  sets: AttributeSpec;
}

export const UNNUMBERED = -1;

/** By the dimension of their cells, from 1. */
export const MID_NODES: readonly MidNodeSpecs[] = range(4).map((dimension) => {
  const [word, orbit] = [CELL_WORDS[dimension], cellOrbit(dimension)];
  return {
    offset: { ...POSITION, name: `(${word} node offsets)`, orbit, temporary: true },
    number: { ...NODE_NUMBERS, name: `(${word} node numbers)`, orbit },
    sets: groupHolder(`(${word} node sets)`, orbit),
  };
});

export function hasMidNodes(map: GMap, dimension = 1): boolean {
  return map.attribute(MID_NODES[dimension].offset.name) !== undefined;
}

/** Visits the edges, the quads or the hexahedra of a map, with a dart at each of their vertices. */
export function forEachSpan(map: GMap, dimension: number, visit: (cell: number, corners: IntList) => void): void {
  const [measurer, corners] = [new Measurer(map), new IntList()];
  const spans = dimension > map.dimension ? [] : cells(map, cellOrbit(dimension));
  for (const cell of spans) {
    measurer.incident(cell, cellOrbit(dimension), VERTEX, corners.emptied());
    if (corners.length === 2 ** dimension) visit(cell, corners);
  }
}
