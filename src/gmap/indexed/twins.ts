// Finds the facets that have the same points. They are sorted by their lowest point, by counting, so that each is compared with a few neighbours.
import { IntList } from "../../base/lists.js";
import { scrambled } from "../../mesh/point-lists.js";
import { batchOf, inBatches, inTurn, type Kernel, machine, sharedInts } from "../machine.js";
import { cornerFacing, type Facets, findLowestPoints, listCorners } from "./facets.js";

/** In `twinOf`: for the third of three or more facets that have the same points. None of those has a twin. */
export const CROWDED = -1;

export interface Twins {
  /** By facet: 1 + its twin, or 0 or `CROWDED`. */
  twinOf: Int32Array;
  /** By facet that has one: which of its twin's darts faces its first, counted from the twin's first. For a crowded one, which of its own faces the others' first. */
  turns: Int32Array;
}

interface Job extends Twins {
  facets: Facets;
  /** The facets of each point are those in `order` from its place in `bounds` up to the next. */
  bounds: Int32Array;
  order: Int32Array;
  each: number;
}

/** The first dart of one ring of points from which it runs as another does, or -1. Both lie in `points`. */
function turnBetween(points: Int32Array, first: number, second: number, count: number): number {
  for (let turn = 0; turn < 2 * count; turn++) {
    // The last dart is at the first corner again.
    if (points[second + (turn + 1 < 2 * count ? (turn + 1) >> 1 : 0)] !== points[first]) continue;
    let k = 1;
    while (k < count && points[first + k] === points[second + cornerFacing(k, turn, count)]) k++;
    if (k === count) return turn;
  }
  return -1;
}

export const twinKernel: Kernel<Job> = ({ facets, bounds, order, each, twinOf, turns }) => {
  const { nodes, widest } = facets;
  const corners = new Int32Array(widest);
  // For the first facet of each kind at a point: its hash, its number, its size, how many have met it, and its points.
  const kinds = new IntList();
  // Open addressing: 1 + where a kind starts, or 0.
  const table = new IntList();
  const pairAt = (from: number, to: number): void => {
    const mask = -1 >>> Math.clz32(2 * (to - from));
    const places = table.reset(mask + 1);
    for (let at = 0; at <= mask; at++) places[at] = 0;
    kinds.length = 0;
    for (let k = from; k < to; k++) {
      const facet = order[k];
      const count = listCorners(facets, facet, corners);
      kinds.reserve(4 + count);
      const { items, length: own } = kinds;
      let hash = 0;
      for (let c = 0; c < count; c++) hash = (hash + scrambled((items[own + 4 + c] = nodes[corners[c]]))) | 0;
      for (let at = hash & mask; ; at = (at + 1) & mask) {
        const kind = places[at] - 1;
        if (kind < 0) {
          places[at] = own + 1;
          items[own] = hash;
          items[own + 1] = facet;
          items[own + 2] = count;
          items[own + 3] = 0;
          kinds.length += 4 + count;
          break;
        }
        const turn =
          items[kind] === hash && items[kind + 2] === count ? turnBetween(items, kind + 4, own + 4, count) : -1;
        if (turn < 0) continue;
        meet(items[kind + 1], facet, turn, 2 * count, items[kind + 3]++);
        break;
      }
    }
  };
  const meet = (first: number, facet: number, turn: number, darts: number, others: number): void => {
    if (others === 0) {
      twinOf[first] = facet + 1;
      twinOf[facet] = first + 1;
      turns[first] = turn;
      turns[facet] = turn & 1 || turn === 0 ? turn : darts - turn;
    } else if (others === 1) {
      twinOf[twinOf[first] - 1] = 0;
      twinOf[first] = 0;
      twinOf[facet] = CROWDED;
      turns[facet] = turn;
    }
  };
  return inBatches(bounds.length - 1, each, (from, to) => {
    for (let point = from; point < to; point++)
      if (bounds[point + 1] - bounds[point] > 1) pairAt(bounds[point], bounds[point + 1]);
  });
};

/** `lowest` is room for a number for each facet. */
function sortedByLowest(facets: Facets, points: number, lowest: Int32Array): Pick<Job, "bounds" | "order"> {
  const { count } = facets;
  const [bounds, order] = [points + 1, count].map(sharedInts);
  findLowestPoints(facets, lowest);
  inTurn(count, (from, to) => {
    for (let facet = from; facet < to; facet++) bounds[lowest[facet]]++;
  });
  for (let point = 0; point < points; point++) bounds[point + 1] += bounds[point];
  inTurn(count, (from, to) => {
    for (let facet = count - 1 - from; facet >= count - to; facet--) order[--bounds[lowest[facet]]] = facet;
  });
  return { bounds, order };
}

/** Two facets are twins if no other has their points. The mesh has so many `points`. */
export function twinsOf(facets: Facets, points: number): Twins {
  const [twinOf, turns] = [facets.count, facets.count].map(sharedInts);
  const each = batchOf(points, facets.starts[facets.count]);
  const job = { facets, ...sortedByLowest(facets, points, turns), each, twinOf, turns };
  machine.share(twinKernel, job, Math.ceil(points / each), [twinOf, turns]);
  return { twinOf, turns };
}
