import { type NumberType, setNumber, SIZES } from "../binary.js";

const CHUNK = 2 ** 16;
const encoder = new TextEncoder();

/** Collects a file as chunks of bytes, so that none is ever one string. Its numbers are either text or binary. */
export class Writer {
  private readonly chunks: Uint8Array[] = [];
  // One of the two holds what is not yet in a chunk.
  private pending = "";
  private readonly view = new DataView(new ArrayBuffer(CHUNK + 8));
  private filled = 0;
  private gap = "";

  constructor(
    readonly binary = false,
    private readonly little = true,
  ) {}

  text(text: string): void {
    if (this.filled > 0 || this.pending.length > CHUNK) this.flush();
    this.pending += text;
    this.gap = "";
  }

  line(text = ""): void {
    this.text(`${text}\n`);
  }

  /** As text it has the fewest digits that give it back exactly. */
  put(type: NumberType, value: number): void {
    if (this.binary) {
      if (this.filled > CHUNK || this.pending !== "") this.flush();
      setNumber(this.view, this.filled, type, value, this.little);
      this.filled += SIZES[type];
    } else {
      this.text(this.gap + value);
      this.gap = " ";
    }
  }

  /** `shift` is added to each number. */
  putAll(type: NumberType, values: ArrayLike<number>, from = 0, to = values.length, shift = 0): void {
    for (let at = from; at < to; at++) this.put(type, values[at] + shift);
  }

  /** As text, ends the line. */
  endRow(): void {
    if (!this.binary) this.line();
  }

  row(type: NumberType, values: ArrayLike<number>, from = 0, to = values.length): void {
    this.putAll(type, values, from, to);
    this.endRow();
  }

  rows(type: NumberType, values: ArrayLike<number>, width: number): void {
    for (let at = 0; at < values.length; at += width) this.row(type, values, at, at + width);
  }

  /** In binary, ends the line that the numbers are on. */
  endBlock(): void {
    if (this.binary) this.line();
  }

  private flush(): void {
    this.chunks.push(
      this.filled > 0 ? new Uint8Array(this.view.buffer.slice(0, this.filled)) : encoder.encode(this.pending),
    );
    this.pending = "";
    this.filled = 0;
  }

  finish(): Uint8Array[] {
    this.flush();
    return this.chunks;
  }
}
