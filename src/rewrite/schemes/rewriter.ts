// Rewrites one match of a scheme: it evaluates, then relinks, then settles corners and attributes. What becomes of each
// cell is read off the scheme beforehand, so only those that are split or merged and reach outside the match are walked.
import { type IntList, range, RealList } from "../../base/lists.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { AttributeSpec, Layer } from "../../gmap/attributes/attributes.js";
import { type Conflict, conflictError, SlotPlan } from "../../gmap/attributes/reconcile.js";
import type { GMap } from "../../gmap/gmap.js";
import type { Journal } from "../../gmap/journal.js";
import { Assignments, type Expression } from "./assignments.js";
import { type CellClass, cellClasses, isFresh } from "./cell-classes.js";
import { CornerMaker } from "./corner-maker.js";
import { Heritage } from "./heritage.js";
import { Match } from "./match.js";
import { type Merge, planMerges } from "./merges.js";
import type { Numbering } from "./orbit-groups.js";
import type { OrbitShape } from "./orbit-shapes.js";
import { keepsLinks, makesVolumes, type Scheme } from "./scheme.js";
import { SchemeLoop, schemeSource } from "./scheme-code.js";
import { StandIns } from "./stand-ins.js";

/** A scheme that has passed its checks, with its expressions. They read the map as it is before the rewrite. */
export interface Rule {
  scheme: Scheme;
  /** Whether the rule may apply with its first hook at dart x of the match. */
  holds?: (match: Match, x: number) => boolean;
  /** As bits, the positions of the hook's links across which that is sure to be the same. */
  steadyPositions?: number;
  keep?: { remember(match: Match): void; holds(match: Match): boolean };
  assignments: ({ node: number; attribute: AttributeSpec } & Expression)[];
}

/** What a scheme does to the cells of one layer. */
interface LayerPlan {
  layer: Layer;
  classes: CellClass[];
  /** Those whose cells get new slots. */
  fresh: CellClass[];
  /** Those whose cells are split or merged. */
  unsettled: CellClass[];
  /** By the shape of the hook's orbit: the cells of each of those, where they lie wholly in the match. */
  merges: Map<OrbitShape, Merge[][]>;
}

/** So many anchored vertices are searched one by one. A sheet can have thousands. */
const FEW_ANCHORS = 16;

export class Rewriter {
  readonly match: Match;
  readonly heritage: Heritage;
  readonly keepsLinks: boolean;
  private readonly deleted: number[];
  private readonly assignments: Assignments;
  private readonly standIns: StandIns;
  private readonly layers: LayerPlan[];
  private readonly writtenVertices: CellClass[];
  private readonly corners: CornerMaker;
  /** The map's, after a rewrite. */
  private readonly dimension: 2 | 3;
  /** For a match that is part of the map, and for the whole. */
  private readonly loops: SchemeLoop[] = [];
  /** The first slot that each fresh class gets at the current match. */
  private readonly firstSlots = new Map<CellClass, number>();
  private readonly firstSlotOf = (cells: CellClass): number => this.firstSlots.get(cells)!;
  private readonly numbering: Numbering;
  private readonly plan = new SlotPlan(true);
  /** As a `SlotPlan` has them. */
  private readonly anchored = new RealList();
  private readonly conflicts: Conflict[] = [];

  /** It `isAlone` if no other edit comes between its rewrites. */
  constructor(
    private readonly map: GMap,
    { scheme, assignments }: Rule,
    isAlone = false,
  ) {
    const { right, names } = scheme;
    const columns = assignments.map(({ attribute }) => attach(map, attribute));
    const isSolid = makesVolumes(scheme);
    this.match = new Match(map, scheme);
    this.dimension = isSolid ? 3 : map.dimension;
    this.keepsLinks = keepsLinks(scheme);
    this.standIns = new StandIns(this.match);
    this.deleted = range(names.length).filter((node) => !right[node]);
    this.heritage = new Heritage(this.match, isSolid);
    this.numbering = { out: map.vertices.slotOf, start: 0, stride: this.match.created, first: 0 };
    this.layers = map.layers.map((layer) => {
      const classes = cellClasses(scheme, layer.orbit);
      const unsettled = classes.filter(({ fate, parent }) => fate === "changed" || parent !== undefined);
      return { layer, classes, fresh: classes.filter(isFresh), unsettled, merges: new Map() };
    });
    const placed = assignments.map(({ node, value, values, isCentre = false }, k) => {
      const column = columns[k];
      const { classes } = this.layers.find(({ layer }) => layer === column.layer)!;
      const cells = classes.find(({ nodes }) => nodes.includes(node))!;
      // Every field is named, so that V8 sees one shape of object for all rules.
      return { node, value, values, isCentre, cells, column, isDirect: column === map.position && isFresh(cells) };
    });
    this.assignments = new Assignments(this.match, placed);
    this.writtenVertices = this.layers[0].classes.filter(
      (own) => own.fate !== "same" || placed.some(({ cells }) => cells === own),
    );
    this.corners = new CornerMaker(this.match, this.dimension, isAlone);
  }

  /** Whether `rewrite` can fail after it has begun to change the map. Stand-ins may find no room. */
  get mayStopMidway(): boolean {
    if (this.match.scheme.optional.length > 0) return true;
    return this.layers.some(
      ({ layer, classes }) =>
        classes.some(({ merges }) => merges) && layer.attributes.some(({ mayConflict }) => mayConflict),
    );
  }

  /** How many darts a rewrite of the current match adds. */
  get growth(): number {
    return this.match.size * this.match.created;
  }

  /** Rewrites the current match. */
  rewrite(): void {
    const conflict = this.attempt();
    if (conflict) throw conflictError(this.map, conflict);
  }

  /** The same, but it returns any merge that left a cell without a value. The journal must have saved the matched darts. */
  attempt(journal?: Journal): Conflict | undefined {
    const { map, match, anchored, conflicts, layers, deleted } = this;
    if (conflicts.length > 0) conflicts.length = 0;
    anchored.length = 0;
    this.addFreshSlots();
    this.assignments.evaluate(this.firstSlotOf);
    this.heritage.collect();
    if (!this.keepsLinks) this.relink();
    // Moving vertices can turn volumes inside out.
    else if (map.dimension === 3) map.orientation = "stale";
    this.corners.apply(journal);
    for (let l = 0; l < layers.length; l++) if (layers[l].unsettled.length > 0) this.settle(layers[l], journal);
    this.assignments.store(journal);
    // What is handed on depends on the new positions, and gives way to what the rule assigns.
    if (this.heritage.handOn()) this.assignments.store();
    for (let at = 0; at < anchored.length; at += 4) map.position.store(anchored.items[at] | 0, anchored.items, at + 1);
    for (let k = 0; k < deleted.length; k++)
      for (let x = 0; x < match.size; x++) map.removeDart(match.dart(deleted[k], x));
    this.standIns.remove();
    if (conflicts.length === 0) return undefined;
    return conflicts.find(({ attribute, dart }) => Number.isNaN(attribute.values[attribute.rowOf(dart)]));
  }

  /** After a rewrite: appends the slot of each vertex that has the position which the rule gave it. */
  listPlaced(placed: IntList): void {
    const { slotOf } = this.map.vertices;
    const { anchored } = this;
    let kept = placed.length;
    const many = anchored.length > 4 * FEW_ANCHORS ? this.anchoredSlots() : undefined;
    this.assignments.listPlaced(placed);
    for (let k = kept; k < placed.length; k++) {
      const slot = slotOf[placed.items[k]];
      // Several darts of the match may have come to lie in one vertex.
      let isFree = kept === 0 || placed.items[kept - 1] !== slot;
      if (many) isFree &&= !many.has(slot);
      else for (let a = 0; a < anchored.length; a += 4) isFree &&= slotOf[anchored.items[a] | 0] !== slot;
      if (isFree) placed.items[kept++] = slot;
    }
    placed.length = kept;
  }

  private anchoredSlots(): Set<number> {
    const { anchored, map } = this;
    return new Set(range(anchored.length / 4).map((k) => map.vertices.slotOf[anchored.items[4 * k] | 0]));
  }

  /** After a rewrite: appends the slot of each vertex that is new, split or merged, or that has been given any value. */
  listWritten(written: IntList): void {
    const { match, writtenVertices } = this;
    const { slotOf } = this.map.vertices;
    for (let c = 0; c < writtenVertices.length; c++) {
      const { items, length } = match.groups(writtenVertices[c].positions);
      for (let k = 0; k < length; k++) written.push(slotOf[match.dart(writtenVertices[c].nodes[0], items[k])]);
    }
  }

  /**
   * Gives the first node of each fresh class its slots. Its darts are not yet added, so the map is still as it was. A layer
   * gets all its slots at once, so that it grows only once.
   */
  private addFreshSlots(): void {
    const { map, match, numbering } = this;
    map.makeRoom(this.growth);
    match.base = map.size;
    for (let l = 0; l < this.layers.length; l++) {
      const { layer, fresh } = this.layers[l];
      numbering.out = layer.slotOf;
      numbering.first = layer.slots;
      for (let k = 0; k < fresh.length; k++) {
        this.firstSlots.set(fresh[k], numbering.first);
        numbering.start = match.dart(fresh[k].nodes[0], 0);
        numbering.first += match.number(fresh[k].positions, numbering).length;
      }
      if (fresh.length > 0) layer.addSlots(numbering.first - layer.slots);
    }
  }

  private relink(): void {
    const { map, match, layers, dimension } = this;
    // The steps of a whole map are lost here.
    if (match.isWhole)
      for (const { positions } of [
        ...layers.flatMap(({ unsettled }) => unsettled),
        ...this.corners.remade.map(({ cells }) => cells),
      ])
        match.groups(positions);
    map.addDarts(this.growth);
    this.standIns.add();
    (this.loops[Number(match.isWhole)] ??= this.compile()).run(match);
    map.orientation = "stale";
    map.dimension = dimension;
  }

  private compile(): SchemeLoop {
    const { scheme, isWhole } = this.match;
    const classes = this.layers.map((plan) => plan.classes);
    return new SchemeLoop(schemeSource(scheme, classes, this.dimension, isWhole));
  }

  private settle(own: LayerPlan, journal?: Journal): void {
    const { plan, match } = this;
    const { layer, unsettled } = own;
    const { shape } = match;
    plan.begin(this.map, layer);
    for (let c = 0; c < unsettled.length; c++) {
      const { nodes, positions, closed } = unsettled[c];
      if (closed && shape) {
        const merges = (own.merges.get(shape) ?? this.planFor(own, shape))[c];
        const darts = match.withNewDarts();
        for (let k = 0; k < merges.length; k++) plan.addKnown(darts, merges[k].places, merges[k].origins);
      } else {
        const { items, length } = match.groups(positions);
        for (let k = 0; k < length; k++) plan.addOrbit(match.dart(nodes[0], items[k]));
      }
    }
    plan.end().commit(journal);
    for (let k = 0; k < plan.anchored.length; k++) this.anchored.push(plan.anchored.items[k]);
    for (let k = 0; k < plan.conflicts.length; k++) this.conflicts.push(plan.conflicts[k]);
  }

  private planFor({ layer, unsettled, merges }: LayerPlan, shape: OrbitShape): Merge[][] {
    const { scheme } = this.match;
    const planned = unsettled.map((cells) => (cells.closed ? planMerges(scheme, shape, layer.orbit, cells) : []));
    merges.set(shape, planned);
    return planned;
  }
}
