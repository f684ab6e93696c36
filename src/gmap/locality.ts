// Edits add their darts at the end of a map, far from those that they are linked to. A walk then waits for memory at nearly
// every step, and takes several times as long. Numbering the darts again, cell by cell, brings neighbours together.
import { keepFirstDarts } from "./compaction.js";
import { type GMap, REMOVED } from "./gmap.js";

/** Numbering a smaller map again takes longer than it saves. */
const LEAST_DARTS = 2 ** 18;
const SAMPLES = 2048;
const AT_ONCE = 256;
/** A link is long if it spans more than this share of the map, and the map is scattered if this share of its darts have one within their cell. */
const LONG_LINK = 1 / 16;
const MANY_LONG = 1 / 3;

export function isScattered({ links, size, dartCount, dimension }: GMap): boolean {
  if (dartCount < LEAST_DARTS) return false;
  let long = 0;
  for (let k = 0; k < SAMPLES; k++) {
    const dart = Math.floor((k * size) / SAMPLES);
    let longest = 0;
    for (let label = 0; label < dimension; label++) longest = Math.max(longest, Math.abs(links[4 * dart + label]));
    if (longest > LONG_LINK * size) long++;
  }
  return long > MANY_LONG * SAMPLES;
}

/** Lists the darts in `order`, which has one place to spare, cell by cell and breadth first across the cells. `places` gets 1 + the place of each. */
function listByCell({ links, flags, size, dimension }: GMap, order: Int32Array, places: Int32Array): void {
  let length = 0;
  const addCell = (root: number): void => {
    let next = length;
    order[length++] = root;
    for (places[root] = length; next < length; next++) {
      const dart = order[next];
      for (let label = 0; label < dimension; label++) {
        const other = (dart + links[4 * dart + label]) | 0;
        if (places[other] !== 0) continue;
        order[length++] = other;
        places[other] = length;
      }
    }
  };
  // Reads that do not wait for each other bring the next cells into the cache. The spare place keeps V8 from dropping them.
  const fetchAcross = (from: number, to: number): void => {
    let bits = 0;
    for (let k = from; k < to; k++) {
      const other = (order[k] + links[4 * order[k] + dimension]) | 0;
      const turned = (other + links[4 * other + 1]) | 0;
      bits |= places[other] | places[turned] | links[4 * turned];
    }
    order[order.length - 1] = bits;
  };
  for (let root = 0, next = 0; root < size; root++) {
    if (places[root] === 0 && (flags[root] & REMOVED) === 0) addCell(root);
    for (let fetched = next; next < length; next++) {
      if (next === fetched) fetchAcross(next, (fetched = Math.min(length, next + AT_ONCE)));
      const other = (order[next] + links[4 * order[next] + dimension]) | 0;
      if (places[other] === 0) addCell(other);
    }
  }
}

function scatter(values: Int32Array | Uint8Array, places: Int32Array, spare: Int32Array): void {
  for (let dart = 0; dart < places.length; dart++) spare[places[dart]] = values[dart];
  values.set(spare.subarray(1));
}

/** One label at a time, so that it needs little room. */
function scatterLinks(links: Int32Array, label: number, places: Int32Array, spare: Int32Array): void {
  for (let dart = 0; dart < places.length; dart++)
    spare[places[dart]] = places[dart + links[4 * dart + label]] - places[dart];
  for (let place = 1; place < spare.length; place++) links[4 * (place - 1) + label] = spare[place];
}

/** As `compact`, but neighbouring darts get numbers that are close. Slots keep their order. */
export function renumberByCell(map: GMap): void {
  const { links, flags, size, dartCount } = map;
  // Removed darts have the place 0, whose value is not used.
  const [places, spare] = [new Int32Array(size), new Int32Array(dartCount + 1)];
  listByCell(map, spare, places);
  for (let label = 0; label <= map.dimension; label++) scatterLinks(links, label, places, spare);
  for (const values of [flags, ...map.layers.map(({ slotOf }) => slotOf)]) scatter(values, places, spare);
  keepFirstDarts(map, dartCount);
}
