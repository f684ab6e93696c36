// Curve sizing: how many intervals the size asks of a curve, and where their ends go (Castro Sobrinho, 3.1).
import { interpolate } from "../../geometry/interpolation.js";
import type { ModelCurve, ModelTopology } from "../../geometry/model-topology.js";
import type { Cut } from "../../geometry/plane/outline.js";
import { distance, type Vec } from "../../geometry/vector.js";
import { align, type Strip } from "./alignment.js";
import { tooManyQuads } from "./sizes.js";

export interface Sample {
  t: number;
  point: Vec;
  size: number;
}

/** Every curve gets so many samples, or a closed one would seem to have no length. */
const LEAST_SAMPLES = 4;
/** A curve that needs more samples is refused at once, since its faces would come near the limit on quads. */
const MOST_SAMPLES = 2 ** 18;
/** It ends the halving where the size goes to zero. */
const MOST_HALVINGS = 24;

/** No two are further apart than the size at either. */
export function samplesOf(curve: ModelCurve, sizeAt: (point: Vec, curvature: number) => number): Sample[] {
  const sampleAt = (t: number): Sample => {
    const { point, curvature } = curve.at(t);
    return { t, point, size: sizeAt(point, curvature) };
  };
  const samples = [sampleAt(curve.breaks[0])];
  const reach = (end: Sample, halvings: number): void => {
    const start = samples.at(-1)!;
    if (samples.length > MOST_SAMPLES) throw tooManyQuads();
    if (halvings === MOST_HALVINGS || distance(start.point, end.point) <= Math.min(start.size, end.size)) {
      samples.push(end);
      return;
    }
    reach(sampleAt((start.t + end.t) / 2), halvings + 1);
    reach(end, halvings + 1);
  };
  const steps = Math.ceil(LEAST_SAMPLES / (curve.breaks.length - 1));
  curve.breaks.slice(1).forEach((to, k) => {
    for (let step = steps - 1; step >= 0; step--) reach(sampleAt(to - (step / steps) * (to - curve.breaks[k])), 0);
  });
  return samples;
}

export class CurveSizing {
  private readonly parameters: number[];
  /** By sample: the length up to it, and that in edges of the size wanted. */
  private readonly lengths = [0];
  private readonly weights = [0];

  constructor(samples: readonly Sample[]) {
    this.parameters = samples.map(({ t }) => t);
    samples.slice(1).forEach((end, k) => {
      const length = distance(samples[k].point, end.point);
      this.lengths.push(this.lengths[k] + length);
      this.weights.push(this.weights[k] + (length * (1 / samples[k].size + 1 / end.size)) / 2);
    });
  }

  /** Its goal in interval assignment: its length in units of the size. */
  get weight(): number {
    return this.weights.at(-1)!;
  }

  get length(): number {
    return this.lengths.at(-1)!;
  }

  /** The lengths up to the ends of some edges that follow the size. */
  divide(count: number): number[] {
    return Array.from({ length: count + 1 }, (_, k) =>
      interpolate(this.weights, this.lengths, (k / count) * this.weight),
    );
  }

  parameterAt(length: number): number {
    return interpolate(this.lengths, this.parameters, length);
  }
}

/** Points that start with the model's vertices, and the cuts of the curves that have been meshed with them. */
export interface Settled {
  points: Vec[];
  cuts: ReadonlyMap<number, Cut[]>;
}

export function nothingSettled({ vertices }: ModelTopology): Settled {
  return { points: vertices.map(({ point }) => point), cuts: new Map() };
}

/** The cuts of every curve. Their points are added to the settled ones. */
export function cutsAlong(
  topology: ModelTopology,
  sizings: readonly CurveSizing[],
  intervals: readonly number[],
  strips: readonly Strip[],
  { points, cuts: given } = nothingSettled(topology),
): { points: Vec[]; cuts: Cut[][] } {
  const { curves } = topology;
  const lengths = sizings.map((sizing, curve) => sizing.divide(intervals[curve]));
  align(strips, lengths, (curve, length) => curves[curve].at(sizings[curve].parameterAt(length)).point);
  const cuts = curves.map(({ ends, at }, curve) => {
    if (given.has(curve)) return given.get(curve)!;
    const inner = lengths[curve].slice(1, -1).map((length) => sizings[curve].parameterAt(length));
    return [ends[0], ...inner.map((t): Cut => ({ t, point: points.push(at(t).point) - 1 })), ends[1]];
  });
  return { points, cuts };
}
