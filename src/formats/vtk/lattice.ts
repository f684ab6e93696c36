// VTK's structured data sets, whose cells are implied by a lattice of points.
import { grouped } from "../../base/words.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import { VTK } from "./cell-types.js";
import type { VtkCells } from "./cells.js";

export interface StructuredGrid {
  sizes: number[];
  /** The index of the first point along each axis. */
  firsts: number[];
  origin: number[];
  spacing: number[];
  axes: Float64Array[];
}

export function addLattice(
  mesh: MeshBuilder,
  cells: VtkCells,
  dataset: string,
  lattice: StructuredGrid,
  fail: (cause: string) => never,
): void {
  const { sizes, firsts, origin, spacing, axes } = lattice;
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const total = strides[2] * sizes[2];
  const spread = [0, 1, 2].filter((axis) => sizes[axis] > 1);
  const darts = spread.reduce((count, axis) => count * (sizes[axis] - 1), spread.length === 3 ? 48 : 8);
  if (darts > mesh.dartLimit) fail(`this needs ${grouped(darts)} darts, and the limit is ${grouped(mesh.dartLimit)}`);
  const indexOf = (point: number, axis: number): number => Math.floor(point / strides[axis]) % sizes[axis];
  for (let point = 0; point < total && dataset !== "structured_grid"; point++) {
    for (let axis = 0; axis < 3; axis++) {
      const index = indexOf(point, axis);
      const coordinate =
        dataset === "rectilinear_grid" ? axes[axis]?.[index] : origin[axis] + (firsts[axis] + index) * spacing[axis];
      mesh.points.push(
        Number.isFinite(coordinate)
          ? coordinate
          : fail(`coordinate ${index} along ${"xyz"[axis]} is missing or not finite`),
      );
    }
  }
  if (mesh.pointCount !== total) fail(`the grid asks for ${total} points, but there are ${mesh.pointCount}`);

  if (spread.length < 2) return;
  const [u, v, w] = spread.map((axis) => strides[axis]);
  const corners = Float64Array.from([0, u, v, u + v].concat(w ? [w, u + w, v + w, u + v + w] : []));
  cells.begin(0, fail);
  for (let point = 0; point < total; point++) {
    if (spread.some((axis) => indexOf(point, axis) === sizes[axis] - 1)) continue;
    cells.add(
      point,
      w ? VTK.voxel : VTK.pixel,
      corners.map((offset) => point + offset),
    );
  }
}
