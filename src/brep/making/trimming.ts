import type { Curve, Path } from "../../geometry/nurbs/curve.js";
import { fitCurve } from "../../geometry/nurbs/fitting.js";
import { footOn } from "../../geometry/nurbs/foot.js";
import { flatInverse, line } from "../../geometry/nurbs/forms.js";
import type { Surface } from "../../geometry/nurbs/surface.js";
import { boundsOf, distance, norm, type Vec } from "../../geometry/vector.js";
import type { Brep } from "../brep.js";
import type { Edge } from "../edge.js";
import { roundingIn } from "../entity.js";
import type { Vertex } from "../vertex.js";

export function edgeBetween(brep: Brep, start: Vertex, end: Vertex, [from, to]: readonly number[]): Edge {
  return brep.addEdge([
    { entity: start, orientation: -1, mapping: [from] },
    { entity: end, orientation: 1, mapping: [to] },
  ]);
}

/** The line in a face's parameters along which one of them, `axis`, is an edge's own and the other has a fixed value. */
export function isoline(axis: 0 | 1, domain: readonly number[], value: number): Curve {
  const [start, end] = domain.map((t): Vec => (axis === 0 ? [t, value, 0] : [value, t, 0]));
  return line(start, end, domain);
}

/**
 * A curve of space in the parameters of a surface that it lies on, with its own parameter. It is exact on a parallelogram.
 * Elsewhere it is fitted to the feet of the curve's points, each sought from a `guess`.
 */
export function trimOn(surface: Surface, path: Path | Curve, guess: (t: number) => readonly number[]): Curve {
  const inverse = flatInverse(surface);
  if (inverse && "mapped" in path) return path.mapped(inverse);
  const [u0, u1, v0, v1] = surface.domain;
  const footAt = (t: number): Vec => {
    const [startU, startV] = guess(t);
    const { u, v } = footOn(surface, path.at(t).point, surface.domain, startU, startV);
    // At a pole any value of one parameter is as good, and the guess continues the curve.
    const { du, dv } = surface.at(u, v);
    const width = norm(du) * (u1 - u0);
    const height = norm(dv) * (v1 - v0);
    return [width < 1e-6 * height ? startU : u, height < 1e-6 * width ? startV : v, 0];
  };
  const lift = ([u, v]: Vec): Vec => surface.at(u, v).point;
  const from = path.breaks[0];
  const to = path.breaks.at(-1)!;
  const samples = [0, 0.2, 0.45, 0.7, 1].map((share) => from + share * (to - from));
  const box = boundsOf(samples.map((t) => path.at(t).point));
  // There is no gain in following the feet much more closely than the curve follows the surface.
  const gap = Math.max(...samples.map((t) => distance(lift(footAt(t)), path.at(t).point)));
  const tolerance = Math.max(1e-9 * distance(...box), 0.05 * gap, roundingIn(box));
  return fitCurve(footAt, path.breaks, (a, b) => distance(lift(a), lift(b)) <= tolerance);
}
