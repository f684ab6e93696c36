import fc from "fast-check";
import { expect, test } from "vitest";
import { CellList } from "../../src/mesh/cell-list.js";
import { facesOf, faceStream } from "../../src/mesh/indexed-mesh.js";
import { cellVolume } from "../../src/mesh/measures.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { real } from "../support/breps.js";

test("any hexahedron has the volume of the cones over its faces, however it is twisted", () => {
  const nodes = [0, 1, 2, 3, 4, 5, 6, 7];
  const cells = new CellList(3);
  cells.add(CellType.hexahedron, nodes);
  cells.add(CellType.polyhedron, faceStream(facesOf(CellType.hexahedron, nodes)));
  const property = fc.property(fc.array(real(-5, 5), { minLength: 24, maxLength: 24 }), (points) => {
    const mesh = cells.toMesh(Float64Array.from(points));
    expect(cellVolume(mesh, 0)).toBeCloseTo(cellVolume(mesh, 1), 10);
  });
  fc.assert(property);
});
