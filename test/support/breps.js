// Solids whose measures have closed forms, and ways to place them at random.
import fc from "fast-check";
import { expect } from "vitest";
import {
  arc,
  box,
  cylinder,
  extrusion,
  growCrack,
  polygon,
  readBrep,
  revolution,
  sphere,
  Surface,
  transformed,
  writeBrep,
} from "../../src/api/brep.js";
import { add, cross, scale, squareTo, unit } from "../../src/geometry/vector.js";

const { PI, sqrt } = Math;
export const [O, X, Y, Z] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const TRIANGLE = [polygon([O, [3, 0, 0], [0, 0, 4]])];
const ring = (radius) => [arc([3 + radius, 0, 0], [3, 0, 0], Y)];
const out = ([x, y]) => Math.hypot(x, y);
const fromCore = (point) => Math.hypot(out(point) - 3, point[2]);

/** `depth` is positive inside, and never more than the distance to the boundary. `euler` is that of the boundary. */
export const SOLIDS = {
  box: {
    make: () => box(O, [1, 2, 3]),
    volume: 6,
    area: 22,
    euler: 2,
    depth: ([x, y, z]) => Math.min(x, 1 - x, y, 2 - y, z, 3 - z),
  },
  cylinder: {
    make: () => cylinder(O, [0, 0, 3], 2),
    volume: 12 * PI,
    area: 20 * PI,
    euler: 2,
    depth: (p) => Math.min(2 - out(p), p[2], 3 - p[2]),
  },
  sphere: {
    make: () => sphere(O, 2),
    volume: (32 * PI) / 3,
    area: 16 * PI,
    euler: 2,
    depth: (p) => 2 - Math.hypot(...p),
  },
  cone: {
    make: () => revolution(TRIANGLE, O, Z),
    volume: 12 * PI,
    area: 24 * PI,
    euler: 2,
    depth: (p) => Math.min(p[2], (12 - 4 * out(p) - 3 * p[2]) / 5),
  },
  "quarter of a cone": {
    make: () => revolution(TRIANGLE, O, Z, 90),
    volume: 3 * PI,
    area: 6 * PI + 12,
    euler: 2,
    depth: (p) => Math.min(...p, (12 - 4 * out(p) - 3 * p[2]) / 5),
  },
  torus: {
    make: () => revolution([ring(1)], O, Z),
    volume: 6 * PI ** 2,
    area: 12 * PI ** 2,
    euler: 0,
    depth: (p) => 1 - fromCore(p),
  },
  "hollow torus": {
    make: () => revolution([ring(1), ring(0.5)], O, Z),
    volume: 4.5 * PI ** 2,
    area: 18 * PI ** 2,
    euler: 0,
    depth: (p) => Math.min(1 - fromCore(p), fromCore(p) - 0.5),
  },
  "drilled prism": {
    make: () => extrusion([polygon([O, [0, 4, 0], [4, 0, 0]]), [arc([1.5, 1, 0], [1, 1, 0], Z)]], [0, 0, -1]),
    volume: 8 - PI / 4,
    area: 24 + 4 * sqrt(2) + PI / 2,
    euler: 0,
    depth: ([x, y, z]) => Math.min(x, y, (4 - x - y) / sqrt(2), -z, 1 + z, Math.hypot(x - 1, y - 1) - 0.5),
  },
};

export const real = (min, max) => fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((k) => min + ((max - min) * k) / 1e6);
export const vec = (reach) => fc.tuple(real(-reach, reach), real(-reach, reach), real(-reach, reach));

/** A turn, perhaps a mirroring, a scale from a micron to a kilometre, and a shift by up to a thousand times that. */
export const placings = fc
  .record({ axis: vec(1), shift: vec(1000), power: fc.integer({ min: -6, max: 3 }), mirror: fc.boolean() })
  .map(({ axis, shift, power, mirror }) => {
    const [z, size] = [unit(add(axis, [0, 0, 1e-3])), 10 ** power];
    const axes = [squareTo(z), scale(cross(z, squareTo(z)), mirror ? -1 : 1), z];
    return {
      size,
      move: (point) =>
        scale(
          axes.reduce((sum, own, c) => add(sum, scale(own, point[c])), shift),
          size,
        ),
    };
  });

export const placedSolids = fc.tuple(fc.constantFrom(...Object.keys(SOLIDS)), placings).map(([name, placing]) => ({
  name,
  ...SOLIDS[name],
  ...placing,
  place: () => transformed(SOLIDS[name].make(), placing.move),
}));

/** A bilinear patch, by its corners in turn. */
export const patch = (a, b, c, d) =>
  new Surface(
    [1, 1],
    [
      [0, 0, 1, 1],
      [0, 0, 1, 1],
    ],
    [
      [a, d],
      [b, c],
    ],
  );

/** A cube of side 4 with a crack of 1 by 2 that opens on its face x = 0. */
export function cracked() {
  const brep = box(O, [4, 4, 4]);
  growCrack(brep, brep.volumes[0], patch([0, 1, 2], [1, 1, 2], [1, 3, 2], [0, 3, 2]), { id: "crack" });
  return brep;
}

export const textOf = (brep, name = "a.xml", warn = undefined) =>
  new TextDecoder().decode(writeBrep(brep, name, { warn }));
export const fromText = (text, name = "a.xml", warn = undefined) =>
  readBrep(new TextEncoder().encode(text), name, { warn });

export function expectNear(found, expected, tolerance = 1e-9) {
  const errors = [found].flat(9).map((value, k) => Math.abs(value - [expected].flat(9)[k]));
  expect(
    errors.length === [expected].flat(9).length && errors.every((error) => error <= tolerance),
    `${found} against ${expected}`,
  ).toBe(true);
}
