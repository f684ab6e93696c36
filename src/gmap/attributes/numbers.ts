// Numbers that stay with their cells through edits. They are attributes, and a new cell gets one when it is first asked.
import { range } from "../../base/lists.js";
import { CELL_WORDS } from "../../mesh/reference-cells.js";
import { cellOrbit, type GMap } from "../gmap.js";
import type { AttributeSpec } from "./attributes.js";

/** Greater than any number, so that a merged cell keeps one if any of its parts has one. */
const UNNUMBERED = Number.MAX_SAFE_INTEGER;

/** By dimension. */
export const NUMBERS = range(4).map((dimension): AttributeSpec => ({
  name: `(${CELL_WORDS[dimension]} numbers)`,
  type: "int",
  orbit: cellOrbit(dimension),
  initial: [UNNUMBERED],
  merge: "min",
  split: "reset",
  temporary: true,
}));

/** Hands out the numbers of one run. None is given twice to cells of one dimension. */
export class CellNumbers {
  private map!: GMap;
  private readonly next = [0, 0, 0, 0];

  /** Turns to a map that has some of the attributes. Its cells are numbered in the order in which it has them. */
  use(map: GMap): void {
    this.map = map;
    for (const [dimension, { name }] of NUMBERS.entries()) {
      const column = map.attribute(name);
      for (let slot = 0; column && slot < column.layer.slots; slot++)
        if (column.values[slot] === UNNUMBERED) column.values[slot] = this.next[dimension]++;
    }
  }

  of(dart: number, dimension: number): number {
    const { values, layer } = this.map.attribute(NUMBERS[dimension].name)!;
    const slot = layer.slotOf[dart];
    if (values[slot] === UNNUMBERED) values[slot] = this.next[dimension]++;
    return values[slot];
  }
}
