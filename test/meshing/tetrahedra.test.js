import fc from "fast-check";
import { expect, test } from "vitest";
import { enclosedBy } from "../../src/geometry/vector.js";
import { tetrahedralize } from "../../src/meshing/volume/tetrahedra/tetrahedralize.js";
import { expectNear, real } from "../support/breps.js";
import { runs } from "../support/seed.js";

const SIDES = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [2, 0, 3],
];

/** A prism whose top is turned by a share of the most that it can be, so that its sides fold in. The triangles look inwards. */
function twistedPrism(sides, twist, height = 1, size = 1) {
  const turn = twist * (Math.PI / 2 - Math.PI / sides) * (3 / sides);
  const ring = Array.from({ length: sides }, (_, k) => k);
  const points = [0, 1].flatMap((top) =>
    ring.map((k) => {
      const angle = (2 * Math.PI * k) / sides + top * turn;
      return [size * Math.cos(angle), size * Math.sin(angle), size * top * height];
    }),
  );
  const triangles = ring.flatMap((k) => {
    const next = (k + 1) % sides;
    const walls = [
      [k, sides + next, next],
      [k, sides + k, sides + next],
    ];
    return k === 0 || next === 0 ? walls : [...walls, [0, k, next], [sides, sides + next, sides + k]];
  });
  return { points, triangles };
}

function expectFilled({ points, triangles }) {
  const given = structuredClone(points);
  const { tetrahedra, tangled } = tetrahedralize(points, { triangles, inner: [], movable: new Map() });
  expect([tangled, points.slice(0, given.length)]).toEqual([[], given]);
  const volumes = tetrahedra.map((nodes) =>
    enclosedBy(
      SIDES,
      nodes.map((node) => points[node]),
    ),
  );
  expect(Math.min(...volumes)).toBeGreaterThan(0);
  expectNear(volumes.reduce((a, b) => a + b) / -enclosedBy(triangles, points), 1);
  const uses = new Map();
  for (const face of [...triangles, ...tetrahedra.flatMap((nodes) => SIDES.map((side) => side.map((k) => nodes[k])))]) {
    const key = face.toSorted().join();
    uses.set(key, (uses.get(key) ?? 0) + 1);
  }
  expect(new Set(uses.values())).toEqual(new Set([2]));
  return new Set(tetrahedra.flat()).size - given.length;
}

test("Schönhardt's polyhedron gets the Steiner point that it needs", () => {
  expect(expectFilled(twistedPrism(3, 1))).toBeGreaterThan(0);
});

test("twisted prisms of any size are filled, and keep their triangles", () => {
  const prisms = fc.tuple(
    fc.integer({ min: 3, max: 12 }),
    fc.oneof(fc.constant(0), real(0, 1)),
    real(0.1, 5),
    real(-9, 9),
  );
  const property = fc.property(prisms, ([sides, twist, height, power]) => {
    expectFilled(twistedPrism(sides, twist, height, 10 ** power));
  });
  fc.assert(property, runs(1));
});

test("a surface that is inside out stays tangled", () => {
  const { points, triangles } = twistedPrism(4, 0.5);
  const region = { triangles: triangles.map((triangle) => triangle.toReversed()), inner: [], movable: new Map() };
  expect(tetrahedralize(points, region).tangled).not.toEqual([]);
});
