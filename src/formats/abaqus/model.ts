// The nodes, elements, sets and surfaces of an Abaqus model, and of each instance in it.
import { IntList } from "../../base/lists.js";
import { quoted } from "../../base/words.js";
import { SET_KINDS, type SetKind } from "../../mesh/metadata.js";
import type { FileSource } from "../reading/source.js";
import { Tags } from "../reading/tags.js";
import { type Fields, keyOf, type KeywordBlock } from "./deck.js";
import type { ElementList } from "./element-list.js";
import { type ElementType, elementType, midNodesOf } from "./elements.js";
import { sideNumber } from "./surfaces.js";

type Numbered = "nset" | "elset";

export interface NamedSet {
  name: string;
  /** Points, or else elements of the builder. */
  members: IntList;
  /** Of a surface of elements: the label of each member's side. */
  labels: string[];
  /** Whether a preprocessor made it only to define a surface. */
  hidden?: boolean;
  internal: boolean;
  /** Whether Abaqus is told to keep its order, as CalculiX always does. */
  isUnsorted: boolean;
}

const WORDS = { nset: "node", elset: "element" };

/** The model itself, or an instance of a part. Each has numbers and names of its own. */
export class DeckScope {
  /** By their keys. */
  readonly instances = new Map<string, DeckScope>();
  readonly sets = Object.fromEntries(SET_KINDS.map((kind) => [kind, new Map()])) as Record<
    SetKind,
    Map<string, NamedSet>
  >;
  readonly tags = { nset: new Tags(), elset: new Tags() };
  /** What is added to its numbers, and put before its names, to tell them from those of other scopes. */
  readonly shifts = { nset: 0, elset: 0 };
  prefix = "";
  private readonly first = { nset: 0, elset: 0 };

  constructor(
    private readonly source: FileSource,
    private readonly elements: ElementList,
  ) {}

  /** The first of its points or elements, and the one after its last. */
  rangeOf(kind: Numbered): [number, number] {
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

  private open(kind: SetKind, name: string, block: KeywordBlock): NamedSet {
    const sets = this.sets[kind];
    // Blanks count only within quotes.
    const isApart =
      block.text.includes(`"${name}"`) &&
      sets.has(keyOf(name)) &&
      sets.get(keyOf(name))!.name.toLowerCase() !== name.toLowerCase();
    const key = isApart ? `"${name.toLowerCase()}"` : keyOf(name);
    if (!sets.has(key)) {
      this.source.unpack(1000, block.scanner, block.at);
      const [internal, isUnsorted] = ["internal", "unsorted"].map((parameter) => block.parameters.has(parameter));
      sets.set(key, { name, members: new IntList(), labels: [], internal, isUnsorted });
    }
    return sets.get(key)!;
  }

  /** A node that is given again moves, as it does in the solvers. */
  private readNodes(block: KeywordBlock): void {
    const { mesh } = this.elements;
    const name = block.parameters.get("nset");
    if (!/^r?$/i.test(block.parameters.get("system") ?? "")) block.fail("only rectangular coordinates are supported");
    const members = name ? this.open("nset", name, block).members : undefined;
    block.forEachLine((fields) => {
      const tag = fields.scanner.integer("the number of the node");
      let point = this.find("nset", tag);
      if (point < 0) {
        point = mesh.pointCount;
        this.tags.nset.add(tag);
        mesh.points.extended(3);
      } else mesh.warnings.add("some nodes are given more than once, and have their last coordinates");
      members?.push(point);
      for (let c = 0; c < 3; c++) mesh.points.items[3 * point + c] = fields.nextReal();
    });
  }

  private readElements(block: KeywordBlock): void {
    const { elements } = this;
    const name = block.parameters.get("elset");
    const typeName = block.required("type");
    const known = elementType(typeName);
    const type = known ?? { name: typeName.toUpperCase(), dimension: -1, corners: 0, nodes: 0 };
    const members = name ? this.open("elset", name, block).members : undefined;
    const points = new Int32Array(type.dimension < 0 ? 0 : type.corners + midNodesOf(type).length);
    block.forEachLine((fields) => {
      const tag = fields.scanner.integer("the number of the element");
      // Where the records of an unknown type end cannot be told for sure, so its numbers may repeat.
      if (!this.tags.elset.add(tag) && known) fields.scanner.fail(`element ${tag} is given twice`);
      if (type.dimension >= 0) this.readPoints(type, fields, points);
      else elements.loose.set(elements.length, fields.record());
      const element = elements.add(type, points);
      members?.push(element);
    });
  }

  private readPoints(type: ElementType, fields: Fields, points: Int32Array): void {
    const { mesh } = this.elements;
    for (let k = 0; k < type.nodes; k++) {
      const tag = fields.continued("a node's number");
      if (k < points.length) points[k] = this.numbered("nset", tag, fields);
    }
    if (type.dimension === 1 && type.nodes === 3) [points[1], points[2]] = [points[2], points[1]];
    // A beam may name one more node, for its orientation. Gmsh lists quadratic prisms under the linear type.
    const hasMore = fields.more();
    if (hasMore && type.dimension === 1) {
      const label = fields.label();
      const point = typeof label === "number" ? this.find("nset", label) : -1;
      if (point >= 0) this.elements.orienting.set(this.elements.length, point);
      else mesh.ignored.add("nodes that orient beams");
    }
    if (hasMore && type.dimension > 1) {
      fields.skipSurplus(type.nodes);
      mesh.secondOrder++;
    } else if (type.nodes > points.length) mesh.ignored.add(`nodes at the centres of ${type.name} elements`);
  }

  /** The point or the element with a number, or -1. */
  find(kind: Numbered, tag: number): number {
    const place = this.tags[kind].find(tag);
    return place < 0 ? -1 : this.first[kind] + place;
  }

  private numbered(kind: Numbered, tag: number, { scanner }: Fields): number {
    const found = this.find(kind, tag);
    return found >= 0 ? found : scanner.fail(`there is no ${WORDS[kind]} ${tag}`);
  }

  /** The scope that a name is in, and the rest of it. It may start with the name of an instance and a dot. */
  ownerOf(label: string): [DeckScope, string] {
    const [, owner = "", rest] = /^([^.]*)\.(.+)/s.exec(label) ?? [];
    const instance = this.instances.get(keyOf(owner));
    return instance ? [instance, rest] : [this, label];
  }

  setNamed(kind: SetKind, name: string): NamedSet | undefined {
    return this.sets[kind].get(`"${name.toLowerCase()}"`) ?? this.sets[kind].get(keyOf(name));
  }

  /** What a number or a name stands for. A set may list a number that nothing has, which the solvers pass over. */
  private resolve(kind: Numbered, label: number | string, fields: Fields, forSurface = false): ArrayLike<number> {
    if (typeof label === "number") {
      if (forSurface || this.find(kind, label) >= 0) return [this.numbered(kind, label, fields)];
      this.elements.mesh.warnings.add(`some sets list ${WORDS[kind]}s that do not exist, and are read without those`);
      return [];
    }
    const set = this.setNamed(kind, label);
    if (set) {
      set.hidden ||= forSurface && set.internal;
      this.source.unpack(4 * set.members.length, fields.scanner);
      return set.members.view();
    }
    const [owner, rest] = this.ownerOf(label);
    if (owner === this) fields.scanner.fail(`there is no set ${quoted(label)}`);
    return owner.resolve(kind, /^\d+$/.test(rest) ? Number(rest) : rest, fields, forSurface);
  }

  private readSet(block: KeywordBlock, kind: Numbered): void {
    const { members } = this.open(kind, block.required(kind), block);
    const instance = block.parameters.get("instance");
    const owner = !instance
      ? this
      : (this.instances.get(keyOf(instance)) ?? block.fail(`there is no instance ${quoted(instance)}`));
    const elset = kind === "nset" && block.parameters.get("elset");
    if (elset) {
      const elements = owner.setNamed("elset", elset) ?? block.fail(`there is no set ${quoted(elset)}`);
      this.source.unpack(80 * elements.members.length, block.scanner, block.at);
      for (const element of elements.members.view()) members.pushAll(this.elements.pointsOf(element));
    }
    block.forEachLine((fields) => {
      if (block.parameters.has("generate")) owner.generate(kind, fields, members);
      else while (fields.more()) members.pushAll(owner.resolve(kind, fields.label(), fields));
    });
  }

  /** A range may take in numbers that nothing has, so its cost follows the mesh however wide it is. */
  private generate(kind: Numbered, fields: Fields, members: IntList): void {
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
      const found = tag >= from && tag <= to && (tag - from) % step === 0 ? this.find(kind, tag) : -1;
      if (found >= 0) members.push(found);
    }
  }

  private readSurface(block: KeywordBlock): void {
    const { elements } = this;
    const ofNodes = keyOf(block.parameters.get("type") ?? "") === "node";
    const { members, labels } = this.open(ofNodes ? "nodes" : "surface", block.required("name"), block);
    block.forEachLine((fields) => {
      const found = this.resolve(ofNodes ? "nset" : "elset", fields.label(), fields, true);
      members.pushAll(found);
      if (ofNodes) return;
      const label = fields.more() ? keyOf(String(fields.label())).toUpperCase() : "";
      this.source.unpack(100 * found.length, fields.scanner);
      for (let k = 0; k < found.length; k++) {
        if (sideNumber(elements.types[found[k]], label) === undefined)
          fields.scanner.fail(`this element has no side ${quoted(label)}`);
        labels.push(label);
      }
    });
  }
}
