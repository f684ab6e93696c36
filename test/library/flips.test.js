// The library's patterns over several cells.
import fc from "fast-check";
import { expect, test } from "vitest";
import { isomorphic, summarize, toArrays } from "../../src/api/index.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { boundaryArea, box, counts, euler, evaluate, execute, library, run, worst } from "../support/dipus.js";
import { dice, mapOf, surfaces } from "../support/maps.js";
import { runs } from "../support/seed.js";
import { inFive, inSix, mapFrom, octahedron, tetrahedralBox } from "../support/shapes.js";

const FEW = runs(1 / 3);
const flatTriangles = surfaces({ kinds: ["disc"], triangles: [1] });
const shaken = (stream, cut, amount) => (stream.restart(), tetrahedralBox(2, cut, () => amount * stream.roll()));

test("edge flips end at a Delaunay triangulation of the same area", () => {
  const across = (d) => `angle(${d}.position - ${d}@1@0.position, ${d}@0.position - ${d}@1@0.position)`;
  const property = fc.property(flatTriangles, (recipe) => {
    const map = recipe.build();
    execute(map, "set v.position = v.position + (2.3 * v.position.y, 0) for vertices v");
    const [before, area] = [counts(map), summarize(map).area];
    run("flip", map);
    expect([counts(map), summarize(map).area]).toEqual([before, expect.closeTo(area, 9)]);
    expect(evaluate(`max(${across("d")} + ${across("d@2")} for d in darts where not free(d, 2))`, map)).toBeLessThan(
      Math.PI + 1e-4,
    );
  });
  fc.assert(property);
});

test("a crease is neither flipped nor joined across", () => {
  for (const name of ["flip", "recombine"])
    expect(isomorphic(run(name, mapFrom(octahedron())), mapFrom(octahedron()))).toBe(true);
});

const HUBS = `volume patterns hubs { pattern p { corner a(0,0,0) b(4,0,0) c(0,4,0) d(0,0,4); point m(1,1,1)
  tetrahedron a b c m; tetrahedron a b d m; tetrahedron a c d m; tetrahedron b c d m } }`;

test("volume flips keep the volume and the boundary, and never lower the worst corner", () => {
  let flipped = 0;
  const property = fc.property(dice, (stream) => {
    const before = shaken(stream, inSix, 0.2);
    execute(before, "replace volumes c where sin(91 * center(c).x) > 0 with hubs", HUBS);
    const map = run("flip", before.clone());
    expect(summarize(map).volume).toBeCloseTo(summarize(before).volume, 9);
    expect([boundaryArea(map), euler(map), worst(map) >= worst(before) - 1e-12]).toEqual([
      expect.closeTo(boundaryArea(before), 9),
      1,
      true,
    ]);
    flipped += Number(counts(map)[3] !== counts(before)[3]);
  });
  fc.assert(property, FEW);
  expect(flipped).toBeGreaterThan(0);
});

test("flipping only beside the last flips gives what trying every cell in each round does", () => {
  const meshes = fc.oneof(
    dice.map((stream) => () => {
      const map = shaken(stream, inSix, 0.2);
      execute(map, "replace volumes c where sin(91 * center(c).x) > 0 with hubs", HUBS);
      return map;
    }),
    flatTriangles.map((recipe) => () => {
      const map = recipe.build();
      execute(map, "set v.position = v.position + (4.3 * v.position.y, 0) for vertices v");
      return map;
    }),
  );
  const property = fc.property(meshes, (build) => {
    const everywhere = build();
    execute(everywhere, "flipOnce\nrepeat while changed > 0 { flipOnce }", 'import "flip"');
    expect(toArrays(run("flip", build())).cells).toEqual(toArrays(everywhere).cells);
  });
  fc.assert(property, FEW);
});

test("triangles are paired into quads of the quality asked for, until no pair is left", () => {
  const property = fc.property(flatTriangles, fc.constantFrom(0.1, 0.8), (recipe, quality) => {
    const [before, map] = [summarize(recipe.build()), recipe.build()];
    const { quads } = library("recombine").run(map, { parameters: { quality }, checkEach: true }).report;
    expect(summarize(map)).toMatchObject({
      area: expect.closeTo(before.area, 9),
      faces: before.faces - quads,
      cells: { quad: quads },
    });
    const corner = "sin(angle(d@0.position - d.position, d@1@0.position - d.position))";
    expect(evaluate(`min(${corner} for d in darts where count(edges(d<0,1>)) == 4)`, map)).toBeGreaterThanOrEqual(
      quality,
    );
    expect(library("recombine").run(map, { parameters: { quality } }).report.quads).toBe(0);
  });
  fc.assert(property);
});

test("the cubes of a grid are found again among its tetrahedra", () => {
  const property = fc.property(dice, fc.constantFrom(inFive, inSix), (stream, cut) => {
    const map = shaken(stream, cut, 0.05);
    expect(library("recombine").run(map, { checkEach: true }).report).toEqual({ hexahedra: 8, withDiagonals: 0 });
    expect(isomorphic(map, box(2, 2, 2))).toBe(true);
  });
  fc.assert(property, FEW);
});

test("each of the six patterns makes a hexahedron of its own left side, and no other does", () => {
  const { patterns } = library("recombine").unit.patternSets.find(({ name }) => name === "hexahedra");
  const maps = patterns.map(({ cluster }) => cluster.left.map);
  expect(maps.map((map) => maps.filter((other) => isomorphic(map, other)).length)).toEqual([1, 1, 1, 1, 1, 1]);
  for (const map of maps) expect(summarize(run("recombine", map.clone())).cells).toEqual({ hexahedron: 1 });
});

test("a hexahedron keeps the diagonal that a tetrahedron stands on", () => {
  const points = [...[0, 1, 2, 3, 4, 5, 6, 7].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]), [0.6, 0.3, -1]];
  const map = mapOf(
    3,
    points,
    [...inSix(), [0, 1, 3, 8]].map((nodes) => [CellType.tetrahedron, nodes]),
  );
  expect(library("recombine").run(map).report).toEqual({ hexahedra: 1, withDiagonals: 1 });
  expect(summarize(map)).toMatchObject({ cells: { tetrahedron: 1, polyhedron: 1 }, faces: 7 + 3 });
});
