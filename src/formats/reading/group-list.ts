import { DipusError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { grouped } from "../../base/words.js";
import { type Group, groupKey, type GroupLabel, type IndexedMesh, MAX_GROUPS } from "../../mesh/indexed-mesh.js";
import { Way } from "../../mesh/windings.js";
import { numberedName, printable } from "../names.js";
import type { Elements } from "./elements.js";

/** A group without a name is called after its dimension and its number. */
export type Heading = Partial<Omit<GroupLabel, "dimension" | "nodeSet">>;

interface Entry {
  label: GroupLabel;
  rows: IntList;
  /** By row. */
  ways?: Map<number, number>;
}

/** Gathers the groups of a file. Those with one name, dimension and role are one group. */
export class GroupList {
  private readonly found = new Map<string, Entry>();

  private readonly excused = new IntList();

  constructor(private readonly mesh: Elements) {}

  /** Throws if a mesh cannot have so many groups. */
  allow(count: number): void {
    if (count > MAX_GROUPS)
      throw new DipusError("limit", `${this.mesh.file}: error: a mesh may have ${grouped(MAX_GROUPS)} groups at most`);
  }

  private entryOf(heading: Heading, dimension: number, nodeSet = false): Entry {
    const name = printable(heading.name || numberedName(dimension, heading.number ?? 0));
    const label = { ...heading, name, dimension, ...(nodeSet && { nodeSet }) };
    const key = groupKey(label);
    if (!this.found.has(key)) {
      this.allow(this.found.size + 1);
      this.found.set(key, { label, rows: new IntList() });
    }
    return this.found.get(key)!;
  }

  /** Makes a group that may stay empty. */
  declare(heading: Heading, dimension: number, nodeSet = false): void {
    this.entryOf(heading, dimension, nodeSet);
  }

  /** Adds faces of a surface, each from the `Way` given. */
  addSides(heading: Heading, faces: Iterable<number>, way: number): void {
    let entry: Entry | undefined;
    for (const face of faces) {
      const row = this.mesh.rows.items[face];
      if (row < 0) continue;
      entry ??= this.entryOf(heading, 2);
      entry.rows.push(row);
      (entry.ways ??= new Map()).set(row, (entry.ways.get(row) ?? Way.unknown) | way);
    }
  }

  /** Returns a function that adds an element of any dimension to a group. */
  open(heading: Heading): (element: number) => void {
    const { dimensions, rows } = this.mesh;
    const lists: IntList[] = [];
    return (element) => {
      const dimension = dimensions.items[element];
      if (dimension >= 0) (lists[dimension] ??= this.entryOf(heading, dimension).rows).push(rows.items[element]);
    };
  }

  add(heading: Heading, elements: Iterable<number>): void {
    const join = this.open(heading);
    for (const element of elements) join(element);
  }

  addRange(heading: Heading, first: number, end: number): void {
    const join = this.open(heading);
    for (let element = first; element < end; element++) join(element);
  }

  addNodeSet(heading: Heading, points: Iterable<number>): void {
    let rows: IntList | undefined;
    for (const point of points) (rows ??= this.entryOf(heading, 0, true).rows).push(point);
  }

  /** Says that a lower element need not be in a group, since another stands for it or it is kept in some other way. */
  excuse(element: number): void {
    this.excused.push(element);
  }

  /** Also counts the lower elements that are in no group. */
  finish({ lower }: IndexedMesh): { groups: Group[]; ungrouped: number } {
    const isGrouped = lower.map(({ offsets }) => new Uint8Array(offsets.length - 1));
    const { dimensions, rows } = this.mesh;
    for (const element of this.excused.view())
      isGrouped[dimensions.items[element]]?.fill(1, rows.items[element], rows.items[element] + 1);
    // One that was declared for volumes is no group of a file that has none.
    const entries = [...this.found.values()].filter(({ label }) => label.dimension <= lower.length);
    const groups = entries.map(({ label, rows, ways }) => {
      const { dimension, nodeSet } = label;
      if (!nodeSet && dimension < lower.length) for (const row of rows.view()) isGrouped[dimension][row] = 1;
      const arePoints = dimension === 0 && !nodeSet;
      return {
        ...label,
        members: arePoints ? rows.view().map((row) => lower[0].nodes[row]) : rows.view(),
        ...(ways && { ways: Uint8Array.from(rows.view(), (row) => ways.get(row) ?? Way.asListed) }),
      };
    });
    return { groups, ungrouped: isGrouped.reduce((sum, marks) => marks.reduce((n, mark) => n + 1 - mark, sum), 0) };
  }
}
