// Gives each matched cell its own new darts and vertex slots, in the order of the cells, so that any thread can fill them.
import type { GMap } from "../../gmap/gmap.js";
import { sharedInts } from "../../gmap/machine.js";
import type { Stamp } from "./stamp.js";

function countEach(choices: Int32Array, counts: Int32Array): void {
  for (let k = 0; k < choices.length; k++) counts[choices[k]]++;
}

/** By way, `table` has its next place, and the darts and slots that it takes. `ends` are the next dart and the next slot. */
function place(
  roots: Int32Array,
  choices: Int32Array,
  links: Int32Array,
  isFace: boolean,
  table: Int32Array,
  places: Int32Array,
  ends: Float64Array,
): void {
  for (let k = 0; k < roots.length; k++) {
    const row = 3 * choices[k];
    const at = table[row];
    table[row] += 3;
    places[at] = roots[k];
    places[at + 1] = ends[0];
    places[at + 2] = ends[1];
    ends[0] += (isFace && links[(roots[k] << 2) | 3] !== 0 ? 2 : 1) * table[row + 1];
    ends[1] += table[row + 2];
  }
}

/** Makes room for cells that each get the stamp of their choice. Gives, for each stamp, the `places` that `imprintAll` takes. */
export function allot(
  map: GMap,
  dimension: number,
  roots: Int32Array,
  choices: Int32Array,
  stamps: Stamp[],
): Int32Array[] {
  const counts = new Int32Array(stamps.length);
  countEach(choices, counts);
  const places = sharedInts(3 * roots.length);
  const table = new Int32Array(3 * stamps.length);
  let start = 0;
  const all = stamps.map(({ vertexOf, points, anchors }, way) => {
    table.set([start, vertexOf.length, points.length - anchors], 3 * way);
    return places.subarray(start, (start += 3 * counts[way]));
  });
  const ends = Float64Array.of(map.size, map.vertices.slots);
  place(roots, choices, map.links, dimension === 2, table, places, ends);
  const darts = ends[0] - map.size;
  map.allow(darts);
  map.reserve(darts | 0);
  map.addDarts(darts | 0);
  map.vertices.addSlots((ends[1] - map.vertices.slots) | 0);
  return all;
}
