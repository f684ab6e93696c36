// What the schemes of the pieces ask of the intervals on their curves.
import type { Midpoint } from "../schemes/midpoint.js";
import type { Plan } from "../schemes/plan.js";
import type { FaceUse, SolidEdge, SolidModel } from "../topology/solids.js";
import { addTo, type IntervalProblem, type Sum, sumOf } from "./problem.js";

/** The sums that must be zero, so that every cycle of edges comes back to the level that it starts from. `level` has pairs of vertices that are at one level. */
function cycleSumsOf(steps: ReadonlyMap<SolidEdge, number>, level: readonly number[][]): Sum[] {
  const links = [
    ...[...steps].map(([{ ends, curve }, step]) => ({ ends, curve, step })),
    ...level.map((ends) => ({ ends, curve: 0, step: 0 })),
  ];
  const heights = new Map<number, Sum>();
  const cycleSums: Sum[] = [];
  for (let left = links; left.length > 0;) {
    const reached = left.filter(({ ends }) => ends.some((end) => heights.has(end)));
    const before = left;
    if (reached.length === 0) heights.set(before[0].ends[0], new Map());
    for (const { ends, curve, step } of reached) {
      const from = heights.has(ends[0]) ? 0 : 1;
      const sum = new Map(heights.get(ends[from]));
      const known = heights.get(ends[1 - from]);
      addTo(sum, curve, from === 0 ? step : -step);
      if (!known) heights.set(ends[1 - from], sum);
      else for (const [key, factor] of known) addTo(sum, key, -factor);
      if (known && sum.size > 0) cycleSums.push(sum);
    }
    left = before.filter((link) => !reached.includes(link));
  }
  return cycleSums;
}

export interface SchemeConstraints extends Pick<IntervalProblem, "evenSums" | "equalities"> {
  /** For each face of a piece with midpoint subdivision: the number of the unknown for its thickness. They follow the curves'. */
  thicknesses: Map<FaceUse, number>;
}

/** Each side has as many intervals as the faces at its two ends are thick. */
function slabSumsOf({ sides }: Midpoint, thicknesses: ReadonlyMap<FaceUse, number>): Sum[] {
  return [...sides.values()].flatMap((own) =>
    own.map(({ coedges }, k) => {
      const sum = sumOf(coedges.map(({ curveUse }) => curveUse));
      for (const { beyond } of [own.at(k - 1)!, own[(k + 1) % own.length]]) addTo(sum, thicknesses.get(beyond)!, -1);
      return sum;
    }),
  );
}

/** All of the equalities must be met. */
export function schemeConstraintsOf({ loops, topology }: SolidModel, plan: Plan): SchemeConstraints {
  const { structured } = plan;
  const schemes = plan.schemes.filter((scheme) => scheme !== undefined);
  const slabs = schemes.flatMap((scheme) => (scheme.kind === "midpoint subdivision" ? [...scheme.sides.keys()] : []));
  const thicknesses = new Map(slabs.map((faceUse, k) => [faceUse, topology.curves.length + k]));
  const structuredFaces = new Set(schemes.flatMap((scheme) => scheme.structured.map(({ face }) => face)));
  const sides = [...structuredFaces].flatMap((face) =>
    loops[face].flatMap((loop) => {
      const running = (heading: number): typeof loop =>
        loop.filter((curveUse) => structured[face]!.get(curveUse) === heading);
      return [0, 1].map((heading) => sumOf(running(heading), running(heading + 2)));
    }),
  );
  const heights = schemes.flatMap((scheme) => {
    if (scheme.kind === "midpoint subdivision") return slabSumsOf(scheme, thicknesses);
    const caps = scheme.kind === "sweeping" ? [...scheme.sources, scheme.target] : [];
    const level = caps.flatMap(({ coedges }) => coedges.map(({ edge }) => [coedges[0].edge.ends[0], edge.ends[0]]));
    return scheme.steps.flatMap((steps) => cycleSumsOf(steps, level));
  });
  return {
    thicknesses,
    evenSums: loops.flatMap((own, face) => (structuredFaces.has(face) ? [] : own.map((loop) => sumOf(loop)))),
    equalities: [...sides, ...heights].filter(({ size }) => size > 0),
  };
}
