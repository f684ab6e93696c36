// Gmsh's MSH, versions 2 and 4.1, as text or in binary of either byte order.
import { IntList, range, RealList } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { quoted } from "../../base/words.js";
import { nodesOf, PointSets, repeats } from "../../mesh/point-lists.js";
import { woundAlike } from "../../mesh/windings.js";
import type { NumberType } from "../binary.js";
import { MAX_NUMBER } from "../limits.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import { Numbers } from "../reading/numbers.js";
import type { Scanner } from "../reading/scanner.js";
import type { FileSource } from "../reading/source.js";
import { Tags } from "../reading/tags.js";
import { ELEMENT_TYPES, type ElementType, RUN } from "./elements.js";
import { addLinks, type Link, readLinks } from "./periodic.js";
import { readQuoted, Views } from "./views.js";

const DOLLAR = 36;

interface Physical {
  dimension: number;
  number: number;
  members: IntList;
  /** Those that a minus sign before its tag turns over. */
  turned: IntList;
}

export function readGmsh(source: FileSource, mesh: MeshBuilder): void {
  new GmshReader(source, source.scan(), mesh).read();
}

class GmshReader {
  private numbers!: Numbers;
  private major = 0;
  private size: NumberType = "UInt64";
  private readonly nodeTags = new Tags();
  private readonly elementTags = new Tags();
  /** By the place of a tag: the element that it stands for. */
  private readonly elements = new IntList();
  /** The nodes of one element or one run, and their tags. */
  private readonly nodes = new IntList();
  private readonly line = new RealList();
  // These three are keyed by a dimension and a tag.
  private readonly names = new Map<string, string>();
  private readonly physicalsOfEntity = new Map<string, number[]>();
  private readonly physicals = new Map<string, Physical>();
  /** Version 2 repeats an element for each of its groups. By dimension: those so far, and the element of each. */
  private readonly known = range(4).map(() => ({ corners: new PointSets(), elements: new IntList() }));
  /** By element: the elementary entity that it is in, which for a partition is the one that it is a part of. */
  private readonly regions = new IntList();
  private readonly parents = new Map<string, number>();
  /** The entities that hold a partition's copies of its neighbours' cells. */
  private readonly ghosts = new Set<number>();
  private ghostDimension = 0;
  private links: Link[] = [];

  constructor(
    private readonly source: FileSource,
    private readonly scanner: Scanner,
    private readonly mesh: MeshBuilder,
  ) {}

  read(): void {
    const { scanner, mesh } = this;
    const views = new Views(this.source, mesh);
    while (scanner.more()) {
      const word = scanner.word("a section");
      const section = word.toLowerCase();
      if (!this.major && section !== "$meshformat" && section !== "$comments")
        scanner.fail(`a Gmsh file of version 2 or 4.1 starts with $MeshFormat, but this one with ${quoted(word)}`);
      if (!section.startsWith("$")) scanner.fail(`expected a section such as $Nodes, but found ${quoted(word)}`);
      if (section === "$meshformat") this.readFormat();
      else if (section === "$physicalnames") this.readNames();
      else if (section === "$entities" || section === "$partitionedentities")
        this.readEntities(section !== "$entities");
      else if (section === "$nodes" && this.major === 4) this.readNodeBlocks();
      else if (section === "$nodes" || section === "$parametricnodes") this.readNodeList(section !== "$nodes");
      else if (section === "$elements" && this.major === 4) this.readElementBlocks();
      else if (section === "$elements") this.readElementList();
      else if (section === "$nodedata") views.read(this.numbers, "points", (tag) => this.nodeTags.find(tag));
      else if (section === "$elementdata")
        views.read(this.numbers, "cells", (tag) => this.elements.items[this.elementTags.find(tag)] ?? -1);
      else if (section === "$periodic")
        this.links = readLinks(this.numbers, this.major === 4 ? this.size : undefined, (tag) =>
          this.nodeTags.find(tag),
        );
      else this.skipSection(word);
      scanner.expect(`$End${word.slice(1)}`);
    }
    views.finish();
    if (this.physicals.size === 0) this.groupRegions();
    for (const [key, physical] of this.physicals) this.addGroup(this.names.get(key), physical);
    if (this.links.length > 0) addLinks(mesh, this.links);
    const tags = this.nodeTags.tags.view();
    if (!this.nodeTags.countFromOne && tags.some((tag) => tag < 1 || tag > MAX_NUMBER))
      mesh.warnings.add("its nodes get new numbers, since solvers cannot hold their own");
    else if (!this.nodeTags.countFromOne) mesh.pointNumbers = tags;
    if (!this.elementTags.countFromOne)
      mesh.warnings.add("its elements do not count up from 1, and lose the numbers that it gives them");
  }

  private addGroup(name: string | undefined, { dimension, number, members, turned }: Physical): void {
    const { mesh } = this;
    const isLower = dimension > 0 && dimension < mesh.dimension;
    if (turned.length > 0 && dimension === 2 && !isLower)
      mesh.warnings.add(`physical surface ${number} has faces turned over, and they are read as they are first listed`);
    const others = turned
      .view()
      .map((element) =>
        isLower && mesh.rows.items[element] >= 0 ? mesh.addPolygon(mesh.nodesOf(element).toReversed()) : element,
      );
    if (isLower) for (const element of turned.view()) mesh.groups.excuse(element);
    for (const elements of [members.view(), others]) mesh.groups.add({ name, number }, elements);
  }

  /** Without physical groups, solvers tell materials apart by the elementary entities. */
  private groupRegions(): void {
    const { mesh, regions } = this;
    const { dimension } = mesh;
    const isHighest = (element: number): boolean => mesh.dimensions.items[element] === dimension;
    const first = regions.view().find((_, element) => isHighest(element));
    if (regions.view().every((region, element) => region === first || !isHighest(element))) return;
    const groups = new Map<number, (element: number) => void>();
    regions.view().forEach((number, element) => {
      if (isHighest(element) && number > 0)
        obtain(groups, number, () => mesh.groups.open({ number, role: "region" }))(element);
    });
  }

  private readFormat(): void {
    const { scanner } = this;
    const version = scanner.number("the version");
    if (version !== 4.1 && !(version >= 2 && version < 3))
      scanner.fail(`version ${version.toFixed(1)} is not supported; have Gmsh save the file as 4.1 or 2.2`);
    const binary = scanner.integer("0 for text or 1 for binary") === 1;
    const bytes = scanner.integer("the data size");
    if (binary && bytes !== 8 && !(bytes === 4 && version > 3)) scanner.fail("the data size must be 8");
    this.major = Math.floor(version);
    this.size = bytes === 4 ? "UInt32" : "UInt64";
    this.numbers = new Numbers(scanner, binary);
    this.numbers.begin();
    const one = binary ? this.int("the number 1") : 1;
    if (one !== 1 && one !== 2 ** 24) scanner.fail("expected the number 1 here, which gives the byte order");
    this.numbers.little = one === 1;
  }

  private skipSection(word: string): void {
    const { scanner } = this;
    const start = scanner.tokenAt;
    const ending = `$end${word.slice(1).toLowerCase()}`;
    if (ending !== "$endcomments" && ending !== "$endghostelements") this.mesh.ignored.add(`section ${quoted(word)}`);
    for (; (scanner.at = scanner.bytes.indexOf(DOLLAR, scanner.at)) >= 0; scanner.at++) {
      const found = (k: number): number => scanner.bytes[scanner.at + k] | 32;
      if ([...ending].every((letter, k) => found(k) === (letter.charCodeAt(0) | 32))) return;
    }
    scanner.fail("the file ends within this section", start);
  }

  private int(what: string): number {
    return this.numbers.read("Int32", what);
  }

  private count(things: string, numbersEach: number): number {
    return this.numbers.count(this.size, things, numbersEach);
  }

  private ints(things: string): number[] {
    return range(this.count(things, 1)).map(() => this.int("a tag"));
  }

  private readNames(): void {
    const { scanner, names } = this;
    for (let left = scanner.count("names", 6); left > 0; left--) {
      names.set(`${scanner.integer("a dimension")} ${scanner.integer("a tag")}`, readQuoted(scanner));
      this.mesh.groups.allow(names.size);
    }
  }

  private readEntities(partitioned: boolean): void {
    const { numbers } = this;
    numbers.begin();
    if (partitioned) {
      this.mesh.ignored.add("partitions");
      numbers.skip(this.size, 1);
      for (let left = this.count("ghost entities", 2); left > 0; left--) {
        this.ghosts.add(this.int("an entity's tag"));
        numbers.skip("Int32", 1);
      }
    }
    for (const [dimension, count] of range(4)
      .map(() => this.count("entities", 5))
      .entries()) {
      for (let left = count; left > 0; left--) {
        const tag = this.int("an entity's tag");
        // What lies between two partitions is part of a higher entity, and in none of its groups.
        const isWhole = !partitioned || this.int("a dimension") === dimension;
        if (dimension > 0) this.ghostDimension = Math.max(this.ghostDimension, dimension);
        if (partitioned) {
          this.parents.set(`${dimension} ${tag}`, this.int("an entity's tag"));
          this.ints("partitions");
        }
        numbers.skip("Float64", dimension === 0 ? 3 : 6);
        const physicals = this.ints("physical tags");
        if (isWhole && physicals.length > 0) this.physicalsOfEntity.set(`${dimension} ${tag}`, physicals);
        this.source.unpack(200, this.scanner);
        if (dimension > 0) this.ints("bounding entities");
      }
    }
  }

  private addNodeTag(type: NumberType): void {
    const tag = this.numbers.read(type, "a node's number");
    if (!this.nodeTags.add(tag)) this.scanner.fail(`node ${tag} is given twice`);
  }

  private addPoints(count: number): void {
    const { points } = this.mesh;
    this.numbers.readAll("Float64", "a coordinate", points.extended(3 * count), points.length - 3 * count, 3 * count);
  }

  private readNodeList(parametric: boolean): void {
    const count = this.scanner.count("nodes", 8);
    this.numbers.begin();
    for (let left = count; left > 0; left--) {
      this.addNodeTag("Int32");
      this.addPoints(1);
      if (!parametric) continue;
      const dimension = this.int("a dimension");
      this.int("a tag");
      this.numbers.skip("Float64", dimension === 3 ? 0 : dimension);
    }
  }

  /** Both sections of version 4 are blocks, each on one entity. `kind` is the third number of a block's header. */
  private readBlocks(
    things: string,
    read: (dimension: number, tag: number, kind: number, count: number) => void,
  ): void {
    this.numbers.begin();
    const blocks = this.count("blocks", 4);
    this.count(things, 2);
    this.numbers.skip(this.size, 2);
    for (let left = blocks; left > 0; left--)
      read(this.int("a dimension"), this.int("an entity's tag"), this.int("a type"), this.count(things, 2));
  }

  private readNodeBlocks(): void {
    this.readBlocks("nodes", (dimension, _, parametric, count) => {
      this.nodeTags.tags.reserve(count);
      for (let left = count; left > 0; left--) this.addNodeTag(this.size);
      if (!parametric) return this.addPoints(count);
      for (let left = count; left > 0; left--) {
        this.addPoints(1);
        this.numbers.skip("Float64", dimension);
      }
    });
  }

  private typeOf(code: number): ElementType {
    return ELEMENT_TYPES.get(code) ?? this.scanner.fail(`element type ${code} is not supported`);
  }

  private readNodes({ nodes: count }: ElementType, numberType: NumberType): Int32Array {
    const { numbers, scanner, line } = this;
    const nodes = this.nodes.reset(count);
    const start = scanner.at;
    const tags = line.reset(count);
    numbers.readAll(numberType, "a node's number", tags, 0, count);
    for (let k = 0; k < count; k++) {
      if ((nodes[k] = this.nodeTags.find(tags[k])) >= 0) continue;
      scanner.at = start;
      numbers.skip(numberType, k + 1);
      scanner.fail(`there is no node ${tags[k]}`);
    }
    return nodes;
  }

  private addElement(
    { type, corners, nodes: count, midNodes }: ElementType,
    nodes: Int32Array,
    region: number,
  ): number {
    if (midNodes) this.mesh.addMidNodes(nodes, corners, midNodes);
    else if (count > corners) this.mesh.secondOrder++;
    this.regions.push(region);
    return type === undefined ? this.mesh.addPolygon(nodes, corners) : this.mesh.add(type, nodes, corners);
  }

  private skipElement({ nodes }: ElementType): void {
    this.numbers.skip(this.size, nodes);
    this.regions.push(0);
    this.mesh.addNothing();
  }

  private membersOf(dimension: number, tag: number): IntList {
    const number = Math.abs(tag);
    const key = `${dimension} ${Math.abs(tag)}`;
    if (!this.physicals.has(key))
      this.mesh.groups.allow(
        this.physicals.set(key, { dimension, number, members: new IntList(), turned: new IntList() }).size,
      );
    return this.physicals.get(key)![tag < 0 ? "turned" : "members"];
  }

  private readElementBlocks(): void {
    this.readBlocks("elements", (dimension, entity, code, count) => {
      const type = this.typeOf(code);
      const physicals = this.physicalsOfEntity.get(`${dimension} ${entity}`) ?? [];
      this.source.unpack(physicals.length * (4 * count + 200), this.scanner);
      const groups = physicals.filter((tag) => tag !== 0).map((tag) => this.membersOf(type.dimension, tag));
      const region = this.parents.get(`${dimension} ${entity}`) ?? entity;
      const areGhosts = this.ghosts.has(entity) && dimension === this.ghostDimension;
      if (areGhosts) this.mesh.warnings.add("left out the ghost cells, which belong to other partitions");
      for (const list of [this.elements, this.regions, this.elementTags.tags]) list.reserve(count);
      // The count has been checked only against two numbers for each element.
      this.mesh.reserve(
        type.dimension,
        count,
        Math.min(type.corners, (this.scanner.end - this.scanner.at) / count / 2),
      );
      const first = this.mesh.elementCount;
      for (let left = count; left > 0; left -= RUN) {
        const run = Math.min(RUN, left);
        if (areGhosts || !this.readPlainCells(type, run, region)) this.readElements(type, run, region, areGhosts);
      }
      for (const list of [this.elements, ...groups]) list.pushRange(first, first + count);
    });
  }

  private readElements(type: ElementType, count: number, region: number, areGhosts: boolean): void {
    for (let left = count; left > 0; left--) {
      this.elementTags.add(this.numbers.read(this.size, "an element's number"));
      if (areGhosts) this.skipElement(type);
      else this.addElement(type, this.readNodes(type, this.size), region);
    }
  }

  /** The same at once, for linear cells of which none needs mending or a message. Otherwise it reads none, and says so. */
  private readPlainCells({ type, corners, nodes: all }: ElementType, count: number, region: number): boolean {
    if (type === undefined || all > corners) return false;
    const { scanner, nodeTags, line } = this;
    const start = scanner.at;
    const [tags, nodes] = [line.reset((1 + corners) * count), this.nodes.reset(corners * count)];
    let isPlain = this.numbers.readPlain(this.size, tags, 0, line.length) === line.length;
    for (let cell = 0, at = 0; cell < count && isPlain; cell++) {
      for (let k = 0; k < corners; k++, at++) if ((nodes[at] = nodeTags.find(tags[at + cell + 1])) < 0) isPlain = false;
      isPlain &&= !repeats(nodes, at - corners, corners);
    }
    if (!isPlain) {
      scanner.at = start;
      return false;
    }
    for (let at = 0; at < line.length; at += 1 + corners) this.elementTags.add(tags[at]);
    this.regions.pushCopies(region, count);
    this.mesh.addAll(type, corners, this.nodes.view());
    return true;
  }

  /** As text each element has its type and its number of tags. In binary a run of elements shares them. */
  private readElementList(): void {
    const { numbers } = this;
    let left = this.scanner.count("elements", 8);
    numbers.begin();
    while (left > 0) {
      if (!numbers.binary) this.elementTags.add(this.int("an element's number"));
      const type = this.typeOf(this.int("an element's type"));
      const run = numbers.binary ? numbers.count("Int32", "elements", 2) : 1;
      const tags = numbers.count("Int32", "tags", 1);
      for (let k = 0; k < run; k++, left--) {
        if (numbers.binary) this.elementTags.add(this.int("an element's number"));
        const physical = tags > 0 ? this.int("a tag") : 0;
        const region = tags > 1 ? this.int("a tag") : 0;
        if (tags > 3) this.mesh.ignored.add("partitions");
        numbers.skip("Int32", tags - 2);
        const nodes = this.readNodes(type, "Int32");
        const { corners, elements } = this.known[type.dimension];
        const count = corners.length;
        const number = corners.add(nodes, type.corners);
        if (number === count) elements.push(this.addElement(type, nodes, region));
        const isTurned =
          number < count && type.dimension % 3 > 0 && !woundAlike(nodesOf(corners.lists, number), nodes, type.corners);
        this.elements.push(elements.items[number]);
        if (physical !== 0)
          this.membersOf(type.dimension, isTurned ? -physical : physical).push(elements.items[number]);
      }
    }
  }
}
