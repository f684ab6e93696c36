// After links change, gives each orbit one slot again and applies the attributes' rules for merging and splitting.
import { DipusError } from "../../base/errors.js";
import { IntList, RealList } from "../../base/lists.js";
import { union } from "../../base/sets.js";
import { pointText } from "../../base/words.js";
import { type Entity, mergedEntity } from "../../geometry/entities/entity.js";
import { mean, type Vec, vecAt } from "../../geometry/vector.js";
import { type GMap, SEEN, VERTEX } from "../gmap.js";
import type { Journal } from "../journal.js";
import { unmark, walk, walkRing } from "../orbits.js";
import { type Attribute, type Layer, type MergeRule, NO_SLOT } from "./attributes.js";

/** A merged cell whose parts held values that cannot be merged. */
export interface Conflict {
  attribute: Attribute;
  dart: number;
  /** If the values are ties, the two entities that cannot meet. */
  entities?: [Entity, Entity];
}

export function mergerText([lower, other]: [Entity, Entity]): string {
  return lower.dimension === other.dimension
    ? `would merge ${lower.name} with ${other.name}`
    : `would draw ${other.name} to ${lower.name}, which is not on it`;
}

export function conflictError(map: GMap, { attribute, dart, entities }: Conflict): DipusError {
  const place = pointText(map.point(dart));
  if (entities) return new DipusError("topology", `at ${place}, this ${mergerText(entities)}`);
  const { name } = attribute.spec;
  return new DipusError(
    "topology",
    `the cells that merge at ${place} hold different values of ${name}; say how in its declaration, as in "merge first"`,
  );
}

/** For a slot, the others that its cell is merged from although no dart of the cell holds them. */
export interface Joined {
  get(slot: number): Iterable<number> | undefined;
}

/** So many slots are searched one by one. That is quicker than a table by slot, which is seldom in the processor's cache. */
const FEW = 12;

/** By slot, zero between calls. */
let tallies = new Int32Array(0);

/** Gives the slots at the end of a list one tally. */
function tally({ items, length }: IntList, first: number, room: number, value: number): void {
  if (tallies.length < room) tallies = new Int32Array(room);
  for (let k = first; k < length; k++) tallies[items[k]] = value;
}

/** Sorts the end of a list. Most are a few numbers, for which a view of them would cost more than the sorting. */
function sortFrom({ items, length }: IntList, first: number): void {
  if (length - first > FEW) return void items.subarray(first, length).sort();
  for (let k = first + 1; k < length; k++) {
    const item = items[k];
    let at = k;
    for (; at > first && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

/** For each of some slots, how often it is among them. */
function countEach(slots: IntList, counts: Int32Array, room: number): void {
  const { items, length } = slots;
  if (length <= FEW) {
    for (let k = 0; k < length; k++) {
      counts[k] = 0;
      for (let other = 0; other < length; other++) counts[k] += Number(items[other] === items[k]);
    }
    return;
  }
  tally(slots, 0, room, 0);
  for (let k = 0; k < length; k++) tallies[items[k]]++;
  for (let k = 0; k < length; k++) counts[k] = tallies[items[k]];
  tally(slots, 0, room, 0);
}

/**
 * The slots and values that a layer's orbits will get. Making a plan changes nothing, so that an edit can still be
 * undone if it has conflicts. A plan is used for one edit after another.
 */
export class SlotPlan {
  readonly conflicts: Conflict[] = [];
  /** After `commit`, pairs of a slot and a new one that split from it. */
  readonly splits = new IntList();
  /** The merged vertices whose place is that of the one on a lower entity, whatever else is asked for. */
  readonly anchored: { dart: number; position: Vec }[] = [];
  // Orbit k is darts[dartEnds[k - 1] .. dartEnds[k]], and likewise its old slots in sources, oldest first.
  private readonly darts = new IntList();
  private readonly dartEnds = new IntList();
  private readonly sources = new IntList();
  private readonly sourceEnds = new IntList();
  /** For each of `sources`: into how many orbits it goes. */
  private readonly parts = new IntList();
  /** A row for each orbit, with the values of all attributes. */
  private readonly values = new RealList();
  private readonly taken = new IntList();
  private map!: GMap;
  private layer!: Layer;

  /** If `placesVertices`, its user gives merged vertices their positions, but for those that are `anchored`. */
  constructor(private readonly placesVertices = false) {}

  /**
   * Plans the orbits of `seeds`, which must reach every orbit that changed. New darts hold `NO_SLOT`, or the slot of
   * the cell that they descend from. An orbit that has a slot of `joined` is also merged from those listed there.
   */
  make(map: GMap, layer: Layer, seeds: Iterable<number>, joined?: Joined): this {
    this.begin(map, layer);
    for (const seed of seeds) this.addOrbit(seed, joined);
    return this.end();
  }

  /** Starts a plan, to which orbits are added one by one until its `end`. */
  begin(map: GMap, layer: Layer): void {
    this.map = map;
    this.layer = layer;
    if (this.anchored.length + this.conflicts.length > 0) this.anchored.length = this.conflicts.length = 0;
    this.darts.length = this.dartEnds.length = this.sources.length = this.sourceEnds.length = 0;
  }

  /** Walks the orbit of a dart, unless the plan has it. */
  addOrbit(seed: number, joined?: Joined): void {
    if (this.map.flags[seed] & SEEN) return;
    if (this.map.dimension === 2 && this.layer.orbit === VERTEX) walkRing(this.map, seed, 1, 2, this.darts);
    else walk(this.map, seed, this.layer.orbit, this.darts);
    this.endOrbit(joined);
  }

  /** Adds a dart of an orbit that is known without a walk. */
  addDart(dart: number): void {
    this.darts.push(dart);
  }

  /** The darts since the last orbit are another. */
  endOrbit(joined?: Joined): void {
    const { darts, dartEnds, sources } = this;
    const { slotOf } = this.layer;
    const firstSource = sources.length;
    const { items, length } = darts;
    for (let k = dartEnds.length > 0 ? dartEnds.items[dartEnds.length - 1] : 0; k < length; k++) {
      const slot = slotOf[items[k]];
      if (slot === NO_SLOT || !this.addSource(slot, firstSource) || !joined) continue;
      for (const other of joined.get(slot) ?? []) this.addSource(other, firstSource);
    }
    if (sources.length - firstSource >= FEW) tally(sources, firstSource, this.layer.room, 0);
    sortFrom(sources, firstSource);
    dartEnds.push(darts.length);
    this.sourceEnds.push(sources.length);
  }

  end(): this {
    const { attributes } = this.layer;
    unmark(this.map, this.darts);
    countEach(this.sources, this.parts.reset(this.sources.length), this.layer.room);
    this.values.length = 0;
    for (let orbit = 0; orbit < this.dartEnds.length; orbit++) {
      const row = this.values.length;
      for (let a = 0; a < attributes.length; a++) {
        if (attributes[a].spec.merge === "tie") this.addTie(attributes[a], orbit, row);
        else this.addValue(attributes[a], orbit);
      }
    }
    return this;
  }

  /** Plans the orbits of all the darts from `first` on. */
  makeFrom(map: GMap, layer: Layer, first: number): this {
    this.darts.length = 0;
    this.darts.reserve(map.size - first);
    return this.make(map, layer, dartsFrom(map, first));
  }

  /** Says whether the slot is new among those from `first` on. When they are many, they are marked in `tallies`. */
  private addSource(slot: number, first: number): boolean {
    const { sources } = this;
    const { items, length } = sources;
    if (length - first < FEW) {
      for (let k = length - 1; k >= first; k--) if (items[k] === slot) return false;
    } else if (tallies[slot] !== 0) return false;
    sources.push(slot);
    if (length + 1 - first === FEW) tally(sources, first, this.layer.room, 1);
    else if (length + 1 - first > FEW) tallies[slot] = 1;
    return true;
  }

  /** Postat's merging rules (section 2.3). A vertex also gets its position by them, which is the start of its `row`. */
  private addTie(tie: Attribute, orbit: number, row: number): void {
    const { sources, sourceEnds, values } = this;
    const from = orbit > 0 ? sourceEnds.items[orbit - 1] : 0;
    const to = sourceEnds.items[orbit];
    if (to - from < 2) return values.push(to > from ? tie.values[sources.items[from]] : tie.spec.initial[0]);
    const first = tie.values[sources.items[from]];
    let areAlike = this.placesVertices || this.layer !== this.map.vertices;
    for (let k = from + 1; k < to && areAlike; k++) areAlike = tie.values[sources.items[k]] === first;
    if (areAlike) values.push(first);
    else this.addMergedTie(tie, [...sources.items.subarray(from, to)], orbit, row);
  }

  private addMergedTie(tie: Attribute, slots: number[], orbit: number, row: number): void {
    const { map, values } = this;
    const dart = this.darts.items[this.dartEnds.items[orbit] - 1];
    const merged = mergedEntity(
      map.model!,
      slots.map((slot) => tie.values[slot]),
    );
    values.push(typeof merged === "number" ? merged : NaN);
    if (typeof merged !== "number") return void this.conflicts.push({ attribute: tie, dart, entities: merged });
    if (this.layer !== map.vertices) return;
    const points = slots.filter((slot) => tie.values[slot] === merged).map((slot) => vecAt(map.position.values, slot));
    const position = points.length === 1 ? points[0] : map.model![merged].project(mean(points));
    values.items.set(position, row);
    if (points.length < slots.length) this.anchored.push({ dart, position });
  }

  private addValue(attribute: Attribute, orbit: number): void {
    const { spec, width, values: old } = attribute;
    const { merge, initial } = spec;
    const from = orbit > 0 ? this.sourceEnds.items[orbit - 1] : 0;
    const to = this.sourceEnds.items[orbit];
    const row = this.values.length;
    const values = this.values.extended(width);
    if (from === to) for (let c = 0; c < width; c++) values[row + c] = initial[c];
    for (let k = from; k < to; k++) {
      const slot = this.sources.items[k];
      const parts = this.parts.items[k];
      for (let c = 0, at = width * slot; c < width; c++) {
        const part = parts === 1 ? old[at + c] : attribute.partOf(slot, c, parts);
        values[row + c] = k === from ? part : merged(merge, values[row + c], part, k - from + 1);
      }
    }
    for (let c = 0; c < width; c++)
      if (Number.isNaN(values[row + c]))
        this.conflicts.push({ attribute, dart: this.darts.items[this.dartEnds.items[orbit] - 1] });
  }

  /** An orbit keeps its oldest slot unless another has taken it. A value in conflict is left as NaN. */
  commit(journal?: Journal): void {
    const { layer, sources, parts } = this;
    const { attributes } = layer;
    const darts = this.darts.items;
    const planned = this.values.items;
    const taken = this.taken.emptied();
    let dart = 0;
    let source = 0;
    let value = 0;
    this.splits.length = 0;
    for (let orbit = 0; orbit < this.dartEnds.length; orbit++) {
      const oldest = source < this.sourceEnds.items[orbit] ? sources.items[source] : NO_SLOT;
      const isFree = oldest !== NO_SLOT && (parts.items[source] === 1 || this.takes(oldest));
      const slot = isFree ? oldest : layer.addSlots(1);
      if (oldest !== NO_SLOT && slot !== oldest) {
        this.splits.push(oldest);
        this.splits.push(slot);
      }
      source = this.sourceEnds.items[orbit];
      const end = this.dartEnds.items[orbit];
      journal?.saveSlots(layer, darts, dart, end);
      journal?.saveRow(layer, slot);
      for (const { slotOf } = layer; dart < end; dart++) slotOf[darts[dart]] = slot;
      for (let a = 0; a < attributes.length; a++) {
        const { values, width } = attributes[a];
        for (let c = 0, at = width * slot; c < width; c++) values[at + c] = planned[value++];
      }
    }
    if (sources.length > FEW) tally(taken, 0, 0, 0);
  }

  /** Whether this is the first orbit to ask for a slot that is split. */
  private takes(slot: number): boolean {
    const isLong = this.sources.length > FEW;
    if (isLong ? tallies[slot] !== 0 : this.taken.includes(slot)) return false;
    if (isLong) tallies[slot] = 1;
    this.taken.push(slot);
    return true;
  }
}

/** The value so far, merged with that of the `count`th part. */
function merged(rule: MergeRule, value: number, part: number, count: number): number {
  if (rule === "sum") return value + part;
  if (rule === "mean") return value + (part - value) / count;
  if (rule === "min") return Math.min(value, part);
  if (rule === "max") return Math.max(value, part);
  if (rule === "union") return union(value, part);
  return rule === "equal" && part !== value ? NaN : value;
}

/**
 * For an edit that only splits cells by adding the darts from `first` on: reconciles every layer but the vertices', and
 * but those whose orbit has all the labels of `settled`, where the edit has given each dart its slot. So it has in `done`.
 */
export function reconcileNewDarts(map: GMap, first: number, settled: number, journal?: Journal, done?: Layer): void {
  const plan = new SlotPlan();
  for (const layer of map.layers.slice(1))
    if (layer !== done && (layer.orbit & settled) !== settled) plan.makeFrom(map, layer, first).commit(journal);
}

/** The darts from `first` on, less those that are `SEEN` by the time that they come up. */
export function* dartsFrom(map: GMap, first: number): Iterable<number> {
  for (let dart = first; dart < map.size; dart++) if ((map.flags[dart] & SEEN) === 0) yield dart;
}
