import fc from "fast-check";
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { IntList } from "../../src/base/lists.js";
import { cells } from "../../src/gmap/cells.js";
import { REVERSED } from "../../src/gmap/gmap.js";
import { Journal } from "../../src/gmap/journal.js";
import { orbitOf } from "../../src/gmap/orbits.js";
import { orient } from "../../src/gmap/orientation.js";
import { Reorienter } from "../../src/gmap/reorienting.js";
import { sew, unsew } from "../../src/gmap/sewing.js";
import { box, evaluate, execute, expectValid } from "../support/dipus.js";
import { attempt, dice, solids, surfaceOf, surfaces } from "../support/maps.js";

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

test("volumes are valid, whichever way their cells were listed", () => {
  fc.assert(fc.property(solids(), (recipe) => summarize(expectValid(recipe.build())).inverted === 0));
});

test("a mirrored mesh is valid again", () => {
  const map = box(2, 1, 1);
  const { report } = execute(
    map,
    "set v.position = -v.position for vertices v\nreport total = sum(volume(v) for v in volumes)",
  );
  expect(report.total).toBeCloseTo(2, 12);
});

test("a large hollow body is valid after it is mirrored, also far from the origin", () => {
  const map = box(9, 9, 9);
  execute(map, "remove volumes c where distance(center(c), (4.5, 4.5, 4.5)) < 1.1");
  for (const place of ["(-p.x, p.y, p.z)", "(p.x + 1e7, -p.y, p.z)", "p"]) {
    execute(map, `set v.position = let p = v.position in ${place} for vertices v`);
    expect(evaluate("sum(volume(c) for c in volumes)", map)).toBeCloseTo(729 - 7, 4);
  }
});

/** How many links, up to a label, join two darts that run the same way. */
function clashes({ links, flags, size }, labels) {
  let count = 0;
  for (let at = 0; at < 4 * size; at++)
    if (at % 4 < labels && links[at] !== 0 && ((flags[at >> 2] ^ flags[(at >> 2) + links[at]]) & REVERSED) === 0)
      count++;
  return count;
}

test("mending the orientation about an edit agrees with orienting the whole map, and can be undone", () => {
  const property = fc.property(fc.oneof(surfaces(), solids()), dice, (recipe, { roll }) => {
    const map = recipe.build();
    const top = map.dimension;
    const pick = (darts) => darts[Math.floor(roll() * darts.length)];
    const free = () => [...cells(map, 0)].filter((dart) => map.alpha(top, dart) === dart);
    attempt(() => unsew(map, top, pick(cells(map, 0))));
    const before = orient(map) ? "consistent" : "impossible";
    const [a, b, other] = [pick(free()), pick(free()), pick(cells(map, 0))];
    attempt(() => sew(map, top, a, b));
    const touched = new IntList();
    for (const dart of [a, b, other]) touched.pushAll(orbitOf(map, dart, (1 << top) - 1));
    for (const dart of touched.view()) if (roll() < 0.3) map.flags[dart] ^= REVERSED;
    const [flags, journal] = [map.flags.slice(0, map.size), new Journal(map)];
    const whole = Object.assign(map.clone(), { orientation: "stale" });

    new Reorienter(map).mend(touched, before, journal);
    expect(map.orientation).toBe(orient(whole) ? "consistent" : "impossible");
    expect(clashes(map, map.orientation === "consistent" ? 4 : top)).toBe(0);
    expect(map.scratch().some(Boolean)).toBe(false);
    journal.undo();
    expect(map.flags.slice(0, map.size)).toEqual(flags);
  });
  fc.assert(property);
});

test("a rule that sews loose faces on turns them the way of the larger part, and its conditions see that at once", () => {
  const points = [0, 1, 2, 3, 4].flatMap((x) => [
    [x, 0, 0],
    [x, 1, 0],
    [x, 0, 0],
    [x, 1, 0],
  ]);
  // Two squares that are sewn and face up, then two loose ones that face down.
  const map = surfaceOf(points, [
    [0, 4, 5, 1],
    [4, 8, 9, 5],
    [10, 11, 13, 12],
    [14, 15, 17, 16],
  ]);
  const { report } = execute(
    map,
    `apply join at edges a where boundary(a), edges b where boundary(b) within 1e-6
     report joined = changed
     report down = count(normal(f).z < 0 for f in faces)`,
    `rule join {
       match { hook a<0> -2- a; hook b<0> -2- b }
       where distance(a.position, b.position) < 1e-6
       replace { a<0> -2- b<0>; a.position = a.position }
       keep if normal(a<0,1>).z > 0 and normal(b<0,1>).z > 0
     }`,
  );
  expect(report).toEqual({ joined: 2, down: 0 });
});

test("in a large map, a small part that is mirrored alone is turned, and the rest is not", () => {
  const map = box(14, 12, 12);
  execute(map, "remove volumes c where center(c).x == 12.5");
  execute(
    map,
    "set v.position = (40 - v.position.x, v.position.y, v.position.z) for vertices v where v.position.x > 12.5",
  );
  expect(summarize(expectValid(map))).toMatchObject({
    components: 2,
    inverted: 0,
    volume: expect.closeTo(13 * 144, 6),
  });
});

test("in a large map, a part that is inside out is not taken for a cavity of the one around it", () => {
  for (const sign of [1, -1]) {
    const map = box(12, 12, 12);
    const reach = "let p = center(c) - (6, 6, 6) in max(abs(p.x), max(abs(p.y), abs(p.z)))";
    execute(map, `remove volumes c where (${reach}) == 1.5`);
    const mirrored = `(6 + ${sign} * (v.position.x - 6), v.position.y, v.position.z)`;
    execute(map, `set v.position = ${mirrored} for vertices v where distance(v.position, (6, 6, 6)) < 1.9`);
    expect(summarize(expectValid(map))).toMatchObject({
      components: 2,
      inverted: 0,
      volume: expect.closeTo(1728 - 56, 6),
    });
  }
});
