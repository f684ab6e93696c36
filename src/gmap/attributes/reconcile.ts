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
import { type Attribute, type Layer, NO_SLOT } from "./attributes.js";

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

// By slot, zero between calls: how many orbits it is found in, and the last of them (from 1).
let uses = new Int32Array(0);
let lastUser = new Int32Array(0);

/** Sorts the end of a list. Most are a few numbers, for which a view of them would cost more than the sorting. */
function sortFrom({ items, length }: IntList, first: number): void {
  if (length - first > 8) return void items.subarray(first, length).sort();
  for (let k = first + 1; k < length; k++) {
    const item = items[k];
    let at = k;
    for (; at > first && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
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
  private readonly values = new RealList();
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
    if (uses.length < layer.slots) [uses, lastUser] = [new Int32Array(layer.room), new Int32Array(layer.room)];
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
    const user = dartEnds.length + 1;
    for (let k = user > 1 ? dartEnds.items[user - 2] : 0; k < darts.length; k++) {
      const slot = slotOf[darts.items[k]];
      if (slot === NO_SLOT || lastUser[slot] === user) continue;
      this.addSource(slot, user);
      if (joined) for (const other of joined.get(slot) ?? []) if (lastUser[other] !== user) this.addSource(other, user);
    }
    sortFrom(sources, firstSource);
    dartEnds.push(darts.length);
    this.sourceEnds.push(sources.length);
  }

  end(): this {
    const { attributes } = this.layer;
    unmark(this.map, this.darts);
    this.values.length = 0;
    for (let orbit = 0; orbit < this.dartEnds.length; orbit++) {
      const row = this.values.length;
      for (let a = 0; a < attributes.length; a++) {
        if (attributes[a].spec.merge === "tie") this.addTie(attributes[a], orbit, row);
        else this.addValue(attributes[a], orbit);
      }
    }
    this.clearTallies();
    return this;
  }

  /** Plans the orbits of all the darts from `first` on. */
  makeFrom(map: GMap, layer: Layer, first: number): this {
    this.darts.length = 0;
    this.darts.reserve(map.size - first);
    return this.make(map, layer, dartsFrom(map, first));
  }

  private addSource(slot: number, user: number): void {
    lastUser[slot] = user;
    uses[slot]++;
    this.sources.push(slot);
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
    const { spec, width } = attribute;
    const from = orbit > 0 ? this.sourceEnds.items[orbit - 1] : 0;
    const to = this.sourceEnds.items[orbit];
    for (let c = 0; c < width; c++) {
      let merged = spec.initial[c];
      for (let k = from; k < to; k++) {
        const slot = this.sources.items[k];
        const part = attribute.partOf(slot, c, uses[slot]);
        if (k === from) merged = part;
        else if (spec.merge === "sum") merged += part;
        else if (spec.merge === "mean") merged += (part - merged) / (k - from + 1);
        else if (spec.merge === "min") merged = Math.min(merged, part);
        else if (spec.merge === "max") merged = Math.max(merged, part);
        else if (spec.merge === "union") merged = union(merged, part);
        else if (spec.merge === "equal" && part !== merged) merged = NaN;
      }
      if (Number.isNaN(merged))
        this.conflicts.push({ attribute, dart: this.darts.items[this.dartEnds.items[orbit] - 1] });
      this.values.push(merged);
    }
  }

  private clearTallies(): void {
    const { items, length } = this.sources;
    for (let k = 0; k < length; k++) uses[items[k]] = lastUser[items[k]] = 0;
  }

  /** An orbit keeps its oldest slot unless another has taken it. A value in conflict is left as NaN. */
  commit(journal?: Journal): void {
    const { layer, darts, sources } = this;
    let dart = 0;
    let source = 0;
    let value = 0;
    this.splits.length = 0;
    for (let orbit = 0; orbit < this.dartEnds.length; orbit++) {
      const oldest = source < this.sourceEnds.items[orbit] ? sources.items[source] : NO_SLOT;
      const slot = oldest !== NO_SLOT && uses[oldest]++ === 0 ? oldest : layer.addSlots(1);
      if (oldest !== NO_SLOT && slot !== oldest) {
        this.splits.push(oldest);
        this.splits.push(slot);
      }
      source = this.sourceEnds.items[orbit];
      journal?.saveSlots(layer, darts.items, dart, this.dartEnds.items[orbit]);
      journal?.saveRow(layer, slot);
      for (; dart < this.dartEnds.items[orbit]; dart++) layer.slotOf[darts.items[dart]] = slot;
      for (let a = 0; a < layer.attributes.length; a++) {
        const { values, width } = layer.attributes[a];
        for (let c = 0; c < width; c++) values[width * slot + c] = this.values.items[value++];
      }
    }
    this.clearTallies();
  }
}

/**
 * For an edit that only splits cells by adding the darts from `first` on: reconciles every layer but the vertices', and
 * but those whose orbit has all the labels of `settled`, where the edit has given each dart its slot.
 */
export function reconcileNewDarts(map: GMap, first: number, settled: number, journal?: Journal): void {
  const plan = new SlotPlan();
  for (const layer of map.layers.slice(1))
    if ((layer.orbit & settled) !== settled) plan.makeFrom(map, layer, first).commit(journal);
}

/** The darts from `first` on, less those that are `SEEN` by the time that they come up. */
export function* dartsFrom(map: GMap, first: number): Iterable<number> {
  for (let dart = first; dart < map.size; dart++) if ((map.flags[dart] & SEEN) === 0) yield dart;
}
