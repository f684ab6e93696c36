// Cells that touch only at a vertex, or many faces on one edge, cannot be sewn: the map has several vertices where
// the mesh has one point. Such vertices share a number here, and are written as one point while they stay together.
// The number is blended like any real, so the midpoints of a pinched edge come to share one too.
import { isNewIn, obtain } from "../../base/lookup.js";
import { attach } from "../attributes/attach.js";
import type { AttributeSpec } from "../attributes/attributes.js";
import { cells } from "../cells.js";
import { type GMap, VERTEX } from "../gmap.js";

export const PINCH: AttributeSpec = {
  name: "(pinch)",
  type: "real",
  orbit: VERTEX,
  initial: [0],
  merge: "max",
  split: "copy",
  temporary: true,
};

/** No vertex has this number, or a greater one. */
export function unusedPinch(map: GMap): number {
  const values = map.attribute(PINCH.name)?.values;
  let greatest = 0;
  for (let slot = 0; values && slot < map.vertices.slots; slot++) greatest = Math.max(greatest, values[slot]);
  return Math.floor(greatest) + 1;
}

/** For vertices that are each the only one at their point. */
export function unpinch(map: GMap, slots: Int32Array): void {
  const values = map.attribute(PINCH.name)?.values;
  if (values) for (const slot of slots) values[slot] = 0;
}

/** `pairs` lists vertex slots two by two; the second of each is to be one point with the first. */
export function pinchTogether(map: GMap, pairs: Int32Array): void {
  if (pairs.length === 0) return;
  const { values } = attach(map, PINCH);
  let unused = unusedPinch(map);
  for (let k = 0; k < pairs.length; k += 2) values[pairs[k + 1]] = values[pairs[k]] ||= unused++;
}

function pointKey({ position }: GMap, pinches: Float64Array, slot: number): string {
  return `${pinches[slot]} ${position.values.subarray(3 * slot, 3 * slot + 3).join()}`;
}

/**
 * Returns a test of whether a dart's vertex is one point with another. A number alone does not say so, since every vertex
 * that is blended from a pinched one gets one too. The test stays right while the map is edited, unless that adds pinches.
 */
export function twinTest(map: GMap): (dart: number) => boolean {
  const pinches = map.attribute(PINCH.name);
  if (!pinches) return () => false;
  const keyAt = (dart: number): string | undefined =>
    pinches.values[pinches.rowOf(dart)] === 0 ? undefined : pointKey(map, pinches.values, pinches.rowOf(dart));
  const seen = new Set<string | undefined>();
  const shared = new Set(
    Array.from(cells(map, VERTEX), keyAt).filter((key) => key !== undefined && !isNewIn(seen, key)),
  );
  return (dart) => shared.has(keyAt(dart));
}

/** Takes their numbers from the vertices that are one point with no other. */
export function dropLonePinches(map: GMap): void {
  if (!map.attribute(PINCH.name)) return;
  const hasTwin = twinTest(map);
  unpinch(
    map,
    cells(map, VERTEX)
      .filter((dart) => !hasTwin(dart))
      .map((dart) => map.vertices.slotOf[dart]),
  );
}

/** Returns a function from a vertex slot to the first slot it was asked about that is the same point. */
export function pinchFinder(map: GMap): (slot: number) => number {
  const pinches = map.attribute(PINCH.name)?.values;
  const firsts = new Map<string, number>();
  return (slot) => {
    if (!pinches?.[slot]) return slot;
    return obtain(firsts, pointKey(map, pinches, slot), () => slot);
  };
}

export function isPinched(map: GMap, dart: number): boolean {
  return !!map.attribute(PINCH.name)?.get(dart);
}
