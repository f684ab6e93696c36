// What a pattern does to the cells that hold one layer's attributes, read off the pattern. It holds where the pattern
// replaces highest cells, or faces that have no other side. For the layers of faces and edges, it holds on each side of any face.
import { IntList } from "../../base/lists.js";
import { groupedBy, obtain } from "../../base/lookup.js";
import type { Layer } from "../../gmap/attributes/attributes.js";
import { highestOrbit } from "../../gmap/gmap.js";
import { forEachOrbit, orbitOf } from "../../gmap/orbits.js";
import type { SlotTable } from "./slot-table.js";
import type { Landing, Stamp } from "./stamp.js";

/** A cell of the result: the numbers of its darts in the target, and of those among the new ones. */
interface Part {
  outer: number[];
  inner: number[];
}

const PARTS = new WeakMap<Stamp, Map<number, Part[]>>();

/** The same for any landing, so with the pattern's own darts as the `outer` ones. */
function partsOf(stamp: Stamp, orbit: number): Part[] {
  return obtain(
    obtain(PARTS, stamp, () => new Map()),
    orbit,
    () => {
      const parts: Part[] = [];
      forEachOrbit(stamp.pattern.map, orbit, ({ items, length }) => {
        const part: Part = { outer: [], inner: [] };
        for (let k = 0; k < length; k++) {
          const number = stamp.numberOf.get(items[k]);
          if (number === undefined) part.outer.push(items[k]);
          else part.inner.push(number);
        }
        parts.push(part);
      });
      return parts;
    },
  );
}

export class LayerPlan {
  /** Cells that are there already and gain darts, or that are new. */
  private readonly plain: Part[];
  /** Cells that are divided: the numbers of the target's darts in each, and its parts. */
  readonly divided: { darts: number[]; parts: Part[] }[] = [];
  /** Whether that is one cell, which holds the whole target. */
  readonly isWhole: boolean;
  /** How many of the plain cells are new. */
  private readonly added: number;

  constructor(
    { stamp, under }: Landing,
    readonly layer: Layer,
  ) {
    const { pattern } = stamp;
    const { dimension, boundary } = pattern;
    const numbers = new Int32Array(pattern.map.size).fill(-1);
    for (let number = 0; number < under.length; number++) numbers[under[number]] = number;
    const parts = partsOf(stamp, layer.orbit).map(({ outer, inner }) => ({
      outer: outer.map((dart) => numbers[dart]),
      inner,
    }));
    // Only an orbit that goes from side to side of a cell, and not on to the next cell, is divided by new walls.
    const isDivided = (layer.orbit >> (dimension - 1)) % 4 === 1;
    const highest = highestOrbit(pattern);
    this.isWhole = isDivided && (layer.orbit & highest) === highest;
    this.plain = this.isWhole
      ? []
      : parts.filter(({ outer, inner }) => (isDivided ? outer.length === 0 : inner.length > 0));
    this.added = this.plain.filter(({ outer }) => outer.length === 0).length;
    if (this.isWhole) this.divided.push({ darts: [...under.keys()], parts });
    else if (isDivided) {
      const wholeOf = ({ outer }: Part): number[] =>
        Array.from(
          orbitOf(boundary, pattern.outer.indexOf(under[outer[0]]), layer.orbit),
          (dart) => numbers[pattern.outer[dart]],
        );
      const byWhole = groupedBy(
        parts.filter(({ outer }) => outer.length > 0),
        (part) => [Math.min(...wholeOf(part))],
      );
      for (const own of byWhole.values()) this.divided.push({ darts: wholeOf(own[0]), parts: own });
    }
  }

  /** Whether `table` and `addSlots` do all that `apply` does. */
  get hasTable(): boolean {
    return this.isWhole || this.divided.length === 0;
  }

  /** For a pattern with so many inner darts. */
  table(darts: number): SlotTable {
    const parts = this.isWhole ? this.divided[0].parts : this.plain;
    const inner = new Int32Array(darts);
    for (const [k, part] of parts.entries()) for (const dart of part.inner) inner[dart] = k;
    if (this.isWhole) {
      const outer = new IntList();
      for (let k = 1; k < parts.length; k++) for (const dart of parts[k].outer) outer.pushAll([dart, k]);
      return {
        sources: Int32Array.from(parts, (_, k) => (k === 0 ? 0 : ~(k - 1))),
        inner,
        outer: outer.view(),
      };
    }
    let added = 0;
    return { sources: Int32Array.from(parts, ({ outer }) => outer[0] ?? ~added++), inner, outer: new Int32Array(0) };
  }

  /** Adds the new slots for the target of a dart, and returns the first. */
  addSlots(root: number): number {
    const { layer } = this;
    return this.isWhole ? layer.split(layer.slotOf[root], this.divided[0].parts.length) : layer.addSlots(this.added);
  }

  /** Gives every dart its slot. The new darts start at `base`, and each cell that is divided must have one slot. */
  apply(darts: Int32Array, base: number): void {
    const { layer, plain, divided } = this;
    for (let k = 0; k < plain.length; k++) {
      const { outer, inner } = plain[k];
      const slot = outer.length > 0 ? layer.slotOf[darts[outer[0]]] : layer.addSlots(1);
      for (let i = 0; i < inner.length; i++) layer.slotOf[base + inner[i]] = slot;
    }
    for (let k = 0; k < divided.length; k++) {
      const { parts } = divided[k];
      const whole = layer.slotOf[darts[divided[k].darts[0]]];
      const others = layer.split(whole, parts.length) - 1;
      const { slotOf } = layer;
      for (let p = 0; p < parts.length; p++) {
        const { outer, inner } = parts[p];
        const slot = p === 0 ? whole : others + p;
        for (let i = 0; i < outer.length; i++) slotOf[darts[outer[i]]] = slot;
        for (let i = 0; i < inner.length; i++) slotOf[base + inner[i]] = slot;
      }
    }
  }
}
