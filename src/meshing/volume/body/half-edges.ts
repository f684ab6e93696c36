// Triangles or quads that may branch, as the walls of several solids do, with the links to walk on them.
import { append } from "../../../base/lookup.js";
import { UnionFind } from "../../../base/union-find.js";
import type { Between } from "../../../geometry/faceted-model.js";

/** Side k of polygon p is the half-edge `sides * p + k`. It runs from node k to the next, and has its polygon on its left. */
export class HalfEdges {
  /** The half-edge that runs the other way between the same two solids. It is -1 unless its edge has just these two. */
  readonly twins: Int32Array;
  private readonly starting = new Map<number, number[]>();

  constructor(
    readonly nodes: ArrayLike<number>,
    readonly sides: number,
    readonly polygons: readonly Between[],
  ) {
    for (let half = 0; half < nodes.length; half++) append(this.starting, nodes[half], half);
    this.twins = new Int32Array(nodes.length).map((_, half) => {
      const others = this.between(this.to(half), nodes[half]);
      const isAlone = others.length === 1 && this.between(nodes[half], this.to(half)).length === 1;
      return isAlone && isAlike(this.ownerOf(half), this.ownerOf(others[0])) ? others[0] : -1;
    });
  }

  get vertices(): Iterable<number> {
    return this.starting.keys();
  }

  polygonOf(half: number): number {
    return Math.floor(half / this.sides);
  }

  ownerOf(half: number): Between {
    return this.polygons[this.polygonOf(half)];
  }

  next(half: number): number {
    return (half + 1) % this.sides === 0 ? half + 1 - this.sides : half + 1;
  }

  previous(half: number): number {
    return half % this.sides === 0 ? half + this.sides - 1 : half - 1;
  }

  to(half: number): number {
    return this.nodes[this.next(half)];
  }

  leaving(vertex: number): readonly number[] {
    return this.starting.get(vertex) ?? [];
  }

  between(from: number, to: number): number[] {
    return this.leaving(from).filter((half) => this.to(half) === to);
  }

  /** The next half-edge counter-clockwise about its start, or -1. */
  turn(half: number): number {
    return this.twins[this.previous(half)];
  }

  /** The half-edges counter-clockwise about a vertex, unless the polygons there are not one disc. */
  fanAt(vertex: number): number[] | undefined {
    const all = this.leaving(vertex);
    const fan = [all[0]];
    for (let half = this.turn(all[0]); half !== all[0]; half = this.turn(half)) {
      if (half < 0) return undefined;
      fan.push(half);
    }
    return fan.length === all.length ? fan : undefined;
  }

  /** The solids about some half-edges, as a text to compare. */
  solidsAt(halves: readonly number[]): string {
    return String([...new Set(halves.flatMap((half) => [this.ownerOf(half).back, this.ownerOf(half).front]))].sort());
  }

  /** Both ways. */
  over(a: number, b: number): number[] {
    return [...this.between(a, b), ...this.between(b, a)];
  }

  /**
   * The pieces that are left when the polygons are cut apart along some half-edges, which come with their twins. Gives the
   * piece of each polygon, and the Euler characteristic of each piece.
   */
  piecesWithout(isCut: (half: number) => boolean): { pieceOf: Int32Array; eulers: number[] } {
    const { twins, polygons } = this;
    const [pieces, vertices] = [new UnionFind(polygons.length), new UnionFind(twins.length)];
    const isJoined = (half: number): boolean => twins[half] >= 0 && !isCut(half);
    for (let half = 0; half < twins.length; half++) {
      if (!isJoined(half)) continue;
      pieces.join(this.polygonOf(half), this.polygonOf(twins[half]));
      vertices.join(half, this.next(twins[half]));
    }
    const eulers: number[] = [];
    const pieceOf = new Int32Array(polygons.length);
    for (let polygon = 0; polygon < polygons.length; polygon++) {
      const root = pieces.rootOf(polygon);
      pieceOf[polygon] = root === polygon ? eulers.push(0) - 1 : pieceOf[root];
      eulers[pieceOf[polygon]]++;
    }
    for (let half = 0; half < twins.length; half++)
      eulers[pieceOf[this.polygonOf(half)]] += Number(vertices.rootOf(half) === half) - (isJoined(half) ? 0.5 : 1);
    return { pieceOf, eulers };
  }
}

export function isAlike(a: Between, b: Between): boolean {
  return a.back === b.back && a.front === b.front;
}
