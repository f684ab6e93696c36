/*
 * Gives each station of a skeleton a vertex of the grid's walls, and each leg a path of edges. No two paths touch, and they leave
 * each station in the right order. The legs are laid one by one, each on its cheapest path. If one is shut in, all are laid again:
 * it goes first, and the vertices that were in its way cost a toll. That is negotiated congestion, as in McMurchie and
 * Ebeling's "PathFinder" (1995).
 */
import { once } from "../../../base/lookup.js";
import { Heap } from "../../../rewrite/local/heap.js";
import type { HalfEdges } from "../body/half-edges.js";
import type { Leg, Skeleton, Station } from "../body/skeleton.js";
import type { FitCosts, Placement } from "./fit-costs.js";

/** How often all the legs are laid, at most. */
const MOST_ROUNDS = 24;
/** Once all could be laid, so many more rounds try to shorten the worst detour. */
const POLISHING_ROUNDS = 5;
/** A leg that costs less than this more than it would alone has made no detour. */
const DETOUR = 1.5;
/** What it costs to take the vertex that another station would like, or one that it would like to leave by. */
const CLAIMED = 2;
const CLAIMED_EXIT = 1;
const TOLL = 0.4;

export interface Route {
  vertices: number[];
  cost: number;
}

export interface Routing {
  routes: Map<Leg, Route>;
  vertexOf: Map<Station, number>;
  /** The legs that have no route. */
  stuck: Leg[];
}

/** One attempt to lay all the legs. */
class Layout implements Routing {
  readonly routes = new Map<Leg, Route>();
  readonly vertexOf = new Map<Station, number>();
  readonly stuck: Leg[] = [];
  readonly taken = new Set<number>();
  /** The placements that agree with the routes so far. */
  private readonly left = new Map<Station, Placement[]>();

  constructor(
    private readonly skeleton: Skeleton,
    private readonly halves: HalfEdges,
    private readonly costs: FitCosts,
    private readonly placementsOf: (station: Station) => Placement[],
    private readonly tolls: ReadonlyMap<number, number>,
  ) {}

  private placements(station: Station): Placement[] {
    return this.left.get(station) ?? this.placementsOf(station);
  }

  /** Whether its vertex is free, and each leg that is still to be laid can leave it. */
  private isOpen(station: Station, { vertex, firsts }: Placement): boolean {
    return (
      (this.vertexOf.has(station) || !this.taken.has(vertex)) &&
      station.spokes.every(
        ({ leg, end }, k) =>
          this.routes.has(leg) || !this.taken.has(firsts[k]) || firsts[k] === this.vertexOf.get(leg.ends[1 - end]),
      )
    );
  }

  private claimsAgainst(own: Leg): Map<number, number> {
    const claims = new Map<number, number>();
    for (const station of this.skeleton.stations.values()) {
      const best = this.placements(station).find((placement) => this.isOpen(station, placement));
      if (!best) continue;
      for (const [k, { leg }] of station.spokes.entries())
        if (leg !== own && !this.routes.has(leg))
          claims.set(best.firsts[k], claims.get(best.firsts[k]) ?? CLAIMED_EXIT);
      if (!own.ends.includes(station)) claims.set(best.vertex, CLAIMED);
    }
    return claims;
  }

  private neighboursOf(vertex: number): number[] {
    const { halves } = this;
    const ends = halves.leaving(vertex).map((half) => halves.to(half));
    for (const half of halves.leaving(vertex))
      if (halves.turn(half) < 0) ends.push(halves.nodes[halves.previous(half)]);
    return ends;
  }

  private slotOf(leg: Leg, end: number): number {
    return leg.ends[end].spokes.findIndex((spoke) => spoke.leg === leg && spoke.end === end);
  }

  /** The ways to leave one end of a leg: a vertex, the next, and what the best placement with them costs. */
  private exitsAt(leg: Leg, end: number): [number, number, number][] {
    const station = leg.ends[end];
    const slot = this.slotOf(leg, end);
    return this.placements(station)
      .filter((placement) => this.isOpen(station, placement))
      .flatMap(({ vertex, firsts, cost }) =>
        (firsts[slot] < 0 ? this.neighboursOf(vertex) : [firsts[slot]]).map((next): [number, number, number] => [
          vertex,
          next,
          cost,
        ]),
      );
  }

  /** Dijkstra's search over directed edges, since turning costs. */
  route(leg: Leg, claims: ReadonlyMap<number, number> = new Map()): Route | undefined {
    const { costs, taken } = this;
    const extra = (vertex: number): number => (claims.get(vertex) ?? 0) + (this.tolls.get(vertex) ?? 0);
    const keyOf = (from: number, to: number): number => from * 2 ** 26 + to;
    const arrivals = new Map<number, number>();
    for (const [vertex, next, cost] of this.exitsAt(leg, 1).reverse()) arrivals.set(keyOf(next, vertex), cost);
    const steps: { from: number; to: number; before: number; plain: number; isLast: boolean }[] = [];
    const heap = new Heap();
    const ranks = new Float64Array(2);
    const offer = (from: number, to: number, before: number, plain: number, rank: number, isLast = false): void => {
      if (rank === Infinity) return;
      ranks.set([rank, steps.length]);
      heap.add(steps.push({ from, to, before, plain, isLast }) - 1, ranks, 0);
    };
    for (const [vertex, next, cost] of this.exitsAt(leg, 0)) {
      const plain = cost + costs.ofStep(leg, vertex, next);
      offer(vertex, next, -1, plain, plain + extra(vertex) + extra(next));
    }
    const done = new Set<number>();
    const pathTo = (step: number): number[] => {
      const vertices = [steps[step].to];
      for (let k = step; k >= 0; k = steps[k].before) vertices.push(steps[k].from);
      return vertices.reverse();
    };
    while (heap.length > 0 && arrivals.size > 0) {
      const [step, rank] = heap.entries;
      heap.removeFirst();
      const { from, to, before, plain, isLast } = steps[step];
      if (isLast) {
        const vertices = pathTo(step);
        if (new Set(vertices).size === vertices.length) return { vertices, cost: plain };
        continue;
      }
      if (done.has(keyOf(from, to))) continue;
      done.add(keyOf(from, to));
      const arrival = arrivals.get(keyOf(from, to)) ?? Infinity;
      offer(from, to, before, plain + arrival, rank + arrival, true);
      for (const next of taken.has(to) ? [] : this.neighboursOf(to)) {
        if (next === from || done.has(keyOf(to, next))) continue;
        const cost = costs.ofStep(leg, to, next) + costs.ofTurn(from, to, next);
        offer(to, next, step, plain + cost, rank + cost + extra(next));
      }
    }
    return undefined;
  }

  lay(leg: Leg): void {
    const route = this.route(leg, this.claimsAgainst(leg));
    if (!route) {
      this.stuck.push(leg);
      return;
    }
    this.routes.set(leg, route);
    for (const [end, station] of leg.ends.entries()) {
      const [own, next] = end === 0 ? route.vertices : route.vertices.toReversed();
      const slot = this.slotOf(leg, end);
      const agrees = ({ vertex, firsts }: Placement): boolean => vertex === own && [next, -1].includes(firsts[slot]);
      this.left.set(station, this.placements(station).filter(agrees));
      this.vertexOf.set(station, own);
    }
    for (const vertex of route.vertices) this.taken.add(vertex);
  }

  /** A station without legs takes the best vertex that is free. */
  layTips(): void {
    for (const station of this.skeleton.stations.values()) {
      const best =
        station.spokes.length === 0 && this.placementsOf(station).find(({ vertex }) => !this.taken.has(vertex));
      if (!best) continue;
      this.vertexOf.set(station, best.vertex);
      this.taken.add(best.vertex);
    }
  }
}

/** The best of some rounds: that with the fewest legs stuck, and then the cheapest. */
export function routeLegs(skeleton: Skeleton, halves: HalfEdges, costs: FitCosts): Routing {
  const placementsOf = once((station: Station) => costs.placementsOf(station));
  const tolls = new Map<number, number>();
  const newLayout = (): Layout => new Layout(skeleton, halves, costs, placementsOf, tolls);
  const alone = new Map(skeleton.legs.map((leg) => [leg, newLayout().route(leg)]));
  const hopeless = skeleton.legs.filter((leg) => !alone.get(leg));
  let order = skeleton.legs.filter((leg) => alone.get(leg)).sort((a, b) => a.length - b.length);
  let best: { layout: Layout; cost: number } | undefined;
  for (let round = 0, last = MOST_ROUNDS; round < last; round++) {
    const layout = newLayout();
    for (const leg of order) layout.lay(leg);
    const { routes, stuck } = layout;
    const cost = [...routes.values()].reduce((sum, route) => sum + route.cost, 0);
    if (!best || (stuck.length - best.layout.stuck.length || cost - best.cost) < 0) best = { layout, cost };
    const detoured = order.filter((leg) => (routes.get(leg)?.cost ?? 0) > alone.get(leg)!.cost + DETOUR);
    const wronged = stuck.length > 0 ? stuck : detoured;
    if (wronged.length === 0) break;
    if (stuck.length === 0) last = Math.min(last, round + POLISHING_ROUNDS);
    for (const leg of wronged) {
      // A station that is shut in is pressed to move, and so are the paths that pass it.
      const shut = leg.ends.flatMap((station) => layout.vertexOf.get(station) ?? []);
      const beside = shut.flatMap((vertex) => halves.leaving(vertex).map((half) => halves.to(half)));
      for (const vertex of new Set([...alone.get(leg)!.vertices, ...shut, ...(stuck.length > 0 ? beside : [])]))
        if (layout.taken.has(vertex)) tolls.set(vertex, (tolls.get(vertex) ?? 0) + TOLL);
    }
    order = [...wronged, ...order.filter((leg) => !wronged.includes(leg))];
  }
  best!.layout.layTips();
  best!.layout.stuck.push(...hopeless);
  return best!.layout;
}
