/*
 * Many-to-many sweeps, after White, Saigal and Owen, "CCSweep: automatic decomposition of multi-sweep volumes" (2004). A piece that
 * could be swept but for having several targets is parted into *columns*, each with one target. The borders between the targets
 * are swept back through the piece, and it is cut along the surfaces that they trace. They may be curves of any kind.
 */
import type { CuttingSurface, Motion } from "../../geometry/cut-stage.js";
import { circleThrough } from "../../geometry/nurbs/recognition.js";
import { cross, dot, norm, scale, subtract, unit } from "../../geometry/vector.js";
import type { FaceUse, Solid, SolidEdge } from "../topology/solids.js";
import { PARALLEL } from "./analytic.js";
import type { LoopPool } from "./edge-loops.js";

/** A face runs along a motion if the cosine between that and its normal is less. Splines that are extruded may be off by so much. */
const ALONG = 1e-4;
/** A source or a target must face the motion within 60 degrees. */
const ACROSS = 0.5;

/** The motions that would carry a point along one of the edges, each once. */
function motionsAlong(pool: LoopPool, edges: readonly SolidEdge[]): Motion[] {
  const motions: Motion[] = [];
  for (const edge of edges) {
    const points = pool.pointsAlong([edge]);
    const way = unit(subtract(points.at(-1)!, points[0]));
    const circle = circleThrough(points, pool.tolerance);
    if (!circle && points.some((point) => norm(cross(subtract(point, points[0]), way)) > pool.tolerance)) continue;
    const own: Motion = circle ? { way: circle.z, origin: circle.origin } : { way };
    const isSame = ({ way, origin }: Motion): boolean =>
      norm(cross(way, own.way)) < PARALLEL &&
      (origin && own.origin ? norm(cross(subtract(origin, own.origin), way)) < pool.tolerance : origin === own.origin);
    if (!motions.some(isSame)) motions.push(own);
  }
  return motions;
}

/** 1 for a face that looks the way of a motion, -1 for one that looks against it, 0 for a linking surface, and else nothing. */
function roleIn({ way, origin }: Motion, { coedges, isOutward }: FaceUse): number | undefined {
  const cosines = coedges.flatMap(({ curveUse }) =>
    curveUse.samples.map(({ position: { point, frame } }) => {
      const flow = origin ? unit(cross(way, subtract(point, origin))) : way;
      return (isOutward ? 1 : -1) * dot(flow, frame.normal);
    }),
  );
  if (cosines.every((cosine) => Math.abs(cosine) < ALONG)) return 0;
  return [1, -1].find((sign) => cosines.every((cosine) => sign * cosine > ACROSS));
}

/** The cuts that would part a piece into columns, the one along the fewest edges first. There are none unless it is a many-to-many sweep. */
export function columnCuts(pool: LoopPool, { faceUses, edges }: Solid): CuttingSurface[] {
  const cutters = motionsAlong(pool, edges).flatMap((motion) => {
    const roles = new Map(faceUses.map((faceUse) => [faceUse, roleIn(motion, faceUse)]));
    if ([...roles.values()].includes(undefined)) return [];
    const both = [1, -1].map((sign) => {
      const borders = edges.filter(({ coedges, convexity }) => {
        const targets = coedges.filter(({ faceUse }) => roles.get(faceUse) === sign).length;
        return targets === 2 || (targets === 1 && convexity === "concave");
      });
      return { motion: { ...motion, way: scale(motion.way, -sign) }, anchors: borders.map(({ middle }) => middle) };
    });
    return both.every(({ anchors }) => anchors.length > 0) ? both : [];
  });
  return cutters.sort((a, b) => a.anchors.length - b.anchors.length);
}
