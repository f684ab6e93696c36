// How finely a block structure is to be meshed: a count of cells for each sheet, and a grading at each end of each edge.
import { range } from "../../base/lists.js";
import type { AttributeSpec } from "../../gmap/attributes/attributes.js";
import { EDGE, type GMap, VERTEX } from "../../gmap/gmap.js";

/** A sheet has the most of any edge that it crosses. */
export const INTERVALS: AttributeSpec = {
  name: "(intervals)",
  type: "int",
  orbit: EDGE,
  initial: [1],
  merge: "max",
  split: "copy",
  temporary: true,
};

/** How many times smaller the cell at this end of an edge is than the largest. */
export const GRADING: AttributeSpec = { ...INTERVALS, name: "(grading)", type: "real", orbit: EDGE & VERTEX };

/** By the names that rules know them by. */
export const SPACING: ReadonlyMap<string, AttributeSpec> = new Map([
  ["intervals", INTERVALS],
  ["grading", GRADING],
]);

export function isSpacing(spec: AttributeSpec): boolean {
  return spec === INTERVALS || spec === GRADING;
}

/** The intervals of the sheet that has these darts. */
export function intervalsOf(map: GMap, darts: Int32Array): number {
  const intervals = map.attribute(INTERVALS.name);
  return intervals ? darts.reduce((most, dart) => Math.max(most, intervals.values[intervals.rowOf(dart)]), 1) : 1;
}

/** The sizes of the cells along an edge, which add up to 1. They grow from both ends at one rate, until they meet. */
function cellSizes(count: number, start: number, end: number): number[] {
  const near = Math.log(start);
  const far = Math.log(end);
  const rate = (near + far) / (count - 1 || 1);
  const sizes = range(count).map((k) => Math.exp(Math.min(k * rate - near, (count - 1 - k) * rate - far)));
  const total = sizes.reduce((a, b) => a + b);
  return sizes.map((size) => size / total);
}

/** How far along an edge each of its cells starts, and then 1. */
export function startsOf(sizes: readonly number[]): number[] {
  const starts = [0];
  for (const size of sizes) starts.push(starts.at(-1)! + size);
  return starts.map((start) => start / starts.at(-1)!);
}

/** What becomes of one edge that is divided. */
export interface SpacedCuts {
  /** From 0 to 1, with one more than there are parts. */
  fractions: number[];
  /** At the start and the end of each part. */
  gradings: number[];
}

/** A sheet, and how it is to be divided. Everything is counted from the side that its slices start on. */
export class Division {
  /** How many of the sheet's intervals come before each cut, from 0 to all. */
  readonly shares: number[];
  private readonly known = new Map<string, SpacedCuts>();

  /** Without `cuts`, the parts follow the gradings. `gradings` are those of the edge that the intervals are shared by. */
  constructor(
    readonly slices: Int32Array,
    readonly parts: number,
    intervals: number,
    gradings: readonly [number, number],
    private readonly cuts?: readonly number[],
  ) {
    const count = Math.max(intervals, parts);
    const starts = cuts && startsOf(cellSizes(count, ...gradings));
    const nearestTo = (cut: number): number => starts!.findIndex((start, k) => start + starts![k + 1] > 2 * cut);
    this.shares = [0];
    for (let k = 1; k < parts; k++) {
      const wanted = cuts ? nearestTo(cuts[k - 1]) : Math.round((k * count) / parts);
      this.shares.push(Math.min(Math.max(wanted < 0 ? count : wanted, this.shares[k - 1] + 1), count - parts + k));
    }
    this.shares.push(count);
  }

  /** For an edge with these gradings at its ends. One that runs `backwards` is answered in its own direction. */
  cutsOf(start: number, end: number, backwards: boolean): SpacedCuts {
    const key = `${start} ${end} ${backwards}`;
    if (!this.known.has(key))
      this.known.set(key, backwards ? reversed(this.divide(end, start)) : this.divide(start, end));
    return this.known.get(key)!;
  }

  private divide(start: number, end: number): SpacedCuts {
    const { shares, parts, cuts } = this;
    const sizes = cellSizes(shares[parts], start, end);
    const starts = startsOf(sizes);
    const graded = (k: number): number => {
      const cell = (k * sizes.length) / parts;
      return start === 1 && end === 1
        ? k / parts
        : starts[Math.floor(cell)] + (cell % 1) * (sizes[Math.floor(cell)] ?? 0);
    };
    const gradings = range(parts).flatMap((k) => {
      const own = sizes.slice(shares[k], shares[k + 1]);
      const largest = own.reduce((a, b) => Math.max(a, b));
      return [largest / own[0], largest / own.at(-1)!];
    });
    return { fractions: cuts ? [0, ...cuts, 1] : range(parts + 1).map(graded), gradings };
  }
}

function reversed({ fractions, gradings }: SpacedCuts): SpacedCuts {
  return { fractions: fractions.map((fraction) => 1 - fraction).reverse(), gradings: [...gradings].reverse() };
}
