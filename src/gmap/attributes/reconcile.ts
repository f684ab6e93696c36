// After links change, gives each orbit one slot again and applies the attributes' rules for merging and splitting.
import { DipusError } from "../../base/errors.js";
import { IntList, RealList } from "../../base/lists.js";
import { union } from "../../base/sets.js";
import { pointText } from "../../base/words.js";
import { type Entity, land, mergedEntity } from "../../geometry/entities/entity.js";
import { type GMap, SEEN, VERTEX } from "../gmap.js";
import type { Journal } from "../journal.js";
import { inTurn } from "../machine.js";
import { unmark, walk, walkRing } from "../orbits.js";
import { type Attribute, type Layer, type MergeRule, NO_SLOT, widthOf } from "./attributes.js";
import { addDistinct, countEach, endDistinct, sortFrom } from "./slot-lists.js";

/** A merged cell whose parts held values that cannot be merged. */
export interface Conflict {
  attribute: Attribute;
  dart: number;
  /** If the values are entities, the two entities that cannot meet. */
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

/**
 * The slots and values that a layer's orbits will get. Making a plan changes nothing, so that an edit can still be
 * undone if it has conflicts. A plan is used for one edit after another.
 */
export class SlotPlan {
  readonly conflicts: Conflict[] = [];
  /** After `commit`, pairs of a slot and a new one that split from it. */
  readonly splits = new IntList();
  /** The merged vertices whose place is that of the one on a lower entity, whatever else is asked for: a dart of each, then that place. */
  readonly anchored = new RealList();
  // Orbit k is darts[dartEnds[k - 1] .. dartEnds[k]], and likewise its old slots in sources, oldest first.
  private readonly darts = new IntList();
  private readonly dartEnds = new IntList();
  private readonly sources = new IntList();
  private readonly sourceEnds = new IntList();
  /** For each of `sources`: into how many orbits it goes. */
  private readonly parts = new IntList();
  /** A row for each orbit, with the values of all attributes. */
  private readonly values = new RealList();
  /** The slots that are split, and that some orbit has kept. */
  private readonly taken = new IntList();
  private readonly entities = new IntList();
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
    if (seeds instanceof Int32Array) for (let k = 0; k < seeds.length; k++) this.addOrbit(seeds[k], joined);
    else for (const seed of seeds) this.addOrbit(seed, joined);
    return this.end();
  }

  /** Starts a plan, to which orbits are added one by one until its `end`. */
  begin(map: GMap, layer: Layer): void {
    this.map = map;
    this.layer = layer;
    if (this.conflicts.length > 0) this.conflicts.length = 0;
    this.anchored.length = 0;
    this.darts.length = this.dartEnds.length = this.sources.length = this.sourceEnds.length = 0;
  }

  /** Walks the orbit of a dart, unless the plan has it. */
  addOrbit(seed: number, joined?: Joined): void {
    if (this.map.flags[seed] & SEEN) return;
    const first = this.darts.length;
    if (this.map.dimension === 2 && this.layer.orbit === VERTEX) walkRing(this.map, seed, 1, 2, this.darts);
    else walk(this.map, seed, this.layer.orbit, this.darts);
    this.endOrbit(first, this.darts.length, joined);
  }

  /**
   * Adds an orbit that is known without a walk. It has the darts at some `places` of a list, and the first `origins` of those
   * lie one in each cell that it comes from.
   */
  addKnown(darts: Int32Array, places: ArrayLike<number>, origins: number): void {
    const first = this.darts.length;
    for (let k = 0; k < places.length; k++) this.darts.push(darts[places[k]]);
    this.endOrbit(first, first + origins);
  }

  /** The darts since the last orbit are another, whose old slots are those of the darts from one place up to the other. */
  private endOrbit(from: number, to: number, joined?: Joined): void {
    const { sources } = this;
    const { slotOf, room } = this.layer;
    const { items } = this.darts;
    const first = sources.length;
    for (let k = from, last = NO_SLOT; k < to; k++) {
      const slot = slotOf[items[k]];
      if (slot === last) continue;
      last = slot;
      if (slot === NO_SLOT || !addDistinct(sources, first, slot, room) || !joined) continue;
      for (const other of joined.get(slot) ?? []) addDistinct(sources, first, other, room);
    }
    endDistinct(sources, first);
    sortFrom(sources, first);
    this.dartEnds.push(this.darts.length);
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
        if (attributes[a].spec.merge === "entity") this.addEntity(attributes[a], orbit, row);
        else this.addValue(attributes[a], orbit);
      }
    }
    return this;
  }

  /** Plans the orbits of all the darts from `first` on. */
  makeFrom(map: GMap, layer: Layer, first: number): this {
    this.darts.length = 0;
    this.darts.reserve(map.size - first);
    this.begin(map, layer);
    const { flags } = map;
    inTurn(map.size - first, (from, to) => {
      for (let dart = first + from; dart < first + to; dart++) if ((flags[dart] & SEEN) === 0) this.addOrbit(dart);
    });
    return this.end();
  }

  /** Postat's merging rules (section 2.3). A vertex also gets its position by them, which is the start of its `row`. */
  private addEntity(entityNumbers: Attribute, orbit: number, row: number): void {
    const { sources, sourceEnds, values } = this;
    const from = orbit > 0 ? sourceEnds.items[orbit - 1] : 0;
    const to = sourceEnds.items[orbit];
    if (to - from < 2)
      return values.push(to > from ? entityNumbers.values[sources.items[from]] : entityNumbers.spec.initial[0]);
    const first = entityNumbers.values[sources.items[from]];
    let areAlike = this.placesVertices || this.layer !== this.map.vertices;
    for (let k = from + 1; k < to && areAlike; k++) areAlike = entityNumbers.values[sources.items[k]] === first;
    if (areAlike) values.push(first);
    else this.addMergedEntity(entityNumbers, from, to, this.darts.items[this.dartEnds.items[orbit] - 1], row);
  }

  /** The old slots are those of `sources` from one place up to the other. */
  private addMergedEntity(entityNumbers: Attribute, from: number, to: number, dart: number, row: number): void {
    const { map, values, anchored } = this;
    const slots = this.sources.items;
    const entities = this.entities.reset(to - from);
    for (let k = from; k < to; k++) entities[k - from] = entityNumbers.values[slots[k]];
    const merged = mergedEntity(map.model!, entities, to - from);
    values.push(typeof merged === "number" ? merged : NaN);
    if (typeof merged !== "number") this.conflicts.push({ attribute: entityNumbers, dart, entities: merged });
    if (typeof merged !== "number" || this.layer !== map.vertices) return;
    // The vertex goes to the middle of those that were on its entity.
    const planned = values.items;
    let count = 0;
    for (let k = from; k < to; k++) {
      if (entities[k - from] !== merged) continue;
      for (let c = 0; c < 3; c++)
        planned[row + c] = (count > 0 ? planned[row + c] : -0) + map.position.values[3 * slots[k] + c];
      count++;
    }
    for (let c = 0; c < 3; c++) planned[row + c] *= 1 / count;
    if (count > 1) land(map.model![merged].project, planned, row);
    if (count === to - from) return;
    anchored.push(dart);
    for (let c = 0; c < 3; c++) anchored.push(planned[row + c]);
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
      if (parts === 1) mergeRow(merge, k - from + 1, width, values, row, old, width * slot);
      else {
        for (let c = 0; c < width; c++) PART[c] = attribute.partOf(slot, c, parts);
        mergeRow(merge, k - from + 1, width, values, row, PART, 0);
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
      const isFree = oldest !== NO_SLOT && (parts.items[source] === 1 || addDistinct(taken, 0, oldest, layer.room));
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
    endDistinct(taken, 0);
  }
}

/** What a part of a cell that is split gets of its value. */
const PART = new Float64Array(widthOf("mat"));

/** Merges the value so far, at `values[row]`, with that of the `count`th part, at `parts[at]`. The first part's is copied. */
function mergeRow(
  rule: MergeRule,
  count: number,
  width: number,
  values: Float64Array,
  row: number,
  parts: Float64Array,
  at: number,
): void {
  for (let c = 0; c < width; c++) {
    const value = values[row + c];
    const part = parts[at + c];
    if (count === 1) values[row + c] = part;
    else if (rule === "sum") values[row + c] = value + part;
    else if (rule === "mean") values[row + c] = value + (part - value) / count;
    else if (rule === "min") values[row + c] = Math.min(value, part);
    else if (rule === "max") values[row + c] = Math.max(value, part);
    else if (rule === "union") values[row + c] = union(value, part);
    else if (rule === "equal" && part !== value) values[row + c] = NaN;
  }
}

/**
 * For an edit that only splits cells by adding the darts from `first` on: reconciles every layer but the vertices', and
 * but those of which `isSettled` says that the edit has given each dart its slot.
 */
export function reconcileNewDarts(
  map: GMap,
  first: number,
  isSettled: (orbit: number) => boolean,
  journal?: Journal,
): void {
  const plan = new SlotPlan();
  for (const layer of map.layers.slice(1))
    if (!isSettled(layer.orbit)) plan.makeFrom(map, layer, first).commit(journal);
}

/** The darts from `first` on, less those that are `SEEN` by the time that they come up. */
export function* dartsFrom(map: GMap, first: number): Iterable<number> {
  for (let dart = first; dart < map.size; dart++) if ((map.flags[dart] & SEEN) === 0) yield dart;
}
