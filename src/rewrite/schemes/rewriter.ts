// Rewrites one match of a scheme: it evaluates, then relinks, then settles corners and attributes.
import { IntList, range } from "../../base/lists.js";
import { attach } from "../../gmap/attributes/attach.js";
import type { AttributeSpec, Layer } from "../../gmap/attributes/attributes.js";
import { conflictError, SlotPlan } from "../../gmap/attributes/reconcile.js";
import { makeAnew } from "../../gmap/corners.js";
import type { GMap } from "../../gmap/gmap.js";
import { Assignments, type Expression } from "./assignments.js";
import { type CellClass, cellClasses, isFresh, type Remade, remadeCells } from "./cell-classes.js";
import { Heritage } from "./heritage.js";
import { Match } from "./match.js";
import { makesVolumes, type Scheme } from "./scheme.js";
import { runScheme, schemeSource } from "./scheme-code.js";

/** A scheme that has passed its checks, with its expressions. They read the map as it is before the rewrite. */
export interface Rule {
  scheme: Scheme;
  /** Whether the rule may apply with its first hook at dart x of the match. */
  holds?: (match: Match, x: number) => boolean;
  assignments: ({ node: number; attribute: AttributeSpec } & Expression)[];
}

export class Rewriter {
  readonly match: Match;
  readonly heritage: Heritage;
  private readonly deleted: number[];
  private readonly assignments: Assignments;
  /** `unsettled` are the classes whose cells are split or merged. */
  private readonly layers: { layer: Layer; classes: CellClass[]; unsettled: CellClass[] }[];
  private readonly remade: Remade[];
  /** The map's, after a rewrite. */
  private readonly dimension: 2 | 3;
  /** Its code, for a match that is part of the map, and for the whole. */
  private readonly sources: string[] = [];
  /** The classes that get new slots, and the first of those for the current match. */
  private readonly fresh = new Map<CellClass, { layer: Layer; first: number }>();
  private readonly firstSlotOf = (cells: CellClass): number => this.fresh.get(cells)!.first;
  private readonly seeds = new IntList();
  private readonly walked = new IntList();
  private readonly plan = new SlotPlan();
  private readonly anchored: SlotPlan["anchored"] = [];

  constructor(
    private readonly map: GMap,
    { scheme, assignments }: Rule,
  ) {
    const { right, names } = scheme;
    const columns = assignments.map(({ attribute }) => attach(map, attribute));
    const isSolid = makesVolumes(scheme);
    this.match = new Match(map, scheme);
    this.deleted = range(names.length).filter((node) => !right[node]);
    this.dimension = isSolid ? 3 : map.dimension;
    this.heritage = new Heritage(this.match, isSolid);
    this.layers = map.layers.map((layer) => {
      const classes = cellClasses(scheme, layer.orbit);
      for (const cells of classes.filter(isFresh)) this.fresh.set(cells, { layer, first: 0 });
      return {
        layer,
        classes,
        unsettled: classes.filter(({ fate, parent }) => fate === "changed" || parent !== undefined),
      };
    });
    const placed = assignments.map((assignment, k) => {
      const cells = this.layers
        .find(({ layer }) => layer === columns[k].layer)!
        .classes.find(({ nodes }) => nodes.includes(assignment.node))!;
      return {
        ...assignment,
        cells,
        column: columns[k],
        isDirect: columns[k] === map.position && isFresh(cells),
      };
    });
    this.assignments = new Assignments(this.match, placed);
    this.remade = remadeCells(scheme, this.dimension);
  }

  /** Whether `rewrite` can fail after it has begun to change the map. */
  get mayConflict(): boolean {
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
    const { map, match } = this;
    this.addFreshSlots();
    this.assignments.evaluate(this.firstSlotOf);
    this.heritage.collect();
    this.relink();
    for (const { cells, orbit, flag } of this.remade) makeAnew(map, orbit, flag, this.seedsOf([cells]), this.walked);
    const conflicts = this.layers.flatMap(({ layer, unsettled }) => this.settle(layer, unsettled));
    this.assignments.store();
    // What is handed on depends on the new positions, and gives way to what the rule assigns.
    if (this.heritage.handOn()) this.assignments.store();
    for (const { dart, position } of this.anchored.splice(0)) map.position.store(dart, position);
    for (const node of this.deleted) for (let x = 0; x < match.size; x++) map.removeDart(match.dart(node, x));
    const conflict = conflicts.find(({ attribute, dart }) => Number.isNaN(attribute.values[attribute.rowOf(dart)]));
    if (conflict) throw conflictError(map, conflict);
  }

  /**
   * Gives the first node of each fresh class its slots. Its darts are not yet added, so the map is still as it was. A layer
   * gets all its slots at once, so that it grows only once.
   */
  private addFreshSlots(): void {
    const { map, match } = this;
    map.makeRoom(this.growth);
    match.base = map.size;
    for (const { layer } of this.layers) {
      let next = layer.slots;
      for (const [{ positions, nodes }, slots] of this.fresh) {
        if (slots.layer !== layer) continue;
        slots.first = next;
        const start = match.dart(nodes[0], 0);
        next += match.number(positions, { out: layer.slotOf, start, stride: match.created, first: next }).length;
      }
      layer.addSlots(next - layer.slots);
    }
  }

  private relink(): void {
    const { map, match, layers, dimension } = this;
    // The steps of a whole map are lost here.
    if (match.isWhole)
      for (const { positions } of [
        ...layers.flatMap(({ unsettled }) => unsettled),
        ...this.remade.map(({ cells }) => cells),
      ])
        match.groups(positions);
    map.addDarts(this.growth);
    const source = (this.sources[Number(match.isWhole)] ??= schemeSource(
      match.scheme,
      layers.map(({ classes }) => classes),
      dimension,
      match.isWhole,
    ));
    runScheme(source, match);
    map.orientation = "stale";
    map.dimension = dimension;
  }

  /** A dart of each cell of these classes. */
  private seedsOf(classes: CellClass[]): Int32Array {
    const { match, seeds } = this;
    seeds.length = 0;
    for (const { nodes, positions } of classes) {
      const { items, length } = match.groups(positions);
      for (let k = 0; k < length; k++) seeds.push(match.dart(nodes[0], items[k]));
    }
    return seeds.view();
  }

  private settle(layer: Layer, unsettled: CellClass[]): SlotPlan["conflicts"] {
    const { plan } = this;
    if (unsettled.length === 0) return [];
    plan.make(this.map, layer, this.seedsOf(unsettled)).commit();
    for (const vertex of plan.anchored) this.anchored.push(vertex);
    return [...plan.conflicts];
  }
}
