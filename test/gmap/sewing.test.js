import fc from "fast-check";
import { expect, test } from "vitest";
import { attach } from "../../src/gmap/attributes/attach.js";
import { EDGE } from "../../src/gmap/gmap.js";
import { cells, isomorphic, sew, unsew, valueAt } from "../../src/api/index.js";
import { contents, counts, expectValid, thrown } from "../support/dipus.js";
import { anyMaps, attempt, masses, surfaceOf, withMasses } from "../support/maps.js";

/** Dart 0 and dart 6 lie on edges that are one unit apart. */
function twoTriangles(merge, split = "copy") {
  const map = surfaceOf(
    [
      [0, 0, 0],
      [2, 0, 0],
      [0, 2, 0],
      [0, -1, 0],
      [2, -1, 0],
      [0, -3, 0],
    ],
    [
      [0, 1, 2],
      [3, 4, 5],
    ],
  );
  const attribute = attach(map, {
    name: "x",
    type: "real",
    orbit: EDGE,
    initial: [-1],
    merge,
    split,
    temporary: false,
  });
  attribute.store(0, [2]);
  attribute.store(6, [6]);
  return map;
}

test("sewing two edges joins their vertices half way", () => {
  const map = twoTriangles("first");
  sew(map, 2, 0, 6);
  expect(counts(expectValid(map))).toEqual([4, 5, 2, 0]);
  expect([map.point(0), map.point(7)]).toEqual([
    [0, -0.5, 0],
    [2, -0.5, 0],
  ]);
});

test.each(Object.entries({ first: 2, mean: 4, sum: 8, min: 2, max: 6 }))("merge %s gives %d", (merge, value) => {
  const map = twoTriangles(merge);
  sew(map, 2, 6, 0);
  expect(valueAt(map, 6, "x")).toBe(value);
});

test.each(Object.entries({ copy: 8, share: 4, reset: -1 }))("split %s gives %d", (split, value) => {
  const map = twoTriangles("sum", split);
  sew(map, 2, 0, 6);
  unsew(map, 2, 0);
  expect([valueAt(map, 0, "x"), valueAt(map, 6, "x")]).toEqual([value, value]);
});

test("values that cannot merge refuse the sew, and nothing changes", () => {
  const map = twoTriangles("equal");
  const before = contents(map);
  expect(thrown(() => sew(map, 2, 0, 6)).message).toMatch(/different values of x/);
  expect(contents(map)).toEqual(before);
});

test("a refusal names the darts", () => {
  const map = twoTriangles("first");
  expect(thrown(() => sew(map, 1, 0, 6)).message).toBe("cannot 1-sew darts 0 and 6: dart 0 is not 1-free");
  expect(thrown(() => sew(map, 3, 0, 6)).message).toMatch(/a surface has no 3-links/);
  expect(thrown(() => unsew(map, 2, 0)).message).toBe("cannot unsew dart 0: it is 2-free");
});

test("random sews and unsews keep the map valid and conserve every mass; refused ones change nothing", () => {
  const edits = fc.array(fc.tuple(fc.boolean(), fc.nat(3), fc.nat(), fc.nat()), { minLength: 4, maxLength: 12 });
  let done = 0;
  const property = fc.property(anyMaps, edits, (recipe, steps) => {
    const map = withMasses(recipe.build());
    const total = masses(map);
    for (const [joins, label, a, b] of steps) {
      const darts = cells(map, "dart").filter((dart) => (map.alpha(label, dart) === dart) === joins);
      if (darts.length === 0) continue;
      const [first, second, before] = [darts[a % darts.length], darts[b % darts.length], contents(map)];
      if (attempt(() => (joins ? sew(map, label, first, second) : unsew(map, label, first)))) done++;
      else expect(contents(map)).toEqual(before);
      expect(masses(expectValid(map))).toEqual(total);
    }
  });
  fc.assert(property);
  expect(done).toBeGreaterThan(100);
});

test("sewing undoes unsewing", () => {
  const property = fc.property(anyMaps, fc.nat(3), fc.nat(), (recipe, label, pick) => {
    const map = recipe.build();
    const dart = pick % map.size;
    const other = map.alpha(label, dart);
    fc.pre(other !== dart);
    unsew(map, label, dart);
    expect(isomorphic(map, recipe.build())).toBe(false);
    sew(map, label, dart, other);
    expect(isomorphic(map, recipe.build())).toBe(true);
  });
  fc.assert(property);
});
