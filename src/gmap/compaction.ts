// Closes the gaps that removed darts and unused slots have left. Its loops do not branch on whether a dart stays, which the processor could not foresee.
import { type Layer, NO_SLOT } from "./attributes/attributes.js";
import { type GMap, REMOVED } from "./gmap.js";
import { inTurn, PIECE } from "./machine.js";

/** How many darts stay before each: by block of 256, and within its block. That takes a quarter of the memory of one number for each. */
class Renumbering {
  readonly blocks: Int32Array;
  readonly within: Uint8Array;
  count = 0;

  constructor({ flags, size }: GMap) {
    this.blocks = new Int32Array((size >> 8) + 1);
    this.within = new Uint8Array(size);
    for (let from = 0; from < size; from += 256) this.addBlock(flags, from, Math.min(size, from + 256));
  }

  of(dart: number): number {
    return (this.blocks[dart >> 8] + this.within[dart]) | 0;
  }

  private addBlock(flags: Uint8Array, from: number, to: number): void {
    const { within } = this;
    let count = 0;
    for (let dart = from; dart < to; dart++) {
      within[dart] = count;
      count = (count + stays(flags[dart])) | 0;
    }
    this.blocks[from >> 8] = this.count;
    this.count += count;
  }
}

/** 1 or 0. */
function stays(flags: number): number {
  return ((flags & REMOVED) - 1) >>> 31;
}

const STAYING = new Int32Array(PIECE + 1);

/** Darts and slots keep their order. Returns what gives each dart's new number. */
export function compact(map: GMap): (dart: number) => number {
  const { links, flags, size, layers } = map;
  const numbers = new Renumbering(map);
  inTurn(size, (from, to) => {
    const count = listStaying(flags, from, to);
    const first = numbers.of(from);
    for (let l = 0; l < layers.length; l++) moveSlots(layers[l].slotOf, first, count);
    moveDarts(links, flags, numbers, first, count);
  });
  keepFirstDarts(map, numbers.count);
  return (dart) => numbers.of(dart);
}

function listStaying(flags: Uint8Array, from: number, to: number): number {
  let count = 0;
  for (let dart = from; dart < to; dart++) {
    STAYING[count] = dart;
    count = (count + stays(flags[dart])) | 0;
  }
  return count;
}

function moveSlots(slotOf: Int32Array, first: number, count: number): void {
  for (let k = 0; k < count; k++) slotOf[(first + k) | 0] = slotOf[STAYING[k]];
}

function moveDarts(links: Int32Array, flags: Uint8Array, numbers: Renumbering, first: number, count: number): void {
  for (let k = 0; k < count; k++) {
    const dart = STAYING[k];
    const own = (first + k) | 0;
    const old = dart << 2;
    const at = own << 2;
    links[at] = numbers.of((dart + links[old]) | 0) - own;
    links[at | 1] = numbers.of((dart + links[old | 1]) | 0) - own;
    links[at | 2] = numbers.of((dart + links[old | 2]) | 0) - own;
    links[at | 3] = numbers.of((dart + links[old | 3]) | 0) - own;
    flags[own] = flags[dart];
  }
}

/** For a map whose darts have been moved to its start: clears the rest, and drops the slots that no dart has. */
export function keepFirstDarts(map: GMap, count: number): void {
  map.links.fill(0, 4 * count, 4 * map.size);
  map.flags.fill(0, count, map.size);
  map.size = count;
  map.removed = 0;
  for (const layer of map.layers) compactSlots(layer, count);
}

function compactSlots(layer: Layer, darts: number): void {
  const renumbered = new Int32Array(layer.slots).fill(NO_SLOT);
  const { slotOf } = layer;
  inTurn(darts, (from, to) => {
    for (let dart = from; dart < to; dart++) renumbered[slotOf[dart]] = 0;
  });
  let kept = 0;
  for (let slot = 0; slot < renumbered.length; slot++) if (renumbered[slot] !== NO_SLOT) renumbered[slot] = kept++;
  if (kept === layer.slots) return;
  for (const { values, width } of layer.attributes) moveRows(values, width, renumbered);
  inTurn(darts, (from, to) => {
    for (let dart = from; dart < to; dart++) slotOf[dart] = renumbered[slotOf[dart]];
  });
  layer.slots = kept;
}

function moveRows(values: Float64Array, width: number, renumbered: Int32Array): void {
  for (let slot = 0; slot < renumbered.length; slot++) {
    const to = renumbered[slot];
    for (let c = 0; c < width && to !== NO_SLOT; c++) values[width * to + c] = values[width * slot + c];
  }
}
