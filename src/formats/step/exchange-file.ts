// The records of a STEP file as text, which ISO 10303-21 calls an exchange file. Our build of OpenCascade gives only shapes,
// so names, colours, units and the lines of records are read here.
import { DipusError } from "../../base/errors.js";
import { append } from "../../base/lookup.js";
import { MAX_DEPTH } from "../limits.js";

export interface StepRecord {
  number: number;
  /** Its place among the records, from 1. */
  place: number;
  /** One, or those of all the parts of a complex record. */
  types: string[];
  /** From after its equals sign to before its semicolon. */
  start: number;
  end: number;
}

export interface RecordEdit {
  /** Gives what is to stand in place of each run of references. */
  references(numbers: number[]): number[];
  /** Further records, on one line. */
  added?: string;
}

export const FACES = ["ADVANCED_FACE", "FACE_SURFACE"];
export const SHELLS = ["CLOSED_SHELL", "OPEN_SHELL", "CONNECTED_FACE_SET"];
export const SOLIDS = ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP"];

const COMMENT_OR_STRING = /\/\*[^]*?(?:\*\/|$)|'[^']*(?:''[^']*)*'/g;
const ESCAPE = /\\X\\([\dA-F]{2})|\\X([24])\\([\dA-F]*)\\X0\\|\\S\\([^])|\\P[A-I]\\|(\\)\\/gi;

/** What a string stands for, given with its quotes. */
function spelt(string: string): string {
  const plain = string.slice(1, -1).replaceAll("\n", "").replaceAll("''", "'");
  return plain.replace(ESCAPE, (_, byte?: string, width?: string, digits?: string, high?: string, slash?: string) => {
    if (byte) return String.fromCharCode(parseInt(byte, 16));
    if (high) return String.fromCharCode(high.charCodeAt(0) + 128);
    if (!width) return slash ?? "";
    const codes = Array.from(digits!.matchAll(width === "2" ? /.{4}/g : /.{8}/g), ([code]) => parseInt(code, 16));
    return codes.map((code) => String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd)).join("");
  });
}

export class ExchangeFile {
  readonly records = new Map<number, StepRecord>();
  /** The text with its comments and strings blanked, character for character. */
  private readonly code: string;
  private readonly byType = new Map<string, StepRecord[]>();

  /** Lines must end in a line feed alone. Text that the kernel would misread, or never return from, is refused. */
  constructor(
    readonly text: string,
    readonly name: string,
  ) {
    const code = (this.code = text.replace(COMMENT_OR_STRING, ({ length }) => " ".repeat(length)));
    this.checkSyntax();
    let place = 0;
    for (const { 0: head, 1: number, 2: type, index } of code.matchAll(/#(\d+)\s*=\s*(\w*)/g)) {
      const start = index + head.length - type.length;
      const end = code.indexOf(";", start);
      const types = (type ? [type] : (code.slice(start, end).match(/\w+(?=\s*\()/g) ?? [])).map((own) =>
        own.toUpperCase(),
      );
      const record = { number: Number(number), place: ++place, types, start, end };
      this.records.set(record.number, record);
      for (const own of types) append(this.byType, own, record);
    }
  }

  private checkSyntax(): void {
    const { code } = this;
    if (!/^\s*ISO-10303-21\s*;/i.test(code)) this.fail("a STEP file starts with ISO-10303-21", 0);
    const end = code.search(/END-ISO-10303-21/i);
    if (end < 0) this.fail("the file is cut short", code.length);
    const [open, close, semicolon] = [..."();"].map((mark) => mark.charCodeAt(0));
    for (let at = 0, depth = 0; at < end; at++) {
      const mark = code.charCodeAt(at);
      if (mark === open && ++depth > MAX_DEPTH) this.fail(`brackets are nested more than ${MAX_DEPTH} deep`, at);
      if ((mark === close && --depth < 0) || (mark === semicolon && depth > 0))
        this.fail("the brackets of this record do not match", at);
    }
    const stray = code.search(/[^ -~\t\n]/);
    if (stray >= 0 && stray < end) this.fail("this character may stand only in a string or a comment", stray);
    const odd = /;\s*(#(?!\d+\s*=\s*[a-z!(]))/di.exec(code);
    if (odd) this.fail("a record starts with its number, an equals sign and its type", odd.indices![1]![0]);
    // On a number whose square is infinite the kernel may never return.
    const huge = code.search(/[\d.]e\+?0*(1[5-9]\d|[2-9]\d\d|[1-9]\d{3})/i);
    if (huge >= 0) this.fail("a number may be 1e150 at most", huge);
  }

  /** The file's name and the line of a character, as messages start. */
  placeOf(at: number): string {
    let line = 1;
    for (let next = this.text.indexOf("\n"); next >= 0 && next < at; next = this.text.indexOf("\n", next + 1)) line++;
    return `${this.name}:${line}:1`;
  }

  fail(cause: string, at: number): never {
    throw new DipusError("format", `${this.placeOf(at)}: error: ${cause}`);
  }

  /** In the order of the file. */
  ofType(...types: string[]): StepRecord[] {
    return [...new Set(types.flatMap((type) => this.byType.get(type) ?? []))].sort((a, b) => a.place - b.place);
  }

  /** With its strings and comments blanked. */
  codeOf({ start, end }: StepRecord): string {
    return this.code.slice(start, end);
  }

  /** Whether its last parameter is false, as that of a face is if it looks against its surface. */
  endsInFalse(record: StepRecord): boolean {
    return /\.F\.\s*\)\s*$/i.test(this.codeOf(record));
  }

  stringsOf({ start, end }: StepRecord): string[] {
    const found = this.text.slice(start, end).match(COMMENT_OR_STRING) ?? [];
    return found.filter((string) => string.startsWith("'")).map(spelt);
  }

  /** Its real numbers, which always have a point. */
  realsOf(record: StepRecord): number[] {
    return (this.codeOf(record).match(/-?\d+\.\d*(e[-+]?\d+)?/gi) ?? []).map(Number);
  }

  /** The numbers that it refers to, in order. */
  referencesOf(record: StepRecord): number[] {
    return (this.codeOf(record).match(/#\d+/g) ?? []).map((reference) => Number(reference.slice(1)));
  }

  /** The records that it refers to and that exist, in order. */
  partsOf(record: StepRecord): StepRecord[] {
    return this.referencesOf(record).flatMap((number) => this.records.get(number) ?? []);
  }

  /** The first of some types that a record leads to, breadth first. */
  reach(from: StepRecord, ...types: string[]): StepRecord | undefined {
    const met = new Set([from]);
    for (const record of met) {
      if (isOf(record, ...types)) return record;
      for (const part of this.partsOf(record)) met.add(part);
    }
    return undefined;
  }

  /** Whether any reference is to a number that no record has. Some writers use #0 for none. */
  get hasDanglingReferences(): boolean {
    for (const { 1: number } of this.code.matchAll(/#(\d+)/g))
      if (!this.records.has(Number(number)) && Number(number) > 0) return true;
    return false;
  }

  /** A number that no record has, nor any after it. */
  get nextNumber(): number {
    return [...this.records.keys()].reduce((a, b) => Math.max(a, b), 0) + 1;
  }

  /** A copy in which the last parameter of some records, a flag, is reversed. */
  withFlagsReversed(numbers: readonly number[]): ExchangeFile {
    const text = numbers.reduce((text, number) => {
      const record = this.records.get(number)!;
      const at = record.start + this.codeOf(record).search(/[TF]\.\s*\)\s*$/i);
      return at < record.start ? text : text.slice(0, at) + (this.endsInFalse(record) ? "T" : "F") + text.slice(at + 1);
    }, this.text);
    return new ExchangeFile(text, this.name);
  }

  /** A copy in which some records refer to others. */
  edited(edits: ReadonlyMap<StepRecord, RecordEdit>): ExchangeFile {
    const pieces: string[] = [];
    let at = 0;
    for (const [record, { references, added = "" }] of [...edits].sort(([a], [b]) => a.start - b.start)) {
      for (const { 0: list, index } of this.codeOf(record).matchAll(/#\d+(\s*,\s*#\d+)*/g)) {
        const numbers = references(list.match(/\d+/g)!.map(Number));
        const start = record.start + index;
        // Every record stays on its line.
        const lineEnds = this.text.slice(start, start + list.length).replace(/[^\n]/g, "");
        pieces.push(this.text.slice(at, start), numbers.map((number) => `#${number}`).join(), lineEnds);
        at = start + list.length;
      }
      pieces.push(this.text.slice(at, record.end + 1), added);
      at = record.end + 1;
    }
    return new ExchangeFile(pieces.join("") + this.text.slice(at), this.name);
  }
}

export function isOf({ types }: StepRecord, ...wanted: string[]): boolean {
  return types.some((type) => wanted.includes(type));
}
