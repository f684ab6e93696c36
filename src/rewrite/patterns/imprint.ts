// Writes the links, flags and vertices of a pattern's inside into room that is there. It works on plain data, so any thread can.
import { compiled, Listing } from "../../base/listing.js";
import { cornerKind } from "../../gmap/corners.js";
import { type GMap, NOT_VOLUME_CORNER, REVERSED } from "../../gmap/gmap.js";
import { BATCH_DARTS, type Kernel, machine } from "../../gmap/machine.js";
import type { Replay } from "../../gmap/words/replay.js";
import { type Arrays, arraysOf, writtenOf } from "./arrays.js";
import type { Landing, Stamp } from "./stamp.js";

/** What a landing writes. */
interface Tables
  extends
    Pick<Landing, "rim" | "rootReversed" | "vertexDarts">,
    Pick<Stamp, "links" | "reversed" | "vertexOf" | "anchors" | "weights"> {
  dimension: 2 | 3;
  /** How many of the target's darts are on its boundary. */
  outer: number;
  /** Whether the vertices of the target are corners already. */
  hasCorners: boolean;
}

function tablesOf({ rim, rootReversed, vertexDarts, stamp }: Landing, hasCorners = false): Tables {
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
    hasCorners,
  };
}

export class Imprinter {
  /** By the stamp's vertices: the slot of each, and the flags that its new darts get. */
  private readonly slots: Int32Array;
  private readonly vertexFlags: Int32Array;
  /** The flags of the new darts if they inherit none: as the pattern has them, and turned over. */
  private readonly plainFlags: Uint8Array[];

  constructor(
    private readonly arrays: Arrays,
    private readonly tables: Tables,
  ) {
    this.slots = new Int32Array(tables.vertexDarts.length);
    this.vertexFlags = new Int32Array(tables.vertexDarts.length);
    this.plainFlags = [tables.reversed, tables.reversed.map((flag) => flag ^ REVERSED)];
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
    const origin = width * slots[0];
    for (let vertex = anchors, row = 0; vertex < slots.length; vertex++, row += anchors) {
      for (let c = 0; c < width && vertexDarts[vertex] < 0; c++) {
        // Summing differences keeps the digits of a part that is far from the origin.
        const start = values[origin + c];
        let sum = 0;
        for (let a = 1; a < anchors; a++)
          sum += weights[(row + a) | 0] * (values[(Math.imul(width, slots[a]) + c) | 0] - start);
        values[width * slots[vertex] + c] = start + sum;
      }
    }
  }

  private side(darts: Int32Array, base: number): void {
    const { links, flags, slotOf } = this.arrays;
    const { rim, vertexOf, dimension, outer, hasCorners } = this.tables;
    linkRim(links, dimension - 1, rim, darts, base);
    writeSlots(slotOf, vertexOf, this.slots, base);
    // The cells made here have only corners. A face pattern adds no corner to the volume behind it.
    const turn = (flags[darts[0]] & REVERSED) ^ this.tables.rootReversed;
    if (dimension < this.arrays.dimension) this.inheritFlags(darts, base, turn);
    else flags.set(this.plainFlags[turn === 0 ? 0 : 1], base);
    const keep = ~cornerKind(dimension).flag;
    if (!hasCorners) for (let k = 0; k < outer; k++) flags[darts[k]] &= keep;
  }

  private inheritFlags(darts: Int32Array, base: number, turn: number): void {
    const { vertexFlags } = this;
    const { flags } = this.arrays;
    const { vertexOf, reversed, anchors, vertexDarts } = this.tables;
    for (let vertex = 0; vertex < vertexFlags.length; vertex++)
      vertexFlags[vertex] =
        turn | (vertex < anchors ? flags[darts[vertexDarts[vertex]]] & NOT_VOLUME_CORNER : NOT_VOLUME_CORNER);
    for (let k = 0; k < vertexOf.length; k++) flags[(base + k) | 0] = reversed[k] ^ vertexFlags[vertexOf[k]];
  }
}

function linkRim(links: Int32Array, label: number, rim: Int32Array, darts: Int32Array, base: number): void {
  for (let k = 0, end = rim.length | 0; k < end; k = (k + 2) | 0) {
    const dart = darts[rim[k]];
    const inner = (base + rim[k | 1]) | 0;
    links[(dart << 2) | label] = inner - dart;
    links[(inner << 2) | label] = dart - inner;
  }
}

/** Inner darts come in pairs, across their link 0. */
function writeSlots(slotOf: Int32Array, vertexOf: Int32Array, slots: Int32Array, base: number): void {
  for (let k = 0, end = vertexOf.length | 0; k < end; k = (k + 2) | 0) {
    slotOf[(base + k) | 0] = slots[vertexOf[k]];
    slotOf[(base + k + 1) | 0] = slots[vertexOf[k | 1]];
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
export function imprintAll(map: GMap, replay: Replay, landing: Landing, places: Int32Array, hasCorners: boolean): void {
  const arrays = arraysOf(map);
  const tables = tablesOf(landing, hasCorners);
  const count = places.length / 3;
  if (count * tables.vertexOf.length < MANY_DARTS) {
    const imprinter = new Imprinter(arrays, tables);
    for (let at = 0; at < places.length; at += 3)
      imprinter.imprint(replay.follow(map, places[at]), places[at + 1], places[at + 2]);
    return;
  }
  const { source } = replay.follower(new Listing("links, darts"));
  const cellsEach = Math.ceil(BATCH_DARTS / (tables.outer + tables.vertexOf.length));
  machine.share(
    imprintKernel,
    { arrays, tables, source, places, cellsEach },
    Math.ceil(count / cellsEach),
    writtenOf(arrays),
  );
}
