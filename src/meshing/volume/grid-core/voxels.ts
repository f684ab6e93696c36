// The cells of a grid, each with the solid that holds its centre, mended so that a layer can be laid on every solid.
import { range } from "../../../base/lists.js";
import { append, obtain } from "../../../base/lookup.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { add, distance, dot, scale, type Vec } from "../../../geometry/vector.js";
import { CellType, REFERENCE_CELLS } from "../../../mesh/reference-cells.js";
import type { Body } from "../body/body.js";
import { WorkingMesh } from "../working-mesh.js";
import type { Draft, WallQuad } from "./draft.js";
import type { Grid } from "./grid-planes.js";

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

const HEXAHEDRON = REFERENCE_CELLS[CellType.hexahedron];
/** Where a cell is sampled along each axis. It is a little off the middle, so that rays miss the edges of regular models. */
const SAMPLED = [0.5 + Math.SQRT2 * 1e-5, 0.5 + Math.PI * 1e-5, 0.5 + Math.E * 1e-5];
/** So few cells on their own are taken for the loose end of a sharp tip or of a narrow gap. */
const CRUMB = 3;

function isPlain(block: readonly number[]): boolean {
  return block.every((solid) => IS_PLAIN[block.reduce((cells, own, k) => cells | (Number(own === solid) << k), 0)]);
}

export class Voxels {
  private readonly counts: number[];
  private readonly strides: number[];
  private readonly solids: Int32Array;

  constructor(
    private readonly body: Body,
    private readonly grid: Grid,
  ) {
    this.counts = grid.planes.map(({ length }) => length - 1);
    this.strides = [1, this.counts[0], this.counts[0] * this.counts[1]];
    this.solids = new Int32Array(this.strides[2] * this.counts[2]).fill(OUTSIDE);
    this.fill();
    this.mend();
    if (this.sweepCrumbs()) this.mend();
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

  /** A cell's lowest corner for a share of 0, and its centre for a half. */
  private pointIn(cell: number, share: number): Vec {
    return this.grid.axes
      .map((way, axis) => scale(way, this.placeIn(axis, this.indexOf(cell, axis), share)))
      .reduce(add);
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

  /** Changes the cells whose centres are nearest to a wall. A cell that was changed may only get a higher solid, so this ends. */
  private mend(): void {
    const { solids, strides, grid } = this;
    const steps = range(8).map((k) => (k & 1) + ((k >> 1) & 1) * strides[1] + (k >> 2) * strides[2]);
    const changed = new Set<number>();
    const pending: number[] = [];
    for (let first = 0; first + steps[7] < solids.length; first++)
      if (steps.some((step) => solids[first + step] !== solids[first])) pending.push(first);
    for (const first of pending) {
      const block = steps.map((step) => solids[first + step]);
      if (isPlain(block)) continue;
      const choices = steps.flatMap((step, k) => {
        const cell = first + step;
        if (this.isOuter(cell)) return [];
        const centre = this.pointIn(cell, 0.5);
        const gap = distance(grid.indexOf(this.body.footOf(centre).point), grid.indexOf(centre));
        return [...new Set(block)]
          .filter((solid) => (changed.has(cell) ? solid > block[k] : solid !== block[k]))
          .map((solid) => ({ cell, solid, gap, isEnough: isPlain(block.with(k, solid)) }));
      });
      const [choice] = choices.sort((a, b) => Number(b.isEnough) - Number(a.isEnough) || a.gap - b.gap);
      if (!choice) continue;
      solids[choice.cell] = choice.solid;
      changed.add(choice.cell);
      pending.push(...steps.map((step) => choice.cell - step));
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
      for (const cell of crumb) {
        if (crumb.size > CRUMB) break;
        for (const step of steps) if (solids[cell + step] === solid) crumb.add(cell + step);
      }
      if (crumb.size > CRUMB || crumb.size === totals.get(solid)) continue;
      for (const cell of crumb) solids[cell] = other;
      found = true;
    }
    return found;
  }

  get count(): number {
    return this.solids.reduce((sum, solid) => sum + Number(solid !== OUTSIDE), 0);
  }

  /** Its quads have no virtual faces yet. */
  toDraft(): Draft {
    const { solids, strides, grid } = this;
    const draft: Draft = new WorkingMesh();
    const numbers = new Map<number, number>();
    const steps = HEXAHEDRON.points.map((point) =>
      point.reduce((sum, x, axis) => sum + (x > HEXAHEDRON.points[0][axis] ? strides[axis] : 0), 0),
    );
    const sides = HEXAHEDRON.faces.map((face) => {
      const axis = range(3).find((axis) =>
        face.every((k) => HEXAHEDRON.points[k][axis] === HEXAHEDRON.points[face[0]][axis]),
      )!;
      const sign = HEXAHEDRON.points[face[0]][axis] > HEXAHEDRON.points[0][axis] ? 1 : -1;
      return { face, step: sign * strides[axis], normal: scale(grid.axes[axis], sign) };
    });
    const chains: WallQuad["chains"] = range(4).map(() => undefined);
    const numberOf = (cell: number): number =>
      obtain(numbers, cell, () => draft.points.push(this.pointIn(cell, 0)) - 1);
    solids.forEach((solid, cell) => {
      if (solid === OUTSIDE) return;
      const nodes = steps.map((step) => numberOf(cell + step));
      const lengths = grid.planes.map((own, axis) => own[this.indexOf(cell, axis) + 1] - own[this.indexOf(cell, axis)]);
      draft.cells.push({ nodes, solid, lengths });
      for (const { face, step, normal } of sides) {
        const quad = { nodes: face.map((k) => nodes[k]), normal, back: solid, front: solids[cell + step] };
        if (quad.front < solid) draft.quads.push({ ...quad, chains } as WallQuad);
      }
    });
    return draft;
  }
}
