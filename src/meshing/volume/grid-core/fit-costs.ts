/*
 * How ill the parts of the grid's walls suit the parts of a skeleton: a quad for a virtual face, an edge for a leg, and a vertex for a
 * station. Distances are counted in cells, so the costs mean the same where the grid is fine.
 */
import { range } from "../../../base/lists.js";
import { obtain, once } from "../../../base/lookup.js";
import { between, distance, dot, mean, subtract, unit, type Vec } from "../../../geometry/vector.js";
import type { HalfEdges } from "../body/half-edges.js";
import type { Leg, Station, VirtualFace } from "../body/skeleton.js";
import type { Draft } from "./draft.js";
import type { Grid } from "./grid-planes.js";
import { ZonedGrid } from "./zones.js";

/** What a quad at right angles to its virtual face costs, beside being one cell away. */
const ASKEW = 0.7;
/** What any edge of a path costs, which keeps it short. */
const STEP = 0.15;
/** These times the square of the distance: for an edge from its leg, and for a vertex from its corner or its other station. */
const OFF_LEG = 0.5;
const OFF_CORNER = 0.7;
const OFF_STATION = 0.4;
/** No path goes further from its leg. The grid ends that far short of a wedge of 10 degrees. */
const REACH = 7;
/** What a first edge costs that leaves a station at right angles to its leg. */
const ASTRAY = 0.3;
/** What a quad costs that would be flat at a vertex, and so needs a pillow. */
export const FLAT_QUAD = 0.4;
/** A quad is flat at a vertex if its angle there is greater. */
export const WIDEST = (5 / 6) * Math.PI;
/** An angle of a quad costs as its sine falls below this. */
const FAIR_SINE = 0.75;
const SKEWED = 2.5;
/** How many of the nearest vertices a station may take. */
const CANDIDATES = 16;

/** A way to lay a station: its vertex, and for each spoke the vertex that it goes to first, or -1 for any. */
export interface Placement {
  vertex: number;
  firsts: number[];
  cost: number;
}

/** Every way to choose so many places of a ring in its order, starting anywhere. They are counted on past its end. */
function choicesIn(ring: number, count: number): number[][] {
  const extend = (chosen: number[]): number[][] =>
    chosen.length === count
      ? [chosen]
      : range(chosen[0] + ring - chosen.at(-1)! - 1).flatMap((step) => extend([...chosen, chosen.at(-1)! + step + 1]));
  return count === 0 ? [[]] : range(ring).flatMap((first) => extend([first]));
}

export class FitCosts {
  private readonly indicesIn = once(
    (grid: Grid) =>
      new Map(Array.from(this.halves.vertices, (vertex) => [vertex, grid.indexOf(this.draft.points[vertex])])),
  );
  private readonly quadCosts = once<VirtualFace, Map<number, number>>(() => new Map());
  private readonly edgeCosts = once<Leg, Map<number, number>>(() => new Map());

  constructor(
    private readonly zoned: ZonedGrid,
    private readonly draft: Draft,
    private readonly halves: HalfEdges,
  ) {}

  private cellsBetween(a: Vec, b: Vec): number {
    const grid = this.zoned.at(b);
    return distance(grid.indexOf(a), grid.indexOf(b));
  }

  centreOf(quad: number): Vec {
    return mean(this.draft.quads[quad].nodes.map((node) => this.draft.points[node]));
  }

  ofQuad(quad: number, surface: VirtualFace): number {
    return obtain(this.quadCosts(surface), quad, () => {
      const centre = this.centreOf(quad);
      const { point, normal } = surface.footOf(centre);
      return this.cellsBetween(centre, point) + ASKEW * (1 - dot(normal, this.draft.quads[quad].normal!));
    });
  }

  /** How much worse a quad suits a virtual face than the best of some. */
  private excess(quad: number, surface: VirtualFace, rivals: readonly VirtualFace[]): number {
    return this.ofQuad(quad, surface) - Math.min(...rivals.map((rival) => this.ofQuad(quad, rival)));
  }

  /** For an edge as a step forwards along a leg. It is infinite unless the same solids meet at both. */
  ofStep(leg: Leg, from: number, to: number): number {
    return obtain(this.edgeCosts(leg), from * this.draft.points.length + to, () => {
      const { halves, draft } = this;
      const { uses, solids } = leg.chain;
      const over = halves.over(from, to);
      if (over.length !== uses.length || halves.solidsAt(over) !== solids) return Infinity;
      const middle = between(draft.points[from], draft.points[to], 0.5);
      const gap = this.cellsBetween(middle, leg.footOf(middle).point);
      if (!(gap < REACH)) return Infinity;
      const surfaces = uses.map(({ surface }) => surface);
      const sides = uses.length > 2 ? [] : uses;
      return sides.reduce(
        (sum, { surface, isForward }) =>
          sum + this.excess(halves.polygonOf(over[isForward ? 0 : 1]), surface, surfaces),
        STEP + OFF_LEG * gap * gap,
      );
    });
  }

  /** For going on through a vertex: it costs if a single quad lies on either side. */
  ofTurn(before: number, vertex: number, after: number): number {
    const { halves } = this;
    const isCorner = (half: number): boolean => {
      const [a, b] = [halves.to(half), halves.nodes[halves.previous(half)]];
      return (a === before && b === after) || (a === after && b === before);
    };
    return halves.leaving(vertex).some(isCorner) ? FLAT_QUAD : 0;
  }

  /** The cheapest first. */
  placementsOf(station: Station): Placement[] {
    const { halves, draft } = this;
    const { spokes, solids, isDisc, isCorner } = station;
    const grid = this.zoned.at(station.place);
    const index = grid.indexOf(station.place);
    const surfaces = spokes.map(({ surface }) => surface);
    const near: { vertex: number; gap: number }[] = [];
    for (const [vertex, own] of this.indicesIn(grid)) {
      const gap = distance(own, index);
      if (gap < 2 * REACH) near.push({ vertex, gap });
    }
    const suits = (vertex: number): boolean =>
      halves.solidsAt(halves.leaving(vertex)) === solids &&
      (!isDisc || (halves.fanAt(vertex)?.length ?? -1) >= spokes.length);
    const chosen: typeof near = [];
    for (const candidate of near.sort((a, b) => a.gap - b.gap))
      if (chosen.length < CANDIDATES && suits(candidate.vertex)) chosen.push(candidate);
    return chosen
      .flatMap(({ vertex, gap }): Placement[] => {
        const away = (isCorner ? OFF_CORNER : OFF_STATION) * gap * gap;
        if (!isDisc) return [{ vertex, firsts: spokes.map(() => -1), cost: away }];
        const fan = halves.fanAt(vertex)!;
        return choicesIn(fan.length, spokes.length).map((places) => {
          const firsts = places.map((place) => halves.to(fan[place % fan.length]));
          const costs = spokes.map(({ way, surface, angle }, k) => {
            const count = (places[k + 1] ?? places[0] + fan.length) - places[k];
            const quads = range(count).map((step) => halves.polygonOf(fan[(places[k] + step) % fan.length]));
            const share = angle / count;
            return (
              ASTRAY * (1 - dot(way, unit(subtract(draft.points[firsts[k]], draft.points[vertex])))) +
              (share > WIDEST ? FLAT_QUAD : SKEWED * Math.max(0, FAIR_SINE - Math.sin(share))) +
              quads.reduce((sum, quad) => sum + this.excess(quad, surface, surfaces), 0)
            );
          });
          return { vertex, firsts, cost: costs.reduce((a, b) => a + b, away) };
        });
      })
      .sort((a, b) => a.cost - b.cost);
  }
}
