// One measure of quality over all cells of a mesh: its histogram, its order and its colours.
import { range } from "../../base/lists.js";
import type { GMap } from "../../gmap/gmap.js";
import { measured } from "../../gmap/indexed/standard-cells.js";
import { type Measure, measureQuality, MEASURES, UNBOUNDED } from "../../mesh/quality/verdict.js";
import type { Colouring } from "../../viewing/colouring.js";
import { ALARM, BLANK, ramp } from "../../viewing/palette.js";
import type { Colour } from "../../viewing/scene.js";

/** A histogram has about so many bars at most, which is what its panel has room for. */
const MOST_BARS = 20;
/** Values are rounded to so many digits, so that the cells of a regular grid all fall into one bar. */
const DIGITS = 9;

interface Scale {
  title: string;
  isLowBad: boolean;
  /** The worst and the best value of a sound cell, where those do not depend on the mesh. */
  ends?: [number, number];
}

const SCALES: Record<Measure, Scale> = {
  scaledJacobian: { title: "scaled Jacobian", isLowBad: true, ends: [0, 1] },
  jacobian: { title: "Jacobian", isLowBad: true },
  shape: { title: "shape", isLowBad: true, ends: [0, 1] },
  condition: { title: "condition", isLowBad: false },
  edgeRatio: { title: "edge ratio", isLowBad: false },
  skew: { title: "skew", isLowBad: false, ends: [1, 0] },
};

/** The values that are at least `from`, and less than `below`. */
export interface Interval {
  from?: number;
  below?: number;
}

export interface Histogram {
  isLowBad: boolean;
  /** Of the cells that have the measure. A ratio that has no bound is infinite. */
  count: number;
  min: number;
  mean: number;
  max: number;
  /** In rising order. If some values are infinite, the last bar is theirs and has no `below`. */
  bars: (Interval & { from: number; count: number; colour: Colour })[];
}

function tidied(value: number): number {
  return value >= UNBOUNDED ? Infinity : Number(value.toPrecision(DIGITS));
}

/** Round numbers, from one that is at most `low` to one that is above `high`. */
function edgesOfBars(low: number, high: number): number[] {
  const least = Math.max((high - low) / MOST_BARS, 1e-3 * Math.max(-low, high)) || 0.01;
  const power = 10 ** Math.floor(Math.log10(least));
  const width = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= least) ?? 10);
  const first = Math.floor(low / width) - 1;
  const edges = range(MOST_BARS + 5).map((k) => tidied((first + k) * width));
  return edges.slice(
    edges.findLastIndex((edge) => edge <= low),
    edges.findIndex((edge) => edge > high) + 1,
  );
}

export class QualityTable {
  /** By cell. It is NaN for one that lacks the measure, as a polyhedron does. */
  readonly values: Float64Array;
  readonly histogram: Histogram;
  private readonly scale: Scale;
  private readonly ends: [number, number];
  private order?: number[];

  /** `roots` has a dart of each cell. */
  constructor(map: GMap, roots: Int32Array, measure: Measure) {
    const place = MEASURES.indexOf(measure);
    this.scale = SCALES[measure];
    this.values = Float64Array.from(roots, (root) =>
      tidied(measured(map, root, map.dimension, measureQuality)?.[place] ?? NaN),
    );
    const sorted = this.values.filter((value) => value > -Infinity).sort();
    const finite = sorted.filter(Number.isFinite);
    const [low, high] = finite.length > 0 ? [finite[0], finite.at(-1)!] : [1, 1];
    const { isLowBad, ends } = this.scale;
    this.ends = ends ?? (isLowBad ? [0, Math.max(0, high)] : [high, 1]);
    const edges = sorted.length > 0 ? edgesOfBars(low, high) : [];
    const bars: Histogram["bars"] = edges.slice(1).map((below, k) => ({
      from: edges[k],
      below,
      count: finite.reduce((count, value) => count + Number(value >= edges[k] && value < below), 0),
      colour: this.colourOf((edges[k] + below) / 2),
    }));
    if (finite.length < sorted.length)
      bars.push({ from: edges.at(-1)!, count: sorted.length - finite.length, colour: ALARM });
    const mean = sorted.reduce((sum, value) => sum + value, 0) / sorted.length;
    this.histogram = { isLowBad, count: sorted.length, min: sorted[0], mean, max: sorted.at(-1)!, bars };
  }

  private colourOf(value: number): Colour {
    const [worst, best] = this.ends;
    if (Number.isNaN(value)) return BLANK;
    if (value === Infinity || (this.scale.isLowBad && value <= 0)) return ALARM;
    return ramp(worst === best ? 1 : (value - worst) / (best - worst));
  }

  /** `cellOf` gives the cell of each dart. */
  colouring(cellOf: Int32Array): Colouring {
    return {
      legend: { title: this.scale.title, range: this.ends, entries: [["flat or inverted", ALARM]] },
      face: ([dart]) => this.colourOf(this.values[cellOf[dart]]),
    };
  }

  /** The cells that have the measure, the worst first. */
  get ranking(): number[] {
    const { values } = this;
    const sign = this.scale.isLowBad ? 1 : -1;
    return (this.order ??= range(values.length)
      .filter((cell) => values[cell] > -Infinity)
      .sort((a, b) => sign * (values[a] - values[b]) || a - b));
  }
}
