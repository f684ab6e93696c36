// A walk waits for memory at each step, since one dart names the next. Reads that do not depend on each other overlap, and
// then take a tenth of that time. So before some cells are worked on, their surroundings are read side by side.
import { IntList } from "../base/lists.js";
import type { Layer } from "./attributes/attributes.js";
import type { GMap } from "./gmap.js";

/** A smaller map stays in the processor's cache. */
export const CACHED_DARTS = 2 ** 15;
/** About so many highest cells lie about a vertex of a surface, or an edge of volumes. */
const TURNS = 7;

export class Prefetcher {
  /** A dart of each edge about the vertices, at its far end. */
  private readonly reached = new IntList();
  private readonly slots = new IntList();
  private readonly views = new WeakMap<ArrayBufferView, Int32Array>();
  /** What has been read ends up here, or V8 would leave out the reading. */
  private sink = 0;

  constructor(private readonly map: GMap) {}

  /** Reads what lies about both ends of each dart's edge: links, flags, slots and values. It changes nothing. */
  aboutEdges({ items, length }: IntList): void {
    const { links, layers, dimension } = this.map;
    const darts = this.reached.reset(2 * length * TURNS);
    for (let k = 0; k < length; k++) {
      darts[2 * k] = items[k];
      darts[2 * k + 1] = items[k] + links[4 * items[k]];
    }
    this.goRound(2 * length);
    // Of the highest cells, only those beside the edge are likely to be asked about.
    for (let l = 0; l < layers.length; l++)
      this.values(layers[l], (layers[l].orbit >> dimension) & 1 ? this.reached.length : 4 * length);
  }

  /** Turns the first few darts from cell to cell until the list is full, and then takes each to the other end of its edge. */
  private goRound(walkers: number): void {
    const { links, flags, dimension } = this.map;
    const { items, length } = this.reached;
    for (let k = walkers; k < length; k++) {
      const dart = items[k - walkers];
      const turned = (dart + links[(dart << 2) | (dimension - 1)]) | 0;
      items[k] = turned + links[(turned << 2) | dimension];
    }
    let bits = 0;
    for (let k = 0; k < length; k++) bits |= flags[(items[k] += links[items[k] << 2])];
    this.sink |= bits;
  }

  private values(layer: Layer, count: number): void {
    const { attributes } = layer;
    this.turnTo(layer, count);
    for (let a = 0; a < attributes.length; a++) this.rows(attributes[a].values, 2 * attributes[a].width);
  }

  /** Finds the slots of one layer about those edges. */
  turnTo({ slotOf }: Layer, length = this.reached.length): void {
    const { items } = this.reached;
    const slots = this.slots.reset(length);
    for (let k = 0; k < length; k++) slots[k] = slotOf[items[k]];
  }

  /** Reads the rows of those slots in an array that has so many words of four bytes for each. */
  rows(array: Int32Array | Float64Array, words: number): void {
    let view = this.views.get(array);
    if (!view) this.views.set(array, (view = wordsOf(array)));
    this.sink |= read(view, words, 0, this.slots);
    if (words > 4) this.sink |= read(view, words, words - 1, this.slots);
  }
}

function wordsOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array {
  return new Int32Array(buffer, byteOffset, byteLength / 4);
}

/** The fewer instructions a read takes, the more reads overlap. So it takes integers, several at a turn. */
function read(view: Int32Array, words: number, offset: number, { items, length }: IntList): number {
  let bits = 0;
  for (let k = 3; k < length; k += 4) {
    bits |=
      view[(Math.imul(words, items[k - 3]) + offset) | 0] |
      view[(Math.imul(words, items[k - 2]) + offset) | 0] |
      view[(Math.imul(words, items[k - 1]) + offset) | 0] |
      view[(Math.imul(words, items[k]) + offset) | 0];
  }
  return bits & 1;
}
