// What the shapes of the regions ask of the counts on their curves.
import type { Cut } from "../../geometry/plane/outline.js";
import type { Sketch, SketchRegion } from "../../geometry/sketch.js";
import type { Vec } from "../../geometry/vector.js";
import type { Run, Strip } from "./alignment.js";
import { addTo, type Sum } from "./counts.js";
import { loopsOf } from "./front.js";
import { WIDEST_CORNER } from "./grid.js";
import { Ground, RIGHT, type Site } from "./ground.js";
import { legsOf } from "./region.js";

/** A curve in a loop, and the angle inside the region where the loop comes to it. */
export interface Stretch extends Run {
  angle: number;
  ground: Ground;
  /** At a quarter, a half and three quarters of its curve's parameter. */
  samples: { t: number; site: Site }[];
}

export interface Demands {
  least: number[];
  loops: Sum[];
  wishes: Sum[];
  strips: Strip[];
}

/** Each curve is cut near its ends, so that the angles of the outline are those between tangents. */
const SHARES = [1e-3, 0.25, 0.5, 0.75, 1 - 1e-3];

/** A corner with less than this angle is the tip of a narrow strip. */
const SHARP = 0.3 * RIGHT;

/** The loops of each region. */
export function loopsIn({ corners, curves, regions }: Sketch): Stretch[][][] {
  const points: Vec[] = corners.map(({ point }) => point);
  const cuts = curves.map(({ ends: [start, end], at }) => {
    const inner = SHARES.map((share) => start.t + share * (end.t - start.t));
    return [start, ...inner.map((t): Cut => ({ t, point: points.push(at(t).point) - 1 })), end];
  });
  return regions.map((region: SketchRegion) => {
    const outline = region.outline((curve) => cuts[curve], points);
    const ground = new Ground(region, outline.nodes[0].xy);
    return loopsOf(ground, legsOf(ground, outline, points)).map((loop) =>
      loop.flatMap((corner) => {
        const own = corner.node.point;
        const next = corner.next.node.point - corners.length;
        if (own < 0 || own >= corners.length || next < 0) return [];
        const curve = Math.floor(next / SHARES.length);
        const isForward = next % SHARES.length === 0;
        const quarter = corner.next.next;
        const sites = [quarter.site, quarter.next.site, quarter.next.next.site];
        const samples = (isForward ? sites : sites.reverse()).map((site, k) => ({ t: cuts[curve][k + 2].t, site }));
        return { curve, isForward, angle: corner.angle, ground, samples };
      }),
    );
  });
}

export function sumOf(plus: readonly Stretch[], minus: readonly Stretch[] = []): Sum {
  const sum: Sum = new Map();
  for (const { curve } of plus) addTo(sum, curve, 1);
  for (const { curve } of minus) addTo(sum, curve, -1);
  return sum;
}

/** The stretches of a loop by the direction that they have in a grid, if its angles make it a rectilinear outline or hole. */
export function directionsOf(loop: readonly Stretch[]): Stretch[][] | undefined {
  const isPlain = loop.length === 4 && loop.every(({ angle }) => angle < WIDEST_CORNER);
  const turns = loop.map(({ angle }) => (isPlain ? 1 : 2 - Math.max(1, Math.round(angle / RIGHT))));
  if (Math.abs(turns.reduce((sum, turn) => sum + turn, 0)) !== 4) return undefined;
  if (loop.some(({ angle }) => angle < SHARP)) return undefined;
  const directions = [[], [], [], []] as Stretch[][];
  const first = turns.findIndex((turn) => turn !== 0);
  for (let k = first, direction = 0; k < first + loop.length; k++) {
    direction = (direction + turns[k % loop.length] + 4) % 4;
    directions[direction].push(loop[k % loop.length]);
  }
  return directions;
}

function backwards(side: readonly Run[]): Run[] {
  return side.map(({ curve, isForward }) => ({ curve, isForward: !isForward })).reverse();
}

export function demandsOf(sketch: Sketch, byRegion = loopsIn(sketch)): Demands {
  const demands = { least: [], loops: [], wishes: [], strips: [] } as Demands;
  const ranked: { wish: Sum; rank: number }[] = [];
  const endsOf = (curve: number): string => String(sketch.curves[curve].ends.map(({ point }) => point).sort());
  const twins = new Map<string, number>();
  sketch.curves.forEach((_, curve) => twins.set(endsOf(curve), (twins.get(endsOf(curve)) ?? 0) + 1));
  demands.least = sketch.curves.map(({ ends }, curve) =>
    ends[0].point === ends[1].point ? 4 : Math.min(2, twins.get(endsOf(curve))!),
  );
  for (const loops of byRegion) {
    const isSmooth = (loop: Stretch[]): boolean => loop.every(({ angle }) => Math.abs(angle / RIGHT - 2) < 0.3);
    if (loops.length === 2 && loops.every(isSmooth)) ranked.push({ wish: sumOf(loops[0], loops[1]), rank: 1 });
    for (const loop of loops) {
      demands.loops.push(sumOf(loop));
      if (loop.length < 4) for (const { curve } of loop) demands.least[curve] = Math.max(demands.least[curve], 2);
      for (const [k, stretch] of loop.entries())
        if (stretch.angle < SHARP)
          demands.strips.push({ sides: [[stretch], backwards([loop.at(k - 1)!])], isGrid: false });
      const sides = directionsOf(loop);
      if (!sides) continue;
      const isGrid = loops.length === 1 && loop.filter(({ angle }) => Math.abs(angle / RIGHT - 2) >= 0.5).length <= 4;
      for (const k of isGrid ? [0, 1] : []) demands.strips.push({ sides: [sides[k], backwards(sides[k + 2])], isGrid });
      for (const k of [0, 1]) ranked.push({ wish: sumOf(sides[k], sides[k + 2]), rank: isGrid ? 0 : 2 });
    }
  }
  demands.wishes = ranked.sort((a, b) => a.rank - b.rank || a.wish.size - b.wish.size).map(({ wish }) => wish);
  return demands;
}
