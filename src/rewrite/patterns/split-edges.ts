/*
 * The edge pattern (Damiand and Nivoliers, section 4.1). To cut an edge in n, each of its darts grows a chain of
 * n - 1 new darts, which meets the chain from the other end in the middle. For n = 3:
 *
 *     d --0-- d1 --1-- d2 --0-- e2 --1-- e1 --0-- e
 */
import { IntList } from "../../base/lists.js";
import { intersection } from "../../base/sets.js";
import { type Attribute, NO_SLOT } from "../../gmap/attributes.js";
import { type GMap, NOT_FACE_CORNER, NOT_VOLUME_CORNER, POLYGON, REVERSED } from "../../gmap/gmap.js";
import { nodeSetsOf } from "../../gmap/groups.js";
import { listRing } from "../../gmap/orbits.js";
import { reconcileNewDarts } from "../../gmap/reconcile.js";

export interface EdgeCuts {
  /** One dart of each edge. Cuts are counted from its end. */
  edges: Int32Array;
  /** How many parts to make: of all edges, or of each. */
  parts: number | Int32Array;
  /** For each cut in turn, its fraction of the edge and then its position. Without them, parts are equal. */
  places?: Float64Array;
}

/** Cuts edges. New vertices are corners of nothing, and blend the real and vector attributes of the two ends. */
export function splitEdges(map: GMap, { edges, parts, places }: EdgeCuts): void {
  const partsOf = (k: number): number => (typeof parts === "number" ? parts : parts[k]);
  const cutter = new EdgeCutter(map);
  let [darts, cuts] = [0, 0];
  for (let k = 0; k < edges.length; k++) cuts += partsOf(k) - 1;
  if (typeof parts === "number" && map.size * parts <= Math.min(map.flags.length, map.dartLimit)) darts = 0;
  else for (let k = 0; k < edges.length; k++) darts += (partsOf(k) - 1) * cutter.gather(edges[k]).length;
  map.reserve(darts);

  const [firstDart, firstSlot, sets] = [map.size, map.vertices.addSlots(cuts), nodeSetsOf(map)];
  const blended = map.vertices.attributes.filter(({ interpolates }) => interpolates);
  for (let k = 0, slot = firstSlot; k < edges.length; slot += partsOf(k++) - 1) {
    if (partsOf(k) === 1) continue;
    blendEnds(map, blended, edges[k], partsOf(k), slot, places, 4 * (slot - firstSlot));
    if (sets) {
      const [start, end] = [edges[k], map.alpha(0, edges[k])].map((dart) => sets.values[sets.rowOf(dart)]);
      sets.values.fill(intersection(start, end), slot, slot + partsOf(k) - 1);
    }
    cutter.cut(edges[k], partsOf(k), slot);
  }
  reconcileNewDarts(map, firstDart, POLYGON);
}

function blendEnds(
  map: GMap,
  blended: readonly Attribute[],
  dart: number,
  parts: number,
  slot: number,
  places: Float64Array | undefined,
  at: number,
): void {
  const { slotOf } = map.vertices;
  const start = slotOf[dart];
  const end = slotOf[map.alpha(0, dart)];
  for (let cut = 1; cut < parts; cut++, slot++, at += 4) {
    // The two weights are computed alike, so that the result does not depend on the edge's direction.
    const toEnd = places ? places[at] : cut / parts;
    const toStart = places ? 1 - places[at] : (parts - cut) / parts;
    for (let k = 0; k < blended.length; k++) {
      const { values, width } = blended[k];
      for (let c = 0; c < width; c++) {
        const a = values[width * start + c];
        const b = values[width * end + c];
        values[width * slot + c] = a === b ? a : toStart * a + toEnd * b;
      }
    }
    if (places) for (let c = 0; c < 3; c++) map.position.values[3 * slot + c] = places[at + 1 + c];
  }
}

class EdgeCutter {
  private readonly darts = new IntList();
  /** How many of `darts` are at the first end. */
  private near = 0;

  constructor(private readonly map: GMap) {}

  /** Lists the darts at one end of an edge, then their 0-neighbours, unless the edge is folded back onto that end. */
  gather(edge: number): IntList {
    const { map, darts } = this;
    darts.length = 0;
    const near = (this.near = listRing(map, edge, 2, 3, darts).length);
    const opposite = map.alpha(0, edge);
    for (let k = 0; k < near; k++) if (darts.items[k] === opposite) return darts;
    for (let k = 0; k < near; k++) darts.push(map.alpha(0, darts.items[k]));
    return darts;
  }

  cut(edge: number, parts: number, firstSlot: number): void {
    const { map } = this;
    const { items, length } = this.gather(edge);
    const chain = parts - 1;
    const base = map.addDarts(length * chain);
    const { links, flags } = map;
    const { slotOf } = map.vertices;
    const notCorner = map.dimension === 3 ? NOT_FACE_CORNER | NOT_VOLUME_CORNER : NOT_FACE_CORNER;
    // Point each dart's α0 at its chain, so that chains can find each other; the chain keeps the old α0 meanwhile.
    for (let k = 0; k < length; k++) {
      const dart = items[k];
      const head = base + k * chain;
      links[4 * head] = links[4 * dart];
      links[4 * dart] = head - dart;
    }
    for (let k = 0; k < length; k++) {
      const dart = items[k];
      const head = base + k * chain;
      const by0 = dart + links[4 * head];
      const by2 = dart + links[4 * dart + 2];
      const by3 = dart + links[4 * dart + 3];
      const to2 = by2 + links[4 * by2] - head;
      const to3 = by3 + links[4 * by3] - head;
      const across = by0 + links[4 * by0] - head;
      for (let j = 0; j < chain; j++) {
        const link = head + j;
        const cut = j >> 1;
        links[4 * link + (j & 1)] = j === 0 ? dart - head : -1;
        links[4 * link + (~j & 1)] = j === chain - 1 ? across : 1;
        links[4 * link + 2] = to2;
        links[4 * link + 3] = to3;
        flags[link] = notCorner | ((j & 1 ? flags[dart] : ~flags[dart]) & REVERSED);
        slotOf[link] = firstSlot + (k < this.near ? cut : chain - 1 - cut);
      }
    }
    for (let l = 1; l < map.layers.length; l++) {
      const { orbit, slotOf } = map.layers[l];
      for (let k = 0; k < length; k++) {
        slotOf.fill(orbit & 1 ? slotOf[items[k]] : NO_SLOT, base + k * chain, base + (k + 1) * chain);
      }
    }
  }
}
