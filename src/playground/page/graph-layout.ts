// Places the nodes of a small graph so that their distances follow those along its arcs (stress majorisation).
import { range } from "../../base/lists.js";
import type { GraphFigure } from "../../editing/figures.js";

export type Spot = [number, number];

const ROUNDS = 150;

/** Nodes that no arcs join are a little further apart than the furthest that some do. */
function distancesIn({ nodes, arcs }: GraphFigure): number[][] {
  const table = nodes.map((_, a) => nodes.map((_, b): number => (a === b ? 0 : Infinity)));
  for (const { from, to } of arcs) if (from !== to) table[from][to] = table[to][from] = 1;
  for (const via of nodes.keys())
    for (const row of table) for (const b of nodes.keys()) row[b] = Math.min(row[b], row[via] + table[via][b]);
  const widest = table.flat().reduce((most, gap) => (gap < Infinity ? Math.max(most, gap) : most), 0);
  return table.map((row) => row.map((gap) => Math.min(gap, 0.6 * widest + 1.1 + (gap < Infinity ? gap : 0))));
}

function relaxed(start: Spot[], distances: number[][]): { places: Spot[]; stress: number } {
  const places = [...start];
  let stress = 0;
  for (let round = 0; round < ROUNDS; round++) {
    stress = 0;
    for (const [a, [x, y]] of places.entries()) {
      let sumX = 0;
      let sumY = 0;
      let weights = 0;
      for (const [b, [u, v]] of places.entries()) {
        if (a === b) continue;
        const wanted = distances[a][b];
        const gap = Math.hypot(x - u, y - v) || 1e-9;
        sumX += (u + (wanted * (x - u)) / gap) / wanted ** 2;
        sumY += (v + (wanted * (y - v)) / gap) / wanted ** 2;
        weights += 1 / wanted ** 2;
        stress += (gap / wanted - 1) ** 2;
      }
      if (weights > 0) places[a] = [sumX / weights, sumY / weights];
    }
  }
  return { places, stress };
}

/** About the origin, at its widest from left to right, with the first node on the left. */
function levelled(places: Spot[]): Spot[] {
  const sum = (term: (place: Spot) => number, all: Spot[]): number =>
    all.reduce((total, place) => total + term(place), 0);
  const centre = [0, 1].map((c) => sum((place) => place[c], places) / places.length);
  const arms = places.map(([x, y]): Spot => [x - centre[0], y - centre[1]]);
  const angle =
    Math.atan2(
      2 * sum(([x, y]) => x * y, arms),
      sum(([x, y]) => x * x - y * y, arms),
    ) / 2;
  const turned = arms.map(([x, y]): Spot => [
    x * Math.cos(angle) + y * Math.sin(angle),
    y * Math.cos(angle) - x * Math.sin(angle),
  ]);
  return turned.map(([x, y]) => [turned[0][0] > 0 ? -x : x, y]);
}

/** An arc is about one unit long. The best of a row, a ring and a scattering to start from is taken. */
export function placeNodes(graph: GraphFigure): Spot[] {
  const distances = distancesIn(graph);
  const all = range(graph.nodes.length);
  const furthest = all.reduce((best, k) => (distances[0][k] > distances[0][best] ? k : best), 0);
  const starts: Spot[][] = [
    all.map((k) => [distances[furthest][k], 1e-3 * Math.sin(k)]),
    ...[1, 3].map((step) =>
      all.map((k): Spot => [
        Math.cos((2 * Math.PI * step * k) / (all.length + 0.1)),
        Math.sin((2 * Math.PI * step * k) / (all.length + 0.1)),
      ]),
    ),
  ];
  const tries = starts.map((start) => relaxed(start, distances));
  return levelled(tries.reduce((best, other) => (other.stress < best.stress - 1e-6 ? other : best)).places);
}

/** A spot near another that is about `spacing` from all that are taken. Those to the right are tried first. */
export function freeSpot([x, y]: Spot, taken: readonly Spot[], spacing: number): Spot {
  for (let ring = 0; ; ring++) {
    for (const eighths of [0, 4, 2, 6, 1, 7, 3, 5]) {
      const angle = (eighths * Math.PI) / 4;
      const spot: Spot = [x + ring * spacing * Math.cos(angle), y + ring * spacing * Math.sin(angle)];
      if (taken.every(([u, v]) => Math.hypot(u - spot[0], v - spot[1]) > 0.9 * spacing)) return spot;
    }
  }
}
