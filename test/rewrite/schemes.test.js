import { expect, test } from "vitest";
import { emptyMap, Rules, summarize } from "../../src/api/index.js";
import { cells } from "../../src/gmap/cells.js";
import { FACE, VOLUME } from "../../src/gmap/gmap.js";
import { Measurer } from "../../src/gmap/measuring/measurer.js";
import {
  box,
  contents,
  counts,
  errorsIn,
  evaluate,
  execute,
  expectValid,
  grid,
  run,
  thrown,
} from "../support/dipus.js";
import { surfaceOf } from "../support/maps.js";

const EDITS = 'import "edits"';
const rule = (left, right) => `rule r {\nmatch { ${left} }\nreplace { ${right} }\n}`;
const FAN = "a<0,_,3> -1- b<_,2,3> -0- c<1,2,3>";

test.each([
  ["newNodeLinks", 3, "hook a<0,1,3>", "a<0,_,3> -1- b<_,2,3> -0- c<_,2,3>"],
  ["deletedNodeLinks", 2, "hook a<0,1,3>", ""],
  ["lostLinks", 3, "hook a<0,1,3>", "a<0,_,3>"],
  ["gainedLinks", 3, "hook a<0,1>", "a<0,1> -3- a"],
  ["repeatedLabel", 3, "hook a<0,1>", "a<0,1> -1- a"],
  ["brokenCycle", 3, "hook a<0,1,2>", "a<1,0,2>"],
  ["openCycle", 3, "hook a -2- b", "a -2- a; b -2- b"],
  ["noValue", 3, "hook a<0,1,3>", FAN],
  [
    "twoValues",
    3,
    "hook a<0,1,3>",
    `${FAN}; c.position = center(a<0,1>); a.position = a.position; b.position = a.position`,
  ],
  ["mergeWithoutValue", 3, "hook a<0> -2- a; hook b<0> -2- b", "a<0> -2- b<0>"],
  ["readsNewNode", 3, "hook a<0,1,3>", `${FAN}; c.position = b.position`],
  ["labelCount", 3, "hook a<0,1>", "a<0>"],
  ["labelsDiffer", 3, "hook a<0,1>", "a<0,1>; a<1,0>"],
  ["droppedInHook", 2, "hook a<0,_>", "a<0,_>"],
  ["unreachable", 2, "hook a; b", "a; b"],
  ["joinedHooks", 2, "hook a -0- hook b", "a -0- b"],
  ["misplacedHook", 3, "hook a", "hook a"],
])("check finds %s", (tag, line, left, right) => {
  expect(errorsIn(rule(left, right))[0]).toEqual([tag, line]);
});

test("a merged attribute needs a value or a merge rule", () => {
  const sewing = rule("hook a<0> -2- a; hook b<0> -2- b", "a<0> -2- b<0>; a.position = a.position");
  expect(errorsIn(`${sewing}\nattribute w: int on edge`)).toEqual([["mergeWithoutValue", 3]]);
  expect(Rules.load(`${sewing}\nattribute w: int on edge merge max\nattribute c: int on face`).warnings).toEqual([]);
});

test("a value that differs within its cell gets a warning", () => {
  const warnings = (value) =>
    Rules.load(rule("hook a<0,1,3>", `${FAN}; c.position = ${value}`)).warnings.map(({ tag }) => tag);
  expect(warnings("a.position")).toEqual(["unsteadyValue"]);
  expect(warnings("center(a<0>)")).toEqual(["unsteadyValue"]);
  expect(warnings("center(a@0<0,1>) + mean(v.position for v in vertices(a<0,1,3>))")).toEqual([]);
});

test("a rule that never mentions 3 leaves the faces between volumes alone", () => {
  const map = box(2, 1, 1);
  const { notes } = execute(
    map,
    "apply r at faces f where area(f) > 0",
    rule("hook a<0,1>", "a<0,_> -1- b<_,2> -0- c<1,2>; c.position = center(a<0,1>)"),
  );
  expect(counts(map)[2]).toBe(10 * 4 + 1);
  expect(notes).toEqual([expect.stringContaining("r did not match at 1 cell")]);
});

test("expressions read the map as it was before the rewrite", () => {
  const map = grid(2, 1);
  const swap = rule("hook a -0- b", "a -0- b; a.position = b.position; b.position = a.position");
  execute(map, "apply r at edges e where center(e) == (0, 0.5)", swap);
  expect(evaluate("max(length(e) for e in edges)", map)).toBeCloseTo(Math.SQRT2, 12);
});

test("the condition picks the dart, and arguments may depend on the cell", () => {
  const map = grid(2, 1);
  const cut = `rule cut(t: real) {
    match { hook a<2,3> -0- b<2,3> } where a.position.x < b.position.x
    replace { a<2,3> -0- c<2,3> -1- d<2,3> -0- b<2,3>; c.position = a.position + t * (b.position - a.position) }
  }`;
  execute(map, "apply cut(center(e).x / 2) at edges e where center(e).y == 0", cut);
  expect(evaluate("sum(v.position.x ^ 2 for v in vertices where v.position.x % 1 != 0)", map)).toBe(
    0.25 ** 2 + 1.75 ** 2,
  );
});

test("a hook's orbit is rewritten once, however many selected cells it holds", () => {
  const map = grid(2, 2);
  expect(execute(map, "apply subdivide at faces\nreport n = changed", 'import "catmull-clark"')).toEqual({
    report: { n: 1 },
    notes: [],
  });
  expect(counts(map)[2]).toBe(16);
});

test("a match that an earlier one destroyed is skipped", () => {
  const map = grid(2, 2);
  expect(execute(map, "apply removeEdge at edges e where not boundary(e)\nreport n = changed", EDITS)).toEqual({
    report: { n: 3 },
    notes: [],
  });
});

test("a generous selection gets no note on the cells where the rule does not match", () => {
  const map = box(2, 1, 1);
  expect(execute(map, "apply removeFace at faces\nreport n = changed", EDITS)).toEqual({ report: { n: 1 }, notes: [] });
});

test("a statement that fails half way changes nothing", () => {
  const map = grid(3, 1);
  const before = contents(map);
  const error = thrown(() => execute(map, "apply insertVertex(1 / (3 - center(e).x)) at edges e", EDITS));
  expect(error.diagnostics[0].tag).toBe("notFinite");
  expect(contents(expectValid(map))).toEqual(before);
});

test("an imported rule that would merge different values fails, and changes nothing", () => {
  const [map, declarations] = [grid(2, 1), `${EDITS}\nattribute part: int on face`];
  execute(map, "set f.part = ceil(center(f).x) for faces f", declarations);
  const before = contents(map);
  expect(thrown(() => execute(map, "apply removeEdge at edges", declarations)).message).toMatch(
    /different values of part/,
  );
  expect(contents(map)).toEqual(before);
});

test("split cells hand their values down, also to a child made of new darts alone", () => {
  const declarations = 'import "loop"\nattribute part: int on face = -1\nattribute crease: bool on edge';
  const map = run("triangulate", grid(2, 1));
  const { report } = execute(
    map,
    `set f.part = ceil(center(f).x) for faces f
     set e.crease = true for edges e
     let before = count(edges)
     loop
     report parts = (count(f.part == 1 for f in faces), count(f.part == 2 for f in faces))
     report creases = count(e.crease for e in edges) / before`,
    declarations,
  );
  expect(report).toEqual({ parts: [16, 16, 0], creases: 2 });
});

test("a scheme keeps the corners of a face that it only adds a vertex to, and makes new faces all corners", () => {
  const map = grid();
  execute(map, "apply insertVertex at edges", EDITS);
  expect(evaluate("sum(count(corners(f)) for f in faces)", map)).toBe(4);
  expect(evaluate("sum(count(corners(f)) for f in faces)", run("triangulate", map))).toBe(8 * 3);
});

test("faces that a scheme joins have only corners, also where they reach outside its match", () => {
  const map = grid(6, 6);
  const lacking = () => evaluate("sum(count(vertices(f)) - count(corners(f)) for f in faces)", map);
  execute(map, "apply insertVertex at edges e where center(e).y == 6", EDITS);
  expect(lacking()).toBe(6);
  execute(map, "apply removeEdge at edges e where center(e).x == 1", EDITS);
  expect(lacking()).toBe(4);
});

test("the cells that are made from a long orbit come in the order of their originals", () => {
  const map = grid(40, 30);
  const centres = (orbit) => Array.from(cells(map, orbit), (cell) => new Measurer(map).centreOf(cell, orbit));
  const faces = centres(FACE);
  run("extrude", map, { offset: [0, 0, 3], layers: 3 });
  expect(summarize(expectValid(map))).toMatchObject({ volumes: 3600, inverted: 0, volume: expect.closeTo(3600, 6) });
  const plan = (centres) => centres.map(([x, y]) => `${x} ${y}`);
  expect(plan(centres(VOLUME).filter(([, , z]) => z === 1.5))).toEqual(plan(faces));
});

test("several hooks must have orbits of one shape", () => {
  const sewn = (second) => {
    const map = surfaceOf(Array(7).fill([0, 0, 0]), [[0, 1, 2], second]);
    execute(map, "apply sewFaces at faces, faces", EDITS);
    return summarize(map).components;
  };
  expect([sewn([3, 4, 5]), sewn([3, 4, 5, 6])]).toEqual([1, 2]);
});

test("a rule that matches nothing makes a mesh", () => {
  const map = emptyMap();
  execute(map, "repeat 2 { apply makeTriangle((0, 0), (2, 0), (0, 3)) }", EDITS);
  expect(summarize(map)).toMatchObject({ components: 2, area: 6 });
});

test("a rule that adds no darts is not applied for ever", () => {
  const idle = rule("hook a", "a");
  expect(execute(grid(), "apply r at components times 20000\nreport n = changed", idle).report).toEqual({ n: 20000 });
  expect(() => execute(grid(), "apply r at components times 1000000000000", idle)).toThrow("within 1,000,000 rounds");
});
