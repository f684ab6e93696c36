// A face's segments in its chart.
import { groupedBy, obtain } from "../base/lookup.js";
import type { Cut, Outline, PlaneNode, Side } from "../geometry/plane/outline.js";
import { distance, type Vec } from "../geometry/vector.js";
import type { Chart } from "./chart.js";
import type { Edge } from "./edge.js";
import type { Vertex } from "./vertex.js";

/** Where a mesh has its points on the edges and vertices. */
interface Division {
  of(edge: Edge): readonly Cut[];
  numberOf(vertex: Vertex): number;
}

/** `start` is the cut with the lower parameter. */
export type EdgeSide = Side & { edge: Edge; start: Cut };

export function outlineOf(chart: Chart, segments: Division): Outline<EdgeSide> {
  const { face } = chart;
  const nodes: PlaneNode[] = [];
  const byPoint = new Map<number, { node: number; uv: readonly number[] }[]>();
  const poles = new Map([...chart.poles].map(([vertex, xy]) => [segments.numberOf(vertex), xy]));
  const { domain } = face;
  const seams = [...groupedBy(face.trims, ({ edge }) => [edge])].filter(([, uses]) => uses.length > 1);
  const onSeams = new Set(seams.flatMap(([edge]) => segments.of(edge).map(({ point }) => point)));
  // Close to a pole, the way from one side of a seam to the other is shorter than the tolerance.
  const isAcross = (point: number, uv: readonly number[], other: readonly number[]): boolean =>
    onSeams.has(point) &&
    !poles.has(point) &&
    [0, 1].some((axis) => Math.abs(uv[axis] - other[axis]) > (domain[2 * axis + 1] - domain[2 * axis]) / 2);
  // Two places of one point are one node, unless the way between them leaves the point, as that across a seam does.
  const nodeAt = (point: number, uv: readonly number[]): number => {
    const known = obtain(byPoint, point, () => []);
    const lift = (other: readonly number[], share: number): Vec =>
      face.at(uv[0] + share * (other[0] - uv[0]), uv[1] + share * (other[1] - uv[1])).point;
    const same = known.find(
      (other) =>
        !isAcross(point, uv, other.uv) &&
        distance(lift(other.uv, 0.4), lift(uv, 0)) <= 2 * distance(lift(other.uv, 1), lift(uv, 0)) + 4 * face.margin,
    );
    if (same) return same.node;
    known.push({ node: nodes.length, uv });
    return nodes.push({ xy: poles.get(point) ?? chart.toPlane(uv), point, isPole: poles.has(point) }) - 1;
  };
  const sides = face.trims.flatMap(({ edge, orientation, curve }) => {
    const cuts = segments.of(edge);
    const own = cuts.map(({ t, point }) => nodeAt(point, curve.at(t).point));
    return cuts.slice(1).map((_, k): EdgeSide => ({
      ends: orientation < 0 ? [own[k + 1], own[k]] : [own[k], own[k + 1]],
      inner: orientation === 0,
      edge,
      start: cuts[k],
    }));
  });
  for (const { entity, mapping } of face.bounds)
    if (entity.dimension === 0) nodeAt(segments.numberOf(entity as Vertex), mapping as number[]);
  // A way that a loop goes along and back again, as to a hole, bounds nothing.
  const byEnds = new Map<string, Side>();
  const single = sides.filter((side) => {
    const back = byEnds.get(`${side.ends.toReversed()}`);
    byEnds.set(`${side.ends}`, side);
    if (back) back.inner = true;
    return !back;
  });
  return { nodes, sides: single };
}
