// Reads and checks the cells that a caller lists by type.
import { counted } from "../../base/words.js";
import { polyhedronBlock } from "../../gmap/indexed/cell-blocks.js";
import { faceStream } from "../../mesh/indexed-mesh.js";
import { repeats } from "../../mesh/point-lists.js";
import { type CellName, CellType, polygonType, REFERENCE_CELLS } from "../../mesh/reference-cells.js";
import { checkIndex, checkMultiple, fieldsIn, numbersIn, refuse } from "./checks.js";

/** Is given each cell as an indexed mesh has it, and a way to name its place. */
type CellVisitor = (type: CellType, nodes: number[], place: () => string) => void;

/** Takes the numbers of one array from its start to its end. */
export class IndexReader {
  readonly numbers: ArrayLike<number>;
  at = 0;

  constructor(
    value: unknown,
    private readonly place: string,
    private readonly pointCount: number,
  ) {
    this.numbers = numbersIn(value, place);
  }

  get isDone(): boolean {
    return this.at >= this.numbers.length;
  }

  placeAt(at: number): string {
    return `${this.place}[${at}]`;
  }

  /** So many points, which must all differ. */
  points(count: number, owner: string): number[] {
    const { numbers, at } = this;
    const points = [];
    for (let k = at; k < at + count; k++) {
      checkIndex(numbers, k, this.place, this.pointCount, "point");
      points.push(numbers[k]);
    }
    if (repeats(points, 0, count)) {
      const twice = points.toSorted((a, b) => a - b).find((point, k, all) => point === all[k + 1]);
      refuse(this.placeAt(at), `the ${owner} that starts here has point ${twice} twice`);
    }
    this.at += count;
    return points;
  }

  /** The number that says how many points or faces follow. */
  private count(owner: string, parts: string): number {
    const left = this.numbers.length - this.at - 1;
    if (left < 0) refuse(this.place, "it ends in the middle of a polyhedron");
    const count = this.numbers[this.at];
    if (!Number.isInteger(count) || count < 3)
      refuse(this.placeAt(this.at), `a ${owner} starts with its number of ${parts}, which is 3 or more, not ${count}`);
    if (count > left)
      refuse(
        this.placeAt(this.at),
        `this ${owner} has ${count} ${parts}, but the array ends after ${counted(left, "more number")}`,
      );
    this.at++;
    return count;
  }

  polygon(owner: string): number[] {
    return this.points(this.count(owner, "points"), owner);
  }

  polyhedron(): number[] {
    const start = this.at;
    const faces = Array.from({ length: this.count("polyhedron", "faces") }, () => this.polygon("face"));
    if (!polyhedronBlock(faces))
      refuse(this.placeAt(start), "the faces of the polyhedron that starts here do not make one closed surface");
    return faceStream(faces);
  }
}

/** Visits the cells of an object whose fields may be some `names` of types, in the order of those. */
export function forEachCell(
  cells: unknown,
  place: string,
  names: readonly CellName[],
  pointCount: number,
  visit: CellVisitor,
): void {
  const fields = fieldsIn(cells, place, names);
  for (const name of names.filter((own) => fields[own] !== undefined)) {
    const reader = new IndexReader(fields[name], `${place}.${name}`, pointCount);
    const size = REFERENCE_CELLS[CellType[name]]?.points.length;
    if (size) checkMultiple(reader.numbers, size, `${place}.${name}`, name);
    while (!reader.isDone) {
      const start = reader.at;
      const nodes = size ? reader.points(size, name) : name === "polygon" ? reader.polygon(name) : reader.polyhedron();
      visit(name === "polygon" ? polygonType(nodes.length) : CellType[name], nodes, () => reader.placeAt(start));
    }
  }
}
