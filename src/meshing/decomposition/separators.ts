/*
 * The cuts worth trying on a piece, the most promising first (Lu, Gadh and Tautges, section 4). Closed loops come before
 * open ones, which settles those that intersect. Coplanar loops are cut together, and of joint ones only one at a time.
 */
import { range } from "../../base/lists.js";
import type { Form, Knife } from "../../geometry/sketch.js";
import { cross, dot, mean, norm, squareTo, subtract, unit, type Vec } from "../../geometry/vector.js";
import { areAlike, heightOver, type Loop, type LoopPool } from "./loops.js";
import type { Assembly, Flank, Solid } from "./solids.js";

export type Fitting = "natural fitting" | "natural extending" | "best fitting";

/** Ways to cut along the same loops. Those of a `closed` one are in order of preference; of others, the best is to be taken. */
export interface Separator {
  isClosed: boolean;
  ways: { knives: Knife[]; fitting: Fitting }[];
}

const pointsOf = (flanks: readonly Flank[]): Vec[] => flanks.flatMap(({ stretch }) => stretch.samples.map(({ site }) => site.point));

/** One knife for each surface of some flanks. Nothing if one is of a kind that cannot be extended. */
function knivesAlong(pool: LoopPool, flanks: readonly Flank[]): Knife[] {
  const knives: (Knife & { form: Form })[] = [];
  for (const flank of flanks) {
    const form = pool.formOf(flank);
    if (!form) return [];
    const known = knives.find((knife) => areAlike(knife.form, form, pool.tolerance));
    if (known) known.anchors.push(flank.hinge.middle);
    else knives.push({ form, anchors: [flank.hinge.middle] });
  }
  return knives;
}

/** A plane if the loop lies in one, and else a patch that spans it. A straight open one gets the plane that halves its angle. */
function bestFit(pool: LoopPool, { kind, hinges, sides }: Loop): Knife[] {
  const [points, anchors] = [pointsOf(sides[0]), hinges.map(({ middle }) => middle)];
  const arms = points.map((point) => subtract(point, points[0]));
  const far = arms.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const widest = arms.map((arm) => cross(far, arm)).reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const z = unit(norm(widest) > pool.tolerance * norm(far) ? widest : subtract(sides[0][0].inwards, sides[1][0].inwards));
  const form: Form = { kind: "plane", origin: points[0], z, x: squareTo(z), sizes: [] };
  if (norm(z) > 0 && points.every((point) => Math.abs(heightOver(form, point)) < pool.tolerance)) return [{ form, anchors }];
  return kind === "HLoop" ? [] : [{ anchors }];
}

/** The side of a closed loop whose surfaces, extended, come to its middle soonest. At a protrusion that is the side it stands on. */
function baseOf({ sides }: Loop): number {
  const centre = mean(pointsOf(sides[0]));
  const [left, right] = sides.map((side) => side.reduce((sum, { inwards, hinge }) => sum + dot(inwards, unit(subtract(hinge.middle, centre))), 0));
  return Number(right > left);
}

/** Whether a closed loop goes round something that stands out, rather than round the floor of a hole. */
export function isProtrusion(loop: Loop): boolean {
  const [centre, base] = [mean(pointsOf(loop.sides[0])), loop.sides[baseOf(loop)]];
  return loop.kind !== "HLoop" && base.reduce((sum, { inwards, hinge }) => sum + dot(inwards, unit(subtract(hinge.middle, centre))), 0) > 0.3 * base.length;
}

/** A side of a loop, and the sides of other loops that have the same surfaces. */
function withCoplanar(pool: LoopPool, loop: Loop, side: readonly Flank[]): Flank[] {
  const others = pool.loops.filter((other) => other !== loop && (other.kind === "HLoop") === (loop.kind === "HLoop") && pool.relation(loop, other) === "coplanar");
  return [...side, ...others.flatMap(({ sides }) => sides.find((own) => pool.areCoplanar(side, own)) ?? [])];
}

function separatorOf(pool: LoopPool, loop: Loop): Separator {
  const [isClosed, base] = [loop.kind !== "HLoop", baseOf(loop)];
  const along = (side: number): Knife[] => knivesAlong(pool, withCoplanar(pool, loop, loop.sides[side]));
  const natural = [base, 1 - base].map((side, k) => ({
    knives: along(side),
    fitting: isClosed && k === 0 ? ("natural fitting" as const) : ("natural extending" as const),
  }));
  const best = { knives: bestFit(pool, loop), fitting: "best fitting" as const };
  const ways = isClosed ? [natural[0], best, natural[1]] : natural.some(({ knives }) => knives.length > 0) ? natural : [best];
  return { isClosed, ways: ways.filter(({ knives }) => knives.length > 0) };
}

/** All the protrusions that can be cut off at once: none is joint with an earlier one, or lacks a natural fitting. */
export function protrusionsOf(pool: LoopPool): Knife[] {
  const chosen: Loop[] = [];
  for (const loop of pool.loops.filter((loop) => loop.kind === "PLoop" && isProtrusion(loop)))
    if (knivesAlong(pool, loop.sides[baseOf(loop)]).length > 0 && chosen.every((other) => pool.relation(loop, other) !== "joint")) chosen.push(loop);
  return knivesAlong(pool, chosen.flatMap((loop) => loop.sides[baseOf(loop)]));
}

/** Where another piece has left an edge on a wall, the surface that it has there can be carried on through this one. */
function imprintsOn({ loops, sketch }: Assembly, pool: LoopPool, { hinges }: Solid): Separator[] {
  const knives: (Knife & { form: Form })[] = [];
  for (const { curve, middle, convexity, flanks } of hinges) {
    if (convexity !== "neutral" || flanks[0].wall === flanks[1].wall || !pool.areAlike(flanks[0], flanks[1])) continue;
    for (const region of range(loops.length).filter((region) => loops[region].flat().some((stretch) => stretch.curve === curve))) {
      const { form } = sketch.regions[region];
      if (!form || areAlike(form, pool.formOf(flanks[0]), pool.tolerance)) continue;
      const known = knives.find((knife) => areAlike(knife.form, form, pool.tolerance));
      if (known) known.anchors.push(middle);
      else knives.push({ form, anchors: [middle] });
    }
  }
  return knives.map((knife) => ({ isClosed: false, ways: [{ knives: [knife], fitting: "natural extending" }] }));
}

export function separatorsOf(assembly: Assembly, pool: LoopPool, solid: Solid): Separator[] {
  const rankOf = (loop: Loop): number => (isProtrusion(loop) && loop.kind === "PLoop" ? 0 : loop.kind === "HLoop" ? 1 : 2);
  const loops = pool.loops.toSorted((a, b) => rankOf(a) - rankOf(b));
  // Where the surfaces of a whole chain do not close, one of them alone may.
  const singles = knivesAlong(pool, solid.hinges.flatMap(({ convexity, flanks }) => (convexity === "concave" ? flanks.filter((flank) => pool.formOf(flank)) : [])));
  return [
    ...loops.map((loop) => separatorOf(pool, loop)),
    ...singles.map((knife): Separator => ({ isClosed: false, ways: [{ knives: [knife], fitting: "natural extending" }] })),
    ...imprintsOn(assembly, pool, solid),
  ];
}
