import fc from "fast-check";
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { addArray, addGroup, expectEverywhere, withUniform } from "../support/carried.js";
import { box, euler, evaluate, execute, grid, library, run, sortedPoints, thrown } from "../support/dipus.js";
import { share } from "../support/seed.js";
import { anyTriangles, expectSimplicesFilling, shaken, simplices, worstShape } from "../support/divided.js";

const places = fc.tuple(...Array(3).fill(fc.integer({ min: 0, max: 20 }).map((k) => k / 10.1)));
const block = () => run("to-tets", box(4, 2, 2));
const square = () => run("to-tets", grid(4, 4));

test("adapt halves every edge of the cells in the ball, and the rest conforms", () => {
  const property = fc.property(simplices, places, (recipe, near) => {
    const [before, after] = [recipe.build(), run("adapt", withUniform(recipe.build()), { near, radius: 0.9 })];
    expectSimplicesFilling(after, before);
    expectEverywhere(after);
    const cells = before.dimension === 2 ? "faces" : "volumes";
    execute(before, `split edges e where any(distance(center(c), (${near})) <= 0.9 for c in ${cells}(e)) into 2`);
    expect(sortedPoints(after)).toEqual(expect.arrayContaining(sortedPoints(before)));
  });
  fc.assert(property, share(0.5));
});

test("adapt keeps the topology of any surface of triangles", () => {
  const property = fc.property(anyTriangles, places, (recipe, near) => {
    const after = run("adapt", recipe.build(), { near, radius: 1.5, levels: 2 });
    expect([Object.keys(summarize(after).cells), euler(after)]).toEqual([["triangle"], euler(recipe.build())]);
  });
  fc.assert(property, share(0.3));
});

test.each([
  ["triangles", square, 10],
  ["tetrahedra", block, 6],
])("the worst of the %s does not decay from level to level", (_, build, levels) => {
  const map = shaken(build(), 0.15);
  const first = worstShape(map);
  for (let level = 0; level < levels; level++)
    library("adapt").run(map, { parameters: { near: [1.13, 1.07, map.dimension - 2], radius: 0.7 * 0.52 ** level } });
  expect(evaluate("min(length(e) for e in edges)", map)).toBeLessThan(1.2 / 2 ** levels);
  expect(worstShape(map)).toBeGreaterThan(0.45 * first);
});

test.each([
  ["faces", square],
  ["volumes", block],
])("%s are chosen by their group, by a group that they touch, or by an array", (cells, build) => {
  const adapted = (parameters) => {
    const map = build();
    addGroup(map, { name: "left", dimension: map.dimension }, ([x]) => x < 1);
    addGroup(map, { name: "wall", dimension: map.dimension - 1 }, ([x]) => x === 0);
    addArray(map, "Error [%]", map.dimension, "real", ([x]) => 2 - x);
    return run("adapt", map, parameters);
  };
  const byGroup = adapted({ group: "left" });
  const children = evaluate(`count(c in group("left") for c in ${cells})`, byGroup);
  expect(children).toBe(cells === "faces" ? 4 * 8 : 8 * 24);
  expect(summarize(byGroup)[cells]).toBeLessThan(3 * children);
  for (const parameters of [{ group: "wall" }, { array: "Error [%]", threshold: 1 }, { array: "Error", threshold: 1 }])
    expect(sortedPoints(adapted(parameters))).toEqual(sortedPoints(byGroup));
});

test("adapt says what is wrong with its input", () => {
  const map = square();
  addArray(map, "error", 2, "real", () => 1);
  addArray(map, "heat", 0, "real", () => 1);
  const refusal = (parameters, input = map) => thrown(() => run("adapt", input, parameters)).message;
  expect(refusal({ array: "eror" })).toMatch(/no array named "eror"; did you mean "error"/);
  expect(refusal({ array: "heat" })).toMatch(/"heat" does not have one number on each face/);
  expect(refusal({ radius: -1 })).toMatch(/radius must be 0 or more/);
  expect(refusal({}, box())).toMatch(/^adapt cannot take this mesh: it has 1 hexahedron/);
  const { notes } = library("adapt").run(map, { parameters: { near: [9, 9, 9], radius: 1 } });
  expect([notes.join(), summarize(map).faces]).toEqual([expect.stringContaining("has chosen no cell"), 32]);
});
