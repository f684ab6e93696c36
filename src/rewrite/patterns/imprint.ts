// Writes the links, flags and vertices of a pattern's inside into room that is there. It works on plain data, so any thread can.
import { IntList } from "../../base/lists.js";
import { cornerKind } from "../../gmap/corners.js";
import { type GMap, NOT_VOLUME_CORNER, REVERSED } from "../../gmap/gmap.js";
import { BATCH_DARTS, type Kernel, machine } from "../../gmap/machine.js";
import { specialised } from "../../gmap/specialising.js";
import type { Replay } from "../../gmap/words/replay.js";
import { type Arrays, arraysOf, type DartArrays, writtenOf } from "./arrays.js";
import { type Sharing, sharing } from "./slot-table.js";
import type { Landing, Stamp } from "./stamp.js";

/** What a landing writes. */
interface Tables
  extends
    Pick<Landing, "rim" | "rootReversed" | "vertexDarts">,
    Pick<Stamp, "reversed" | "vertexOf" | "anchors" | "weights"> {
  insides: Stamp["links"];
  dimension: 2 | 3;
  /** Whether it lands on a face of a volume. */
  isOnVolume: boolean;
  /** How many of the target's darts are on its boundary. */
  outer: number;
  /** The flags that its vertices lose, which make them corners. */
  cleared: number;
  /** How many darts the target has. */
  size: number;
  /** The way from its root to those of them that are needed. In pairs: a dart, and how it is reached, as in a replay's `tree`. */
  steps: Int32Array;
  bits: { reversed: number; notVolumeCorner: number };
}

function tablesOf(map: GMap, landing: Landing, size: number): Tables {
  const { rim, rootReversed, vertexDarts, stamp } = landing;
  const { links, reversed, vertexOf, anchors, weights, pattern } = stamp;
  return {
    rim,
    rootReversed,
    vertexDarts,
    reversed,
    vertexOf,
    anchors,
    weights,
    insides: links,
    dimension: pattern.dimension,
    isOnVolume: pattern.dimension < map.dimension,
    outer: pattern.outer.length,
    cleared: cornerKind(pattern.dimension).flag,
    size,
    steps: new Int32Array(0),
    bits: { reversed: REVERSED, notVolumeCorner: NOT_VOLUME_CORNER },
  };
}

interface Imprinter {
  /** The target's, by their numbers in the word. The imprint of a face with two sides leaves those of the second. */
  darts: Int32Array;
  follow(root: number): void;
  /** The target's new darts start at `base`, and its new vertices at the slot `first`. */
  imprint(base: number, first: number, columns: Arrays["columns"]): void;
}

function imprinting([links, flags, slotOf]: DartArrays, tables: Tables): Imprinter {
  const { rim, rootReversed, vertexDarts, reversed, vertexOf, anchors, weights, insides, steps } = tables;
  const { dimension, isOnVolume, outer, cleared, size } = tables;
  const { reversed: turned, notVolumeCorner } = tables.bits;
  const [stepsEnd, inner, vertices, rimEnd] = [steps.length, vertexOf.length, vertexDarts.length, rim.length];
  const room = new Int32Array(size + 2 * vertices);
  // By the stamp's vertices: the slot of each, and the flags that its new darts get.
  const [slots, vertexFlags] = [room.subarray(0, vertices), room.subarray(vertices, 2 * vertices)];
  const darts = room.subarray(2 * vertices);
  const [oneSide, twoSides] = insides;
  const turnedOver = reversed.map((flag) => flag ^ turned);

  // Summing differences keeps the digits of a part that is far from the origin.
  function blend(values: Float64Array, width: number, vertex: number): void {
    const row = (vertex - anchors) * anchors;
    for (let c = 0; c < width; c++) {
      const start = values[width * slots[0] + c];
      let sum = 0;
      for (let a = 1; a < anchors; a++) sum += weights[row + a] * (values[width * slots[a] + c] - start);
      values[width * slots[vertex] + c] = start + sum;
      if (!Number.isFinite(start + sum)) blendVast(values, width, vertex, c);
    }
  }

  /** For values whose differences overflow. It works on quarters of them, and stops at the largest number. */
  function blendVast(values: Float64Array, width: number, vertex: number, c: number): void {
    const row = (vertex - anchors) * anchors;
    let sum = 0;
    for (let a = 0; a < anchors; a++) sum += weights[row + a] * (values[width * slots[a] + c] / 4);
    values[width * slots[vertex] + c] = Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, 4 * sum));
  }

  function blendVector(values: Float64Array, vertex: number): void {
    const row = (vertex - anchors) * anchors;
    const origin = 3 * slots[0];
    const x = values[origin];
    const y = values[origin + 1];
    const z = values[origin + 2];
    let dx = 0;
    let dy = 0;
    let dz = 0;
    for (let a = 1; a < anchors; a++) {
      const weight = weights[(row + a) | 0];
      const at = Math.imul(3, slots[a]);
      dx += weight * (values[at] - x);
      dy += weight * (values[(at + 1) | 0] - y);
      dz += weight * (values[(at + 2) | 0] - z);
    }
    const at = 3 * slots[vertex];
    values[at] = x + dx;
    values[at + 1] = y + dy;
    values[at + 2] = z + dz;
    if (!Number.isFinite(x + dx + (y + dy) + (z + dz))) blend(values, 3, vertex);
  }

  function pick(values: Float64Array, width: number, vertex: number): void {
    const row = (vertex - anchors) * anchors;
    let heaviest = 0;
    for (let a = 1; a < anchors; a++) if (weights[row + a] > weights[row + heaviest]) heaviest = a;
    for (let c = 0; c < width; c++) values[width * slots[vertex] + c] = values[width * slots[heaviest] + c];
  }

  function blendAll(columns: Arrays["columns"], vertex: number): void {
    for (let k = 0; k < columns.length; k++) {
      if (columns[k].picks) pick(columns[k].values, columns[k].width, vertex);
      else if (columns[k].width === 3) blendVector(columns[k].values, vertex);
      else blend(columns[k].values, columns[k].width, vertex);
    }
  }

  function join(dart: number, inside: number): void {
    links[(dart << 2) | (dimension - 1)] = inside - dart;
    links[(inside << 2) | (dimension - 1)] = dart - inside;
  }

  function side(base: number): void {
    // A rim has an even number of darts. Two are read before either is written, or the second would wait for the first.
    for (let k = 0; k < rimEnd; k += 4) {
      const other = darts[rim[k | 2]];
      const otherInside = (base + rim[k | 3]) | 0;
      join(darts[rim[k]], (base + rim[k | 1]) | 0);
      join(other, otherInside);
    }
    // Inner darts come in pairs, across their link 0.
    for (let k = 0; k < inner; k += 2) {
      slotOf[(base + k) | 0] = slots[vertexOf[k]];
      slotOf[(base + k + 1) | 0] = slots[vertexOf[k | 1]];
    }
    // The cells made here have only corners. A face pattern adds no corner to the volume behind it.
    const turn = (flags[darts[0]] & turned) ^ rootReversed;
    if (isOnVolume) {
      for (let v = 0; v < vertices; v++)
        vertexFlags[v] = turn | (v < anchors ? flags[darts[vertexDarts[v]]] & notVolumeCorner : notVolumeCorner);
      for (let k = 0; k < inner; k++) flags[(base + k) | 0] = reversed[k] ^ vertexFlags[vertexOf[k]];
    } else flags.set(turn === 0 ? reversed : turnedOver, base);
    if (cleared) for (let k = 0; k < outer; k++) flags[darts[k]] &= ~cleared;
  }

  return {
    darts,
    follow(root) {
      darts[0] = root;
      for (let k = 0; k < stepsEnd; k += 2) {
        const packed = steps[k | 1];
        const parent = darts[packed >> 2];
        darts[steps[k]] = parent + links[(parent << 2) | (packed & 3)];
      }
    },
    imprint(base, first, columns) {
      const isTwoSided = dimension === 2 && links[(darts[0] << 2) | 3] !== 0;
      for (let v = 0, next = first; v < vertices; v++)
        slots[v] = vertexDarts[v] < 0 ? next++ : slotOf[darts[vertexDarts[v]]];
      for (let v = anchors; v < vertices; v++) if (vertexDarts[v] < 0) blendAll(columns, v);
      links.set(isTwoSided ? twoSides : oneSide, 4 * base);
      side(base);
      if (!isTwoSided) return;
      for (let k = 0; k < size; k++) darts[k] += links[(darts[k] << 2) | 3];
      side(base + inner);
    },
  };
}

/** Imprints one landing on one target after another, each with its darts listed already. */
export class SingleImprinter {
  private imprinter: Imprinter | undefined;
  private arrays: Arrays | undefined;

  constructor(
    private readonly map: GMap,
    private readonly landing: Landing,
  ) {}

  imprint(darts: Int32Array, base: number, first: number): void {
    const { map } = this;
    // The arrays of the darts are replaced together, and so are those of the vertices.
    const hasMoved = this.arrays?.darts[0] !== map.links;
    if (hasMoved || this.arrays!.columns[0].values !== map.position.values) this.arrays = arraysOf(map);
    if (hasMoved) this.imprinter = imprinting(this.arrays!.darts, tablesOf(map, this.landing, darts.length));
    this.imprinter!.darts.set(darts);
    this.imprinter!.imprint(base, first, this.arrays!.columns);
  }
}

/** The cells that get one landing. */
interface Share {
  tables: Tables;
  /** For each cell: its root, its first new dart, and its first new vertex slot. */
  places: Int32Array;
  /** All but the vertices'. */
  layers: Sharing[];
}

interface Job extends Arrays {
  shares: Share[];
  /** For each batch: the number of its share, and where its cells start and end in the `places`. */
  batches: Int32Array;
}

/** A landing that adds so many darts in one statement is worth code of its own. */
const MANY_DARTS = 2 ** 19;

function isLong({ vertexOf }: Tables, places: Int32Array): boolean {
  return (places.length / 3) * vertexOf.length >= MANY_DARTS;
}

/** Gives what imprints the cells from one of the places up to another. */
function imprinterOf(
  { darts, columns }: Arrays,
  { tables, places, layers }: Share,
): (from: number, to: number) => void {
  const { follow, imprint, darts: own } = specialised(imprinting, darts, tables, isLong(tables, places));
  const [links] = darts;
  const shares = layers.map(sharing);
  const share = (at: number, base: number): void => {
    for (let l = 0; l < shares.length; l++) shares[l]((at / 3) | 0, own, base);
  };
  return (from, to) => {
    for (let at = from; at < to; at += 3) {
      follow(places[at]);
      share(at, places[at + 1]);
      imprint(places[at + 1], places[at + 2], columns);
      if (shares.length > 0 && tables.isOnVolume && links[(own[0] << 2) | 3] !== 0)
        share(at, places[at + 1] + tables.vertexOf.length);
    }
  };
}

/** Cells share no dart, and each has room of its own. */
export const imprintKernel: Kernel<Job> = (job) => {
  const imprinters: ReturnType<typeof imprinterOf>[] = [];
  return (batch) => {
    const [number, from, to] = job.batches.subarray(3 * batch);
    (imprinters[number] ??= imprinterOf(job, job.shares[number]))(from, to);
  };
};

function firstsOf(pairs: Int32Array): Int32Array {
  return pairs.filter((_, k) => k % 2 === 0);
}

/** For cells that have the replay's word. */
type Way = { replay: Replay; landing: Landing } & Pick<Share, "places" | "layers">;

function shareOf(map: GMap, { replay, landing, places, layers }: Way, hasCorners: boolean): Share {
  const tables = tablesOf(map, landing, replay.darts.length);
  if (hasCorners) tables.cleared = 0;
  tables.steps =
    hasCorners && isLong(tables, places)
      ? replay.stepsTo([
          ...firstsOf(landing.rim),
          ...landing.vertexDarts,
          ...layers.flatMap(({ sources, outer }) => [...sources, ...firstsOf(outer)]),
        ])
      : replay.steps;
  return { tables, places, layers };
}

/** `hasCorners` says that the targets' vertices are all corners already. */
export function imprintAll(map: GMap, ways: Way[], hasCorners: boolean): void {
  const arrays = arraysOf(map);
  // A pattern of one cell then leaves its targets as they are.
  const writes = ({ landing }: Way): boolean => !hasCorners || landing.stamp.vertexOf.length > 0;
  const shares = ways.filter(writes).map((way) => shareOf(map, way, hasCorners));
  const batches = new IntList();
  for (const [number, { tables, places }] of shares.entries()) {
    const each = 3 * Math.ceil(BATCH_DARTS / 4 / (tables.outer + tables.vertexOf.length));
    for (let from = 0; from < places.length; from += each)
      batches.pushAll([number, from, Math.min(places.length, from + each)]);
  }
  const written = [...writtenOf(arrays), ...map.layers.map(({ slotOf }) => slotOf)];
  machine.share(imprintKernel, { ...arrays, shares, batches: batches.view() }, batches.length / 3, written);
}
