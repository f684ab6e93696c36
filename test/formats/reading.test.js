import { describe, expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { evaluate, expectValid, points, read } from "../support/dipus.js";
import { binary, binaryVtu, CUBE_POINTS, join, TETRAHEDRA, VTK_CUBE } from "../support/files.js";

function expectMesh(name, content, cells, volume, warning) {
  const warnings = [];
  const map = expectValid(read(name, content, warnings));
  expect(summarize(map).cells).toEqual(cells);
  expect(evaluate("sum(volume(c) for c in components)", map)).toBeCloseTo(volume, 12);
  expect(warnings).toEqual([warning ?? []].flat().map((text) => expect.stringMatching(text)));
}

const vtkCells = (...cells) =>
  `${VTK_CUBE}CELLS ${cells.length} ${cells.flat().length}\n${cells.map(([, ...nodes]) => `${nodes.length} ${nodes.join(" ")}`).join("\n")}
   CELL_TYPES ${cells.length}\n${cells.map(([type]) => type).join("\n")}\n`;

describe.each(Object.entries(TETRAHEDRA))("%s", (name, text) => {
  const cells = /obj|off|stl|ply|vtp/.test(name) ? { triangle: 4 } : { tetrahedron: 1 };
  test.each(
    Object.entries({
      "as it is": text,
      "with a byte-order mark": `\ufeff${text}`,
      "in UTF-16": Buffer.from(`\ufeff${text}`, "utf16le"),
      "in big-endian UTF-16 without a mark": Buffer.from(text, "utf16le").swap16(),
      "with CRLF": text.replaceAll("\n", "\r\n"),
      "with CR": text.replaceAll("\n", "\r"),
      "with tabs and blank lines": text.replaceAll(" ", " \t").replaceAll("\n", " \n\n"),
      "with comments": text.replaceAll(" 0\n", " 0 # pièce\n"),
      "in capitals": text.toUpperCase(),
      "in small letters": text.toLowerCase(),
      "without a last newline": text.trimEnd(),
      "with Fortran's exponents and decimal commas": text.replace("1 0 0", "10.D-1 0,0 +0e0"),
    }),
  )("%s", (_, content) => expectMesh(name.toUpperCase(), content, cells, 1 / 6));
});

test.each([
  "0.1",
  "-123456.789012345",
  "0.30000000000000004",
  "1e-320",
  "1.7976931348623157e308",
  ".5",
  "5.",
  "123456789012345678901",
])("%s is read to the nearest double", (number) =>
  expect(points(read("a.obj", `v ${number} 0 0\nv 0 1 0\nv 0 0 1\nf 1 2 3`))[0][0]).toBe(Number(number)),
);

test("OFF with glued counts, colours or no header", () => {
  const off = TETRAHEDRA["t.off"];
  expectMesh("a.off", off.replace("OFF\n", "OFF"), { triangle: 4 }, 1 / 6);
  expectMesh("a.off", off.replace("OFF\n", ""), { triangle: 4 }, 1 / 6);
  expectMesh(
    "a.off",
    `C${off.replace(/(?<=^\d \d \d( \d)?)$(?<!6)/gm, " 255 0 0")}`,
    { triangle: 4 },
    1 / 6,
    /colours/,
  );
});

test("OBJ with negative numbers, slashes, continued lines, a flipped face and a stray line", () => {
  const vertices = TETRAHEDRA["t.obj"].replace(/f.*/s, "");
  expectMesh(
    "a.obj",
    `${vertices}f -4 -2 -3\nf 1/1/1 2//1 4/2\nf 2 4 \\\r\n 3\nf -2 -4 -1\nv 9 9 9\nl 1 5`,
    { triangle: 4 },
    1 / 6,
    [/1 element of a lower/, /turned 1 face over/],
  );
});

test("Medit with values on the next line, other sections, two dimensions or second order", () => {
  const medit = TETRAHEDRA["t.mesh"];
  expectMesh(
    "a.mesh",
    medit.replace("d 2\nDimension 3", "d\n2\nDimension\n3\nCorners 2 1 2"),
    { tetrahedron: 1 },
    1 / 6,
    /section "Corners"/,
  );
  expectMesh(
    "a.mesh",
    medit.replace("Tetrahedra\n1\n1 2 3 4", "TetrahedraP2 1 1 2 3 4 1 1 1 1 1 1"),
    { tetrahedron: 1 },
    1 / 6,
  );
  const flat = read(
    "a.mesh",
    "MeshVersionFormatted 1 Dimension 2 Quadrilaterals 1 1 2 3 4 0 Vertices 4 0 0 0 2 0 0 2 3 0 0 3 0",
  );
  expect(summarize(flat)).toMatchObject({ dimension: 2, area: 6 });
});

test.each([
  ["a voxel", [[11, 0, 1, 2, 3, 4, 5, 6, 7]], { hexahedron: 1 }, 1],
  ["an inside-out hexahedron", [[12, 4, 5, 7, 6, 0, 1, 3, 2]], { hexahedron: 1 }, 1],
  [
    "wedges wound both ways",
    [
      [13, 0, 1, 2, 4, 5, 6],
      [13, 1, 2, 3, 5, 6, 7],
    ],
    { prism: 2 },
    1,
  ],
  ["a pyramid", [[14, 0, 1, 3, 2, 4]], { pyramid: 1 }, 1 / 3],
  [
    "a polyhedron with faces wound anyhow",
    [[42, 4, 3, 0, 1, 2, 3, 0, 1, 4, 3, 1, 2, 4, 3, 0, 2, 4]],
    { tetrahedron: 1 },
    1 / 6,
  ],
  [
    "points, lines and triangles beside a volume",
    [
      [1, 0],
      [3, 0, 1],
      [5, 0, 1, 2],
      [10, 0, 1, 2, 4],
    ],
    { tetrahedron: 1 },
    1 / 6,
    /3 elements of a lower/,
  ],
  ["a Bézier tetrahedron", [[78, 0, 1, 2, 4, 3, 3, 3, 3, 3, 3]], { tetrahedron: 1 }, 1 / 6, /only the corners/],
  ["a prism spelt as a hexahedron", [[12, 0, 1, 2, 2, 4, 5, 6, 6]], { prism: 1 }, 1 / 2, /repeated points/],
  [
    "a pixel, a strip and a flat triangle",
    [
      [8, 0, 1, 2, 3],
      [6, 4, 5, 6, 7],
      [5, 0, 0, 1],
    ],
    { quad: 1, triangle: 2 },
    0,
    /too few distinct/,
  ],
])("legacy VTK with %s", (_, cells, types, volume, warning) =>
  expectMesh("a.vtk", vtkCells(...cells), types, volume, warning),
);

test("legacy VTK in binary, in version 5.1, and with fields and metadata", () => {
  const head = "# vtk DataFile Version 5.1\n\nBINARY\nDATASET UNSTRUCTURED_GRID\n";
  const field = join(
    "FIELD FieldData 2\nTIME 1 1 double\n",
    binary("Float64", [1]),
    "\nnote 1 1 string\n",
    [0xc2],
    "hi\n",
  );
  const start = join(
    head,
    field,
    "POINTS 8 float\n",
    binary("Float32", CUBE_POINTS.flat()),
    "\nMETADATA\nINFORMATION 0\n\n",
  );
  const [nodes, types] = [[0, 1, 3, 2, 4, 5, 7, 6], join("\nCELL_TYPES 1\n", binary("Int32", [12]))];
  expectMesh(
    "a.vtk",
    join(start, "CELLS 1 9\n", binary("Int32", [8, ...nodes]), types),
    { hexahedron: 1 },
    1,
    /array "note"/,
  );
  const lists = join(
    "CELLS 2 8\nOFFSETS vtktypeint64\n",
    binary("Int64", [0, 8]),
    "\nCONNECTIVITY vtktypeint64\n",
    binary("Int64", nodes),
  );
  expectMesh("a.vtk", join(start, lists, types, "\nCELL_DATA 1\n"), { hexahedron: 1 }, 1, /array "note"/);
});

test("legacy VTK as polygons and as structured grids", () => {
  const head = "# vtk DataFile Version 3.0\nt\nASCII\nDATASET";
  expectMesh(
    "a.vtk",
    `${VTK_CUBE.replace("UNSTRUCTURED_GRID", "POLYDATA")}POLYGONS 4 16 3 0 2 1 3 0 1 4 3 1 2 4 3 2 0 4`,
    { triangle: 4 },
    1 / 6,
  );
  expectMesh("a.vtk", VTK_CUBE.replace("UNSTRUCTURED_GRID", "STRUCTURED_GRID DIMENSIONS 2 2 2"), { hexahedron: 1 }, 1);
  expectMesh("a.vtk", `${head} STRUCTURED_POINTS DIMENSIONS 3 2 4 ORIGIN 1 1 1 SPACING 1 2 0.5`, { hexahedron: 6 }, 6);
  const axes = "X_COORDINATES 3 float 0 1 5 Y_COORDINATES 2 float 0 2 Z_COORDINATES 2 float 0 3";
  expectMesh("a.vtk", `${head} RECTILINEAR_GRID DIMENSIONS 3 2 2 ${axes}`, { hexahedron: 2 }, 30);
});

test("VTU in every binary encoding", () => {
  const choices = {
    place: ["inline", "base64", "raw"],
    order: ["LE", "BE"],
    header: ["UInt32", "UInt64"],
    compressed: [false, true],
    apart: [false, true],
  };
  const all = Object.entries(choices).reduce(
    (found, [key, values]) => found.flatMap((one) => values.map((value) => ({ ...one, [key]: value }))),
    [{}],
  );
  expect(all.length).toBe(48);
  for (const options of all) expectMesh("a.vtu", binaryVtu(options), { hexahedron: 1 }, 1);
});

test("VTU with several pieces, and with polyhedra in the older and the newer layout", () => {
  const vtu = TETRAHEDRA["t.vtu"];
  expectMesh("a.vtu", vtu.replace(/<Piece.*Piece>/s, "$&$&"), { tetrahedron: 2 }, 1 / 3, /pieces touch/);
  const polyhedron = (arrays) => {
    const tags = Object.entries(arrays).map(
      ([name, text]) => `<DataArray type="Int64" Name="${name}" format="ascii">${text}</DataArray>`,
    );
    return vtu.replace(">10<", ">42<").replace("</Cells>", `${tags.join("")}</Cells>`);
  };
  expectMesh(
    "a.vtu",
    polyhedron({ faces: "4 3 0 2 1 3 0 1 3 3 1 2 3 3 2 0 3", faceoffsets: 17 }),
    { tetrahedron: 1 },
    1 / 6,
  );
  const newer = {
    face_connectivity: "0 2 1 0 1 3 1 2 3 2 0 3",
    face_offsets: "3 6 9 12",
    polyhedron_to_faces: "0 1 2 3",
    polyhedron_offsets: 4,
  };
  expectMesh("a.vtu", polyhedron(newer), { tetrahedron: 1 }, 1 / 6);
});
