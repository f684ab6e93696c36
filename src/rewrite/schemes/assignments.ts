// The values that a rule assigns: evaluated on the map as it is, and kept until the match has been relinked.
import { IntList } from "../../base/lists.js";
import type { Attribute } from "../../gmap/attributes/attributes.js";
import type { Journal } from "../../gmap/journal.js";
import { machine } from "../../gmap/machine.js";
import type { CellClass } from "./cell-classes.js";
import type { Match } from "./match.js";

/** New vertices that lie at the centres of a map's faces, all of which are plain. That of a dart's face has the slot of dart `start + stride * dart`. */
export interface Centres {
  start: number;
  stride: number;
}

export interface Expression {
  value: (match: Match, x: number) => ArrayLike<number>;
  /**
   * For a match of the whole map: writes the values at all these darts, and says whether all their cells were plain. Or it
   * returns undefined and leaves them to `value`.
   */
  values?: (darts: Int32Array, target: Float64Array, centres?: Centres) => boolean | undefined;
  /** Whether it is the centre of the hook's face. */
  isCentre?: boolean;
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

  private readonly all: Assignment[];
  /** The one that puts a new vertex at the centre of each face, if any does. */
  private readonly ofCentres: Assignment | undefined;

  /** Centres come first, so that the other expressions can read them. */
  constructor(
    private readonly match: Match,
    all: Assignment[],
  ) {
    // A vertex that is shared across link 2 lies at the centre of only one of its faces.
    const across = match.scheme.orbit.indexOf(2);
    this.ofCentres = all.find(
      ({ isCentre, isDirect, cells }) => isCentre && isDirect && ((cells.positions >> across) & 1) === 0,
    );
    this.all = all.toSorted((a, b) => Number(b === this.ofCentres) - Number(a === this.ofCentres));
  }

  /** Each expression is evaluated once for each cell that it gives a value to. */
  evaluate(firstSlotOf: (cells: CellClass) => number): void {
    const { match, all } = this;
    let needed = 0;
    for (let a = 0; a < all.length; a++)
      if (!all[a].isDirect) needed += all[a].column.width * match.groups(all[a].cells.positions).length;
    if (needed > this.values.length)
      this.values = new Float64Array(machine.allocate(8 * (needed + this.values.length)));
    let used = 0;
    let centres: Centres | undefined;
    for (let a = 0; a < all.length; a++) {
      const assignment = all[a];
      const { column, cells, value, values: fill, isDirect } = assignment;
      const { items, length } = match.groups(cells.positions);
      const { width } = column;
      let at = isDirect ? width * firstSlotOf(cells) : used;
      const target = isDirect ? column.values : this.values;
      if (!isDirect) used += width * length;
      const isPlain = match.isWhole
        ? fill?.(items.subarray(0, length), target.subarray(at, at + width * length), centres)
        : undefined;
      if (isPlain && assignment === this.ofCentres)
        centres = { start: match.dart(cells.nodes[0], 0), stride: match.created };
      if (isPlain !== undefined) continue;
      for (let k = 0; k < length; k++) {
        const numbers = value(match, items[k]);
        for (let c = 0; c < width; c++) target[at++] = numbers[c];
      }
    }
  }

  store(journal?: Journal): void {
    const { match, all } = this;
    for (let k = 0, at = 0; k < all.length; k++) {
      const { column, cells, node, isDirect } = all[k];
      if (isDirect) continue;
      const { items, length } = match.groups(cells.positions);
      const darts = this.darts.reset(length);
      match.dartsAt(node, items, length, darts);
      for (let d = 0; journal && d < length; d++) journal.saveRow(column.layer, column.layer.slotOf[darts[d]]);
      column.storeAll(darts, length, this.values, at);
      at += column.width * length;
    }
  }

  /** Appends a dart of each vertex that is given a position. */
  listPlaced(placed: IntList): void {
    const { match, all } = this;
    for (let k = 0; k < all.length; k++) {
      if (all[k].column !== match.map.position) continue;
      const { items, length } = match.groups(all[k].cells.positions);
      for (let x = 0; x < length; x++) placed.push(match.dart(all[k].node, items[x]));
    }
  }
}
