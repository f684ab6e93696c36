import fc from "fast-check";
import { expect, test } from "vitest";
import { polygonCoordinates, polyhedronCoordinates } from "../../src/geometry/mean-value.js";
import { CellType, REFERENCE_CELLS } from "../../src/mesh/reference-cells.js";

const fraction = fc.integer({ min: 0, max: 40 }).map((k) => k / 40);

function expectToGiveBack(point, vertices, weights) {
  expect(weights.reduce((a, b) => a + b)).toBeCloseTo(1, 10);
  point.forEach((x, c) => expect(weights.reduce((sum, w, k) => sum + w * vertices[k][c], 0)).toBeCloseTo(x, 9));
}

test("weights give back any point of an L-shaped polygon, its outline included", () => {
  const polygon = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 1, 0],
    [1, 1, 0],
    [1, 2, 0],
    [0, 2, 0],
  ];
  const property = fc.property(fraction, fraction, (x, y) => {
    expectToGiveBack([2 * x, y, 0], polygon, polygonCoordinates([2 * x, y, 0], polygon));
  });
  fc.assert(property, {
    examples: [
      [0, 0],
      [0.5, 1],
      [0.25, 0],
    ],
  });
});

test("weights give back any point of a cube, its surface included", () => {
  const { points, faces } = REFERENCE_CELLS[CellType.hexahedron];
  const property = fc.property(fraction, fraction, fraction, (...at) => {
    const point = at.map((x) => 2 * x);
    expectToGiveBack(point, points, polyhedronCoordinates(point, points, faces));
  });
  fc.assert(property, {
    examples: [
      [0, 0, 0],
      [0.5, 0.5, 0],
      [0.25, 0, 0],
    ],
  });
});

test("the centre of a cube weighs its corners alike", () => {
  const { points, faces } = REFERENCE_CELLS[CellType.hexahedron];
  for (const weight of polyhedronCoordinates([1, 1, 1], points, faces)) expect(weight).toBeCloseTo(1 / 8, 12);
});

test("in a tetrahedron they are the barycentric coordinates", () => {
  const { points, faces } = REFERENCE_CELLS[CellType.tetrahedron];
  const weights = polyhedronCoordinates([0.2, 0.4, 0.6], points, faces);
  [0.4, 0.1, 0.2, 0.3].forEach((weight, k) => expect(weights[k]).toBeCloseTo(weight, 12));
});
