// Writes the links, flags and vertices of a pattern's inside into room that is there. It works on plain data, so any thread can.
import { compiled, Listing } from "../../base/listing.js";
import { cornerKind } from "../../gmap/corners.js";
import { type GMap, NOT_VOLUME_CORNER, REVERSED } from "../../gmap/gmap.js";
import { BATCH_DARTS, type Kernel, machine } from "../../gmap/machine.js";
import type { Replay } from "../../gmap/words/replay.js";
import type { Landing, Stamp } from "./stamp.js";

/** The arrays of a map. Adding darts or slots may replace them. */
interface Arrays extends Pick<GMap, "links" | "flags" | "dimension"> {
  slotOf: Int32Array;
  /** The vertices' attributes that are blended. */
  columns: { values: Float64Array; width: number }[];
}

function arraysOf({ links, flags, dimension, vertices: { slotOf, attributes } }: GMap): Arrays {
  const columns = attributes.flatMap(({ interpolates, values, width }) => (interpolates ? { values, width } : []));
  return { links, flags, dimension, slotOf, columns };
}

/** What a landing writes. */
interface Tables
  extends
    Pick<Landing, "rim" | "rootReversed" | "vertexDarts">,
    Pick<Stamp, "links" | "reversed" | "vertexOf" | "anchors" | "weights"> {
  dimension: 2 | 3;
  /** How many of the target's darts are on its boundary. */
  outer: number;
}

function tablesOf({ rim, rootReversed, vertexDarts, stamp }: Landing): Tables {
  const { links, reversed, vertexOf, anchors, weights, pattern } = stamp;
  return {
    rim,
    rootReversed,
    vertexDarts,
    links,
    reversed,
    vertexOf,
    anchors,
    weights,
    dimension: pattern.dimension,
    outer: pattern.outer.length,
  };
}

export class Imprinter {
  /** By the stamp's vertices: the slot of each, and the flags that its new darts get. */
  private readonly slots: Int32Array;
  private readonly vertexFlags: Int32Array;

  constructor(
    private readonly arrays: Arrays,
    private readonly tables: Tables,
  ) {
    this.slots = new Int32Array(tables.vertexDarts.length);
    this.vertexFlags = new Int32Array(tables.vertexDarts.length);
  }

  static of(map: GMap, landing: Landing): Imprinter {
    return new Imprinter(arraysOf(map), tablesOf(landing));
  }

  /** The target's new darts start at `base`, and its new vertices at the slot `first`. It overwrites `darts`. */
  imprint(darts: Int32Array, base: number, first: number): void {
    const { arrays, tables, slots } = this;
    const { links, slotOf } = arrays;
    const { vertexDarts } = tables;
    const isTwoSided = tables.dimension === 2 && links[4 * darts[0] + 3] !== 0;
    for (let vertex = 0, next = first; vertex < slots.length; vertex++)
      slots[vertex] = vertexDarts[vertex] < 0 ? next++ : slotOf[darts[vertexDarts[vertex]]];
    for (let k = 0; k < arrays.columns.length; k++) this.blend(arrays.columns[k].values, arrays.columns[k].width);
    links.set(tables.links[isTwoSided ? 1 : 0], 4 * base);
    this.side(darts, base);
    if (!isTwoSided) return;
    for (let k = 0; k < darts.length; k++) darts[k] += links[4 * darts[k] + 3];
    this.side(darts, base + tables.vertexOf.length);
  }

  private blend(values: Float64Array, width: number): void {
    const { slots } = this;
    const { anchors, weights, vertexDarts } = this.tables;
    for (let vertex = anchors, row = 0; vertex < slots.length; vertex++, row += anchors) {
      for (let c = 0; c < width && vertexDarts[vertex] < 0; c++) {
        // Summing differences keeps the digits of a part that is far from the origin.
        const origin = values[width * slots[0] + c];
        let sum = 0;
        for (let a = 1; a < anchors; a++) sum += weights[row + a] * (values[width * slots[a] + c] - origin);
        values[width * slots[vertex] + c] = origin + sum;
      }
    }
  }

  private side(darts: Int32Array, base: number): void {
    const { slots, vertexFlags } = this;
    const { links, flags, slotOf } = this.arrays;
    const { rim, vertexOf, reversed, anchors, vertexDarts, dimension, outer } = this.tables;
    for (let k = 0; k < rim.length; k += 2) {
      const dart = darts[rim[k]];
      const inner = (base + rim[k + 1]) | 0;
      links[((dart << 2) + dimension - 1) | 0] = inner - dart;
      links[((inner << 2) + dimension - 1) | 0] = dart - inner;
    }

    // The cells made here have only corners. A face pattern adds no corner to the volume behind it.
    const inherited = dimension < this.arrays.dimension ? NOT_VOLUME_CORNER : 0;
    const turn = (flags[darts[0]] & REVERSED) ^ this.tables.rootReversed;
    for (let vertex = 0; vertex < slots.length; vertex++)
      vertexFlags[vertex] = turn | (vertex < anchors ? flags[darts[vertexDarts[vertex]]] & inherited : inherited);
    for (let k = 0; k < vertexOf.length; k++) {
      const vertex = vertexOf[k];
      slotOf[(base + k) | 0] = slots[vertex];
      flags[(base + k) | 0] = reversed[k] ^ vertexFlags[vertex];
    }
    const keep = ~cornerKind(dimension).flag;
    for (let k = 0; k < outer; k++) flags[darts[k]] &= keep;
  }
}

interface Job {
  arrays: Arrays;
  tables: Tables;
  /** Code that lists a target's darts. */
  source: string;
  /** For each cell: its root, its first new dart, and its first new vertex slot. */
  places: Int32Array;
  cellsEach: number;
}

/** Cells share no dart, and each has room of its own. */
export const imprintKernel: Kernel<Job> = ({ arrays, tables, source, places, cellsEach }) => {
  const imprinter = new Imprinter(arrays, tables);
  const follow = compiled(source);
  const darts = new Int32Array(tables.outer);
  return (batch) => {
    for (let at = 3 * batch * cellsEach; at < Math.min(places.length, 3 * (batch + 1) * cellsEach); at += 3) {
      darts[0] = places[at];
      follow(arrays.links, darts);
      imprinter.imprint(darts, places[at + 1], places[at + 2]);
    }
  };
};

/** A landing that adds so many darts in one statement is worth code of its own, and other threads. */
const MANY_DARTS = 2 ** 19;

/** For cells that have the replay's word. `places` are as a job has them. */
export function imprintAll(map: GMap, replay: Replay, landing: Landing, places: Int32Array): void {
  const arrays = arraysOf(map);
  const tables = tablesOf(landing);
  const count = places.length / 3;
  if (count * tables.vertexOf.length < MANY_DARTS) {
    const imprinter = new Imprinter(arrays, tables);
    for (let at = 0; at < places.length; at += 3)
      imprinter.imprint(replay.follow(map, places[at]), places[at + 1], places[at + 2]);
    return;
  }
  const { source } = replay.follower(new Listing("links, darts"));
  const cellsEach = Math.ceil(BATCH_DARTS / (tables.outer + tables.vertexOf.length));
  const written = [arrays.links, arrays.flags, arrays.slotOf, ...arrays.columns.map(({ values }) => values)];
  machine.share(imprintKernel, { arrays, tables, source, places, cellsEach }, Math.ceil(count / cellsEach), written);
}
