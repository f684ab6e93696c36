/*
 * The edge pattern (Damiand and Nivoliers, section 4.1). To cut an edge in n, each of its darts grows a chain of
 * n - 1 new darts, which meets the chain from the other end in the middle. For n = 3:
 *
 *     d --0-- d1 --1-- d2 --0-- e2 --1-- e1 --0-- e
 */
import { IntList } from "../../base/lists.js";
import { intersection } from "../../base/sets.js";
import { type Attribute, NO_SLOT } from "../../gmap/attributes/attributes.js";
import { nodeSetsOf } from "../../gmap/attributes/groups.js";
import { reconcileNewDarts } from "../../gmap/attributes/reconcile.js";
import { type GMap, NOT_FACE_CORNER, NOT_VOLUME_CORNER, POLYGON, REVERSED } from "../../gmap/gmap.js";
import { listRing } from "../../gmap/orbits.js";

export interface EdgeCuts {
  /** One dart of each edge. Cuts are counted from its end. */
  edges: Int32Array;
  /** How many parts to make: of all edges, or of each. */
  parts: number | Int32Array;
  /** For each cut in turn, its fraction of the edge and then its position. Without them, parts are equal. */
  places?: Float64Array;
  /** Whether they are all the map's edges. */
  isEvery?: boolean;
}

/** Cuts edges. New vertices are corners of nothing, and blend the real and vector attributes of the two ends. */
export function splitEdges(map: GMap, { edges, parts, places, isEvery }: EdgeCuts): void {
  const partsOf = (k: number): number => (typeof parts === "number" ? parts : parts[k]);
  const cutter = new EdgeCutter(map);
  let darts = 0;
  let cuts = 0;
  for (let k = 0; k < edges.length; k++) cuts += partsOf(k) - 1;
  const chain = isEvery && typeof parts === "number" && map.removed === 0 ? parts - 1 : 0;
  if (chain > 0) darts = chain * map.size;
  else if (typeof parts === "number" && map.size * parts <= Math.min(map.flags.length, map.dartLimit)) darts = 0;
  else for (let k = 0; k < edges.length; k++) darts += (partsOf(k) - 1) * cutter.gather(edges[k]).length;
  map.reserve(darts);

  const firstDart = map.size;
  const firstSlot = map.vertices.addSlots(cuts);
  const sets = nodeSetsOf(map);
  map.addDarts(chain * firstDart);
  const blended = map.vertices.attributes.filter(({ interpolates }) => interpolates);
  for (let k = 0, slot = firstSlot; k < edges.length; slot += partsOf(k++) - 1) {
    if (partsOf(k) === 1) continue;
    blendEnds(map, blended, edges[k], partsOf(k), slot, places, 4 * (slot - firstSlot));
    if (sets) {
      const [start, end] = [edges[k], map.alpha(0, edges[k])].map((dart) => sets.values[sets.rowOf(dart)]);
      sets.values.fill(intersection(start, end), slot, slot + partsOf(k) - 1);
    }
    if (chain > 0) cutter.number(edges[k], firstDart, chain, slot);
    else cutter.cut(edges[k], partsOf(k), slot);
  }
  if (chain > 0) growAllChains(map, firstDart, chain);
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
    const { links } = map;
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
      growChain(
        map,
        dart,
        head,
        chain,
        by0 + links[4 * by0] - head,
        by2 + links[4 * by2] - head,
        by3 + links[4 * by3] - head,
      );
      this.numberChain(k, head, chain, firstSlot);
    }
    for (let k = 0; k < length && map.layers.length > 1; k++) inherit(map, items[k], base + k * chain, chain);
  }

  /** Gives the chains of an edge their vertices, where each dart's is at `base + chain * dart`. */
  number(edge: number, base: number, chain: number, firstSlot: number): void {
    const { items, length } = this.gather(edge);
    for (let k = 0; k < length; k++) this.numberChain(k, base + chain * items[k], chain, firstSlot);
  }

  /** Of the `k`th dart that was gathered. */
  private numberChain(k: number, head: number, chain: number, firstSlot: number): void {
    const { slotOf } = this.map.layers[0];
    for (let j = 0; j < chain; j++) slotOf[head + j] = firstSlot + (k < this.near ? j >> 1 : chain - 1 - (j >> 1));
  }
}

/** The last three are the offsets from its head to those of the chains across its links 0, 2 and 3. */
function growChain(
  { links, flags, dimension }: GMap,
  dart: number,
  head: number,
  chain: number,
  across: number,
  to2: number,
  to3: number,
): void {
  const notCorner = dimension === 3 ? NOT_FACE_CORNER | NOT_VOLUME_CORNER : NOT_FACE_CORNER;
  for (let j = 0; j < chain; j++) {
    const at = (head + j) << 2;
    links[at + (j & 1)] = j === 0 ? dart - head : -1;
    links[at + (~j & 1)] = j === chain - 1 ? across : 1;
    links[at + 2] = to2;
    links[at + 3] = to3;
    flags[head + j] = notCorner | ((j & 1 ? flags[dart] : ~flags[dart]) & REVERSED);
  }
}

function inherit({ layers }: GMap, dart: number, head: number, chain: number): void {
  for (let l = 1; l < layers.length; l++) {
    const { orbit, slotOf } = layers[l];
    const slot = orbit & 1 ? slotOf[dart] : NO_SLOT;
    for (let j = 0; j < chain; j++) slotOf[head + j] = slot;
  }
}

/** Where every dart grows a chain, those lie in the order of the darts, and the map is read and written straight through. */
function growAllChains(map: GMap, base: number, chain: number): void {
  const { links } = map;
  for (let dart = 0, head = base; dart < base; dart++, head += chain) {
    const at = dart << 2;
    growChain(map, dart, head, chain, chain * links[at], chain * links[at + 2], chain * links[at + 3]);
    links[at] = head - dart;
  }
  for (let dart = 0; dart < base && map.layers.length > 1; dart++) inherit(map, dart, base + chain * dart, chain);
}
