// The darts of a target all stay: the pattern's inner darts are added and linked to them (Damiand and Nivoliers, section 5).
import { IntList } from "../../base/lists.js";
import { intersection } from "../../base/sets.js";
import { attach } from "../../gmap/attach.js";
import { type Attribute, type Layer, NO_SLOT } from "../../gmap/attributes.js";
import { cornerKind } from "../../gmap/corners.js";
import { type GMap, highestOrbit, NOT_VOLUME_CORNER, REVERSED, VOLUME } from "../../gmap/gmap.js";
import { nodeSetsOf } from "../../gmap/groups.js";
import { reconcileNewDarts } from "../../gmap/reconcile.js";
import type { Mark } from "./pattern.js";
import type { Landing } from "./stamp.js";

/** Adds the insides of patterns to cells, one after another. `finish` then settles the attributes. */
export class Stamper {
  /** The darts that get each value, once every new cell has a slot. */
  private readonly settings = new Map<Mark, IntList>();
  /** By the stamp's vertices: the slot of each, and the corner flag that its new darts get. */
  private readonly slots = new IntList();
  private readonly cornerFlags = new IntList();
  private readonly first: number;
  private readonly volumes: Layer | undefined;
  private readonly nodeSets: Attribute | undefined;

  constructor(
    private readonly map: GMap,
    private readonly dimension: 2 | 3,
  ) {
    this.first = map.size;
    this.volumes = map.layerOf(VOLUME);
    this.nodeSets = nodeSetsOf(map);
  }

  finish(): void {
    reconcileNewDarts(this.map, this.first, VOLUME);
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
   * `base`, and its new vertices at the slot `first`. It comes before `fill`.
   */
  carry(darts: Int32Array, landing: Landing, base: number, first: number): void {
    const { map, dimension } = this;
    const { vertexOf, anchors, weights } = landing.stamp;
    const [replaced, sides] = [highestOrbit({ dimension }), this.isTwoSided(darts) ? 2 : 1];
    for (let side = 0; side < sides; side++, base += vertexOf.length) {
      const dartAt = (number: number): number => (side === 0 ? darts[number] : map.alpha(3, darts[number]));
      for (let l = 1; l < map.layers.length; l++) {
        const { orbit, slotOf } = map.layers[l];
        slotOf.fill((orbit & replaced) === replaced ? slotOf[dartAt(0)] : NO_SLOT, base, base + vertexOf.length);
      }
      if (dimension === 3 && this.volumes) this.divideVolume(this.volumes, darts, landing, base);
      for (const { mark, dart } of landing.settings) {
        if (!this.settings.has(mark)) this.settings.set(mark, new IntList());
        this.settings.get(mark)!.push(dart < 0 ? dartAt(~dart) : base + dart);
      }
    }
    if (!this.nodeSets) return;
    for (const [vertex, slot] of this.slotsOf(darts, landing, first).entries()) {
      const row = (vertex - anchors) * anchors;
      if (slot >= first) this.joinNodeSets(this.nodeSets.values, slot, weights.subarray(row, row + anchors));
    }
  }

  /** Adds the inside of one cell, in room that is there. It overwrites `darts`. */
  fill(darts: Int32Array, landing: Landing, base: number, first: number): void {
    const { map } = this;
    const twoSided = this.isTwoSided(darts);
    map.links.set(landing.stamp.links[twoSided ? 1 : 0], 4 * base);
    this.blend(this.slotsOf(darts, landing, first), landing, first);
    this.stampSide(darts, landing, base);
    if (!twoSided) return;
    for (let k = 0; k < darts.length; k++) darts[k] = map.alpha(3, darts[k]);
    this.stampSide(darts, landing, base + landing.stamp.vertexOf.length);
  }

  /** Makes room for the inside of one cell, and adds it. */
  stamp(darts: Int32Array, landing: Landing): void {
    const { vertexOf, points } = landing.stamp;
    const base = this.map.addDarts((this.isTwoSided(darts) ? 2 : 1) * vertexOf.length);
    const first = this.map.vertices.addSlots(points.filter((point) => landing.pointDarts[point] < 0).length);
    this.carry(darts, landing, base, first);
    this.fill(darts, landing, base, first);
  }

  private isTwoSided(darts: Int32Array): boolean {
    return this.dimension === 2 && this.map.alpha(3, darts[0]) !== darts[0];
  }

  /** By the stamp's vertices. The new ones take the slots from `first` on. */
  private slotsOf(darts: Int32Array, { stamp: { points }, pointDarts }: Landing, first: number): Int32Array {
    const [slots, { slotOf }] = [this.slots.reset(points.length), this.map.vertices];
    for (let vertex = 0; vertex < points.length; vertex++) {
      const number = pointDarts[points[vertex]];
      slots[vertex] = number < 0 ? first++ : slotOf[darts[number]];
    }
    return this.slots.view();
  }

  private blend(slots: Int32Array, { stamp: { anchors, weights } }: Landing, first: number): void {
    for (const { values, width, interpolates } of this.map.vertices.attributes) {
      for (let vertex = anchors, row = 0; vertex < slots.length && interpolates; vertex++, row += anchors) {
        for (let c = 0; c < width && slots[vertex] >= first; c++) {
          // Summing differences keeps the digits of a part that is far from the origin.
          const origin = values[width * slots[0] + c];
          let sum = 0;
          for (let a = 1; a < anchors; a++)
            if (weights[row + a] !== 0) sum += weights[row + a] * (values[width * slots[a] + c] - origin);
          values[width * slots[vertex] + c] = origin + sum;
        }
      }
    }
  }

  private joinNodeSets(sets: Float64Array, slot: number, weights: Float64Array): void {
    const sources = this.slots.view().filter((_, a) => Math.abs(weights[a]) > 1e-9);
    sets[slot] = sources.reduce((common, source) => intersection(common, sets[source]), sets[sources[0]]);
  }

  /** The pattern knows the cell of each dart, so the volumes get their slots without a walk. */
  private divideVolume(layer: Layer, darts: Int32Array, { stamp, outerCells }: Landing, base: number): void {
    const { innerCells, cellCount } = stamp;
    const whole = layer.slotOf[darts[0]];
    const shift = layer.split(whole, cellCount) - 1;
    const { slotOf } = layer;
    for (let k = 0; k < outerCells.length; k++) slotOf[darts[k]] = outerCells[k] === 0 ? whole : shift + outerCells[k];
    for (let k = 0; k < innerCells.length; k++) slotOf[base + k] = innerCells[k] === 0 ? whole : shift + innerCells[k];
  }

  private stampSide(darts: Int32Array, landing: Landing, base: number): void {
    const { map, dimension } = this;
    const { links, flags } = map;
    const { slotOf } = map.vertices;
    const { rim, anchorDarts } = landing;
    const { vertexOf, reversed, anchors, points, pattern } = landing.stamp;
    const label = dimension - 1;
    for (let k = 0; k < rim.length; k += 2) {
      const outer = darts[rim[k]];
      const inner = base + rim[k + 1];
      links[4 * outer + label] = inner - outer;
      links[4 * inner + label] = outer - inner;
    }

    // The cells made here have only corners. A face pattern adds no corner to the volume behind it.
    const inherited = dimension === 2 && map.dimension === 3 ? NOT_VOLUME_CORNER : 0;
    const turn = (flags[darts[0]] & REVERSED) ^ landing.rootReversed;
    const cornerFlags = this.cornerFlags.reset(points.length);
    for (let vertex = 0; vertex < points.length; vertex++) {
      cornerFlags[vertex] = turn | (vertex < anchors ? flags[darts[anchorDarts[vertex]]] & inherited : inherited);
    }
    const slots = this.slots.items;
    for (let k = 0; k < vertexOf.length; k++) {
      slotOf[base + k] = slots[vertexOf[k]];
      flags[base + k] = reversed[k] ^ cornerFlags[vertexOf[k]];
    }
    const keep = ~cornerKind(dimension).flag;
    for (let k = 0; k < pattern.outer.length; k++) flags[darts[k]] &= keep;
  }
}
