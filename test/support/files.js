// Small mesh files, typed from the formats' specifications rather than made by our writers.
import { readFileSync } from "node:fs";
import crc from "crc-32";
import { zlibSync } from "fflate";

const TETRA = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n";
export const TETRA_POINTS = TETRA.trim().split(/\s/).map(Number);
export const FACES = ["021", "013", "123", "203"].map((face) => [...face].map(Number));
export const CUBE_POINTS = [0, 1].flatMap((z) => [0, 1].flatMap((y) => [0, 1].map((x) => [x, y, z])));
export const VTK_CUBE = `# vtk DataFile Version 3.0\ncube\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 float\n${CUBE_POINTS.map((p) => p.join(" ")).join("\n")}\n`;

/** Each is the unit tetrahedron, or its surface. */
export const TETRAHEDRA = {
  "t.off": `OFF\n4 4 6\n${TETRA}3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n`,
  "t.obj": `${TETRA.replace(/^(?=\d)/gm, "v ")}f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n`,
  "t.mesh": `MeshVersionFormatted 2\nDimension 3\nVertices\n4\n${TETRA.replaceAll("\n", " 0\n")}Tetrahedra\n1\n1 2 3 4 0\nEnd\n`,
  "t.vtk": `# vtk DataFile Version 2.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 double\n${TETRA}CELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n`,
  "t.msh": `$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n1 4 1 4\n3 1 0 4\n1\n2\n3\n4\n${TETRA}$EndNodes\n$Elements\n1 1 1 1\n3 1 4 1\n1 1 2 3 4\n$EndElements\n`,
  "t2.msh": `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n5 0 0 0\n6 1 0 0\n7 0 1 0\n8 0 0 1\n$EndNodes\n$Elements\n1\n1 4 0 5 6 7 8\n$EndElements\n`,
  "t.inp":
    "*Heading\nA title\n*Node\n1,0,0,0\n2,1.D0,0,0\n3,0,1\n4,,,1\n** a comment\n*Element, type=C3D4\n1, 1, 2, 3, 4\n",
  "t.stl": `solid t\n${FACES.map((face) => `facet normal 0 0 0\nouter loop\n${face.map((k) => `vertex ${TETRA.split("\n")[k]}\n`).join("")}endloop\nendfacet\n`).join("")}endsolid t\n`,
  "t.ply": `ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 4\nproperty list uchar int vertex_indices\nend_header\n${TETRA}${FACES.map((face) => `3 ${face.join(" ")}\n`).join("")}`,
  "t.vtp": `<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="4" NumberOfPolys="4">
<Points><DataArray type="Float32" NumberOfComponents="3">\n${TETRA}</DataArray></Points>
<Polys><DataArray type="Int32" Name="connectivity">${FACES.flat().join(" ")}</DataArray>
<DataArray type="Int32" Name="offsets">3 6 9 12</DataArray></Polys></Piece></PolyData></VTKFile>\n`,
  "t.vtu": `<?xml version="1.0"?>\n<VTKFile type="UnstructuredGrid">\n<UnstructuredGrid>\n<Piece NumberOfPoints="4" NumberOfCells="1">
<Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">\n${TETRA}</DataArray></Points>
<Cells>
<DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 3</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">4</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">10</DataArray>
</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n`,
};

const WRITERS = {
  Float32: ["Float", 4],
  Float64: ["Double", 8],
  Int16: ["Int16", 2],
  Int32: ["Int32", 4],
  UInt32: ["UInt32", 4],
  Int64: ["BigInt64", 8],
  UInt64: ["BigUInt64", 8],
};

export function binary(type, numbers, order = "BE") {
  const [name, size] = WRITERS[type];
  const buffer = Buffer.alloc(size * numbers.length);
  numbers.forEach((number, k) =>
    buffer[`write${name}${order}`](name.startsWith("Big") ? BigInt(number) : number, size * k),
  );
  return buffer;
}

export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** The unit cube as a VTU. `place` is inline, base64 or raw; `apart` codes the header on its own. */
export function binaryVtu({ place, order, header, compressed, apart, points = CUBE_POINTS.flat() }) {
  const encoded = (type, numbers) => {
    const data = binary(type, numbers, order);
    const blocks = Array.from({ length: Math.ceil(data.length / 40) }, (_, k) =>
      zlibSync(data.subarray(40 * k, 40 * k + 40)),
    );
    const sizes = compressed
      ? [blocks.length, 40, data.length % 40, ...blocks.map(({ length }) => length)]
      : [data.length];
    const parts = [binary(header, sizes, order), compressed ? join(...blocks) : data];
    return place === "raw"
      ? join(...parts)
      : join(...(apart ? parts : [join(...parts)]).map((part) => part.toString("base64")));
  };
  const appended = [];
  const array = (name, type, numbers) => {
    const tag = `<DataArray type="${type}" Name="${name}"`;
    if (place === "inline") return `${tag} format="binary">\n${encoded(type, numbers)}\n<InformationKey/></DataArray>`;
    const offset = join(...appended).length;
    appended.push(encoded(type, numbers));
    return `${tag} format="appended" offset="${offset}"/>`;
  };
  return join(
    `<VTKFile type="UnstructuredGrid" byte_order="${order === "BE" ? "Big" : "Little"}Endian" header_type="${header}"`,
    compressed ? ' compressor="vtkZLibDataCompressor">' : ">",
    '<!-- a > b --><UnstructuredGrid><Piece NumberOfPoints="8" NumberOfCells="1">',
    `<Points>${array("Points", "Float64", points)}</Points><Cells>${array("connectivity", "Int64", [0, 1, 3, 2, 4, 5, 7, 6])}`,
    `${array("offsets", "Int32", [8])}${array("types", "Int32", [12])}</Cells></Piece></UnstructuredGrid>`,
    ...(place === "inline" ? [] : [`<AppendedData encoding="${place}">\n _`, ...appended, "\n</AppendedData>"]),
    "</VTKFile>",
  );
}

/** The polyMesh of the unit tetrahedron. */
export const FOAM_CASE = {
  points:
    '/*--- a banner * / ---*/\nFoamFile\n{\n version 2.0;\n format ascii;\n location "constant/polyMesh";\n}\n// * * //\n4\n(\n(0 0 0)\n(1 0 0)(0 1 0)\n(0 0 1) // last\n)\n',
  faces: `(${FACES.map((face) => `3(${face.join(" ")})`).join("\n")})`,
  owner: 'FoamFile { note "nPoints:4; nCells:1"; }\n4{0}',
  neighbour: "0()",
  boundary: `2 ( floor { type symmetryPlane; inGroups 1(symmetryPlane); nFaces 1; startFace 0; }
    rest(1)\n{ type cyclic; transform { kind none; } nFaces 3; startFace 1; } )`,
  cellZones: "1 ( core { type cellZone; cellLabels List<label> 1(0); } )",
  faceZones: "1 ( cut { type faceZone; faceLabels 2(0 1); flipMap List<bool> 2{false}; } )",
  pointZones: "1 ( tip { type pointZone; pointLabels List<label> 1(3); } )",
};

export const VERSION_1 = readFileSync(new URL("../fixtures/version-1.gmap", import.meta.url));

/** A .gmap with the checksum that its other bytes have now. */
export const sealed = (file) => join(file.subarray(0, -4), binary("Int32", [crc.buf(file.subarray(0, -4))], "LE"));
