import { DipusError } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { grouped } from "../../base/words.js";
import { type Group, type GroupLabel, type IndexedMesh, MAX_GROUPS } from "../../mesh/indexed-mesh.js";
import { numberedName, printable } from "../names.js";
import type { MeshBuilder } from "./mesh-builder.js";

/** A group without a name is called after its dimension and its number. */
type Heading = Partial<Pick<GroupLabel, "name" | "number" | "patch">>;

/** Gathers the groups of a file. Those with one name and one dimension are one group. */
export class GroupList {
  private readonly found = new Map<string, { label: GroupLabel; rows: IntList }>();

  constructor(private readonly mesh: MeshBuilder) {}

  /** Throws if a mesh cannot have so many groups. */
  allow(count: number): void {
    if (count > MAX_GROUPS)
      throw new DipusError("limit", `${this.mesh.file}: error: a mesh may have ${grouped(MAX_GROUPS)} groups at most`);
  }

  private rowsOf(heading: Heading, dimension: number, nodeSet = false): IntList {
    const name = printable(heading.name || numberedName(dimension, heading.number ?? 0));
    const key = `${dimension} ${nodeSet} ${name}`;
    if (!this.found.has(key)) {
      this.allow(this.found.size + 1);
      this.found.set(key, { label: { ...heading, name, dimension, ...(nodeSet && { nodeSet }) }, rows: new IntList() });
    }
    return this.found.get(key)!.rows;
  }

  /** Returns a function that adds an element of any dimension to a group. */
  open(heading: Heading): (element: number) => void {
    const { dimensions, rows } = this.mesh;
    const lists: IntList[] = [];
    return (element) => {
      const dimension = dimensions.items[element];
      if (dimension >= 0) (lists[dimension] ??= this.rowsOf(heading, dimension)).push(rows.items[element]);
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
    for (const point of points) (rows ??= this.rowsOf(heading, 0, true)).push(point);
  }

  /** Also counts the lower elements that are in no group. */
  finish({ lower }: IndexedMesh): { groups: Group[]; ungrouped: number } {
    const isGrouped = lower.map(({ offsets }) => new Uint8Array(offsets.length - 1));
    const groups = [...this.found.values()].map(({ label, rows }) => {
      const { dimension, nodeSet } = label;
      if (!nodeSet && dimension < lower.length) for (const row of rows.view()) isGrouped[dimension][row] = 1;
      const arePoints = dimension === 0 && !nodeSet;
      return { ...label, members: arePoints ? rows.view().map((row) => lower[0].nodes[row]) : rows.view() };
    });
    return { groups, ungrouped: isGrouped.reduce((sum, marks) => marks.reduce((n, mark) => n + 1 - mark, sum), 0) };
  }
}
