// A group is a named set of cells, held as a bool attribute. Groups may overlap, and one name may have several dimensions.
import { DipusError } from "../base/errors.js";
import { alternatives, quoted } from "../base/words.js";
import { attach } from "./attach.js";
import type { Attribute } from "./attributes.js";
import { cells } from "./cells.js";
import { cellOrbit, type GMap } from "./gmap.js";

export const CELL_WORDS = ["vertex", "edge", "face", "volume"];

/** The attributes of all groups, or of those of one dimension. */
export function groupsOf(map: GMap, dimension?: number): Attribute[] {
  return map.attributes.filter(
    ({ spec }) => spec.group !== undefined && (dimension === undefined || spec.orbit === cellOrbit(dimension)),
  );
}

/** The attributes of the groups with a name. It is an error if there is none. */
export function groupsNamed(map: GMap, name: string): Attribute[] {
  const found = groupsOf(map).filter(({ spec }) => spec.group === name);
  if (found.length > 0) return found;
  const names = [...new Set(groupsOf(map).map(({ spec }) => spec.group!))];
  throw new DipusError("rules", `the mesh has no group named ${quoted(name)}; ${alternatives(name, names, quoted)}`);
}

/** Adds cells to a group, which is made if need be. */
export function addToGroup(map: GMap, name: string, dimension: number, members: Iterable<number>): void {
  const group = attach(map, {
    name: `(${CELL_WORDS[dimension]} group ${name})`,
    type: "bool",
    orbit: cellOrbit(dimension),
    initial: [0],
    merge: "max",
    split: "copy",
    temporary: false,
    group: name,
  });
  for (const member of members) group.store(member, [1]);
}

/** A dart of each cell of a group. */
export function membersOf(map: GMap, group: Attribute): Int32Array {
  return cells(map, group.spec.orbit).filter((cell) => group.values[group.rowOf(cell)] !== 0);
}
