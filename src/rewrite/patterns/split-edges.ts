// Cuts edges, each into its own number of parts or all alike.
import { overflowNear } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { intersection } from "../../base/sets.js";
import type { Layer } from "../../gmap/attributes/attributes.js";
import { nodeSetsOf } from "../../gmap/attributes/groups.js";
import { reconcileNewDarts } from "../../gmap/attributes/reconcile.js";
import { EDGE, type GMap, includesOrbit, POLYGON } from "../../gmap/gmap.js";
import { listRing } from "../../gmap/orbits.js";
import { arraysOf } from "./arrays.js";
import { type Chains, chainsOf, cutEveryEdge, inherit } from "./chains.js";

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
  if (places) demandFinite(map, edges, partsOf, places);
  const cutter = new EdgeCutter(map);
  let darts = 0;
  const cuts =
    typeof parts === "number" ? edges.length * (parts - 1) : parts.reduce((sum, count) => sum + count - 1, 0);
  const chain = isEvery && typeof parts === "number" && map.removed === 0 ? parts - 1 : 0;
  if (chain > 0) darts = chain * map.size;
  else if (typeof parts === "number" && map.size * parts <= Math.min(map.flags.length, map.dartLimit)) darts = 0;
  else for (let k = 0; k < edges.length; k++) darts += (partsOf(k) - 1) * cutter.gather(edges[k]).length;
  map.reserve(darts);

  const firstDart = map.size;
  const firstSlot = map.vertices.addSlots(cuts);
  const sets = nodeSetsOf(map);
  for (let k = 0, slot = firstSlot; sets && k < edges.length; slot += partsOf(k++) - 1) {
    if (partsOf(k) === 1) continue;
    const [start, end] = [edges[k], map.alpha(0, edges[k])].map((dart) => sets.values[sets.rowOf(dart)]);
    sets.values.fill(intersection(start, end), slot, slot + partsOf(k) - 1);
  }
  map.addDarts(chain * firstDart);
  const arrays = arraysOf(map);
  if (chain > 0) {
    const layers = map.layers.slice(1).map(({ orbit, slotOf }) => ({ orbit, slotOf }));
    cutEveryEdge({ ...arrays, edges, places, base: firstDart, chain, firstSlot, layers });
  } else {
    const chains = chainsOf(arrays);
    for (let k = 0, slot = firstSlot; k < edges.length; slot += partsOf(k++) - 1) {
      if (partsOf(k) === 1) continue;
      chains.blend(arrays.columns, edges[k], partsOf(k), slot, places, 4 * (slot - firstSlot));
      cutter.cut(chains, edges[k], partsOf(k), slot);
    }
  }
  reconcileNewDarts(map, firstDart, (orbit) => includesOrbit(orbit, POLYGON) || (orbit === EDGE && chain === 0));
}

/** A cut may lie any way beyond the ends of its edge, where its position or a blend of their values can overflow. */
function demandFinite(map: GMap, edges: Int32Array, partsOf: (k: number) => number, places: Float64Array): void {
  const data = map.vertices.attributes.slice(1).filter(({ interpolates }) => interpolates);
  for (let k = 0, at = 0; k < edges.length; k++) {
    for (let cut = 1; cut < partsOf(k); cut++, at += 4) {
      let isFinite = true;
      for (let c = 1; c < 4; c++) isFinite &&= Number.isFinite(places[at + c]);
      for (const column of data) {
        const [start, end] = [column.rowOf(edges[k]), column.rowOf(map.alpha(0, edges[k]))];
        for (let c = 0; c < column.width; c++) {
          const [a, b] = [column.values[start + c], column.values[end + c]];
          isFinite &&= a === b || Number.isFinite((1 - places[at]) * a + places[at] * b);
        }
      }
      if (!isFinite) throw overflowNear(map.point(edges[k]));
    }
  }
}

class EdgeCutter {
  private readonly darts = new IntList();
  /** How many of `darts` are at the first end. */
  private near = 0;

  private readonly edges: Layer | undefined;

  constructor(private readonly map: GMap) {
    this.edges = map.layerOf(EDGE);
  }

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

  cut(chains: Chains, edge: number, parts: number, firstSlot: number): void {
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
      chains.grow(
        dart,
        head,
        chain,
        by0 + links[4 * by0] - head,
        by2 + links[4 * by2] - head,
        by3 + links[4 * by3] - head,
      );
      chains.number(head, chain, firstSlot, k < this.near);
    }
    for (let l = 1; l < map.layers.length; l++)
      for (let k = 0; k < length; k++) inherit(map.layers[l], items[k], items[k] + 1, base + k * chain, chain);
    if (this.edges) this.numberParts(this.edges, base, parts);
  }

  /** Gives each part of the edge its slot. An edge that is folded back onto itself has half as many. */
  private numberParts(edges: Layer, base: number, parts: number): void {
    const { items, length } = this.darts;
    const chain = parts - 1;
    const whole = edges.slotOf[items[0]];
    const second = edges.split(whole, length === this.near ? Math.ceil(parts / 2) : parts);
    for (let k = 0; k < length; k++) {
      // The dart itself is number 0 along its chain, and each part has two darts of it.
      for (let j = 0; j <= chain; j++) {
        const part = k < this.near ? j >> 1 : chain - (j >> 1);
        edges.slotOf[j === 0 ? items[k] : base + k * chain + j - 1] = part === 0 ? whole : second + part - 1;
      }
    }
  }
}
