// An expression that is evaluated at many cells at once must give what it gives at each.
import fc from "fast-check";
import { expect, test } from "vitest";
import { cells, Rules } from "../../src/api/index.js";
import { specialised } from "../../src/gmap/specialising.js";
import { Context } from "../../src/language/run/context.js";
import { plainCode } from "../../src/language/run/plain-code.js";
import { execute, expectValid, points, run, sortedPoints } from "../support/dipus.js";
import { anyMaps, surfaceOf } from "../support/maps.js";

const DECLARATIONS = `import "catmull-clark"
attribute weight: real on vertex merge mean
function scaled(p: vec, by: real = p.x): vec = p * by`;

const moving = (expression) =>
  `rule move { match { hook v<0,1,2> }\nreplace { v<0,1,2>; v.position = ${expression} } }`;

/** The term, its plain code, and its usual code on a map. */
function prepared(expression, map) {
  const { rules, slots } = Rules.load(`${DECLARATIONS}\n${moving(expression)}`).unit;
  const [{ assignments, nodes }] = rules;
  const [{ value }, { variable }] = [assignments[0], nodes[0]];
  const { compiler, runtime } = new Context(slots, {});
  const evaluate = compiler.compile(value);
  runtime.use(map);
  const at = (dart) => {
    runtime.variables[variable.slot] = dart;
    return [...evaluate().subarray(0, 3)];
  };
  return { code: plainCode(value, variable, map.dimension), at, runtime };
}

/** Squares in so many rows and columns, and beside the first a pentagon or a triangle. */
function sheet(side, heights = [-0.5, -2, -0.5]) {
  const row = side + 1;
  const at = Array.from({ length: row * row }, (_, k) => [k % row, Math.floor(k / row), Math.sin(k)]);
  const corners = Array.from({ length: side * side }, (_, k) => k + Math.floor(k / side));
  const extra = heights.map((y, k) => at.push([0.5 * k, y, 0]) - 1);
  return surfaceOf(at, [...corners.map((k) => [k, k + 1, k + 1 + row, k + row]), [1, 0, ...extra]]);
}

test.each([
  "vertexPoint(v)",
  "edgePoint(v)",
  "center(v<0,1>)",
  "scaled(scaled(v.position, 2)) * (1 + v.weight)",
  "sum(center(e) * count(faces(e)) for e in edges(v<1,2,3>) where center(e).x > v.position.x)",
  "sum(center(f) * count(edges((v@0)<1,2,3>)) for f in faces(v<1,2,3>)) / count(edges(v<1,2,3>))",
  "(min(center(f).x for f in faces(v<1,2,3>)), max(center(f).y for f in faces(v<1,2,3>)), 0)",
])("the plain code for %s gives the usual numbers to the last bit, or gives up", (expression) => {
  let answered = 0;
  const property = fc.property(anyMaps, (recipe) => {
    const map = recipe.build();
    const { code, at, runtime } = prepared(expression, map);
    if (!code) return void expect(map.dimension).toBe(3);
    const darts = cells(map, "dart");
    const target = new Float64Array(3 * darts.length);
    const columns = code.attributes.map(({ name }) => map.attribute(name));
    const arrays = [map.links, ...columns.flatMap(({ layer, values }) => [layer.slotOf, values])];
    const isDone = specialised(code.source, arrays, {})(0, darts.length, darts, 0, 0, target, runtime.variables);
    const done = [...darts.keys()].filter((k) => !Number.isNaN(target[3 * k]));
    expect(isDone).toBe(done.length === darts.length);
    expect(done.map((k) => [...target.subarray(3 * k, 3 * k + 3)])).toEqual(done.map((k) => at(darts[k])));
    answered += done.length;
  });
  fc.assert(property);
  expect(answered).toBeGreaterThan(100);
});

test.each(["normal(v<1,2>)", "mean(u.position for u in vertices)", "center(v<0,1,2>)"])(
  "%s has no plain code",
  (expression) => expect(prepared(expression, sheet(1)).code).toBeUndefined(),
);

/** A cone of so many triangles. */
function cone(sides) {
  const rim = Array.from({ length: sides }, (_, k) => [Math.cos((7 * k) / sides), Math.sin((7 * k) / sides), k % 3]);
  const triangles = rim.map((_, k) => [k, (k + 1) % sides, sides]);
  return surfaceOf([...rim, [0, 0, 9]], triangles);
}

test.each([
  ["a pentagon", () => sheet(40)],
  ["triangles and quads alone", () => sheet(40, [-1])],
  ["a vertex of 32 edges", () => run("catmull-clark", cone(32), { levels: 3 })],
  ["a vertex of 33 edges", () => run("catmull-clark", cone(33), { levels: 3 })],
])("a large open surface with %s gets the values that it gets cell by cell", (_, make) => {
  const [together, singly] = [run("catmull-clark", make()), make()];
  execute(singly, "apply subdivide at components c where true", DECLARATIONS);
  expect(sortedPoints(expectValid(together))).toEqual(sortedPoints(singly));
});

test.each([
  ["center(v<0,2>)", "center(v<0,1>)"],
  ["center(v<0,2>)", "center(v<0,1>) + (0, 0, 1)"],
  ["center(v<0,2>)", "center((v@2)<0,1>)"],
  ["center(v<0,1>)", "center(v<0,2>)"],
])("new vertices at %s and %s are read as the faces' centres only if they are those", (onEdge, inFace) => {
  const rule = `rule quarter { match { hook v<0,1,2> }
replace { v<_,1,2> -0- e<_,_,2> -1- e2<2,_,_> -0- f<2,1,_>
  v.position = mean(center(g) for g in faces(v<1,2,3>))
  e.position = ${onEdge}
  f.position = ${inFace} } }`;
  const [together, singly] = [sheet(40, [-1]), sheet(40, [-1])];
  const old = [...cells(together, "vertex")];
  execute(together, "apply quarter at components", rule);
  execute(singly, "apply quarter at components c where true", rule);
  const expected = old.map((dart) => singly.point(dart).map((x) => expect.closeTo(x, 9)));
  expect(old.map((dart) => together.point(dart))).toEqual(expected);
});

test("a value that is not finite on a large surface is an error that names its place, and changes nothing", () => {
  const map = sheet(40);
  const before = points(map);
  const rule = moving("v.position / (abs(v.position.x - 30) + abs(v.position.y - 35))");
  expect(() => execute(map, "apply move at components", rule)).toThrow("position near (30, 35,");
  expect(points(map)).toEqual(before);
});

test("a loop of a rule counts the components anew after another edit", () => {
  const apply = "apply move at components\n";
  const twice = (between) => `repeat 2 { ${between}\n${apply}report last = changed\n}`;
  const cut = "remove faces f where center(f).x == 1.5 and center(f).z > 5";
  const reports = ["", cut].map((between) => execute(sheet(3), twice(between), moving("v.position + (0, 0, 10)")));
  expect(reports.map(({ report }) => report.last)).toEqual([1, 2]);
});
