import fc from "fast-check";
import { expect, test } from "vitest";
import { EDGE } from "../../src/gmap/gmap.js";
import { cells } from "../../src/gmap/cells.js";
import { orbitOf } from "../../src/gmap/orbits.js";
import { splitEdges } from "../../src/rewrite/patterns/split-edges.js";
import { box, counts, evaluate, execute, expectPoint, expectValid, grid, points } from "../support/dipus.js";
import { anyMaps, dice, masses, withMasses } from "../support/maps.js";

test("splitting any edges keeps the map valid, its faces and volumes, and every mass", () => {
  const property = fc.property(anyMaps, dice, (recipe, { roll }) => {
    const map = withMasses(recipe.build());
    const [before, total] = [counts(map), masses(map)];
    const edges = cells(map, EDGE).filter(() => roll() < 0.7);
    const parts = edges.map(() => 1 + Math.floor(4 * roll()));
    const darts = edges.reduce((sum, edge, k) => sum + (parts[k] - 1) * orbitOf(map, edge, EDGE).length, map.dartCount);
    splitEdges(map, { edges, parts });
    expect(expectValid(map).dartCount).toBe(darts);
    expect(counts(map).slice(2)).toEqual(before.slice(2));
    expect(masses(map)).toEqual(total);
  });
  fc.assert(property);
});

test("parts are equal, and their number may depend on the edge", () => {
  const map = grid();
  execute(map, "set v.position = (3 * v.position.x, v.position.y) for vertices v\nsplit edges e into round(length(e))");
  expect(points(map).map(String).sort()).toEqual([
    "0,0,0",
    "0,1,0",
    "1,0,0",
    "1,1,0",
    "2,0,0",
    "2,1,0",
    "3,0,0",
    "3,1,0",
  ]);
});

test("cuts go to given fractions or positions, and blend real attributes", () => {
  const map = grid();
  const declarations = "attribute heat: real on vertex\nattribute tag: int on vertex = 7";
  execute(
    map,
    `set v.heat = 8 * v.position.x for vertices v
     set v.tag = 1 for vertices v
     split edges e where center(e).y == 0 into 2 at if start(e).position.x == 0 then 0.25 else 0.75
     split edges e where center(e).y == 1 into 2 at (0.75, 2, 0)`,
    declarations,
  );
  expectPoint(map, [0.25, 0, 0]);
  expectPoint(map, [0.75, 2, 0]);
  expect(
    evaluate("sum((v.heat, v.position.y) * v.heat for v in vertices where v.tag == 7)", map, declarations),
  ).toEqual([2 ** 2 + 6 ** 2, 12, 0]);
});

test("new vertices are corners of nothing", () => {
  const map = box();
  execute(map, "split edges into 3");
  expect(evaluate("max((count(vertices(f)), count(corners(f))) for f in faces)", map)).toEqual([12, 4, 0]);
  expect(evaluate("max((count(vertices(v)), count(corners(v))) for v in volumes)", map)).toEqual([32, 8, 0]);
});
