// Edits add their darts at the end of a map, far from those that they are linked to. A walk then waits for memory at nearly
// every step, and takes several times as long. Numbering the darts again, cell by cell, brings neighbours together.
import { type GMap, REMOVED } from "./gmap.js";
import { compactSlots } from "./removal.js";

/** A smaller map stays in the processor's cache. */
const LEAST_DARTS = 2 ** 20;
const SAMPLES = 2048;
/** A link is long if it spans more than this share of the map, and the map is scattered if this share of its darts have one. */
const LONG_LINK = 1 / 16;
const MANY_LONG = 1 / 4;

export function isScattered({ links, size, dartCount }: GMap): boolean {
  if (dartCount < LEAST_DARTS) return false;
  let long = 0;
  for (let k = 0; k < SAMPLES; k++) {
    const dart = Math.floor((k * size) / SAMPLES);
    long += Number(links.subarray(4 * dart, 4 * dart + 4).some((step) => Math.abs(step) > LONG_LINK * size));
  }
  return long > MANY_LONG * SAMPLES;
}

/** Lists the darts in `order`, cell by cell and breadth first across the cells. `places` gets 1 + the place of each. */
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
  for (let root = 0, next = 0; root < size; root++) {
    if (places[root] === 0 && (flags[root] & REMOVED) === 0) addCell(root);
    for (; next < length; next++) {
      const other = (order[next] + links[4 * order[next] + dimension]) | 0;
      if (places[other] === 0) addCell(other);
    }
  }
}

function gather(values: Int32Array | Uint8Array, order: Int32Array, spare: Int32Array): void {
  for (let k = 0; k < order.length; k++) spare[k] = values[order[k]];
  values.set(spare.subarray(0, order.length));
}

/** One label at a time, so that it needs little room. */
function gatherLinks(links: Int32Array, label: number, order: Int32Array, places: Int32Array, spare: Int32Array): void {
  for (let k = 0; k < order.length; k++) spare[k] = places[order[k] + links[4 * order[k] + label]] - 1 - k;
  for (let k = 0; k < order.length; k++) links[4 * k + label] = spare[k];
}

/** As `compact`, but neighbouring darts get numbers that are close. Slots keep their order. */
export function renumberByCell(map: GMap): void {
  const { links, flags, size, dartCount } = map;
  const [places, order, spare] = [size, dartCount, dartCount].map((length) => new Int32Array(length));
  listByCell(map, order, places);
  for (let label = 0; label <= map.dimension; label++) gatherLinks(links, label, order, places, spare);
  for (const values of [flags, ...map.layers.map(({ slotOf }) => slotOf)]) gather(values, order, spare);
  links.fill(0, 4 * dartCount, 4 * size);
  flags.fill(0, dartCount, size);
  map.size = dartCount;
  map.removed = 0;
  for (const layer of map.layers) compactSlots(layer, dartCount);
}
