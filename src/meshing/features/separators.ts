/*
 * The cuts worth trying on a piece, the most promising first (Lu, Gadh and Tautges, section 4). Closed loops come before
 * open ones, which settles those that intersect. Coplanar loops are cut together, and of joint ones only one at a time.
 */
import type { CuttingSurface } from "../../geometry/cut-stage.js";
import type { AnalyticSurface } from "../../geometry/model-topology.js";
import { add, cross, dot, mean, norm, subtract, unit, type Vec } from "../../geometry/vector.js";
import type { Coedge, SolidEdge, SolidModel } from "../topology/solids.js";
import { areAlike, heightOver, planeAt } from "./analytic.js";
import { columnCuts } from "./columns.js";
import { type Loop, LoopPool } from "./edge-loops.js";
import { convexTemplatesFor, teeTemplatesFor } from "./templates.js";

export type CutKind = "natural fitting" | "natural extending" | "best fitting" | "into columns" | "by template";

export interface Cutting {
  cutters: CuttingSurface[];
  fitting: CutKind;
}

/**
 * Of the edges where one smooth face gives way to another, only so many are tried. A filleted part has dozens, and each
 * cut is slow.
 */
const MOST_BLENDS = 4;
/** A loop is spanned only if it is within this share of its radius from a plane. On a deeper saddle the kernel may take minutes. */
const DEEPEST_SPAN = 0.3;

function pointsOf(coedges: readonly Coedge[]): Vec[] {
  return coedges.flatMap(({ curveUse }) => curveUse.samples.map(({ position }) => position.point));
}

/** One cutting surface for each surface, with all the anchors that come with it. */
function gathered(pool: LoopPool, anchored: readonly { analytic: AnalyticSurface; anchor: Vec }[]): CuttingSurface[] {
  const cutters: CuttingSurface[] = [];
  for (const { analytic, anchor } of anchored) {
    const known = cutters.find((cutter) => areAlike(cutter.analytic, analytic, pool.tolerance));
    if (known) known.anchors.push(anchor);
    else cutters.push({ analytic, anchors: [anchor] });
  }
  return cutters;
}

/** The surfaces of some coedges, extended. There are none if one is of a kind that cannot be. */
function cuttersAlong(pool: LoopPool, coedges: readonly Coedge[]): CuttingSurface[] {
  if (coedges.some((coedge) => !pool.analyticSurfaceOf(coedge))) return [];
  return gathered(
    pool,
    coedges.map((coedge) => ({ analytic: pool.analyticSurfaceOf(coedge)!, anchor: coedge.edge.middle })),
  );
}

/** The plane that some edges lie in; or if they are in line, the planes through them that are square to their faces. */
function planesThrough(pool: LoopPool, edges: readonly SolidEdge[]): AnalyticSurface[] {
  const points = pool.pointsAlong(edges);
  const longest = (vectors: Vec[]): Vec => vectors.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  const arms = points.map((point) => subtract(point, points[0]));
  const along = unit(longest(arms));
  const widest = longest(arms.map((arm) => cross(along, arm)));
  const normals =
    norm(widest) > pool.tolerance
      ? [widest]
      : edges[0].coedges.map(({ curveUse }) => cross(along, curveUse.samples[1].position.frame.normal));
  return normals
    .map((normal) => planeAt(points[0], normal))
    .filter(
      (analytic) =>
        norm(analytic.z) > 0 && points.every((point) => Math.abs(heightOver(analytic, point)) < pool.tolerance),
    );
}

/** Whether a loop is flat enough for a surface to span it. */
function isShallow(pool: LoopPool, { edges }: Loop): boolean {
  const points = pool.pointsAlong(edges);
  const centre = mean(points);
  const arms = points.map((point) => subtract(point, centre));
  const crosses = arms.flatMap((arm, k) => (k % 7 === 6 ? [] : [cross(arm, arms[k + 1])]));
  const normal = unit(crosses.reduce((sum, own) => (dot(sum, own) < 0 ? subtract(sum, own) : add(sum, own))));
  return arms.every((arm) => Math.abs(dot(arm, normal)) < DEEPEST_SPAN * Math.max(...arms.map(norm)));
}

/** A ring that lies in a plane has no corners, so it cannot be a linking surface. A plane through its axis and its seam gives it some. */
function planesAcrossRings(pool: LoopPool, edges: readonly SolidEdge[]): CuttingSurface[] {
  const isRing = ({ faceUse }: Coedge): boolean =>
    faceUse.coedges.length === 2 && faceUse.coedges.every(({ edge }) => edge.ends[0] === edge.ends[1]);
  const rims = edges.filter(({ coedges }) => coedges.some(isRing));
  return rims.slice(0, 1).flatMap((edge) =>
    planesThrough(pool, [edge]).map(({ z: axis }) => {
      const origin = pool.topology.vertices[edge.ends[0]].point;
      return { analytic: planeAt(origin, cross(axis, subtract(edge.middle, origin))), anchors: [] };
    }),
  );
}

/** Planes if there are any, and else a surface that spans a closed loop. */
function bestFits(pool: LoopPool, loop: Loop): Cutting[] {
  const { kind, edges } = loop;
  const planes = planesThrough(pool, edges);
  const anchors = edges.map(({ middle }) => middle);
  const cutters: CuttingSurface[] =
    planes.length > 0 || kind === "HLoop" || !isShallow(pool, loop)
      ? planes.map((analytic) => ({ analytic, anchors }))
      : [{ anchors }];
  return cutters.map((cutter) => ({ cutters: [cutter], fitting: "best fitting" }));
}

/** How far the faces of a side lead away from the middle of their loop, from -1 to 1. Extended, those that do come together. */
function spreadOf(side: readonly Coedge[]): number {
  const centre = mean(pointsOf(side));
  return (
    side.reduce((sum, { inwards, edge }) => sum + dot(inwards, unit(subtract(edge.middle, centre))), 0) / side.length
  );
}

/** At a protrusion, the side that it stands on comes first. */
function sidesOf({ sides }: Loop): Coedge[][] {
  return sides.toSorted((a, b) => spreadOf(b) - spreadOf(a));
}

function isProtrusion(loop: Loop): boolean {
  return loop.kind === "PLoop" && spreadOf(sidesOf(loop)[0]) > 0.3;
}

/** A side of a loop, and the sides of other loops that have the same surfaces. */
function withCoplanar(pool: LoopPool, loop: Loop, side: readonly Coedge[]): Coedge[] {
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
    cutters: cuttersAlong(pool, withCoplanar(pool, loop, side)),
    fitting: loop.kind !== "HLoop" && k === 0 ? "natural fitting" : "natural extending",
  }));
}

/** The ways to cut protrusions off by natural fitting: all at once, unless that is not wanted, and then each with those that are coplanar. */
export function protrusionsOf(pool: LoopPool, isBinary: boolean): CuttingSurface[][] {
  const loops = pool.loops.filter((loop) => isProtrusion(loop) && cuttersAlong(pool, sidesOf(loop)[0]).length > 0);
  const apart = loops.filter((loop, k) => loops.slice(0, k).every((other) => pool.relation(loop, other) !== "joint"));
  const together =
    isBinary || apart.length < 2
      ? []
      : [
          cuttersAlong(
            pool,
            apart.flatMap((loop) => sidesOf(loop)[0]),
          ),
        ];
  return [...together, ...loops.map((loop) => naturalCuts(pool, loop)[0].cutters)];
}

/** Where another piece has left an edge on a face, the surface that it has there can be carried on through this one. */
function imprintsOn({ loops, topology }: SolidModel, pool: LoopPool, edges: readonly SolidEdge[]): CuttingSurface[] {
  const anchored = edges.flatMap(({ curve, middle, coedges: [a, b] }) => {
    const surfaces = topology.faces.flatMap(({ analytic }, k) =>
      analytic && loops[k].flat().some((curveUse) => curveUse.curve === curve) ? analytic : [],
    );
    const others =
      a.faceUse !== b.faceUse && pool.areAlike(a, b)
        ? surfaces.filter((analytic) => !areAlike(analytic, pool.analyticSurfaceOf(a), pool.tolerance))
        : [];
    return others.map((analytic) => ({ analytic, anchor: middle }));
  });
  return gathered(pool, anchored);
}

/** The cuts for one piece, in the order in which they are to be tried. Nothing is cut yet. */
export function cuttingsOf(model: SolidModel, piece: number, isBinary: boolean): Cutting[] {
  const solid = model.solids[piece];
  const { edges } = solid;
  const pool = new LoopPool(model.topology, solid);
  const byTemplate = (cutters: CuttingSurface[]): Cutting => ({ cutters, fitting: "by template" });
  const each = (cutters: CuttingSurface[], fitting: CutKind): Cutting[] =>
    cutters.map((cutter) => ({ cutters: [cutter], fitting }));
  const protrusions = pool.loops.filter(isProtrusion);
  const open = pool.loops.filter(({ kind }) => kind === "HLoop");
  const loops = [...new Set([...protrusions, ...open, ...pool.loops])];
  const concave = edges.flatMap(({ convexity, coedges }) =>
    convexity === "concave" ? coedges.filter((coedge) => pool.analyticSurfaceOf(coedge)) : [],
  );
  const neutral = edges.filter(({ convexity }) => convexity === "neutral");
  // A whole torus has no other edges than its seams.
  const blends = neutral
    .filter(({ coedges: [a, b] }) => !pool.areAlike(a, b) || pool.analyticSurfaceOf(a)!.kind === "torus")
    .flatMap((edge) => planesThrough(pool, [edge]).slice(0, 1));
  return [
    ...teeTemplatesFor(pool, solid).map(byTemplate),
    ...protrusionsOf(pool, isBinary).map((cutters): Cutting => ({ cutters, fitting: "natural fitting" })),
    ...protrusions.flatMap((loop) => (naturalCuts(pool, loop)[0].cutters.length === 0 ? bestFits(pool, loop) : [])),
    ...each(columnCuts(pool, solid), "into columns"),
    ...loops.flatMap((loop) => naturalCuts(pool, loop)),
    ...loops.flatMap((loop) => bestFits(pool, loop)),
    // Where the surfaces of a whole chain do not close, one of them alone may.
    ...each(cuttersAlong(pool, concave), "natural extending"),
    ...each(imprintsOn(model, pool, neutral), "natural extending"),
    ...each(
      blends.slice(0, MOST_BLENDS).map((analytic) => ({ analytic, anchors: [] })),
      "best fitting",
    ),
    ...convexTemplatesFor(pool, solid).map(byTemplate),
    ...each(planesAcrossRings(pool, edges), "best fitting"),
  ].filter(({ cutters }) => cutters.length > 0);
}

/** Whether one cut is known that should give every part of a piece a scheme. */
export function hasFinishingCut({ topology, solids }: SolidModel, piece: number): boolean {
  const pool = new LoopPool(topology, solids[piece]);
  return [columnCuts, teeTemplatesFor, convexTemplatesFor].some((cutsFor) => cutsFor(pool, solids[piece]).length > 0);
}
