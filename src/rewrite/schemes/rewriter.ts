// Rewrites one match of a scheme: links first, then orientation, corners and attributes.
import { IntList, range, RealList } from "../../base/lists.js";
import { attach } from "../../gmap/attach.js";
import { type Attribute, type AttributeSpec, type Layer, NO_SLOT } from "../../gmap/attributes.js";
import { CORNER_KINDS, type CornerKind, makeAnew } from "../../gmap/corners.js";
import { COMPONENT, type GMap, REVERSED } from "../../gmap/gmap.js";
import { conflictError, SlotPlan } from "../../gmap/reconcile.js";
import { type CellClass, cellClasses } from "./cell-classes.js";
import { Heritage } from "./heritage.js";
import { Match } from "./match.js";
import { along, OUTSIDE, positionOf, reach, type Scheme } from "./scheme.js";

/** A scheme that has passed its checks, with its expressions. They read the map as it is before the rewrite. */
export interface Rule {
  scheme: Scheme;
  /** Whether the rule may apply with its first hook at dart x of the match. */
  holds?: (match: Match, x: number) => boolean;
  assignments: { node: number; attribute: AttributeSpec; value: (match: Match, x: number) => ArrayLike<number> }[];
}

export class Rewriter {
  readonly match: Match;
  readonly heritage: Heritage;
  private readonly created: number[];
  private readonly deleted: number[];
  private readonly assignments: (Rule["assignments"][number] & { column: Attribute; positions: number })[];
  private readonly layers: { layer: Layer; classes: CellClass[] }[];
  private readonly corners: { kind: CornerKind; cells: CellClass[]; corners: CellClass[] }[];
  private readonly turns: { node: number; from: number }[];
  private readonly mirrors: boolean;
  private readonly makesVolumes: boolean;
  private readonly values = new RealList();
  private readonly seeds = new IntList();
  private readonly walked = new IntList();
  private readonly plan = new SlotPlan();
  private readonly anchored: SlotPlan["anchored"] = [];

  constructor(
    private readonly map: GMap,
    { scheme, assignments }: Rule,
  ) {
    const { left, right, names, orbit } = scheme;
    this.match = new Match(map, scheme);
    this.created = range(names.length).filter((node) => !left[node]);
    this.deleted = range(names.length).filter((node) => !right[node]);
    this.assignments = assignments.map((assignment) => ({
      ...assignment,
      column: attach(map, assignment.attribute),
      positions: cellClasses(scheme, assignment.attribute.orbit).find(({ nodes }) => nodes.includes(assignment.node))!
        .positions,
    }));
    this.makesVolumes = right.some(
      (wiring, node) => wiring && ![OUTSIDE, node, along(orbit.indexOf(3))].includes(wiring[3]),
    );
    this.heritage = new Heritage(this.match, this.makesVolumes);
    this.layers = map.layers.map((layer) => ({ layer, classes: cellClasses(scheme, layer.orbit) }));
    this.corners = CORNER_KINDS.map((kind) => ({
      kind,
      cells: cellClasses(scheme, kind.cell),
      corners: cellClasses(scheme, kind.corner),
    }));
    this.turns = orientationSources(scheme);
    this.mirrors = mirrors(scheme);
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
    return this.match.size * this.created.length;
  }

  /** Rewrites the current match. */
  rewrite(): void {
    const { map, match } = this;
    this.evaluate();
    this.heritage.collect();
    const base = map.addDarts(this.growth);
    this.created.forEach((node, k) => {
      for (let x = 0; x < match.size; x++)
        match.darts.items[node * match.size + x] = base + x * this.created.length + k;
    });
    this.relink();
    this.turn();
    if (this.makesVolumes) map.dimension = 3;
    for (const corners of this.corners) if (corners.kind.dimension <= map.dimension) this.flagCorners(corners);
    const conflicts = this.layers.flatMap(({ layer, classes }) => this.giveSlots(layer, classes));
    this.store();
    // What is handed on depends on the new positions, and gives way to what the rule assigns.
    if (this.heritage.handOn()) this.store();
    for (const { dart, position } of this.anchored.splice(0)) map.position.store(dart, position);
    for (const node of this.deleted) for (let x = 0; x < match.size; x++) map.removeDart(match.dart(node, x));
    const conflict = conflicts.find(({ attribute, dart }) => Number.isNaN(attribute.values[attribute.rowOf(dart)]));
    if (conflict) throw conflictError(conflict);
  }

  /** Each expression is evaluated once for each cell that it gives a value to. */
  private evaluate(): void {
    const { match, values } = this;
    values.length = 0;
    for (const { column, positions, value } of this.assignments) {
      const { items, length } = match.partition(positions).firsts;
      for (let k = 0; k < length; k++) {
        const numbers = value(match, items[k]);
        for (let c = 0; c < column.width; c++) values.push(numbers[c]);
      }
    }
  }

  private store(): void {
    let at = 0;
    for (const { column, positions, node } of this.assignments) {
      const { items, length } = this.match.partition(positions).firsts;
      for (let k = 0; k < length; k++, at += column.width)
        column.store(this.match.dart(node, items[k]), this.values.items, at);
    }
  }

  private relink(): void {
    const { match } = this;
    const { left, right } = match.scheme;
    const { links } = this.map;
    for (let node = 0; node < right.length; node++) {
      for (let label = 0; label < 4; label++) {
        const link = right[node]?.[label];
        if (link === undefined || link === (left[node]?.[label] ?? node)) continue;
        for (let x = 0; x < match.size; x++) {
          const dart = match.dart(node, x);
          links[4 * dart + label] = match.follow(node, link, x) - dart;
        }
      }
    }
  }

  /** Leaves hints from which `orient` finds the side that was outside before. */
  private turn(): void {
    const { match, map } = this;
    const { flags } = map;
    for (const { node, from } of this.turns) {
      for (let x = 0; x < match.size; x++)
        flags[match.dart(node, x)] = from < 0 ? 0 : ~flags[match.dart(from, x)] & REVERSED;
    }
    if (this.mirrors) for (let x = 0; x < match.size; x++) flags[match.dart(match.scheme.hooks[0], x)] ^= REVERSED;
    map.orientation = "stale";
  }

  private flagCorners({ kind, cells, corners }: Rewriter["corners"][number]): void {
    const { match, map } = this;
    const { flags } = map;
    for (const cell of cells) {
      if (cell.fate !== "same") continue;
      const within = corners.filter(({ nodes }) => cell.nodes.includes(nodes[0]));
      for (const { nodes, kept, fate } of within) {
        for (const node of fate === "changed" ? [] : nodes) {
          for (let x = 0; x < match.size; x++) {
            flags[match.dart(node, x)] |= fate === "new" ? kind.flag : flags[match.dart(kept[0], x)] & kind.flag;
          }
        }
      }
    }
    // One cell of the map can meet the match in two classes, so those that are made anew have the last word.
    for (const corner of corners) if (corner.fate === "changed") this.makeCorners(corner, kind.corner, kind.flag);
    for (const cell of cells) if (cell.fate === "changed") this.makeCorners(cell, kind.cell, kind.flag);
  }

  private makeCorners(cell: CellClass, orbit: number, flag: number): void {
    const { map, match } = this;
    if (!cell.closed) return makeAnew(map, orbit, flag, this.seedsOf([cell]), this.walked);
    for (const node of cell.kept) for (let x = 0; x < match.size; x++) map.flags[match.dart(node, x)] &= ~flag;
  }

  /** A dart of each cell of these classes. */
  private seedsOf(classes: CellClass[]): Int32Array {
    const { match, seeds } = this;
    seeds.length = 0;
    for (const { nodes, positions } of classes) {
      const { items, length } = match.partition(positions).firsts;
      for (let k = 0; k < length; k++) seeds.push(match.dart(nodes[0], items[k]));
    }
    return seeds.view();
  }

  private giveSlots(layer: Layer, classes: CellClass[]): SlotPlan["conflicts"] {
    const { match, plan } = this;
    const { left } = match.scheme;
    const { slotOf } = layer;
    const unsettled = classes.filter(({ fate, parent }) => fate === "changed" || parent !== undefined);
    for (const { nodes, kept, fate, positions, parent } of classes) {
      const origin = fate === "same" ? kept[0] : parent;
      const groups = fate === "new" && origin === undefined ? match.partition(positions) : undefined;
      const first = groups ? layer.addSlots(groups.firsts.length) : 0;
      for (const node of nodes) {
        if (left[node]) continue;
        for (let x = 0; x < match.size; x++) {
          slotOf[match.dart(node, x)] = groups
            ? first + groups.groupOf.items[x]
            : origin === undefined
              ? NO_SLOT
              : slotOf[match.dart(origin, x)];
        }
      }
    }
    if (unsettled.length === 0) return [];
    plan.make(this.map, layer, this.seedsOf(unsettled)).commit();
    for (const vertex of plan.anchored) this.anchored.push(vertex);
    return [...plan.conflicts];
  }
}

/** For each new node in turn, the node whose darts run the other way; -1 where there is none to go by. */
function orientationSources({ left, right, hooks }: Scheme): { node: number; from: number }[] {
  const sources: { node: number; from: number }[] = [];
  const known = new Set([...right.keys()].filter((node) => left[node] && right[node]));
  for (const start of [...known, ...right.keys()]) {
    if (!right[start]) continue;
    if (!known.has(start)) sources.push({ node: start, from: hooks[0] ?? -1 });
    known.add(start);
    for (const { node, from } of reach(right, start, COMPONENT)) {
      if (!known.has(node)) sources.push({ node, from });
      known.add(node);
    }
  }
  return sources;
}

/** Whether the rule only relabels its hook, by an odd permutation. That turns cells inside out, as taking a dual does. */
function mirrors({ names, right, orbit }: Scheme): boolean {
  if (names.length !== 1 || !right[0]) return false;
  const images = range(4).map((label) => orbit[positionOf(right[0]![label])] ?? label);
  return images.flatMap((image, k) => images.slice(0, k).filter((earlier) => earlier > image)).length % 2 === 1;
}
