import { getNumber, getNumbers, isReal, type NumberType, sizeOf, viewOf } from "../binary.js";
import type { Scanner } from "./scanner.js";

/** Reads the numbers of a format that has the same ones as text and in binary. */
export class Numbers {
  private readonly view: DataView;

  constructor(
    readonly scanner: Scanner,
    readonly binary: boolean,
    public little = true,
  ) {
    this.view = viewOf(scanner.bytes);
  }

  /** Binary data starts on the line after the text that announces it. */
  begin(): void {
    if (this.binary) this.scanner.nextLine();
  }

  /** A value of a data array, which may not be finite. */
  sample(type: NumberType, what: string): number {
    const { scanner } = this;
    if (!this.binary) return scanner.sample(what);
    const at = (scanner.tokenAt = scanner.at);
    if ((scanner.at += sizeOf(type)) > scanner.end) scanner.fail(`the file ends where ${what} should be`);
    return getNumber(this.view, at, type, this.little);
  }

  read(type: NumberType, what: string): number {
    if (!this.binary) return isReal(type) ? this.scanner.number(what) : this.scanner.integer(what);
    const value = this.sample(type, what);
    return Number.isFinite(value) ? value : this.scanner.fail(`expected ${what}, but found ${value}`);
  }

  /** As so many calls of `read`. */
  readAll(type: NumberType, what: string, into: Float64Array, from: number, count: number): void {
    for (let k = this.readPlain(type, into, from, count); k < count; k++) into[from + k] = this.read(type, what);
  }

  /** The same, but it stops before any number that takes more care, and never fails. Returns how many it has read. */
  readPlain(type: NumberType, into: Float64Array, from: number, count: number): number {
    const { scanner } = this;
    let k = 0;
    if (!this.binary && !isReal(type)) {
      for (let whole; k < count && (whole = scanner.plainInteger()) >= 0; k++) into[from + k] = whole;
    } else if (this.binary && scanner.at + count * sizeOf(type) <= scanner.end) {
      getNumbers(this.view, scanner.at, type, this.little, into, from, count);
      while (k < count && Number.isFinite(into[from + k])) k++;
      scanner.at += k * sizeOf(type);
    }
    return k;
  }

  /** A number of things that are still to come, each of which has at least so many numbers of so many bytes. */
  count(type: NumberType, things: string, numbersEach: number, bytes = 4): number {
    return this.roomFor(this.read(type, `the number of ${things}`), things, numbersEach, bytes);
  }

  roomFor(count: number, things: string, numbersEach: number, bytes = 4): number {
    return this.scanner.roomFor(count, things, numbersEach * (this.binary ? bytes : 2));
  }

  skip(type: NumberType, count: number): void {
    for (let left = count; left > 0; left--) this.sample(type, "a number");
  }
}
