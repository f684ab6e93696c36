/*
 * Cuts for shapes that have no concave edge to go by, or none that helps: balls, cone tips, pyramids and pipe tees. Each leaves
 * pieces with three edges at every corner. Midpoint subdivision of those gives the block structure that is usual for the shape,
 * such as the seven blocks of a ball.
 */
import { groupedBy } from "../../base/lookup.js";
import type { CuttingSurface } from "../../geometry/cut-stage.js";
import type { AnalyticSurface } from "../../geometry/model-topology.js";
import { add, cross, distance, dot, norm, scale, subtract, unit, type Vec } from "../../geometry/vector.js";
import type { FaceUse, Solid, SolidEdge } from "../topology/solids.js";
import { apexOf, heightOver, planeAt } from "./analytic.js";
import type { LoopPool } from "./edge-loops.js";

/** A template cuts right through its piece. One with more faces is hardly that shape, and would only be cut into worse ones. */
const MOST_FACES = 12;
/** The axes of a tee must be within 45 degrees of square. At less, its crotch is too sharp for one block. */
const LEAST_SINE = 0.7;
/** A sphere is cut at its equator if it reaches past that by this share of its radius. Less would leave a sliver. */
const PAST_EQUATOR = 0.2;

function everywhere(surfaces: readonly AnalyticSurface[]): CuttingSurface[] {
  return surfaces.map((analytic) => ({ analytic, anchors: [] }));
}

/** The ends and the samples of a face's edges. */
function borderOf({ topology }: LoopPool, { coedges }: FaceUse): Vec[] {
  return coedges.flatMap(({ edge, curveUse }) => [
    ...edge.ends.map((end) => topology.vertices[end].point),
    ...curveUse.samples.map(({ position }) => position.point),
  ]);
}

/** A sphere has no axis of its own, so it takes that of a flat or round neighbour. Without one it keeps that of its seam. */
function axisOfBall(pool: LoopPool, { coedges }: FaceUse, ball: AnalyticSurface): Vec {
  const neighbours = coedges.flatMap(({ partner }) => pool.analyticSurfaceOf(partner) ?? []);
  return (neighbours.find(({ kind }) => kind !== "sphere") ?? ball).z;
}

/** Two planes through the axis of a ball or a cone tip, one of them through its seam; and the equator of a ball. */
function quarterings(pool: LoopPool, faceUse: FaceUse): CuttingSurface[][] {
  const surface = pool.topology.faces[faceUse.face].analytic;
  const border = borderOf(pool, faceUse);
  const isTip = surface?.kind === "cone" && border.some((point) => distance(point, apexOf(surface)) < pool.tolerance);
  if (!surface || !(isTip || surface.kind === "sphere")) return [];
  const { origin } = surface;
  const z = isTip ? surface.z : axisOfBall(pool, faceUse, surface);
  const across = border.map((point) => cross(z, subtract(point, origin))).find((way) => norm(way) > pool.tolerance);
  if (!across) return [];
  const planes = [planeAt(origin, across), planeAt(origin, cross(z, across))];
  const heights = border.map((point) => dot(subtract(point, origin), z) / surface.sizes[0]);
  const hasEquator = !isTip && Math.min(...heights) < -PAST_EQUATOR && Math.max(...heights) > PAST_EQUATOR;
  return [everywhere(hasEquator ? [...planes, planeAt(origin, z)] : planes)];
}

/** At the first vertex with over three edges: each plane through two of those that share no face. The most even cut comes first. */
function pyramidCuts({ topology }: LoopPool, edges: readonly SolidEdge[]): CuttingSurface[][] {
  if (edges.some(({ convexity }) => convexity !== "convex")) return [];
  const [vertex, about] = [...groupedBy(edges, ({ ends }) => ends)].find(([, own]) => own.length > 3) ?? [];
  if (!about) return [];
  const apex = topology.vertices[vertex!].point;
  const wayOf = ({ middle }: SolidEdge): Vec => unit(subtract(middle, apex));
  const shareFace = (a: SolidEdge, b: SolidEdge): boolean =>
    a.coedges.some(({ faceUse }) => b.coedges.some((other) => other.faceUse === faceUse));
  return about
    .flatMap((a, k) => about.slice(0, k).flatMap((b) => (shareFace(a, b) ? [] : [[a, b]])))
    .sort((p, q) => Math.round(1e6 * (dot(wayOf(p[0]), wayOf(p[1])) - dot(wayOf(q[0]), wayOf(q[1])))))
    .map(([a, b]) => [{ analytic: planeAt(apex, cross(wayOf(a), wayOf(b))), anchors: [a.middle, b.middle] }]);
}

/**
 * Where two cylinders meet whose axes cross. If their radii are equal, they are mitred, and each arm is halved so that it has one
 * face at its end. Otherwise the narrower is carried right through the wider, and both are quartered.
 */
export function teeTemplatesFor(pool: LoopPool, { faceUses, edges }: Solid): CuttingSurface[][] {
  const pairOf = ({ coedges }: SolidEdge): AnalyticSurface[] =>
    coedges.flatMap((coedge) => pool.analyticSurfaceOf(coedge) ?? []).filter(({ kind }) => kind === "cylinder");
  const crotches = edges.filter((edge) => {
    const [a, b] = pairOf(edge);
    return (
      b &&
      norm(cross(a.z, b.z)) > LEAST_SINE &&
      Math.abs(heightOver(planeAt(a.origin, cross(a.z, b.z)), b.origin)) < pool.tolerance
    );
  });
  if (crotches.length === 0 || faceUses.length > MOST_FACES) return [];
  const [branch, main] = pairOf(crotches[0]).sort((a, b) => a.sizes[0] - b.sizes[0]);
  const normal = cross(main.z, branch.z);
  const alongMain = cross(branch.z, normal);
  const centre = add(
    main.origin,
    scale(main.z, dot(subtract(branch.origin, main.origin), alongMain) / dot(main.z, alongMain)),
  );
  const halvings = everywhere([planeAt(centre, alongMain), planeAt(centre, cross(main.z, normal))]);
  if (main.sizes[0] - branch.sizes[0] > pool.tolerance)
    return [[...halvings, ...everywhere([planeAt(centre, normal), branch])]];
  const mitres = [add, subtract].map((combine) => {
    const analytic = planeAt(centre, combine(main.z, branch.z));
    const on = crotches.filter(({ middle }) => Math.abs(heightOver(analytic, middle)) < 100 * pool.tolerance);
    return { analytic, anchors: on.map(({ middle }) => middle) };
  });
  return [[...halvings, ...mitres.filter(({ anchors }) => anchors.length > 0)]];
}

/** The cuts for a piece that may be a ball, a cone tip or a pyramid. Nothing is cut yet. */
export function convexTemplatesFor(pool: LoopPool, { faceUses, edges }: Solid): CuttingSurface[][] {
  if (faceUses.length > MOST_FACES) return [];
  return [...faceUses.flatMap((faceUse) => quarterings(pool, faceUse)), ...pyramidCuts(pool, edges)];
}
