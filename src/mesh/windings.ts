// Which way edges and faces are wound.
import { IntList } from "../base/lists.js";
import { nodesOf, type PointLists, PointSets } from "./point-lists.js";

/** How an edge or a face runs, beside the list of its points. These are bits, since it may count both ways. */
export const Way = { unknown: 0, asListed: 1, against: 2, both: 3 } as const;

export function otherWay(way: number): number {
  return ((way & 1) << 1) | (way >> 1);
}

/** Whether two lists of the `count` points of one edge or face run the same way. */
export function woundAlike(a: Int32Array, b: Int32Array, count = a.length): boolean {
  return count === 2 ? a[0] === b[0] : b[(b.indexOf(a[0]) + 1) % count] === a[1];
}

/** Numbers edges or faces from 0. Those with the same points get one number if they are wound alike. */
export class WoundLists {
  private readonly sets = new PointSets();
  /** By set: its row as it was first listed, and then its row the other way round, or -1. */
  private readonly rows = new IntList();
  private readonly ends = new IntList();
  private readonly nodes = new IntList();

  constructor(given?: PointLists) {
    this.ends.push(0);
    for (let row = 0; given && row < given.offsets.length - 1; row++) this.add(nodesOf(given, row));
  }

  get lists(): PointLists {
    return { offsets: this.ends.view(), nodes: this.nodes.view() };
  }

  private placeOf(set: number, points: Int32Array, count: number, isTurned: boolean): number {
    const first = this.nodes.items.subarray(this.ends.items[this.rows.items[2 * set]]);
    return 2 * set + Number(woundAlike(first, points, count) === isTurned);
  }

  /** The row of the first `count` points, or of those the other way round; or -1. */
  find(points: Int32Array, count = points.length, isTurned = false): number {
    const set = this.sets.find(points, count);
    return set < 0 ? -1 : this.rows.items[this.placeOf(set, points, count, isTurned)];
  }

  add(points: Int32Array, count = points.length, isTurned = false): number {
    const { rows, nodes, ends } = this;
    const set = this.sets.add(points, count);
    const isNew = 2 * set === rows.length;
    if (isNew) rows.pushAll([-1, -1]);
    const place = isNew ? 2 * set : this.placeOf(set, points, count, isTurned);
    if (rows.items[place] >= 0) return rows.items[place];
    for (let k = 0; k < count; k++) nodes.push(points[isTurned ? count - 1 - k : k]);
    ends.push(nodes.length);
    return (rows.items[place] = ends.length - 2);
  }
}

/**
 * Gives each edge or face whose way is unknown that of its neighbours. Where none of those has one, it starts from a list
 * as it is. Returns the lists that it had to start from.
 */
export function spreadWays(lists: PointLists, ways: Uint8Array): number[] {
  const joints = new PointSets();
  // A joint is a point of an edge, or an edge of a face. It lists each that meets there, and the way that it passes.
  const meetings: [number, number][][] = [];
  const passes = Array.from(ways, (_, row) => {
    const points = nodesOf(lists, row);
    return Array.from(points, (point, at): [number, number] => {
      const next = points[(at + 1) % points.length];
      const [joint, pass] =
        points.length === 2 ? [joints.add([point]), at] : [joints.add([point, next]), Number(point < next)];
      (meetings[joint] ??= []).push([row, pass]);
      return [joint, pass];
    });
  });
  const spreadFrom = (front: number[]): void => {
    for (const row of front) {
      for (const [joint, pass] of passes[row]) {
        for (const [other, otherPass] of meetings[joint].splice(0)) {
          if (ways[other] !== Way.unknown) continue;
          ways[other] = pass === otherPass ? otherWay(ways[row]) : ways[row];
          front.push(other);
        }
      }
    }
  };
  spreadFrom([...ways.keys()].filter((row) => ways[row] !== Way.unknown));
  const starts: number[] = [];
  for (let row = 0; row < ways.length; row++) {
    if (ways[row] !== Way.unknown) continue;
    ways[row] = Way.asListed;
    starts.push(row);
    spreadFrom([row]);
  }
  return starts;
}
