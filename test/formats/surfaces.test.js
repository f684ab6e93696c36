// STL, PLY, OBJ and OFF.
import { expect, test } from "vitest";
import { referenceMap } from "../../src/gmap/indexed/from-indexed.js";
import { summarize } from "../../src/api/index.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { box, evaluate, execute, expectValid, grid, read, save, thrown, written } from "../support/dipus.js";
import { binary, FACES, join, TETRA_POINTS, TETRAHEDRA } from "../support/files.js";
import { surfaceOf } from "../support/maps.js";

const pointOf = (k) => TETRA_POINTS.slice(3 * k, 3 * k + 3);
const enclosed = (map) => evaluate("sum(volume(c) for c in components)", expectValid(map));
const arraysOf = (list) => Object.fromEntries(list.map(({ name, values }) => [name, [...values]]));

test.each(["solid part", "S\0T\0L\0", ""])(
  "binary STL whose header is %j is welded into one closed surface",
  (header) => {
    const facets = FACES.map((face) =>
      join(binary("Float32", [NaN, 0, 0, ...face.flatMap(pointOf).map((x) => x || -0 * face[0])], "LE"), [0, 0]),
    );
    const map = read("a.stl", join(header.padEnd(80), binary("UInt32", [4], "LE"), ...facets));
    expect([summarize(map).vertices, summarize(map).boundary, enclosed(map)]).toEqual([4, 0, 1 / 6]);
  },
);

test("the solids of an STL are groups, if there are several", () => {
  const text = TETRAHEDRA["t.stl"];
  expect(summarize(read("a.stl", text)).groups).toBeUndefined();
  expect(summarize(read("a.stl", text.replace("endfacet\n", "$&endsolid\nsolid the rest\n"))).groups).toEqual({
    t: 1,
    "the rest": 3,
  });
});

test("STL is written as its specification has it, with a normal", () => {
  const map = referenceMap(CellType.triangle);
  expect(save(map, "a.stl").text()).toBe(
    "solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 2 0\nendloop\nendfacet\nendsolid\n",
  );
  const facet = binary("Float32", [0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 2, 0], "LE");
  expect(Buffer.from(save(map, "a.stl", { encoding: "binary" }).files["a.stl"])).toEqual(
    join("Written by Dipus".padEnd(80), [1, 0, 0, 0], facet, [0, 0]),
  );
});

test("a hollow polygon is cut into triangles that cover it", () => {
  const corners = ["000", "400", "440", "210", "040"].map((point) => [...point].map(Number));
  const { back, warnings } = save(surfaceOf(corners, [[4, 0, 1, 2, 3]]), "a.stl");
  expect([summarize(back()).area, warnings]).toEqual([expect.closeTo(10, 12), [expect.stringContaining("cut into 3")]]);
});

test.each([".stl", ".off"])("binary %s says that it rounds, and refuses to make points meet", (extension) => {
  const map = grid(2, 2);
  execute(map, "set v.position = v.position / 3 for vertices v");
  expect(save(map, `a${extension}`, { encoding: "binary" }).warnings.at(-1)).toContain("rounds coordinates");
  execute(map, "set v.position = v.position + (1e9, 0) for vertices v");
  expect(thrown(() => save(map, `a${extension}`, { encoding: "binary" })).message).toContain("write it as text");
});

test.each(["LE", "BE"])(
  "binary PLY in the byte order %s, with CRLF and accents in its header, and with data",
  (order) => {
    const header = `ply\nformat binary_${order === "LE" ? "little" : "big"}_endian 1.0\ncomment pièce d'essai\nelement vertex 4
    property float64 x\nproperty double y\nproperty double z\nproperty float nx\nproperty float ny\nproperty float nz\nproperty uchar red
    element face 4\nproperty short part\nproperty list uchar uint vertex_index\nproperty list uchar float texcoord\nproperty uchar côté
    element edge 1\nproperty int vertex1\nend_header\n`;
    const vertices = [0, 1, 2, 3].map((k) =>
      join(binary("Float64", pointOf(k), order), binary("Float32", [k, 0, 0], order), [k % 2]),
    );
    const faces = FACES.map((face, k) =>
      join(binary("Int16", [-k], order), [3], binary("UInt32", face, order), [1], binary("Float32", [0]), [k % 2]),
    );
    const warnings = [];
    const map = read(
      "a.ply",
      join(Buffer.from(header.replaceAll("\n", "\r\n"), "latin1"), ...vertices, ...faces, [0, 0, 0, 0]),
      warnings,
    );
    expect([enclosed(map), summarize(map).groups]).toEqual([1 / 6, { côté: 2 }]);
    expect(arraysOf(written(map).pointData)).toEqual({
      normal: [0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0],
      red: [0, 1, 0, 1],
    });
    expect(arraysOf(written(map).cellData)).toEqual({ part: [0, -1, -2, -3] });
    expect(warnings.join()).toMatch(/did not read its list "texcoord" and element "edge".*read as Latin-1/);
    expect(save(map, "b.ply").text()).toContain(
      "property double nx\nproperty double ny\nproperty double nz\nproperty uchar red\n",
    );
  },
);

test("PLY with strips", () => {
  const text = TETRAHEDRA["t.ply"].replace("face 4", "tristrips 1").replace(/3 0 2 1.*/s, "9 0 2 1 3 -1 1 3 0 2");
  expect(enclosed(read("a.ply", text))).toBeCloseTo(1 / 6, 12);
});

test("PLY is written as its specification has it", () => {
  const map = referenceMap(CellType.triangle);
  execute(map, 'group faces as "a b"; set v.x = 1 for vertices v', "attribute x: int on vertex");
  expect(save(map, "a.ply").text()).toBe(
    "ply\nformat ascii 1.0\ncomment Written by Dipus\nelement vertex 3\nproperty double x\nproperty double y\nproperty double z\nproperty int x_2\n" +
      "element face 1\nproperty list uchar int vertex_indices\nproperty uchar a_b\nend_header\n0 0 0 1\n2 0 0 1\n0 2 0 1\n3 0 1 2 1\n",
  );
});

test("OBJ has groups, objects and materials, also of lines", () => {
  const text = TETRAHEDRA["t.obj"]
    .replace("f 1 3 2\n", "o part\ng a b\n$&usemtl red one\ng b\n")
    .replace("f 3 1 4", "g default\n$&\ng rim\nl 1 2 3");
  expect(summarize(read("a.obj", text)).groups).toEqual({ a: 1, b: 3, rim: 2, "red one": 5 });
});

test("binary OFF with normals and colours", () => {
  const vertices = [0, 1, 2, 3].map((k) => binary("Float32", [...pointOf(k), 0, 0, 1]));
  const faces = FACES.map((face) => join(binary("Int32", [3, ...face, 1]), binary("Float32", [0.5])));
  expect(enclosed(read("a.off", join("NOFF BINARY\n", binary("Int32", [4, 4, 0]), ...vertices, ...faces)))).toBe(1 / 6);
});

test("the boundary of volumes keeps their groups of faces, and says which it lacks", () => {
  const map = box(2, 1, 1);
  execute(
    map,
    'group faces f where center(f).x == 0 as "in"; group faces f where center(f).x == 1 as "mid"; group volumes as "all"',
  );
  const { back, warnings } = save(map, "a.stl");
  expect([summarize(back()).groups, warnings[1]]).toEqual([
    { in: 2 },
    expect.stringContaining('lacks the groups "mid" and "all"'),
  ]);
  expect(save(map, "a.off").warnings.at(-1)).toBe('a.off: warning: the format has no place for the group "in"');
});

test("a normal in a text STL has seven digits, however small it is", () => {
  for (const slope of [0, 3e-9, 9.9999999e-7, 1e-6, 0.00123456789, 0.1, 7]) {
    const map = surfaceOf(
      [
        [0, 0, 0],
        [1, 0, slope],
        [0, 1, 0],
      ],
      [[0, 1, 2]],
    );
    const text = save(map, "a.stl", { encoding: "text" }).text();
    const normal = [-slope, 0, 1].map((part) => Number(Math.fround(part / Math.hypot(1, slope)).toPrecision(7)));
    expect(text).toContain(`facet normal ${normal.join(" ")}\n`);
  }
});
