/*
 * Reads all of a job that is not its mesh: materials, sections, steps and loads. Its lines are kept as text, but for what they
 * name in the mesh. A line that names nodes or elements by number, or a side by its label, would mean something else after an
 * edit. So what it applies to also becomes a hidden group, and once the mesh has changed, the line is written for each member.
 */
import { range } from "../../base/lists.js";
import { append, obtain } from "../../base/lookup.js";
import { quoted } from "../../base/words.js";
import { type DeckBlock, type DeckLine, type DeckPart, SET_KINDS } from "../../mesh/metadata.js";
import type { Heading } from "../reading/group-list.js";
import type { FileSource } from "../reading/source.js";
import { itemsOf, keyOf, type KeywordBlock, unquoted } from "./deck.js";
import type { ElementList } from "./element-list.js";
import type { DeckScope } from "./model.js";
import type { SetGroups } from "./sets.js";
import { loadedSide } from "./surfaces.js";

/** These give nodes values that hold between them too. */
const FIELDS = /^(boundary|temperature|initialconditions|nodalthickness|field)$/;
/** These put a whole amount on each node, so a set that grows would multiply it. */
const CONCENTRATED = /^(cload|cflux|cfilm|cradiate|cflow|cecharge|cecurrent|distributingcoupling|retainednodaldofs)$/;
const DISTRIBUTED = /^(dload|dflux|film|radiate|foundation|boundaryf|massflow|distribution)$/;
/** The initial conditions that are given by element. */
const IN_ELEMENTS = /^(stress|plasticstrain|solution|hardening|damageinitiation)$/;
/** These tie single nodes together. */
const CONSTRAINTS = /^(equation|mpc)$/;
/** These name single nodes or elements in ways that are not followed. */
const BY_NUMBER = /^(normal|equationf|release|pre-tensionsection|modelchange)$/;
const SET_PARAMETERS = /^(elset|nset|(pin|tie)nset|surface|refnode|rotnode|master|slave)$/;
const NODE_PARAMETERS = /^(refnode|rotnode|node)$/;

/** The most degrees of freedom that one line of *BOUNDARY is taken apart into. */
const MOST_FREEDOMS = 12;

type Kind = "nset" | "elset";

/** The points or the elements that some lines have in common, and what the lines say of them. */
interface Load {
  line: DeckLine;
  members: Set<number>;
  /** Of each member, if they are sides. */
  sides: [number, number][];
}

export class JobReader {
  private loadCount = 0;

  constructor(
    private readonly source: FileSource,
    private readonly elements: ElementList,
    private readonly groups: SetGroups,
    private readonly isUsed: Uint8Array,
  ) {}

  /** The point or the element that an item gives by its number, or -1. */
  private numbered(scope: DeckScope, kind: Kind, item: string): number {
    const [owner, rest] = scope.ownerOf(unquoted(item));
    return /^\d+$/.test(rest) ? owner.find(kind, Number(rest)) : -1;
  }

  private partFor(kind: Kind, member: number): DeckPart {
    const { mesh, numbers } = this.elements;
    return kind === "nset" ? { node: mesh.pointNumbers![member] } : { element: numbers.items[member] };
  }

  /** An item as it is, unless it names a set that may be written under another name. */
  private named(scope: DeckScope, item: string): DeckPart {
    const [owner, rest] = scope.ownerOf(unquoted(item));
    if (owner.prefix === "" && /^\s*[\w-]*\s*$/.test(item)) return item;
    const set = SET_KINDS.map((kind) => owner.setNamed(kind, rest)).find(Boolean);
    return set ? { set: owner.prefix + set.name } : item;
  }

  private reference(scope: DeckScope, kind: Kind, item: string): DeckPart {
    const member = this.numbered(scope, kind, item);
    return member >= 0 ? this.partFor(kind, member) : this.named(scope, item);
  }

  private headingOf(scope: DeckScope, { text }: KeywordBlock): DeckPart[] {
    return itemsOf(text).flatMap((item, k): DeckPart[] => {
      const [name, value] = item.split(/=(.*)/s);
      if (k === 0) return [`*${item}`];
      if (NODE_PARAMETERS.test(keyOf(name)) && value) return [`,${name}=`, this.reference(scope, "nset", value)];
      return SET_PARAMETERS.test(keyOf(name)) && value ? [`,${name}=`, this.named(scope, value)] : [`,${item}`];
    });
  }

  private membersOf(scope: DeckScope, kind: Kind, item: string, block: KeywordBlock): number[] {
    const [owner, rest] = scope.ownerOf(unquoted(item));
    const members = owner.setNamed(kind, rest)?.members.view() ?? [];
    this.source.unpack(100 * members.length, block.scanner, block.at);
    return [...new Set(members)];
  }

  /** Gives each load its group, and returns its line. */
  private linesOf(kind: Kind, loads: Iterable<Load>): DeckLine[] {
    const { groups } = this.elements.mesh;
    return Array.from(loads, ({ line, members, sides }): DeckLine => {
      if (kind === "nset" && members.size === 1)
        return { ...line, parts: [this.partFor(kind, [...members][0]), ...line.parts] };
      const heading: Heading = { name: `${++this.loadCount}`, role: "load" };
      if (kind === "nset") groups.addNodeSet(heading, members);
      else if (line.label) for (const [element, side] of sides) this.groups.addSide(heading, element, side);
      else groups.add(heading, members);
      return { ...line, load: heading.name };
    });
  }

  /** Nodes that are given the same value by their numbers are a node set in all but name. */
  private readField(scope: DeckScope, block: KeywordBlock, lines: string[][]): Omit<DeckBlock, "heading"> {
    const found: DeckLine[] = [];
    const loads = new Map<string, Load>();
    const values = new Map<string, string>();
    let varies = false;
    // A later line overrides an earlier one, so the lines by number keep their place among those by name.
    const flush = (): void => {
      found.push(...this.linesOf("nset", loads.values()));
      loads.clear();
    };
    for (const [first, ...rest] of lines) {
      const point = this.numbered(scope, "nset", first);
      const parts = [this.reference(scope, "nset", first), ...rest];
      if (point < 0) flush();
      found.push(point >= 0 && this.isUsed[point] ? { parts, when: "same" } : { parts });
      if (point < 0 || !this.isUsed[point]) continue;
      for (const [freedom, said] of takenApart(block, rest)) {
        const key = meaningOf(said);
        obtain(loads, key, (): Load => ({
          line: { parts: said, when: "changed" },
          members: new Set(),
          sides: [],
        })).members.add(point);
        varies ||= obtain(values, freedom, () => key) !== key;
      }
    }
    flush();
    varies ||= block.keyword !== "boundary" && this.setsMeet(scope, block, lines);
    return {
      lines: found,
      ...(varies && { caveat: "gives nodes different values, and new nodes between those get none" }),
    };
  }

  /** Whether some element has all its corners in the sets that the lines name, but not all in one. */
  private setsMeet(scope: DeckScope, block: KeywordBlock, lines: string[][]): boolean {
    const sets = new Map<number, number[]>();
    lines.forEach(([first], line) => {
      for (const point of this.membersOf(scope, "nset", first, block)) append(sets, point, line);
    });
    if (lines.length < 2 || sets.size === 0) return false;
    this.source.unpack(this.elements.length, block.scanner, block.at);
    return range(this.elements.length).some((element) => {
      const own = Array.from(this.elements.cornersOf(element), (point) => sets.get(point));
      return own.length > 0 && own.every(Boolean) && !own[0]!.some((line) => own.every((each) => each!.includes(line)));
    });
  }

  private readConcentrated(scope: DeckScope, block: KeywordBlock, lines: string[][]): Omit<DeckBlock, "heading"> {
    const found = lines.flatMap(([first, ...rest]): DeckLine[] => {
      const parts = [this.reference(scope, "nset", first), ...rest];
      const members = this.numbered(scope, "nset", first) < 0 ? this.membersOf(scope, "nset", first, block) : [];
      const each = members.map((point): DeckLine => ({
        parts: [this.partFor("nset", point), ...rest],
        when: "changed",
      }));
      return members.length > 0 ? [{ parts, when: "same" }, ...each] : [{ parts }];
    });
    const isShared = found.some(({ when }) => when) || new Set(lines.map(([first]) => keyOf(first))).size > 2;
    return {
      lines: found,
      ...(isShared && { caveat: "stays on the nodes that it had, so that its total is the same" }),
    };
  }

  private readDistributed(scope: DeckScope, block: KeywordBlock, lines: string[][]): DeckLine[] {
    const { types, loose } = this.elements;
    const found: DeckLine[] = [];
    const loads = new Map<string, Load>();
    for (const [first, ...rest] of lines) {
      const one = this.numbered(scope, "elset", first);
      const members = one >= 0 ? [one] : this.membersOf(scope, "elset", first, block);
      const sides = members.map((element) =>
        loose.has(element) ? undefined : loadedSide(types[element], rest[0] ?? ""),
      );
      const parts = [this.reference(scope, "elset", first), ...rest];
      // A set's children are in the set, but their sides have other numbers.
      const holds = one >= 0 ? loose.has(one) : !sides.some(Boolean);
      found.push(holds ? { parts } : { parts, when: "same" });
      members.forEach((element, k) => {
        if (holds) return;
        if (loose.has(element)) {
          found.push({ parts: [this.partFor("elset", element), ...rest], when: "changed" });
          return;
        }
        const { side = -1, label } = sides[k] ?? {};
        const line: DeckLine = { parts: label ? rest.slice(1) : rest, when: "changed", ...(label && { label }) };
        // A load that is given twice counts twice.
        let key = JSON.stringify([line, types[element].dimension]);
        const member = label ? 8 * element + side : element;
        while (loads.get(key)?.members.has(member)) key += "+";
        const load = obtain(loads, key, (): Load => ({ line, members: new Set(), sides: [] }));
        load.members.add(member);
        if (label) load.sides.push([element, side]);
      });
    }
    return [...found, ...this.linesOf("elset", loads.values())];
  }

  private bodyOf(scope: DeckScope, block: KeywordBlock): Omit<DeckBlock, "heading"> {
    const { keyword, parameters } = block;
    const texts = block.lines;
    if (keyword === "heading") return { lines: texts.map((text) => ({ parts: [text] })) };
    const lines = texts.map(itemsOf);
    if (keyword === "initialconditions" && IN_ELEMENTS.test(keyOf(parameters.get("type") ?? "")))
      return {
        lines: this.readDistributed(scope, block, lines),
        caveat: "gives the parts of an element the values that it had, point for point",
      };
    if (FIELDS.test(keyword)) return this.readField(scope, block, lines);
    if (CONCENTRATED.test(keyword)) return this.readConcentrated(scope, block, lines);
    if (DISTRIBUTED.test(keyword)) return { lines: this.readDistributed(scope, block, lines) };
    if (CONSTRAINTS.test(keyword)) {
      // The first line of an equation only counts its terms.
      const isNode = (items: string[], k: number): boolean =>
        keyword === "mpc" ? true : k % 3 === 0 && (items[1] ?? "").trim() !== "";
      const parts = lines.map((items) =>
        items.map((item, k) => (isNode(items, k) ? this.reference(scope, "nset", item) : item)),
      );
      return {
        lines: parts.map((own) => ({ parts: own })),
        caveat: "is written as it was, so it may not tie the new nodes",
      };
    }
    const hasNumbers =
      BY_NUMBER.test(keyword) &&
      (parameters.has("element") || lines.some(([first]) => /^\s*([^.]+\.)?\d+\s*$/.test(first)));
    if (hasNumbers && (scope.instances.size > 0 || scope.shifts.nset + scope.shifts.elset > 0))
      block.fail(
        "--deck cannot follow the numbers of this keyword out of an assembly; have the model written without parts",
      );
    // The data lines of a section are numbers and keywords, whatever its part's sets are called.
    const found = lines.map((items) => ({
      parts: items.map((item) => (scope.prefix ? item : this.named(scope, item))),
    }));
    return {
      lines: found,
      ...(hasNumbers && { caveat: "is written as it was, and the elements that it numbers may be gone" }),
    };
  }

  read(scope: DeckScope, block: KeywordBlock): DeckBlock {
    const input = block.parameters.get("input");
    if (input) this.elements.mesh.warnings.add(`the job also needs the file ${quoted(input)}, which is not copied`);
    return { heading: this.headingOf(scope, block), ...this.bodyOf(scope, block) };
  }
}

/** The same for items that are spelt otherwise. A missing number is 0. */
function meaningOf(items: string[]): string {
  return items
    .map((item) => (Number.isNaN(Number(item)) ? keyOf(item) : Number(item)))
    .join()
    .replace(/(,0)+$/, "");
}

/** What a line says of a node, for each degree of freedom on its own. Two nodes may share only some of theirs. */
function takenApart({ keyword, parameters }: KeywordBlock, items: string[]): [string, string[]][] {
  const [from, to, ...rest] = items;
  const [first, last] = [Number(from), Number(to?.trim() || from)];
  if (keyword === "boundary" && Number.isInteger(first) && last >= first && last - first < MOST_FREEDOMS)
    return range(last - first + 1).map((k) => [`${first + k}`, [`${first + k}`, `${first + k}`, ...rest]]);
  const hasFreedom = keyword === "boundary" || /velocity|displacement/.test(keyOf(parameters.get("type") ?? ""));
  return [[hasFreedom ? keyOf(from ?? "") : "", items]];
}
