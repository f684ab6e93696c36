// The variables of a NetCDF file, classic or HDF5, as numbers and as text.
import type * as H5wasm from "h5wasm";
import type { Attribute, NetCDFReader } from "netcdfjs";
import { DipusError } from "../../base/errors.js";
import { grouped } from "../../base/words.js";
import { decodeNumbers, type NumberType, numberType, SIZES } from "../binary.js";
import { MAX_ARRAY_LENGTH, MAX_SECTIONS } from "../limits.js";
import { printable } from "../names.js";
import type { FileSource } from "../reading/source.js";
import { isHdf5, libraries } from "./libraries.js";

interface Variable {
  shape: number[];
  /** Letters are bytes. It has none if it holds neither those nor numbers. */
  type?: NumberType;
  little: boolean;
  attribute(name: string): unknown;
  /** The bytes of so many rows, from a `first` one on. A row is all that has one value of the first index. */
  bytes(first: number, rows: number, size: number): Uint8Array | undefined;
}

type Variables = Map<string, () => Variable | undefined>;

const CLASSIC_TYPES: Partial<Record<string, NumberType>> = {
  byte: "Int8",
  char: "UInt8",
  short: "Int16",
  int: "Int32",
  float: "Float32",
  double: "Float64",
};

/** The library reads the header. It would give the numbers one by one, so they are taken from the bytes. */
function classicVariables(bytes: Uint8Array, Reader: typeof NetCDFReader): Variables {
  const { variables = [], dimensions = [], recordDimension } = new Reader(bytes).header;
  return new Map(
    variables.map(({ name, dimensions: axes, attributes, type, offset, record }) => {
      const variable: Variable = {
        shape: axes.map((axis, k) => (record && k === 0 ? recordDimension.length : dimensions[axis].size)),
        type: CLASSIC_TYPES[type],
        little: false,
        attribute: (key) => (attributes as Attribute[]).find((own) => own.name === key)?.value,
        bytes(first, rows, size) {
          // The rows of all the variables that grow with time take turns.
          const from = offset + first * (record ? recordDimension.recordStep! : size / rows);
          return (record && rows > 1) || from + size > bytes.length ? undefined : bytes.subarray(from, from + size);
        },
      };
      return [name, () => variable];
    }),
  );
}

function hdf5Variables(file: H5wasm.File, { Dataset, Module }: typeof H5wasm): Variables {
  const open = (name: string): Variable | undefined => {
    const dataset = file.get(name);
    if (!(dataset instanceof Dataset)) return undefined;
    const { shape, type, size, signed, vlen, littleEndian } = dataset.metadata;
    const kind = [signed ? "Int" : "UInt", "Float", undefined, size === 1 ? "UInt" : undefined][type];
    return {
      shape: shape ?? [],
      type: kind && !vlen ? numberType(`${kind}${8 * size}`) : undefined,
      little: littleEndian,
      attribute: (key) => dataset.attrs[key]?.value,
      // `Dataset.slice` would make a string of each letter, which loses those of several bytes.
      bytes(first, rows, length) {
        const along = (own: number, others: (size: number) => number): bigint[] =>
          shape!.map((extent, axis) => BigInt(axis === 0 ? own : others(extent)));
        const at = Module._malloc(length);
        if (at === 0) return undefined;
        try {
          const [counts, starts, strides] = [along(rows, Number), along(first, () => 0), along(1, () => 1)];
          Module.get_dataset_data(file.file_id, dataset.path, counts, starts, strides, BigInt(at));
          return Module.HEAPU8.slice(at, at + length);
        } finally {
          Module._free(at);
        }
      },
    };
  };
  return new Map(file.keys().map((name) => [name, () => open(name)]));
}

export class NetCdf {
  private readonly opened = new Map<string, Variable | undefined>();
  private readonly taken = new Set<string>();

  constructor(
    private readonly source: FileSource,
    private readonly variables: Variables,
  ) {}

  private find(name: string): Variable | undefined {
    if (!this.opened.has(name))
      this.opened.set(
        name,
        guarded(this.source, () => this.variables.get(name)?.()),
      );
    return this.opened.get(name);
  }

  /** The names of the variables that nothing has read. */
  get unread(): string[] {
    return [...this.variables.keys()].filter((name) => !this.taken.has(name));
  }

  /** Nothing if there is no such variable. */
  shapeOf(name: string): number[] | undefined {
    return this.find(name)?.shape;
  }

  textAttribute(name: string, key: string): string {
    const value = guarded(this.source, () => this.find(name)?.attribute(key));
    return typeof value === "string" ? value.replace(/\0.*/s, "").trim() : "";
  }

  private bytesOf(name: string, row?: number): Uint8Array {
    const { source } = this;
    const variable = this.find(name) ?? source.fail(`the file lacks the variable ${name}`);
    const { shape, type } = variable;
    if (!type || shape.length === 0) return source.fail(`the variable ${name} is no array of numbers or letters`);
    if (row !== undefined && row >= shape[0]) source.fail(`the variable ${name} has no row ${row + 1}`);
    const rows = row === undefined ? shape[0] : 1;
    const count = shape.slice(1).reduce((product, size) => product * size, rows);
    if (count > MAX_ARRAY_LENGTH)
      source.fail(`the variable ${name} has ${grouped(count)} numbers, and the limit is ${grouped(MAX_ARRAY_LENGTH)}`);
    this.taken.add(name);
    if (count === 0) return new Uint8Array(0);
    source.unpack(8 * count, source.scanBinary(), 0);
    const bytes = guarded(source, () => variable.bytes(row ?? 0, rows, count * SIZES[type]));
    return bytes ?? source.fail(`the variable ${name} is cut short`);
  }

  /** All of a variable, or one row. */
  numbers(name: string, row?: number): Float64Array {
    const bytes = this.bytesOf(name, row);
    return decodeNumbers(bytes, this.find(name)!.type!, this.find(name)!.little);
  }

  /** The text in each row; none if there is no such variable. */
  texts(name: string): string[] {
    const [rows = 0] = this.shapeOf(name) ?? [];
    if (rows > MAX_SECTIONS) this.source.fail(`the variable ${name} may have ${grouped(MAX_SECTIONS)} names at most`);
    const bytes = rows > 0 ? this.bytesOf(name) : new Uint8Array(0);
    const width = bytes.length / rows;
    return Array.from({ length: rows }, (_, row) => {
      const letters = bytes.subarray(row * width, row * width + Math.min(width, LONGEST_NAME));
      const end = letters.indexOf(0);
      return printable(new TextDecoder().decode(end < 0 ? letters : letters.subarray(0, end))).trim();
    });
  }
}

/** In bytes. */
export const LONGEST_NAME = 255;

/** Calls a library, whose errors say nothing that a user could act on. */
function guarded<T>(source: FileSource, call: () => T): T {
  try {
    return call();
  } catch {
    return source.fail(
      `the file is cut short or damaged${isHdf5(source.bytes) ? ", or has a filter other than zlib" : ""}`,
    );
  }
}

/** Opens a file for as long as `read` takes. */
export function withNetCdf(source: FileSource, read: (file: NetCdf) => void): void {
  const { bytes } = source;
  const { classic, hdf5 } = libraries;
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (start === "CDF\x05") source.fail('CDF-5 is not supported; "nccopy -k nc4" makes a NetCDF-4 file of it');
  if (!isHdf5(bytes) && !start.startsWith("CDF"))
    source.fail(
      bytes.length === 0 ? "the file is empty" : "an Exodus file starts with CDF or HDF, and this one does not",
    );
  if (isHdf5(bytes) ? !hdf5 : !classic)
    throw new DipusError(
      "usage",
      `${source.file}: error: reading Exodus needs "await loadExodus()" from dipus/exodus first`,
    );
  if (!isHdf5(bytes))
    return read(
      new NetCdf(
        source,
        guarded(source, () => classicVariables(bytes, classic!)),
      ),
    );

  const { FS } = hdf5!.Module;
  const path = `mesh-${opened++}`;
  FS.writeFile(path, bytes);
  let file: H5wasm.File | undefined;
  try {
    read(
      new NetCdf(
        source,
        guarded(source, () => hdf5Variables((file = new hdf5!.File(path, "r")), hdf5!)),
      ),
    );
  } finally {
    FS.unlink(path);
    guarded(source, () => file?.close());
  }
}

/** HDF5 may hold on to a file that it failed to open, so each has a name of its own. */
let opened = 0;
