import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import * as dipus from "../src/api/index.js";
import { loadRules } from "../src/node/index.js";
import { workspace } from "./support/command.js";
import { box, evaluate, execute, expectValid, grid, run, save, thrown } from "./support/dipus.js";
import { dice, solids, surfaces } from "./support/maps.js";
import { share } from "./support/seed.js";

const { cells, emptyMap, fromArrays, isomorphic, setArrays, setValueAt, summarize, toArrays, valueAt } = dipus;

const POINTS = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, -1];
const TETRAHEDRA = { points: POINTS, cells: { tetrahedron: [0, 1, 2, 3, 0, 2, 1, 4] } };
const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];
const sorted = (numbers) => [...numbers].sort((a, b) => a - b);

test("cells are sewn, and groups and data go through a rewrite", () => {
  const map = fromArrays({
    ...TETRAHEDRA,
    pointData: { "z [m]": [0, 0, 0, 1, -1], label: Int32Array.of(1, 2, 3, 4, 5) },
    cellData: { uv: [1, 2, 3, 4] },
    groups: {
      top: { cells: [0], vertices: [3] },
      base: { faces: { triangle: [0, 1, 2] }, edges: [0, 1], nodeSet: [0, 1] },
    },
  });
  expect(summarize(expectValid(map))).toMatchObject({ faces: 7, components: 1 });
  const { points, cells, pointData, cellData, groups } = toArrays(run("refine", map));
  const z = points.filter((_, k) => k % 3 === 2);
  expect([cells.tetrahedron.length, pointData["z [m]"]]).toEqual([64, z]);
  expect([pointData.label.constructor, new Set(pointData.label).size]).toEqual([Int32Array, 5]);
  expect([...groups.top.cells].flatMap((cell) => [...cellData.uv.subarray(2 * cell, 2 * cell + 2)]).join("")).toBe(
    "12".repeat(8),
  );
  const { faces, edges, nodeSet } = groups.base;
  expect([faces.triangle.length, edges.length, nodeSet.length, [...groups.top.vertices]]).toEqual([12, 4, 3, [3]]);
});

test.each([
  [[0, 1, 2], 1],
  [[0, 2, 1], -1],
])("the inner face %j keeps its side", (triangle, sign) => {
  const { points, groups } = toArrays(
    run("refine", fromArrays({ ...TETRAHEDRA, groups: { g: { faces: { triangle } } } })),
  );
  const [a, b, c] = Array.from(groups.g.faces.triangle, (point) => points.subarray(3 * point));
  expect(Math.sign((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]))).toBe(sign);
});

test("cells are numbered by type, whatever the order of the keys", () => {
  const points = [...SQUARE, 2, 0, 0, 0, 2, 0, -1, 2, 0, -1, 0, 0];
  const cells = { polygon: [5, 0, 3, 5, 6, 7], quad: [0, 1, 2, 3], triangle: [1, 4, 2] };
  const map = fromArrays({ points, cells, cellData: { sides: [3, 4, 5] } });
  expect(evaluate('all(array(f, "sides") == count(edges(f)) for f in faces)', map)).toBe(true);
  expect(sorted(toArrays(map).cells.polygon.slice(1))).toEqual([0, 3, 5, 6, 7]);
});

test("a polyhedron lists its faces, and a hexahedron has Gmsh's order", () => {
  const pyramid = [5, 4, 0, 3, 2, 1, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 3, 4, 3, 3, 0, 4];
  const map = fromArrays({ points: [...SQUARE, 0, 0, 3], cells: { polyhedron: pyramid } });
  expect([summarize(map).cells, summarize(map).volume]).toEqual([{ pyramid: 1 }, expect.closeTo(1)]);
  const points = [...SQUARE, ...SQUARE.map((x, k) => (k % 3 === 2 ? 2 : x))];
  expect(summarize(fromArrays({ points, cells: { hexahedron: [0, 1, 2, 3, 4, 5, 6, 7] } })).volume).toBeCloseTo(2);
});

test("an empty map has empty arrays, and a name is only ever a name", () => {
  expect(fromArrays(toArrays(emptyMap())).dartCount).toBe(0);
  const map = fromArrays({ ...TETRAHEDRA, cellData: JSON.parse('{ "__proto__": [1, 2] }') });
  expect(Object.keys(toArrays(map).cellData)).toEqual(["__proto__"]);
});

/** What arrays say, in a form that does not depend on the point at which a cell starts. */
function meaningOf({ points, cells, groups, ...data }) {
  const unordered = (lists) => Object.entries(lists ?? {}).map(([type, list]) => [type, sorted(list)]);
  const members = Object.entries(groups).map(([name, { faces, edges = [], ...rest }]) => [
    name,
    unordered(faces),
    sorted(edges),
    rest,
  ]);
  return { points, data, cells: unordered(cells), members };
}

/** Arrays know a cell by its points. So cells that touch without being sewn must be chosen alike, by their place. */
const CHOICE = "floor(dot(center(c), (7.13, 11.37, 17.91)) + 0.123)";

test("any mesh comes back from its arrays, with its groups and data", () => {
  const property = fc.property(
    fc.oneof(surfaces(), solids()),
    dice,
    fc.boolean(),
    (recipe, { restart, roll: next }, cutsEdges) => {
      const map = recipe.build();
      const roll = (sides) => Math.floor(sides * next());
      restart();
      const kinds = ["vertices", "edges", "faces", "volumes"].slice(0, map.dimension + 1);
      if (cutsEdges) execute(map, `split edges c where ${CHOICE} % 7 == 0 into 2`);
      execute(
        map,
        kinds.map((kind) => `group ${kind} c where ${CHOICE} % 3 == ${roll(3)} as "g${roll(2)}"`).join("\n"),
      );
      const count = summarize(map)[kinds.at(-1)];
      const random = (length) => Array.from({ length }, () => roll(100));
      const pointData = { field: random((toArrays(map).points.length / 3) * (1 + roll(4))) };
      setArrays(map, { pointData, cellData: { label: Int32Array.from(random(count)) } });
      const arrays = toArrays(map);
      const back = expectValid(fromArrays(arrays));
      expect([...arrays.pointData.field]).toEqual(pointData.field);
      expect(isomorphic(map, back)).toBe(true);
      expect(summarize(back).groups).toEqual(summarize(map).groups);
      expect(meaningOf(toArrays(back))).toEqual(meaningOf(arrays));
    },
  );
  fc.assert(property, share(0.5));
});

test.each([
  [{ points: undefined }, "points: expected a flat array of numbers, but found undefined"],
  [{ points: [[0, 0, 0]] }, "points[0]: expected a finite number, but found an array; the array must be flat"],
  [{ points: POINTS.with(4, NaN) }, "points[4]: expected a finite number, but found NaN"],
  [{ points: POINTS.slice(1) }, "points: it has 14 numbers, but each point takes 3"],
  [{ celldata: {} }, 'fromArrays: "celldata" is unknown; did you mean cellData?'],
  [{ cells: [0, 1, 2] }, "cells: expected a plain object, but found an array"],
  [{ cells: { tetrahedra: [] } }, "did you mean tetrahedron?"],
  [{ cells: { triangle: [0, 1, 2, 3] } }, "cells.triangle: it has 4 numbers, but each triangle takes 3"],
  [{ cells: { triangle: [0, 1, 5] } }, "cells.triangle[2]: there is no point 5; they are numbered from 0 to 4"],
  [{ cells: { triangle: [0, 1, 1.5] } }, "there is no point 1.5"],
  [{ cells: { triangle: [0, 1, 2, 0, 3, 3] } }, "cells.triangle[3]: the triangle that starts here has point 3 twice"],
  [
    { cells: { triangle: [0, 1, 2], tetrahedron: [0, 1, 2, 3] } },
    "cells.tetrahedron[0]: the cells must be all faces or",
  ],
  [{ cells: { polygon: [0, 1, 2] } }, "cells.polygon[0]: a polygon starts with its number of points"],
  [{ cells: { polygon: [1e9, 1, 2] } }, "but the array ends after 2 more numbers"],
  [{ cells: { polyhedron: [4, 3, 0, 1, 2] } }, "cells.polyhedron: it ends in the middle of a polyhedron"],
  [
    { cells: { polyhedron: [3, 3, 0, 1, 2, 3, 0, 1, 3, 3, 1, 2, 3] } },
    "cells.polyhedron[0]: the faces of the polyhedron",
  ],
  [{ pointData: { t: [1, 2] } }, 'pointData["t"]: it has 2 numbers, which is no multiple of the 5 points'],
  [{ cellData: { t: [1, "2"] } }, 'cellData["t"][1]: expected a finite number, but found "2"'],
  [{ cellData: new Map() }, "cellData: expected a plain object, but found a Map"],
  [{ groups: { "a\n": {} } }, "a name must not be empty or hold a control character"],
  [{ groups: { g: { cells: [2] } } }, 'groups["g"].cells[0]: there is no cell 2; they are numbered from 0 to 1'],
  [{ groups: { g: { edges: [0, 1, 3, 4] } } }, 'groups["g"].edges[2]: no cell has an edge through 3 and 4'],
  [{ groups: { g: { faces: { triangle: [0, 3, 4] } } } }, ".faces.triangle[0]: no cell has a face through 0, 3 and 4"],
  [{ cells: { triangle: [0, 1, 2] }, groups: { g: { faces: {} } } }, "the faces of a surface are its cells"],
])("bad arrays are refused with their place and cause: %#", (change, message) => {
  const error = thrown(() => fromArrays({ ...TETRAHEDRA, ...change }));
  expect(error).toMatchObject({ code: "usage", message: expect.stringContaining(message) });
});

test("setArrays moves points and replaces data, also where cells were removed", () => {
  const map = box(3, 1, 1);
  execute(
    map,
    "set c.heat = 1 for volumes c\nremove volumes c where center(c).x < 1",
    "attribute heat: real on volume",
  );
  const before = toArrays(map);
  const heat = [0, 8].map((at) =>
    Math.min(...before.cells.hexahedron.slice(at, at + 8).map((p) => before.points[3 * p])),
  );
  setArrays(map, { points: before.points.map((x) => -2 * x), cellData: { heat } });
  const matches = "all(c.heat == -center(c).x / 2 - 0.5 for c in volumes)";
  expect([evaluate(matches, expectValid(map), "attribute heat: real on volume"), summarize(map).volume]).toEqual([
    true,
    16,
  ]);
  expect(save(map, "a.vtu").warnings).toEqual([]);
  const after = toArrays(map);
  expect(thrown(() => setArrays(map, { points: before.points, cellData: { heat: [1] } })).code).toBe("usage");
  expect(thrown(() => setArrays(map, { points: [0, 0, 0] })).message).toMatch("the mesh has 12 points");
  expect(toArrays(map)).toEqual(after);
});

test("setValueAt sets one cell's value if it fits, and a move ends the classification", () => {
  const map = grid(2, 1);
  execute(map, "classify by angle 30\nset f.level = 1 for faces f", "attribute level: int on face");
  const [dart] = cells(map, "face");
  setValueAt(map, dart, "level", 7);
  expect([sorted(toArrays(map).cellData.level), evaluate("classified", map)]).toEqual([[1, 7], true]);
  setValueAt(map, dart, "position", [0, 0, 5]);
  expect([valueAt(map, map.alpha(1, dart), "position"), evaluate("classified", map)]).toEqual([[0, 0, 5], false]);
  const refused = [
    ["level", 1.5],
    ["position", [1, NaN, 2]],
    ["lvl", 1],
  ];
  expect(refused.map((call) => thrown(() => setValueAt(map, dart, ...call)).message)).toEqual([
    "level: expected an int, but found 1.5",
    "position: expected three finite numbers, but found [1, NaN, 2]",
    "the map has no attribute named lvl",
  ]);
});

test("loadRules follows imports from the file's own folder, and names a file that is missing", () => {
  const { folder, write } = workspace({ "main.rules": 'import "./parts/a.rules"\nprogram main { three }' });
  mkdirSync(join(folder, "parts"));
  write("parts/a.rules", 'import "./b.rules"\nimport "box"\nprogram three { box(many()) }');
  expect(thrown(() => loadRules(join(folder, "main.rules"))).message).toMatch(/a\.rules:1:.*b\.rules/);
  write("parts/b.rules", Buffer.from("\ufefffunction many(): int = 3\r\n", "utf16le"));
  const map = emptyMap();
  loadRules(pathToFileURL(join(folder, "main.rules"))).run(map);
  expect(summarize(map).volumes).toBe(3);
  expect([join(folder, "none.rules"), 0].map((file) => thrown(() => loadRules(file)).code)).toEqual(["file", "usage"]);
});
