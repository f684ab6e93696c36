/*
 * The edge pattern (Damiand and Nivoliers, section 4.1), on plain data. To cut an edge in n, each of its darts grows a
 * chain of n - 1 new darts, which meets the chain from the other end in the middle. For n = 3:
 *
 *     d --0-- d1 --1-- d2 --0-- e2 --1-- e1 --0-- e
 */
import { NOT_FACE_CORNER, NOT_VOLUME_CORNER, REVERSED } from "../../gmap/gmap.js";
import { BATCH_DARTS, type Kernel, machine } from "../../gmap/machine.js";
import { type Arrays, writtenOf } from "./arrays.js";

/** Gives the new vertices of a dart's edge, from `slot` on, their values. `places` are as `EdgeCuts` has them, from `at` on. */
export function blendEnds(
  { links, slotOf, columns }: Arrays,
  dart: number,
  parts: number,
  slot: number,
  places: Float64Array | undefined,
  at: number,
): void {
  const start = slotOf[dart];
  const end = slotOf[dart + links[dart << 2]];
  for (let cut = 1; cut < parts; cut++, slot++, at += 4) {
    // The two weights are computed alike, so that the result does not depend on the edge's direction.
    const toEnd = places ? places[at] : cut / parts;
    const toStart = places ? 1 - places[at] : (parts - cut) / parts;
    for (let k = 0; k < columns.length; k++) {
      const { values, width } = columns[k];
      for (let c = 0; c < width; c++) {
        const a = values[width * start + c];
        const b = values[width * end + c];
        values[width * slot + c] = a === b ? a : toStart * a + toEnd * b;
      }
    }
    if (places) for (let c = 0; c < 3; c++) columns[0].values[3 * slot + c] = places[at + 1 + c];
  }
}

/** Gives a chain its vertices, which lie from `slot` on when counted from the near end of the edge. */
export function numberChain(slotOf: Int32Array, head: number, chain: number, slot: number, isNear: boolean): void {
  if (chain === 1) slotOf[head] = slot;
  else for (let j = 0; j < chain; j++) slotOf[head + j] = slot + (isNear ? j >> 1 : chain - 1 - (j >> 1));
}

/** The last three are the offsets from its head to those of the chains across its links 0, 2 and 3. */
export function growChain(
  { links, flags, dimension }: Pick<Arrays, "links" | "flags" | "dimension">,
  dart: number,
  head: number,
  chain: number,
  across: number,
  to2: number,
  to3: number,
): void {
  const notCorner = dimension === 3 ? NOT_FACE_CORNER | NOT_VOLUME_CORNER : NOT_FACE_CORNER;
  let flag = notCorner | (~flags[dart] & REVERSED);
  for (let j = 0; j < chain; j++, flag ^= REVERSED) {
    const at = (head + j) << 2;
    links[at | (j & 1)] = j === 0 ? (dart - head) | 0 : -1;
    links[at | (~j & 1)] = j === chain - 1 ? across : 1;
    links[at | 2] = to2;
    links[at | 3] = to3;
    flags[(head + j) | 0] = flag;
  }
}

/** Where every dart grows a chain, a dart's is at `base + chain * dart`. */
interface Job {
  arrays: Arrays;
  edges: Int32Array;
  places: Float64Array | undefined;
  base: number;
  chain: number;
  firstSlot: number;
}

const EDGES_EACH = BATCH_DARTS / 64;

/** Numbers the chains at one end of an edge. A free link turns the walk back. */
function numberEnd(
  { arrays: { links, slotOf }, base, chain }: Job,
  start: number,
  slot: number,
  isNear: boolean,
): void {
  let dart = start;
  do {
    numberChain(slotOf, (base + Math.imul(chain, dart)) | 0, chain, slot, isNear);
    dart = (dart + links[(dart << 2) | 2]) | 0;
    numberChain(slotOf, (base + Math.imul(chain, dart)) | 0, chain, slot, isNear);
    dart = (dart + links[(dart << 2) | 3]) | 0;
  } while (dart !== start);
}

export const cutKernel: Kernel<Job> = (job) => (batch) => {
  const { arrays, edges, places, chain, firstSlot } = job;
  for (let k = batch * EDGES_EACH; k < Math.min(edges.length, (batch + 1) * EDGES_EACH); k++) {
    const edge = edges[k];
    const slot = firstSlot + chain * k;
    blendEnds(arrays, edge, chain + 1, slot, places, 4 * chain * k);
    // The near end has the last word on an edge that is folded back onto it.
    numberEnd(job, edge + arrays.links[edge << 2], slot, false);
    numberEnd(job, edge, slot, true);
  }
};

function growChains({ arrays, base, chain }: Job, from: number, to: number): void {
  const { links } = arrays;
  for (let dart = from, head = base + chain * from; dart < to; dart++, head = (head + chain) | 0) {
    const at = dart << 2;
    const across = Math.imul(chain, links[at]);
    growChain(arrays, dart, head, chain, across, Math.imul(chain, links[at | 2]), Math.imul(chain, links[at | 3]));
    links[at] = head - dart;
  }
}

const DARTS_EACH = BATCH_DARTS / 8;

export const chainKernel: Kernel<Job> = (job) => (batch) =>
  growChains(job, batch * DARTS_EACH, Math.min(job.base, (batch + 1) * DARTS_EACH));

/** The new darts and slots must have been added. The map is read and written straight through. */
export function cutEveryEdge(job: Job): void {
  const written = writtenOf(job.arrays);
  machine.share(cutKernel, job, Math.ceil(job.edges.length / EDGES_EACH), written);
  machine.share(chainKernel, job, Math.ceil(job.base / DARTS_EACH), written);
}
