// Gmsh's $NodeData and $ElementData, which are the same in every version.
import { range } from "../../base/lists.js";
import { quoted } from "../../base/words.js";
import type { Place } from "../reading/array-list.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import type { Numbers } from "../reading/numbers.js";
import type { Scanner } from "../reading/scanner.js";
import type { FileSource } from "../reading/source.js";

/** The rest of a line, or what it has in quotes. There is no escape for a quote. */
export function readQuoted(scanner: Scanner): string {
  scanner.more();
  const text = scanner.nameOnLine();
  return /^"(.*)"/s.exec(text)?.[1] ?? text;
}

interface View {
  place: Place;
  name: string;
  step: number;
  width: number;
  values: Float64Array;
  isGiven: Uint8Array;
}

export class Views {
  /** One step of a view may come in several sections. */
  private readonly views = new Map<string, View>();
  private readonly columns = { points: 0, cells: 0 };

  constructor(
    private readonly source: FileSource,
    private readonly mesh: MeshBuilder,
  ) {}

  private rows(place: Place): number {
    return place === "points" ? this.mesh.pointCount : this.mesh.elementCount;
  }

  read(numbers: Numbers, place: Place, rowOf: (tag: number) => number): void {
    const { scanner } = numbers;
    const at = scanner.tokenAt;
    const [name = ""] = range(scanner.count("string tags", 2)).map(() => readQuoted(scanner));
    for (let left = scanner.count("real tags", 2); left > 0; left--) scanner.sample("a time");
    const [step, width, count] = range(scanner.count("integer tags", 2)).map(() => scanner.integer("an integer tag"));
    if (!(width > 0 && count >= 0)) scanner.fail("this section lacks its width and its count", at);
    numbers.roomFor(count, "values", width + 1);
    const key = `${place} ${step} ${width} ${name}`;
    const rows = this.rows(place);
    if (!this.views.has(key)) {
      this.mesh.arrays.allow(place, (this.columns[place] += width));
      this.source.unpack(8 * width * rows, scanner, at);
      this.views.set(key, {
        place,
        name,
        step,
        width,
        values: new Float64Array(width * rows),
        isGiven: new Uint8Array(rows),
      });
    }
    const { values, isGiven } = this.views.get(key)!;
    numbers.begin();
    for (let left = count; left > 0; left--) {
      const tag = numbers.read("Int32", "a number");
      const row = rowOf(tag);
      if (row < 0) scanner.fail(`there is no ${place === "points" ? "node" : "element"} ${tag}`);
      isGiven[row] = 1;
      for (let c = 0; c < width; c++) values[width * row + c] = numbers.sample("Float64", "a value");
    }
  }

  finish(): void {
    const { mesh } = this;
    const named = new Set<string>();
    for (const { place, name, step, width, values, isGiven } of this.views.values()) {
      const shown = named.has(`${place} ${name}`) ? `${name}_${step}` : name;
      named.add(`${place} ${name}`);
      if (isGiven.length < this.rows(place))
        this.source.fail(`the view ${quoted(name)} comes before the last of its ${place}`);
      const lacks = isGiven.some(
        (is, row) => !is && (place === "points" || mesh.dimensions.items[row] === mesh.dimension),
      );
      if (lacks) mesh.warnings.add(`the array ${quoted(shown)} has no values at some ${place}, which get 0`);
      // The format has only reals. Whole numbers on cells are taken to be labels.
      mesh.arrays.add(place, shown, width, values.every(Number.isInteger) ? "Int32" : "Float64", values, true);
    }
  }
}
