// How closely the walls of a mesh follow a body: its corners, its sharp curves, its surfaces, and each solid's volume and topology.
import { range } from "../../../base/lists.js";
import { groupedBy } from "../../../base/lookup.js";
import { counted, pointText, quoted } from "../../../base/words.js";
import { OUTSIDE, type Wall } from "../../../geometry/faceted-model.js";
import { NearestPoint } from "../../../geometry/shapes/nearest-point.js";
import { NearestOnSegments } from "../../../geometry/shapes/nearest-segment.js";
import { distance, enclosedBy, mean, type Vec } from "../../../geometry/vector.js";
import type { Body } from "./body.js";
import { HalfEdges } from "./half-edges.js";
import { samplesAlong, samplesOn } from "./samples.js";

/** What a faithful mesh may miss. The distances are shares of the size. */
export const TOLERANCES = {
  /** From a sharp corner to a vertex. */
  corner: 0.01,
  /** From a sharp curve to an edge, and the share of those curves' length that may be further. */
  curve: 0.12,
  strayed: 0.01,
  /** Between the walls, either way. */
  gap: 0.25,
  /** As a share of each solid's. Twelve edges on a circle lose 4.5%. */
  volume: 0.05,
};

/** Samples lie this share of the size apart. */
const STEP = 0.35;

/** A point that is off by some share of the size. */
export interface Offset {
  place: Vec;
  share: number;
}

export interface Fidelity {
  /** Each of the body's sharp corners. */
  corners: Offset[];
  /** Samples of its sharp curves, with the length that each stands for. */
  curves: (Offset & { length: number })[];
  /** Samples of both sets of walls. */
  gaps: Offset[];
  solids: { name: string; place: Vec; volumeError: number; shells: [wanted: number[], found: number[]] }[];
}

export interface Standard {
  /** The greatest size, and that at a point. */
  size: number;
  sizeAt(point: Vec): number;
  /** A curve is sharp where its faces are further than this from running straight on, in radians. */
  angle: number;
}

/** The polygons about a solid, counter-clockwise from outside it. */
function skinOf(walls: readonly Wall[], solid: number): (readonly number[])[] {
  return walls.flatMap(({ nodes, back, front }) =>
    back === solid ? [nodes] : front === solid ? [nodes.toReversed()] : [],
  );
}

/** The Euler characteristic of each shell, rising. */
function shellsOf(skin: readonly (readonly number[])[]): number[] {
  const halves = new HalfEdges(
    skin.flat(),
    skin[0]?.length,
    skin.map(() => ({ back: 0, front: OUTSIDE })),
  );
  return halves.piecesWithout(() => false).eulers.sort((a, b) => a - b);
}

export function measureFidelity(
  body: Body,
  points: readonly Vec[],
  quads: readonly Wall[],
  { sizeAt, angle }: Standard,
): Fidelity {
  const { model } = body;
  const offset = (place: Vec, nearest: Vec): Offset => ({ place, share: distance(place, nearest) / sizeAt(place) });
  const sharp = body.segments.filter(({ bend }) => bend > angle);
  const vertices = [...new Set(quads.flatMap(({ nodes }) => nodes))].map((node) => points[node]);
  const toVertex = new NearestOnSegments(vertices.map((point) => [point, point]));
  const corners = [...groupedBy(sharp, ({ ends }) => ends)]
    .filter(([, { length }]) => length > 2)
    .map(([point]) => offset(body.point(point), toVertex.to(body.point(point))));

  const toEdge = new NearestOnSegments(
    quads.flatMap(({ nodes }) => nodes.map((node, k) => [points[node], points[nodes[(k + 1) % 4]]])),
  );
  const curves = sharp.flatMap(({ ends }) => {
    const [from, to] = ends.map((end) => body.point(end));
    const samples = samplesAlong(from, to, STEP * sizeAt(from));
    return samples.map((place) => ({
      ...offset(place, toEdge.to(place)),
      length: distance(from, to) / samples.length,
    }));
  });

  // A warped quad is as far as the further of its two splits into triangles.
  const coordinates = Float64Array.from(points.flat());
  const splits = [0, 1].map((first) => {
    const triangles = quads.flatMap(({ nodes }) => [0, 1, 2, 0, 2, 3].map((k) => nodes[(first + k) % 4]));
    return new NearestPoint(coordinates, Int32Array.from(triangles));
  });
  const centres = quads.map(({ nodes }) => mean(nodes.map((node) => points[node])));
  const onBody = [
    ...Array.from(body.halves.vertices, (point) => body.point(point)),
    ...model.faceOf.flatMap((_, k) => samplesOn(body.triangle(k), 2 * STEP * sizeAt(body.triangle(k)[0]))),
  ];
  const gaps = [
    ...onBody.map((place) => worstOf(splits.map((split) => offset(place, split.to(place))))),
    ...[...vertices, ...centres].map((place) => offset(place, body.footOf(place).point)),
  ];

  const triangles = model.faceOf.map(({ back, front }, k) => ({
    back,
    front,
    nodes: range(3).map((c) => model.corners[3 * k + c]),
  }));
  const solids = model.solids.map(({ name }, solid): Fidelity["solids"][number] => {
    const [wanted, found] = [skinOf(triangles, solid), skinOf(quads, solid)];
    const volumeError = (found.length > 0 ? enclosedBy(found, points) : 0) / body.volumes[solid] - 1;
    return { name, place: body.point(wanted[0]?.[0] ?? 0), volumeError, shells: [shellsOf(wanted), shellsOf(found)] };
  });
  return { corners, curves, gaps, solids };
}

export function worstOf(offsets: readonly Offset[]): Offset {
  return offsets.reduce((a, b) => (b.share > a.share ? b : a), { place: [0, 0, 0], share: 0 });
}

/** The share of the sharp curves' length that is further than a tolerance from the mesh's edges. */
export function strayedShare({ curves }: Fidelity, tolerance = TOLERANCES.curve): number {
  const lengthOf = (some: typeof curves): number => some.reduce((sum, { length }) => sum + length, 0);
  return lengthOf(curves.filter(({ share }) => share > tolerance)) / (lengthOf(curves) || 1);
}

function missedCorners({ corners }: Fidelity): Offset[] {
  return corners.filter(({ share }) => !(share <= TOLERANCES.corner));
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** "2 shells and 1 handle" */
function topologyText(eulers: readonly number[]): string {
  const handles = eulers.reduce((sum, euler) => sum + Math.max(0, Math.round(1 - euler / 2)), 0);
  return `${counted(eulers.length, "shell")} and ${counted(handles, "handle")}`;
}

/** What is past the tolerances, in words, each with its place. */
export function missesOf(fidelity: Fidelity): string[] {
  const { corners, curves, gaps, solids } = fidelity;
  const misses: string[] = [];
  const missed = missedCorners(fidelity);
  const gap = worstOf(gaps);
  for (const { name, place, volumeError, shells } of solids) {
    const title = solids.length > 1 ? `solid ${quoted(name)} at ${pointText(place)}` : "the solid";
    if (String(shells[0]) !== String(shells[1]))
      misses.push(`it has ${topologyText(shells[1])} where ${title} has ${topologyText(shells[0])}`);
    if (!(Math.abs(volumeError) <= TOLERANCES.volume))
      misses.push(
        `its volume is ${percent(Math.abs(volumeError))} ${volumeError > 0 ? "more" : "less"} than that of ${title}`,
      );
  }
  if (missed.length > 0)
    misses.push(
      `it has no vertex at ${missed.length} of ${counted(corners.length, "sharp corner")}, such as ${pointText(worstOf(missed).place)}`,
    );
  if (strayedShare(fidelity) > TOLERANCES.strayed)
    misses.push(
      `its edges leave ${percent(strayedShare(fidelity))} of the sharp curves, furthest at ${pointText(worstOf(curves).place)}`,
    );
  if (gap.share > TOLERANCES.gap)
    misses.push(
      `its boundary and the model's are ${gap.share.toFixed(2)} of the size apart at ${pointText(gap.place)}`,
    );
  return misses;
}

/** The figures that a run reports. Where there are several solids, those of each come in the model's order. */
export function figuresOf(fidelity: Fidelity): Record<string, number | string> {
  const { corners, gaps, solids } = fidelity;
  const rounded = (share: number): number => Number(share.toFixed(4)) || 0;
  const errors = solids.map(({ volumeError }) => rounded(volumeError));
  return {
    sharpCorners: `${corners.length - missedCorners(fidelity).length} of ${corners.length}`,
    sharpCurves: rounded(1 - strayedShare(fidelity)),
    gap: Number(worstOf(gaps).share.toFixed(2)),
    volumeError: errors.length > 1 ? errors.join("; ") : errors[0],
    topology: solids.map(({ shells }) => topologyText(shells[1])).join("; "),
  };
}
