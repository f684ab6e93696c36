import { expect, test } from "vitest";
import { emptyMap, Rules } from "../../src/api/index.js";
import { box, evaluate, execute, expectPoint, grid, thrown } from "../support/dipus.js";
import { mapFrom, octahedron } from "../support/shapes.js";

const BALL = "function ball(centre: vec, radius: real): shape = implicit(distance(p, centre) - radius for p)";

test.each([
  ["inside((0.5, 0.5, 0.5), surface)", true],
  ["inside((0.5, 0.5, 1.5), solid(surface))", false],
  ["nearest((0.25, 0.5, 3), surface)", [0.25, 0.5, 1]],
  ["distance((0.5, 0.5, 0.25), surface)", 0.25],
  ["crossing((0.25, 0.5, -1), (0.25, 0.5, 3), surface)", [0.25, 0.5, 0]],
  ["count(intersects(e, ball((0, 0, 0), 0.5)) for e in edges)", 3],
  ["count(intersects(c, surface) for c in volumes)", 2],
  [
    "let a = ball((0, 0, 0), 1) in let b = ball((0, 0, 0), 3) in inside((2, 0, 0), b) and not inside((2, 0, 0), a)",
    true,
  ],
  ["count(inside((0, 0, 0), ball(v.position, 1)) for v in vertices)", 4],
  ["inside((0, 0, 0), implicit(distance(p, surface) - 0.1 for p))", true],
])("%s", (expression, value) => expect(evaluate(expression, box(2, 1, 1), BALL)).toEqual(value));

test("surface is a copy of the mesh as it stands", () => {
  const statements = `let before = surface
    set v.position = 3 * v.position for vertices v
    report was = inside((2, 2, 2), before); report is = inside((2, 2, 2), surface)`;
  expect(execute(box(), statements).report).toEqual({ was: false, is: true });
});

test("edges are cut where they cross", () => {
  const map = grid(2, 1);
  execute(map, "let s = ball((0, 0, 0), 1.25); split edges e where intersects(e, s) into 2 at crossing(e, s)", BALL);
  for (const point of [
    [1.25, 0, 0],
    [1, 0.75, 0],
    [0.75, 1, 0],
  ])
    expectPoint(map, point);
});

test("a shape made for each match keeps the cell that it was made from", () => {
  const rule = `rule lift(s: shape) { match { hook a<1,2,3> } replace { a<1,2,3>; a.position = nearest(a.position, s) } }`;
  const map = grid(1, 1);
  execute(map, "apply lift(implicit(p.z - 1 - v.position.x for p)) at vertices v", rule);
  for (const point of [
    [0, 0, 1],
    [1, 1, 2],
  ])
    expectPoint(map, point);
});

test("a parameter takes a map as a shape, and nothing else", () => {
  const rules = Rules.load("program p(tool: shape, n: int = 0) { report d = distance((3, 0, 0), tool) }");
  const tool = mapFrom(octahedron());
  expect(rules.run(emptyMap(), { parameters: { tool } }).report).toEqual({ d: 2 });
  expect(thrown(() => rules.run(emptyMap(), { parameters: { tool: 0 } })).message).toContain("tool must be a shape");
  expect(thrown(() => rules.run(emptyMap(), { parameters: { tool, n: tool } })).message).toContain("n must be an int");
});

test.each([
  [emptyMap, "inside((0, 0, 0), surface)", /rules:3:1: error: there is no mesh/],
  [grid, "inside((0, 0, 0), surface)", /rules:3:1: error: the surface is open/],
  [box, "crossing((2, 0, 0), (3, 0, 0), surface)", /the way from \(2, 0, 0\) to \(3, 0, 0\) does not cross/],
  [box, "inside((-1, 0, 0), implicit(sqrt(p.x) for p))", /no value at \(-1, 0, 0\)/],
])("a question with no answer stops the run, case %#", (make, expression, message) => {
  expect(thrown(() => evaluate(expression, make())).message).toMatch(message);
});
