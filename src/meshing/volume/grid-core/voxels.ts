// The cells of a grid, each with the solid that holds its centre, mended so that a layer can be laid on every solid.
import { range } from "../../../base/lists.js";
import { append } from "../../../base/lookup.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { add, distance, dot, scale, type Vec } from "../../../geometry/vector.js";
import type { Body } from "../body/body.js";
import { draftOf } from "./bricks.js";
import type { Draft } from "./draft.js";
import type { Grid } from "./grid-planes.js";
import { type Box, ZonedGrid } from "./zones.js";

/**
 * By which of the eight cells about a vertex are in: whether no two of its boundary faces look opposite ways. Then the
 * boundary is a manifold there, and some direction leads away from all of them.
 */
const IS_PLAIN = range(256).map((cells) =>
  [1, 2, 4].every((bit) => {
    const steps = range(8).map((k) => (k & bit ? 0 : ((cells >> (k | bit)) & 1) - ((cells >> k) & 1)));
    return !(steps.includes(1) && steps.includes(-1));
  }),
);

/** Where a cell is sampled along each axis. It is a little off the middle, so that rays miss the edges of regular models. */
const SAMPLED = [0.5 + Math.SQRT2 * 1e-5, 0.5 + Math.PI * 1e-5, 0.5 + Math.E * 1e-5];
/** So few blocks on their own are taken for the loose end of a sharp tip or of a narrow gap. */
const CRUMB = 3;

function isPlain(about: readonly number[]): boolean {
  return about.every((solid) => IS_PLAIN[about.reduce((cells, own, k) => cells | (Number(own === solid) << k), 0)]);
}

/** They are the cells of the fine grid. All of one block have the same solid. */
export class Voxels {
  /** How many bricks the solids hold. */
  readonly count: number = 0;
  private readonly grid: Grid;
  private readonly counts: number[];
  private readonly strides: number[];
  private readonly solids: Int32Array;

  constructor(
    private readonly body: Body,
    readonly zoned: ZonedGrid,
  ) {
    this.grid = zoned.fine;
    this.counts = this.grid.planes.map(({ length }) => length - 1);
    this.strides = [1, this.counts[0], this.counts[0] * this.counts[1]];
    this.solids = new Int32Array(this.strides[2] * this.counts[2]).fill(OUTSIDE);
    this.fill();
    if (zoned.hasZones) this.unify();
    this.mend();
    if (this.sweepCrumbs()) this.mend();
    if (zoned.hasZones) for (const { box } of zoned.bricks()) this.count += Number(this.solidOf(box) !== OUTSIDE);
    else for (const solid of this.solids) this.count += Number(solid !== OUTSIDE);
  }

  private cellAt(indices: readonly number[]): number {
    return indices[0] + indices[1] * this.strides[1] + indices[2] * this.strides[2];
  }

  private blockOf(cell: number): Box {
    return this.zoned.blockOf(this.counts.map((_, axis) => this.indexOf(cell, axis)));
  }

  /** The lowest first. */
  private cellsIn([xs, ys, zs]: Box): number[] {
    const cells = [];
    for (let z = zs[0]; z < zs[1]; z++)
      for (let y = ys[0]; y < ys[1]; y++) for (let x = xs[0]; x < xs[1]; x++) cells.push(this.cellAt([x, y, z]));
    return cells;
  }

  /** Gives each block the solid of its middle cell. */
  private unify(): void {
    for (const { box } of this.zoned.bricks()) {
      const block = this.zoned.blockOf(box.map(([low]) => low));
      const solid = this.solids[this.cellAt(block.map(([low, high]) => (low + high) >> 1))];
      for (const cell of this.cellsIn(box)) this.solids[cell] = solid;
    }
  }

  private indexOf(cell: number, axis: number): number {
    return Math.floor(cell / this.strides[axis]) % this.counts[axis];
  }

  private isOuter(cell: number): boolean {
    return this.counts.some((count, axis) => this.indexOf(cell, axis) % (count - 1) === 0);
  }

  private placeIn(axis: number, k: number, share: number): number {
    return (1 - share) * this.grid.planes[axis][k] + share * this.grid.planes[axis][k + 1];
  }

  private centreOf(box: Box): Vec {
    const { axes, planes } = this.grid;
    return box.map(([low, high], axis) => scale(axes[axis], (planes[axis][low] + planes[axis][high]) / 2)).reduce(add);
  }

  /** By the first cell of each row: where a ray along the row crosses the triangles, and whether it goes in at their backs. */
  private crossings(): Map<number, { place: number; triangle: number; sign: number }[]> {
    const { body, grid, strides, counts } = this;
    const rows: ReturnType<Voxels["crossings"]> = new Map();
    for (const triangle of body.areas.keys()) {
      const corners = body.triangle(triangle);
      const [a, b, c] = corners.map((corner) => grid.axes.map((axis) => dot(corner, axis)));
      const indices = corners.map((corner) => grid.indexOf(corner));
      const [ys, zs] = [1, 2].map((axis) => {
        const own = indices.map((index) => Math.floor(index[axis]));
        return [Math.max(1, Math.min(...own)), Math.min(counts[axis] - 2, Math.max(...own))];
      });
      for (let k = zs[0]; k <= zs[1]; k++) {
        for (let j = ys[0]; j <= ys[1]; j++) {
          const [y, z] = [this.placeIn(1, j, SAMPLED[1]), this.placeIn(2, k, SAMPLED[2])];
          const over = (p: number[], q: number[]): number => (p[1] - y) * (q[2] - z) - (p[2] - z) * (q[1] - y);
          const [u, v, w] = [over(b, c), over(c, a), over(a, b)];
          if (!(u * v > 0 && u * w > 0)) continue;
          const place = (u * a[0] + v * b[0] + w * c[0]) / (u + v + w);
          append(rows, j * strides[1] + k * strides[2], { place, triangle, sign: -Math.sign(u) });
        }
      }
    }
    return rows;
  }

  /** By winding numbers, so that shells which overlap are united. */
  private fill(): void {
    for (const [first, crossings] of this.crossings()) {
      crossings.sort((a, b) => b.place - a.place);
      const windings = new Map<number, number>();
      for (let k = 1, holder = OUTSIDE; k < this.counts[0] - 1; k++) {
        while (crossings.length > 0 && crossings.at(-1)!.place < this.placeIn(0, k, SAMPLED[0])) {
          const { triangle, sign } = crossings.pop()!;
          const { back, front } = this.body.model.faceOf[triangle];
          windings.set(back, (windings.get(back) ?? 0) + sign).set(front, (windings.get(front) ?? 0) - sign);
          holder = Math.max(OUTSIDE, ...[...windings].flatMap(([solid, winding]) => (winding === 0 ? [] : solid)));
        }
        this.solids[first + k] = holder;
      }
    }
  }

  /** Changes the blocks whose centres are nearest to a wall. One that was changed may only get a higher solid, so this ends. */
  private mend(): void {
    const { solids, strides } = this;
    const steps = range(8).map((k) => (k & 1) + ((k >> 1) & 1) * strides[1] + (k >> 2) * strides[2]);
    const changed = new Set<number>();
    const pending: number[] = [];
    for (let first = 0; first + steps[7] < solids.length; first++)
      if (steps.some((step) => solids[first + step] !== solids[first])) pending.push(first);
    for (const first of pending) {
      const about = steps.map((step) => solids[first + step]);
      if (isPlain(about)) continue;
      const choices = steps.flatMap((step, k) => {
        const cell = first + step;
        if (this.isOuter(cell)) return [];
        const block = this.blockOf(cell);
        const [centre, cells] = [this.centreOf(block), this.cellsIn(block)];
        const grid = this.zoned.at(centre);
        const after = (solid: number): number[] =>
          about.map((own, j) => (cells.includes(first + steps[j]) ? solid : own));
        const gap = distance(grid.indexOf(this.body.footOf(centre).point), grid.indexOf(centre));
        return [...new Set(about)]
          .filter((solid) => (changed.has(cell) ? solid > about[k] : solid !== about[k]))
          .map((solid) => ({ cells, solid, gap, isEnough: isPlain(after(solid)) }));
      });
      const [choice] = choices.sort((a, b) => Number(b.isEnough) - Number(a.isEnough) || a.gap - b.gap);
      for (const cell of choice?.cells ?? []) {
        solids[cell] = choice.solid;
        changed.add(cell);
        pending.push(...steps.map((step) => cell - step));
      }
    }
  }

  /** Gives each crumb to what is about it, unless it is all that its solid has. Returns whether there was one. */
  private sweepCrumbs(): boolean {
    const { solids } = this;
    const steps = this.strides.flatMap((stride) => [stride, -stride]);
    const totals = new Map<number, number>();
    for (const solid of solids) totals.set(solid, (totals.get(solid) ?? 0) + 1);
    let found = false;
    for (const [seed, solid] of solids.entries()) {
      const other = solids[seed - 1] ?? solid;
      if (other === solid) continue;
      const crumb = new Set([seed]);
      const blocks = new Set<string>();
      for (const cell of crumb) {
        if (blocks.add(String(this.blockOf(cell))).size > CRUMB) break;
        for (const step of steps) if (solids[cell + step] === solid) crumb.add(cell + step);
      }
      if (blocks.size > CRUMB || crumb.size === totals.get(solid)) continue;
      for (const cell of crumb) solids[cell] = other;
      found = true;
    }
    return found;
  }

  private solidOf(box: Box): number {
    return this.solids[this.cellAt(box.map(([low]) => low))];
  }

  /** Its quads have no virtual faces yet. */
  toDraft(): Draft {
    return draftOf(this.grid, this.zoned.bricks(), (box) => this.solidOf(box));
  }
}
