import { expect, test } from "vitest";
import { readMesh } from "../../src/api/index.js";
import { bytes, read, thrown } from "../support/dipus.js";
import { binaryVtu, TETRAHEDRA } from "../support/files.js";

const changed = (name, from, to) => [name, TETRAHEDRA[name].replace(from, to)];
const PACKED = { place: "raw", order: "LE", header: "UInt32", compressed: true };

test.each([
  ["a.xyz", "1 2 3", "a.xyz: error: the name must end in .msh, .inp, .foam, .vtk, .vtu,"],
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
  [...changed("t.msh", "4.1 0", "4 0"), "t.msh:2:1: error: version 4.0 is not supported"],
  ["a.msh", '(0 "Fluent")', "starts with $MeshFormat"],
  [...changed("t.msh", "1 1 2 3 4", "1 1 2 3 9"), "t.msh:19:9: error: there is no node 9"],
  [...changed("t.msh", "3 1 4 1", "3 1 34 1"), "element type 34 is not supported"],
  [...changed("t.msh", "3 1 0 4", "3 1 0 4000000000"), "claims 4,000,000,000 nodes"],
  [...changed("t.msh", "$EndElements", ""), "the file ends where $EndElements should be"],
  [...changed("t2.msh", "6 1 0 0", "5 1 0 0"), "t2.msh:7:1: error: node 5 is given twice"],
  [...changed("t2.msh", "$Nodes", "$Parametrizations\n$Nodes"), "t2.msh:4:1: error: the file ends within this section"],
  [...changed("t.inp", "3, 4\n", "3, 44\n"), "t.inp:10:13: error: there is no node 44"],
  [...changed("t.inp", ", 4\n", "\n"), "ends where a node's number should be"],
  [...changed("t.inp", ", type=C3D4", ""), "t.inp:9:1: error: this keyword needs TYPE="],
  [...changed("t.inp", /$/, "*NGEN\n1, 4"), "t.inp:11:1: error: this keyword makes or moves nodes"],
  [...changed("t.inp", /$/, "*ELSET, ELSET=a\nb"), 't.inp:12:1: error: there is no set "b"'],
  [...changed("t.inp", /$/, "*SURFACE, NAME=a\n1, S5"), 'this element has no side "S5"'],
  [...changed("t.inp", /$/, "*INCLUDE, INPUT=none.inp"), "t.inp:11:1: error: there is no file none.inp"],
  [...changed("t.stl", /endsolid.*/s, ""), "the file ends where endsolid should be"],
  [...changed("t.stl", "vertex 0 1 0", "vertex 0 inf 0"), 't.stl:5:10: error: expected a coordinate, but found "inf"'],
  ["a.stl", new Uint8Array(134).fill(9, 80, 82), "a.stl: error: at byte 80, the file claims 2,313 facets"],
  ["a.stl", new Uint8Array(134), "more facets follow than the header says"],
  [...changed("t.ply", "3 2 0 3", "3 2 0 4"), "t.ply:17:7: error: there is no point 4"],
  [...changed("t.ply", "vertex 4", "vertex 4000000000"), "t.ply:3:1: error: the file claims 4,000,000,000"],
  [...changed("t.ply", "float y", "real y"), 'unknown number type "real"'],
  [...changed("t.vtk", /$/, "POINT_DATA 5"), "there are 4 points, so their data must have as many rows"],
  [...changed("t.vtk", /$/, "POINT_DATA 4\nSCALARS a int\n1000 2000 3000"), "the file ends where a value should be"],
  ["a.foam", "", "a.foam: error: there is no file constant/polyMesh/points"],
])("%s is refused, case %#", (name, content, message) => {
  expect(thrown(() => read(name, content)).message).toContain(message);
});

test("a mesh past the dart limit is refused", () => {
  expect(thrown(() => readMesh(bytes(TETRAHEDRA["t.off"]), "t.off", { dartLimit: 20 }))).toMatchObject({
    code: "limit",
    message: "t.off: error: this needs 24 darts, and the limit is 20",
  });
});
