// Finds where patterns over several cells apply, so that no cell is in two matches.
import { IntList, RealList } from "../../base/lists.js";
import { type GMap, highestOrbit, VERTEX } from "../../gmap/gmap.js";
import { collect } from "../../gmap/orbits.js";
import { orient } from "../../gmap/orientation.js";
import { PointSets } from "../../mesh/point-lists.js";
import type { Cluster } from "./cluster.js";
import { Fit } from "./cluster-fit.js";
import type { PatternSetOptions } from "./pattern-set.js";
import { type Judges, Placement } from "./placement.js";

interface ClusterMatches {
  /** For each match, the place of its cluster among those given. */
  kinds: IntList;
  /** The darts of each in turn, numbered as its cluster's. */
  darts: IntList;
}

/** Keeps a statement from making an edge or a face that the map has, or that it has made, between the same vertices. */
export class Additions {
  private readonly made = new PointSets();
  private readonly star = new IntList();
  private readonly slots = new IntList();

  constructor(private readonly map: GMap) {}

  /** Whether the map has none of the additions of the match that a cluster holds. */
  areNew(cluster: Cluster): boolean {
    const { additions, darts, landing } = cluster;
    for (let k = 0; k < additions.length; k++) {
      this.listSlots(cluster, k);
      if (this.exists(darts[landing.pointDarts[additions[k][0]]])) return false;
    }
    return true;
  }

  /** Claims them for a rewrite that is yet to be made, unless one of them is taken. */
  claim(cluster: Cluster): boolean {
    if (!this.areNew(cluster)) return false;
    const { additions } = cluster;
    for (let k = 0; k < additions.length; k++)
      if (this.made.find(this.listSlots(cluster, k), additions[k].length) >= 0) return false;
    for (let k = 0; k < additions.length; k++) this.made.add(this.listSlots(cluster, k), additions[k].length);
    return true;
  }

  /** Fills `slots` with the vertices of one addition. */
  private listSlots({ additions, darts, landing }: Cluster, addition: number): Int32Array {
    const { slotOf } = this.map.vertices;
    const points = additions[addition];
    const slots = this.slots.reset(points.length);
    for (let p = 0; p < points.length; p++) slots[p] = slotOf[darts[landing.pointDarts[points[p]]]];
    return slots;
  }

  /** Whether an edge or a face at a dart's vertex has just the vertices of `slots`. */
  private exists(dart: number): boolean {
    const { map, slots } = this;
    const { slotOf } = map.vertices;
    const { items, length } = collect(map, dart, VERTEX, this.star);
    for (let s = 0; s < length; s++) {
      if (!slots.includes(slotOf[map.alpha(0, items[s])])) continue;
      if (slots.length === 2) return true;
      for (let at = items[s], k = 0; k < slots.length && slots.includes(slotOf[at]); k++) {
        at = map.alpha(1, map.alpha(0, at));
        if (at === items[s] && k === slots.length - 1) return true;
        if (at === items[s]) break;
      }
    }
    return false;
  }
}

/** By dart: whether it is in one of some cells, and that is no face between two volumes. */
function dartsOfCells(map: GMap, options: PatternSetOptions, cells: Int32Array): Uint8Array {
  const isIn = new Uint8Array(map.size);
  const darts = new IntList();
  for (let c = 0; c < cells.length; c++) {
    if (options.dimension === 2 && map.alpha(3, cells[c]) !== cells[c]) continue;
    const { items, length } = collect(map, cells[c], highestOrbit(options), darts);
    for (let k = 0; k < length; k++) isIn[items[k]] = 1;
  }
  return isIn;
}

/** The places of some costs, the lowest first, and equal ones in their order. */
function inOrderOf({ items, length }: RealList): Int32Array {
  const order = new Int32Array(length);
  for (let k = 0; k < length; k++) order[k] = k;
  return order.sort((a, b) => (items[a] < items[b] ? -1 : items[a] > items[b] ? 1 : a - b));
}

/**
 * The matches among `cells` that their conditions allow: the preferred ones first, then by the order of the patterns,
 * each unless an earlier one has taken a cell of it. A face between two volumes is in no match.
 */
export function matchClusters(
  map: GMap,
  options: PatternSetOptions,
  clusters: readonly Cluster[],
  cells: Int32Array,
  judges?: Judges,
): ClusterMatches {
  if (options.oriented) orient(map);
  const free = dartsOfCells(map, options, cells);
  const kinds = new IntList();
  const roots = new IntList();
  const costs = new RealList();
  const placement = new Placement(map);
  const fits = clusters.map((cluster) => new Fit(map, cluster, options));
  for (const [kind, cluster] of clusters.entries()) {
    const fit = fits[kind];
    const judge = judges?.get(cluster.right);
    for (let root = 0; root < free.length; root++) {
      if (!free[root] || !fit.linksHoldFirstAt(root) || !fit.hasOnly(free) || !fit.holds()) continue;
      placement.lay(cluster.darts, cluster.landing);
      if (judge?.allows && !judge.allows(placement)) continue;
      kinds.push(kind);
      roots.push(root);
      costs.pushFirst(judge?.cost?.(placement));
    }
  }

  const matches = { kinds: new IntList(), darts: new IntList() };
  const additions = new Additions(map);
  const order = inOrderOf(costs);
  for (let place = 0; place < order.length; place++) {
    const k = order[place];
    const cluster = clusters[kinds.items[k]];
    if (!free[roots.items[k]]) continue;
    const fit = fits[kinds.items[k]];
    fit.linksHoldAt(roots.items[k]);
    const { darts } = cluster;
    if (!fit.hasOnly(free) || !fit.isDistinct() || !additions.claim(cluster)) continue;
    for (let number = 0; number < darts.length; number++) free[darts[number]] = 0;
    matches.kinds.push(kinds.items[k]);
    matches.darts.pushAll(darts);
  }
  return matches;
}
