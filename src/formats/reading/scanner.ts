import { DipusError, type ErrorCode } from "../../base/errors.js";
import { grouped, quoted } from "../../base/words.js";
import { MAX_TOKEN } from "../limits.js";
import { FULL, nearestReal } from "./decimals.js";

const TAB = 9;
const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const HASH = 35;
const BACKSLASH = 92;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DOT = 46;
const ZERO = 48;
const LETTER_E = 101;
/** So many digits always fit 32 bits. */
const MOST_DIGITS = 9;
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)([ed][+-]?\d+)?$/i;
const NO_NUMBER = /^[+-]?(nan(\(\w*\))?|inf|infinity)$/i;
const [utf8, latin1] = [new TextDecoder(), new TextDecoder("latin1")];

/** By byte: whether it ends a word. White space does. */
function breaksAt(marks: string): Uint8Array {
  return new Uint8Array(256).map((_, byte) => Number(byte <= SPACE || marks.includes(String.fromCharCode(byte))));
}

/** Reads words and numbers straight from bytes. Spaces, line ends of any kind and `#` comments separate them. */
export class Scanner {
  at = 0;
  /** Where the last token began. Errors point there. */
  tokenAt = 0;
  end: number;
  /** Whether errors give a byte's number, since lines mean nothing. */
  countsBytes = false;
  /** Whether some name was not UTF-8, and was taken as Latin-1. */
  guessed = false;
  private readonly breaks: Uint8Array;

  /** A format that has `punctuation` of its own has no `#` comments and no continued lines. */
  constructor(
    readonly bytes: Uint8Array,
    readonly file: string,
    punctuation = "#\\",
  ) {
    this.end = bytes.length;
    this.breaks = breaksAt(punctuation);
  }

  fail(cause: string, at = this.tokenAt, code: ErrorCode = "format"): never {
    const { bytes } = this;
    if (this.countsBytes) throw new DipusError(code, `${this.file}: error: at byte ${grouped(at)}, ${cause}`);
    let line = 1;
    let start = 0;
    let stop = at;
    for (let k = 0; k < at; k++) {
      if (bytes[k] !== NEWLINE && (bytes[k] !== RETURN || bytes[k + 1] === NEWLINE)) continue;
      line++;
      start = k + 1;
    }
    while (stop < Math.min(bytes.length, at + 80) && bytes[stop] !== NEWLINE && bytes[stop] !== RETURN) stop++;
    const head = this.text(Math.max(start, at - 80), at);
    const tail = this.text(at, stop);
    const readable = !/[^\t\P{Cc}]|\ufffd/u.test(head + tail) && (head + tail).trim() !== "";
    const excerpt = readable ? `\n  ${head}${tail}\n  ${head.replace(/[^\t]/g, " ")}^` : "";
    throw new DipusError(code, `${this.file}:${line}:${at - start + 1}: error: ${cause}${excerpt}`);
  }

  text(from: number, to: number): string {
    if (to - from > 32) return utf8.decode(this.bytes.subarray(from, to));
    let text = "";
    for (let at = from; at < Math.min(to, this.bytes.length); at++) {
      if (this.bytes[at] > 127) return utf8.decode(this.bytes.subarray(from, to));
      text += String.fromCharCode(this.bytes[at]);
    }
    return text;
  }

  /** Text that the user chose. */
  name(from: number, to: number): string {
    if (to - from > MAX_TOKEN) this.fail(`a name may have ${grouped(MAX_TOKEN)} bytes at most`, from, "limit");
    const text = this.text(from, to);
    if (!text.includes("\ufffd")) return text;
    this.guessed = true;
    return latin1.decode(this.bytes.subarray(from, to));
  }

  /** Moves to the next token, and says whether there is one. */
  more(): boolean {
    while (!this.moreOnLine() && this.at < this.end) this.at++;
    return this.at < this.end;
  }

  /** The same without leaving the line, unless it ends in a backslash. */
  moreOnLine(): boolean {
    const { bytes, end, breaks } = this;
    for (; this.at < end; this.at++) {
      const byte = bytes[this.at];
      if (byte === BACKSLASH && breaks[byte] && this.continuesLine()) continue;
      if (byte === HASH && breaks[byte]) this.toLineEnd();
      if ((byte === HASH && breaks[byte]) || byte === NEWLINE || byte === RETURN) return false;
      if (byte === 0xc2 && bytes[this.at + 1] === 0xa0) this.at++;
      else if (byte > SPACE) return true;
    }
    return false;
  }

  /** At a backslash: if only a line end follows, moves to its last byte. */
  private continuesLine(): boolean {
    let at = this.at + 1;
    while (this.bytes[at] === SPACE || this.bytes[at] === TAB) at++;
    if (this.bytes[at] !== NEWLINE && this.bytes[at] !== RETURN) return false;
    this.at = this.bytes[at] === RETURN && this.bytes[at + 1] === NEWLINE ? at + 1 : at;
    return true;
  }

  toLineEnd(): void {
    while (this.at < this.end && this.bytes[this.at] !== NEWLINE && this.bytes[this.at] !== RETURN) this.at++;
  }

  /** Moves to the first byte of the next line. */
  nextLine(): void {
    this.toLineEnd();
    const step = this.bytes[this.at] === RETURN && this.bytes[this.at + 1] === NEWLINE ? 2 : 1;
    this.at = Math.min(this.end, this.at + step);
  }

  /** The rest of the line, trimmed and perhaps cut short. The next byte is then the first of the next line. */
  line(): string {
    const from = (this.tokenAt = this.at);
    this.nextLine();
    return this.text(from, Math.min(this.at, from + MAX_TOKEN)).trim();
  }

  /** The rest of the line as a name. */
  nameOnLine(): string {
    const from = (this.tokenAt = this.at);
    this.toLineEnd();
    return this.name(from, this.at).trim();
  }

  /** A name that only white space ends. It may start like a comment, if it is on this line. */
  label(what: string): string {
    while (this.bytes[this.at] === SPACE) this.at++;
    if (this.bytes[this.at] === HASH) this.tokenAt = this.at;
    else this.begin(what);
    while (this.at < this.end && this.bytes[this.at] > SPACE) this.at++;
    return this.name(this.tokenAt, this.at);
  }

  private begin(what: string): void {
    const { bytes, end } = this;
    let { at } = this;
    while (at < end && bytes[at] <= SPACE) at++;
    this.at = at;
    const found = (at < end && bytes[at] > HASH && bytes[at] < BACKSLASH) || this.more();
    this.tokenAt = this.at;
    if (!found) this.fail(`${this.end < this.bytes.length ? "the data" : "the file"} ends where ${what} should be`);
  }

  private endsToken(at: number): boolean {
    const byte = this.bytes[at];
    return at >= this.end || this.breaks[byte] === 1 || (byte === 0xc2 && this.bytes[at + 1] === 0xa0);
  }

  /** A mark of punctuation is a word of its own. */
  word(what: string): string {
    this.begin(what);
    if (this.endsToken(this.at)) this.at++;
    else while (!this.endsToken(this.at)) this.at++;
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

  /** Moves past the next word, which must be this one in some letter case. */
  expect(word: string): void {
    const found = this.word(word);
    if (found.toLowerCase() !== word.toLowerCase()) this.fail(`expected ${word}, but found ${quoted(found)}`);
  }

  /** Whether the next token starts like a number. */
  atNumber(): boolean {
    if (!this.more()) return false;
    const byte = this.bytes[this.at];
    return (byte >= ZERO && byte <= ZERO + 9) || byte === MINUS || byte === PLUS || byte === DOT;
  }

  /** A finite number. `1.D0` and `1,5` are understood. With `stop`, that byte ends the number too. */
  number(what: string, stop = -1): number {
    const value = this.sample(what, stop);
    return Number.isFinite(value) ? value : this.unexpected(what);
  }

  /** A number, or NaN where the file says that it has none or an infinite one. */
  sample(what: string, stop = -1): number {
    this.begin(what);
    const { bytes, end, breaks } = this;
    let at = this.at;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    // The digits are those of `high` and then, once that is full, the `extra` ones of `low`.
    let high = 0;
    let low = 0;
    let extra = 0;
    let digits = 0;
    let point = -1;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        digits++;
        if (high < FULL) high = 10 * high + digit;
        else {
          low = 10 * low + digit;
          extra++;
        }
      } else if (point < 0 && (bytes[at] === DOT || (bytes[at] === COMMA && !breaks[COMMA]))) point = digits;
      else break;
    }
    let exponent = point < 0 ? 0 : point - digits;
    if (digits > 0 && (bytes[at] | 32) === LETTER_E && (bytes[at + 1] === PLUS || bytes[at + 1] === MINUS)) {
      const sign = bytes[at + 1];
      const from = at + 2;
      let power = 0;
      for (at = from; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++)
        power = 10 * power + bytes[at] - ZERO;
      exponent += sign === MINUS ? -power : power;
      if (at === from) digits = 0;
    }
    if (digits > 0 && bytes[at - 1] !== COMMA && (this.endsToken(at) || bytes[at] === stop)) {
      const size = nearestReal(high, low, extra, exponent);
      if (!Number.isNaN(size)) {
        this.at = at;
        return negative ? -size : size;
      }
    }
    const word = this.word(what);
    if (this.at - this.tokenAt <= MAX_TOKEN && NUMBER.test(word) && !word.endsWith(",")) {
      const value = Number(word);
      return Number.isNaN(value) ? Number(word.replace(",", ".").replace(/d/i, "e")) : value;
    }
    return NO_NUMBER.test(word) ? NaN : this.unexpected(what);
  }

  integer(what: string, stop = -1): number {
    const whole = this.plainInteger();
    return whole >= 0 ? whole : this.anyInteger(what, stop);
  }

  /** Reads a few digits between white space, as nearly all integers are. At anything else it stays, and gives -1. */
  plainInteger(): number {
    const { bytes, end } = this;
    let from = this.at;
    while (from < end && bytes[from] <= SPACE) from++;
    let at = from;
    let whole = 0;
    for (let digit; at < end && (digit = bytes[at] - ZERO) >>> 0 <= 9; at++) whole = (10 * whole + digit) | 0;
    if (at === from || at > from + MOST_DIGITS || !(at < end && this.breaks[bytes[at]] === 1)) return -1;
    this.tokenAt = from;
    this.at = at;
    return whole;
  }

  private anyInteger(what: string, stop: number): number {
    const value = this.number(what, stop);
    const grouping = this.at - this.tokenAt > 4 && this.bytes[this.at - 4] === COMMA;
    return Number.isInteger(value) && !grouping ? value : this.unexpected(what);
  }

  private unexpected(what: string): never {
    const found = this.text(this.tokenAt, Math.min(this.at, this.tokenAt + MAX_TOKEN));
    return this.fail(`expected ${what}, but found ${quoted(found)}`);
  }

  /** A number of things that are still to come, each of which takes at least `bytesEach`. */
  count(things: string, bytesEach: number): number {
    return this.roomFor(this.integer(`the number of ${things}`), things, bytesEach);
  }

  roomFor(count: number, things: string, bytesEach: number): number {
    if (count < 0) this.fail(`the number of ${things} is negative`);
    if (count * bytesEach > this.end - this.at + 1)
      this.fail(`the file claims ${grouped(count)} ${things}, but is too short to hold them`);
    return count;
  }
}
