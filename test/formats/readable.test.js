// Whatever is written reads back. A mesh that would not is refused, with the place and the cause.
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { range } from "../../src/base/lists.js";
import { faceStream } from "../../src/mesh/indexed-mesh.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { addArray, addGroup } from "../support/carried.js";
import { box, execute, grid, read, save, thrown } from "../support/dipus.js";
import { mapOf, surfaceOf } from "../support/maps.js";

const CORNERS = [
  [0, 0, 0],
  [3, 0, 0],
  [0, 3, 0],
  [0, 0, 3],
];

function edited(map, statements) {
  execute(map, statements, 'import "edits"');
  return map;
}

const polyhedron = (...faces) => mapOf(3, CORNERS, [[CellType.polyhedron, faceStream(faces)]]);
const refusal = (map, name, options) =>
  thrown(() => save(map, name, { allowInverted: true, ...options })).message.replace(`${name}: error: `, "");

test.each(["a.vtu", "a.vtk", "a.foam"])("%s holds a polyhedron of three faces", (name) => {
  const map = polyhedron([0, 2, 1], [0, 3, 2], [0, 1, 2, 3]);
  const { cells, faces, volume } = summarize(save(map, name).back());
  expect({ cells, faces }).toEqual({ cells: { polyhedron: 1 }, faces: 3 });
  expect(volume).toBeCloseTo(2.25);
});

test("three faces that do not close up are left out of a file's mesh", () => {
  const points = `POINTS 4 double\n${CORNERS.flat().join(" ")}`;
  const cells = "CELLS 2 19\n4 0 1 2 3\n13 3 3 0 2 1 3 0 3 2 3 0 1 3\nCELL_TYPES 2\n10 42";
  const text = `# vtk DataFile Version 4.2\nt\nASCII\nDATASET UNSTRUCTURED_GRID\n${points}\n${cells}\n`;
  expect(summarize(read("a.vtk", text)).cells).toEqual({ tetrahedron: 1 });
});

test("a polyhedron of two faces is refused", () => {
  expect(refusal(polyhedron([0, 1, 2], [2, 1, 0]), "a.vtu")).toBe(
    "no mesh file can hold the cell at (1, 1, 0): it has only two faces, which lie on each other",
  );
});

test("a volume on both sides of a face is refused, but is summarised and kept by .gmap", () => {
  const map = edited(box(2, 1, 2), "apply removeFace at faces");
  for (const name of ["a.vtu", "a.vtk", "a.foam"])
    expect(refusal(map, name)).toMatch(/^no mesh file can hold the cell at \(1, 0.5, 1\): more than two of its faces/);
  expect(summarize(save(map, "a.gmap").back())).toMatchObject({ cells: { polyhedron: 1 }, volume: expect.closeTo(4) });
});

test("a cell whose vertices are pinched into too few points is refused", () => {
  const bowTie = surfaceOf(
    [...CORNERS, [0, -3, 3]],
    [
      [0, 1, 2],
      [0, 3, 4],
    ],
  );
  // Both cuts get the same blend of the pinch and the same place, so they are written as one point.
  execute(bowTie, "split edges e where center(e) == (1.5, 0, 0) into 3 at 0.5, 0.5");
  execute(bowTie, "apply removeVertex at vertices v where v.position.x == 3 or v.position.y == 3", 'import "edits"');
  expect(refusal(bowTie, "a.obj")).toMatch(/^no mesh file can hold the cell at .*: it comes to one point twice$/);
});

test.each(["vtp", "obj", "off", "ply", "stl"])(".%s refuses volumes that have no boundary", (format) => {
  const twins = mapOf(3, CORNERS, [
    [CellType.tetrahedron, [0, 1, 2, 3]],
    [CellType.tetrahedron, [0, 2, 1, 3]],
  ]);
  expect(refusal(twins, `a.${format}`)).toBe(
    `.${format} holds no volumes, and these have no boundary; the first is at (0.75, 0.75, 0.75)`,
  );
});

test("STL refuses a mesh of which it would hold no triangle", () => {
  const map = edited(grid(), "set v.position = (v.position.x, 0, 0) for vertices v");
  expect(refusal(map, "a.stl")).toMatch(/two corners at one place, and all are like that at \(0.5, 0, 0\)$/);
});

test("Gmsh 2.2 refuses two cells on the same points, and 4.1 holds them", () => {
  const map = surfaceOf(CORNERS, [
    [0, 1, 2],
    [2, 1, 0],
  ]);
  expect(refusal(map, "a.msh", { mshVersion: "2.2" })).toMatch(/^two cells at \(1, 1, 0\) have the same points/);
  expect(summarize(save(map, "a.msh").back()).faces).toBe(2);
});

test("a refusal for a cell's kind or for rounding gives the place", () => {
  const map = edited(grid(2, 1), "split edges e where center(e).x == 2 into 2");
  expect(refusal(map, "a.inp")).toMatch(/^.inp cannot hold the 1 polygon of this mesh, the first at \(1.6, 0.5, 0\)/);
  const far = edited(grid(), "set v.position = v.position + (1e9, 0, 0) for vertices v");
  expect(refusal(far, "a.stl", { encoding: "binary" })).toMatch(/apart, as at \(1000000000, \d, 0\)/);
});

test.each([
  ["a.vtk", "é".repeat(200)],
  ["a.vtu", "&".repeat(20_000)],
  ...["a.vtk", "a.ply", "a.obj", "a.stl", "a.foam"].map((file) => [file, "n".repeat(1025)]),
])("%s shortens a name that is too long to read", (file, name) => {
  const map = box();
  addGroup(map, { name, dimension: 2 }, ([x]) => x === 0);
  const { warnings, back } = save(map, file);
  expect(warnings.join()).toContain("cannot hold every name");
  expect(Object.keys(summarize(back()).groups)).toContain(name.slice(0, 80));
});

test("more arrays or properties than a reader takes are refused", () => {
  const map = grid();
  for (const k of range(1366)) addArray(map, `a${k}`, 0, "vec", () => [1, 2, 3]);
  expect(refusal(map, "a.vtu")).toBe("the points may have 4,096 numbers each at most, over all arrays");
  const grouped = grid();
  for (const k of range(4096)) addGroup(grouped, { name: `g${k}`, dimension: 2 }, () => true);
  expect(refusal(grouped, "a.ply")).toMatch(/may have 4,096 at most$/);
});
