import { type NumberType, setNumber, setNumbers, viewOf } from "../binary.js";
import { putDigits, putReal } from "./digits.js";

const FIRST_CHUNK = 2 ** 12;
const LAST_CHUNK = 2 ** 22;
/** No number takes more bytes, with the space before it and the line end after it. */
const WIDEST = 32;
const NEWLINE = 10;
const SPACE = 32;
const MINUS = 45;
const encoder = new TextEncoder();

/** Collects a file as chunks of bytes, so that none is ever one string. Its numbers are either text or binary. */
export class Writer {
  private readonly chunks: Uint8Array[] = [];
  private bytes = new Uint8Array(FIRST_CHUNK);
  private view = viewOf(this.bytes);
  private filled = 0;
  /** Whether the last that was written is a number, so that a space goes before the next. */
  private needsGap = false;

  constructor(
    readonly binary = false,
    private readonly little = true,
  ) {}

  private makeRoom(count: number): void {
    if (this.filled + count <= this.bytes.length) return;
    this.chunks.push(this.bytes.subarray(0, this.filled));
    this.bytes = new Uint8Array(Math.max(count, Math.min(LAST_CHUNK, 2 * this.bytes.length)));
    this.view = viewOf(this.bytes);
    this.filled = 0;
  }

  text(text: string): void {
    this.needsGap = false;
    this.makeRoom(text.length);
    const { bytes, filled } = this;
    let k = 0;
    for (let code; k < text.length && (code = text.charCodeAt(k)) < 128; k++) bytes[filled + k] = code;
    this.filled += k;
    if (k === text.length) return;
    const rest = encoder.encode(text.slice(k));
    this.makeRoom(rest.length);
    this.bytes.set(rest, this.filled);
    this.filled += rest.length;
  }

  line(text = ""): void {
    this.text(text);
    this.endLine();
  }

  private endLine(): void {
    this.makeRoom(1);
    this.bytes[this.filled++] = NEWLINE;
    this.needsGap = false;
  }

  /** As text it has the fewest digits that give it back exactly. */
  put(type: NumberType, value: number): void {
    this.makeRoom(WIDEST);
    if (this.binary) {
      this.filled += setNumber(this.view, this.filled, type, value, this.little);
      return;
    }
    const { bytes } = this;
    if (this.needsGap) bytes[this.filled++] = SPACE;
    const size = Math.abs(value);
    if (value < 0) bytes[this.filled++] = MINUS;
    const end =
      size === (size | 0) ? putDigits(this.view, this.filled, size | 0) : putReal(this.view, this.filled, size);
    if (end >= 0) this.filled = end;
    else this.text(String(size));
    this.needsGap = true;
  }

  /** `shift` is added to each number. */
  putAll(type: NumberType, values: ArrayLike<number>, from = 0, to = values.length, shift = 0): void {
    for (let at = from; at < to; at++) this.put(type, values[at] + shift);
  }

  /** As text, ends the line. */
  endRow(): void {
    if (!this.binary) this.endLine();
  }

  row(type: NumberType, values: ArrayLike<number>, from = 0, to = values.length): void {
    if (values instanceof Float64Array) this.putReals(type, values, from, to);
    else this.putAll(type, values, from, to);
    this.endRow();
  }

  /** As `putAll`, and quicker. Most of a large file is such numbers, and most of those are whole. */
  private putReals(type: NumberType, values: Float64Array, from: number, to: number): void {
    if (this.binary) {
      this.makeRoom(8 * (to - from));
      this.filled += setNumbers(this.view, this.filled, type, this.little, values, from, to - from);
      return;
    }
    for (let at = from; at < to; at++) {
      const whole = values[at] & 0x7fffffff;
      if (whole !== values[at] || this.filled + WIDEST > this.bytes.length) this.put(type, values[at]);
      else {
        const { bytes, filled } = this;
        bytes[filled] = SPACE;
        this.filled = putDigits(this.view, this.needsGap ? filled + 1 : filled, whole);
        this.needsGap = true;
      }
    }
  }

  rows(type: NumberType, values: ArrayLike<number>, width: number): void {
    if (this.binary && values instanceof Float64Array) this.row(type, values);
    else for (let at = 0; at < values.length; at += width) this.row(type, values, at, at + width);
  }

  /** In binary, ends the line that the numbers are on. */
  endBlock(): void {
    if (this.binary) this.endLine();
  }

  finish(): Uint8Array[] {
    return [...this.chunks, this.bytes.subarray(0, this.filled)];
  }
}
