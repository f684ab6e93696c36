// The numbers that nodes and elements are written with. Those that a file gave stay, and new ones follow the greatest of those.
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import type { NumberedElements } from "../../mesh/metadata.js";
import { nodesOf, PointSets } from "../../mesh/point-lists.js";
import { Tags } from "../reading/tags.js";

export class NodeNumbers {
  /** By point. */
  readonly numbers: Float64Array;
  /** No number that the mesh's file used is greater. */
  readonly lastGiven: number;
  private readonly given = new Tags();
  /** By the place of a number in `given`. */
  private readonly points: number[] = [];

  /** Points that are not `isWritten` get no new number. */
  constructor({ points, pointNumbers, metadata }: IndexedMesh, isWritten?: Uint8Array) {
    this.numbers = new Float64Array(points.length / 3);
    let last = pointNumbers ? (metadata?.lastNode ?? 0) : 0;
    pointNumbers?.forEach((number, point) => {
      if (number === 0 || isWritten?.[point] === 0 || this.given.find(number) >= 0) return;
      this.given.add((this.numbers[point] = number));
      this.points.push(point);
      last = Math.max(last, number);
    });
    this.lastGiven = last;
    for (let point = 0; point < this.numbers.length; point++)
      if (isWritten?.[point] !== 0) this.numbers[point] ||= ++last;
  }

  /** The point that has kept a number of the file, or -1. */
  pointOf(number: number): number {
    return this.points[this.given.find(number)] ?? -1;
  }
}

/** Finds the elements of a file again among cells, by the numbers of their corners. Each is found only once. */
export class OldElements {
  private readonly isTaken: Uint8Array;
  /** Most cells come in the file's order, so the element after the last is tried first. */
  private next = 0;
  /** The first element with each set of corners, and after each element the next with the same. */
  private index: { sets: PointSets; firsts: number[]; later: Int32Array } | undefined;

  constructor(
    private readonly elements: NumberedElements,
    private readonly nodes: NodeNumbers,
  ) {
    this.isTaken = new Uint8Array(elements.numbers.length);
  }

  /** The number of the element with these points as its corners, and those in its own order; or nothing. */
  take(points: Int32Array): { number: number; corners: Int32Array } | undefined {
    const { elements, nodes, isTaken, next } = this;
    if (this.isNextAsListed(points)) {
      isTaken[this.next++] = 1;
      return { number: elements.numbers[next], corners: points };
    }
    const numbers: number[] = [];
    for (let k = 0; k < points.length; k++) numbers.push(nodes.numbers[points[k]]);
    if (numbers.some((number) => number > nodes.lastGiven)) return undefined;
    const row = this.isNext(numbers) ? this.next : this.search(numbers);
    if (row < 0) return undefined;
    isTaken[row] = 1;
    this.next = row + 1;
    return { number: elements.numbers[row], corners: nodesOf(elements, row).map((number) => nodes.pointOf(number)) };
  }

  private isNextAsListed(points: Int32Array): boolean {
    const { elements, next } = this;
    const from = elements.offsets[next];
    if (this.isTaken[next] !== 0 || elements.offsets[next + 1] - from !== points.length) return false;
    for (let k = 0; k < points.length; k++)
      if (this.nodes.numbers[points[k]] !== elements.nodes[from + k]) return false;
    return true;
  }

  private isNext(numbers: number[]): boolean {
    if (this.isTaken[this.next] !== 0) return false;
    const own = nodesOf(this.elements, this.next);
    return own.every((number) => numbers.includes(number)) && numbers.every((number) => own.includes(number));
  }

  private search(numbers: number[]): number {
    const { elements, isTaken } = this;
    if (!this.index) {
      const { sets, firsts, later } = (this.index = {
        sets: new PointSets(),
        firsts: [] as number[],
        later: new Int32Array(isTaken.length),
      });
      for (let row = isTaken.length - 1; row >= 0; row--) {
        const set = sets.add([...new Set(nodesOf(elements, row))]);
        later[row] = firsts[set] ?? -1;
        firsts[set] = row;
      }
    }
    let row = this.index.firsts[this.index.sets.find([...new Set(numbers)])] ?? -1;
    while (row >= 0 && isTaken[row]) row = this.index.later[row];
    return row;
  }
}
