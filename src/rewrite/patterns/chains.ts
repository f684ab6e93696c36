/*
 * The edge pattern (Damiand and Nivoliers, section 4.1), on plain data. To cut an edge in n, each of its darts grows a
 * chain of n - 1 new darts, which meets the chain from the other end in the middle. For n = 3:
 *
 *     d --0-- d1 --1-- d2 --0-- e2 --1-- e1 --0-- e
 */
import { type Layer, NO_SLOT } from "../../gmap/attributes/attributes.js";
import { NOT_FACE_CORNER, NOT_VOLUME_CORNER, REVERSED } from "../../gmap/gmap.js";
import { BATCH_DARTS, inBatches, type Kernel, machine } from "../../gmap/machine.js";
import { specialised } from "../../gmap/specialising.js";
import { type Arrays, type DartArrays, writtenOf } from "./arrays.js";

/** Where every dart grows a chain, a dart's is at `base + chain * dart`. */
interface Job extends Arrays {
  edges: Int32Array;
  places: Float64Array | undefined;
  base: number;
  chain: number;
  firstSlot: number;
  /** All but the vertices'. */
  layers: Pick<Layer, "orbit" | "slotOf">[];
}

export interface Chains {
  /** Gives the new vertices of a dart's edge, from `slot` on, their values. `places` are as `EdgeCuts` has them, from `at` on. */
  blend(columns: Arrays["columns"], dart: number, parts: number, slot: number, places: Job["places"], at: number): void;
  /** Gives a chain its vertices, which lie from `slot` on when counted from the near end of the edge. */
  number(head: number, chain: number, slot: number, isNear: boolean): void;
  /** The last three are the offsets from its head to those of the chains across its links 0, 2 and 3. */
  grow(dart: number, head: number, chain: number, across: number, to2: number, to3: number): void;
  /** The two passes of a job: over its edges from one up to another, and over its darts. */
  cutEdges(
    from: number,
    to: number,
    base: number,
    firstSlot: number,
    cuts: Pick<Job, "columns" | "edges" | "places">,
  ): void;
  growAll(from: number, to: number, base: number): void;
}

interface Tables {
  notCorner: number;
  reversed: number;
  /** The `chain` of the jobs. */
  length: number;
}

function tablesOf(dimension: number, length = 0): Tables {
  const notCorner = dimension === 3 ? NOT_FACE_CORNER | NOT_VOLUME_CORNER : NOT_FACE_CORNER;
  return { notCorner, reversed: REVERSED, length };
}

function chaining([links, flags, slotOf]: DartArrays, { notCorner, reversed, length }: Tables): Chains {
  const mix = (values: Float64Array, to: number, start: number, end: number, toStart: number, toEnd: number): void => {
    const a = values[start];
    const b = values[end];
    values[to] = a === b ? a : toStart * a + toEnd * b;
  };

  const blend: Chains["blend"] = (columns, dart, parts, slot, places, at) => {
    const start = slotOf[dart];
    const end = slotOf[(dart + links[dart << 2]) | 0];
    for (let cut = 1; cut < parts; cut++, slot++, at += 4) {
      // The two weights are computed alike, so that the result does not depend on the edge's direction.
      const toEnd = places ? places[at] : cut / parts;
      const toStart = places ? 1 - places[at] : (parts - cut) / parts;
      for (let k = 0; k < columns.length; k++) {
        const { values, width, picks } = columns[k];
        // Halfway, the older end gives a label, whichever way the edge runs.
        const nearer = toStart > toEnd || (toStart === toEnd && start < end) ? start : end;
        for (let c = 0; c < width; c++) {
          if (picks) values[width * slot + c] = values[width * nearer + c];
          else mix(values, width * slot + c, width * start + c, width * end + c, toStart, toEnd);
        }
      }
      if (places) for (let c = 0; c < 3; c++) columns[0].values[3 * slot + c] = places[at + 1 + c];
    }
  };

  const number: Chains["number"] = (head, chain, slot, isNear) => {
    if (chain === 1) slotOf[head] = slot;
    else for (let j = 0; j < chain; j++) slotOf[head + j] = slot + (isNear ? j >> 1 : chain - 1 - (j >> 1));
  };

  const grow: Chains["grow"] = (dart, head, chain, across, to2, to3) => {
    let flag = notCorner | (~flags[dart] & reversed);
    for (let j = 0; j < chain; j++, flag ^= reversed) {
      const at = (head + j) << 2;
      links[at | (j & 1)] = j === 0 ? (dart - head) | 0 : -1;
      links[at | (~j & 1)] = j === chain - 1 ? across : 1;
      links[at | 2] = to2;
      links[at | 3] = to3;
      flags[(head + j) | 0] = flag;
    }
  };

  /** Numbers the chains at one end of an edge. A free link turns the walk back. */
  const numberEnd = (base: number, start: number, slot: number, isNear: boolean): void => {
    let dart = start;
    do {
      number((base + Math.imul(length, dart)) | 0, length, slot, isNear);
      dart = (dart + links[(dart << 2) | 2]) | 0;
      number((base + Math.imul(length, dart)) | 0, length, slot, isNear);
      dart = (dart + links[(dart << 2) | 3]) | 0;
    } while (dart !== start);
  };

  return {
    blend,
    number,
    grow,
    cutEdges(from, to, base, firstSlot, { columns, edges, places }) {
      for (let k = from; k < to; k++) {
        const edge = edges[k];
        const slot = firstSlot + length * k;
        blend(columns, edge, length + 1, slot, places, 4 * length * k);
        // The near end has the last word on an edge that is folded back onto it.
        numberEnd(base, edge + links[edge << 2], slot, false);
        numberEnd(base, edge, slot, true);
      }
    },
    growAll(from, to, base) {
      for (let dart = from, head = base + length * from; dart < to; dart++, head = (head + length) | 0) {
        const at = dart << 2;
        const across = Math.imul(length, links[at]);
        grow(dart, head, length, across, Math.imul(length, links[at | 2]), Math.imul(length, links[at | 3]));
        links[at] = head - dart;
      }
    },
  };
}

/** Gives the chains of the darts from one up to another, which lie in a row from `head` on, the slots of the cells that they stay in. */
export function inherit(
  { orbit, slotOf }: Job["layers"][number],
  from: number,
  to: number,
  head: number,
  chain: number,
): void {
  for (let dart = from, own = head; dart < to; dart++) {
    const slot = orbit & 1 ? slotOf[dart] : NO_SLOT;
    for (let j = 0; j < chain; j++) slotOf[own++] = slot;
  }
}

/** For edges that are cut one by one. */
export function chainsOf({ darts, dimension }: Arrays): Chains {
  return chaining(darts, tablesOf(dimension));
}

/** The edges in one batch. Each has many darts, and makes more. */
const EDGES_EACH = BATCH_DARTS / 64;
/** The old darts in one batch, each of which may grow into a chain. */
const DARTS_EACH = BATCH_DARTS / 8;

function chainsFor({ darts, dimension, chain }: Job): Chains {
  return specialised(chaining, darts, tablesOf(dimension, chain));
}

export const cutKernel: Kernel<Job> = (job) => {
  const { cutEdges } = chainsFor(job);
  const { base, firstSlot, columns, edges, places } = job;
  const cuts = { columns, edges, places };
  return inBatches(edges.length, EDGES_EACH, (from, to) => cutEdges(from, to, base | 0, firstSlot | 0, cuts));
};

export const chainKernel: Kernel<Job> = (job) => {
  const { growAll } = chainsFor(job);
  const { base, chain, layers } = job;
  return inBatches(base, DARTS_EACH, (from, to) => {
    growAll(from, to, base | 0);
    for (let l = 0; l < layers.length; l++) inherit(layers[l], from, to, base + chain * from, chain);
  });
};

/** The new darts and slots must have been added. The map is read and written straight through. */
export function cutEveryEdge(job: Job): void {
  const written = [...writtenOf(job), ...job.layers.map(({ slotOf }) => slotOf)];
  machine.share(cutKernel, job, Math.ceil(job.edges.length / EDGES_EACH), written);
  machine.share(chainKernel, job, Math.ceil(job.base / DARTS_EACH), written);
}
