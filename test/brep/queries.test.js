// The geometry of entities, against closed forms.
import fc from "fast-check";
import { expect, test } from "vitest";
import { box, findFaults, summarizeBrep, transformed } from "../../src/api/brep.js";
import { distance, dot, scale, subtract, unit } from "../../src/geometry/vector.js";
import { expectNear, O, placedSolids, real, SOLIDS, vec, X, Z } from "../support/breps.js";
import { runs } from "../support/seed.js";

const { PI, cos, sin, sqrt } = Math;
const [sphere, torus, cone, cylinder, prism] = ["sphere", "torus", "cone", "cylinder", "drilled prism"].map((name) =>
  SOLIDS[name].make(),
);

test("a solid is valid, and has its volume and its area, wherever it is and however large", () => {
  const property = fc.property(placedSolids, ({ place, volume, area, size }) => {
    const [brep, found] = [place(), summarizeBrep(place())];
    expect([findFaults(brep), found.watertight]).toEqual([[], true]);
    expectNear([found.volume / size ** 3 / volume, found.area / size ** 2 / area], [1, 1], 1e-10);
  });
  fc.assert(property);
});

test("a solid holds the points that its formula does, and is as far from them", () => {
  const property = fc.property(placedSolids, vec(4), ({ place, depth, move, size }, point) => {
    const [solid] = place().volumes;
    const gap = distance(solid.nearest(move(point)).point, move(point)) / size;
    expect(solid.contains(move(point))).toBe(depth(point) > 0);
    if (depth(point) > 0) expectNear(gap, depth(point), 1e-8);
    else expect(gap).toBeGreaterThan(-depth(point) - 1e-8);
  });
  fc.assert(property);
});

test("the nearest point of a sphere is right at its poles and across its seam", () => {
  const nudges = fc.tuple(vec(1), fc.integer({ min: -12, max: 0 })).map(([way, power]) => scale(way, 10 ** power));
  const property = fc.property(
    fc.constantFrom(Z, [0, 0, -1], X, [0.6, 0, 0.8]),
    nudges,
    real(0.3, 9),
    (way, nudge, radius) => {
      const point = scale(unit(subtract(way, scale(nudge, 0.5))), radius);
      const { u, v, point: foot } = sphere.faces[0].nearest(point);
      expectNear([foot, sphere.faces[0].at(u, v).point], Array(2).fill(scale(unit(point), 2)), 1e-7);
      expectNear(sphere.faces[0].normal(u, v), unit(point), 1e-6);
    },
  );
  fc.assert(property, runs(5));
});

test("a trimmed face has only what its edges go round", () => {
  const lid = prism.faces.find((face) => face.box[0][2] === 0);
  const property = fc.property(real(0, 4), real(0, 4), (x, y) => {
    const { u, v, point } = lid.nearest([x, y, 5]);
    const isOver = SOLIDS["drilled prism"].depth([x, y, -0.5]) > 0;
    expect(distance(point, [x, y, 0]) < 1e-9).toBe(isOver);
    if (isOver) expect(lid.contains(u, v)).toBe(true);
    expect(lid.meetRay([x, y, 5], [0, 0, -2]).map((hit) => hit.distance)).toEqual(isOver ? [expect.closeTo(5, 9)] : []);
  });
  fc.assert(property);
  expectNear(lid.nearest([1.1, 1, 5]).point, [1.5, 1, 0]);
  expectNear(lid.nearest([4, 4, 0]).point, [2, 2, 0]);
  expect(lid.contains(...lid.domain.filter((_, k) => k % 2 === 1).map((end) => end + 1))).toBe(false);
});

test("a ray along the normal of a slanting plane meets it", () => {
  const property = fc.property(real(0, 6), real(0, 6), (a, b) => {
    const spun = ([x, y, z], angle) => [z, x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)];
    const turned = (point) => spun(spun(point, a), b);
    const { faces } = transformed(box(O, [1, 1, 1]), turned);
    const hits = faces.flatMap((face) => face.meetRay(turned([0.3, 0.6, -2]), turned(Z)));
    expectNear(hits.map((hit) => hit.distance).sort(), [2, 3], 1e-9);
  });
  fc.assert(property);
});

test("a ray crosses a sphere where its quadratic says", () => {
  const property = fc.property(vec(4), vec(2), (origin, aim) => {
    const way = unit(subtract(aim, origin));
    const [middle, square] = [-dot(origin, way), dot(origin, way) ** 2 - dot(origin, origin) + 4];
    fc.pre(Math.abs(square) > 1e-4);
    const roots = square > 0 ? [middle - sqrt(square), middle + sqrt(square)].filter((root) => root > 0) : [];
    expectNear(
      sphere.faces[0].meetRay(origin, way).map((hit) => hit.distance),
      roots,
      1e-7,
    );
  });
  fc.assert(property);
});

test.each([
  ["through both poles", sphere, [0, 0, -5], Z, [3, 7]],
  ["through the seam", sphere, [5, 0, 0], [-1, 0, 0], [3, 7]],
  ["that grazes", sphere, [-5, 1.999, 0], X, [5 - sqrt(4 - 1.999 ** 2), 5 + sqrt(4 - 1.999 ** 2)]],
  ["along both seams of a torus", torus, [-5, 0, 0], X, [1, 3, 7, 9]],
  ["that runs in a wall", cylinder, [2, 0, -1], Z, []],
])("a ray %s", (_, brep, origin, way, expected) => {
  expectNear(
    brep.faces[0].meetRay(origin, way).map((hit) => hit.distance),
    expected,
    1e-7,
  );
});

test("a plane crosses a circle twice, touches it once, or misses it", () => {
  const rim = cylinder.edges.find((edge) => edge.box[1][2] === 0);
  const at = (y) => rim.meetPlane([0, y, 0], [0, 3, 0]).map(({ point }) => point);
  expectNear(
    [at(1), at(2), at(2.1)],
    [
      [sqrt(3), 1, 0],
      [-sqrt(3), 1, 0],
      [0, 2, 0],
    ],
    1e-6,
  );
  expectNear([rim.length, rim.curvature(1), ...rim.nearest([-3, 4, 1]).point], [4 * PI, 0.5, -1.2, 1.6, 0]);
  expect(rim.meetPlane(O, Z).length).toBe(1);
});

test("curvatures are those of the forms, at poles too", () => {
  const at = ({ faces }, point) => {
    const face = faces.reduce((a, b) =>
      distance(b.nearest(point).point, point) < distance(a.nearest(point).point, point) ? b : a,
    );
    const { u, v } = face.nearest(point);
    return face.curvatures(u, v);
  };
  expectNear(
    [at(sphere, [1, 2, 3]), at(sphere, [0, 0, 3]), at(cylinder, [1, 2, 1]), at(cone, [1, 1, -1])],
    [0.5, 0.5, 0.5, 0.5, 0, 0.5, 0, 0],
    1e-4,
  );
  expectNear(
    [at(torus, [0, 5, 0]), at(torus, [0, 1, 0]), at(cone, [0, 1.5, 2])],
    [1 / 4, 1, -1 / 2, 1, 0, 0.8 / 1.5],
    1e-7,
  );
});

test("a box is the least, also where no edge reaches it", () => {
  const [c, s] = [Math.cos(0.4), Math.sin(0.4)];
  const { box } = transformed(torus, ([x, y, z]) => [x, c * y - s * z, s * y + c * z]);
  expectNear(
    box,
    [
      [-4, -3 * c - 1, -3 * s - 1],
      [4, 3 * c + 1, 3 * s + 1],
    ],
    1e-6,
  );
  expectNear(transformed(sphere, ([x, y, z]) => [3 * x, y, z / 2]).volumes[0].volume, 16 * PI);
});
