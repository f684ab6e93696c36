// How far apart the images of an entity are. It is sampled, between all the knots of all its mappings.
import { boundsOf, distance, type Vec } from "../geometry/vector.js";
import type { Brep } from "./brep.js";
import type { Edge } from "./edge.js";
import { type Box, type GeoEntity, roundingIn } from "./entity.js";
import type { Face } from "./face.js";
import { endOf } from "./loops.js";
import type { Vertex } from "./vertex.js";

/** The ends of each span, and parameters within it: 32 in all or more. */
export function samplesAmong(breaks: readonly number[]): number[] {
  const cuts = [...new Set(breaks)].sort((a, b) => a - b);
  const spans = cuts.length - 1;
  const count = Math.max(4, Math.ceil(32 / spans));
  for (let k = 0; k < spans; k++)
    for (let step = 0; step < count; step++) cuts.push(cuts[k] + ((cuts[k + 1] - cuts[k]) * (step + 0.4)) / count);
  return cuts;
}

export function samplesAlong(edge: Edge): number[] {
  return samplesAmong(edge.images.flatMap(({ breaks }) => breaks));
}

/** Its images at each of some parameters. */
function imagesOf(entity: GeoEntity): Vec[][] {
  if (entity.dimension === 0) return [(entity as Vertex).images];
  if (entity.dimension === 1) {
    const { images } = entity as Edge;
    return samplesAlong(entity as Edge).map((t) => images.map((path) => path.pointAt(t)));
  }
  const face = entity as Face;
  if (new Set(face.images).size < 2) return [];
  const [u0, u1, v0, v1] = face.domain;
  const places = samplesAmong([u0, u1]).flatMap((u) => samplesAmong([v0, v1]).map((v) => [u, v]));
  return places
    .filter(([u, v]) => face.contains(u, v))
    .map(([u, v]) => face.images.map((surface) => surface.pointAt(u, v)));
}

function measureGap(entity: GeoEntity): { gap: number; place?: Vec } {
  let worst: { gap: number; place?: Vec } = { gap: 0 };
  for (const all of imagesOf(entity)) {
    // Among many, the diagonal of their box is a bound that is quick to find.
    const images = all.length > 64 ? boundsOf(all) : all;
    for (let a = 1; a < images.length; a++) {
      for (let b = 0; b < a; b++) {
        const gap = distance(images[a], images[b]);
        if (!(gap <= worst.gap)) worst = { gap, place: all[0] };
      }
    }
  }
  return worst;
}

export function gapOf(entity: GeoEntity): { gap: number; place?: Vec } {
  return entity.kept("gap", () => measureGap(entity));
}

/** For each corner of a face: how far its surface strays from the vertex, on the way from one edge's end to the next one's start. */
export function cornerGaps(face: Face): { vertex: Vertex; gap: number }[] {
  return face.loops.flatMap((loop) =>
    loop.map((trim, k) => {
      const { vertex, uv: end } = endOf(trim, 1);
      const { uv: start } = endOf(loop[(k + 1) % loop.length], 0);
      const way = [0, 0.3, 0.6].map(
        (share) => face.at(end[0] + share * (start[0] - end[0]), end[1] + share * (start[1] - end[1])).point,
      );
      return { vertex, gap: Math.max(distance(way[0], way[1]), distance(way[0], way[2])) };
    }),
  );
}

/** The box of its surfaces' control points, which needs no sound model. */
export function roughBox({ faces }: Pick<Brep, "faces">): Box {
  const corners = faces.flatMap(({ images }) => images.flatMap(({ points }) => boundsOf(points.flat())));
  return boundsOf(corners.length > 0 ? corners : [[0, 0, 0]]);
}

/** What rounding alone may put between images. */
export function roundingOf(brep: Brep): number {
  return roundingIn(roughBox(brep));
}

/** Raises each tolerance to twice the gap that is found, if that is more than rounding. */
export function measureTolerances(brep: Brep, entities: readonly GeoEntity[] = brep.entities): void {
  const rounding = roundingOf(brep);
  for (const entity of entities.filter(({ dimension }) => dimension < 3)) {
    const { gap } = gapOf(entity);
    if (gap > entity.tolerance + rounding / 2) entity.tolerance = Number((2 * gap).toPrecision(2));
  }
  for (const face of brep.faces) face.forget("margin");
}
