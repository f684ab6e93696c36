// Corners are the flags of Damiand and Nivoliers. Every vertex of a face or volume is a corner of it when that cell
// is made; a vertex put on its boundary later is not.
import type { IntList } from "../base/lists.js";
import { FACE, type GMap, NOT_FACE_CORNER, NOT_VOLUME_CORNER, SEEN, VERTEX, VOLUME } from "./gmap.js";
import { walk } from "./orbits.js";

export interface CornerKind {
  dimension: 2 | 3;
  flag: number;
  cell: number;
  /** The orbit of one vertex within the cell, across which the flag is equal. */
  corner: number;
}

const FACE_CORNERS: CornerKind = { dimension: 2, flag: NOT_FACE_CORNER, cell: FACE, corner: FACE & VERTEX };
const VOLUME_CORNERS: CornerKind = {
  dimension: 3,
  flag: NOT_VOLUME_CORNER,
  cell: VOLUME,
  corner: VOLUME & VERTEX,
};
export const CORNER_KINDS = [FACE_CORNERS, VOLUME_CORNERS];

export function cornerKind(dimension: 2 | 3): CornerKind {
  return CORNER_KINDS[dimension - 2];
}

/** Makes corners of all the vertices in the orbits of `seeds`. `walked` is working space. */
export function makeAnew(map: GMap, orbit: number, flag: number, seeds: Iterable<number>, walked: IntList): void {
  walked.length = 0;
  for (const seed of seeds) if ((map.flags[seed] & SEEN) === 0) walk(map, seed, orbit, walked);
  for (let k = 0; k < walked.length; k++) map.flags[walked.items[k]] &= ~(flag | SEEN);
}
