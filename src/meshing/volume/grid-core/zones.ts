/*
 * Local refinement. A *zone* is a box of the grid's cells in which some *slabs*, the cells between two planes, are divided into an odd
 * number of thinner ones. Their planes end in pairs on the *rim* of the slab, where a sheet of trapezoids turns back:
 *
 *     o-----o-----o-----o-----o-----o
 *     |     | \   |     |   / |     |      Each such sheet is a pillow about the middle of the slab.
 *     |     |  o--o-----o--o  |     |
 *     |     |  |  |     |  |  |     |      The slabs of the three axes reach one, two and three cells
 *     |     |  o--o-----o--o  |     |      past the zone, so that no two rims meet.
 *     |     | /   |     |   \ |     |
 *     o-----o-----o-----o-----o-----o
 */
import { range } from "../../../base/lists.js";
import type { Vec } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";
import { CLOSEST, type Demand, flatsAcross, Grid, indexAmong, placesAlong, SLOPE } from "./grid-planes.js";

/** A slab may be so much thicker than a demand asks. */
const SLACK = 1.25;
/** A zone takes in so many spacings about a demand. */
const SURROUNDS = 1.5;
/** A rim that would lie within so many cells of the grid's end is left out, and its slab runs on. */
const BRINK = 2;

/** By axis: the numbers of its first plane and of its last. */
export type Box = readonly (readonly [number, number])[];

interface Zone {
  /** Among the whole planes, as the others are. */
  box: Box;
  /** By axis: the slabs that it divides, and how far those reach. */
  slabs: Set<number>[];
  reaches: Box[];
}

/** A cell of the grid, or a part that a zone has cut from one. */
export interface Brick {
  /** Among the fine planes. */
  box: Box;
  /** Where its slab ends beside it: the axis of the slab, the axis that the rim is square to, and its side, 0 or 1. */
  rims: { axis: number; across: number; side: number; slab: Box[number] }[];
}

function holds(box: Box, cell: readonly number[]): boolean {
  return box.every(([low, high], axis) => low <= cell[axis] && cell[axis] < high);
}

function touch(a: Box, b: Box): boolean {
  return a.every(([low, high], axis) => low <= b[axis][1] && b[axis][0] <= high);
}

function united(a: Box, b: Box): Box {
  return a.map(([low, high], axis) => [Math.min(low, b[axis][0]), Math.max(high, b[axis][1])]);
}

/** The axis with the most slabs has the shortest. */
function zoneOf({ planes }: Grid, box: Box, slabs: Set<number>[]): Zone {
  const order = range(3).sort((a, b) => slabs[b].size - slabs[a].size);
  const reaches = slabs.map(({ size }, axis) =>
    box.map(([low, high], own): [number, number] => {
      const margin = size === 0 || own === axis ? 0 : order.indexOf(axis) + 1;
      const last = planes[own].length - 1;
      if (margin === 0) return [low, high];
      return [low - margin <= BRINK ? 0 : low - margin, high + margin >= last - BRINK ? last : high + margin];
    }),
  );
  return { box, slabs, reaches };
}

/** Adds a zone to some that do not touch, and merges it with those that it does. */
function include(grid: Grid, zones: Zone[], zone: Zone): void {
  const k = zones.findIndex(({ reaches }) => touch(reaches.reduce(united), zone.reaches.reduce(united)));
  if (k < 0) {
    zones.push(zone);
    return;
  }
  const [{ box, slabs }] = zones.splice(k, 1);
  const all = slabs.map((own, axis) => new Set([...own, ...zone.slabs[axis]]));
  include(grid, zones, zoneOf(grid, united(box, zone.box), all));
}

/** The planes that divide a slab evenly, but that each flat face in it takes the nearest. */
function planesBetween(low: number, high: number, count: number, flats: readonly number[]): number[] {
  const step = (high - low) / count;
  const planes = range(count + 1).map((k) => (k === count ? high : low + k * step));
  const taken = new Set([0, count]);
  for (const place of flats) {
    const k = Math.max(1, Math.min(count - 1, Math.round((place - low) / step)));
    if (taken.has(k) || !(Math.min(place - planes[k - 1], planes[k + 1] - place) > CLOSEST * step)) continue;
    planes[k] = place;
    taken.add(k);
  }
  return planes.slice(0, -1);
}

/** A grid and its zones, of which it may have none. */
export class ZonedGrid {
  /** It has the planes of all zones, as if they ran through the whole body. */
  readonly fine: Grid;
  private readonly zones: Zone[] = [];
  /** By axis: the number of each whole plane among the fine ones, and the slab of each fine cell. */
  private readonly firsts: number[][];
  private readonly slabOf: number[][];
  private readonly locals: Grid[];

  constructor(
    body: Body,
    readonly whole: Grid,
    demands: readonly Demand[] = [],
  ) {
    const { axes, planes } = whole;
    const counts = planes.map((own) => own.slice(1).map(() => 1));
    for (const demand of demands) this.meet(demand, counts);
    const parts = planes.map((own, axis) => {
      const flats = flatsAcross(body, axes[axis]);
      return own.map((low, k) =>
        counts[axis][k] > 1 ? planesBetween(low, own[k + 1], counts[axis][k], flats) : [low],
      );
    });
    const gridWith = (divides: (axis: number, slab: number) => boolean): Grid =>
      new Grid(
        axes,
        parts.map((own, axis) => own.flatMap((places, slab) => (divides(axis, slab) ? places : places[0]))),
      );
    this.fine = gridWith(() => true);
    this.locals = this.zones.map(({ slabs }) => gridWith((axis, slab) => slabs[axis].has(slab)));
    this.slabOf = parts.map((own) => own.flatMap((places, slab) => places.map(() => slab)));
    this.firsts = planes.map((own, axis) => own.map((_, slab) => this.slabOf[axis].indexOf(slab)));
  }

  /** Makes a zone for a demand if it needs one, and raises the number of parts of its slabs. */
  private meet({ axis, places, reach, spacing }: Demand, counts: number[][]): void {
    const { whole } = this;
    const box = whole.planes.map((planes, own): [number, number] => {
      const way = Math.max(reach, SURROUNDS * spacing);
      const [low, high] = [-way, way].map((step) => Math.floor(indexAmong(planes, places[own] + step)));
      return [Math.max(1, Math.min(planes.length - 3, low)), Math.max(1, Math.min(planes.length - 3, high)) + 1];
    });
    const slabs = range(3).map(() => new Set<number>());
    for (let slab = box[axis][0]; slab < box[axis][1]; slab++) {
      const [low, high] = whole.planes[axis].slice(slab, slab + 2);
      const gap = Math.max(0, low - places[axis] - reach, places[axis] - reach - high);
      const count = Math.ceil((high - low) / (SLACK * (spacing + SLOPE * gap))) | 1;
      counts[axis][slab] = Math.max(counts[axis][slab], count);
      if (count > 1) slabs[axis].add(slab);
    }
    if (slabs[axis].size > 0) include(whole, this.zones, zoneOf(whole, box, slabs));
  }

  get hasZones(): boolean {
    return this.zones.length > 0;
  }

  /** A plain grid that has the spacings of this one about a point. */
  at(point: Vec): Grid {
    if (!this.hasZones) return this.whole;
    const cell = placesAlong(this.whole.axes, point).map((place, axis) => indexAmong(this.whole.planes[axis], place));
    return this.locals[this.zones.findIndex(({ box }) => holds(box, cell))] ?? this.whole;
  }

  private spanOf(axis: number, slab: number): [number, number] {
    return [this.firsts[axis][slab], this.firsts[axis][slab + 1]];
  }

  /**
   * The fine cells that go to the same solid as a given one. Past the zones those are whole cells of the grid, so that no wall runs
   * between a trapezoid and its brick.
   */
  blockOf(fine: readonly number[]): Box {
    const cell = fine.map((k, axis) => this.slabOf[axis][k]);
    const zone = this.zones.find(({ box }) => holds(box, cell));
    return cell.map((slab, axis) =>
      zone?.slabs[axis].has(slab) ? [fine[axis], fine[axis] + 1] : this.spanOf(axis, slab),
    );
  }

  /** All of them, row by row along the first axis. */
  *bricks(): Generator<Brick> {
    const [xs, ys, zs] = this.whole.planes.map(({ length }) => range(length - 1));
    for (const z of zs) for (const y of ys) for (const x of xs) yield* this.bricksIn([x, y, z]);
  }

  private *bricksIn(cell: readonly number[]): Generator<Brick> {
    const rims: Brick["rims"] = [];
    const [xs, ys, zs] = cell.map((own, axis): Box => {
      const slab = this.spanOf(axis, own);
      const zone = this.zones.find(({ slabs, reaches }) => slabs[axis].has(own) && holds(reaches[axis], cell));
      if (!zone) return [slab];
      for (const [across, ends] of zone.reaches[axis].entries())
        for (const side of [0, 1])
          if (across !== axis && ends[side] === cell[across] + side) rims.push({ axis, across, side, slab });
      return range(slab[1] - slab[0]).map((k) => [slab[0] + k, slab[0] + k + 1]);
    });
    for (const z of zs) for (const y of ys) for (const x of xs) yield { box: [x, y, z], rims };
  }
}
