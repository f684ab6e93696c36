import fc from "fast-check";
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { box, evaluate, execute, expectValid } from "../support/dipus.js";
import { solids, surfaceOf, surfaces } from "../support/maps.js";

test("the Moebius band and the Klein bottle are the surfaces that cannot be oriented", () => {
  const property = fc.property(surfaces({ holes: [false] }), (recipe) => {
    expect(summarize(expectValid(recipe.build())).orientable).toBe(!["moebius", "klein"].includes(recipe.kind));
  });
  fc.assert(property);
});

test("a surface turns the way most of its faces do, however many sides each has", () => {
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [2, 1, 0],
    [2, 2, 0],
    [1, 3, 0],
    [0, 3, 0],
    [-1, 2, 0],
    [-1, 1, 0],
    [0.5, -1, 0],
    [3, 1.5, 0],
  ];
  const map = surfaceOf(points, [
    [0, 1, 2, 3, 4, 5, 6, 7],
    [0, 1, 8],
    [2, 3, 9],
  ]);
  expect(evaluate("mean(normal(f) for f in faces)", map)).toEqual([0, 0, -1]);
});

test("volumes are upright, whichever way their cells were listed", () => {
  fc.assert(fc.property(solids(), (recipe) => summarize(expectValid(recipe.build())).inverted === 0));
});

test("a mirrored mesh is upright again", () => {
  const map = box(2, 1, 1);
  const { report } = execute(
    map,
    "set v.position = -v.position for vertices v\nreport total = sum(volume(v) for v in volumes)",
  );
  expect(report.total).toBeCloseTo(2, 12);
});

test("a large hollow body is upright after it is mirrored, also far from the origin", () => {
  const map = box(9, 9, 9);
  execute(map, "remove volumes c where distance(center(c), (4.5, 4.5, 4.5)) < 1.1");
  for (const place of ["(-p.x, p.y, p.z)", "(p.x + 1e7, -p.y, p.z)", "p"]) {
    execute(map, `set v.position = let p = v.position in ${place} for vertices v`);
    expect(evaluate("sum(volume(c) for c in volumes)", map)).toBeCloseTo(729 - 7, 4);
  }
});
