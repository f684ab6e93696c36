import { DipusError } from "../base/errors.js";
import { smallInteger } from "../base/small-integer.js";
import { grouped } from "../base/words.js";
import type { Model } from "../geometry/entities/entity.js";
import { type Vec, vecAt } from "../geometry/vector.js";
import type { GroupLabel } from "../mesh/indexed-mesh.js";
import type { Metadata } from "../mesh/metadata.js";
import { Attribute, type AttributeSpec, Layer } from "./attributes/attributes.js";
import type { CadFor } from "./classification/cad-for.js";
import type { Curving } from "./curving-state.js";
import { machine, PAGE_BYTES, sharedInts } from "./machine.js";

// An orbit type is a set of link labels, written as bits: bit i stands for αi.
export const DART = 0b0000;
export const VERTEX = 0b1110;
export const EDGE = 0b1101;
export const FACE = 0b1011;
export const VOLUME = 0b0111;
export const COMPONENT = 0b1111;
/** One side of a face, ⟨α0, α1⟩. On a surface it is the whole face. */
export const POLYGON = 0b0011;

/** The orbit type of the cells of one dimension. */
export function cellOrbit(dimension: number): number {
  return COMPONENT ^ (1 << dimension);
}

/** The orbit of a highest cell of a map, mesh or pattern, without the links that leave it. */
export function highestOrbit({ dimension }: { dimension: number }): number {
  return dimension === 2 ? POLYGON : VOLUME;
}

/** Whether an orbit type has all the labels of another. */
export function includesOrbit(orbit: number, part: number): boolean {
  return (orbit & part) === part;
}

export function labelsOf(orbit: number): number[] {
  return [0, 1, 2, 3].filter((label) => (orbit >> label) & 1);
}

// Each dart has a byte of flags, chosen so that zero describes a dart of a cell just made.
/** The dart's vertex is not a corner of its face. Equal across ⟨α1, α3⟩. */
export const NOT_FACE_CORNER = 1;
/** The dart's vertex is not a corner of its volume. Equal across ⟨α1, α2⟩, and never set on a surface. */
export const NOT_VOLUME_CORNER = 2;
/** The dart runs clockwise about its face's normal, which points out of its volume. */
export const REVERSED = 4;
export const REMOVED = 8;
/** Set during a walk, and cleared by whoever set it. */
export const SEEN = 16;

/** The most darts whose links 32-bit integers can number. */
export const MAX_DARTS = 2 ** 29 - 1;

/** A dart takes 21 bytes in a map with positions alone, and about twice that while a statement works on it. */
export const BYTES_PER_DART = 42;

/** Room is not made for more vertices than this on a guess. */
const MOST_EXPECTED = 2 ** 23;

/** Node 20 has no longer arrays of bytes. */
const LONGEST_VIEW = 2 ** 32 - 1;

export const POSITION: AttributeSpec = {
  name: "position",
  type: "vec",
  orbit: VERTEX,
  initial: [0, 0, 0],
  merge: "mean",
  split: "copy",
  temporary: false,
};

/**
 * Untouched memory costs nothing, while copying a large map doubles its footprint. So a map that gets large
 * reserves address space in two great steps.
 */
function roomyCapacity(darts: number): number {
  return darts <= 2 ** 19 ? 2 * darts : darts <= 2 ** 27 ? 2 ** 27 : MAX_DARTS;
}

export interface MapGroup extends GroupLabel {
  /** What stands for it in the cells' sets of groups. Later groups have greater ones. */
  id: number;
}

/** A generalized map of dimension 2 or 3. Darts are integers from 0; on a surface every dart is 3-free. */
export class GMap {
  /**
   * αi(d) = d + links[4d + i]. Zero means free, so fresh memory is a valid map and a block of darts can be
   * copied anywhere.
   * @internal
   */
  links: Int32Array = new Int32Array(0);
  /** @internal */
  flags: Uint8Array = new Uint8Array(0);
  /**
   * Darts handed out, removed ones included.
   * @internal
   */
  size = 0;
  /** @internal */
  removed = 0;
  /** @internal */
  dartLimit = MAX_DARTS;
  /**
   * Whether every link joins a `REVERSED` dart to another. While it is stale, the flags are only hints.
   * @internal
   */
  orientation: "consistent" | "impossible" | "stale" = "stale";
  /**
   * The vertices' layer comes first, and `position` first in it.
   * @internal
   */
  layers = [new Layer(VERTEX, 0)];
  /**
   * What the cells are classified on, once the map is classified. Copies of the map share it, so it is never changed.
   * @internal
   */
  model: Model | undefined;
  /**
   * The B-rep that rules know as `model`. It stays when the classification ends.
   * @internal
   */
  cad: CadFor<GMap> | undefined;
  /**
   * Whether the map is still the triangles of that B-rep, and so stands for it as a shape.
   * @internal
   */
  isCad = false;
  /**
   * Shared with copies of the map, like the model.
   * @internal
   */
  groups: readonly MapGroup[] = [];
  /**
   * What its file said beside the mesh. It is shared too.
   * @internal
   */
  metadata: Metadata | undefined;
  /**
   * The mid nodes of a second-order mesh, while a run has put them aside.
   * @internal
   */
  curving: Curving | undefined;
  /** The room up to this dart has been touched. */
  private touched = 0;
  private numbers = new Int32Array(0);

  /** @internal */
  constructor(public dimension: 2 | 3) {
    this.vertices.attributes.push(new Attribute(POSITION, this.vertices));
  }

  get dartCount(): number {
    return this.size - this.removed;
  }

  /** The dart that link `label` leads to: `dart` itself where it is free. */
  alpha(label: number, dart: number): number {
    return dart + this.links[4 * dart + label];
  }

  /** The position of a dart's vertex. */
  point(dart: number): Vec {
    return vecAt(this.position.values, this.vertices.slotOf[dart]);
  }

  /** @internal */
  get vertices(): Layer {
    return this.layers[0];
  }

  /** @internal */
  get position(): Attribute {
    return this.layers[0].attributes[0];
  }

  /** @internal */
  get attributes(): Attribute[] {
    return this.layers.flatMap((layer) => layer.attributes);
  }

  /** @internal */
  layerOf(orbit: unknown): Layer | undefined {
    for (const layer of this.layers) if (layer.orbit === orbit) return layer;
    return undefined;
  }

  /** @internal */
  attribute(name: string): Attribute | undefined {
    for (const layer of this.layers) for (const found of layer.attributes) if (found.spec.name === name) return found;
    return undefined;
  }

  /**
   * Joins two darts, or frees one when they are the same. Attributes and the cycle condition are the caller's care.
   * @internal
   */
  link(label: number, a: number, b: number): void {
    this.links[4 * a + label] = b - a;
    this.links[4 * b + label] = a - b;
  }

  /**
   * Throws if `count` more darts would pass the limit.
   * @internal
   */
  allow(count: number): void {
    const needed = this.size + count;
    if (!(needed <= this.dartLimit)) {
      const amount = needed < 1e15 ? grouped(needed) : "too many";
      const gigabytes = Math.round((needed * BYTES_PER_DART) / 1e9);
      const size = gigabytes > 0 && needed < 1e15 ? `; that would take about ${grouped(gigabytes)} GB of memory` : "";
      throw new DipusError("limit", `this needs ${amount} darts, and the limit is ${grouped(this.dartLimit)}${size}`);
    }
  }

  /**
   * Makes room for `count` more darts, or throws and changes nothing.
   * @internal
   */
  reserve(count: number): void {
    const needed = this.size + count;
    this.allow(count);
    const capacities = [roomyCapacity(needed), Math.min(MAX_DARTS, Math.ceil(1.25 * needed))];
    if (needed > this.flags.length && !capacities.some((capacity) => this.grow(capacity))) {
      throw new DipusError("limit", `there is not enough memory for ${grouped(needed)} darts`);
    }
    const from = Math.max(this.size, this.touched);
    if (needed - from < PAGE_BYTES) return;
    const stretch = ({ buffer }: ArrayBufferView, bytes: number): Uint8Array =>
      new Uint8Array(buffer, bytes * from, Math.min(bytes * (needed - from), LONGEST_VIEW));
    machine.touch([
      stretch(this.links, 16),
      ...this.layers.map(({ slotOf }) => stretch(slotOf, 4)),
      stretch(this.flags, 1),
    ]);
    this.touched = needed;
  }

  /**
   * As `reserve`, for so many darts in all. It also makes room for their vertices, as if those kept their share.
   * @internal
   */
  expect(darts: number): void {
    const { dartCount, vertices } = this;
    this.reserve(Math.max(0, darts - dartCount));
    const slots = Math.min(MOST_EXPECTED, Math.ceil((vertices.slots * darts) / dartCount));
    if (dartCount > 0 && slots > vertices.room) vertices.reserve(2 * slots);
  }

  private grow(capacity: number): boolean {
    const moved = <T extends Int32Array | Uint8Array>(old: T, width: number, fresh: T): T => {
      fresh.set(old.subarray(0, width * this.size));
      return fresh;
    };
    try {
      this.touched = 0;
      this.links = moved(this.links, 4, sharedInts(4 * capacity));
      for (const layer of this.layers) layer.slotOf = moved(layer.slotOf, 1, sharedInts(capacity));
      this.flags = moved(this.flags, 1, new Uint8Array(machine.allocate(capacity)));
      return true;
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
  }

  /**
   * As `reserve`, but quick where there is room.
   * @internal
   */
  makeRoom(count: number): void {
    if (this.size + count > Math.min(this.flags.length, this.dartLimit)) this.reserve(count);
  }

  /**
   * Adds free darts and returns the first. The caller gives them their slots.
   * @internal
   */
  addDarts(count: number): number {
    this.makeRoom(count);
    if (count >= PAGE_BYTES) machine.catchUp(this.links, 16 * (this.size + count));
    const first = this.size;
    this.size = smallInteger(first + count);
    return first;
  }

  /**
   * No dart that stays may be left linked to this one.
   * @internal
   */
  removeDart(dart: number): void {
    for (let label = 0; label < 4; label++) this.links[4 * dart + label] = 0;
    this.flags[dart] = REMOVED;
    this.removed++;
  }

  /**
   * A number for each dart, all zero. Whoever writes some sets them back to zero.
   * @internal
   */
  scratch(): Int32Array {
    if (this.numbers.length < this.size) this.numbers = new Int32Array(this.flags.length);
    return this.numbers;
  }

  clone(): GMap {
    const copy = new GMap(this.dimension);
    copy.take(this);
    copy.links = this.links.slice(0, 4 * this.size);
    copy.flags = this.flags.slice(0, this.size);
    copy.layers = this.layers.map((layer) => layer.clone(this.size));
    return copy;
  }

  /**
   * Becomes `other`, sharing its storage.
   * @internal
   */
  take(other: GMap): void {
    const { dimension, links, flags, size, removed, dartLimit, orientation, layers, model, groups } = other;
    Object.assign(this, { dimension, links, flags, size, removed, dartLimit, orientation, layers, model, groups });
    this.cad = other.cad ?? this.cad;
    this.metadata = other.metadata ?? this.metadata;
    this.curving = other.curving ?? this.curving;
    this.isCad = other.isCad;
    this.touched = 0;
  }
}
