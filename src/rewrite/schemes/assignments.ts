// The values that a rule assigns: evaluated on the map as it is, and kept until the match has been relinked.
import { IntList } from "../../base/lists.js";
import type { Attribute } from "../../gmap/attributes/attributes.js";
import { machine } from "../../gmap/machine.js";
import type { CellClass } from "./cell-classes.js";
import type { Match } from "./match.js";

export interface Expression {
  value: (match: Match, x: number) => ArrayLike<number>;
  /** For a match of the whole map: writes the values at all these darts, or returns false and leaves them to `value`. */
  values?: (darts: Int32Array, target: Float64Array) => boolean;
}

interface Assignment extends Expression {
  node: number;
  column: Attribute;
  cells: CellClass;
  /** Whether it is the position of new vertices. Nothing else writes to those, so it goes straight to their slots. */
  isDirect: boolean;
}

export class Assignments {
  /** Those of the assignments that are not direct, in turn. */
  private values: Float64Array = new Float64Array(0);
  private readonly darts = new IntList();

  constructor(
    private readonly match: Match,
    private readonly all: Assignment[],
  ) {}

  /** Each expression is evaluated once for each cell that it gives a value to. */
  evaluate(firstSlotOf: (cells: CellClass) => number): void {
    const { match } = this;
    let needed = 0;
    for (const { column, cells, isDirect } of this.all)
      if (!isDirect) needed += column.width * match.groups(cells.positions).firsts.length;
    if (needed > this.values.length)
      this.values = new Float64Array(machine.allocate(8 * (needed + this.values.length)));
    let used = 0;
    for (const { column, cells, value, values: fill, isDirect } of this.all) {
      const { items, length } = match.groups(cells.positions).firsts;
      const { width } = column;
      let at = isDirect ? width * firstSlotOf(cells) : used;
      const target = isDirect ? column.values : this.values;
      if (!isDirect) used += width * length;
      if (match.isWhole && fill?.(items.subarray(0, length), target.subarray(at, at + width * length))) continue;
      for (let k = 0; k < length; k++) {
        const numbers = value(match, items[k]);
        for (let c = 0; c < width; c++) target[at++] = numbers[c];
      }
    }
  }

  store(): void {
    let at = 0;
    for (const { column, cells, node, isDirect } of this.all) {
      if (isDirect) continue;
      const { items, length } = this.match.groups(cells.positions).firsts;
      const darts = this.darts.reset(length);
      this.match.dartsAt(node, items, length, darts);
      column.storeAll(darts, length, this.values, at);
      at += column.width * length;
    }
  }
}
