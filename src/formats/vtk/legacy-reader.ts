// Legacy VTK, versions 1 to 5.1, as text or big-endian binary.
import { quoted } from "../../base/words.js";
import type { MeshBuilder } from "../mesh-builder.js";
import type { Scanner } from "../scanner.js";
import { decodeNumbers, type NumberType, numberType, sizeOf } from "./binary.js";
import { VTK, VtkCells } from "./cells.js";
import { addLattice, MAX_LATTICE_POINTS } from "./lattice.js";

const TYPES = new Map<string, NumberType>([
  ["char", "Int8"],
  ["signed_char", "Int8"],
  ["unsigned_char", "UInt8"],
  ["short", "Int16"],
  ["unsigned_short", "UInt16"],
  ["int", "Int32"],
  ["unsigned_int", "UInt32"],
  ["vtkidtype", "Int32"],
  ["long", "Int64"],
  ["unsigned_long", "UInt64"],
  ["float", "Float32"],
  ["double", "Float64"],
]);
const POLYDATA_CODES = new Map([
  ["vertices", VTK.line],
  ["lines", VTK.line],
  ["polygons", VTK.polygon],
  ["triangle_strips", VTK.strip],
] as [string, number][]);
const DATASETS = ["unstructured_grid", "polydata", "structured_grid", "rectilinear_grid", "structured_points"];

export function readLegacyVtk(scanner: Scanner, mesh: MeshBuilder): void {
  new LegacyReader(scanner, mesh).read();
}

/** The lists of a CELLS section or the like, and where it starts. */
interface Lists {
  count: number;
  list(index: number): Float64Array;
  at: number;
}

class LegacyReader {
  private binary = false;
  private cells: Lists | undefined;
  private readonly lattice = {
    sizes: [] as number[],
    origin: [0, 0, 0],
    spacing: [1, 1, 1],
    axes: [] as Float64Array[],
  };

  constructor(
    private readonly scanner: Scanner,
    private readonly mesh: MeshBuilder,
  ) {}

  read(): void {
    const { scanner, mesh } = this;
    this.readHeader();
    const dataset = scanner.keyword("the kind of data set");
    if (!DATASETS.includes(dataset)) scanner.fail(`the data set must be one of ${DATASETS.join(", ").toUpperCase()}`);
    while (scanner.more()) {
      const keyword = scanner.keyword("a section");
      if (keyword === "point_data" || keyword === "cell_data") {
        mesh.ignored.add("data arrays");
        break;
      }
      this.readSection(keyword);
    }
    if (this.cells) scanner.fail("CELLS must be followed by CELL_TYPES", this.cells.at);
    if (this.lattice.sizes.length > 0) addLattice(mesh, dataset, this.lattice, (cause) => scanner.fail(cause));
  }

  private readHeader(): void {
    const { scanner } = this;
    let first = "";
    while (first === "" && scanner.at < scanner.end) first = scanner.line();
    if (!/^#\s*vtk\s/i.test(first)) {
      scanner.fail(
        first.startsWith("<")
          ? "this is XML; name the file .vtu"
          : 'a legacy VTK file starts with "# vtk DataFile Version"',
      );
    }
    // The title is free text, and may be blank or missing.
    for (let lines = 0; lines < 8; lines++) {
      const encoding = /^(ascii|binary)\s*(#.*)?$/i.exec(scanner.line())?.[1];
      this.binary = encoding?.toLowerCase() === "binary";
      if (encoding && scanner.accept("dataset")) return;
    }
    scanner.fail("the header lacks ASCII or BINARY, followed by DATASET", 0);
  }

  private readSection(keyword: string): void {
    const { scanner, mesh, lattice } = this;
    const triple = (): number[] => [0, 1, 2].map(() => scanner.number("a number"));
    if (keyword === "points") {
      const at = scanner.tokenAt;
      for (const coordinate of this.array(3 * scanner.count("points", 3), this.type(), "a coordinate")) {
        if (!Number.isFinite(coordinate))
          scanner.fail(`point ${Math.floor(mesh.pointCount)} has the coordinate ${coordinate}`, at);
        mesh.points.push(coordinate);
      }
    } else if (keyword === "cells") {
      this.cells = this.lists();
    } else if (keyword === "cell_types") {
      const cells = this.cells ?? scanner.fail("CELL_TYPES must follow CELLS");
      if (scanner.count("cell types", 2) !== cells.count)
        scanner.fail(`there are ${cells.count} cells, so there must be as many types`);
      const codes = this.array(cells.count, "Int32", "a cell type");
      this.addCells(cells, (cell) => codes[cell]);
      this.cells = undefined;
    } else if (POLYDATA_CODES.has(keyword)) {
      this.addCells(this.lists(), () => POLYDATA_CODES.get(keyword)!);
    } else if (keyword === "dimensions") {
      lattice.sizes = [0, 1, 2].map(() => scanner.count("points along an axis", 0));
      if (lattice.sizes.reduce((a, b) => a * b) > MAX_LATTICE_POINTS)
        scanner.fail(`a grid may have ${MAX_LATTICE_POINTS} points at most`);
    } else if (keyword === "origin") {
      lattice.origin = triple();
    } else if (keyword === "spacing" || keyword === "aspect_ratio") {
      lattice.spacing = triple();
    } else if (/^[xyz]_coordinates$/.test(keyword)) {
      lattice.axes["xyz".indexOf(keyword[0])] = this.array(
        scanner.count("coordinates", 1),
        this.type(),
        "a coordinate",
      );
    } else if (keyword === "field") {
      this.skipField();
    } else if (keyword === "metadata") {
      this.skipMetadata();
    } else {
      scanner.fail(`expected a section such as POINTS or CELLS, but found ${quoted(keyword)}`);
    }
  }

  private type(): NumberType {
    const name = this.scanner.keyword("a number type");
    return (
      TYPES.get(name) ??
      numberType(name.replace(/^vtktype/, "")) ??
      this.scanner.fail(`unknown number type ${quoted(name)}`)
    );
  }

  private array(count: number, type: NumberType, what: string): Float64Array {
    const { scanner } = this;
    if (!this.binary) return new Float64Array(count).map(() => scanner.number(what));
    const at = scanner.tokenAt;
    scanner.line();
    const end = scanner.at + count * sizeOf(type);
    if (end > scanner.end) scanner.fail("the file ends within this section", at);
    return decodeNumbers(scanner.bytes.subarray(scanner.at, (scanner.at = end)), type, false);
  }

  private lists(): Lists {
    const { scanner } = this;
    const at = scanner.tokenAt;
    const [count, size] = [scanner.count("cells", 2), scanner.count("numbers in cells", 2)];
    if (scanner.accept("offsets")) {
      const offsets = this.array(count, this.type(), "an offset");
      if (scanner.accept("metadata")) this.skipMetadata();
      if (!scanner.accept("connectivity")) scanner.fail("OFFSETS must be followed by CONNECTIVITY");
      const nodes = this.array(size, this.type(), "a point number");
      if (offsets.some((offset, k) => !(offset >= (offsets[k - 1] ?? 0) && offset <= size)))
        scanner.fail("the offsets are out of order", at);
      return { count: Math.max(0, count - 1), list: (k) => nodes.subarray(offsets[k], offsets[k + 1]), at };
    }
    const numbers = this.array(size, "Int32", "a point number");
    const starts = new Int32Array(count + 1);
    for (let k = 0; k < count; k++) {
      const end = starts[k] + numbers[starts[k]] + 1;
      if (!(end > starts[k] && end <= size))
        scanner.fail(`cell ${k} does not fit in the ${size} numbers of this section`, at);
      starts[k + 1] = end;
    }
    return { count, list: (k) => numbers.subarray(starts[k] + 1, starts[k + 1]), at };
  }

  private addCells({ count, list, at }: Lists, codeOf: (cell: number) => number): void {
    const cells = new VtkCells(this.mesh, 0, (cause) => this.scanner.fail(cause, at));
    for (let cell = 0; cell < count; cell++) cells.add(cell, codeOf(cell), list(cell));
  }

  private skipField(): void {
    const { scanner } = this;
    scanner.word("the field's name");
    for (let left = scanner.count("arrays", 2); left > 0; left--) {
      if (scanner.keyword("an array's name") === "null_array") continue;
      const width = scanner.count("components", 0);
      const count = width * scanner.count("tuples", width);
      if (scanner.accept("string")) this.skipStrings(count);
      else if (this.binary) this.array(count, this.type(), "");
      else for (let words = 0; words <= count; words++) scanner.word("a value");
      if (scanner.accept("metadata")) this.skipMetadata();
    }
  }

  /** As text, one a line. In binary, each follows its length, whose first two bits say how many bytes that takes. */
  private skipStrings(count: number): void {
    const { scanner } = this;
    scanner.line();
    for (let left = count; left > 0 && scanner.at < scanner.end; left--) {
      if (!this.binary) scanner.line();
      else {
        const prefix = scanner.bytes.subarray(scanner.at, scanner.at + 2 ** (3 - (scanner.bytes[scanner.at] >> 6)));
        scanner.at +=
          prefix.length + prefix.reduce((length, byte, k) => 256 * length + (k === 0 ? byte & 63 : byte), 0);
      }
    }
  }

  private skipMetadata(): void {
    this.scanner.line();
    while (this.scanner.line() !== "");
  }
}
