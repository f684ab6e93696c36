// Sorts the elements of a mesh into Exodus's blocks, which do not overlap and have one type each.
import { isColourName, isEntityId } from "../../base/group-names.js";
import { obtain } from "../../base/lookup.js";
import { some } from "../../base/words.js";
import { type Group, shownGroups } from "../../mesh/indexed-mesh.js";
import type { ElementType } from "../abaqus/elements.js";
import type { Listing } from "../abaqus/listing.js";
import type { Target } from "../writing/target.js";
import { familyOf, topologyOf } from "./elements.js";

export interface WrittenBlock {
  /** It has none if its elements are in no group that is a block. */
  group?: Group;
  /** Set if the group needs several blocks. */
  isPart: boolean;
  dimension: number;
  family: string;
  /** That of its first element. An empty block has none. */
  type?: ElementType;
  /** In the order of their numbers. */
  rows: number[];
}

/** The rows of the elements of a group, if it is one of elements. */
export function elementsOf(listing: Listing, { dimension, role, members }: Group): Int32Array | undefined {
  if (dimension === listing.mesh.dimension) return role === "surface" ? undefined : members;
  const rows =
    role === "elements" && dimension > 0 ? members.map((row) => listing.elementAt(dimension, row)) : undefined;
  return rows?.includes(-1) ? undefined : rows;
}

/** Those that were blocks come first. Then come named groups, large before small; and last those that have every cell. */
function candidates(listing: Listing): Group[] {
  const count = listing.mesh.types.length;
  const rank = ({ block, members, name }: Group): number =>
    block ? 0 : (isEntityId(name) ? 3 : isColourName(name) ? 2 : 1) + (members.length === count ? 3 : 0);
  return shownGroups(listing.mesh)
    .filter((group) => elementsOf(listing, group))
    .sort((a, b) => rank(a) - rank(b) || b.members.length - a.members.length);
}

/** A block keeps its family, as its file spelt it, for the elements that have that shape. */
function familyIn(group: Group | undefined, type: ElementType): string {
  const given = group?.block?.type ?? "";
  const topology = topologyOf(given, Number(/\d+$/.exec(given)), 3);
  return topology && topology.like.dimension === type.dimension && topology.like.shape === type.shape
    ? topology.family
    : familyOf(topology?.like.dimension === 2 && type.dimension === 2 ? { ...topology.like, shape: type.shape } : type);
}

/** Returns the blocks in the order of their groups, and the groups of elements that are not just one block. */
export function blocksOf(listing: Listing, { warn }: Target): { blocks: WrittenBlock[]; sets: Group[] } {
  const owners = listing.elements.map(({ types }) => new Array<Group | undefined>(types.length));
  const [chosen, overlapping] = [new Set<Group>(), [] as Group[]];
  for (const group of candidates(listing)) {
    const [rows, own] = [elementsOf(listing, group)!, owners[group.dimension]];
    if (rows.some((row) => own[row])) overlapping.push(group);
    else {
      chosen.add(group);
      for (const row of rows) own[row] = group;
    }
  }
  const groups = [...listing.mesh.groups.filter((group) => chosen.has(group)), undefined];
  const found = new Map(groups.map((group) => [group, new Map<string, WrittenBlock>()]));
  const byType = new Map(groups.map((group) => [group, new Map<ElementType, WrittenBlock>()]));
  listing.forEach((dimension, row, type) => {
    const group = owners[dimension][row];
    const open = (): WrittenBlock => {
      const family = familyIn(group, type);
      const key = `${family} ${type.corners}`;
      return obtain(found.get(group)!, key, () => ({ group, isPart: false, dimension, family, type, rows: [] }));
    };
    obtain(byType.get(group)!, type, open).rows.push(row);
  });
  const blocks = [...found].flatMap(([group, own]): WrittenBlock[] =>
    group && own.size === 0
      ? [{ group, isPart: false, dimension: group.dimension, family: "", rows: [] }]
      : [...own.values()].map((block) => ({ ...block, isPart: own.size > 1 })),
  );
  for (const { dimension, rows } of blocks) {
    const { numbers } = listing.elements[dimension];
    rows.sort((a, b) => numbers[a] - numbers[b]);
  }
  const mixed = [...chosen].filter((group) => found.get(group)!.size > 1);
  const named = (own: Group[]): string =>
    some(
      "group",
      own.map(({ name }) => name),
    );
  if (mixed.length > 0) warn(`a block has one type of element, so there is one for each type in ${named(mixed)}`);
  if (overlapping.length > 0) warn(`blocks cannot overlap, so there is only an element set for ${named(overlapping)}`);
  return { blocks, sets: [...mixed, ...overlapping] };
}
