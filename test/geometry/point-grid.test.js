import fc from "fast-check";
import { expect, test } from "vitest";
import { PointGrid } from "../../src/geometry/point-grid.js";

test("a grid finds the same neighbours as trying every point, at any scale", () => {
  const point = fc.tuple(...Array(3).fill(fc.integer({ min: -6, max: 6 })));
  const property = fc.property(
    fc.array(point, { maxLength: 60 }),
    point,
    fc.constantFrom(0, 0.3, 2.5, 40),
    fc.constantFrom(1e-9, 1, 1e9),
    (all, from, reach, scale) => {
      const scaled = (p) => p.map((x) => x * scale);
      const expected = [...all.keys()].filter((k) => Math.hypot(...all[k].map((x, c) => x - from[c])) <= reach);
      const found = new PointGrid([...all, from].map(scaled), reach * scale).near(scaled(from));
      expect(found.sort((a, b) => a - b)).toEqual([...expected, all.length]);
    },
  );
  fc.assert(property);
});
