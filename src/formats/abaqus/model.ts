// The nodes, elements, sets and surfaces of an Abaqus model, and of each instance in it.
import { IntList } from "../../base/lists.js";
import { quoted } from "../../base/words.js";
import { lieTogether } from "../../mesh/cohesive.js";
import { PointSets } from "../../mesh/point-lists.js";
import { dimensionOf } from "../../mesh/reference-cells.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import type { FileSource } from "../reading/source.js";
import { Tags } from "../reading/tags.js";
import type { Fields, KeywordBlock } from "./deck.js";
import { type ElementType, elementType, SIDES } from "./elements.js";

export type SetKind = "nset" | "elset" | "surface";

export interface NamedSet {
  name: string;
  /** Points in an `nset`, and otherwise elements of the builder. */
  members: IntList;
  /** Whether a preprocessor made it only to define a surface. */
  hidden?: boolean;
  internal: boolean;
}

/** The corners of all elements, by the builder's numbers, since surfaces and sets refer to them. */
export class Elements {
  readonly types: (ElementType | undefined)[] = [];
  private readonly ends = new IntList();
  private readonly nodes = new IntList();
  /** The sides of all elements, and how many have each. */
  private sides: { known: PointSets; uses: IntList } | undefined;

  constructor(readonly mesh: MeshBuilder) {}

  add(type: ElementType | undefined, corners: ArrayLike<number>, count = corners.length): number {
    for (let k = 0; k < count; k++) this.nodes.push(corners[k]);
    this.ends.push(this.nodes.length);
    this.types.push(type);
    if (type?.type === undefined) return this.mesh.addPolygon(corners, count);
    // At a crack front, a cohesive element is meant to have nodes twice.
    return this.mesh.add(type.type, corners, count, type.isCohesive);
  }

  cornersOf(element: number): Int32Array {
    return this.nodes.items.subarray(element > 0 ? this.ends.items[element - 1] : 0, this.ends.items[element]);
  }

  /** Whether it is a cohesive element of no thickness. */
  isFlat(element: number): boolean {
    if (!this.types[element]?.isCohesive) return false;
    const corners = [...this.cornersOf(element)];
    const top = corners.splice(corners.length / 2);
    return lieTogether(this.mesh.points.items, { bottom: corners, top: top.length === 2 ? top.reverse() : top });
  }

  sidesOf(element: number): number[][] {
    const corners = this.cornersOf(element);
    return (SIDES[this.types[element]?.type ?? -1] ?? []).map((side) => side.map((k) => corners[k]));
  }

  freeSidesOf(element: number): number[][] {
    if (!this.sides) {
      const { known, uses } = (this.sides = { known: new PointSets(), uses: new IntList() });
      for (const each of this.types.keys()) {
        for (const number of this.sidesOf(each).map((side) => known.add(side))) {
          if (number === uses.length) uses.push(0);
          uses.items[number]++;
        }
      }
    }
    const { known, uses } = this.sides;
    return this.sidesOf(element).filter((side) => (uses.items[known.find(side)] ?? 1) === 1);
  }
}

/** The model itself, or an instance of a part. Each has numbers and names of its own. */
export class DeckScope {
  /** By their names in lower case. */
  readonly instances = new Map<string, DeckScope>();
  readonly sets: Record<SetKind, Map<string, NamedSet>> = { nset: new Map(), elset: new Map(), surface: new Map() };
  private readonly tags = { nset: new Tags(), elset: new Tags() };
  private readonly first = { nset: 0, elset: 0 };

  constructor(
    private readonly source: FileSource,
    private readonly elements: Elements,
  ) {}

  /** The first of its points or elements, and the one after its last. */
  rangeOf(kind: "nset" | "elset"): [number, number] {
    return [this.first[kind], this.first[kind] + this.tags[kind].length];
  }

  /** Elements may come before their nodes, and sets before both. */
  read(blocks: KeywordBlock[]): void {
    const { mesh } = this.elements;
    Object.assign(this.first, { nset: mesh.pointCount, elset: mesh.elementCount });
    for (const block of blocks) if (block.keyword === "node") this.readNodes(block);
    for (const block of blocks) if (block.keyword === "element") this.readElements(block);
    for (const block of blocks)
      if (block.keyword === "nset" || block.keyword === "elset") this.readSet(block, block.keyword);
    for (const block of blocks) if (block.keyword === "surface") this.readSurface(block);
  }

  private open(kind: SetKind, name: string, block: KeywordBlock): IntList {
    const sets = this.sets[kind];
    const key = name.toLowerCase();
    if (!sets.has(key)) {
      this.source.unpack(1000, block.scanner, block.at);
      sets.set(key, { name, members: new IntList(), internal: block.parameters.has("internal") });
    }
    return sets.get(key)!.members;
  }

  private define(kind: "nset" | "elset", { scanner }: Fields): void {
    const what = kind === "nset" ? "node" : "element";
    const tag = scanner.integer(`the number of the ${what}`);
    if (!this.tags[kind].add(tag)) scanner.fail(`${what} ${tag} is given twice`);
  }

  private readNodes(block: KeywordBlock): void {
    const { mesh } = this.elements;
    const name = block.parameters.get("nset");
    if (!/^r?$/i.test(block.parameters.get("system") ?? "")) block.fail("only rectangular coordinates are supported");
    const members = name ? this.open("nset", name, block) : undefined;
    block.forEachLine((fields) => {
      this.define("nset", fields);
      members?.push(mesh.pointCount);
      for (let c = 0; c < 3; c++) mesh.points.push(fields.nextReal());
    });
  }

  private readElements(block: KeywordBlock): void {
    const { mesh } = this.elements;
    const name = block.parameters.get("elset");
    const typeName = block.required("type");
    const type = elementType(typeName);
    const members = name ? this.open("elset", name, block) : undefined;
    if (!type) mesh.ignored.add(`elements of type ${quoted(typeName)}`);
    const nodes = new Int32Array(type?.nodes ?? 0);
    block.forEachLine((fields) => {
      // Where the records of an unknown type end cannot be told, so each line only takes up a number.
      if (type) this.define("elset", fields);
      else this.tags.elset.add(fields.scanner.atNumber() ? fields.scanner.number("a number") : 0);
      for (let k = 0; k < nodes.length; k++)
        nodes[k] = this.numbered("nset", fields.continued("a node's number"), fields);
      // A quadratic line has its ends first and last.
      if (type?.corners === 2) nodes[1] = nodes[nodes.length - 1];
      // A beam may name one more node, for its orientation. Gmsh lists quadratic prisms under the linear type.
      const hasMore = type?.type !== undefined && fields.more();
      if (hasMore) fields.skipRecord();
      if (hasMore || (type && type.nodes > type.corners)) mesh.secondOrder++;
      const element = this.elements.add(type, nodes, type?.corners);
      members?.push(element);
    });
  }

  private numbered(kind: "nset" | "elset", tag: number, { scanner }: Fields): number {
    const place = this.tags[kind].find(tag);
    return place >= 0
      ? this.first[kind] + place
      : scanner.fail(`there is no ${kind === "nset" ? "node" : "element"} ${tag}`);
  }

  /** What a number or a name stands for. Either may follow the name of an instance and a dot. */
  private resolve(
    kind: "nset" | "elset",
    label: number | string,
    fields: Fields,
    forSurface = false,
  ): ArrayLike<number> {
    if (typeof label === "number") return [this.numbered(kind, label, fields)];
    const set = this.sets[kind].get(label.toLowerCase());
    if (set) {
      set.hidden ||= forSurface && set.internal;
      this.source.unpack(4 * set.members.length, fields.scanner);
      return set.members.view();
    }
    const [, owner = "", rest] = /^([^.]*)\.(.+)/s.exec(label) ?? [];
    const instance = this.instances.get(owner.toLowerCase()) ?? fields.scanner.fail(`there is no set ${quoted(label)}`);
    return instance.resolve(kind, /^\d+$/.test(rest) ? Number(rest) : rest, fields, forSurface);
  }

  private readSet(block: KeywordBlock, kind: "nset" | "elset"): void {
    const members = this.open(kind, block.required(kind), block);
    const instance = block.parameters.get("instance");
    const owner = !instance
      ? this
      : (this.instances.get(instance.toLowerCase()) ?? block.fail(`there is no instance ${quoted(instance)}`));
    const elset = kind === "nset" && block.parameters.get("elset");
    if (elset) {
      const elements = owner.sets.elset.get(elset.toLowerCase()) ?? block.fail(`there is no set ${quoted(elset)}`);
      this.source.unpack(32 * elements.members.length, block.scanner, block.at);
      for (const element of elements.members.view()) members.pushAll(this.elements.cornersOf(element));
    }
    block.forEachLine((fields) => {
      if (block.parameters.has("generate")) owner.generate(kind, fields, members);
      else while (fields.more()) members.pushAll(owner.resolve(kind, fields.label(), fields));
    });
  }

  /** A range may take in numbers that nothing has, so its cost follows the mesh however wide it is. */
  private generate(kind: "nset" | "elset", fields: Fields, members: IntList): void {
    const next = (otherwise: number): number => (fields.more() ? fields.scanner.integer("a number") : otherwise);
    const from = next(0);
    const to = next(from);
    const step = next(1);
    const tags = this.tags[kind];
    if (to < from || step < 1) fields.scanner.fail("a range must rise");
    const count = Math.floor((to - from) / step) + 1;
    this.source.unpack(16 * Math.min(count, tags.length), fields.scanner);
    for (let k = 0; k < Math.min(count, tags.length); k++) {
      const tag = count <= tags.length ? from + k * step : tags.tags.items[k];
      const place = tag >= from && tag <= to && (tag - from) % step === 0 ? tags.find(tag) : -1;
      if (place >= 0) members.push(this.first[kind] + place);
    }
  }

  private readSurface(block: KeywordBlock): void {
    const name = block.required("name");
    const type = block.parameters.get("type")?.toLowerCase() ?? "element";
    if ((type !== "element" && type !== "node") || block.parameters.has("combine"))
      return void this.elements.mesh.ignored.add(`surface ${quoted(name)}`);
    const members = this.open(type === "node" ? "nset" : "surface", name, block);
    block.forEachLine((fields) => {
      const found = this.resolve(type === "node" ? "nset" : "elset", fields.label(), fields, true);
      if (type === "node") return members.pushAll(found);
      const side = fields.more() ? String(fields.label()).toUpperCase() : "";
      this.source.unpack(100 * found.length, fields.scanner);
      for (const element of Array.from(found)) members.pushAll(this.partsOf(element, side, fields));
    });
  }

  /** The element itself, for a face of a shell; or new elements for its sides. Without a name, those are the free ones. */
  private partsOf(element: number, side: string, fields: Fields): number[] {
    const { elements } = this;
    const { type, isShell } = elements.types[element] ?? {};
    if (type === undefined) return [element];
    if (dimensionOf(type) === 2 && (isShell ? /^(SPOS|SNEG|S1|S2|)$/ : /^(SPOS|SNEG|SP|SN)$/).test(side))
      return [element];
    const number = Number(/^[SE](\d)$/.exec(side)?.[1]) - (isShell && side.startsWith("S") ? 3 : 1);
    const sides =
      side === "" || side === "EDGE"
        ? elements.freeSidesOf(element)
        : [elements.sidesOf(element)[number] ?? fields.scanner.fail(`this element has no side ${quoted(side)}`)];
    return sides.map((corners) => elements.add(undefined, [...new Set(corners)]));
  }
}
