// Lists the cells of a map. Walking every orbit works for any type; the common types have ways that read the map
// in order, which is several times faster on a large one.
import { IntList } from "../base/lists.js";
import { UnionFind } from "../base/union-find.js";
import type { Attribute, Layer } from "./attributes/attributes.js";
import { COMPONENT, DART, EDGE, FACE, type GMap, REMOVED, REVERSED, SEEN, VERTEX } from "./gmap.js";
import { BATCH_DARTS, inTurn, sharedInts } from "./machine.js";
import { markedDarts } from "./marking.js";
import { lowestDarts } from "./orbit-numbers.js";
import { forEachOrbit, type Orbit } from "./orbits.js";
import { type Chosen, listRings, markRingsMeeting, type Rings } from "./rings.js";
import { specialised } from "./specialising.js";

/** The lowest dart of each orbit, in rising order. */
export function cells(map: GMap, orbit: Orbit): Int32Array {
  const layer = map.layerOf(orbit);
  if (layer) return firstOfEachSlot(map, layer);
  if (orbit === COMPONENT) return componentsOf(map, cells(map, VERTEX), cells(map, EDGE));
  return orbit === EDGE || orbit === FACE ? lowestOfRings(map, orbit) : walkedCells(map, orbit);
}

/** The edges or the faces that have a dart in a chosen cell, as `cells` lists them. */
export function ringsMeeting(map: GMap, orbit: typeof EDGE | typeof FACE, chosen: Chosen): Int32Array {
  markRingsMeeting(map, ringsOf(map, orbit), chosen);
  const found = markedDarts(map);
  for (let k = 0; k < found.length; k++) map.flags[found[k]] &= ~SEEN;
  return found;
}

/** Those of some cells that have a dart in a chosen cell. They are given by a dart each, and have the slots of a layer. */
export function cellsMeeting(map: GMap, { slotOf, slots }: Layer, among: Int32Array, chosen: Chosen): Int32Array {
  const { flags } = map;
  const { isChosen, slotOf: others } = chosen;
  const meets = new Uint8Array(slots);
  inTurn(map.size, (from, to) => {
    for (let dart = from; dart < to; dart++)
      if (isChosen[others[dart]] && !(flags[dart] & REMOVED)) meets[slotOf[dart]] = 1;
  });
  const found = new IntList();
  for (let k = 0; k < among.length; k++) if (meets[slotOf[among[k]]]) found.push(among[k]);
  return found.view();
}

/** The same from the links alone, for a map whose slots are absent or in doubt. */
export function walkedCells(map: GMap, orbit: Orbit): Int32Array {
  if (typeof orbit === "number" && map.size >= BATCH_DARTS) return lowestDarts(map, orbit);
  const found = new IntList();
  forEachOrbit(map, orbit, (darts) => found.push(darts.items[0]));
  return found.view();
}

export function countCells(map: GMap, orbit: Orbit): number {
  return orbit === DART ? map.dartCount : cells(map, orbit).length;
}

/** Puts the darts from one up to another whose slots are not yet met in `found`, after `count`, and gives the new count. */
type FindSlots = (from: number, to: number, met: Uint8Array, found: Int32Array, count: number) => number;

function slotFinding([slotOf, flags]: [Int32Array, Uint8Array], { removed }: { removed: number }): FindSlots {
  const findEach: FindSlots = (from, to, met, found, count) => {
    for (let dart = from; dart < to; dart++) {
      const slot = slotOf[dart];
      if (met[slot] !== 0 || flags[dart] & removed) continue;
      met[slot] = 1;
      found[count++] = dart;
    }
    return count;
  };
  // Most darts are in cells that have been met, so four are passed at once.
  return (from, to, met, found, count) => {
    let dart = from;
    for (; dart + 4 <= to; dart += 4) {
      if ((met[slotOf[dart]] & met[slotOf[dart + 1]] & met[slotOf[dart + 2]] & met[slotOf[dart + 3]]) === 0)
        count = findEach(dart, dart + 4, met, found, count);
    }
    return findEach(dart, to, met, found, count);
  };
}

/** As `cells`, for those whose value of an attribute is not `blank`. Where they are few, that is several times quicker. */
export function cellsHolding(map: GMap, { layer, values }: Attribute, blank: number): Int32Array {
  const areLeftOut = new Uint8Array(layer.slots);
  for (let slot = 0; slot < areLeftOut.length; slot++) areLeftOut[slot] = values[slot] === blank ? 1 : 0;
  return firstOfEachSlot(map, layer, areLeftOut);
}

function firstOfEachSlot({ flags, size }: GMap, { slotOf, slots }: Layer, met = new Uint8Array(slots)): Int32Array {
  const isLong = size >= BATCH_DARTS;
  const found = isLong ? sharedInts(slots) : new Int32Array(slots);
  const find = specialised(slotFinding, [slotOf, flags], { removed: REMOVED }, isLong);
  let count = 0;
  inTurn(size, (from, to) => (count = find(from, to, met, found, count)));
  return found.subarray(0, count);
}

/** The first of the map's `vertices` in each component. */
export function componentsOf(map: GMap, vertices: Int32Array, edges: Int32Array): Int32Array {
  const { slotOf, slots } = map.vertices;
  const connected = new UnionFind(slots);
  for (let k = 0; k < edges.length; k++) connected.join(slotOf[edges[k]], slotOf[map.alpha(0, edges[k])]);
  const met = new Uint8Array(slots);
  return vertices.filter((dart) => {
    const root = connected.rootOf(slotOf[dart]);
    return !met[root] && (met[root] = 1);
  });
}

function ringsOf({ links }: GMap, orbit: typeof EDGE | typeof FACE): Rings {
  return orbit === EDGE ? { links, i: 2, j: 3, twin: 0 } : { links, i: 0, j: 1, twin: 3 };
}

function lowestOfRings(map: GMap, orbit: typeof EDGE | typeof FACE): Int32Array {
  const { flags, size, removed } = map;
  const found = new IntList();
  listRings(ringsOf(map, orbit), size, found);
  return removed > 0 ? found.view().filter((dart) => (flags[dart] & REMOVED) === 0) : found.view();
}

/** The slots of the vertices of a dart's face, the way that an oriented map runs round it. */
export function ringOf(map: GMap, face: number): number[] {
  const start = map.flags[face] & REVERSED ? map.alpha(0, face) : face;
  const ring = [map.vertices.slotOf[start]];
  for (let at = map.alpha(1, map.alpha(0, start)); at !== start; at = map.alpha(1, map.alpha(0, at)))
    ring.push(map.vertices.slotOf[at]);
  return ring;
}
