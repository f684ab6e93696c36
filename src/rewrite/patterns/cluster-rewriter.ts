// Rewrites one match of a pattern over several cells. It merges the cells into one, then divides that as the right side
// says. Attributes merge and split by their rules on the way, and which cells do so is read off the pattern beforehand.
import { IntList } from "../../base/lists.js";
import { groupedBy } from "../../base/lookup.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { Attribute, Layer } from "../../gmap/attributes/attributes.js";
import { nodeSetsOf } from "../../gmap/attributes/groups.js";
import { SlotPlan } from "../../gmap/attributes/reconcile.js";
import { type GMap, highestOrbit } from "../../gmap/gmap.js";
import type { Journal } from "../../gmap/journal.js";
import { forEachOrbit, orbitOf } from "../../gmap/orbits.js";
import type { Keep, LocalRewrite } from "../local/editor.js";
import type { Cluster } from "./cluster.js";
import { SingleImprinter } from "./imprint.js";
import type { Judge } from "./placement.js";
import { joinNodeSets } from "./stamper.js";

/** A cell of the right side: the numbers of its darts on the boundary, and of those among the new ones. */
interface Part {
  outer: number[];
  inner: number[];
}

interface LayerPlan {
  layer: Layer;
  /** Cells that are there already and gain darts, or that are new. */
  plain: Part[];
  /** Cells that merge, by the numbers of darts in them, and the parts that the result is divided into. */
  remade: { sources: number[]; parts: Part[] }[];
}

function planFor(cluster: Cluster, layer: Layer): LayerPlan {
  const { right, landing, cells } = cluster;
  const { dimension, boundary } = right;
  const parts: Part[] = [];
  forEachOrbit(right.map, layer.orbit, ({ items, length }) => {
    const darts = [...items.subarray(0, length)];
    parts.push({
      outer: darts.map((dart) => right.outer.indexOf(dart)).filter((number) => number >= 0),
      inner: darts.flatMap((dart) => landing.stamp.numberOf.get(dart) ?? []),
    });
  });
  // Only an orbit that goes from side to side of a cell, and not on to the next cell, is changed by the walls between them.
  if ((layer.orbit >> (dimension - 1)) % 4 !== 1)
    return { layer, plain: parts.filter(({ inner }) => inner.length > 0), remade: [] };
  const highest = highestOrbit(right);
  if ((layer.orbit & highest) === highest) return { layer, plain: [], remade: [{ sources: cells, parts }] };
  const sourcesOf = ({ outer }: Part): number[] => [...orbitOf(boundary, outer[0], layer.orbit)];
  const atBoundary = groupedBy(
    parts.filter(({ outer }) => outer.length > 0),
    (part) => [Math.min(...sourcesOf(part))],
  );
  return {
    layer,
    plain: parts.filter(({ outer }) => outer.length === 0),
    remade: Array.from(atBoundary.values(), (own) => ({ sources: sourcesOf(own[0]), parts: own })),
  };
}

/** Its match is the one that the cluster holds. */
export class ClusterRewriter implements LocalRewrite {
  readonly darts = new IntList();
  readonly keep: Keep | undefined;
  private readonly settings: Attribute[];
  private readonly layers: LayerPlan[];
  private readonly nodeSets: Attribute | undefined;
  private readonly imprinter: SingleImprinter;
  private readonly newVertices: number;
  private readonly plan = new SlotPlan();
  /** The first dart and the first vertex slot that the last rewrite added. */
  private base = 0;
  private firstSlot = 0;

  constructor(
    private readonly map: GMap,
    readonly cluster: Cluster,
    judge?: Judge,
  ) {
    const { landing, darts } = cluster;
    this.darts.become(darts);
    this.settings = landing.settings.map(({ mark }) => attach(map, mark.attribute));
    this.layers = map.layers.slice(1).map((layer) => planFor(cluster, layer));
    this.nodeSets = nodeSetsOf(map);
    this.imprinter = new SingleImprinter(map, landing);
    this.newVertices = landing.vertexDarts.filter((dart) => dart < 0).length;
    const { vertexOf, points } = landing.stamp;
    const before = (point: number): number => darts[landing.pointDarts[point]];
    const after = (point: number): number => {
      const number = landing.pointDarts[point];
      const stays = number >= 0 && number < cluster.right.outer.length;
      return stays ? darts[number] : this.base + vertexOf.indexOf(points.indexOf(point));
    };
    const keep = judge?.keep;
    this.keep = keep && { remember: () => keep.remember(before), holds: () => keep.holds(after) };
  }

  rewrite(journal?: Journal): undefined {
    const { map, settings } = this;
    const { darts, landing, right } = this.cluster;
    const { boundary, dimension } = right;
    const base = (this.base = map.addDarts(right.inner.length));
    const first = (this.firstSlot = this.newVertices > 0 ? map.vertices.addSlots(this.newVertices) : 0);
    for (let k = 0; k < boundary.size; k++) map.link(dimension - 1, darts[k], darts[boundary.alpha(dimension - 1, k)]);
    for (let k = boundary.size; k < darts.length; k++) map.removeDart(darts[k]);
    for (let l = 0; l < this.layers.length; l++) this.settle(this.layers[l], journal);
    if (this.nodeSets && this.newVertices > 0) joinNodeSets(this.nodeSets, darts, landing, first);
    this.imprinter.imprint(darts, base, first);
    for (let k = 0; k < settings.length; k++) {
      const dart = this.dartOfSetting(k);
      journal?.saveRow(settings[k].layer, settings[k].layer.slotOf[dart]);
      settings[k].store(dart, landing.settings[k].mark.value);
    }
  }

  listPlaced(placed: IntList): void {
    for (let k = 0; k < this.newVertices; k++) placed.push(this.firstSlot + k);
  }

  listWritten(written: IntList): void {
    const { settings, map } = this;
    this.listPlaced(written);
    for (let k = 0; k < settings.length; k++)
      if (settings[k].layer === map.vertices) written.push(map.vertices.slotOf[this.dartOfSetting(k)]);
  }

  private dartOfSetting(k: number): number {
    const { darts, landing } = this.cluster;
    const number = landing.settings[k].dart;
    return number < 0 ? darts[~number] : this.base + number;
  }

  private settle({ layer, plain, remade }: LayerPlan, journal?: Journal): void {
    const { plan } = this;
    const { darts, right } = this.cluster;
    for (let k = 0; k < plain.length; k++) {
      const { outer } = plain[k];
      this.assign(layer, plain[k], outer.length > 0 ? layer.slotOf[darts[outer[0]]] : layer.addSlots(1));
    }
    if (remade.length === 0) return;
    journal?.saveSlots(layer, darts, 0, right.outer.length);
    plan.begin(this.map, layer);
    for (let k = 0; k < remade.length; k++) {
      const { sources } = remade[k];
      for (let s = 0; s < sources.length; s++) plan.addDart(darts[sources[s]]);
      plan.endOrbit();
    }
    plan.end().commit(journal);
    for (let k = 0; k < remade.length; k++) {
      const { sources, parts } = remade[k];
      const whole = layer.slotOf[darts[sources[0]]];
      const others = layer.split(whole, parts.length) - 1;
      for (let p = 0; p < parts.length; p++) this.assign(layer, parts[p], p === 0 ? whole : others + p);
    }
  }

  private assign({ slotOf }: Layer, { outer, inner }: Part, slot: number): void {
    const { darts } = this.cluster;
    for (let k = 0; k < outer.length; k++) slotOf[darts[outer[k]]] = slot;
    for (let k = 0; k < inner.length; k++) slotOf[this.base + inner[k]] = slot;
  }
}
