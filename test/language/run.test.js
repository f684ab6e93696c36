import { expect, test, vi } from "vitest";
import { emptyMap, Rules } from "../../src/api/index.js";
import { box, counts, evaluate, execute, grid, thrown } from "../support/dipus.js";

test.each([
  ["1 + 2 * 3 - 4 / 8", 6.5],
  ["-2 ^ 2 + 2 ^ 3 ^ 2 + 2 ^ -1", 508.5],
  ["-7 % 3", 2],
  ["1 < 2 and not 2 <= 1 or 1 / 0 > 0", true],
  ['"a" == "a" and "a" != "b" and (1, 2) == vec(1, 2, 0) and true != false', true],
  ["2 * (1, 2, 3) - (1, 1, 1) * 3 + -(2, 2, 2) / 2", [-2, 0, 2]],
  ["cross((1, 0), (0, 2)) + unit((0, 5)) + unit((0, 0))", [0, 1, 2]],
  ["dot((1, 2, 3), (4, 5, 6)) + length((3, 4)) + distance((1, 1), (1, 3))", 39],
  ["angle((1, 0), (0, 3)) / pi + atan2(1, 0) / pi", 1],
  ["max((1, 5), (2, 3)) + abs((-1, 0, -2)) + clamp((9, -9), (0, 0), (1, 1))", [4, 5, 2]],
  ["floor(2.5) + ceil(2.5) + round(2.4) + sign(-3) + pow(2, 3)", 14],
  ["let a = 2 in let a = a * a in (a, a + 1).y", 5],
  ['if 1 > 2 then "no" else "a \\"b\\""', 'a "b"'],
])("%s", (expression, value) => expect(evaluate(expression)).toEqual(value));

test.each([
  ["(count(vertices), count(edges), count(faces))", [12, 20, 11]],
  ["count(volumes) + count(components) + count(darts) + dimension", 2 + 1 + 96 + 3],
  ["count(f for f in faces where boundary(f)) + count(boundary(e) for e in edges)", 10 + 20],
  ["sum(center(v) for v in volumes)", [2, 1, 1]],
  ["mean(count(volumes(v)) for v in vertices)", 16 / 12],
  ["max(count(faces(e)) for e in edges) + min(count(edges(v)) for v in vertices)", 3 + 3],
  ["sum((length(v), area(v), round(volume(v))) for v in volumes)", [24, 12, 2]],
  ["sum(normal(f) * center(f).x for f in faces where boundary(f))", [2, 0, 0]],
  ["sum(normal(e) for e in edges where center(e) == (1, 0, 0.5))", [0, -1, 0]],
  ["sum(sum(count(vertices(e)) for e in edges(f)) for f in faces)", 11 * 4 * 2],
  ["all(d@0@0 == d and d@0 != d and d@0<0> == d<0> for d in darts)", true],
  ["count(free(d, 3) for d in darts)", 80],
  ["any(true for v in volumes where false) or not all(false for v in volumes where false)", false],
])("on two cubes, %s", (expression, value) => expect(evaluate(expression, box(2, 1, 1))).toEqual(value));

test("a surface has no volumes", () => {
  expect(evaluate("count(volumes) + sum(count(volumes(f)) for f in faces)", grid())).toBe(0);
});

test("functions take cells, names and defaults", () => {
  const declarations =
    "function f(a: real, b: real = 2 * a, c: vec = (a, b)) = c\nfunction far(e: edge): vertex = end(e)";
  expect(evaluate("f(1) + f(b = 5, a = 10) + f(f(100).y)", emptyMap(), declarations)).toEqual([211, 407, 0]);
  expect(evaluate("all(far(e) != start(e) for e in edges)", grid(), declarations)).toBe(true);
});

test("generated code holds none of a user's text", () => {
  const spy = vi.spyOn(globalThis, "Function");
  const text = '"); throw 1; //';
  const declarations = "attribute secretA: string on face\nfunction secretB(secretC: string) = secretC";
  const { report } = execute(
    grid(),
    `set f.secretA = secretB(${JSON.stringify(text)}) for faces f\nreport __proto__ = any(secretD.secretA == ${JSON.stringify(text)} for secretD in faces)`,
    declarations,
  );
  const code = spy.mock.calls.flat().join();
  spy.mockRestore();
  expect(Object.entries(report)).toEqual([["__proto__", true]]);
  expect(code).toContain("slotOf");
  expect(code).not.toMatch(/secret|throw/);
});

test("set evaluates everywhere before it writes anywhere", () => {
  const map = grid(3, 1);
  execute(map, "set v.position = mean(w.position for w in vertices) for vertices v");
  expect(evaluate("max(v.position for v in vertices) + min(v.position for v in vertices)", map)).toEqual([3, 1, 0]);
});

test("repeat while runs to a fixed point, and changed counts only real changes", () => {
  const spread = "set f.wet = any(any(g.wet for g in faces(e)) for e in edges(f)) for faces f";
  const statements = `set f.wet = center(f).x < 1 for faces f\nrepeat while changed > 0 {\n${spread}\n}\nreport wet = count(f.wet for f in faces)`;
  expect(execute(grid(5, 1), statements, "attribute wet: bool on face").report).toEqual({ wet: 5 });
});

test("loops are bounded, and the bound can be set", () => {
  const rules = Rules.load(
    "program p { repeat while count(edges) < 100 { split edges into 2 } }\nprogram q { repeat while true {} }",
  );
  expect(thrown(() => rules.run(grid(), { program: "q" })).message).toContain("does not end within 10,000 rounds");
  expect(thrown(() => rules.run(grid(), { program: "p", maxIterations: 4 })).diagnostics[0].tag).toBe("endless");
  const map = grid();
  rules.run(map, { program: "p", maxIterations: 5 });
  expect(counts(map)[1]).toBe(128);
});

test("if chooses one branch", () => {
  const chosen = (n) =>
    execute(emptyMap(), `if ${n} < 0 { report a = 1 }\nelse if ${n} == 0 { report a = 2 } else { report a = 3 }`).report
      .a;
  expect([-1, 0, 1].map(chosen)).toEqual([1, 2, 3]);
});

test.each([
  ['assert count(faces) > 1, "too few"', "assertion", "too few"],
  ["split edges into 1 - 1", "outOfRange", "the number of parts must be a whole number from 1, but is 0"],
  ["split edges into round(10 ^ 12)", "stopped", expect.stringContaining("and the limit is")],
  [
    "set v.position = v.position / v.position.x for vertices v",
    "notFinite",
    "position at (0, 0, 0) comes to (NaN, NaN, NaN)",
  ],
  ["report a = mean(1 for v in volumes)", "notFinite", "a comes to NaN"],
  ["remove volumes", "cannotRemove", "remove takes faces or components from this mesh, not volumes"],
])("%s stops the run at its line", (statement, tag, message) => {
  expect(thrown(() => execute(grid(), statement)).diagnostics).toMatchObject([{ tag, message, line: 3 }]);
});

test("parameters take values or their text, and defaults may read earlier ones", () => {
  const rules = Rules.load(
    'program p(n: int, x: real = n / 2, v: vec = (0, 0), b: bool = false, s: string = "") { report all = v * (n + x); report b = b; report s = s }',
  );
  const reported = (parameters) => rules.run(emptyMap(), { parameters }).report;
  expect(reported({ n: "2", v: "1, 2,3", b: "TRUE", s: "a=b" })).toEqual({ all: [3, 6, 9], b: true, s: "a=b" });
  expect(reported({ n: 1, x: 1, v: [1, 0, 0] })).toEqual({ all: [2, 0, 0], b: false, s: "" });
  for (const wrong of [{}, { n: "1.5" }, { n: "" }, { n: 1, v: "1,2" }, { n: 1, b: "yes" }, { n: 1, m: 1 }]) {
    expect(thrown(() => reported(wrong)).code).toBe("usage");
  }
});

test("of several programs, the one named after the file runs", () => {
  const text = "program first { report n = 1 }\nprogram myTool { report n = 2 }";
  expect(Rules.load(text, { name: "dir/my-tool.rules" }).run(emptyMap()).report).toEqual({ n: 2 });
  expect(thrown(() => Rules.load(text).run(emptyMap())).message).toContain("pick first or myTool");
});

test("a map carries only the attributes that its program uses", () => {
  const map = grid();
  execute(
    map,
    "set f.a = f.t for faces f",
    "attribute a: int on face; attribute unused: int on edge; temporary attribute t: int on face",
  );
  expect(map.attributes.map(({ spec }) => spec.name)).toEqual(["position", "a"]);
});
