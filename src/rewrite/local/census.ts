// How many cells a map has, kept up to date through small edits by counting only where each one is made.
import { IntList } from "../../base/lists.js";
import { countCells } from "../../gmap/cells.js";
import { type GMap, SEEN } from "../../gmap/gmap.js";
import { unmark, walk } from "../../gmap/orbits.js";
import { DistinctSlots } from "./distinct-slots.js";

export class Census {
  /** The orbit types that have been asked about. */
  private readonly orbits: number[] = [];
  /** By orbit type, now and before the last edit. */
  private readonly counts = new Int32Array(16);
  private readonly earlier = new Int32Array(16);
  /** How many of the types had been asked about by then. */
  private known = 0;
  /** By orbit type: how many cells the darts of the last edit were in before it. */
  private readonly lost = new Int32Array(16);
  private readonly distinct = new DistinctSlots();
  private readonly walked = new IntList();

  constructor(private readonly map: GMap) {}

  count(orbit: number): number {
    if (!this.orbits.includes(orbit)) {
      this.orbits.push(orbit);
      this.counts[orbit] = countCells(this.map, orbit);
    }
    return this.counts[orbit];
  }

  /** An edit is about to relink or delete some of these darts, and no others. */
  begin(darts: IntList): void {
    this.known = this.orbits.length;
    for (let k = 0; k < this.known; k++) {
      const orbit = this.orbits[k];
      this.earlier[orbit] = this.counts[orbit];
      this.lost[orbit] = this.cellsAmong(darts, orbit);
    }
  }

  /** It is done. These darts are those of the others that are left, and the new ones. */
  end(darts: IntList): void {
    this.recountLate();
    for (let k = 0; k < this.known; k++)
      this.counts[this.orbits[k]] += this.cellsAmong(darts, this.orbits[k]) - this.lost[this.orbits[k]];
  }

  undo(): void {
    this.recountLate();
    for (let k = 0; k < this.known; k++) this.counts[this.orbits[k]] = this.earlier[this.orbits[k]];
  }

  /** For the types that were first asked about during the edit. */
  private recountLate(): void {
    for (let k = this.known; k < this.orbits.length; k++)
      this.counts[this.orbits[k]] = countCells(this.map, this.orbits[k]);
  }

  private cellsAmong(darts: IntList, orbit: number): number {
    const { map, walked } = this;
    const layer = map.layerOf(orbit);
    if (layer) return this.distinct.among(darts, layer).length;
    const { items, length } = darts;
    let count = 0;
    walked.length = 0;
    for (let k = 0; k < length; k++) {
      if (map.flags[items[k]] & SEEN) continue;
      walk(map, items[k], orbit, walked);
      count++;
    }
    unmark(map, walked);
    return count;
  }
}
