// Rewrites one match of a pattern over several cells. It merges the cells into one, then divides that as the right side
// says. Attributes merge and split by their rules on the way, and which cells do so is read off the pattern beforehand.
import { IntList } from "../../base/lists.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { Attribute } from "../../gmap/attributes/attributes.js";
import { nodeSetsOf } from "../../gmap/attributes/groups.js";
import { SlotPlan } from "../../gmap/attributes/reconcile.js";
import type { GMap } from "../../gmap/gmap.js";
import type { Journal } from "../../gmap/journal.js";
import type { Keep, LocalRewrite } from "../local/editor.js";
import type { Cluster } from "./cluster.js";
import { SingleImprinter } from "./imprint.js";
import { LayerPlan } from "./layer-plan.js";
import type { Judge } from "./placement.js";
import { joinNodeSets } from "./stamper.js";

/** Its match is the one that the cluster holds. */
export class ClusterRewriter implements LocalRewrite {
  readonly darts = new IntList();
  readonly keepsLinks = false;
  readonly keep: Keep | undefined;
  private readonly settings: Attribute[];
  private readonly layers: LayerPlan[];
  /** By layer, for each cell that is divided: the numbers of darts in the cells that it is merged from, then of one that stays. */
  private readonly merged: number[][][];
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
    this.layers = map.layers.slice(1).map((layer) => new LayerPlan(landing, layer));
    // A cell with no dart on the boundary must still bring its values to the merge.
    this.merged = this.layers.map(({ divided, isWhole }) =>
      divided.map((cell) => [...(isWhole ? cluster.cells : cell.darts), cell.darts[0]]),
    );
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
    for (let l = 0; l < this.layers.length; l++) this.settle(this.layers[l], this.merged[l], journal);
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

  /** The cells that the right side divides are first merged from their parts on the left. */
  private settle(own: LayerPlan, merged: number[][], journal?: Journal): void {
    const { plan } = this;
    const { darts, right } = this.cluster;
    const { layer } = own;
    if (merged.length > 0) {
      journal?.saveSlots(layer, darts, 0, right.outer.length);
      plan.begin(this.map, layer);
      for (let k = 0; k < merged.length; k++) plan.addKnown(darts, merged[k], merged[k].length - 1);
      plan.end().commit(journal);
    }
    own.apply(darts, this.base);
  }
}
