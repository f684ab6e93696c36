// On a large map a selection may start from a clue, and its condition may run on another thread. Neither may change what it selects.
import fc from "fast-check";
import { afterEach, expect, test } from "vitest";
import { Rules } from "../../src/api/index.js";
import { ONE_THREAD, useMachine } from "../../src/gmap/machine.js";
import { box, execute, grid, run } from "../support/dipus.js";
import { share } from "../support/seed.js";
import { mapFrom, moved, octahedron } from "../support/shapes.js";

afterEach(() => useMachine(ONE_THREAD));

const DECLARATIONS = `import "refine"
attribute weight: int on vertex merge max
attribute heat: int on face merge max
attribute level: int on volume merge max
function isHeavy(f: face): bool = any(v.weight > 4 for v in vertices(f))`;

/** Its cells have darts in many places, and some darts are removed. */
function worn(map, seed) {
  const scatter = (cell) => `floor(abs(sin(dot(center(${cell}), (${seed}, 7.3, 3.1)))) * 1000) % 7`;
  const highest = map.dimension === 3 ? "volumes" : "faces";
  const statements = [
    `split edges e where ${scatter("e")} == 0 into 2`,
    `remove ${highest} c where ${scatter("c")} == 1`,
    `set v.weight = ${scatter("v")} for vertices v`,
    `set f.heat = ${scatter("f")} for faces f`,
    `set c.level = ${scatter("c")} for volumes c`,
  ];
  Rules.load(`${DECLARATIONS}\nprogram p {\n${statements.join("\n")}\n}`).run(map, { program: "p" });
  return map;
}

const CONDITIONS = [
  ["edges", "any(c.level == 2 for c in volumes(x))"],
  ["edges", "any(d.level > 4 and corner(d) and corner(d@0) for d in darts(x))"],
  ["edges", "any(v.weight == 0 for v in vertices(x)) and length(x) > 0.7"],
  ["edges", "any(f.heat < 2 for f in faces(x))"],
  ["faces", "isHeavy(x)"],
  ["faces", "any(count(vertices(c)) > 8 for c in volumes(x) where c.level == bar)"],
  ["faces", "any(v.position.x < 3 and v.weight != 2 for v in vertices(x))"],
  ["volumes", "any(v.weight == 6 for v in vertices(x))"],
  ["vertices", "any(f.heat == bar for f in faces(x)) and not boundary(x)"],
];

const bytesOf = ({ links, size, layers }) =>
  Buffer.concat(
    [links.slice(0, 4 * size), ...layers.flatMap(({ attributes }) => attributes.map(({ values }) => values))].map(
      ({ buffer }) => Buffer.from(buffer),
    ),
  );

test("a condition with a clue selects the very darts that it does without, in the same order", () => {
  const property = fc.property(fc.integer({ min: 1, max: 999 }), fc.boolean(), (seed, isSurface) => {
    const start = worn(isSurface ? grid(100, 100) : box(12, 12, 11), seed);
    for (const [cells, condition] of CONDITIONS) {
      const [quick, plain] = [condition, `true == (${condition})`].map((text) => {
        // Which end a cut is counted from, and the order of the cuts, both show in the map.
        const edit = {
          edges: `split edges x where ${text} into 2 at 0.25`,
          faces: `replace faces x where ${text} with fan`,
          volumes: `set x.level = 99 for volumes x where ${text}`,
          vertices: `set x.weight = 99 for vertices x where ${text}`,
        }[cells];
        const fan =
          "face patterns fan {\npattern quad {\ncorner a(0,0) b(2,0) c(2,2) d(0,2)\nface a b c; face a c d\n}\n}";
        const map = start.clone();
        const rules = Rules.load(`${DECLARATIONS}\n${fan}\nprogram p {\nlet bar = 3\n${edit}\nreport n = changed\n}`);
        return { count: rules.run(map, { program: "p" }).report.n, bytes: bytesOf(map) };
      });
      expect([condition, quick.count, quick.bytes.equals(plain.bytes)]).toEqual([condition, plain.count, true]);
      expect(plain.count > 0, condition).toBe(!isSurface || !/volumes|level/.test(cells + condition));
    }
  });
  fc.assert(property, {
    ...share(1 / 50),
    examples: [
      [1, false],
      [2, true],
    ],
  });
});

/** Every batch goes to the kernel that another thread would run, the last first. Gives the names of the kernels. */
function elsewhere() {
  const kernels = new Set();
  const share = (kernel, job, batches) => {
    const work = kernel(job);
    kernels.add(kernel.name);
    for (let batch = batches - 1; batch >= 0; batch--) work(batch);
    if (job.undone?.includes(1)) kernels.add("handed back");
  };
  useMachine({ ...ONE_THREAD, share });
  return kernels;
}

test("a copy of the run gives what the run itself does, with shapes too", () => {
  const ball = () => run("loop", mapFrom(moved(octahedron(), ([x, y, z]) => [x, y + 0.1, z])), { levels: 2 });
  for (const program of ["conformal", "marching-cubes"]) {
    useMachine(ONE_THREAD);
    const own = run(program, ball(), { levels: 4 });
    const kernels = elsewhere();
    expect(bytesOf(run(program, ball(), { levels: 4 })).equals(bytesOf(own))).toBe(true);
    expect([kernels.has("expressionKernel"), kernels.has("handed back")]).toEqual([true, false]);
  }
});

test("a copy of the run measures quality, and calls functions", () => {
  const terms = Array.from({ length: 12 }, (_, k) => `sin(${k} * volume(c))`).join(" + ");
  const declarations = `attribute worth: real on volume\nfunction wave(c: volume): real = ${terms}`;
  const statements = `set v.position = v.position + 0.2 * (sin(9 * v.position.y), 0, cos(7 * v.position.x)) for vertices v
    set c.worth = scaledJacobian(c) + wave(c) for volumes c where standard(c)`;
  const [own, copied] = [box(10, 10, 10), box(10, 10, 10)];
  execute(own, statements, declarations);
  const kernels = elsewhere();
  execute(copied, statements, declarations);
  expect(bytesOf(copied).equals(bytesOf(own))).toBe(true);
  expect([kernels.has("expressionKernel"), kernels.has("handed back")]).toEqual([true, false]);
});

test("a condition that walks about a face or an edge goes to other threads", () => {
  for (const selection of ["faces x where count(vertices(x)) == 3", "edges x where count(darts(x)) == 3"]) {
    const map = box(8, 8, 8);
    const kernels = elsewhere();
    execute(map, `set x.n = 1 for ${selection}`, `attribute n: int on ${selection.slice(0, 4)}`);
    expect([kernels.has("expressionKernel"), kernels.has("handed back")]).toEqual([true, false]);
  }
});

test("of the errors in a long list of cells, that of the first is raised, and the map stays as it was", () => {
  const map = box(10, 10, 10);
  const before = bytesOf(map);
  const kernels = elsewhere();
  const statement =
    "set v.position = center(argmin(length(e) for e in edges(v) where center(v).z < 4.5)) for vertices v";
  expect(() => execute(map, statement)).toThrow("argmin has no cell to choose from");
  expect(() => execute(map, "set v.position = center(v) / (center(v).z - 7) for vertices v")).toThrow(/at \(0, 0, 7\)/);
  expect([bytesOf(map).equals(before), kernels.has("expressionKernel")]).toEqual([true, true]);
});
