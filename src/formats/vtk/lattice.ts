// VTK's structured data sets, whose cells are implied by a lattice of points.
import { CellType } from "../../mesh/reference-cells.js";
import type { MeshBuilder } from "../mesh-builder.js";

/** A few bytes can declare any lattice, so its size cannot be judged by the file's. */
export const MAX_LATTICE_POINTS = 2 ** 23;

export interface Lattice {
  sizes: number[];
  origin: number[];
  spacing: number[];
  axes: Float64Array[];
}

export function addLattice(mesh: MeshBuilder, dataset: string, lattice: Lattice, fail: (cause: string) => never): void {
  const { sizes, origin, spacing, axes } = lattice;
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const total = strides[2] * sizes[2];
  const indexOf = (point: number, axis: number): number => Math.floor(point / strides[axis]) % sizes[axis];
  for (let point = 0; point < total && dataset !== "structured_grid"; point++) {
    for (let axis = 0; axis < 3; axis++) {
      const index = indexOf(point, axis);
      const coordinate = dataset === "rectilinear_grid" ? axes[axis]?.[index] : origin[axis] + index * spacing[axis];
      mesh.points.push(
        Number.isFinite(coordinate)
          ? coordinate
          : fail(`coordinate ${index} along ${"xyz"[axis]} is missing or not finite`),
      );
    }
  }
  if (mesh.pointCount !== total) fail(`DIMENSIONS asks for ${total} points, but there are ${mesh.pointCount}`);

  const spread = [0, 1, 2].filter((axis) => sizes[axis] > 1);
  if (spread.length < 2) return;
  const [u, v, w] = spread.map((axis) => strides[axis]);
  const corners = [0, u, u + v, v].concat(w ? [w, u + w, u + v + w, v + w] : []);
  for (let point = 0; point < total; point++) {
    if (spread.some((axis) => indexOf(point, axis) === sizes[axis] - 1)) continue;
    mesh.add(
      w ? CellType.hexahedron : CellType.quad,
      corners.map((offset) => point + offset),
    );
  }
}
