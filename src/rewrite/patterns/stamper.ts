// The darts of a target all stay: the pattern's inner darts are added and linked to them (Damiand and Nivoliers, section 5).
import { IntList } from "../../base/lists.js";
import { once } from "../../base/lookup.js";
import { intersection } from "../../base/sets.js";
import { attach } from "../../gmap/attributes/attach.js";
import { type Attribute, NO_SLOT } from "../../gmap/attributes/attributes.js";
import { nodeSetsOf } from "../../gmap/attributes/groups.js";
import { reconcileNewDarts } from "../../gmap/attributes/reconcile.js";
import { type GMap, highestOrbit, includesOrbit, VOLUME } from "../../gmap/gmap.js";
import { LayerPlan } from "./layer-plan.js";
import type { Mark } from "./pattern.js";
import type { Landing } from "./stamp.js";

/** A new vertex is in the sets that all the anchors which it is blended from are in. */
export function joinNodeSets(sets: Attribute, darts: Int32Array, { vertexDarts, stamp }: Landing, first: number): void {
  const { anchors, weights } = stamp;
  for (let vertex = anchors, slot = first; vertex < vertexDarts.length; vertex++) {
    if (vertexDarts[vertex] >= 0) continue;
    let common = -1;
    for (let a = 0; a < anchors; a++) {
      if (!(Math.abs(weights[(vertex - anchors) * anchors + a]) > 1e-9)) continue;
      const own = sets.values[sets.rowOf(darts[vertexDarts[a]])];
      common = common < 0 ? own : intersection(common, own);
    }
    sets.values[slot++] = common;
  }
}

/** Hands the attributes of cells on to the insides that patterns give them, one cell after another. `finish` then settles them. */
export class Stamper {
  /** The darts that get each value, once every new cell has a slot. */
  private readonly settings = new Map<Mark, IntList>();
  private readonly first: number;
  /** Where the pattern replaces the highest cells, it knows what becomes of every cell, and no walk is needed. */
  private readonly plans: ((landing: Landing) => LayerPlan[]) | undefined;
  private readonly nodeSets: Attribute | undefined;

  constructor(
    private readonly map: GMap,
    private readonly dimension: 2 | 3,
  ) {
    this.first = map.size;
    if (dimension === map.dimension)
      this.plans = once((landing) => map.layers.slice(1).map((layer) => new LayerPlan(landing, layer)));
    this.nodeSets = nodeSetsOf(map);
  }

  finish(): void {
    if (!this.plans) reconcileNewDarts(this.map, this.first, (orbit) => includesOrbit(orbit, VOLUME));
    for (const [{ attribute, value }, darts] of this.settings) {
      const column = attach(this.map, attribute);
      for (const dart of darts.view()) column.store(dart, value);
    }
  }

  /** Whether `carry` has anything to do. */
  carries({ settings }: Landing): boolean {
    return this.map.layers.length > 1 || this.nodeSets !== undefined || settings.length > 0;
  }

  /**
   * All but the links, flags and vertices of one cell: its other layers, node sets and settings. Its new darts start at
   * `base`, and its new vertices at the slot `first`. It comes before the imprint.
   */
  carry(darts: Int32Array, landing: Landing, base: number, first: number): void {
    const { map, dimension } = this;
    const { vertexOf } = landing.stamp;
    const replaced = highestOrbit({ dimension });
    const plans = this.plans?.(landing);
    const sides = this.isTwoSided(darts) ? 2 : 1;
    for (let side = 0; side < sides; side++, base += vertexOf.length) {
      for (let l = 1; l < map.layers.length; l++) {
        const { orbit, slotOf } = map.layers[l];
        if (plans) plans[l - 1].apply(darts, base);
        else
          slotOf.fill(
            (orbit & replaced) === replaced ? slotOf[this.onSide(darts[0], side)] : NO_SLOT,
            base,
            base + vertexOf.length,
          );
      }
      for (let k = 0; k < landing.settings.length; k++) {
        const { mark, dart } = landing.settings[k];
        if (!this.settings.has(mark)) this.settings.set(mark, new IntList());
        this.settings.get(mark)!.push(dart < 0 ? this.onSide(darts[~dart], side) : base + dart);
      }
    }
    if (this.nodeSets) joinNodeSets(this.nodeSets, darts, landing, first);
  }

  private onSide(dart: number, side: number): number {
    return side === 0 ? dart : this.map.alpha(3, dart);
  }

  private isTwoSided(darts: Int32Array): boolean {
    return this.dimension === 2 && this.map.alpha(3, darts[0]) !== darts[0];
  }
}
