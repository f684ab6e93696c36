// Lists the cells of a map. Walking every orbit works for any type; the common types have ways that read the map
// in order, which is several times faster on a large one.
import { IntList } from "../base/lists.js";
import { Partition } from "../base/partition.js";
import type { Layer } from "./attributes/attributes.js";
import { COMPONENT, DART, EDGE, FACE, type GMap, REMOVED, REVERSED } from "./gmap.js";
import { forEachOrbit, type Orbit } from "./orbits.js";
import { listRings } from "./rings.js";

/** The lowest dart of each orbit, in rising order. */
export function cells(map: GMap, orbit: Orbit): Int32Array {
  const found = new IntList();
  const layer = map.layerOf(orbit);
  if (layer) firstOfEachGroup(map, layer, undefined, found);
  else if (orbit === COMPONENT) firstOfEachGroup(map, map.vertices, connectedVertices(map), found);
  else if (orbit === EDGE) return lowestOfRings(map, 2, 3, 0);
  else if (orbit === FACE) return lowestOfRings(map, 0, 1, 3);
  else return walkedCells(map, orbit);
  return found.view();
}

/** The same from the links alone, for a map whose slots are absent or in doubt. */
export function walkedCells(map: GMap, orbit: Orbit): Int32Array {
  const found = new IntList();
  forEachOrbit(map, orbit, (darts) => found.push(darts.items[0]));
  return found.view();
}

export function countCells(map: GMap, orbit: Orbit): number {
  return orbit === DART ? map.dartCount : cells(map, orbit).length;
}

/** The first dart of each slot of a layer, or of each group of slots. */
function firstOfEachGroup({ flags, size }: GMap, layer: Layer, groupOf: Int32Array | undefined, found: IntList): void {
  const { slotOf, slots } = layer;
  const met = new Uint8Array(slots);
  for (let dart = 0; dart < size; dart++) {
    if (flags[dart] & REMOVED) continue;
    const group = groupOf ? groupOf[slotOf[dart]] : slotOf[dart];
    if (met[group] === 0) found.push(dart);
    met[group] = 1;
  }
}

/** For each vertex slot, the lowest slot that edges connect it to. */
function connectedVertices({ vertices, links, size }: GMap): Int32Array {
  const { slotOf, slots } = vertices;
  const connected = new Partition(slots);
  for (let dart = 0; dart < size; dart++) {
    // The lowest dart of every edge passes this test.
    if (links[4 * dart] <= 0 || (links[4 * dart + 2] | links[4 * dart + 3]) < 0) continue;
    connected.join(slotOf[dart], slotOf[dart + links[4 * dart]]);
  }
  return new Int32Array(slots).map((_, slot) => connected.rootOf(slot));
}

/** For an orbit that is a ring of links i and j, doubled by a link `twin` that commutes with both. */
function lowestOfRings({ links, flags, size, removed }: GMap, i: number, j: number, twin: number): Int32Array {
  const found = new IntList();
  listRings({ links, i, j, twin }, size, found);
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
