// Finds where patterns over several cells apply, so that no cell is in two matches.
import { IntList, range, RealList } from "../../base/lists.js";
import { type GMap, highestOrbit, VERTEX } from "../../gmap/gmap.js";
import { collect } from "../../gmap/orbits.js";
import { orient } from "../../gmap/orientation.js";
import type { Cluster } from "./cluster.js";
import { Fit } from "./cluster-fit.js";
import type { PatternSetOptions } from "./pattern-set.js";
import { type Judges, Placement } from "./placement.js";

export interface ClusterMatch {
  cluster: Cluster;
  /** Numbered as the cluster's. */
  darts: Int32Array;
}

/** Keeps a statement from making an edge or a face that the map has, or that it has made, between the same vertices. */
export class Additions {
  private readonly made = new Set<string>();
  private readonly star = new IntList();
  private readonly slots = new IntList();

  constructor(private readonly map: GMap) {}

  /** Whether the map has none of the additions of the match that a cluster holds. */
  areNew({ additions, darts, landing }: Cluster): boolean {
    const { slotOf } = this.map.vertices;
    for (let k = 0; k < additions.length; k++) {
      const points = additions[k];
      const slots = this.slots.reset(points.length);
      for (let p = 0; p < points.length; p++) slots[p] = slotOf[darts[landing.pointDarts[points[p]]]];
      if (this.exists(darts[landing.pointDarts[points[0]]])) return false;
    }
    return true;
  }

  /** Claims them for a rewrite that is yet to be made, unless one of them is taken. */
  claim(cluster: Cluster): boolean {
    if (!this.areNew(cluster)) return false;
    const { additions, darts, landing } = cluster;
    const { slotOf } = this.map.vertices;
    const names = additions.map((points) =>
      String(points.map((point) => slotOf[darts[landing.pointDarts[point]]]).sort((a, b) => a - b)),
    );
    if (names.some((name) => this.made.has(name))) return false;
    for (const name of names) this.made.add(name);
    return true;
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
): ClusterMatch[] {
  if (options.oriented) orient(map);
  const free = new Uint8Array(map.size);
  const darts = new IntList();
  for (const cell of cells) {
    if (options.dimension === 2 && map.alpha(3, cell) !== cell) continue;
    for (const dart of collect(map, cell, highestOrbit(options), darts).view()) free[dart] = 1;
  }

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
      costs.push(judge?.cost?.(placement) ?? 0);
    }
  }

  const matches: ClusterMatch[] = [];
  const additions = new Additions(map);
  for (const k of range(roots.length).sort((a, b) => costs.items[a] - costs.items[b] || a - b)) {
    const cluster = clusters[kinds.items[k]];
    if (!free[roots.items[k]]) continue;
    const fit = fits[kinds.items[k]];
    fit.linksHoldAt(roots.items[k]);
    const { darts } = cluster;
    if (!fit.hasOnly(free) || !fit.isDistinct() || !additions.claim(cluster)) continue;
    for (const dart of darts) free[dart] = 0;
    matches.push({ cluster, darts: darts.slice() });
  }
  return matches;
}
