import fc from "fast-check";
import { expect, test } from "vitest";
import { contents, evaluate, execute, grid, thrown } from "../support/dipus.js";
import { anyMaps } from "../support/maps.js";

test.each([
  ["vertex", "vertices", "edges"],
  ["face", "faces", "edges"],
  ["edge", "edges", "faces"],
])("growing over %s cells ends where repeating set does", (type, cells, through) => {
  const attribute = `attribute on: bool on ${type}`;
  const joins = `sin(91 * center(c).x) > -0.7 and any(any(n.on for n in ${cells}(t)) for t in ${through}(c))`;
  const property = fc.property(anyMaps, fc.nat(99), (recipe, seed) => {
    const start = `set c.on = sin(${seed} + 37 * center(c).x + 19 * center(c).y) > 0.95 for ${cells} c`;
    const [grown, repeated] = [recipe.build(), recipe.build()];
    const statements = `${start}; let before = changed; grow on on ${cells} c where ${joins}
      assert before + changed == count(c.on for c in ${cells})`;
    execute(grown, statements, attribute);
    execute(repeated, `${start}; repeat while changed > 0 { set c.on = c.on or ${joins} for ${cells} c }`, attribute);
    expect(contents(grown)).toEqual(contents(repeated));
  });
  fc.assert(property);
});

const ON = "attribute on: bool on face";

test("a flood is not bound by the limit on rounds", () => {
  const statements = "grow on on faces f where center(f).x < 1 or any(any(g.on for g in faces(e)) for e in edges(f))";
  expect(execute(grid(12_000, 1), `${statements}; report n = changed`, ON).report).toEqual({ n: 12_000 });
});

test("a condition that reaches far still comes to its fixed point", () => {
  const statements =
    "grow on on faces f where center(f).x < 1 or any(g.on and center(g).x == center(f).x - 20 for g in faces)";
  expect(execute(grid(100, 1), `${statements}; report n = changed`, ON).report).toEqual({ n: 5 });
});

test("a growth that fails changes nothing", () => {
  const map = grid(3, 1);
  const statements =
    "grow on on faces f where center(f).x < 1 or any(g.on for g in faces) and inside((0, 0, 0), surface)";
  expect(thrown(() => execute(map, statements, ON)).message).toContain("open");
  expect(evaluate("count(f.on for f in faces)", map, ON)).toBe(0);
});
