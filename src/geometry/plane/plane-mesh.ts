// Triangles in a plane, which stay constrained Delaunay in a metric as nodes are added.
import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { obtain } from "../../base/lookup.js";
import type { QuadraticForm } from "../nurbs/differential.js";
import { boundsOf, distance, type Vec } from "../vector.js";
import { type Pair, type PlaneNode, type Side, turnOf } from "./outline.js";

export type Triangle = [number, number, number];

export function edgesOf([a, b, c]: Triangle): Pair[] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}

/** The product in a metric of the steps from one point to two others. */
export function productIn([xx, xy, yy]: QuadraticForm, from: Pair, a: Pair, b: Pair): number {
  const ax = a[0] - from[0];
  const ay = a[1] - from[1];
  const bx = b[0] - from[0];
  const by = b[1] - from[1];
  return xx * ax * bx + xy * (ax * by + ay * bx) + yy * ay * by;
}

export class PlaneMesh {
  /** `apexes[a].get(b)` is the third node of the triangle to the left of the way from a to b. */
  private readonly apexes: Map<number, number>[];
  private readonly fixed = new Map<number, Set<number>>();
  /** Every triangle that was made, in order, whether or not it still stands. */
  readonly made: Triangle[] = [];

  constructor(
    readonly nodes: PlaneNode[],
    private readonly metricAt: (xy: Pair) => QuadraticForm,
  ) {
    this.apexes = nodes.map(() => new Map());
  }

  /** Fills an outline whose sides do not cross. It fails if they do not enclose a region, as when a hole lies outside. */
  fill(sides: readonly Side[]): boolean {
    const points = this.nodes.map(({ xy }) => xy);
    const [low, high] = boundsOf(points.map((xy): Vec => [...xy, 0]));
    const margin = distance(low, high);
    // A frame keeps straight runs of nodes off the hull.
    for (const x of [low[0] - margin, high[0] + margin])
      for (const y of [low[1] - margin, high[1] + margin]) points.push([x, y]);
    const delaunay = Delaunator.from(points);
    try {
      new Constrainautor(
        delaunay,
        sides.map(({ ends }) => ends),
      );
    } catch {
      return false;
    }
    const all = points.map(() => new Map<number, number>());
    for (let at = 0; at < delaunay.triangles.length; at += 3) {
      const [a, c, b] = delaunay.triangles.subarray(at, at + 3);
      edgesOf([a, b, c]).forEach(([from, to], k) => all[from].set(to, [c, a, b][k]));
    }
    for (const { ends } of sides)
      for (const [a, b] of [ends, ends.toReversed()]) obtain(this.fixed, a, () => new Set()).add(b);
    const front = sides.flatMap(({ ends, inner }) => (inner ? [] : [ends]));
    const borders = new Set(front.map(String));
    for (const [a, b] of front) {
      const c = all[a].get(b);
      if (c === undefined || c >= this.nodes.length) return false;
      if (this.apex(a, b) !== undefined) continue;
      this.add([a, b, c]);
      for (const [p, q] of edgesOf([a, b, c])) if (!borders.has(`${p},${q}`)) front.push([q, p]);
    }
    if (sides.some(({ ends: [a, b], inner }) => !inner && this.apex(b, a) !== undefined)) return false;
    this.legalise(this.triangles.flatMap(edgesOf).filter(([a, b]) => a < b));
    return true;
  }

  get triangles(): Triangle[] {
    return this.apexes.flatMap((apexes, a) =>
      [...apexes].flatMap(([b, c]): Triangle[] => (a < b && a < c ? [[a, b, c]] : [])),
    );
  }

  apex(a: number, b: number): number | undefined {
    return this.apexes[a].get(b);
  }

  isFixed(a: number, b: number): boolean {
    return this.fixed.get(a)?.has(b) ?? false;
  }

  /** The sides at a node, by their other ends. */
  fixedAt(node: number): Iterable<number> {
    return this.fixed.get(node) ?? [];
  }

  centreOf(nodes: readonly number[]): Pair {
    const sum = (axis: number): number => nodes.reduce((total, node) => total + this.nodes[node].xy[axis], 0);
    return [sum(0) / nodes.length, sum(1) / nodes.length];
  }

  private add(triangle: Triangle): void {
    edgesOf(triangle).forEach(([a, b], k) => this.apexes[a].set(b, triangle[(k + 2) % 3]));
    this.made.push(triangle);
  }

  /** The triangle that holds a point, if a walk from another comes to it without crossing a side. */
  locate(xy: Pair, start: Triangle): Triangle | undefined {
    let triangle = start;
    for (let steps = 0; steps < 64; steps++) {
      const exit = edgesOf(triangle).find(([a, b]) => turnOf(this.nodes[a].xy, this.nodes[b].xy, xy) < 0);
      if (!exit) return triangle;
      if (this.isFixed(...exit)) break;
      triangle = [exit[1], exit[0], this.apex(exit[1], exit[0])!];
    }
    return undefined;
  }

  /** Puts a node in a triangle. */
  insert(xy: Pair, triangle: Triangle): void {
    this.fan(xy, edgesOf(triangle));
  }

  /** Puts a node in the middle of an edge that is not a side. Rounding may leave no room for one. */
  split(a: number, b: number): boolean {
    const c = this.apex(a, b)!;
    const d = this.apex(b, a)!;
    const xy = this.centreOf([a, b]);
    const rim: Pair[] = [
      [b, c],
      [c, a],
      [a, d],
      [d, b],
    ];
    if (!rim.every(([p, q]) => turnOf(this.nodes[p].xy, this.nodes[q].xy, xy) > 0)) return false;
    this.unlink(a, b);
    this.fan(xy, rim);
    return true;
  }

  private unlink(a: number, b: number): void {
    this.apexes[a].delete(b);
    this.apexes[b].delete(a);
  }

  private fan(xy: Pair, rim: Pair[]): void {
    const hub = this.nodes.push({ xy, point: -1 }) - 1;
    this.apexes.push(new Map());
    for (const [a, b] of rim) this.add([a, b, hub]);
    this.legalise(rim);
  }

  /** Flips edges whose opposite angles add up to more than pi. In a metric that varies, flips might go round, so they are counted. */
  private legalise(edges: Pair[]): void {
    for (let left = 200 + 50 * edges.length; edges.length > 0 && left > 0;) {
      const [a, b] = edges.pop()!;
      const c = this.apex(a, b);
      const d = this.apex(b, a);
      if (c === undefined || d === undefined || this.isFixed(a, b)) continue;
      const p = this.nodes[a].xy;
      const q = this.nodes[b].xy;
      const r = this.nodes[c].xy;
      const s = this.nodes[d].xy;
      if (!(turnOf(r, p, s) > 0 && turnOf(s, q, r) > 0)) continue;
      const metric = this.metricAt(this.centreOf([a, b, c, d]));
      const atC = productIn(metric, r, p, q) * turnOf(q, p, s);
      const atD = productIn(metric, s, p, q) * turnOf(p, q, r);
      const margin = 1e-6 * productIn(metric, p, q, q) * (turnOf(q, p, s) + turnOf(p, q, r));
      if (!(atC + atD < -margin)) continue;
      this.unlink(a, b);
      this.add([c, a, d]);
      this.add([d, b, c]);
      edges.push([c, a], [a, d], [d, b], [b, c]);
      left--;
    }
  }
}
