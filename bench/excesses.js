// Files that are past a limit. Each gives the main file's name, all the files, and words of the refusal.
import { gzipSync, zlibSync } from "fflate";

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const lines = (count, line) => Array.from({ length: count }, (_, k) => `${line(k + 1)}\n`).join("");
const one = (name, content, message) => [name, { [name]: content }, message];

const nodes = (count) => `*NODE, NSET=N\n${lines(count, (k) => `${k}, 0, 0, 0`)}`;
const gmsh = (count) =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${count}\n${lines(count, (k) => `${k} 0 0 0`)}$EndNodes\n`;
const VTK = "# vtk DataFile Version 3.0\n\nASCII\nDATASET";
const UNPACKS = "unpacks to more than";

function zipBomb() {
  const [block, blocks] = [zlibSync(new Uint8Array(3 * 2 ** 20)), 600];
  const header = Uint32Array.from([blocks, 3 * 2 ** 20, 0, ...Array(blocks).fill(block.length)]);
  const head = `<VTKFile compressor="vtkZLibDataCompressor"><UnstructuredGrid><Piece NumberOfPoints="${blocks * 2 ** 17}" NumberOfCells="1">
    <Points><DataArray type="Float64" format="appended" offset="0"/></Points></Piece></UnstructuredGrid><AppendedData encoding="raw">_`;
  return join(head, header.buffer, ...Array(blocks).fill(block));
}

function gzipBomb() {
  const packed = join(gzipSync(new Uint8Array(2 ** 20)), new Uint8Array(2 ** 20));
  packed.writeUInt32LE(2 ** 30, packed.length - 4);
  return ["a.foam", { "a.foam": "", "constant/polyMesh/points.gz": packed }, UNPACKS];
}

export const EXCESSES = {
  "a count beyond the file": () => one("a.off", "OFF 2000000000 2000000000 0\n", "too short to hold them"),
  "a lattice of too many points": () =>
    one("a.vtk", `${VTK} STRUCTURED_POINTS DIMENSIONS 9999 9999 9999`, "points at most"),
  "a zip bomb": () => one("a.vtu", zipBomb(), UNPACKS),
  "a gzip bomb": gzipBomb,
  "an XML entity": () => one("a.vtu", '<!DOCTYPE a [<!ENTITY b "c">]><a/>', "entities"),
  "endless XML nesting": () => one("a.vtu", "<a>".repeat(1e6), "nested more than 32 deep"),
  "endless XML elements": () => one("a.vtu", `<a>${"<b/>".repeat(3e5)}`, "more than 131,072 elements"),
  "endless keywords": () => one("a.inp", "*a\n".repeat(3e5), "more than 131,072 keywords"),
  "a file that includes itself": () => one("a.inp", "*INCLUDE, INPUT=a.inp\n", "more than 32 deep"),
  "files that each include the next twice": () => {
    const files = Array.from({ length: 30 }, (_, k) => [
      `${k}.inp`,
      k < 29 ? `*INCLUDE, INPUT=${k + 1}.inp\n`.repeat(2) : "",
    ]);
    return ["0.inp", Object.fromEntries(files), "more than 4,096 files are included"];
  },
  "a set that doubles itself": () => one("a.inp", `${nodes(9)}*NSET, NSET=N\n${"N\n".repeat(40)}`, UNPACKS),
  "ranges over and over": () =>
    one("a.inp", `${nodes(2e4)}*NSET, NSET=M, GENERATE\n${"1, 20000\n".repeat(2e4)}`, UNPACKS),
  "too many instances": () =>
    one(
      "a.inp",
      `*PART, NAME=P\n${nodes(2e4)}*END PART\n${lines(2e4, (k) => `*INSTANCE, NAME=I${k}, PART=P`)}`,
      UNPACKS,
    ),
  "views that are almost empty": () =>
    one("a.msh", gmsh(2e4) + lines(4000, (k) => `$NodeData\n1\n"${k}"\n0\n3\n0\n1\n0\n$EndNodeData`), UNPACKS),
  "too wide an array": () =>
    one("a.msh", `${gmsh(1)}$NodeData\n0\n0\n3\n0\n5000\n0\n$EndNodeData`, "4,096 numbers each at most"),
  "too many groups": () =>
    one("a.mesh", `MeshVersionFormatted 2 Vertices 70000\n${lines(7e4, (k) => `0 0 0 ${k}`)}`, "65,536 groups at most"),
  "too long a name": () => one("a.obj", `g ${"a".repeat(1e6)}`, "1,024 bytes at most"),
  "too long a number": () => one("a.obj", `v ${"1".repeat(1e6)}`, "expected a coordinate"),
};
