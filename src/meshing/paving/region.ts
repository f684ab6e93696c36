// Fills one region, whose outline is settled, with quads.
import type { Outline } from "../../geometry/plane/outline.js";
import type { SketchRegion } from "../../geometry/sketch.js";
import { distance, gapToSegment, norm, type Vec } from "../../geometry/vector.js";
import { advance } from "./advance.js";
import { fillAnyhow } from "./fallback.js";
import { type Corner, loopsOf } from "./front.js";
import { angleOf, gridIn, layGrid } from "./grid.js";
import { gap, Ground, RIGHT } from "./ground.js";
import { type Leg, Node, nodesOf, Pavement, qualityOf, worstOf } from "./pavement.js";
import { relax } from "./relaxation.js";
import { repair } from "./repair.js";
import type { Sizes } from "./sizes.js";
import { T } from "./tune.js";

export type Surface = Pick<SketchRegion, "at" | "isFlat" | "area">;

/** A grid is given up if a quad is worse than this, and than the outline's corners; or if it is this many times too coarse. */
const [LEAST_IN_GRID, COARSEST_GRID] = [0.5, 2.2];

/** The legs of an outline. An inner side is two. */
export function legsOf(ground: Ground, { nodes, sides }: Outline, points: readonly Vec[]): Leg[] {
  const lengths = nodes.map(() => [] as number[]);
  for (const { ends } of sides)
    for (const end of ends) lengths[end].push(distance(points[nodes[ends[0]].point], points[nodes[ends[1]].point]));
  const made = nodes.map((node, k) => {
    const size = lengths[k].reduce((sum, length) => sum + length, 0) / lengths[k].length;
    return new Node(ground.siteOf(node, points[node.point]), size, node.point);
  });
  const legs = sides.flatMap(({ ends: [a, b], inner }): Leg[] => (inner ? slit(made[a], made[b]) : [[made[a], made[b]]]));
  // A front cannot start from a point alone, so a short slit leads from it.
  for (const [k, { site, point }] of made.entries()) {
    if (lengths[k].length > 0) continue;
    const room = legs.reduce((least, [a, b]) => Math.min(least, a.size + b.size, gapToSegment(site.point, a.site.point, b.site.point)), Infinity);
    const size = made.reduce((least, other) => (other.site === site ? least : Math.min(least, gap(site, other.site))), room) / 2.5;
    legs.push(...slit(new Node(site, size, point), new Node(ground.at(site.x + size * norm(site.frame.gx), site.y), size)));
  }
  return legs;
}

function slit(a: Node, b: Node): Leg[] {
  (a.slits ??= []).push(b);
  (b.slits ??= []).push(a);
  return [[a, b], [b, a]];
}

function tryGrid(pavement: Pavement, loop: readonly Corner[]): boolean {
  const grid = gridIn(pavement, loop);
  if (!grid) return false;
  layGrid(pavement, grid);
  if (worstOf(pavement.quads) < 0.98) relax(pavement, grid.flat(), T.sweeps);
  const floor = loop.reduce((least, { node }) => Math.min(least, 0.9 * node.limit), LEAST_IN_GRID);
  const isCoarse = (row: Node[], j: number): boolean =>
    j > 0 && row.some(({ site, isFixed }, i) => {
      const longest = isFixed ? 0 : Math.max(gap(site, row[i - 1].site), gap(site, grid[j - 1][i].site));
      return longest > 0 && longest > COARSEST_GRID * pavement.sizing.at(site);
    });
  // With no node inside, nothing else could do better.
  const isThin = grid.length === 2 || grid[0].length === 2;
  if (worstOf(pavement.quads) > (isThin ? Math.min(floor, 0.2) : floor) && !grid.some(isCoarse)) return true;
  for (const quad of pavement.quads) pavement.remove(quad);
  return false;
}

/**
 * The sides must not cross, and each loop must have an even number. It gives nothing if they enclose no region. On a
 * surface that bends sharply between its nodes, a quad of the fallback can be turned over.
 */
export function paveRegion(surface: Surface, outline: Outline, points: readonly Vec[], sizes: Sizes): Pavement | undefined {
  const ground = new Ground(surface, outline.nodes[0].xy);
  const pavement = new Pavement(ground, { at: ({ point, frame }) => sizes.at(point, frame.curvature), growth: sizes.growth });
  const legs = legsOf(ground, outline, points);
  const loops = loopsOf(legs);
  for (const corner of loops.flat())
    corner.node.limit = Math.min(corner.node.limit, Math.sin(Math.min(RIGHT, angleOf(ground, corner))));
  if (loops.length === 1 && tryGrid(pavement, loops[0])) return pavement;
  const left = advance(pavement, legs, { most: sizes.mostQuads });
  if (left.length > 0 && !fillAnyhow(pavement, left)) return undefined;
  relax(pavement, nodesOf(pavement.quads), T.sweeps);
  repair(pavement);
  relax(pavement, nodesOf([...pavement.quads].filter((quad) => qualityOf(quad) < 0.95)), T.sweeps);
  return pavement;
}
