// Merges faces that are tangent, and drops seams, as far as the result can be seen whole from one direction.
import { range } from "../../../base/lists.js";
import { obtain, once } from "../../../base/lookup.js";
import type { ModelFace, ModelTopology } from "../../../geometry/model-topology.js";
import type { Cut, Outline, PlaneNode } from "../../../geometry/plane/outline.js";
import {
  areaVector,
  between,
  boundsOf,
  distance,
  dot,
  mean,
  norm,
  scale,
  unit,
  type Vec,
} from "../../../geometry/vector.js";
import type { CurveUse } from "../loops.js";
import type { SolidModel } from "../solids.js";
import { HeightField } from "./height-field.js";
import { facesByCurve, type Merging, smoothCurvesIn, spanning, withFaces } from "./merging.js";

/** Every normal of a merged face has at least this cosine with one direction, which is 63 degrees. An eighth of a ball needs 55. */
const LEAST_COSINE = 0.45;
/** Seen from there, its outline holds this share of its area. It is low, since a few samples cut the corners of the outline. */
const LEAST_SEEN = 0.15;
/** The search for that direction leans so many times towards the normal that is furthest from it. */
const LEANINGS = 40;
/** To tell which member has a point, each curve is drawn with so many segments. */
const SEGMENTS = 16;

/** The direction that is about nearest to the furthest of some normals, if it is near enough. */
function upFor(normals: readonly Vec[]): Vec | undefined {
  let centre = mean(normals);
  const furthest = (): Vec => normals.reduce((a, b) => (dot(b, centre) < dot(a, centre) ? b : a));
  for (let round = 0; round < LEANINGS; round++) centre = between(centre, furthest(), 1 / (round + 4));
  return dot(furthest(), unit(centre)) >= LEAST_COSINE ? unit(centre) : undefined;
}

/** The outline of some curves that have a face on their left. */
function outlineAlong(
  border: readonly Pick<CurveUse, "curve" | "isForward">[],
  field: HeightField,
): ModelFace["outline"] {
  return (cutsOf, points): Outline => {
    const nodes: PlaneNode[] = [];
    const numbers = new Map<number, number>();
    const nodeOf = ({ point }: Cut): number =>
      obtain(numbers, point, () => nodes.push({ xy: field.placeOf(points[point]), point }) - 1);
    const sides = border.flatMap(({ curve, isForward }) => {
      const own = (isForward ? cutsOf(curve) : cutsOf(curve).toReversed()).map(nodeOf);
      return own.slice(1).map((to, k) => ({ ends: [own[k], to] as [number, number], inner: false }));
    });
    return { nodes, sides };
  };
}

class Merger {
  /** By face: 1 if its chart looks out of its first piece, and else -1. */
  private readonly signs: number[] = [];

  constructor(
    private readonly model: SolidModel,
    private readonly merging: Merging,
  ) {
    for (const { face, isOutward } of model.topology.pieces.flatMap(({ faceUses }) => faceUses))
      this.signs[face] ??= isOutward ? 1 : -1;
  }

  samplesOn(faces: readonly number[]): { point: Vec; normal: Vec }[] {
    return faces.flatMap((face) =>
      this.model.loops[face].flat().flatMap(({ samples }) =>
        samples.map(({ position: { point, frame } }) => ({
          point,
          normal: scale(frame.normal, this.signs[face] * this.signs[faces[0]]),
        })),
      ),
    );
  }

  /** Nothing if the faces cannot be seen whole from one direction. */
  upFor(faces: readonly number[]): Vec | undefined {
    const { topology, loops } = this.model;
    const up = upFor(this.samplesOn(faces).flatMap(({ normal }) => (norm(normal) > 0 ? [normal] : [])));
    if (!up || faces.every((face) => topology.faces[face].isFlat)) return up;
    // The normals are those along the curves. A face that bulges between them shows by its area.
    const outlineOf = (loop: readonly CurveUse[]): Vec[] =>
      loop.flatMap(({ samples, isForward }) =>
        (isForward ? samples : samples.toReversed()).map(({ position }) => position.point),
      );
    const seen = faces.flatMap((face) =>
      loops[face].map((loop) => this.signs[face] * this.signs[faces[0]] * dot(areaVector(outlineOf(loop)), up)),
    );
    const area = faces.reduce((sum, face) => sum + topology.faces[face].area, 0);
    return seen.reduce((a, b) => a + b) > LEAST_SEEN * area ? up : undefined;
  }

  /** It looks the way that its first member does. */
  merged(faces: readonly number[], inner: ReadonlySet<number>): ModelFace {
    const { topology, loops } = this.model;
    const points = topology.vertices.map(({ point }) => point);
    const cutsOf = once((curve: number): Cut[] => {
      const { ends, at } = topology.curves[curve];
      const parameters = range(SEGMENTS - 1).map((k) => ends[0].t + ((k + 1) / SEGMENTS) * (ends[1].t - ends[0].t));
      return [ends[0], ...parameters.map((t) => ({ t, point: points.push(at(t).point) - 1 })), ends[1]];
    });
    const own = faces.map((face) => topology.faces[face]);
    const members = own.map((face) => {
      const { nodes, sides } = face.outline(cutsOf, points);
      const outer = sides.filter((side) => !side.inner);
      return {
        face,
        sides: outer.map(({ ends }) => ends.map((end) => ({ ...nodes[end], point: points[nodes[end].point] }))),
      };
    });
    const field = new HeightField(this.samplesOn(faces)[0].point, this.upFor(faces)!, members);
    const border = faces.flatMap((face) =>
      loops[face]
        .flat()
        .flatMap(({ curve, isForward }) =>
          inner.has(curve) ? [] : { curve, isForward: isForward === (this.signs[face] === this.signs[faces[0]]) },
        ),
    );
    return {
      ...spanning(own, this.merging),
      entity: own[0].entity,
      get area() {
        return own.reduce((sum, { area }) => sum + area, 0);
      },
      // Flat faces that are tangent lie in one plane, unless they are only nearly so.
      isFlat:
        own.every(({ isFlat }) => isFlat) &&
        this.samplesOn(faces).every(({ normal }, _, [first]) => dot(normal, first.normal) > 1 - 1e-14),
      isTurned: own[0].isTurned,
      at: (x, y) => field.at(x, y),
      outline: outlineAlong(border, field),
    };
  }
}

/**
 * The topology with its tangent faces merged, the smallest first. Nothing if it has none. A curve stays if a third face ends on it, or
 * a group needs it. The model is not changed.
 */
export function withoutTangentBorders(model: SolidModel, merging: Merging): ModelTopology | undefined {
  const { topology, loops } = model;
  const merger = new Merger(model, merging);
  const facesOn = facesByCurve(model);
  const widths = loops.map((_, face) => distance(...boundsOf(merger.samplesOn([face]).map(({ point }) => point))));
  const widthAt = (curve: number): number => Math.min(...facesOn.get(curve)!.map((face) => widths[face]));
  const smooth = [...smoothCurvesIn(model, merging)].filter((curve) => facesOn.get(curve)!.length <= 2);
  const clusters = loops.map((_, face) => [face]);
  const inner = new Set<number>();
  for (const curve of smooth.sort((a, b) => widthAt(a) - widthAt(b))) {
    const faces = [...new Set(facesOn.get(curve)!.flatMap((face) => clusters[face]))];
    if (!merger.upFor(faces)) continue;
    inner.add(curve);
    for (const face of faces) clusters[face] = faces;
  }
  if (inner.size === 0) return undefined;
  const faces = topology.faces.map((face, k) => {
    if (!loops[k].flat().some(({ curve }) => inner.has(curve))) return face;
    return clusters[k][0] === k ? merger.merged(clusters[k], inner) : undefined;
  });
  return withFaces(topology, faces);
}
