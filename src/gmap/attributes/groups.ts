// A group is a named set of cells. Groups may overlap, and one name may have several dimensions. Each cell holds the
// set of its groups as one number, so that a thousand groups cost an edit no more than one does.
import { DipusError } from "../../base/errors.js";
import { IntList, range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { EMPTY, membersIn, withMember, withoutMember } from "../../base/sets.js";
import { alternatives, grouped, quoted } from "../../base/words.js";
import { type GroupLabel, isHidden, MAX_GROUPS, shownGroups } from "../../mesh/indexed-mesh.js";
import { CELL_WORDS } from "../../mesh/reference-cells.js";
import { cells, cellsHolding } from "../cells.js";
import { cellOrbit, type GMap, type MapGroup, VERTEX } from "../gmap.js";
import { attach, detach } from "./attach.js";
import type { Attribute, AttributeSpec } from "./attributes.js";

/** An attribute whose values are sets of groups. */
export function groupHolder(name: string, orbit: number): AttributeSpec {
  return { name, type: "int", orbit, initial: [EMPTY], merge: "union", split: "copy", temporary: true };
}

/** By dimension. */
export const GROUP_SETS = range(4).map((dimension) =>
  groupHolder(`(${CELL_WORDS[dimension]} groups)`, cellOrbit(dimension)),
);
/** A vertex that is put between others is in the node sets that all of them are in. */
export const NODE_SETS = groupHolder("(node sets)", VERTEX);

export function holderOf({ dimension, nodeSet }: GroupLabel): AttributeSpec {
  return nodeSet ? NODE_SETS : GROUP_SETS[dimension];
}

/** The attribute that holds the groups of the cells of one dimension, node sets aside, if there are any. */
export function groupSetsOf(map: GMap, dimension: number): Attribute | undefined {
  return map.attribute(GROUP_SETS[dimension].name);
}

export function nodeSetsOf(map: GMap): Attribute | undefined {
  return map.attribute(NODE_SETS.name);
}

/** Of those in a set that users see. */
export function groupNames(map: GMap, set: number): string[] {
  // A group's place is its id, unless earlier ones were dropped.
  const named = (id: number): MapGroup =>
    map.groups[id]?.id === id ? map.groups[id] : map.groups.find((group) => group.id === id)!;
  return shownGroups({ groups: membersIn(set).map(named) }).map(({ name }) => name);
}

/** It is an error if there is none. */
export function groupsNamed(map: GMap, name: string): MapGroup[] {
  const found = map.groups.filter((group) => group.name === name && !isHidden(group));
  if (found.length > 0) return found;
  const names = [...new Set(shownGroups(map).map((group) => group.name))];
  throw new DipusError("rules", `the mesh has no group named ${quoted(name)}; ${alternatives(name, names, quoted)}`);
}

/** Gives a map further groups, as yet empty. */
export function addGroups(map: GMap, labels: readonly GroupLabel[]): MapGroup[] {
  const first = (map.groups.at(-1)?.id ?? -1) + 1;
  if (first + labels.length > MAX_GROUPS)
    throw new DipusError("limit", `a mesh may have ${grouped(MAX_GROUPS)} groups at most`);
  const groups = labels.map((label, k) => ({ ...label, id: first + k }));
  map.groups = [...map.groups, ...groups];
  for (const spec of new Set(groups.map(holderOf))) attach(map, spec);
  return groups;
}

function groupAt(map: GMap, name: string, dimension: number): MapGroup | undefined {
  return map.groups.find((group) => group.name === name && group.dimension === dimension && !isHidden(group));
}

/** Adds cells to a group, which is made if need be. */
export function addToGroup(map: GMap, name: string, dimension: number, members: Iterable<number>): void {
  const group = groupAt(map, name, dimension) ?? addGroups(map, [{ name, dimension }])[0];
  const { values, layer } = attach(map, holderOf(group));
  for (const member of members) values[layer.slotOf[member]] = withMember(values[layer.slotOf[member]], group.id);
}

export function removeFromGroup(map: GMap, name: string, dimension: number, members: Iterable<number>): void {
  const groups = groupsNamed(map, name).filter((group) => group.dimension === dimension);
  if (groups.length === 0)
    throw new DipusError(
      "rules",
      `the group ${quoted(name)} has no ${dimension === 0 ? "vertices" : `${CELL_WORDS[dimension]}s`}`,
    );
  const held = groups.map((group) => ({ id: group.id, sets: attach(map, holderOf(group)) }));
  for (const member of members)
    for (const { id, sets } of held) sets.store(member, [withoutMember(sets.values[sets.rowOf(member)], id)]);
}

/** Drops one group, if there is one. */
export function dropGroup(map: GMap, name: string, dimension: number): void {
  const group = groupAt(map, name, dimension);
  if (!group) return;
  removeFromGroup(map, name, dimension, cells(map, cellOrbit(dimension)));
  map.groups = map.groups.filter((own) => own !== group);
}

/** Drops the groups that some holders hold, and returns the names of those that users see. */
export function dropGroups(map: GMap, holders: readonly AttributeSpec[]): string[] {
  const dropped = shownGroups(map).filter((group) => holders.includes(holderOf(group)));
  map.groups = map.groups.filter((group) => !holders.includes(holderOf(group)));
  for (const { name } of holders) detach(map, name);
  return dropped.map(({ name }) => name);
}

/** By the id of each group that has members: a dart of each. */
export function membersByGroup(map: GMap): Map<number, IntList> {
  const members = new Map<number, IntList>();
  for (const { name } of [...GROUP_SETS, NODE_SETS]) {
    const sets = map.attribute(name);
    if (sets) sortIntoGroups(sets, cellsHolding(map, sets, EMPTY), (id) => obtain(members, id, () => new IntList()));
  }
  return members;
}

/** Appends each of some cells to the lists of its groups: its dart, or `asRows` its place among those given. */
export function sortIntoGroups(
  sets: Attribute,
  darts: Int32Array,
  listOf: (id: number) => IntList | undefined,
  asRows = false,
): void {
  let [last, lists] = [EMPTY, [] as IntList[]];
  for (let row = 0; row < darts.length; row++) {
    const set = sets.values[sets.rowOf(darts[row])];
    if (set !== last) [last, lists] = [set, membersIn(set).flatMap((id) => listOf(id) ?? [])];
    for (let k = 0; k < lists.length; k++) lists[k].push(asRows ? row : darts[row]);
  }
}
