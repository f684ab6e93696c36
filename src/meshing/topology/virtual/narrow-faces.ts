/*
 * Merges faces that are much narrower than the size, such as small fillets, with their neighbours. The two long curves of a
 * *strip* become one, and its short curves shrink to vertices. The neighbours keep their own charts, and reach over it.
 */
import { range } from "../../../base/lists.js";
import { groupedBy } from "../../../base/lookup.js";
import { UnionFind } from "../../../base/union-find.js";
import { pointText } from "../../../base/words.js";
import { ontoMeeting, ontoPoint, ontoSegments } from "../../../geometry/entities/projections.js";
import { interpolate } from "../../../geometry/interpolation.js";
import type { ModelCurve, ModelTopology, ModelVertex } from "../../../geometry/model-topology.js";
import type { Cut } from "../../../geometry/plane/outline.js";
import { add, between, distance, mean, scale, subtract, type Vec } from "../../../geometry/vector.js";
import type { SolidModel } from "../solids.js";
import { altered, isNeeded, type Merging, smoothCurvesIn, spanning, withFaces } from "./merging.js";

/** A strip is no wider than this share of the size. Then edges along its middle pass a fillet's ends within the tolerance for curves. */
const WIDEST = 0.6;
/** A curve is known by so many parts of its parameter. */
const PARTS = 24;
/** A curve whose vertex has moved goes with it for the first share of its parameter, which keeps its tangent. By the second it is back. */
const CARRIED = 0.002;
const RETURNED = 0.01;

/** A curve's parameters by its length. */
class Course {
  readonly points: Vec[];
  private readonly parameters: number[];
  private readonly lengths = [0];

  constructor({ ends: [start, end], at }: ModelCurve) {
    this.parameters = range(PARTS + 1).map((k) => start.t + (k / PARTS) * (end.t - start.t));
    this.points = this.parameters.map((t) => at(t).point);
    for (const k of range(PARTS)) this.lengths.push(this.lengths[k] + distance(this.points[k], this.points[k + 1]));
  }

  get length(): number {
    return this.lengths[PARTS];
  }

  /** The parameter that is as far along another curve, from its start or from its end. */
  onOther(other: Course, isAlong: boolean, t: number): number {
    const share = interpolate(this.parameters, this.lengths, t) / this.length;
    return interpolate(other.lengths, other.parameters, (isAlong ? share : 1 - share) * other.length);
  }
}

interface Strip {
  face: number;
  /** The long curve that stands for both, and the other. That one is smooth. */
  kept: number;
  dropped: number;
  /** Whether those run the same way. */
  isAlong: boolean;
  across(t: number): number;
  short: number[];
}

/** No two share a long curve. */
function stripsIn({ topology, loops }: SolidModel, smooth: ReadonlySet<number>, merging: Merging): Strip[] {
  const { curves } = topology;
  const { sizeAt } = merging;
  const courses = curves.map((curve) => new Course(curve));
  // An arc is longer than the strip is wide.
  const isShort = (curve: number): boolean =>
    courses[curve].length < (Math.PI / 2) * WIDEST * sizeAt(courses[curve].points[0]);
  const taken = new Set<number>();
  return loops.flatMap(([loop, hole], face) => {
    const long = hole ? [] : (loop ?? []).filter(({ curve }) => !isShort(curve));
    const [first, second] = long.sort((a, b) => Number(smooth.has(a.curve)) - Number(smooth.has(b.curve)));
    if (long.length !== 2 || first.curve === second.curve || !smooth.has(second.curve)) return [];
    const [kept, dropped] = [first.curve, second.curve];
    const short = loop.map(({ curve }) => curve).filter(isShort);
    if (taken.has(kept) || taken.has(dropped) || short.some((curve) => isNeeded(topology, curve, merging))) return [];
    const isAlong = first.isForward !== second.isForward;
    const across = (t: number): number => courses[kept].onOther(courses[dropped], isAlong, t);
    const isNarrow = first.samples.every(
      ({ t, position: { point } }) => distance(point, curves[dropped].at(across(t)).point) < WIDEST * sizeAt(point),
    );
    if (!isNarrow) return [];
    taken.add(kept).add(dropped);
    return { face, kept, dropped, isAlong, across, short };
  });
}

/** The line along the middle of a strip. */
function midlineOf({ curves, faces }: ModelTopology, { face, kept, dropped, across }: Strip): ModelCurve {
  const { ends, breaks } = curves[kept];
  const at: ModelCurve["at"] = (t) => {
    const { point, curvature } = curves[kept].at(t);
    return { point: faces[face].project(between(point, curves[dropped].at(across(t)).point, 0.5)), curvature };
  };
  const { points } = new Course({ ...curves[kept], at });
  const along = ontoSegments(points.slice(1).map((point, k) => [points[k], point]));
  const { name, project } = faces[face].entity;
  return {
    entity: { dimension: 1, name: `middle of ${name}`, project: ontoMeeting([project], along) },
    ends,
    breaks,
    at,
  };
}

/** A curve whose ends lie on some vertices. */
function endingOn(curve: ModelCurve, ends: [Cut, Cut], vertices: readonly ModelVertex[]): ModelCurve {
  const shifts = ends.map(({ t, point }) => subtract(vertices[point].point, curve.at(t).point));
  const at: ModelCurve["at"] = (t) => {
    const { point, curvature } = curve.at(t);
    const weightOf = (end: Cut): number =>
      Math.min(1, Math.max(0, (RETURNED - Math.abs((t - end.t) / (ends[1].t - ends[0].t))) / (RETURNED - CARRIED)));
    return { point: ends.reduce((moved, end, k) => add(moved, scale(shifts[k], weightOf(end))), point), curvature };
  };
  return { entity: curve.entity, ends, breaks: curve.breaks, at };
}

/**
 * The topology without its strips, and without the small faces where those meet. Nothing if it has none. A sharp curve, or one
 * that a group needs, stays where it is. The model is not changed.
 */
export function withoutNarrowFaces(model: SolidModel, merging: Merging): ModelTopology | undefined {
  const { topology, loops } = model;
  const smooth = smoothCurvesIn(model, merging);
  const strips = stripsIn(model, smooth, merging);
  if (strips.length === 0) return undefined;
  const short = new Set(strips.flatMap((strip) => strip.short));
  const curvesOf = (face: number): number[] => loops[face].flat().map(({ curve }) => curve);
  const gone = new Set([
    ...strips.map(({ face }) => face),
    ...[...loops.keys()].filter(
      (face) => curvesOf(face).length > 0 && curvesOf(face).every((curve) => short.has(curve)),
    ),
  ]);
  const endsOf = (curve: number): number[] => topology.curves[curve].ends.map(({ point }) => point);

  const joined = new UnionFind(topology.vertices.length);
  for (const curve of short) joined.join(...(endsOf(curve) as [number, number]));
  const goneAt = groupedBy(
    gone,
    (face) =>
      new Set(
        curvesOf(face)
          .flatMap(endsOf)
          .map((end) => joined.rootOf(end)),
      ),
  );
  const held = new Set(strips.flatMap(({ kept }) => (smooth.has(kept) ? [] : endsOf(kept))));
  const vertices = [...topology.vertices];
  for (const [root, own] of groupedBy(vertices.keys(), (vertex) => [joined.rootOf(vertex)])) {
    if (own.length === 1) continue;
    const middle = mean(own.map((vertex) => topology.vertices[vertex].point));
    const point = spanning(
      goneAt.get(root)!.map((face) => topology.faces[face]),
      merging,
    ).project(middle);
    const made = { point, entity: { dimension: 0, name: `point at ${pointText(point)}`, project: ontoPoint(point) } };
    vertices[root] = topology.vertices[own.find((vertex) => held.has(vertex)) ?? -1] ?? made;
  }

  const byKept = new Map(strips.map((strip) => [strip.kept, strip]));
  const curves = topology.curves.map((curve, k) => {
    const course = byKept.has(k) && smooth.has(k) ? midlineOf(topology, byKept.get(k)!) : curve;
    const ends = curve.ends.map(({ t, point }) => ({ t, point: joined.rootOf(point) })) as [Cut, Cut];
    return !short.has(k) && ends.some(({ point }) => goneAt.has(point)) ? endingOn(course, ends, vertices) : course;
  });

  const byDropped = new Map(strips.map((strip) => [strip.dropped, strip]));
  const faces = topology.faces.map((face, k) => {
    if (gone.has(k)) return undefined;
    const near = new Set(
      curvesOf(k)
        .flatMap(endsOf)
        .flatMap((end) => goneAt.get(joined.rootOf(end)) ?? []),
    );
    if (near.size === 0) return face;
    const outline: typeof face.outline = (cutsOf, points) =>
      face.outline((curve) => {
        const strip = byDropped.get(curve);
        if (!strip) return short.has(curve) ? [] : cutsOf(curve);
        const cuts = cutsOf(strip.kept).map(({ t, point }) => ({ t: strip.across(t), point }));
        return strip.isAlong ? cuts : cuts.reverse();
      }, points);
    const beside = strips.filter(({ kept, dropped }) =>
      curvesOf(k).some((curve) => curve === kept || curve === dropped),
    );
    const members = [face, ...beside.map((strip) => topology.faces[strip.face])];
    return altered(face, { outline, ...(beside.length > 0 ? spanning(members, merging) : {}) });
  });
  return withFaces({ ...topology, vertices, curves }, faces);
}
