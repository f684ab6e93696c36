// Writes classic NetCDF with 64-bit offsets, which every release of the Exodus library reads.
import { obtain } from "../../base/lookup.js";
import { type NumberType, SIZES } from "../binary.js";
import { Writer } from "../writing/writer.js";

const TAGS = { dimensions: 10, variables: 11, attributes: 12 };
/** Letters are bytes. */
const CODES = { UInt8: 2, Int32: 4, Float32: 5, Float64: 6 } satisfies Partial<Record<NumberType, number>>;
type Type = keyof typeof CODES;

type Attributes = Record<string, string | [Type, number]>;

interface Variable {
  name: string;
  type: Type;
  axes: string[];
  values: ArrayLike<number>;
  attributes: Attributes;
}

/** The axis that may grow. A variable along it has one row, or none. */
export const TIME = "time_step";

function putPadded(writer: Writer, type: Type, values: ArrayLike<number>): void {
  writer.putAll(type, values);
  for (let size = SIZES[type] * values.length; size % 4 !== 0; size++) writer.put("UInt8", 0);
}

function putText(writer: Writer, text: string): void {
  const bytes = new TextEncoder().encode(text);
  writer.put("Int32", bytes.length);
  putPadded(writer, "UInt8", bytes);
}

function putAttributes(writer: Writer, attributes: Attributes): void {
  const entries = Object.entries(attributes);
  writer.putAll("Int32", [entries.length > 0 ? TAGS.attributes : 0, entries.length]);
  for (const [name, value] of entries) {
    putText(writer, name);
    writer.put("Int32", typeof value === "string" ? CODES.UInt8 : CODES[value[0]]);
    if (typeof value === "string") putText(writer, value);
    else {
      writer.put("Int32", 1);
      writer.put(...value);
    }
  }
}

export class NetCdfWriter {
  private readonly dimensions = new Map([[TIME, 0]]);
  private readonly variables: Variable[] = [];

  /** Returns its name. Only time may have the size 0. */
  dimension(name: string, size: number): string {
    obtain(this.dimensions, name, () => size);
    return name;
  }

  add(name: string, type: Type, axes: string[], values: ArrayLike<number>, attributes: Attributes = {}): void {
    this.variables.push({ name, type, axes, values, attributes });
  }

  /** A row for each text, along a `width` that has room for the longest. */
  addTexts(name: string, axis: string, width: string, texts: readonly string[]): void {
    const size = this.dimensions.get(width)!;
    const bytes = new Uint8Array(size * texts.length);
    texts.forEach((text, row) => bytes.set(new TextEncoder().encode(text), size * row));
    this.add(name, "UInt8", [axis, width], bytes);
  }

  private sizeOf({ type, axes }: Variable): number {
    const size = axes.reduce(
      (product, axis) => product * (axis === TIME ? 1 : this.dimensions.get(axis)!),
      SIZES[type],
    );
    return 4 * Math.ceil(size / 4);
  }

  private header(attributes: Attributes, variables: Variable[], start: number): Writer {
    const writer = new Writer(true, false);
    const ids = new Map([...this.dimensions.keys()].map((name, id) => [name, id]));
    const steps = Number(variables.some(({ axes, values }) => axes[0] === TIME && values.length > 0));
    writer.text("CDF\x02");
    writer.putAll("Int32", [steps, TAGS.dimensions, ids.size]);
    for (const [name, size] of this.dimensions) {
      putText(writer, name);
      writer.put("Int32", size);
    }
    putAttributes(writer, attributes);
    writer.putAll("Int32", [TAGS.variables, variables.length]);
    for (const variable of variables) {
      putText(writer, variable.name);
      writer.putAll("Int32", [variable.axes.length, ...variable.axes.map((axis) => ids.get(axis)!)]);
      putAttributes(writer, variable.attributes);
      writer.putAll("Int32", [CODES[variable.type], this.sizeOf(variable)]);
      writer.put("Int64", start);
      start += this.sizeOf(variable);
    }
    return writer;
  }

  finish(attributes: Attributes): Uint8Array[] {
    const variables = this.variables.toSorted((a, b) => Number(a.axes[0] === TIME) - Number(b.axes[0] === TIME));
    const pieces = this.header(attributes, variables, 0).finish();
    const writer = this.header(
      attributes,
      variables,
      pieces.reduce((size, { length }) => size + length, 0),
    );
    for (const { type, values } of variables) putPadded(writer, type, values);
    return writer.finish();
  }
}
