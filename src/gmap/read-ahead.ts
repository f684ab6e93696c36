import { type GMap, MAX_DARTS } from "./gmap.js";
import { CACHED_DARTS } from "./prefetching.js";

/** It reads so many darts ahead, which is a few rows of cells, and goes on in steps of so many. */
const WINDOW = 12_288;
const STEP = 2048;
/** With fewer cells than one in so many darts, most of what it read would not be used. */
const SPARSEST = 128;

/** For a loop over cells by rising darts, whose walks run a little ahead of it: reads the darts there in one stream. */
export class ReadAhead {
  /** The first dart that has not been read. */
  private front: number;
  private sink = 0;

  constructor(
    private readonly map: GMap,
    cells: number,
  ) {
    this.front = map.size > CACHED_DARTS && cells * SPARSEST > map.size ? 0 : MAX_DARTS + WINDOW;
  }

  /** The loop has come to this dart. */
  reach(dart: number): void {
    if (dart + WINDOW > this.front) this.advance(dart);
  }

  private advance(dart: number): void {
    const { links, flags, layers, size } = this.map;
    const from = Math.max(dart, this.front);
    this.front = dart + WINDOW + STEP;
    const to = Math.min(size, this.front);
    // A line of the cache has 64 bytes.
    let bits = 0;
    for (let at = from; at < to; at += 4) bits |= links[at << 2];
    for (let at = from; at < to; at += 64) bits |= flags[at];
    for (let l = 0; l < layers.length; l++) for (let at = from; at < to; at += 16) bits |= layers[l].slotOf[at];
    this.sink |= bits & 1;
  }
}
