// The data arrays of VTK's files, and the references of Medit's.
import { expect, test } from "vitest";
import { summarize, valueAt } from "../../src/api/index.js";
import { box, evaluate, execute, read, run, save, written } from "../support/dipus.js";
import { binary, join, TETRA_POINTS, TETRAHEDRA, VTK_CUBE } from "../support/files.js";

function arraysIn(name, content, warnings) {
  const { pointData, cellData } = written(read(name, content, warnings));
  return Object.fromEntries(
    [...pointData, ...cellData].map(({ name, width, integer, values }) => [name, [width, integer, values.join(" ")]]),
  );
}

test("legacy VTK has every kind of section", () => {
  const data = `CELL_DATA 1\nTENSORS stress double\n1 2 3 4 5 6 7 8 9\nVECTORS u%20%5Bm%2Fs%5D float 1 2 3\nCOLOR_SCALARS rgb 3 0 0.2 1
    POINT_DATA 4\nSCALARS #id int\nLOOKUP_TABLE default\n4 3 2 1\nMETADATA\nINFORMATION 0\n\nLOOKUP_TABLE mine 1 0 0 0 1
    SCALARS pair float 2\n1 2 3 4 5 6 7 8\nTEXTURE_COORDINATES s 1 float 0 0 .5 1
    FIELD f 4\nnames 1 4 string\na\nb\nc\nd\nNULL_ARRAY\nbroken 1 4 double 0 0 -nan 0\nshort 1 2 int 0 0`;
  const warnings = [];
  expect(arraysIn("a.vtk", TETRAHEDRA["t.vtk"] + data, warnings)).toEqual({
    stress: [9, false, "1 2 3 4 5 6 7 8 9"],
    "u [m/s]": [3, false, "1 2 3"],
    rgb: [3, true, "0 51 255"],
    "#id": [1, true, "4 3 2 1"],
    pair: [2, false, "1 2 3 4 5 6 7 8"],
    s: [1, false, "0 0 0.5 1"],
  });
  expect(warnings.join()).toMatch(
    /did not read its lookup table .*array "names" and array "short".*"broken", which is not finite at point 2/,
  );
});

test("so it has in binary, where bits and bytes of 0 and 1 are groups", () => {
  const mesh = join(
    "# vtk DataFile Version 3.0\n\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n",
    binary("Float32", TETRA_POINTS),
    "\nCELLS 1 5\n",
    binary("Int32", [4, 0, 1, 2, 3]),
    "\nCELL_TYPES 1\n",
    binary("Int32", [10]),
    "\nPOINT_DATA 4\nSCALARS T short 1\nLOOKUP_TABLE default\n",
    binary("Int16", [10, 32, 35, -1]),
    "\nSCALARS held bit\nLOOKUP_TABLE default\n",
    [0b10100000],
    "\nCELL_DATA 1\nFIELD f 1\nsteel 1 1 unsigned_char\n",
    [1],
  );
  expect(arraysIn("a.vtk", mesh)).toEqual({ T: [1, true, "10 32 35 -1"] });
  expect(summarize(read("a.vtk", mesh)).groups).toEqual({ held: 2, steel: 1 });
});

test("cell data follows the cells of polygonal data and of a lattice", () => {
  const sections =
    "TRIANGLE_STRIPS 1 5 4 4 5 6 7\nPOLYGONS 1 4 3 0 1 2\nLINES 1 4 3 0 1 2\nCELL_DATA 3\nSCALARS a float\n0 0.5 1.5";
  expect(arraysIn("a.vtk", VTK_CUBE.replace("UNSTRUCTURED_GRID", "POLYDATA") + sections)).toEqual({
    a: [1, false, "0.5 1.5 1.5"],
  });
  const lattice =
    "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS DIMENSIONS 3 2 2\nCELL_DATA 2 SCALARS a int\n5 6";
  expect(
    evaluate("all(c.a == 4.5 + center(c).x for c in volumes)", read("a.vtk", lattice), "attribute a: int on volume"),
  ).toBe(true);
});

test("points, lines and triangles beside the volumes carry their numbers onto them as groups", () => {
  const cells =
    "CELLS 4 14\n1 3\n2 0 1\n3 2 1 0\n4 0 1 2 3\nCELL_TYPES 4\n1 3 5 10\nCELL_DATA 4\nSCALARS tag int\n7 8 8 1";
  const map = read("a.vtk", TETRAHEDRA["t.vtk"].replace(/CELLS.*/s, cells));
  expect(summarize(run("refine", map)).groups).toEqual({ tag_7: 1, tag_8: 2 + 4 });
  expect(valueAt(map, 0, "tag")).toBe(1);
});

test("VTU joins the arrays of its pieces, and decodes their names", () => {
  const data = (
    value,
  ) => `<PointData><DataArray type="Float32" Name="&lt;a&#x3e; &amp;amp;">0 0 0 ${value}</DataArray></PointData>
    <CellData><DataArray type="UInt8" Name="second">${value}</DataArray><Array type="String" Name="note">0</Array></CellData></Piece>`;
  const text = TETRAHEDRA["t.vtu"].replace(/<Piece.*Piece>/s, (piece) =>
    [0, 1].map((k) => piece.replace("</Piece>", data(k))).join(""),
  );
  const warnings = [];
  expect(arraysIn("a.vtu", text, warnings)).toEqual({ "<a> &amp;": [1, false, "0 0 0 0 0 0 0 1"] });
  expect([summarize(read("a.vtu", text)).groups, warnings]).toEqual([
    { second: 1 },
    [expect.stringContaining('array "note"'), expect.stringContaining("pieces touch")],
  ]);
});

test("a wide array is an attribute for each component, and one array again when written", () => {
  const map = read("a.vtk", `${TETRAHEDRA["t.vtk"]}POINT_DATA 4\nSCALARS uv float 2\n0 0 1 0 0 1 0 0`);
  execute(
    run("refine", map),
    "set v.uv_1 = 2 * v.uv_0 for vertices v",
    "attribute uv_0: real on vertex; attribute uv_1: real on vertex",
  );
  const [{ points, pointData }] = [written(map)];
  const xs = [...points.filter((_, k) => k % 3 === 0)];
  expect(pointData).toEqual([
    { name: "uv", width: 2, integer: false, values: Float64Array.from(xs.flatMap((x) => [x, 2 * x])) },
  ]);
});

test("the surface at a level of a file's array is found", () => {
  const lattice =
    "# vtk DataFile Version 3.0\n\nASCII\nDATASET STRUCTURED_POINTS DIMENSIONS 2 2 2\nPOINT_DATA 8 SCALARS value float\n0 0 0 0 4 4 4 4";
  const { bounds, area } = summarize(run("marching-cubes", read("a.vtk", lattice), { level: 1 }, "isosurface"));
  expect([bounds.map((corner) => corner[2]), area]).toEqual([[0.25, 0.25], expect.closeTo(1, 12)]);
});

test("VTK holds a group as an array of bytes, with its faces, edges and points as more cells", () => {
  const map = box(2, 1, 1);
  execute(
    map,
    `group faces f where center(f).x == 0 as "<in> let"; group edges e where center(e) == (2, 0, 0.5) as "metadata"
     group volumes c where center(c).x > 1 as "right"; group vertices v where v.position == (0, 0, 0) as "probe"`,
  );
  const text = save(map, "a.vtk").text();
  const rows = (heading) => text.split(`${heading}\n`)[1].split("\n", 5).map(Number);
  const typesIn = (name) => rows("CELL_TYPES 5").filter((_, cell) => rows(`${name} 1 5 unsigned_char`)[cell] === 1);
  expect(["%3Cin%3E%20let", "%6Detadata", "right", "probe"].map(typesIn)).toEqual([[9], [3], [12], [1]]);
});

test("Medit's references are groups, but 0 is none and nor is one that all vertices have", () => {
  const text = TETRAHEDRA["t.mesh"].replace("1 2 3 4 0", "1 2 3 4 6 Triangles 2 1 2 3 6 1 2 4 0 Edges 1 1 4 -2");
  expect(summarize(read("a.mesh", text.replaceAll(/(?<=^\d \d \d) 0$/gm, " -1"))).groups).toEqual({
    volume_6: 1,
    face_6: 1,
    "edge_-2": 1,
  });
  expect(summarize(read("a.mesh", text.replace("0 0 1 0", "0 0 1 3"))).groups.vertex_3).toBe(1);
});

test.each([
  [1, "Float32", "Int32", "Int32", "BE"],
  [2, "Float64", "Int32", "Int32", "LE"],
  [4, "Float64", "Int64", "Int64", "LE"],
])("binary Medit of version %i", (version, real, integer, place, order) => {
  let file = binary("Int32", [1, version], order);
  const add = (code, ...parts) => {
    const next = file.length + 4 + join(binary(place, [0]), ...parts).length;
    file = join(file, binary("Int32", [code], order), binary(place, [next], order), ...parts);
  };
  const integers = (...numbers) => binary(integer, numbers, order);
  add(3, binary("Int32", [3], order));
  add(
    4,
    integers(4),
    ...[0, 3, 6, 9].flatMap((at) => [binary(real, TETRA_POINTS.slice(at, at + 3), order), integers(0)]),
  );
  add(13, integers(1, 1));
  add(8, integers(1, 1, 2, 3, 4, 5));
  add(54);
  expect(summarize(read("a.meshb", file))).toMatchObject({ volume: 1 / 6, groups: { volume_5: 1 } });
});
