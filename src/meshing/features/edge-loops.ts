/*
 * The loops of edges along which a feature may be cut off, and how two of them are related (Lu, Gadh and Tautges, 3.2
 * and 3.3).
 */
import { range } from "../../base/lists.js";
import { groupedBy } from "../../base/lookup.js";
import type { AnalyticSurface, ModelTopology } from "../../geometry/model-topology.js";
import type { Vec } from "../../geometry/vector.js";
import type { Coedge, Solid, SolidEdge } from "../topology/solids.js";
import { areAlike, heightOver } from "./analytic.js";

export interface Loop {
  /** Closed and of one convexity, closed and of several, or open. */
  kind: "PLoop" | "SLoop" | "HLoop";
  edges: SolidEdge[];
  /** The coedges on its left, and those on its right. */
  sides: Coedge[][];
}

export type Relation = "joint" | "intersected" | "coplanar" | "disjoint";

function byVertex(edges: Iterable<SolidEdge>): Map<number, SolidEdge[]> {
  return groupedBy(edges, ({ ends }) => ends);
}

const beyond = ({ ends }: SolidEdge, vertex: number): number => ends[ends[0] === vertex ? 1 : 0];

function linked(kind: Loop["kind"], edges: SolidEdge[], start: number): Loop {
  let at = start;
  const pairs = edges.map((edge) => {
    const isForward = edge.ends[0] === at;
    at = beyond(edge, at);
    return isForward ? edge.coedges : edge.coedges.toReversed();
  });
  return { kind, edges, sides: [0, 1].map((side) => pairs.map((pair) => pair[side])) };
}

/** The shortest closed link through each of some edges that is not yet in one, among others. */
function cyclesThrough(seeds: readonly SolidEdge[], among: readonly SolidEdge[]): Loop[] {
  const at = byVertex(among);
  const used = new Set<SolidEdge>();
  return seeds.flatMap((seed) => {
    const ways = new Map([[seed.ends[1], [seed]]]);
    for (const [vertex, way] of used.has(seed) ? [] : ways) {
      if (vertex === seed.ends[0]) {
        for (const edge of way) used.add(edge);
        return linked(way.every(({ convexity }) => convexity === seed.convexity) ? "PLoop" : "SLoop", way, vertex);
      }
      for (const edge of at.get(vertex)!)
        if (edge !== seed && !ways.has(beyond(edge, vertex))) ways.set(beyond(edge, vertex), [...way, edge]);
    }
    return [];
  });
}

/** Each runs on until its edges end or branch. */
function chainsOf(edges: readonly SolidEdge[]): Loop[] {
  const at = byVertex(edges);
  const left = new Set(edges);
  return [...at].flatMap(([start, own]) =>
    (own.length === 2 ? [] : own).flatMap((first) => {
      const chain: SolidEdge[] = [];
      for (let [vertex, edge]: [number, SolidEdge?] = [start, first]; edge && left.delete(edge);) {
        chain.push(edge);
        vertex = beyond(edge, vertex);
        edge = at.get(vertex)!.length === 2 ? at.get(vertex)!.find((next) => left.has(next)) : undefined;
      }
      return chain.length > 0 ? linked("HLoop", chain, start) : [];
    }),
  );
}

/**
 * The loops of one piece. Closed ones are shortest cycles among its concave, hybrid and blend edges; open ones are the
 * chains of concave edges that are left. The piece is not changed.
 */
export class LoopPool {
  readonly loops: Loop[];
  readonly tolerance: number;

  constructor(
    readonly topology: ModelTopology,
    { edges }: Solid,
  ) {
    this.tolerance = 1e-6 * Math.cbrt(topology.pieces.reduce((sum, { volume }) => sum + volume, 0));
    const concave = edges.filter(({ convexity }) => convexity === "concave");
    const pure = cyclesThrough(concave, concave);
    const open = concave.filter((edge) => !pure.some((loop) => loop.edges.includes(edge)));
    const hybrid = edges.filter(({ convexity }) => convexity === "hybrid");
    // A seam or an imprint bounds no feature, but the edge of a fillet may.
    const blends = edges.filter(
      ({ convexity, coedges: [a, b] }) => convexity === "neutral" && a.faceUse !== b.faceUse && !this.areAlike(a, b),
    );
    const mixed = cyclesThrough([...open, ...hybrid], [...open, ...hybrid, ...blends]);
    this.loops = [...pure, ...mixed, ...chainsOf(open)];
  }

  /** Seven on each edge. Any three points are in a plane, so an edge's own samples do not tell how flat it is. */
  pointsAlong(edges: readonly SolidEdge[]): Vec[] {
    return edges.flatMap(({ curve }) => {
      const { at, ends } = this.topology.curves[curve];
      return range(7).map((k) => at(ends[0].t + ((k + 0.5) / 7) * (ends[1].t - ends[0].t)).point);
    });
  }

  analyticSurfaceOf({ faceUse }: Coedge): AnalyticSurface | undefined {
    return this.topology.faces[faceUse.face].analytic;
  }

  areAlike(a: Coedge, b: Coedge): boolean {
    return areAlike(this.analyticSurfaceOf(a), this.analyticSurfaceOf(b), this.tolerance);
  }

  /** Whether two sides of loops have the same surfaces to extend. */
  areCoplanar(a: readonly Coedge[], b: readonly Coedge[]): boolean {
    const covers = (some: readonly Coedge[], others: readonly Coedge[]): boolean =>
      some.every((own) => others.some((other) => this.areAlike(own, other)));
    return covers(a, b) && covers(b, a);
  }

  /** Whether an open loop, with the surfaces of one side extended, would run into or through another loop. */
  crosses(side: readonly Coedge[], { edges }: Loop): boolean {
    const points = edges.flatMap(({ coedges }) => coedges[0].curveUse.samples.map(({ position }) => position.point));
    return side.some((coedge) => {
      const analytic = this.analyticSurfaceOf(coedge);
      return (
        analytic && [1, -1].every((sign) => points.some((point) => sign * heightOver(analytic, point) > this.tolerance))
      );
    });
  }

  relation(a: Loop, b: Loop): Relation {
    const meet = a.edges.some(({ ends }) => b.edges.some((other) => other.ends.some((end) => ends.includes(end))));
    const [isAOpen, isBOpen] = [a, b].map(({ kind }) => kind === "HLoop");
    if (meet) return isAOpen || isBOpen ? "intersected" : "joint";
    if (a.sides.some((side) => b.sides.some((other) => this.areCoplanar(side, other)))) return "coplanar";
    const cuts = (open: Loop, other: Loop): boolean => open.sides.some((side) => this.crosses(side, other));
    return (isAOpen && cuts(a, b)) || (isBOpen && cuts(b, a)) ? "intersected" : "disjoint";
  }
}
