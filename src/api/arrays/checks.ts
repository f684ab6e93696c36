// Checks of what a caller gives as arrays. A `place` is the path to a value, as the caller would write it.
import { DipusError } from "../../base/errors.js";
import { closest, counted, grouped, listed, quoted } from "../../base/words.js";
import { MAX_COLUMNS } from "../../formats/limits.js";
import { printable } from "../../formats/names.js";
import type { DataArray } from "../../mesh/indexed-mesh.js";

export function refuse(place: string, cause: string): never {
  throw new DipusError("usage", `${place}: ${cause}`);
}

/** A value of any type, for a message. */
export function described(value: unknown): string {
  if (typeof value === "string") return quoted(value);
  if (typeof value === "bigint") return `${value}n`;
  if (isList(value)) return "an array";
  if (value instanceof Map) return "a Map";
  return Object(value) === value ? "an object" : String(value);
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function entriesOf(value: unknown, place: string): [string, unknown][] {
  if (typeof value !== "object" || value === null || isList(value) || value instanceof Map)
    refuse(place, `expected a plain object, but found ${described(value)}`);
  return Object.entries(value).filter(([, own]) => own !== undefined);
}

/** An object that may have only some fields. */
export function fieldsIn<Key extends string>(
  value: unknown,
  place: string,
  keys: readonly Key[],
): Partial<Record<Key, unknown>> {
  for (const [key] of entriesOf(value, place)) {
    if (keys.includes(key as Key)) continue;
    const meant = closest(key, keys);
    refuse(
      place,
      `${quoted(key)} is unknown; ${meant ? `did you mean ${meant}?` : `it may have ${listed(keys, "and")}`}`,
    );
  }
  return value as Partial<Record<Key, unknown>>;
}

/** The entries of an object whose keys are the caller's own names. It may be left out. */
export function namedIn(value: unknown, place: string): { name: string; value: unknown; place: string }[] {
  return entriesOf(value ?? {}, place).map(([name, own]) => {
    const within = `${place}[${quoted(name)}]`;
    if (name === "" || printable(name) !== name) refuse(within, "a name must not be empty or hold a control character");
    return { name, value: own, place: within };
  });
}

export function numbersIn(value: unknown, place: string): ArrayLike<number> {
  if (!isList(value)) refuse(place, `expected a flat array of numbers, but found ${described(value)}`);
  for (let at = 0; at < value.length; at++) {
    if (Number.isFinite(value[at])) continue;
    const hint = isList(value[at]) ? "; the array must be flat" : "";
    refuse(`${place}[${at}]`, `expected a finite number, but found ${described(value[at])}${hint}`);
  }
  return value as ArrayLike<number>;
}

export function checkMultiple({ length }: ArrayLike<number>, size: number, place: string, item: string): void {
  if (length % size !== 0) refuse(place, `it has ${counted(length, "number")}, but each ${item} takes ${size}`);
}

/** Checks that `numbers[at]` is the number of one of so many points or cells. */
export function checkIndex(
  numbers: ArrayLike<number>,
  at: number,
  place: string,
  count: number,
  item: "point" | "cell",
): void {
  const index = numbers[at];
  if (Number.isInteger(index) && index >= 0 && index < count) return;
  const known = count === 0 ? "the mesh has none" : `they are numbered from 0 to ${count - 1}`;
  refuse(`${place}[${at}]`, `there is no ${item} ${index}; ${known}`);
}

/** The arrays of `pointData` or `cellData`, for so many points or cells. The width of each follows from its length. */
export function dataIn(data: unknown, item: "point" | "cell", count: number): DataArray[] {
  let columns = 0;
  return namedIn(data, `${item}Data`).map(({ name, value, place }) => {
    const numbers = numbersIn(value, place);
    const width = numbers.length / count;
    if (!Number.isInteger(width) || width === 0)
      refuse(place, `it has ${counted(numbers.length, "number")}, which is no multiple of the ${counted(count, item)}`);
    columns += width;
    if (columns > MAX_COLUMNS)
      throw new DipusError(
        "limit",
        `${place}: a ${item} may have ${grouped(MAX_COLUMNS)} numbers at most, over all arrays`,
      );
    const integer = !Array.isArray(numbers) && /^(Int|Uint)/.test((numbers as Int32Array)[Symbol.toStringTag]);
    return { name, width, integer, values: Float64Array.from(numbers) };
  });
}
