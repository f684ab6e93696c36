/*
 * The cuts worth trying on a piece, the most promising first (Lu, Gadh and Tautges, section 4). Closed loops come before
 * open ones, which settles those that intersect. Coplanar loops are cut together, and of joint ones only one at a time.
 */
import { range } from "../../base/lists.js";
import type { Form, Knife } from "../../geometry/sketch.js";
import { cross, dot, mean, norm, squareTo, subtract, unit, type Vec } from "../../geometry/vector.js";
import { areAlike, heightOver, type Loop, LoopPool } from "./loops.js";
import type { Assembly, Flank, Hinge } from "./solids.js";

export type CutKind = "natural fitting" | "natural extending" | "best fitting";

export interface Cutting {
  knives: Knife[];
  fitting: CutKind;
}

/** Of the edges where one smooth wall gives way to another, only so many are tried. */
const MOST_BLENDS = 4;

function pointsOf(flanks: readonly Flank[]): Vec[] {
  return flanks.flatMap(({ stretch }) => stretch.samples.map(({ site }) => site.point));
}

/** One knife for each surface, with all the anchors that come with it. */
function gathered(pool: LoopPool, anchored: readonly { form: Form; anchor: Vec }[]): Knife[] {
  const knives: Knife[] = [];
  for (const { form, anchor } of anchored) {
    const known = knives.find((knife) => areAlike(knife.form, form, pool.tolerance));
    if (known) known.anchors.push(anchor);
    else knives.push({ form, anchors: [anchor] });
  }
  return knives;
}

/** The surfaces of some flanks, extended. There are none if one is of a kind that cannot be. */
function knivesAlong(pool: LoopPool, flanks: readonly Flank[]): Knife[] {
  if (flanks.some((flank) => !pool.formOf(flank))) return [];
  return gathered(
    pool,
    flanks.map((flank) => ({ form: pool.formOf(flank)!, anchor: flank.hinge.middle })),
  );
}

/** The plane that some hinges lie in; or if they are in line, the planes through them that are square to their walls. */
function planesThrough(pool: LoopPool, hinges: readonly Hinge[]): Form[] {
  // Any three points are in a plane, so a hinge's own samples do not tell.
  const points = hinges.flatMap(({ curve }) => {
    const { at, ends } = pool.sketch.curves[curve];
    return range(7).map((k) => at(ends[0].t + ((k + 0.5) / 7) * (ends[1].t - ends[0].t)).point);
  });
  const longest = (vectors: Vec[]): Vec => vectors.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const arms = points.map((point) => subtract(point, points[0]));
  const along = unit(longest(arms));
  const widest = longest(arms.map((arm) => cross(along, arm)));
  const normals =
    norm(widest) > pool.tolerance
      ? [widest]
      : hinges[0].flanks.map(({ stretch }) => cross(along, stretch.samples[1].site.frame.normal));
  return normals
    .map((normal): Form => ({
      kind: "plane",
      origin: points[0],
      z: unit(normal),
      x: squareTo(unit(normal)),
      sizes: [],
    }))
    .filter((form) => norm(form.z) > 0 && points.every((point) => Math.abs(heightOver(form, point)) < pool.tolerance));
}

/** Planes if there are any, and else a patch that spans a closed loop. */
function bestFits(pool: LoopPool, { kind, hinges }: Loop): Cutting[] {
  const planes = planesThrough(pool, hinges);
  const anchors = hinges.map(({ middle }) => middle);
  const knives: Knife[] =
    planes.length > 0 || kind === "HLoop" ? planes.map((form) => ({ form, anchors })) : [{ anchors }];
  return knives.map((knife) => ({ knives: [knife], fitting: "best fitting" }));
}

/** How far the walls of a side lead away from the middle of their loop, from -1 to 1. Extended, those that do come together. */
function spreadOf(side: readonly Flank[]): number {
  const centre = mean(pointsOf(side));
  return (
    side.reduce((sum, { inwards, hinge }) => sum + dot(inwards, unit(subtract(hinge.middle, centre))), 0) / side.length
  );
}

/** At a protrusion, the side that it stands on comes first. */
function sidesOf({ sides }: Loop): Flank[][] {
  return sides.toSorted((a, b) => spreadOf(b) - spreadOf(a));
}

function isProtrusion(loop: Loop): boolean {
  return loop.kind === "PLoop" && spreadOf(sidesOf(loop)[0]) > 0.3;
}

/** A side of a loop, and the sides of other loops that have the same surfaces. */
function withCoplanar(pool: LoopPool, loop: Loop, side: readonly Flank[]): Flank[] {
  const others = pool.loops.filter(
    (other) =>
      other !== loop &&
      (other.kind === "HLoop") === (loop.kind === "HLoop") &&
      pool.relation(loop, other) === "coplanar",
  );
  return [...side, ...others.flatMap(({ sides }) => sides.find((own) => pool.areCoplanar(side, own)) ?? [])];
}

function naturalCuts(pool: LoopPool, loop: Loop): Cutting[] {
  return sidesOf(loop).map((side, k) => ({
    knives: knivesAlong(pool, withCoplanar(pool, loop, side)),
    fitting: loop.kind !== "HLoop" && k === 0 ? "natural fitting" : "natural extending",
  }));
}

/** The ways to cut protrusions off by natural fitting: all at once, unless that is not wanted, and then each with those that are coplanar. */
export function protrusionsOf(pool: LoopPool, isBinary: boolean): Knife[][] {
  const loops = pool.loops.filter((loop) => isProtrusion(loop) && knivesAlong(pool, sidesOf(loop)[0]).length > 0);
  const apart = loops.filter((loop, k) => loops.slice(0, k).every((other) => pool.relation(loop, other) !== "joint"));
  const together =
    isBinary || apart.length < 2
      ? []
      : [
          knivesAlong(
            pool,
            apart.flatMap((loop) => sidesOf(loop)[0]),
          ),
        ];
  return [...together, ...loops.map((loop) => naturalCuts(pool, loop)[0].knives)];
}

/** Where another piece has left an edge on a wall, the surface that it has there can be carried on through this one. */
function imprintsOn({ loops, sketch }: Assembly, pool: LoopPool, hinges: readonly Hinge[]): Knife[] {
  const anchored = hinges.flatMap(({ curve, middle, flanks: [a, b] }) => {
    const forms = sketch.regions.flatMap(({ form }, k) =>
      form && loops[k].flat().some((stretch) => stretch.curve === curve) ? form : [],
    );
    const others =
      a.wall !== b.wall && pool.areAlike(a, b)
        ? forms.filter((form) => !areAlike(form, pool.formOf(a), pool.tolerance))
        : [];
    return others.map((form) => ({ form, anchor: middle }));
  });
  return gathered(pool, anchored);
}

export function cuttingsOf(assembly: Assembly, piece: number, isBinary: boolean): Cutting[] {
  const { hinges } = assembly.solids[piece];
  const pool = new LoopPool(assembly.sketch, assembly.solids[piece]);
  const each = (knives: Knife[], fitting: CutKind): Cutting[] => knives.map((knife) => ({ knives: [knife], fitting }));
  const protrusions = pool.loops.filter(isProtrusion);
  const open = pool.loops.filter(({ kind }) => kind === "HLoop");
  const loops = [...new Set([...protrusions, ...open, ...pool.loops])];
  const concave = hinges.flatMap(({ convexity, flanks }) =>
    convexity === "concave" ? flanks.filter((flank) => pool.formOf(flank)) : [],
  );
  const neutral = hinges.filter(({ convexity }) => convexity === "neutral");
  const blends = neutral
    .filter(({ flanks: [a, b] }) => !pool.areAlike(a, b))
    .flatMap((hinge) => planesThrough(pool, [hinge]).slice(0, 1));
  return [
    ...protrusionsOf(pool, isBinary).map((knives): Cutting => ({ knives, fitting: "natural fitting" })),
    ...protrusions.flatMap((loop) => (naturalCuts(pool, loop)[0].knives.length === 0 ? bestFits(pool, loop) : [])),
    ...loops.flatMap((loop) => naturalCuts(pool, loop)),
    ...loops.flatMap((loop) => bestFits(pool, loop)),
    // Where the surfaces of a whole chain do not close, one of them alone may.
    ...each(knivesAlong(pool, concave), "natural extending"),
    ...each(imprintsOn(assembly, pool, neutral), "natural extending"),
    ...each(
      blends.slice(0, MOST_BLENDS).map((form) => ({ form, anchors: [] })),
      "best fitting",
    ),
  ].filter(({ knives }) => knives.length > 0);
}
