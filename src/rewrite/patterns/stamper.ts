// The darts of a target all stay: the pattern's inner darts are added and linked to them (Damiand and Nivoliers, section 5).
import { IntList } from "../../base/lists.js";
import { intersection } from "../../base/sets.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { Attribute } from "../../gmap/attributes/attributes.js";
import { nodeSetsOf } from "../../gmap/attributes/groups.js";
import { reconcileNewDarts } from "../../gmap/attributes/reconcile.js";
import { EDGE, FACE, type GMap, includesOrbit, POLYGON, VOLUME } from "../../gmap/gmap.js";
import { sharedInts } from "../../gmap/machine.js";
import { Replay } from "../../gmap/words/replay.js";
import { LayerPlan } from "./layer-plan.js";
import type { Mark } from "./pattern.js";
import { type Sharing, uniformTable } from "./slot-table.js";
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

/** One landing, and what its targets get beside links, flags and vertices. */
interface Way {
  landing: Landing;
  replay: Replay;
  /** As `imprintAll` takes them. */
  places: Int32Array;
  /** How many targets have had their turn. */
  done: number;
  /** The layers that the imprint gives their slots, each with its plan if it has one. */
  tables: { plan?: LayerPlan; sharing: Sharing }[];
  /** The other layers. */
  plans: LayerPlan[];
}

/** Hands the attributes of cells on to the insides that patterns give them. */
export class Stamper {
  /** The darts that get each value, once every new cell has a slot. */
  private readonly settings = new Map<Mark, IntList>();
  private readonly nodeSets: Attribute | undefined;
  private readonly ways: Way[];

  /** The new darts start at `first`. */
  constructor(
    private readonly map: GMap,
    private readonly dimension: 2 | 3,
    private readonly first: number,
    ways: Pick<Way, "landing" | "replay" | "places">[],
  ) {
    this.nodeSets = nodeSetsOf(map);
    this.ways = ways.map((way) => ({ ...way, done: 0, ...this.layersOf(way.landing, way.places.length / 3) }));
  }

  /**
   * Whether the pattern knows what becomes of the cells of an orbit type, so that no walk is needed. It always does where it replaces the
   * highest cells. On a face of volumes, it knows the faces and the edges, which are the same on both sides.
   */
  private isPlanned(orbit: number): boolean {
    return this.dimension === this.map.dimension || orbit === FACE || orbit === EDGE;
  }

  private layersOf(landing: Landing, targets: number): Pick<Way, "tables" | "plans"> {
    const layers = targets > 0 ? this.map.layers.slice(1) : [];
    const darts = landing.stamp.vertexOf.length;
    const plans = layers.filter(({ orbit }) => this.isPlanned(orbit)).map((layer) => new LayerPlan(landing, layer));
    const uniform = layers
      .filter(({ orbit }) => !this.isPlanned(orbit))
      .map(({ orbit, slotOf }) => ({ sharing: { ...uniformTable(darts, includesOrbit(orbit, POLYGON)), slotOf } }));
    const planned = plans
      .filter(({ hasTable }) => hasTable)
      .map((plan) => ({
        plan,
        sharing: { ...plan.table(darts), slotOf: plan.layer.slotOf, firsts: sharedInts(targets) },
      }));
    return {
      tables: [...uniform, ...planned],
      plans: plans.filter(({ hasTable }) => !hasTable),
    };
  }

  /** Does what must go target by target, for each of `choices` in turn. It comes before the imprints. Gives the tables for those of each way. */
  prepare(choices: Int32Array): Sharing[][] {
    const { ways } = this;
    const needsDarts = ways.map(({ plans, landing }) => !!this.nodeSets || plans.length + landing.settings.length > 0);
    const hasWork = needsDarts.includes(true) || ways.some(({ tables }) => tables.some(({ plan }) => plan));
    for (let k = 0; hasWork && k < choices.length; k++) {
      const way = ways[choices[k]];
      const { tables, places } = way;
      const target = way.done++;
      for (let l = 0; l < tables.length; l++) {
        const { plan, sharing } = tables[l];
        if (plan) sharing.firsts![target] = plan.addSlots(places[3 * target]);
      }
      if (needsDarts[choices[k]]) this.carry(way, 3 * target);
    }
    return ways.map(({ tables }) => tables.map(({ sharing }) => sharing));
  }

  private carry({ landing, replay, places, plans }: Way, at: number): void {
    const { map } = this;
    const darts = replay.follow(map, places[at]);
    for (let l = 0; l < plans.length; l++) plans[l].apply(darts, places[at + 1]);
    const sides = this.dimension === 2 && map.alpha(3, darts[0]) !== darts[0] ? 2 : 1;
    for (let side = 0; side < sides; side++) {
      const base = places[at + 1] + side * landing.stamp.vertexOf.length;
      for (let k = 0; k < landing.settings.length; k++) {
        const { mark, dart } = landing.settings[k];
        if (!this.settings.has(mark)) this.settings.set(mark, new IntList());
        this.settings.get(mark)!.push(dart >= 0 ? base + dart : side === 0 ? darts[~dart] : map.alpha(3, darts[~dart]));
      }
    }
    if (this.nodeSets) joinNodeSets(this.nodeSets, darts, landing, places[at + 2]);
  }

  /** It comes after the imprints. */
  finish(): void {
    reconcileNewDarts(this.map, this.first, (orbit) => this.isPlanned(orbit) || includesOrbit(orbit, VOLUME));
    for (const [{ attribute, value }, darts] of this.settings) {
      const column = attach(this.map, attribute);
      for (const dart of darts.view()) column.store(dart, value);
    }
  }
}
