// Sets of small whole numbers, each stored and compared as one number. A set is a smaller set and its greatest member.
import { DipusError } from "./errors.js";
import { IntList } from "./lists.js";
import { grouped } from "./words.js";

export const EMPTY = 0;
/** Members are below this. */
const MEMBER_RANGE = 2 ** 20;
/** A `Map` holds twice as many at most. */
const MAX_SETS = 2 ** 23;

const [smaller, greatest] = [[EMPTY], [-1]];
const larger = new Map<number, number>();

/** `member` is greater than all of the set's. */
function extended(set: number, member: number): number {
  const key = set * MEMBER_RANGE + member;
  const known = larger.get(key);
  if (known !== undefined) return known;
  if (larger.size === MAX_SETS)
    throw new DipusError("limit", `the groups overlap in more than ${grouped(MAX_SETS)} ways`);
  greatest.push(member);
  larger.set(key, smaller.push(set) - 1);
  return smaller.length - 1;
}

/** In rising order. */
export function membersIn(set: number): number[] {
  const members = [];
  for (; set !== EMPTY; set = smaller[set]) members.push(greatest[set]);
  return members.reverse();
}

export function setOf(members: Iterable<number>): number {
  return [...new Set(members)].sort((a, b) => a - b).reduce(extended, EMPTY);
}

export function hasMember(set: number, member: number): boolean {
  while (greatest[set] > member) set = smaller[set];
  return greatest[set] === member;
}

export function withMember(set: number, member: number): number {
  if (member > greatest[set]) return extended(set, member);
  return hasMember(set, member) ? set : setOf([...membersIn(set), member]);
}

export function withoutMember(set: number, member: number): number {
  return hasMember(set, member) ? setOf(membersIn(set).filter((other) => other !== member)) : set;
}

export function union(a: number, b: number): number {
  return a === b || b === EMPTY ? a : a === EMPTY ? b : combined(a, b, true);
}

export function intersection(a: number, b: number): number {
  return a === b ? a : a === EMPTY || b === EMPTY ? EMPTY : combined(a, b, false);
}

const KEPT = new IntList();

/** Takes the greatest members off two sets until they are equal, and puts back those of either, or those of both. */
function combined(a: number, b: number, keepsEither: boolean): number {
  while (a !== b) {
    const top = Math.max(greatest[a], greatest[b]);
    if (keepsEither || greatest[a] === greatest[b]) KEPT.push(top);
    if (greatest[a] === top) a = smaller[a];
    if (greatest[b] === top) b = smaller[b];
  }
  const { items, length } = KEPT;
  KEPT.length = 0;
  for (let k = length - 1; k >= 0; k--) a = extended(a, items[k]);
  return a;
}
