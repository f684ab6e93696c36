// The side of a wall that is swept to: its surface, and the curves and the vertices on it.
import { groupedBy } from "../../../base/lookup.js";
import type { FacetedFace, FacetedFeature } from "../../../geometry/faceted-model.js";
import type { EntitySpec } from "../../../geometry/model-topology.js";
import { NearestOnSegments } from "../../../geometry/shapes/nearest-segment.js";
import type { Vec } from "../../../geometry/vector.js";
import type { Body, Segment } from "../body/body.js";
import { trianglesOf } from "./sides.js";

/** A curve of a side is its border with a rim, or lies between two of its faces. */
export type CurveKind = "rim" | "sharp" | "smooth";

export interface Landing {
  point: Vec;
  entity: EntitySpec;
}

/** The nearest point of some entities, on their triangles or segments. */
export type Ground = (point: Vec) => Landing;

export function groundAmong(body: Body, isWanted: (face: FacetedFace) => boolean): Ground {
  const footOf = body.finderAmong(trianglesOf(body, isWanted));
  return (to) => {
    const { point, triangle } = footOf(to);
    return { point, entity: body.model.faceOf[triangle].entity };
  };
}

/** Nothing if there are no segments. */
export function groundAlong(body: Body, segments: readonly Segment[]): Ground | undefined {
  if (segments.length === 0) return undefined;
  const finder = new NearestOnSegments(segments.map(({ ends }) => ends.map((end) => body.point(end))));
  return (to) => ({ point: finder.to(to), entity: segments[finder.segment].feature.entity! });
}

export interface SideVertex extends Landing {
  /** Whether three or more sharp curves meet there. */
  isCorner: boolean;
  isOnRim: boolean;
}

export interface SideFeatures {
  surface: Ground;
  curves: Map<CurveKind, Segment[]>;
  vertices: SideVertex[];
  /** The curves and the vertices that a group needs. */
  named: EntitySpec[];
}

/** Seams are left out. `angle` says which curves are sharp. */
export function featuresOf(body: Body, side: ReadonlySet<FacetedFace>, angle: number): SideFeatures {
  const { halves, model } = body;
  const kindOf = ({ ends, bend }: Segment): CurveKind[] => {
    const [left, right] = halves.over(...ends).map((half) => model.faceOf[halves.polygonOf(half)]);
    if (side.has(left) !== side.has(right)) return ["rim"];
    return !side.has(left) || left === right ? [] : [bend > angle ? "sharp" : "smooth"];
  };
  const curves = groupedBy(body.segments, kindOf);
  const segments = [...curves.values()].flat();
  const at = groupedBy(body.segments, ({ ends }) => ends);
  const features: FacetedFeature[] = segments.map(({ feature }) => feature);
  const vertices = [...new Set(segments.flatMap(({ ends }) => ends))].flatMap((point) => {
    const feature = model.featureAmong(point, point);
    if (feature?.entity?.dimension !== 0) return [];
    features.push(feature);
    return {
      point: body.point(point),
      entity: feature.entity,
      isCorner: at.get(point)!.filter(({ bend }) => bend > angle).length > 2,
      isOnRim: at.get(point)!.some((segment) => kindOf(segment)[0] === "rim"),
    };
  });
  const named = features.flatMap(({ isNamed, entity }) => (isNamed && entity ? entity : []));
  return { surface: groundAmong(body, (face) => side.has(face)), curves, vertices, named };
}
