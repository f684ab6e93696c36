// Lays a skeleton on the walls of the grid's cells, so that they have the topology of the body before any vertex is moved.
import { append, groupedBy, once } from "../../../base/lookup.js";
import { angleBetween, distance, mean, norm, subtract, type Vec } from "../../../geometry/vector.js";
import { type HalfEdges, isAlike } from "../body/half-edges.js";
import type { Chain, Leg, Skeleton, VirtualFace } from "../body/skeleton.js";
import { addBanks } from "./banks.js";
import { type Draft, halvesOf } from "./draft.js";
import { FitCosts } from "./fit-costs.js";
import type { Grid } from "./grid-planes.js";
import { routeLegs, type Routing } from "./routing.js";
import { ZonedGrid } from "./zones.js";

/** Where the grid is too coarse for the body. */
export interface Trouble {
  place: Vec;
  /** If it is a chain that cannot be followed. */
  chain?: Chain;
  /** Whether the draft has been traced all the same. */
  isSlight?: boolean;
}

/** The point of a leg that is furthest from the walls of the grid. Where none is far, the leg is shut in at an end. */
function troubleOn(zoned: ZonedGrid, draft: Draft, halves: HalfEdges, leg: Leg): Trouble[] {
  const indicesIn = once((grid: Grid) => Array.from(halves.vertices, (vertex) => grid.indexOf(draft.points[vertex])));
  const places = leg.course;
  const gaps = places.map((place) => {
    const grid = zoned.at(place);
    const index = grid.indexOf(place);
    return indicesIn(grid).reduce((least, own) => Math.min(least, distance(own, index)), Infinity);
  });
  const furthest = Math.max(...gaps);
  const crowded = leg.ends.filter(({ isCorner }) => isCorner).map(({ place }) => place);
  const found = furthest > 1 || crowded.length === 0 ? [places[gaps.indexOf(furthest)]] : crowded;
  return found.map((place) => ({ place, chain: leg.chain }));
}

/** The most that an edge should stray from its chain, as a share of the size. It is under the tolerance, since edges will be uneven. */
const SAG = 0.075;

/** An edge of length l sags by l²k/8 on a curvature k. So each bend of a chain needs some share of an edge. */
function coarseChains(routes: Routing["routes"], size: number): Trouble[] {
  return [...groupedBy(routes.keys(), ({ chain }) => [chain])].flatMap(([{ course }, legs]) => {
    const ways = course.slice(1).map((point, k) => subtract(point, course[k]));
    const needs = ways.slice(1).map((way, k) => Math.sqrt((angleBetween(ways[k], way) * norm(way)) / (8 * SAG * size)));
    const edges = legs.reduce((sum, leg) => sum + routes.get(leg)!.vertices.length - 1, 0);
    if (!(Math.floor(needs.reduce((a, b) => a + b, 0)) > edges)) return [];
    return legs.map((leg) => ({ place: leg.course[leg.course.length >> 1], isSlight: true }));
  });
}

/**
 * Gives each quad of a draft its virtual face and its chains, and gives the draft its corners. Returns the places where that fails, and
 * else those where a chain has too few edges for its bends. A loose skeleton takes walls of any topology.
 */
export function trace(skeleton: Skeleton, grid: ZonedGrid, draft: Draft, size: number): Trouble[] {
  const { body, surfaces } = skeleton;
  const { quads } = draft;
  if (skeleton.isLoose) {
    for (const quad of quads) quad.surface = surfaces.find((surface) => isAlike(surface, quad)) ?? surfaces[0];
    return [];
  }
  const halves = halvesOf(draft);
  const costs = new FitCosts(grid, draft, halves);
  const { routes, vertexOf, stuck } = routeLegs(skeleton, halves, costs);
  if (stuck.length > 0) return stuck.flatMap((leg) => troubleOn(grid, draft, halves, leg));
  for (const [station, vertex] of vertexOf) if (station.isCorner) draft.corners.set(vertex, station);

  const paths = new Map<Chain, number[]>();
  const seeds: { quad: number; surface: VirtualFace }[] = [];
  for (const [{ chain }, { vertices }] of routes) {
    for (const [k, to] of vertices.slice(1).entries()) {
      for (const half of halves.over(vertices[k], to)) {
        const quad = halves.polygonOf(half);
        const isForward = halves.to(half) === to;
        const use = chain.uses.find((own) => own.isForward === isForward && isAlike(own.surface, quads[quad]));
        if (!use) return [{ place: costs.centreOf(quad), chain }];
        quads[quad].chains = quads[quad].chains.with(half % 4, chain);
        if (isForward) append(paths, chain, half);
        seeds.push({ quad, surface: use.surface });
      }
    }
  }
  const { pieceOf, eulers } = halves.piecesWithout((half) => quads[half >> 2].chains[half % 4] !== undefined);
  const seedsOf = groupedBy(seeds, ({ quad }) => [pieceOf[quad]]);
  const troubles: Trouble[] = [];
  const unused = new Set(surfaces);
  for (const [piece, own] of groupedBy(quads.keys(), (quad) => [pieceOf[quad]])) {
    const nearestTo = (quad: number): VirtualFace => skeleton.surfaceOf(body.footOf(costs.centreOf(quad)).triangle);
    const votes = groupedBy(seedsOf.get(piece)?.map(({ surface }) => surface) ?? own.map(nearestTo), (surface) => [
      surface,
    ]);
    const [surface] = [...votes].reduce((a, b) => (b[1].length > a[1].length ? b : a));
    for (const quad of own) quads[quad].surface = surface;
    const isAgreed = !seedsOf.has(piece) || votes.size === 1;
    if (unused.delete(surface) && isAgreed && eulers[piece] === surface.euler && isAlike(surface, quads[own[0]]))
      continue;
    // A wall that has a hole, or a gap that is bridged, shows in quads that are far from every virtual face of the piece.
    const rivals = [...votes.keys()];
    const misfit = (quad: number): number => Math.min(...rivals.map((rival) => costs.ofQuad(quad, rival)));
    troubles.push({ place: costs.centreOf(own.reduce((a, b) => (misfit(b) > misfit(a) ? b : a))) });
  }
  for (const { triangles } of troubles.length > 0 ? [] : unused)
    troubles.push({ place: mean(body.triangle(triangles[triangles.length >> 1])) });
  addBanks(body, draft, halves, paths, size);
  return troubles.length > 0 ? troubles : coarseChains(routes, size);
}
