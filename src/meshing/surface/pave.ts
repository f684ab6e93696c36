// Quads for all the faces of a topology. Neighbours use the very same points, so they are as watertight as it is.
import { DipusError } from "../../base/errors.js";
import { pointText } from "../../base/words.js";
import type { ModelTopology } from "../../geometry/model-topology.js";
import { crossingSides, type Outline, type Side } from "../../geometry/plane/outline.js";
import { distance, mean, type Vec } from "../../geometry/vector.js";
import { FLAT } from "../../mesh/quality/scaled-jacobian.js";
import { CurveSizing, cutsAlong, samplesOf } from "../intervals/curve-sizing.js";
import { assignByElimination } from "../intervals/elimination.js";
import { type FaceConstraints, faceConstraintsOf } from "../intervals/face-constraints.js";
import { MAX_QUADS, type SizeRules, Sizes, type SizeSource, tooManyQuads } from "../intervals/sizes.js";
import { gap } from "../topology/parametrization.js";
import { bendsIn, paveFace } from "./pave-face.js";
import { numbered, type Pavement, quadQuality } from "./paving/pavement.js";

export interface PavingRules extends SizeRules {
  /** A size of its own for a curve, or 0. */
  sizeOn(curve: number): number;
}

export interface Paving {
  points: Vec[];
  /** By curve: its points from end to end. */
  chains: number[][];
  /** By face: its quads, counter-clockwise in its chart. */
  quads: number[][][];
  /** How many quads the fallback made. */
  fallback: number;
}

/** In so many rounds, curves are also refined for the curvature of their faces. After that only faults refine them. */
const ROUNDS_FOR_BENDS = 3;
/**
 * Each round shortens the edges that cross. Any that still cross after so many are a pinch in the model.
 */
const MOST_ROUNDS = 16;
/** How many rounds may end in quads that are not convex. Those rounds are slow, since they pave every face. */
const MOST_FAILURES = 4;
/** Curvature makes a curve's edges no shorter than this share of their size. */
const FINEST_BEND = 1e-3;
/**
 * An edge that crosses another is made so many times shorter. It is over 2, so that rounding the intervals cannot undo
 * it.
 */
const SHORTENING = 2.5;
/** About a quad that is not convex, the size becomes its longer diagonal over this. That is about half its side. */
const DIAGONAL_PARTS = 3;
/**
 * Where along a curve its size is sampled for a first estimate. They are uneven, so that a periodic size is not always
 * met in one phase.
 */
const SAMPLED_SHARES = [0, 0.3, 0.5, 0.8];
/** A quad has four sides, so more intervals than this need too many quads. */
const MOST_INTERVALS = 4 * MAX_QUADS;

/** The points of curves that have a size of their own, or bend too much for the one that they have. */
function sourcesOf({ curves }: ModelTopology, rules: PavingRules): { fine: SizeSource[]; coarse: SizeSource[] } {
  const fine: SizeSource[] = [];
  const coarse: SizeSource[] = [];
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
function troublesIn({ quads }: Pavement): SizeSource[] {
  return [...quads]
    .filter((quad) => !(quadQuality(quad) > FLAT))
    .map(({ nodes }) => ({
      point: mean(nodes.map(({ position }) => position.point)),
      size:
        Math.max(gap(nodes[0].position, nodes[2].position), gap(nodes[1].position, nodes[3].position)) / DIAGONAL_PARTS,
    }));
}

/** Asks for finer edges in place of some sides. */
function halvings({ nodes }: Outline, sides: readonly Side[], points: readonly Vec[]): SizeSource[] {
  return sides.map(({ ends }) => {
    const [start, end] = ends.map((node) => points[nodes[node].point]);
    return { point: mean([start, end]), size: distance(start, end) / SHORTENING };
  });
}

function areaOf({ faces }: ModelTopology): number {
  return faces.reduce((sum, { area }) => sum + area, 0);
}

/** As if the greatest size on the curves held everywhere. */
function leastQuadsOn(topology: ModelTopology, rules: PavingRules): number {
  const sizes = topology.curves.flatMap(({ ends: [start, end], at }, curve) =>
    SAMPLED_SHARES.map((share) =>
      Math.max(rules.sizeOn(curve), rules.size(at(start.t + share * (end.t - start.t)).point)),
    ),
  );
  return areaOf(topology) / sizes.reduce((a, b) => Math.max(a, b), 0) ** 2;
}

/** One try at some sizes. If it fails it gives, by face, where the edges must be shorter. */
function paveOnce(
  topology: ModelTopology,
  constraints: FaceConstraints,
  sizes: Sizes,
  mindsBends: boolean,
): Paving | { troubles: SizeSource[][]; isLate: boolean } {
  const sizings = topology.curves.map((curve) => new CurveSizing(samplesOf(curve, (point) => sizes.at(point))));
  if (!(sizings.reduce((sum, { weight }) => sum + weight, 0) <= MOST_INTERVALS)) throw tooManyQuads();
  const intervals = assignByElimination({ ...constraints, goals: sizings.map(({ weight }) => weight) });
  const { points, cuts } = cutsAlong(topology, sizings, intervals, constraints.strips);
  const outlines = topology.faces.map((face) => face.outline((curve) => cuts[curve], points));
  const early = outlines.map((outline, k) => [
    ...halvings(outline, crossingSides(outline), points),
    ...(mindsBends ? bendsIn(topology.faces[k], outline, points, sizes) : []),
  ]);
  if (early.flat().length > 0) return { troubles: early, isLate: false };
  const paving: Paving = { points, chains: cuts.map((own) => own.map(({ point }) => point)), quads: [], fallback: 0 };
  const late = outlines.map((outline, k) => {
    const pavement = paveFace(topology.faces[k], outline, points, sizes);
    paving.quads.push(pavement ? numbered(pavement, points) : []);
    for (const { isFallback } of pavement?.quads ?? []) paving.fallback += Number(isFallback);
    if (points.length > MAX_QUADS) throw tooManyQuads();
    return pavement ? troublesIn(pavement) : halvings(outline, outline.sides, points);
  });
  return late.flat().length > 0 ? { troubles: late, isLate: true } : paving;
}

/**
 * Paves every face of a model (Castro Sobrinho, chapter 3). It assigns the intervals, cuts the curves, and meshes each
 * face. Where that fails it asks for shorter edges and starts again. Throws if a face is pinched or folded. The
 * topology is not changed.
 */
export function pave(topology: ModelTopology, rules: PavingRules): Paving {
  if (leastQuadsOn(topology, rules) > MAX_QUADS) throw tooManyQuads();
  const { fine, coarse } = sourcesOf(topology, rules);
  const constraints = faceConstraintsOf(topology);
  for (let round = 0, failures = 0; ; round++) {
    const sizes = new Sizes(rules, Math.sqrt(areaOf(topology)), fine, coarse);
    const result = paveOnce(topology, constraints, sizes, round < ROUNDS_FOR_BENDS);
    if (!("troubles" in result)) return result;
    const isLast = round === MOST_ROUNDS || (result.isLate && ++failures === MOST_FAILURES);
    for (const [k, troubles] of result.troubles.entries()) {
      if (troubles.length === 0) continue;
      const face = topology.faces[k];
      // Along curves that overlap, each round would multiply the troubles. An edge of no length cannot be halved.
      const hopeless = isLast
        ? troubles[0].point
        : (troubles.find(({ size }) => !(size > 0))?.point ?? (round >= ROUNDS_FOR_BENDS && face.pinch?.()));
      if (!hopeless) continue;
      const place = pointText(hopeless);
      throw new DipusError("topology", `${face.entity.name} cannot be paved: it is pinched or folded at ${place}`);
    }
    for (const source of result.troubles.flat()) fine.push(source);
  }
}
