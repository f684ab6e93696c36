import fc from "fast-check";
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { addArray, addGroup, expectEverywhere, withUniform } from "../support/carried.js";
import { box, euler, evaluate, execute, grid, library, run, sortedPoints, thrown } from "../support/dipus.js";
import { share } from "../support/seed.js";
import { anyTriangles, expectSimplicesFilling, shaken, simplices, worstShape } from "../support/divided.js";

/** Round numbers, so that many planes pass through vertices, or hold whole edges and faces. */
const planes = fc.record({
  through: fc.tuple(...Array(3).fill(fc.constantFrom(0, 0.5, 0.9, 1, 1.003, 1.2))),
  normal: fc.tuple(...Array(3).fill(fc.integer({ min: -2, max: 2 }))).filter(([x, y]) => x !== 0 || y !== 0),
  snap: fc.constantFrom(0, 0.3, 0.5),
});
const block = () => shaken(run("to-tets", box(3, 3, 3)), 0.15);
const volumeOf = (map, name) => evaluate(`sum(volume(c) for c in volumes where c in group("${name}"))`, map);
const farthest = (map, gap, name = "section") =>
  evaluate(`max(if v in group("${name}") then let p = v.position in ${gap} else 0 for v in vertices)`, map);

test("slice leaves each cell on one side of the plane, and keeps the shape, the groups and linear data", () => {
  const property = fc.property(simplices, planes, (recipe, plane) => {
    const map = withUniform(recipe.build());
    addArray(map, "ramp", 0, "real", ([x, y, z]) => x + 2 * y + 3 * z);
    // With so small an angle, a vertex slides only where the boundary is flat.
    run("slice", map, { ...plane, angle: 0.001 });
    expectSimplicesFilling(map, recipe.build());
    expectEverywhere(map);
    const height = `dot(p - (${plane.through}), (${plane.normal}))`;
    for (const [name, gap] of [
      ["below", height],
      ["above", `-${height}`],
      ["section", `abs(${height})`],
    ])
      expect(farthest(map, gap, name)).toBeLessThan(1e-5);
    expect(evaluate('max(abs(array(v, "ramp") - dot(v.position, (1, 2, 3))) for v in vertices)', map)).toBeLessThan(
      1e-9,
    );
    expect(evaluate("all(corner(d) for d in darts) and not classified", map)).toBe(true);
  });
  fc.assert(property, share(0.75));
});

test("slice keeps the topology of any surface of triangles", () => {
  const property = fc.property(anyTriangles, planes, (recipe, plane) => {
    const after = run("slice", recipe.build(), plane);
    expect([Object.keys(summarize(after).cells), euler(after)]).toEqual([["triangle"], euler(recipe.build())]);
  });
  fc.assert(property, share(0.3));
});

test("snapping avoids slivers, and keeps an interface and a node set", () => {
  const sliced = (snap) => {
    const map = run("to-tets", box(3, 3, 3));
    addGroup(map, { name: "core", dimension: 3 }, ([x]) => x < 1);
    addGroup(map, { name: "load", dimension: 0, nodeSet: true }, (p) => p.join() === "2,1,1");
    return run("slice", map, { through: [0, 0, 1.02], normal: [0.01, 0.02, 1], snap });
  };
  expect(worstShape(sliced(0))).toBeLessThan(0.1);
  const map = sliced(0.3);
  expect([worstShape(map) > 0.5, summarize(map).volumes]).toEqual([true, 162]);
  expect(volumeOf(map, "core")).toBeCloseTo(9, 12);
  expect(volumeOf(map, "below")).toBeCloseTo(9 * (1.02 - 0.015 - 0.03), 12);
  expect(evaluate('count(v in group("load") for v in vertices)', map)).toBe(1);
});

test.each([
  [1, 0],
  [1e-9, 0],
  [1e9, 0],
  [0.01, 1e9],
])("at a scale of %s, and %s from the origin, a plane through vertices cuts nothing", (scale, shift) => {
  const map = run("to-tets", grid(4, 4));
  const moved = (p) => `${scale} * (0.6 * ${p}.x - 0.8 * ${p}.y, 0.8 * ${p}.x + 0.6 * ${p}.y) + (${shift}, 0)`;
  execute(map, `set v.position = ${moved("v.position")} for vertices v`);
  const before = sortedPoints(map);
  run("slice", map, { through: evaluate(`let p = (1, 0.3) in ${moved("p")}`), normal: [0.6, 0.8, 0], snap: 0 });
  expect([sortedPoints(map), summarize(map).groups]).toEqual([before, { below: 8, above: 24, section: 4 }]);
});

test("a shape, and a level of an array, are cut along too", () => {
  const [ball, level] = [block(), block()];
  execute(ball, "sliceAlong(implicit(length(p) - 2.3 for p))", 'import "slice"');
  expectSimplicesFilling(ball, block());
  expect(farthest(ball, "abs(length(p) - 2.3)")).toBeLessThan(1e-6);
  expect(volumeOf(ball, "below") / ((Math.PI / 6) * 2.3 ** 3)).toBeCloseTo(0.93, 1);
  addArray(level, "heat", 0, "real", ([x, y]) => x * y);
  run("slice", level, { array: "heat", level: 2.5 }, "sliceAtLevel");
  expectSimplicesFilling(level, block());
  expect(farthest(level, 'abs(array(v, "heat") - 2.5)')).toBeLessThan(1e-9);
});

test("on a curved entity the section is on both that and the plane", () => {
  const map = run("to-tets", grid(4, 4));
  execute(
    map,
    `set v.position = let p = v.position - (2, 2) in unit(p) * max(abs(p.x), abs(p.y)) for vertices v
    classify by angle 180
    classify edges e where boundary(e) on implicit(length(p) - 2 for p)`,
  );
  run("slice", map, { through: [0.45, 0, 0], normal: [1, 0, 0] });
  expect(farthest(map, "abs(p.x - 0.45)")).toBeLessThan(1e-9);
  expect(
    evaluate("classified and all(abs(length(v.position) - 2) < 1e-9 for v in vertices where boundary(v))", map),
  ).toBe(true);
});

test("a second slice replaces the sides, and one that misses says so", () => {
  const map = block();
  addArray(map, "ramp", 0, "real", ([x]) => x);
  execute(map, "slice((1.1, 0, 0), (1, 0, 0)); slice((0, 0, 0.5), (0, 0, 1))", 'import "slice"');
  expectSimplicesFilling(map, block());
  expect(farthest(map, 'abs(array(v, "ramp") - p.x)')).toBeLessThan(1e-9);
  expect([volumeOf(map, "below"), volumeOf(map, "above")]).toEqual([expect.closeTo(4.5, 9), expect.closeTo(22.5, 9)]);
  const { notes } = library("slice").run(block(), { parameters: { through: [0, 0, 9], normal: [0, 0, 1] } });
  expect(notes.join()).toMatch(/does not pass through the mesh/);
});

test("slice says what is wrong with its input", () => {
  const refusal = (parameters, map = block()) =>
    thrown(() => run("slice", map, { through: [1, 1, 1], normal: [0, 0, 1], ...parameters })).message;
  expect(refusal({ normal: [0, 0, 0] })).toMatch(/the normal may not be zero/);
  expect(refusal({ snap: 0.6 })).toMatch(/snap must be from 0 to 0.5/);
  expect(refusal({}, box())).toMatch(/^slice cannot take this mesh: it has 1 hexahedron/);
});
