// The parameters of a record, by their places. Asking for one of another kind than it has is an error.
import { DipusError } from "../../base/errors.js";
import type { ExchangeFile, StepRecord } from "./exchange-file.js";

/** A word, a number or a reference as it is written, or a list. A string is empty. A value that is given with its type is a list of one. */
type Value = string | Value[];

/** The list that a text starts with. Its brackets must match. */
function listIn(code: string): Value[] {
  const open: Value[][] = [];
  let last: Value = "";
  for (const [token] of code.matchAll(/[(),]|[^(),\s]+/g)) {
    if (token === "(") open.push([]);
    else if (token === "," || token === ")") open.at(-1)!.push(last);
    last = token === ")" ? open.pop()! : token === "(" || token === "," ? "" : token;
    if (open.length === 0) break;
  }
  return last as Value[];
}

export class Parameters {
  private constructor(
    private readonly file: ExchangeFile,
    private readonly owner: StepRecord,
    private readonly values: Value[],
  ) {}

  /** Those after its name. Of a complex record, they are those of the `parts` that it has, in that order. */
  static of(file: ExchangeFile, record: StepRecord, ...parts: string[]): Parameters {
    const code = file.codeOf(record);
    if (!code.startsWith("(")) return new Parameters(file, record, listIn(code.slice(code.indexOf("("))).slice(1));
    const values = parts.flatMap((part) => {
      const found = new RegExp(`\\b${part}\\s*(?=\\()`, "i").exec(code);
      return found ? listIn(code.slice(found.index + found[0].length)) : [];
    });
    return new Parameters(file, record, values);
  }

  private lacks(what: string): never {
    throw new DipusError("format", `#${this.owner.number} lacks ${what}`);
  }

  number(place: number): number {
    const value = parseFloat(`${this.values[place]}`);
    return Number.isFinite(value) ? value : this.lacks("a number");
  }

  isTrue(place: number): boolean {
    return `${this.values[place]}`.toUpperCase() !== ".F.";
  }

  isRecord(place: number): boolean {
    return `${this.values[place]}`.startsWith("#");
  }

  record(place: number): StepRecord {
    const found = this.isRecord(place) && this.file.records.get(Number(this.values[place].slice(1)));
    return found || this.lacks("a record");
  }

  /** What is made of each item of a list. */
  list<T>(place: number, make: (items: Parameters, place: number) => T): T[] {
    const values = this.values[place];
    if (!Array.isArray(values)) this.lacks("a list");
    const items = new Parameters(this.file, this.owner, values);
    return values.map((_, k) => make(items, k));
  }

  numbers(place: number): number[] {
    return this.list(place, (items, k) => items.number(k));
  }

  records(place: number): StepRecord[] {
    return this.list(place, (items, k) => items.record(k));
  }
}
