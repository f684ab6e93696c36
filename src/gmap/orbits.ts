import { IntList } from "../base/lists.js";
import { clearFlags } from "./flags.js";
import { type GMap, labelsOf, REMOVED, SEEN } from "./gmap.js";

/** Labels to follow from left to right: [1, 0, 1] is α1α0α1. */
export type Word = readonly number[];

/** An orbit type: the bits of its labels, or its generators as words. */
export type Orbit = number | readonly Word[];

export function generatorsOf(orbit: Orbit): readonly Word[] {
  return typeof orbit === "number" ? labelsOf(orbit).map((label) => [label]) : orbit;
}

/** The dart that a word leads to. */
export function follow(links: Int32Array, dart: number, word: Word): number {
  let end = dart;
  for (let k = 0; k < word.length; k++) end += links[4 * end + word[k]];
  return end;
}

/** All the labels that an orbit type follows, as bits. */
export function labelBits(orbit: Orbit): number {
  return typeof orbit === "number" ? orbit : orbit.flat().reduce((bits, label) => bits | (1 << label), 0);
}

export function orbitFrom(generators: readonly (readonly number[])[]): Orbit {
  return generators.every((word) => word.length === 1) ? labelBits(generators) : generators;
}

/** Appends the orbit of a dart that is not yet `SEEN` to `found`, breadth first, and marks it `SEEN`. */
export function walk(map: GMap, start: number, orbit: Orbit, found: IntList): void {
  if (typeof orbit !== "number") return walkWords(map, start, orbit, found);
  const { links, flags } = map;
  let next = found.length;
  found.push(start);
  flags[start] |= SEEN;
  let { items, length } = found;
  for (; next < length; next++) {
    if (length + 4 > items.length) {
      found.length = length;
      found.reserve(4);
      items = found.items;
    }
    const dart = items[next];
    const at = dart << 2;
    if (orbit & 1) length = meet(flags, items, length, (dart + links[at]) | 0);
    if (orbit & 2) length = meet(flags, items, length, (dart + links[at | 1]) | 0);
    if (orbit & 4) length = meet(flags, items, length, (dart + links[at | 2]) | 0);
    if (orbit & 8) length = meet(flags, items, length, (dart + links[at | 3]) | 0);
  }
  found.length = length;
}

/** Marks a dart and puts it at the end of a list, unless it is marked. Gives the list's new length. */
function meet(flags: Uint8Array, items: Int32Array, length: number, dart: number): number {
  const own = flags[dart];
  if (own & SEEN) return length;
  flags[dart] = own | SEEN;
  items[length] = dart;
  return (length + 1) | 0;
}

function walkWords(map: GMap, start: number, words: readonly (readonly number[])[], found: IntList): void {
  const { links, flags } = map;
  found.push(start);
  flags[start] |= SEEN;
  for (let next = found.length - 1; next < found.length; next++) {
    for (const word of words) {
      const other = follow(links, found.items[next], word);
      if (flags[other] & SEEN) continue;
      flags[other] |= SEEN;
      found.push(other);
    }
  }
}

/** Clears `SEEN` on the darts of a list. */
export function unmark(map: GMap, { items, length }: IntList): void {
  const { flags } = map;
  for (let k = 0; k < length; k++) flags[items[k]] &= ~SEEN;
}

export function unmarkAll(map: GMap): void {
  clearFlags(map, SEEN);
}

/** Fills `found` with the orbit of a dart, and leaves no marks. */
export function collect(map: GMap, dart: number, orbit: Orbit, found: IntList): IntList {
  found.length = 0;
  walk(map, dart, orbit, found);
  unmark(map, found);
  return found;
}

/** Appends the orbit of two labels, in the order of `walk`. Two walkers go round it both ways, so it needs no marks. */
export function listRing(map: GMap, start: number, i: number, j: number, found: IntList): IntList {
  const { links } = map;
  let a = start;
  let b = start;
  found.push(start);
  // A walker that meets a free link is -1 from then on.
  for (let label = i; a >= 0 || b >= 0; label ^= i ^ j) {
    if (a >= 0) {
      const step = links[4 * a + label];
      if (step !== 0 && a + step === b) break;
      a = step === 0 ? -1 : a + step;
      if (a >= 0) found.push(a);
    }
    if (b >= 0) {
      const step = links[4 * b + (label ^ i ^ j)];
      if (step !== 0 && b + step === a) break;
      b = step === 0 ? -1 : b + step;
      if (b >= 0) found.push(b);
    }
  }
  return found;
}

/** As `walk`, for the orbit of two labels. */
export function walkRing(map: GMap, start: number, i: number, j: number, found: IntList): void {
  const from = found.length;
  const { items, length } = listRing(map, start, i, j, found);
  const { flags } = map;
  for (let k = from; k < length; k++) flags[items[k]] |= SEEN;
}

let spare = new IntList();

/** An empty list for one walk. Growing a new one costs more than a small walk does; a large one is not kept. */
function spareList(): IntList {
  if (spare.items.length > 2 ** 16) spare = new IntList();
  spare.length = 0;
  return spare;
}

export function orbitOf(map: GMap, dart: number, orbit: Orbit): Int32Array {
  return collect(map, dart, orbit, spareList()).view().slice();
}

/** The first of `darts` in each orbit that has some. Its cost follows those orbits. */
export function distinctOrbits(map: GMap, darts: Iterable<number>, orbit: Orbit): number[] {
  const firsts: number[] = [];
  const walked = spareList();
  for (const dart of darts) {
    if (map.flags[dart] & SEEN) continue;
    firsts.push(dart);
    walk(map, dart, orbit, walked);
  }
  unmark(map, walked);
  return firsts;
}

/** All the darts in the orbits of some. */
export function closureOf(map: GMap, darts: Iterable<number>, orbit: Orbit): Int32Array {
  const walked = new IntList();
  for (const dart of darts) if ((map.flags[dart] & SEEN) === 0) walk(map, dart, orbit, walked);
  unmark(map, walked);
  return walked.view();
}

/** Calls `visit` with the darts of each orbit in turn, lowest dart first. It may not start a walk of its own. */
export function forEachOrbit(map: GMap, orbit: Orbit, visit: (darts: IntList) => void): void {
  const { flags, size } = map;
  const darts = new IntList();
  try {
    for (let dart = 0; dart < size; dart++) {
      if (flags[dart] & (SEEN | REMOVED)) continue;
      darts.length = 0;
      walk(map, dart, orbit, darts);
      visit(darts);
    }
  } finally {
    unmarkAll(map);
  }
}
