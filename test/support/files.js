// Small mesh files, typed from the formats' specifications rather than made by our writers.
import { zlibSync } from "fflate";

const TETRA = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n";
export const CUBE_POINTS = [0, 1].flatMap((z) => [0, 1].flatMap((y) => [0, 1].map((x) => [x, y, z])));
export const VTK_CUBE = `# vtk DataFile Version 3.0\ncube\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 float\n${CUBE_POINTS.map((p) => p.join(" ")).join("\n")}\n`;

/** Each is the unit tetrahedron, or its surface. */
export const TETRAHEDRA = {
  "t.off": `OFF\n4 4 6\n${TETRA}3 0 2 1\n3 0 1 3\n3 1 2 3\n3 2 0 3\n`,
  "t.obj": `${TETRA.replace(/^(?=\d)/gm, "v ")}f 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n`,
  "t.mesh": `MeshVersionFormatted 2\nDimension 3\nVertices\n4\n${TETRA.replaceAll("\n", " 0\n")}Tetrahedra\n1\n1 2 3 4 0\nEnd\n`,
  "t.vtk": `# vtk DataFile Version 2.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 4 double\n${TETRA}CELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n`,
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
