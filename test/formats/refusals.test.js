import fc from "fast-check";
import { expect, test } from "vitest";
import { readMesh } from "../../src/index.js";
import { bytes, expectValid, read, thrown } from "../support/dipus.js";
import { binaryVtu, TETRAHEDRA } from "../support/files.js";
import { attempt } from "../support/maps.js";

const changed = (name, from, to) => [name, TETRAHEDRA[name].replace(from, to)];
const PACKED = { place: "raw", order: "LE", header: "UInt32", compressed: true };

test.each([
  ["a.xyz", "1 2 3", "a.xyz: error: a mesh file's name must end in .msh, .inp, .foam, .vtk, .vtu,"],
  ["a.vtk", " \n", "a.vtk: error: the file is empty"],
  ["a.obj", "v 0 0 0", "a.obj: error: the file has no faces and no volumes"],
  [
    ...changed("t.obj", "f 1 2 4", "f 1 2 77"),
    "t.obj:6:7: error: there is no point 77: they are numbered from 1 to 4\n  f 1 2 77\n        ^",
  ],
  [...changed("t.obj", "f 1 2 4", "f 0 1 2"), "t.obj:6:3: error: there is no point 0"],
  [...changed("t.obj", "v 1 0 0", "v nan 0 0"), 't.obj:2:3: error: expected a coordinate, but found "nan"'],
  [...changed("t.obj", "v 1 0 0", "v 1e999 0 0"), 'found "1e999"'],
  [...changed("t.obj", "v 1 0 0", "v 1,0,0"), 'found "1,0,0"'],
  [...changed("t.obj", "v 1 0 0", "v 1, 0, 0"), 'found "1,"'],
  [...changed("t.obj", "v 1 0 0", "v 1 0"), "t.obj:2:6: error: a vertex needs three coordinates"],
  [...changed("t.off", "4 4 6", "2000000000 4 6"), "t.off:2:1: error: the file claims 2,000,000,000 vertices"],
  [...changed("t.off", "3 2 0 3\n", ""), "t.off:10:1: error: the file ends where"],
  [...changed("t.off", "3 2 0 3", "3 2 0 1.5"), 'expected a vertex number, but found "1.5"'],
  [...changed("t.off", "OFF", "ply"), 'expected OFF, but found "ply"'],
  [...changed("t.mesh", "1 2 3 4 0", "1 2 3 5 0"), "t.mesh:11:7: error: there is no point 5"],
  [...changed("t.mesh", "Vertices\n4", "Vertices\n3"), "t.mesh:8:1: error: expected a keyword here"],
  [...changed("t.mesh", "MeshVersionFormatted 2", "MFEM mesh v1.0"), 'but this one with "MFEM"'],
  [...changed("t.vtk", "4 0 1 2 3", "4 0 1 2 4"), "t.vtk:10:1: error: in cell 0, there is no point 4"],
  [...changed("t.vtk", "\n10\n", "\n12\n"), "it needs 8 points, not 4"],
  [...changed("t.vtk", "\n10\n", "\n99\n"), "VTK type 99, which is not supported"],
  [...changed("t.vtk", /CELL_TYPES.*/s, ""), "CELLS must be followed by CELL_TYPES"],
  [
    ...changed("t.vtk", /CELLS.*/s, "CELLS 1 18 17 4 3 0 1 2 3 0 1 3 3 1 2 3 3 0 1 2 CELL_TYPES 1 42"),
    "t.vtk: error: the faces of the polyhedron at",
  ],
  [...changed("t.vtk", /UNSTRUCTURED_GRID.*/s, "STRUCTURED_POINTS DIMENSIONS 9999 9999 9999"), "points at most"],
  [
    ...changed("t.vtu", "<VTKFile", '<!DOCTYPE x [<!ENTITY a "b">]>\n<VTKFile'),
    "t.vtu:2:1: error: document types, entities",
  ],
  [...changed("t.vtu", "<Cells>", "<a>".repeat(99)), "nested more than 32 deep"],
  [
    ...changed("t.vtu", 'Points="4"', 'Points="4000000"'),
    "t.vtu:5:9: error: this array should hold 12,000,000 numbers",
  ],
  [...changed("t.vtu", "</Piece>", ""), "does not close"],
  [...changed("t.vtu", 'Grid">', 'Grid" compressor="vtkLZ4DataCompressor">'), "save the file with zlib"],
  ["a.vtu", binaryVtu(PACKED).subarray(0, -40), "cut short or damaged"],
  ["a.vtu", binaryVtu({ ...PACKED, points: Array(24).fill(NaN) }), "point 0 has the coordinate NaN"],
  ["a.vtu", binaryVtu({ ...PACKED, points: Array(2400).fill(0) }), "should hold 24 numbers"],
])("%s is refused, case %#", (name, content, message) => {
  expect(thrown(() => read(name, content)).message).toContain(message);
});

test("a mesh past the dart limit is refused", () => {
  expect(thrown(() => readMesh(bytes(TETRAHEDRA["t.off"]), "t.off", { dartLimit: 20 }))).toMatchObject({
    code: "limit",
    message: "t.off: error: this needs 24 darts, and the limit is 20",
  });
});

test("a damaged file gives a valid map or one of our errors", () => {
  const samples = [
    ...Object.entries(TETRAHEDRA),
    ["a.vtu", binaryVtu(PACKED)],
    ["a.vtu", binaryVtu({ ...PACKED, place: "inline", compressed: false })],
  ];
  const insertion = fc.oneof(
    fc.constantFrom("", " ", "\n", "-", "0", "3", "9999999999", "1e9", ".", "<", '"', "\\"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const damages = fc.array(fc.tuple(fc.nat(), fc.nat(3), insertion), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...samples), damages, ([name, content], edits) => {
    const damaged = [...Buffer.from(content)];
    for (const [at, length, text] of edits) damaged.splice(at % damaged.length, length, ...bytes(text));
    attempt(() => expectValid(read(name, Uint8Array.from(damaged))));
  });
  fc.assert(property, { numRuns: 50 * fc.readConfigureGlobal().numRuns });
});
