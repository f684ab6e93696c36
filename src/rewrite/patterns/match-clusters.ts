// Finds where patterns over several cells apply, so that no cell is in two matches.
import { IntList, range, RealList } from "../../base/lists.js";
import { EMPTY } from "../../base/sets.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { Attribute } from "../../gmap/attributes/attributes.js";
import { groupSetsOf } from "../../gmap/attributes/groups.js";
import { tiesOf } from "../../gmap/classification/ties.js";
import { type GMap, highestOrbit, REVERSED, VERTEX } from "../../gmap/gmap.js";
import { collect, orbitOf } from "../../gmap/orbits.js";
import { orient } from "../../gmap/orientation.js";
import type { Cluster } from "./cluster.js";
import type { PatternSetOptions } from "./pattern-set.js";
import { type Judges, Placement } from "./placement.js";

export interface ClusterMatch {
  cluster: Cluster;
  /** Numbered as the cluster's. */
  darts: Int32Array;
}

/** All that a match must satisfy beside its links, its condition and its turn. */
class Fit {
  private readonly vertices: number[];
  private readonly echoes: number[];
  private readonly keys: { attribute: Attribute; values: (readonly number[])[] }[];
  /** Attributes that may not merge, and the pairs of darts at which each must have one value. */
  private readonly unmerged: { attribute: Attribute; pairs: number[][] }[];
  private readonly ties: Attribute[];
  private readonly lowerGroups: Attribute[];

  constructor(
    private readonly map: GMap,
    readonly cluster: Cluster,
    private readonly options: PatternSetOptions,
  ) {
    const { left, right, order, cells } = cluster;
    this.vertices = cluster.vertices;
    this.ties = tiesOf(map);
    this.lowerGroups = range(left.dimension).flatMap((dimension) => groupSetsOf(map, dimension) ?? []);
    this.echoes = options.oriented ? [] : cluster.echoes();
    this.keys = options.keys.map((key) => {
      const values = order.map(() => key.initial);
      for (const mark of left.source.keys.filter(({ attribute }) => attribute === key)) {
        for (const cell of left.cellsOf(mark))
          for (const dart of orbitOf(left.map, cell, key.orbit)) values[order.indexOf(dart)] = mark.value;
      }
      return { attribute: attach(map, key), values };
    });
    const label = left.dimension - 1;
    const highest = highestOrbit(left);
    const joined = range(right.outer.length).map((number) => [number, right.boundary.alpha(label, number)]);
    this.unmerged = map.attributes
      .filter(({ spec, separates }) => separates && spec.orbit !== VERTEX && (spec.orbit >> label) & 1)
      .map((attribute) => ({
        attribute,
        pairs: (attribute.spec.orbit & highest) === highest ? cells.map((cell) => [cells[0], cell]) : joined,
      }));
  }

  /** `selected` is set for the darts of the cells that may be used. */
  at(root: number, selected: Uint8Array): boolean {
    const { map, cluster, vertices } = this;
    if (this.options.oriented && (map.flags[root] & REVERSED) !== cluster.rootReversed) return false;
    if (!cluster.matches(map, root)) return false;
    const { darts } = cluster;
    const { slotOf } = map.vertices;
    for (const echo of this.echoes) if (darts[echo] < root) return false;
    for (const cell of cluster.cells) if (!selected[darts[cell]]) return false;
    for (let i = 1; i < vertices.length; i++) {
      for (let j = 0; j < i; j++) if (slotOf[darts[vertices[i]]] === slotOf[darts[vertices[j]]]) return false;
    }
    const holds = (attribute: Attribute, number: number, wanted: ArrayLike<number>, at = 0): boolean => {
      const row = attribute.rowOf(darts[number]);
      for (let c = 0; c < attribute.width; c++) if (attribute.values[row + c] !== wanted[at + c]) return false;
      return true;
    };
    return (
      !this.removesFeature() &&
      !this.removesMember() &&
      this.keys.every(({ attribute, values }) => values.every((value, number) => holds(attribute, number, value))) &&
      this.unmerged.every(({ attribute, pairs }) =>
        pairs.every(([a, b]) => holds(attribute, a, attribute.values, attribute.rowOf(darts[b]))),
      )
    );
  }

  /** Whether a side between two of the cells is tied to something lower than they are, such as a crease. */
  private removesFeature(): boolean {
    if (this.ties.length === 0) return false;
    const { darts, right } = this.cluster;
    const [side, cell] = this.ties.slice(right.dimension - 1);
    return darts.some((dart, number) => number >= right.boundary.size && side.get(dart) !== cell?.get(dart));
  }

  /** Whether a face, edge or vertex between the cells is in a group. */
  private removesMember(): boolean {
    const { darts, right } = this.cluster;
    return this.lowerGroups.some(({ values, layer: { slotOf } }) => {
      const stays = (slot: number): boolean =>
        darts.some((dart, k) => k < right.boundary.size && slotOf[dart] === slot);
      return darts.some((dart) => values[slotOf[dart]] !== EMPTY && !stays(slotOf[dart]));
    });
  }
}

/** Keeps a statement from making an edge or a face that the map has, or that it has made, between the same vertices. */
class Additions {
  private readonly made = new Set<string>();
  private readonly star = new IntList();

  constructor(private readonly map: GMap) {}

  /** Claims the additions of the match that a cluster holds, unless one of them is taken. */
  claim({ additions, darts, landing }: Cluster): boolean {
    const { slotOf } = this.map.vertices;
    const parts = additions.map((points) => points.map((point) => darts[landing.pointDarts[point]]));
    const slots = parts.map((part) => part.map((dart) => slotOf[dart]).sort((a, b) => a - b));
    if (parts.some(([dart], k) => this.made.has(String(slots[k])) || this.exists(dart, slots[k]))) return false;
    for (const part of slots) this.made.add(String(part));
    return true;
  }

  private exists(dart: number, slots: number[]): boolean {
    const { map } = this;
    const { slotOf } = map.vertices;
    return collect(map, dart, VERTEX, this.star)
      .view()
      .some((start) => {
        if (slots.length === 2) return slots.includes(slotOf[map.alpha(0, start)]);
        let at = start;
        for (let k = 0; k < slots.length && slots.includes(slotOf[at]); k++) {
          at = map.alpha(1, map.alpha(0, at));
          if (at === start) return k === slots.length - 1;
        }
        return false;
      });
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
  for (const [kind, cluster] of clusters.entries()) {
    const fit = new Fit(map, cluster, options);
    const judge = judges?.get(cluster.right);
    for (let root = 0; root < free.length; root++) {
      if (!free[root] || !fit.at(root, free)) continue;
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
    cluster.matches(map, roots.items[k]);
    const { darts } = cluster;
    if (!darts.every((dart) => free[dart]) || new Set(darts).size < darts.length || !additions.claim(cluster)) continue;
    for (const dart of darts) free[dart] = 0;
    matches.push({ cluster, darts: darts.slice() });
  }
  return matches;
}
