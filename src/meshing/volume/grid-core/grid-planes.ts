/*
 * The planes of the grid. Its axes follow the body's largest flat faces, and those that are square to an axis get a plane.
 * Between these the planes are a size apart, or closer where something asks for that.
 */
import { DipusError } from "../../../base/errors.js";
import { range } from "../../../base/lists.js";
import { grouped } from "../../../base/words.js";
import { cross, dot, scale, squareTo, subtract, unit, type Vec } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";

/** Asks that the planes of an axis be at most some way apart, within some reach of a point. */
export interface Demand {
  axis: number;
  /** Along the axes of the grid. */
  places: Vec;
  reach: number;
  spacing: number;
}

/** The stated limit of the grid, most of whose cells may lie outside a thin body. */
const MAX_VOXELS = 2 ** 25;
/** Two planes of faces are at least this share of the spacing apart, or a thin slab would run through the whole mesh. */
export const CLOSEST = 0.3;
/** Beside a demand the spacing grows by this share of the distance. It is steep, since each plane goes a long way. */
export const SLOPE = 0.8;
/** The spacing is sampled so many times along one size. */
const SAMPLES = 16;

/** Of the frames that some flat faces suggest, the one that the most area is square to. The coordinate axes win a tie. */
export function axesFor(body: Body): Vec[] {
  const frameOf = (x: Vec, towards: Vec): Vec[] => {
    const y = unit(subtract(towards, scale(x, dot(x, towards))));
    return [x, y, cross(x, y)];
  };
  const normals = [...body.flats.values()].slice(0, 8).map(({ normal }) => normal);
  const frames = normals.flatMap((x) =>
    [squareTo(x), ...normals.filter((y) => Math.abs(dot(x, y)) < 0.7)].map((y) => frameOf(x, y)),
  );
  const slantOf = (axes: Vec[]): number =>
    body.normals.reduce(
      (sum, normal, k) => sum + body.areas[k] * axes.reduce((own, axis) => own + Math.abs(dot(axis, normal)), 0),
      0,
    );
  return [frameOf([1, 0, 0], [0, 1, 0]), ...frames]
    .map((axes, k) => ({ axes, slant: slantOf(axes) * (k === 0 ? 0.999 : 1) }))
    .reduce((a, b) => (b.slant < a.slant ? b : a)).axes;
}

/** The wanted spacing along an axis at even steps from `low`, and how many cells that makes up to each. */
class Spacing {
  private readonly step: number;
  private readonly spacings: Float64Array;
  private readonly counts: number[] = [0];

  constructor(
    private readonly low: number,
    high: number,
    size: number,
    demands: readonly Demand[],
  ) {
    const count = Math.ceil((SAMPLES * (high - low)) / size) || 1;
    const step = (this.step = (high - low) / count);
    const spacings = (this.spacings = new Float64Array(count).fill(size));
    for (const { axis, places, reach, spacing } of demands)
      for (let k = this.stepAt(places[axis] - reach); k <= this.stepAt(places[axis] + reach); k++)
        spacings[k] = Math.min(spacings[k], spacing);
    for (let k = 1; k < count; k++) spacings[k] = Math.min(spacings[k], spacings[k - 1] + SLOPE * step);
    for (let k = count - 2; k >= 0; k--) spacings[k] = Math.min(spacings[k], spacings[k + 1] + SLOPE * step);
    for (const [k, spacing] of spacings.entries()) this.counts.push(this.counts[k] + step / spacing);
  }

  private stepAt(place: number): number {
    return Math.max(0, Math.min(this.spacings.length - 1, Math.floor((place - this.low) / this.step)));
  }

  countAt(place: number): number {
    const k = this.stepAt(place);
    return this.counts[k] + (place - this.low - k * this.step) / this.spacings[k];
  }

  placeOf(count: number): number {
    return this.low + this.step * indexAmong(this.counts, count);
  }
}

/** Where a value lies among rising ones, with a fraction between them and beyond their ends. */
export function indexAmong(values: readonly number[], value: number): number {
  let [low, high] = [0, values.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low + (value - values[low]) / (values[high] - values[low]);
}

export function placesAlong(axes: readonly Vec[], point: Vec): Vec {
  return axes.map((axis) => dot(point, axis)) as Vec;
}

/** The places of the flat faces that are square to an axis, the largest first. */
export function flatsAcross(body: Body, axis: Vec): number[] {
  return [...body.flats.values()]
    .filter(({ normal }) => Math.abs(dot(normal, axis)) > 0.9999)
    .map(({ point }) => dot(point, axis));
}

/** A grid whose planes all run through the whole body. */
export function gridFor(body: Body, axes: readonly Vec[], size: number, demands: readonly Demand[]): Grid {
  const spans = axes.map((axis) => {
    const places = Array.from(body.halves.vertices, (point) => dot(body.point(point), axis));
    return [places.reduce((a, b) => Math.min(a, b)), places.reduce((a, b) => Math.max(a, b))];
  });
  demandFewVoxels(spans.map(([low, high]) => (high - low) / size + 2));
  const spacings = spans.map(
    ([low, high], axis) =>
      new Spacing(
        low,
        high,
        size,
        demands.filter((demand) => demand.axis === axis),
      ),
  );
  demandFewVoxels(spacings.map((spacing, axis) => spacing.countAt(spans[axis][1]) + 2));
  const planes = spans.map(([low, high], axis) => {
    const spacing = spacings[axis];
    const marks: number[] = [];
    for (const place of [...flatsAcross(body, axes[axis]), low, high])
      if (marks.every((other) => Math.abs(spacing.countAt(other) - spacing.countAt(place)) > CLOSEST))
        marks.push(place);
    if (marks.length === 1) marks.splice(0, 1, low, high);
    marks.sort((a, b) => a - b);
    const inner = marks.slice(1).flatMap((mark, k) => {
      const [from, to] = [spacing.countAt(marks[k]), spacing.countAt(mark)];
      const count = Math.max(1, Math.round(to - from));
      return [...range(count - 1).map((step) => spacing.placeOf(from + ((step + 1) / count) * (to - from))), mark];
    });
    return [marks[0] - size, marks[0], ...inner, marks.at(-1)! + size];
  });
  return new Grid(axes, planes);
}

export class Grid {
  /** By axis, `planes` has their rising places. The first and the last cell lie outside the body. */
  constructor(
    readonly axes: readonly Vec[],
    readonly planes: readonly number[][],
  ) {
    demandFewVoxels(planes.map(({ length }) => length));
  }

  /** Its coordinates in cells. In these all cells are cubes, however unevenly the planes lie. */
  indexOf(point: Vec): Vec {
    return this.axes.map((axis, k) => indexAmong(this.planes[k], dot(point, axis))) as Vec;
  }

  /** The lengths of the cell that holds a point. */
  spacingsAt(point: Vec): number[] {
    return this.indexOf(point).map((index, axis) => {
      const k = Math.max(1, Math.min(this.planes[axis].length - 3, Math.floor(index)));
      return this.planes[axis][k + 1] - this.planes[axis][k];
    });
  }
}

function demandFewVoxels(counts: readonly number[]): void {
  if (!(counts.reduce((a, b) => a * b) <= MAX_VOXELS))
    throw new DipusError(
      "limit",
      `the grid about a solid may have ${grouped(MAX_VOXELS)} cells at most; ask for a greater size`,
    );
}
