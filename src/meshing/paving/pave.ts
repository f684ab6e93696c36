// Quads for all the regions of a sketch. Neighbours use the very same points, so they are as watertight as it is.
import { DipusError } from "../../base/errors.js";
import { pointText } from "../../base/words.js";
import { crossingSides, type Cut } from "../../geometry/plane/outline.js";
import type { Sketch } from "../../geometry/sketch.js";
import { distance, mean, type Vec } from "../../geometry/vector.js";
import { solveCounts } from "./counts.js";
import { Course, samplesOf, tooFine } from "./course.js";
import { gap } from "./ground.js";
import { type Node, type Pavement, qualityOf } from "./pavement.js";
import { paveRegion } from "./region.js";
import { demandsOf } from "./shapes.js";
import { MAX_QUADS, type SizeRules, Sizes, type Source } from "./sizes.js";

export interface PavingRules extends SizeRules {
  /** A size of its own for a curve, or 0. */
  sizeOn(curve: number): number;
}

export interface Paving {
  points: Vec[];
  /** By curve: its points from end to end. */
  chains: number[][];
  /** By region: four points for each quad, counter-clockwise in its chart. */
  quads: number[][];
  /** How many quads the fallback made. */
  fallback: number;
}

const MOST_ROUNDS = 12;
/** Curvature makes a curve's edges no shorter than this share of their size. */
const FINEST_BEND = 1e-3;

/** The points of curves that have a size of their own, or bend too much for the one that they have. */
function sourcesOf({ curves }: Sketch, rules: PavingRules): { fine: Source[]; coarse: Source[] } {
  const [fine, coarse] = [[] as Source[], [] as Source[]];
  curves.forEach((curve, number) => {
    const own = rules.sizeOn(number);
    const samples = samplesOf(curve, (point, curvature) => {
      const size = own || rules.size(point);
      return Math.min(size, Math.max(rules.angle / curvature, FINEST_BEND * size));
    });
    for (const sample of samples) {
      const overall = rules.size(sample.point);
      if (sample.size !== overall) (sample.size < overall ? fine : coarse).push(sample);
    }
  });
  return { fine, coarse };
}

/** Asks for finer edges about the quads that are not convex. */
function troublesIn({ quads }: Pavement): Source[] {
  return [...quads].filter((quad) => !(qualityOf(quad) > 1e-6)).map(({ nodes }) => ({
    point: mean(nodes.map(({ site }) => site.point)),
    size: Math.max(gap(nodes[0].site, nodes[2].site), gap(nodes[1].site, nodes[3].site)) / 3,
  }));
}

export function pave(sketch: Sketch, rules: PavingRules): Paving {
  const { corners, curves, regions } = sketch;
  const [{ fine, coarse }, demands] = [sourcesOf(sketch, rules), demandsOf(sketch)];
  for (let round = 0; ; round++) {
    const sizes = new Sizes(rules, fine, coarse);
    const courses = curves.map((curve) => new Course(samplesOf(curve, (point) => sizes.at(point))));
    const counts = solveCounts({ ...demands, wanted: courses.map(({ weight }) => weight) });
    const points = corners.map(({ point }) => point);
    const cuts = curves.map(({ ends, at }, curve) => {
      const inner = courses[curve].divide(counts[curve]).slice(1, -1).map((length) => courses[curve].parameterAt(length));
      return [ends[0], ...inner.map((t): Cut => ({ t, point: points.push(at(t).point) - 1 })), ends[1]];
    });
    const paving: Paving = { points, chains: cuts.map((own) => own.map(({ point }) => point)), quads: [], fallback: 0 };
    const troubles: (Source & { region: number })[] = [];
    const outlines = regions.map((region) => region.outline((curve) => cuts[curve], points));
    const complain = (region: number, sides: readonly { ends: number[] }[]): void => {
      for (const { ends } of sides) {
        const own = ends.map((end) => points[outlines[region].nodes[end].point]);
        troubles.push({ region, point: mean(own), size: distance(own[0], own[1]) / 2.5 });
      }
    };
    outlines.forEach((outline, region) => complain(region, crossingSides(outline)));
    for (const [region, outline] of troubles.length === 0 ? outlines.entries() : []) {
      const pavement = paveRegion(regions[region], outline, points, sizes);
      if (!pavement) complain(region, outline.sides);
      else {
        troubles.push(...troublesIn(pavement).map((source) => ({ ...source, region })));
        addQuads(paving, pavement);
      }
      if (points.length > MAX_QUADS) throw tooFine();
    }
    if (troubles.length === 0) return paving;
    if ((globalThis as any).DEBUG) console.log("round", round, troubles.length, troubles[0]);
    if (round === MOST_ROUNDS) {
      const [{ region, point }] = troubles;
      throw new DipusError("topology", `${regions[region].feature.name} cannot be paved: its edges touch or it is folded at ${pointText(point)}`);
    }
    for (const trouble of troubles) fine.push(trouble);
  }
}

function addQuads(paving: Paving, { quads }: Pavement): void {
  const [numbers, own] = [new Map<Node, number>(), [] as number[]];
  for (const { nodes, isFallback } of quads) {
    for (const node of nodes) {
      if (!node.isFixed && !numbers.has(node)) numbers.set(node, paving.points.push(node.site.point) - 1);
      own.push(numbers.get(node) ?? node.point);
    }
    if (isFallback) paving.fallback++;
  }
  paving.quads.push(own);
}
