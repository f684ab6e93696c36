import { overflowNear } from "../base/errors.js";
import { IntList, RealList } from "../base/lists.js";
import { type Vec, vecAt } from "../geometry/vector.js";
import type { Attribute, Layer } from "./attributes/attributes.js";
import { COMPONENT, type GMap, REMOVED } from "./gmap.js";
import { orbitOf } from "./orbits.js";

/** A layer's size, pairs of a dart and its slot, and each saved slot followed by its values. */
interface SavedLayer {
  layer: Layer;
  slots: number;
  darts: IntList;
  rows: RealList;
}

/**
 * Lets an edit be taken back at a cost that follows the edit and not the map. Whatever it overwrites must be saved
 * first; the darts and slots that it adds need not be.
 */
export class Journal {
  /** The first dart that the edit adds. */
  firstDart = 0;
  /** Pairs of a place in `links` and what was there. */
  private readonly links = new IntList();
  /** Pairs of a dart and its flags. */
  private readonly flags = new IntList();
  /** A dart of each vertex that has been saved to be moved. */
  private readonly moved = new IntList();
  private readonly before: Pick<GMap, "removed" | "orientation" | "dimension">;
  private readonly layers: Map<Layer, SavedLayer>;
  /** The same as a list, since going through a map allocates. */
  private readonly saved: SavedLayer[];

  constructor(readonly map: GMap) {
    this.before = { removed: 0, orientation: "stale", dimension: 2 };
    this.saved = map.layers.map((layer) => ({ layer, slots: 0, darts: new IntList(), rows: new RealList() }));
    this.layers = new Map(this.saved.map((own) => [own.layer, own]));
    this.restart();
  }

  /** Lets the edit so far stand, and begins another. The map must still have the same layers. */
  restart(): void {
    const { map, before } = this;
    this.firstDart = map.size;
    before.removed = map.removed;
    before.orientation = map.orientation;
    before.dimension = map.dimension;
    this.links.length = this.flags.length = this.moved.length = 0;
    for (let l = 0; l < map.layers.length; l++) {
      const saved = this.layers.get(map.layers[l])!;
      saved.slots = map.layers[l].slots;
      saved.darts.length = saved.rows.length = 0;
    }
  }

  /** Saves the links and the flags of an old dart. */
  saveDart(dart: number): void {
    for (let label = 0; label < 4; label++) this.saveLink(label, dart);
    this.flags.push(dart);
    this.flags.push(this.map.flags[dart]);
  }

  link(label: number, a: number, b: number): void {
    this.saveLink(label, a);
    this.saveLink(label, b);
    this.map.link(label, a, b);
  }

  /** As `GMap.removeDart`. */
  remove(dart: number): void {
    for (let label = 0; label < 4; label++) this.saveLink(label, dart);
    this.setFlags(dart, REMOVED);
    this.map.removeDart(dart);
  }

  setFlags(dart: number, flags: number): void {
    if (dart < this.firstDart && this.map.flags[dart] !== flags) {
      this.flags.push(dart);
      this.flags.push(this.map.flags[dart]);
    }
    this.map.flags[dart] = flags;
  }

  saveLink(label: number, dart: number): void {
    if (dart >= this.firstDart) return;
    this.links.push(4 * dart + label);
    this.links.push(this.map.links[4 * dart + label]);
  }

  /** Saves the slots of a stretch of darts. */
  saveSlots(layer: Layer, darts: Int32Array, from: number, to: number): void {
    const saved = this.layers.get(layer)!.darts;
    for (let k = from; k < to; k++) {
      if (darts[k] >= this.firstDart) continue;
      saved.push(darts[k]);
      saved.push(layer.slotOf[darts[k]]);
    }
  }

  /** Saves all the values in a slot. */
  saveRow(layer: Layer, slot: number): void {
    const { slots, rows } = this.layers.get(layer)!;
    if (slot >= slots) return;
    rows.push(slot);
    for (let a = 0; a < layer.attributes.length; a++) {
      const { values, width } = layer.attributes[a];
      const at = rows.length;
      const items = rows.extended(width);
      for (let c = 0; c < width; c++) items[at + c] = values[width * slot + c];
    }
  }

  /** Saves the values of a dart's vertex, which is about to move. */
  saveVertex(dart: number): void {
    this.saveRow(this.map.vertices, this.map.vertices.slotOf[dart]);
    this.moved.push(dart);
  }

  /** Appends the darts that the edit has made, removed or linked anew, and one of each vertex that it has moved. */
  listTouched(darts: IntList): void {
    const { links, moved } = this;
    for (let at = 0; at < links.length; at += 2) darts.push(links.items[at] >> 2);
    for (let k = 0; k < moved.length; k++) darts.push(moved.items[k]);
    for (let dart = this.firstDart; dart < this.map.size; dart++) darts.push(dart);
  }

  /** Sets an attribute of one number. */
  store(attribute: Attribute, dart: number, value: number): void {
    if (attribute.values[attribute.rowOf(dart)] === value) return;
    this.saveRow(attribute.layer, attribute.layer.slotOf[dart]);
    attribute.values[attribute.rowOf(dart)] = value;
  }

  /** Takes over the rows that a later journal has saved. That one must have changed nothing else. */
  adopt(later: Journal): void {
    for (const dart of later.moved.view()) this.moved.push(dart);
    for (const [layer, { rows }] of later.layers)
      for (const number of rows.view()) this.layers.get(layer)!.rows.push(number);
  }

  /** Throws if the edit has given a vertex a position or a value that is not finite. */
  demandFinite(): void {
    const { vertices } = this.map;
    const { slots, rows } = this.layers.get(vertices)!;
    const stride = strideOf(vertices);
    const isSpoilt = (slot: number): boolean => {
      for (const { values, width } of vertices.attributes)
        for (let at = width * slot; at < width * (slot + 1); at++) if (!Number.isFinite(values[at])) return true;
      return false;
    };
    // A saved row is its slot and then its old values, of which the position is the first.
    for (let row = 0; row < rows.length; row += stride)
      if (isSpoilt(rows.items[row])) throw overflowNear(vecAt(rows.items.subarray(row + 1), 0));
    for (let slot = slots; slot < vertices.slots; slot++)
      if (isSpoilt(slot)) throw overflowNear(this.oldPlaceNear(slot));
  }

  /** The position of the old vertex that the fewest links lead to from a new one. */
  private oldPlaceNear(slot: number): Vec {
    const { map } = this;
    const { slotOf } = map.vertices;
    const { slots } = this.layers.get(map.vertices)!;
    const start = slotOf.subarray(0, map.size).lastIndexOf(slot);
    return map.point(orbitOf(map, start, COMPONENT).find((dart) => slotOf[dart] < slots) ?? start);
  }

  /** Undoes the edit, and returns a journal whose `undo` makes it again. */
  reversed(): Journal {
    const { map, links, flags } = this;
    const back = new Journal(map);
    const added = new Int32Array(map.size - this.firstDart).map((_, k) => this.firstDart + k);
    for (let at = 0; at < links.length; at += 2) back.saveLink(links.items[at] & 3, links.items[at] >> 2);
    for (let at = 0; at < flags.length; at += 2) back.saveDart(flags.items[at]);
    for (const dart of added) back.saveDart(dart);
    for (const [layer, { slots, darts, rows }] of this.layers) {
      for (let at = 0; at < darts.length; at += 2) back.saveSlots(layer, darts.items, at, at + 1);
      back.saveSlots(layer, added, 0, added.length);
      for (let row = 0, stride = strideOf(layer); row < rows.length; row += stride)
        back.saveRow(layer, rows.items[row]);
      for (let slot = slots; slot < layer.slots; slot++) back.saveRow(layer, slot);
    }
    this.undo();
    return back;
  }

  undo(): void {
    const { map, firstDart } = this;
    for (let at = this.links.length - 2; at >= 0; at -= 2) map.links[this.links.items[at]] = this.links.items[at + 1];
    map.links.fill(0, 4 * firstDart, 4 * map.size);
    map.flags.fill(0, firstDart, map.size);
    for (let at = this.flags.length - 2; at >= 0; at -= 2) map.flags[this.flags.items[at]] = this.flags.items[at + 1];
    map.size = firstDart;
    map.removed = this.before.removed;
    map.orientation = this.before.orientation;
    map.dimension = this.before.dimension;
    for (let l = 0; l < this.saved.length; l++) {
      const { layer, slots, darts, rows } = this.saved[l];
      layer.slots = slots;
      for (let at = darts.length - 2; at >= 0; at -= 2) layer.slotOf[darts.items[at]] = darts.items[at + 1];
      const stride = strideOf(layer);
      for (let row = rows.length - stride; row >= 0; row -= stride) {
        for (let a = 0, at = row + 1; a < layer.attributes.length; a++) {
          const { values, width } = layer.attributes[a];
          for (let c = 0; c < width; c++) values[width * rows.items[row] + c] = rows.items[at++];
        }
      }
    }
  }
}

/** How many numbers a saved row of a layer takes. */
function strideOf({ attributes }: Layer): number {
  let numbers = 1;
  for (let a = 0; a < attributes.length; a++) numbers += attributes[a].width;
  return numbers;
}

/** Runs an edit, and takes it back if it throws or its arithmetic overflows. */
export function wholeOrNothing<T>(map: GMap, edit: (journal: Journal) => T): T {
  const journal = new Journal(map);
  try {
    const result = edit(journal);
    journal.demandFinite();
    return result;
  } catch (error) {
    journal.undo();
    throw error;
  }
}

/** The same for an edit that keeps no journal. The map is copied first if the work `mayStopMidway`. */
export function orTakenBack<T>(map: GMap, mayStopMidway: boolean, work: () => T): T {
  const before = mayStopMidway ? map.clone() : undefined;
  try {
    return work();
  } catch (error) {
    if (before) map.take(before);
    throw error;
  }
}
