// Where a match lacks a node because the map has a boundary there, a loose copy of the free side stands in for it while
// the match is rewritten. A map with such copies is valid, and so is what is left when they are taken away again.
import { IntList } from "../../base/lists.js";
import { REVERSED } from "../../gmap/gmap.js";
import { collect } from "../../gmap/orbits.js";
import type { Match } from "./match.js";

/** By the label of a link: those that hold together one side of what it crosses. */
const SIDES = [0, 0, 0b0001, 0b0011];

export class StandIns {
  /** They are the darts from one up to the other. */
  private first = 0;
  private end = 0;
  private readonly side = new IntList();

  constructor(private readonly match: Match) {}

  /** Puts one in the place of each absent dart of the match. */
  add(): void {
    const { match } = this;
    const { map, scheme, size, outer } = match;
    this.first = map.size;
    for (let k = 0; match.lacksSome && k < scheme.optional.length; k++) {
      const node = scheme.optional[k];
      for (let x = 0; x < size; x++) {
        const dart = match.dart(scheme.left[node]![outer], x);
        if (map.alpha(outer, dart) === dart) this.copySide(dart);
        match.fill(node, x, map.alpha(outer, dart));
      }
    }
    this.end = map.size;
  }

  private copySide(dart: number): void {
    const { map, outer } = this.match;
    const originals = collect(map, dart, SIDES[outer], this.side);
    const { items, length } = originals;
    const first = map.addDarts(length);
    for (let k = 0; k < length; k++) {
      map.link(outer, items[k], first + k);
      map.flags[first + k] = map.flags[items[k]] ^ REVERSED;
      for (let label = 0; label < outer - 1; label++)
        map.link(label, first + k, first + originals.indexOf(map.alpha(label, items[k])));
    }
    // The rule leaves the copy's other cells as they are, so one spare slot serves them all.
    for (let l = 0; l < map.layers.length; l++) {
      const layer = map.layers[l];
      const spare = (layer.orbit >> outer) & 1 ? undefined : layer.addSlots(1);
      for (let k = 0; k < length; k++) layer.slotOf[first + k] = spare ?? layer.slotOf[items[k]];
    }
  }

  /** Takes them away. In the match, each gives its place to the dart that it had come to hang on, if that stays. */
  remove(): void {
    if (this.first === this.end) return;
    const { match, first, end } = this;
    const { map, outer, darts } = match;
    for (let at = 0; at < darts.length; at++)
      if (darts.items[at] >= first) darts.items[at] = map.alpha(outer, darts.items[at]);
    for (let dart = first; dart < end; dart++) {
      const partner = map.alpha(outer, dart);
      if (map.alpha(outer, partner) === dart) map.link(outer, partner, partner);
      map.removeDart(dart);
    }
  }
}
