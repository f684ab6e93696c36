// Meshes of triangles and of tetrahedra, made by dividing the cubes of a grid.
import fc from "fast-check";
import { CellType } from "../../src/mesh/reference-cells.js";
import { mapOf, recipe } from "./maps.js";

/** The orders in which a path from a cube's lowest corner to its highest can take the axes. Each path is a simplex. */
const PATHS = { 2: ["01", "10"], 3: ["012", "021", "102", "120", "201", "210"] };

/** `sizes` has two numbers or three. `keeps` is given the lowest corner of each cube. */
export function simplexGrid(sizes, keeps = () => true) {
  const [nx, ny, nz = 0] = sizes;
  const strides = [1, nx + 1, (nx + 1) * (ny + 1)];
  const points = Array.from({ length: strides[2] * (nz + 1) }, (_, k) => [
    k % strides[1],
    Math.floor(k / strides[1]) % (ny + 1),
    Math.floor(k / strides[2]),
  ]);
  const cells = points.flatMap((point, lowest) => {
    if (sizes.some((size, axis) => point[axis] === size) || !keeps(point)) return [];
    return PATHS[sizes.length].map((path) => {
      const nodes = [...path].reduce((list, axis) => [...list, list.at(-1) + strides[axis]], [lowest]);
      return nz > 0 ? [CellType.tetrahedron, nodes] : [CellType.triangle, path === "01" ? nodes : nodes.reverse()];
    });
  });
  return mapOf(sizes.length, points, cells);
}

/** With a notch out of one corner or without. `build()` gives the map, and then `roll` more numbers. */
export const simplexMeshes = recipe(
  { sizes: fc.constantFrom([3, 2], [4, 4], [2, 2, 1], [2, 2, 2]), notch: fc.boolean() },
  ({ sizes, notch }, roll) => ({ map: simplexGrid(sizes, (corner) => !notch || corner.some((x) => x > 0)), roll }),
);
