// Turns the groups of a mesh, which list their cells, into what formats want: something for each cell.
import type { Warn } from "../../base/errors.js";
import { isColourName, isEntityId } from "../../base/group-names.js";
import { IntList } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { EMPTY, membersIn, withMember } from "../../base/sets.js";
import { grouped, some } from "../../base/words.js";
import { type Group, type IndexedMesh, memberCount, shownGroups } from "../../mesh/indexed-mesh.js";
import { MAX_FILE_BYTES } from "../limits.js";
import { numberedName } from "../names.js";
import type { Target } from "./target.js";

/** Those that users see. */
export function groupsOf(mesh: IndexedMesh, dimension: number): Group[] {
  return shownGroups(mesh).filter((group) => group.dimension === dimension);
}

/** Cells that are in the very same groups. */
export interface Class {
  groups: Group[];
  rows: Int32Array;
}

/** For each cell of a dimension, the set of its groups by their places in `mesh.groups`. */
export function setsOf(mesh: IndexedMesh, dimension: number): Int32Array {
  const sets = new Int32Array(memberCount(mesh, dimension));
  mesh.groups.forEach((group, k) => {
    if (group.dimension === dimension) for (const row of group.members) sets[row] = withMember(sets[row], k);
  });
  return sets;
}

/** In the order of their first cells. Lower cells that are in no group are left out. */
export function classesByGroups(mesh: IndexedMesh, dimension: number): Class[] {
  const classes = new Map<number, IntList>();
  const sets = setsOf(mesh, dimension);
  for (let row = 0; row < sets.length;) {
    const [first, set] = [row, sets[row]];
    while (row < sets.length && sets[row] === set) row++;
    if (set !== EMPTY || dimension === mesh.dimension) obtain(classes, set, () => new IntList()).pushRange(first, row);
  }
  return Array.from(classes, ([set, rows]) => ({
    groups: membersIn(set).map((k) => mesh.groups[k]),
    rows: rows.view(),
  }));
}

/**
 * For each of `count` cells, the place in `groups` of the one that says most about it, or -1. Patches come first, then named
 * groups, then a model's colours, then ids such as `Face1`, and then those that have every cell. Among equals, the smallest does.
 */
export function smallestGroups(groups: readonly Group[], count: number): Int32Array {
  const chosen = new Int32Array(count).fill(-1);
  const ranks = groups.map(({ name, members, patch }) => {
    const kind = isEntityId(name) ? 3 : isColourName(name) ? 2 : 1;
    return members.length + count * (patch ? 0 : kind + (members.length === count ? 3 : 0));
  });
  const rank = (k: number): number => ranks[k];
  for (const k of [...groups.keys()].sort((a, b) => rank(a) - rank(b)))
    for (const row of groups[k].members) if (chosen[row] < 0) chosen[row] = k;
  return chosen;
}

/** The same for a format that can do no better, with a warning of the groups that lose cells. */
export function oneGroupEach(groups: readonly Group[], count: number, warn: Warn): Int32Array {
  const chosen = smallestGroups(groups, count);
  const cut = groups.filter(({ members }, k) => members.some((row) => chosen[row] !== k)).map(({ name }) => name);
  if (cut.length > 0) warn(`the format has each cell in one group only, which takes cells from ${some("group", cut)}`);
  return chosen;
}

/** Each group keeps its number, or the one in its name, if that is free in its dimension. The rest get unused ones. */
export function numberGroups(groups: readonly Group[], lowest = 1): Map<Group, number> {
  const numbers = new Map<Group, number>();
  const taken = new Set<string>();
  const used = new Set<number>();
  for (const group of groups) {
    const inName = Number(/_(-?\d+)$/.exec(group.name)?.[1]);
    const number = group.number ?? (group.name === numberedName(group.dimension, inName) ? inName : 0);
    const key = `${group.dimension} ${number}`;
    if (number === 0 || number < lowest || number !== (number | 0) || taken.has(key)) continue;
    numbers.set(group, number);
    taken.add(key);
    used.add(number);
  }
  let next = 0;
  for (const group of groups) {
    if (numbers.has(group)) continue;
    while (used.has(++next));
    numbers.set(group, next);
  }
  return numbers;
}

/** 1 for each member, among `count` cells. */
export function maskOf(members: Iterable<number>, count: number, mask: Uint8Array = new Uint8Array(count)): Uint8Array {
  for (const row of members) mask[row] = 1;
  return mask;
}

/** For a format that has a mask for each group: refuses a mesh whose masks alone would be too large a file. */
export function checkMasks(mesh: IndexedMesh, target: Target): void {
  const size = mesh.groups.reduce((sum, { nodeSet }) => sum + memberCount(mesh, nodeSet ? 0 : mesh.dimension), 0);
  if (size > MAX_FILE_BYTES)
    target.fail(
      `the format has an array for each of the ${grouped(mesh.groups.length)} groups, which would pass 2 GiB; write .msh instead`,
    );
}
