import { DipusError } from "../base/errors.js";
import { grouped, quoted } from "../base/words.js";

const [NEWLINE, RETURN, SPACE, HASH, BACKSLASH] = [10, 13, 32, 35, 92];
const [PLUS, COMMA, MINUS, DOT, ZERO] = [43, 44, 45, 46, 48];
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)([ed][+-]?\d+)?$/i;
const MAX_TOKEN = 1024;
const utf8 = new TextDecoder();

/** Reads words and numbers straight from bytes. Spaces, line ends of any kind and `#` comments separate them. */
export class Scanner {
  at = 0;
  /** Where the last token began. Errors point there. */
  tokenAt = 0;
  end: number;

  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
  ) {
    this.end = bytes.length;
  }

  fail(cause: string, at = this.tokenAt): never {
    const { bytes } = this;
    let [line, start, stop] = [1, 0, at];
    for (let k = 0; k < at; k++) {
      if (bytes[k] === NEWLINE || (bytes[k] === RETURN && bytes[k + 1] !== NEWLINE)) [line, start] = [line + 1, k + 1];
    }
    while (stop < Math.min(bytes.length, at + 80) && bytes[stop] !== NEWLINE && bytes[stop] !== RETURN) stop++;
    const [head, tail] = [this.text(Math.max(start, at - 80), at), this.text(at, stop)];
    const readable = !/[^\t\P{Cc}]|\ufffd/u.test(head + tail) && (head + tail).trim() !== "";
    const excerpt = readable ? `\n  ${head}${tail}\n  ${head.replace(/[^\t]/g, " ")}^` : "";
    throw new DipusError("format", `${this.file}:${line}:${at - start + 1}: error: ${cause}${excerpt}`);
  }

  text(from: number, to: number): string {
    return utf8.decode(this.bytes.subarray(from, to));
  }

  /** Moves to the next token, and says whether there is one. */
  more(): boolean {
    while (!this.moreOnLine() && this.at < this.end) this.at++;
    return this.at < this.end;
  }

  /** The same without leaving the line, unless it ends in a backslash. */
  moreOnLine(): boolean {
    const { bytes, end } = this;
    for (; this.at < end; this.at++) {
      const byte = bytes[this.at];
      if (byte === BACKSLASH && this.continuesLine()) continue;
      if (byte === HASH) this.toLineEnd();
      if (byte === HASH || byte === NEWLINE || byte === RETURN) return false;
      if (byte === 0xc2 && bytes[this.at + 1] === 0xa0) this.at++;
      else if (byte > SPACE) return true;
    }
    return false;
  }

  /** At a backslash: if only a line end follows, moves to its last byte. */
  private continuesLine(): boolean {
    let at = this.at + 1;
    while (this.bytes[at] === SPACE || this.bytes[at] === 9) at++;
    if (this.bytes[at] !== NEWLINE && this.bytes[at] !== RETURN) return false;
    this.at = this.bytes[at] === RETURN && this.bytes[at + 1] === NEWLINE ? at + 1 : at;
    return true;
  }

  private toLineEnd(): void {
    while (this.at < this.end && this.bytes[this.at] !== NEWLINE && this.bytes[this.at] !== RETURN) this.at++;
  }

  /** The rest of the line, trimmed. The next byte is then the first of the next line. */
  line(): string {
    const from = (this.tokenAt = this.at);
    this.toLineEnd();
    const text = this.text(from, Math.min(this.at, from + MAX_TOKEN));
    this.at = Math.min(
      this.end,
      this.at + (this.bytes[this.at] === RETURN && this.bytes[this.at + 1] === NEWLINE ? 2 : 1),
    );
    return text.trim();
  }

  private begin(what: string): void {
    const found = this.more();
    this.tokenAt = this.at;
    if (!found) this.fail(`${this.end < this.bytes.length ? "the data" : "the file"} ends where ${what} should be`);
  }

  private endsToken(at: number): boolean {
    const byte = this.bytes[at];
    return (
      at >= this.end ||
      byte <= SPACE ||
      byte === HASH ||
      byte === BACKSLASH ||
      (byte === 0xc2 && this.bytes[at + 1] === 0xa0)
    );
  }

  word(what: string): string {
    this.begin(what);
    do this.at++;
    while (!this.endsToken(this.at));
    return this.text(this.tokenAt, Math.min(this.at, this.tokenAt + MAX_TOKEN));
  }

  /** The next word in lower case. */
  keyword(what: string): string {
    return this.word(what).toLowerCase();
  }

  /** Moves past the next word if it is this keyword. */
  accept(keyword: string): boolean {
    const { at } = this;
    if (this.more() && this.keyword(keyword) === keyword) return true;
    this.at = at;
    return false;
  }

  /** Whether the next token starts like a number. */
  atNumber(): boolean {
    return this.more() && "+-.0123456789".includes(String.fromCharCode(this.bytes[this.at]));
  }

  /** A finite number. `1.D0` and `1,5` are understood. With `stop`, that byte ends the number too. */
  number(what: string, stop = -1): number {
    this.begin(what);
    const { bytes, end } = this;
    let at = this.at;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    // Up to 15 digits and a power of ten are both exact, so one division rounds correctly.
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = 10 * mantissa + digit;
        digits++;
      } else if (point < 0 && (bytes[at] === DOT || bytes[at] === COMMA)) point = digits;
      else break;
    }
    if (digits > 0 && digits <= 15 && bytes[at - 1] !== COMMA && (this.endsToken(at) || bytes[at] === stop)) {
      this.at = at;
      return (negative ? -mantissa : mantissa) / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
    }
    const word = this.word(what);
    const value = NUMBER.test(word) && !word.endsWith(",") ? Number(word.replace(",", ".").replace(/d/i, "e")) : NaN;
    return Number.isFinite(value) ? value : this.fail(`expected ${what}, but found ${quoted(word)}`);
  }

  integer(what: string, stop = -1): number {
    const value = this.number(what, stop);
    const grouping = this.at - this.tokenAt > 4 && this.bytes[this.at - 4] === COMMA;
    return Number.isInteger(value) && !grouping
      ? value
      : this.fail(`expected ${what}, but found ${quoted(this.text(this.tokenAt, this.at))}`);
  }

  /** A number of things that are still to come, each of which takes at least `bytesEach`. */
  count(things: string, bytesEach: number): number {
    const count = this.integer(`the number of ${things}`);
    if (count < 0) this.fail(`the number of ${things} is negative`);
    if (count * bytesEach > this.end - this.at + 1) {
      this.fail(`the file claims ${grouped(count)} ${things}, but is too short to hold them`);
    }
    return count;
  }
}
