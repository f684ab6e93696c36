// Legacy VTK, versions 1 to 5.1, as text or big-endian binary.
import { quoted } from "../../base/words.js";
import { MAX_LATTICE_POINTS } from "../limits.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import type { Scanner } from "../reading/scanner.js";
import type { FileSource } from "../reading/source.js";
import { POLYDATA_CODES } from "./cell-types.js";
import { VtkCells } from "./cells.js";
import { addLattice } from "./lattice.js";
import { LegacyArrays } from "./legacy-arrays.js";

const POLYDATA_SECTIONS = ["vertices", "lines", "polygons", "triangle_strips"];
const DATASETS = ["unstructured_grid", "polydata", "structured_grid", "rectilinear_grid", "structured_points"];

export function readLegacyVtk(source: FileSource, mesh: MeshBuilder): void {
  new LegacyReader(source.scan(), mesh).read();
}

/** The lists of a CELLS section or the like, and where it starts. */
interface Lists {
  count: number;
  list(index: number): Float64Array;
  at: number;
}

class LegacyReader {
  private readonly cells: VtkCells;
  private readonly arrays: LegacyArrays;
  /** What waits for its types, and what waits to be added in the order of `POLYDATA_SECTIONS`. */
  private untyped: Lists | undefined;
  private readonly polydata: Lists[][] = POLYDATA_SECTIONS.map(() => []);
  private readonly lattice = {
    sizes: [] as number[],
    firsts: [0, 0, 0],
    origin: [0, 0, 0],
    spacing: [1, 1, 1],
    axes: [] as Float64Array[],
  };

  constructor(
    private readonly scanner: Scanner,
    private readonly mesh: MeshBuilder,
  ) {
    this.cells = new VtkCells(mesh);
    this.arrays = new LegacyArrays(scanner, this.readHeader(), mesh, this.cells);
  }

  read(): void {
    const { scanner, arrays } = this;
    const dataset = scanner.keyword("the kind of data set");
    if (!DATASETS.includes(dataset)) scanner.fail(`the data set must be one of ${DATASETS.join(", ").toUpperCase()}`);
    let inData = false;
    while (scanner.more()) {
      const keyword = scanner.keyword("a section");
      if (keyword === "point_data" || keyword === "cell_data") {
        if (!inData) this.finishCells(dataset);
        inData = true;
        arrays.begin(keyword === "point_data" ? "points" : "cells");
      } else if (arrays.readSection(keyword)) continue;
      else if (inData) scanner.fail(`expected a section such as SCALARS or FIELD, but found ${quoted(keyword)}`);
      else this.readSection(keyword);
    }
    if (!inData) this.finishCells(dataset);
    this.cells.finish();
  }

  private finishCells(dataset: string): void {
    const { scanner, lattice } = this;
    if (this.untyped) scanner.fail("CELLS must be followed by CELL_TYPES", this.untyped.at);
    this.polydata.forEach((sections, k) => sections.forEach((lists) => this.addCells(lists, () => POLYDATA_CODES[k])));
    if (lattice.sizes.length > 0) addLattice(this.mesh, this.cells, dataset, lattice, (cause) => scanner.fail(cause));
  }

  /** Says whether the file is binary. */
  private readHeader(): boolean {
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
      if (encoding && scanner.accept("dataset")) return encoding.toLowerCase() === "binary";
    }
    return scanner.fail("the header lacks ASCII or BINARY, followed by DATASET", 0);
  }

  private readSection(keyword: string): void {
    const { scanner, mesh, lattice } = this;
    const triple = (): number[] => [0, 1, 2].map(() => scanner.number("a number"));
    if (keyword === "points") {
      const at = scanner.tokenAt;
      for (const coordinate of this.arrays.read(3 * scanner.count("points", 3), this.arrays.type(), "a coordinate")) {
        if (!Number.isFinite(coordinate))
          scanner.fail(`point ${Math.floor(mesh.pointCount)} has the coordinate ${coordinate}`, at);
        mesh.points.push(coordinate);
      }
      if (scanner.accept("metadata")) this.arrays.skipMetadata({ name: "Points", width: 3 });
    } else if (keyword === "cells") {
      this.untyped = this.lists();
    } else if (keyword === "cell_types") {
      const cells = this.untyped ?? scanner.fail("CELL_TYPES must follow CELLS");
      if (scanner.count("cell types", 2) !== cells.count)
        scanner.fail(`there are ${cells.count} cells, so there must be as many types`);
      const codes = this.arrays.read(cells.count, "Int32", "a cell type");
      this.addCells(cells, (cell) => codes[cell]);
      this.untyped = undefined;
    } else if (POLYDATA_SECTIONS.includes(keyword)) {
      this.polydata[POLYDATA_SECTIONS.indexOf(keyword)].push(this.lists());
    } else if (keyword === "blanking") {
      if (scanner.count("points", 1) !== mesh.pointCount)
        scanner.fail("BLANKING needs a flag for each point before it");
      this.cells.blank(this.arrays.read(mesh.pointCount, this.arrays.type(), "a flag"));
    } else if (keyword === "dimensions" || keyword === "extent") {
      lattice.sizes = [0, 1, 2].map((axis) => {
        if (keyword === "dimensions") return scanner.count("points along an axis", 0);
        lattice.firsts[axis] = scanner.integer("the first index along an axis");
        return Math.max(0, scanner.integer("the last index along an axis") - lattice.firsts[axis] + 1);
      });
      if (lattice.sizes.reduce((a, b) => a * b) > MAX_LATTICE_POINTS)
        scanner.fail(`a grid may have ${MAX_LATTICE_POINTS} points at most`);
    } else if (keyword === "origin") {
      lattice.origin = triple();
    } else if (keyword === "spacing" || keyword === "aspect_ratio") {
      lattice.spacing = triple();
    } else if (/^[xyz]_coordinates$/.test(keyword)) {
      lattice.axes["xyz".indexOf(keyword[0])] = this.arrays.read(
        scanner.count("coordinates", 1),
        this.arrays.type(),
        "a coordinate",
      );
    } else {
      scanner.fail(`expected a section such as POINTS or CELLS, but found ${quoted(keyword)}`);
    }
  }

  private lists(): Lists {
    const { scanner } = this;
    const at = scanner.tokenAt;
    const count = scanner.count("cells", 2);
    const size = scanner.count("numbers in cells", 2);
    if (scanner.accept("offsets")) {
      const offsets = this.arrays.read(count, this.arrays.type(), "an offset");
      if (scanner.accept("metadata")) this.arrays.skipMetadata();
      if (!scanner.accept("connectivity")) scanner.fail("OFFSETS must be followed by CONNECTIVITY");
      const nodes = this.arrays.read(size, this.arrays.type(), "a point number");
      if (offsets.some((offset, k) => !(offset >= (offsets[k - 1] ?? 0) && offset <= size)))
        scanner.fail("the offsets are out of order", at);
      return { count: Math.max(0, count - 1), list: (k) => nodes.subarray(offsets[k], offsets[k + 1]), at };
    }
    const numbers = this.arrays.read(size, "Int32", "a point number");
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
    const { cells } = this;
    cells.begin(0, (cause) => this.scanner.fail(cause, at));
    for (let cell = 0; cell < count; cell++) cells.add(cell, codeOf(cell), list(cell));
  }
}
