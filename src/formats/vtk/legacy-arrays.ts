// The arrays of a legacy VTK file, and its sections of data.
import { quoted } from "../../base/words.js";
import { decodeNumbers, type NumberType, numberType, SIZES } from "../binary.js";
import type { Place } from "../reading/array-list.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import type { Scanner } from "../reading/scanner.js";
import type { VtkCells } from "./cells.js";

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
/** The sections that have a name and then a type, by their widths. */
const WIDTHS = new Map(
  Object.entries({
    scalars: 1,
    vectors: 3,
    normals: 3,
    tensors: 9,
    tensors6: 6,
    global_ids: 1,
    pedigree_ids: 1,
    edge_flags: 1,
  }),
);

export class LegacyArrays {
  /** What the data sections from here on are about. */
  private about: { place: Place; rows: number } | undefined;
  /** The array that a METADATA section would be about. */
  private last = { name: "", width: 0 };

  constructor(
    private readonly scanner: Scanner,
    private readonly binary: boolean,
    private readonly mesh: MeshBuilder,
    private readonly cells: VtkCells,
  ) {}

  type(name = this.scanner.keyword("a number type")): NumberType {
    return (
      TYPES.get(name) ??
      numberType(name.replace(/^vtktype/, "")) ??
      this.scanner.fail(`unknown number type ${quoted(name)}`)
    );
  }

  /** As text, only the values of data may be other than finite. */
  read(count: number, type: NumberType, what?: string): Float64Array {
    const { scanner } = this;
    this.last = { name: "", width: 0 };
    if (this.binary) return decodeNumbers(this.take(count * SIZES[type]), type, false);
    scanner.roomFor(count, "numbers", 2);
    return new Float64Array(count).map(() => (what ? scanner.number(what) : scanner.sample("a value")));
  }

  private take(bytes: number): Uint8Array {
    const { scanner } = this;
    scanner.nextLine();
    if (scanner.at + bytes > scanner.end) scanner.fail("the file ends within this section");
    return scanner.bytes.subarray(scanner.at, (scanner.at += bytes));
  }

  begin(place: Place): void {
    const rows = this.scanner.count(place, 0);
    const expected = place === "points" ? this.mesh.pointCount : this.cells.count;
    if (rows !== expected) this.scanner.fail(`there are ${expected} ${place}, so their data must have as many rows`);
    this.about = { place, rows };
  }

  /** Reads a section of data, and says whether the keyword starts one. */
  readSection(keyword: string): boolean {
    const { scanner, about } = this;
    if (keyword === "field") this.readField();
    else if (keyword === "metadata") this.skipMetadata();
    else if (!about) return false;
    else if (WIDTHS.has(keyword)) {
      const name = this.name();
      const type = scanner.keyword("a number type");
      const width =
        keyword === "scalars" && scanner.moreOnLine() ? scanner.count("components", 0) : WIDTHS.get(keyword)!;
      if (keyword === "scalars" && scanner.accept("lookup_table")) scanner.label("the name of a table");
      this.readArray(name, width, about.rows, type);
    } else if (keyword === "texture_coordinates") {
      this.readArray(this.name(), scanner.count("components", 0), about.rows, scanner.keyword("a number type"));
    } else if (keyword === "color_scalars" || keyword === "lookup_table") {
      // Colours are fractions as text, and bytes in binary.
      const name = this.name();
      const size = scanner.count("colours", 0);
      const values = this.read(size * (keyword === "lookup_table" ? 4 : about.rows), "UInt8");
      const bytes = this.binary ? values : values.map((part) => Math.round(255 * part));
      if (keyword === "lookup_table") this.mesh.ignored.add(`lookup table ${quoted(name)}`);
      else if (size > 0) this.cells.addArray(about.place, name, size, "Int32", bytes);
    } else return false;
    return true;
  }

  private name(): string {
    const word = this.scanner.label("an array's name");
    const decode = (codes: string): string =>
      new TextDecoder().decode(Uint8Array.from(codes.split("%").slice(1), (code) => parseInt(code, 16)));
    return word.replace(/(%[\da-f]{2})+/gi, decode);
  }

  private readField(): void {
    const { scanner } = this;
    scanner.label("the field's name");
    for (let left = scanner.count("arrays", 2); left > 0; left--) {
      if (scanner.accept("null_array")) continue;
      this.readArray(
        this.name(),
        scanner.count("components", 0),
        scanner.count("tuples", 0),
        scanner.keyword("a number type"),
      );
      if (scanner.accept("metadata")) this.skipMetadata();
    }
  }

  private readArray(name: string, width: number, rows: number, typeName: string): void {
    const { about } = this;
    const isText = typeName.endsWith("string") || typeName === "variant";
    const type = isText ? undefined : typeName === "bit" ? "UInt8" : this.type(typeName);
    if (!type) this.skipStrings(width * rows, this.binary && typeName !== "variant");
    const values =
      type && (typeName === "bit" && this.binary ? this.readBits(width * rows) : this.read(width * rows, type));
    if (type && width > 0 && rows === about?.rows) this.cells.addArray(about.place, name, width, type, values!);
    else if (type && width > 0 && !about) this.mesh.arrays.addField(name, width, type, values!);
    else this.mesh.ignored.add(`array ${quoted(name)}`);
    this.last = { name, width };
  }

  private readBits(count: number): Float64Array {
    const bytes = this.take(Math.ceil(count / 8));
    return new Float64Array(count).map((_, k) => (bytes[k >> 3] >> (7 - (k & 7))) & 1);
  }

  /** As text, one a line. In binary, each follows its length, whose first two bits say how many bytes that takes. */
  private skipStrings(count: number, binary: boolean): void {
    const { scanner } = this;
    scanner.nextLine();
    for (let left = count; left > 0 && scanner.at < scanner.end; left--) {
      if (!binary) scanner.nextLine();
      else {
        const prefix = scanner.bytes.subarray(scanner.at, scanner.at + 2 ** (3 - (scanner.bytes[scanner.at] >> 6)));
        const size = prefix.reduce((length, byte, k) => 256 * length + (k === 0 ? byte & 63 : byte), 0);
        scanner.at = Math.min(scanner.end, scanner.at + prefix.length + size);
      }
    }
  }

  /** It ends at a blank line. But each component has a line for its name, which is blank if it has none. */
  skipMetadata(last = this.last): void {
    const { scanner } = this;
    scanner.nextLine();
    for (let line; (line = scanner.line()) !== "";) {
      if (line.toLowerCase() !== "component_names" || last.width === 0) continue;
      for (let left = last.width; left > 0 && scanner.at < scanner.end; left--) scanner.line();
      this.cells.ignoreComponentNames(last.name);
    }
  }
}
