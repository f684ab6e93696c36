// Gmsh's MSH, version 4.1 or 2.2.
import { IntList, range } from "../../base/lists.js";
import { pointText } from "../../base/words.js";
import type { DataArray, Group, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { cellCentre } from "../../mesh/measures.js";
import { firstRepeated, nodesOf, type PointLists } from "../../mesh/point-lists.js";
import type { NodeOrder } from "../../mesh/second-order/mid-nodes.js";
import type { NumberType } from "../binary.js";
import { fitEach, fitNames } from "../names.js";
import { type Period, periodsOf } from "../periodic.js";
import { numberGroups } from "../writing/membership.js";
import { NodeNumbers } from "../writing/numbering.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { ELEMENT_TYPES, RUN } from "./elements.js";
import { entitiesOf, type Entity, linksOf, listsOf, physicalsOf, withRest } from "./entities.js";

type Block = Entity["blocks"][number];

/** A name has 127 bytes at most, of which a few are left for a number that makes it unique. */
function fit(name: string): string {
  const letters = [...name.replaceAll('"', "'")].slice(0, 120);
  while (new TextEncoder().encode(letters.join("")).length > 120) letters.pop();
  return letters.join("");
}

/** Version 2.2 repeats a cell for each of its groups, so two cells on the same points would be read as one. */
function demandDistinct(mesh: IndexedMesh, target: Target): void {
  const twin = firstRepeated(mesh);
  if (twin < 0) return;
  const place = pointText(cellCentre(mesh, twin));
  target.fail(`two cells at ${place} have the same points, which version 2.2 takes for one cell; write version 4.1`);
}

/** The least coordinates of some points, and then the greatest. */
function boxOf(points: Float64Array, chosen: Int32Array): Float64Array {
  const box = new Float64Array(6);
  for (let c = 0; c < 3; c++) {
    let least = Infinity;
    let most = -Infinity;
    for (let k = 0; k < chosen.length; k++) {
      least = Math.min(least, points[3 * chosen[k] + c]);
      most = Math.max(most, points[3 * chosen[k] + c]);
    }
    box[c] = least;
    box[c + 3] = most;
  }
  return box;
}

/** Those of an entity's cells, each once. By point, `lastIn` has the `mark` of the last entity that met it. */
function pointsOf({ offsets, nodes }: PointLists, { blocks }: Entity, lastIn: Int32Array, mark: number): Int32Array {
  const found = new IntList();
  for (const { rows } of blocks) {
    for (let k = 0; k < rows.length; k++) {
      for (let at = offsets[rows[k]], end = offsets[rows[k] + 1]; at < end; at++) {
        if (lastIn[nodes[at]] !== mark) found.push(nodes[at]);
        lastIn[nodes[at]] = mark;
      }
    }
  }
  return found.view();
}

export function writeGmsh(mesh: IndexedMesh, target: Target): Uint8Array[] {
  if (target.version === "2.2") demandDistinct(mesh, target);
  return new GmshWriter(withRest(mesh, target), target).write();
}

class GmshWriter {
  private readonly writer: Writer;
  private readonly numbers: Map<Group, number>;
  private readonly entities: Entity[];
  /** Those whose cells are written. One that is only half of a periodic pair needs none in version 4. */
  private readonly filled: Entity[];
  private readonly tags: Float64Array;
  /** By dimension. */
  private readonly lists: PointLists[];
  /** The cell of each element that is written, in order; -1 for a lower one. */
  private readonly cells = new IntList();

  constructor(
    private readonly mesh: IndexedMesh,
    private readonly target: Target,
  ) {
    this.writer = new Writer(target.encoding === "binary");
    this.numbers = numberGroups(physicalsOf(mesh));
    this.tags = new NodeNumbers(mesh).numbers;
    this.lists = range(mesh.dimension + 1).map((dimension) => listsOf(mesh, dimension));
    this.entities = range(mesh.dimension + 1).flatMap((dimension) =>
      entitiesOf(mesh, dimension, this.lists[dimension], this.numbers),
    );
    this.filled = this.entities.filter(
      ({ dimension, physicals }) => dimension === mesh.dimension || physicals.length > 0 || target.version === "2.2",
    );
  }

  /** All of them. */
  private get points(): Int32Array {
    return this.lists[0].nodes.subarray(0, -1);
  }

  private section(name: string, hasBinary: boolean, write: () => void): void {
    this.writer.line(`$${name}`);
    write();
    if (hasBinary) this.writer.endBlock();
    this.writer.line(`$End${name}`);
  }

  write(): Uint8Array[] {
    const { writer, mesh, target } = this;
    this.section("MeshFormat", true, () => {
      writer.line(`${target.version} ${Number(writer.binary)} 8`);
      if (writer.binary) writer.put("Int32", 1);
    });
    if (this.numbers.size > 0) this.section("PhysicalNames", false, () => this.writeNames());
    const modern = target.version === "4.1";
    if (modern) this.section("Entities", true, () => this.writeEntities());
    this.section("Nodes", true, () => (modern ? this.writeNodeBlock() : this.writeNodeList()));
    this.section("Elements", true, () => (modern ? this.writeElementBlocks() : this.writeElementList()));
    const periods = periodsOf(mesh, target.warn);
    if (periods.length > 0) this.section("Periodic", modern, () => this.writeLinks(periods));
    this.writeViews("NodeData", mesh.pointData, this.points, this.tags);
    this.writeViews("ElementData", mesh.cellData, this.cells.view());
    return writer.finish();
  }

  private writeNames(): void {
    const groups = physicalsOf(this.mesh);
    const { writer } = this;
    const nameOf = fitNames(groups, fit, this.target.warn);
    writer.line(`${groups.length}`);
    for (const group of groups) writer.line(`${group.dimension} ${this.numbers.get(group)} "${nameOf(group.name)}"`);
  }

  private writeEntities(): void {
    const { writer, entities, mesh } = this;
    writer.row(
      "UInt64",
      range(4).map((k) => entities.filter(({ dimension }) => dimension === k).length),
    );
    const lastIn = new Int32Array(mesh.points.length / 3);
    for (const [k, entity] of entities.entries()) {
      const { dimension, tag, physicals } = entity;
      const own = entities.length === 1 ? this.points : pointsOf(this.lists[dimension], entity, lastIn, k + 1);
      const box = boxOf(mesh.points, own);
      writer.put("Int32", tag);
      writer.putAll("Float64", box, 0, dimension === 0 ? 3 : 6);
      writer.put("UInt64", physicals.length);
      writer.putAll("Int32", physicals);
      writer.row("UInt64", dimension === 0 ? [] : [0]);
    }
  }

  private writeNodeBlock(): void {
    const { writer, mesh, tags } = this;
    let [least, most] = [Infinity, 0];
    for (let point = 0; point < tags.length; point++) {
      least = Math.min(least, tags[point]);
      most = Math.max(most, tags[point]);
    }
    writer.row("UInt64", [1, tags.length, least, most]);
    const { dimension } = this.entities.at(-1)!;
    writer.putAll("Int32", [dimension, this.entities.find((entity) => entity.dimension === dimension)!.tag, 0]);
    writer.row("UInt64", [tags.length]);
    writer.rows("UInt64", tags, 1);
    writer.rows("Float64", mesh.points, 3);
  }

  private writeNodeList(): void {
    const { writer } = this;
    const { points } = this.mesh;
    writer.line(`${points.length / 3}`);
    for (let at = 0; at < points.length; at += 3) {
      writer.put("Int32", this.tags[at / 3]);
      writer.row("Float64", points, at, at + 3);
    }
  }

  /** Writes the elements of a block. Each has its tag, the numbers of `head`, and its nodes. */
  private writeElements(type: "Int32" | "UInt64", dimension: number, { code, rows }: Block, head: number[] = []): void {
    const { cells, mesh } = this;
    const { corners, midNodes = [] } = ELEMENT_TYPES.get(code)!;
    const width = 1 + head.length + corners + midNodes.length;
    const table = new Float64Array(width * Math.min(RUN, rows.length));
    for (let at = 0; at < table.length; at += width) table.set(head, at + 1);
    for (let from = 0; from < rows.length; from += RUN) {
      const run = rows.subarray(from, from + RUN);
      for (let k = 0; k < run.length; k++) {
        table[width * k] = cells.length + k + 1;
        this.listNodes(this.lists[dimension], run[k], midNodes, table, width * k + 1 + head.length);
      }
      if (dimension === mesh.dimension) cells.pushArray(run);
      else cells.pushCopies(-1, run.length);
      this.writer.rows(type, table.subarray(0, width * run.length), width);
    }
  }

  /** Puts the tags of an element's nodes in a table, from one place on. */
  private listNodes(lists: PointLists, row: number, midNodes: NodeOrder, table: Float64Array, from: number): void {
    const { offsets, nodes } = lists;
    const { tags, mesh } = this;
    let place = from;
    for (let at = offsets[row], end = offsets[row + 1]; at < end; at++) table[place++] = tags[nodes[at]];
    if (midNodes.length === 0) return;
    const corners = nodesOf(lists, row);
    for (const span of midNodes) table[place++] = tags[mesh.midNodes!.between(corners, span)];
  }

  private writeElementBlocks(): void {
    const { writer } = this;
    const blocks = this.filled.flatMap((entity) => entity.blocks.map((block) => ({ ...entity, ...block })));
    const count = blocks.reduce((sum, { rows }) => sum + rows.length, 0);
    writer.row("UInt64", [blocks.length, count, 1, count]);
    for (const { dimension, tag, code, rows } of blocks) {
      writer.putAll("Int32", [dimension, tag, code]);
      writer.row("UInt64", [rows.length]);
      this.writeElements("UInt64", dimension, { code, rows });
    }
  }

  /** An element stands once for each of its groups, each time on another entity, or Gmsh would have it twice in each. */
  private writeElementList(): void {
    const { writer, entities, mesh } = this;
    let last = entities.reduce((most, { tag }) => Math.max(most, tag), 0);
    const runs = entities
      .flatMap((entity) =>
        (entity.physicals.length > 0 ? entity.physicals : [0]).map((physical, k) => ({
          ...entity,
          physical,
          tag: k > 0 ? ++last : entity.tag,
        })),
      )
      .flatMap(({ dimension, physical, tag, blocks }) =>
        blocks.map((block) => ({ dimension, physical, tag, ...block })),
      );
    if (entities.some(({ dimension, physicals }) => dimension === mesh.dimension && physicals.length > 1))
      this.target.warn("version 2.2 repeats a cell for each of its groups, which a solver may take for several cells");
    writer.line(`${runs.reduce((sum, { rows }) => sum + rows.length, 0)}`);
    for (const { dimension, tag, physical, code, rows } of runs) {
      if (writer.binary) writer.putAll("Int32", [code, rows.length, 2]);
      this.writeElements(
        "Int32",
        dimension,
        { code, rows },
        writer.binary ? [physical, tag] : [code, 2, physical, tag],
      );
    }
  }

  /** Version 2 has this section as text, even in a binary file. */
  private writeLinks(periods: Period[]): void {
    const { writer, tags } = this;
    const links = periods.flatMap((period) => linksOf(this.mesh, this.entities, period));
    const modern = this.target.version === "4.1";
    const row = (type: NumberType, numbers: number[]): void =>
      modern ? writer.row(type, numbers) : writer.line(numbers.join(" "));
    row("UInt64", [links.length]);
    for (const { head, transform, pairs } of links) {
      row("Int32", head);
      if (modern) writer.put("UInt64", 16);
      else writer.text("Affine ");
      row("Float64", [...transform, 0, 0, 0, 1]);
      row("UInt64", [pairs.size]);
      for (const [slave, master] of pairs) row("UInt64", [tags[slave], tags[master]]);
    }
  }

  /** A view is 1, 3 or 9 wide, so any other array is one for each component. Lower elements get 0. */
  private writeViews(section: string, arrays: DataArray[], rows: Int32Array, tags?: Float64Array): void {
    const { writer } = this;
    const views = arrays.flatMap((array) =>
      [1, 3, 9].includes(array.width)
        ? { array, name: array.name, first: 0, width: array.width }
        : range(array.width).map((first) => ({ array, name: `${array.name}_${first}`, first, width: 1 })),
    );
    const names = fitEach(views, fit, this.target.warn);
    views.forEach(({ array, first, width }, k) =>
      this.section(section, true, () => {
        writer.line(["1", `"${names[k]}"`, "1", "0", "3", "0", width, rows.length].join("\n"));
        rows.forEach((row, place) => {
          writer.put("Int32", tags?.[place] ?? place + 1);
          for (let c = 0; c < width; c++)
            writer.put("Float64", row < 0 ? 0 : array.values[array.width * row + first + c]);
          writer.endRow();
        });
      }),
    );
  }
}
