// Where to open a closed surface so that a face on it lies flat in its parameters. A seam runs along a line on which one
// parameter, the axis, is constant, wherever that line is inside the face. The face is on the left of its edges.
import { range } from "../../base/lists.js";
import { between, boundsOf, distance, subtract, type Vec } from "../../geometry/vector.js";
import type { Sample, Tracer } from "./tracing.js";

/** The lines that are tried, evenly round the surface. */
const CANDIDATES = 48;
/** Where the first is, as a share of their spacing. It is no simple fraction, since vertices are at those. */
const OFFSET = 0.382;
/** A line that is nearer than this share of a period to a vertex, or to where an edge turns back, is the last resort. */
const LEAST_CLEARANCE = 2e-3;
/** An area below this share of its box may be a sliver's, whose sign means nothing. */
const SLIVER = 1e-3;

/** A stretch of an edge that meets no pole but at its ends. */
export interface Trace {
  orientation: number;
  samples: Sample[];
}

/** Where an edge passes a line. */
export interface Crossing {
  /** The other parameter. */
  place: number;
  /** Whether the face lies beyond it on the line, or else before it. */
  opens: boolean;
}

/** Each time that a trace passes the line, in any period: the sample before, the line's value there, and the crossing. */
export function crossingsOf(
  { orientation, samples }: Trace,
  axis: number,
  line: number,
  period: number,
): (Crossing & { sample: number; value: number })[] {
  const turns = samples.map(({ uv }) => Math.floor((uv[axis] - line) / period));
  return turns.slice(1).flatMap((turn, sample) => {
    if (turn === turns[sample]) return [];
    const [a, b] = [samples[sample].uv, samples[sample + 1].uv];
    const value = line + period * Math.max(turn, turns[sample]);
    const place = between(a, b, (value - a[axis]) / (b[axis] - a[axis]))[1 - axis];
    return { sample, value, place, opens: orientation * (turn - turns[sample]) > 0 === (axis === 0) };
  });
}

/**
 * Whether the edges go clockwise, so that the face is all that is outside them. It integrates one parameter, the axis, against
 * the other, so poles may lie only at the ends of the other. A sliver never counts as clockwise.
 */
export function isClockwise(traces: readonly Trace[], axis: number, wrapped: (value: number) => number): boolean {
  const all = traces.flatMap(({ samples }) => samples.map(({ uv }) => uv.with(axis, wrapped(uv[axis])) as Vec));
  if (all.length === 0) return true;
  const [low, high] = boundsOf(all);
  let area = 0;
  let doubt = SLIVER * (high[0] - low[0]) * (high[1] - low[1]);
  for (const { orientation, samples } of traces) {
    const steps = samples.slice(1).map(({ uv }, k) => subtract(uv, samples[k].uv));
    steps.forEach((step, k) => {
      const lever = wrapped(samples[k].uv[axis] + step[axis] / 2) - (low[axis] + high[axis]) / 2;
      area += orientation * (axis === 0 ? 1 : -1) * lever * step[1 - axis];
      // The curve leaves its chords by less than this.
      if (k > 0) doubt += Math.abs(step[0] * steps[k - 1][1] - step[1] * steps[k - 1][0]) / 4;
    });
  }
  return area < -doubt;
}

/**
 * The stretches of a line that are inside the face, each as its two crossings. One that reaches an end of the line has none
 * there. Nothing if the crossings do not open and close in turn.
 */
export function stretchesInside<C extends Crossing>(
  crossings: readonly C[],
  isInside: () => boolean,
): (C | undefined)[][] | undefined {
  if (crossings.length === 0) return isInside() ? [[undefined, undefined]] : [];
  const sorted = crossings.toSorted((a, b) => a.place - b.place);
  if (sorted.some(({ opens }, k) => k > 0 && opens === sorted[k - 1].opens)) return undefined;
  const first = sorted[0].opens ? [] : [[undefined, sorted[0]]];
  return [...first, ...sorted.flatMap((crossing, k) => (crossing.opens ? [[crossing, sorted[k + 1]]] : []))];
}

/** The values of a parameter that a line should keep away from: those at vertices, and where an edge turns back. */
function hazardsOf({ samples }: Trace, axis: number): number[] {
  const values = samples.map(({ uv }) => uv[axis]);
  return values.filter((value, k) => !((value - values[k - 1]) * (values[k + 1] - value) > 0));
}

/**
 * The line that needs the fewest seams. Among those it has no short seam, and is far from vertices, also from the `cuts` that
 * other faces have made in the edges. `placeOf` brings the other parameter into its range.
 */
export function bestLine(
  tracer: Tracer,
  traces: readonly Trace[],
  axis: number,
  { cuts, size, placeOf }: { cuts: readonly number[]; size: number; placeOf: (value: number) => number },
): number {
  const { domain } = tracer.surface;
  const period = tracer.periods[axis];
  const hazards = [...cuts, ...traces.flatMap((trace) => hazardsOf(trace, axis))];
  const costOf = (line: number): number => {
    const crossings = traces
      .flatMap((trace) => crossingsOf(trace, axis, line, period))
      .map(({ place, opens }) => ({ place: placeOf(place), opens }));
    const seams = stretchesInside(crossings, () => isClockwise(traces, axis, (own) => tracer.wrapped(axis, own, line)));
    if (!seams) return Infinity;
    const lengths = seams.map((ends) => {
      const [from, to] = ends.map((end, k) => end?.place ?? domain[2 - 2 * axis + k]);
      const [a, b, c] = [from, (from + to) / 2, to].map(
        (own) => (axis ? tracer.at(own, line) : tracer.at(line, own)).point,
      );
      return (distance(a, b) + distance(b, c)) / size;
    });
    const clearance = hazards.reduce(
      (least, value) => Math.min(least, Math.abs(tracer.wrapped(axis, value, line - period / 2) - line) / period),
      0.5,
    );
    return (
      (clearance < LEAST_CLEARANCE ? crossings.length + CANDIDATES : seams.length) - Math.min(clearance, ...lengths)
    );
  };
  const lines = range(CANDIDATES).map((k) => domain[2 * axis] + (period * (k + OFFSET)) / CANDIDATES);
  const costs = lines.map(costOf);
  return lines[costs.indexOf(Math.min(...costs))];
}
