// Moves the free vertices of a neighbourhood on their entities, to lower its distortion.
import { once } from "../../base/lookup.js";
import { isPinched } from "../../gmap/indexed/pinches.js";
import { FLAT } from "../../mesh/quality/scaled-jacobian.js";
import { Distortion } from "./distortion.js";
import { guideOn } from "./guides.js";
import type { Neighbourhood } from "./neighbourhood.js";
import { optimise } from "./optimiser.js";

/** A round is short, since the tangents that the vertices follow hold only near where it starts. Little softening is needed. */
const ROUND = { softening: 0.01, steps: 40, reach: 0.5 };
/** The rounds after the cells are untangled look more and more at the worst corners. */
const POWERS = [1, 1, 2, 2, 4, 4, 8];

/** The minimum scaled Jacobian. If some cells are flat or inverted, it is the sum over those, which is negative. */
export function scoreOf(near: Neighbourhood): number {
  const qualities = near.cells.map((cell) => near.qualityOf(cell));
  const tangle = qualities.reduce((sum, quality) => sum + Math.min(0, quality - FLAT), 0);
  return tangle < 0 ? tangle : qualities.reduce((a, b) => Math.min(a, b), 1);
}

/**
 * Leaves the points where the best of some rounds put them, which may be worse than where they were. It stops early once the worst
 * cell is good `enough`.
 */
export function relax(near: Neighbourhood, rounds: number, enough = Infinity): void {
  const { points, free, map, darts } = near;
  for (const [vertex, { dimension }] of free) if (dimension === 0 || isPinched(map, darts[vertex])) free.delete(vertex);
  const guideOf = once(guideOn);
  const guides = new Map(Array.from(free, ([vertex, entity]) => [vertex, guideOf(entity)]));
  let best = { score: -Infinity, points: points.slice() };
  let score = scoreOf(near);
  let untangled = 0;
  let distortion: Distortion | undefined;
  for (let round = 0; round < rounds && free.size > 0 && score < enough; round++) {
    // Tangled cells say little about the proportions that they should have, so those are taken again.
    if (!distortion || (score > 0 && untangled === 0)) distortion = new Distortion(near);
    const power = score > 0 ? POWERS[Math.min(untangled++, POWERS.length - 1)] : 1;
    optimise({ points, free: guides, distortion }, { ...ROUND, power });
    score = scoreOf(near);
    if (score >= best.score) best = { score, points: points.slice() };
  }
  points.set(best.points);
}
