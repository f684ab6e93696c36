import { smallInteger } from "./small-integer.js";

/** A copy of `array` with room for `length` elements. */
export function resized<T extends Uint8Array | Int32Array | Float64Array>(array: T, length: number, used: number): T {
  const larger = new (array.constructor as new (length: number) => T)(length);
  larger.set(array.subarray(0, used));
  return larger;
}

/** A growing list of 32-bit integers. Hot loops read `items` directly; it is replaced when the list grows. */
export class IntList {
  items: Int32Array = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  indexOf(value: number): number {
    for (let k = 0; k < this.length; k++) if (this.items[k] === value) return k;
    return -1;
  }

  includes(value: number): boolean {
    return this.indexOf(value) >= 0;
  }

  emptied(): this {
    this.length = 0;
    return this;
  }

  pushAll(values: ArrayLike<number>): void {
    for (let k = 0; k < values.length; k++) this.push(values[k]);
  }

  /** As `pushAll`, and quicker for many. */
  pushArray(values: Int32Array): void {
    this.reserve(values.length);
    this.items.set(values, this.length);
    this.length += values.length;
  }

  pushCopies(value: number, count: number): void {
    this.reserve(count);
    this.items.fill(value, this.length, (this.length += count));
  }

  /** Appends the numbers from one up to another. */
  pushRange(from: number, to: number): void {
    this.reserve(to - from);
    const { items } = this;
    for (let number = from, at = this.length; number < to; number++) items[at++] = number;
    this.length += to - from;
  }

  /** Makes room for `count` more. */
  reserve(count: number): void {
    const needed = this.length + count;
    if (needed > this.items.length) this.items = resized(this.items, 2 * needed, this.length);
  }

  /** Empties the list and gives it `length` elements of no particular value. */
  reset(length: number): Int32Array {
    this.length = 0;
    this.reserve(length);
    this.length = smallInteger(length);
    return this.items;
  }

  /** Takes an array as its items, without copying it. */
  become(items: Int32Array): void {
    this.items = items;
    this.length = items.length;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** A growing list of doubles. */
export class RealList {
  items = new Float64Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.items = resized(this.items, 2 * this.length, this.length);
    this.items[this.length++] = value;
  }

  /** Appends the first of some numbers, or 0. V8 may allocate for a real that is an argument. */
  pushFirst(numbers: Float64Array | undefined): void {
    const items = this.extended(1);
    items[this.length - 1] = numbers ? numbers[0] : 0;
  }

  /** Appends so many of no particular value. */
  extended(count: number): Float64Array {
    const { length } = this;
    this.reserve(count);
    this.length = length + count;
    return this.items;
  }

  /** Makes room for `count` more. */
  reserve(count: number): void {
    const needed = this.length + count;
    if (needed > this.items.length) this.items = resized(this.items, 2 * needed, this.length);
  }

  /** Empties the list and gives it `length` elements of no particular value. */
  reset(length: number): Float64Array {
    this.length = 0;
    return this.extended(length);
  }

  view(): Float64Array {
    return this.items.subarray(0, this.length);
  }
}

/** 0, 1, … up to `length`, which is left out. */
export function range(length: number): number[] {
  const numbers: number[] = [];
  for (let index = 0; index < Math.floor(length); index++) numbers.push(index);
  return numbers;
}

export function sizeOfAll(pieces: readonly Uint8Array[]): number {
  return pieces.reduce((size, piece) => size + piece.length, 0);
}

export function joinBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(sizeOfAll(pieces));
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
  return bytes;
}
