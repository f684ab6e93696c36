// A face lists its edges in any order. Here they are put end to end.
import { groupedBy } from "../base/lookup.js";
import type { Curve } from "../geometry/nurbs/curve.js";
import type { Vec } from "../geometry/vector.js";
import type { Edge } from "./edge.js";
import type { Orientation } from "./entity.js";
import type { Vertex } from "./vertex.js";

/** An edge as it lies in a face's parameters. A seam is two of these. */
export interface Trim {
  edge: Edge;
  orientation: Orientation;
  curve: Curve;
}

/** Where a trim starts or ends, going the way that its face does. */
export function endOf({ edge, orientation, curve }: Trim, end: 0 | 1): { vertex: Vertex; t: number; uv: Vec } {
  const side = orientation < 0 ? 1 - end : end;
  return { vertex: edge.ends[side], t: edge.domain[side], uv: curve.pointAt(edge.domain[side]) };
}

/** Each trim is followed by the nearest that starts at its last vertex. `widths` are those of the two parameters. */
export function chain(trims: readonly Trim[], widths: readonly number[]): Trim[][] {
  const starting = groupedBy(trims, (trim) => [endOf(trim, 0).vertex]);
  const joints = trims.flatMap((trim) => {
    const { vertex, uv } = endOf(trim, 1);
    return (starting.get(vertex) ?? []).map((next) => {
      const gap = endOf(next, 0).uv.map((value, axis) => (value - uv[axis]) / widths[axis]);
      return { trim, next, gap: Math.hypot(gap[0], gap[1]) };
    });
  });
  const nextOf = new Map<Trim, Trim>();
  const taken = new Set<Trim>();
  for (const { trim, next } of joints.sort((a, b) => a.gap - b.gap))
    if (!nextOf.has(trim) && !taken.has(next)) taken.add(nextOf.set(trim, next).get(trim)!);
  const left = new Set(trims);
  return trims.flatMap((first) => {
    const loop = [];
    for (let trim: Trim | undefined = first; trim && left.delete(trim); trim = nextOf.get(trim)) loop.push(trim);
    return loop.length > 0 ? [loop] : [];
  });
}
