// Medit's .mesh, as text. It is read by tokens, since a value may stand on its keyword's line or on the next.
import { quoted } from "../base/words.js";
import { countCellTypes, type IndexedMesh, nodesOf } from "../mesh/indexed-mesh.js";
import { type CellName, CellType, REFERENCE_CELLS } from "../mesh/reference-cells.js";
import { type MeshBuilder, noSuchPoint } from "./mesh-builder.js";
import type { Scanner } from "./scanner.js";
import { TextWriter } from "./text-writer.js";

/** The keyword that is written for each type, then the keyword and node count of its second-order form. */
const SECTIONS: [CellName, string, string, number][] = [
  ["triangle", "Triangles", "TrianglesP2", 6],
  ["quad", "Quadrilaterals", "QuadrilateralsQ2", 9],
  ["tetrahedron", "Tetrahedra", "TetrahedraP2", 10],
  ["pyramid", "Pyramids", "PyramidsP2", 14],
  ["prism", "Prisms", "PrismsP2", 18],
  ["hexahedron", "Hexahedra", "HexahedraQ2", 27],
];

/** By keyword: the cell type, if it is a face or a volume, and the nodes of one element. */
const ELEMENTS = new Map<string, [CellType | undefined, number]>([
  ...SECTIONS.flatMap(([name, linear, curved, nodes]): [string, [CellType, number]][] => [
    [linear.toLowerCase(), [CellType[name], REFERENCE_CELLS[CellType[name]].points.length]],
    [curved.toLowerCase(), [CellType[name], nodes]],
  ]),
  ["quads", [CellType.quad, 4]],
  ["pentahedra", [CellType.prism, 6]],
  ["edges", [undefined, 2]],
]);

export function readMedit(scanner: Scanner, mesh: MeshBuilder): void {
  if (!scanner.accept("meshversionformatted")) {
    const found = scanner.word("MeshVersionFormatted");
    scanner.fail(`a Medit file starts with MeshVersionFormatted, but this one with ${quoted(found)}`);
  }
  scanner.integer("the version");
  let dimension = 3;
  // Elements may come before the vertices, so the highest number is checked at the end.
  const highest = { number: 0, at: 0 };
  while (scanner.more()) {
    if (scanner.atNumber())
      scanner.fail("expected a keyword here; the section before has more numbers than its count says", scanner.at);
    const word = scanner.word("a keyword");
    const keyword = word.toLowerCase();
    if (keyword === "end") break;
    if (keyword === "dimension") {
      dimension = scanner.integer("the dimension");
      if (dimension !== 2 && dimension !== 3) scanner.fail("the dimension must be 2 or 3");
    } else if (keyword === "vertices") {
      const references = new References(scanner, mesh);
      for (let left = scanner.count("vertices", 2 * dimension + 2); left > 0; left--) {
        for (let c = 0; c < 3; c++) mesh.points.push(c < dimension ? scanner.number("a coordinate") : 0);
        references.read();
      }
    } else if (ELEMENTS.has(keyword)) {
      readElements(scanner, mesh, keyword, highest);
    } else {
      mesh.ignored.add(`section ${quoted(word)}`);
      if (keyword === "identifier" || keyword === "geometry") scanner.word("a name");
      while (scanner.atNumber()) scanner.word("a number");
    }
  }
  if (highest.number > mesh.pointCount) scanner.fail(noSuchPoint(highest.number, mesh.pointCount, 1), highest.at);
}

/** Reads the reference that ends each record of a section. They mean something only if they differ. */
class References {
  private first: number | undefined;

  constructor(
    private readonly scanner: Scanner,
    private readonly mesh: MeshBuilder,
  ) {}

  read(): void {
    const reference = this.scanner.number("a reference number");
    if (reference !== (this.first ??= reference)) this.mesh.ignored.add("reference numbers");
  }
}

function readElements(
  scanner: Scanner,
  mesh: MeshBuilder,
  keyword: string,
  highest: { number: number; at: number },
): void {
  const [type, size] = ELEMENTS.get(keyword)!;
  const corners = type === undefined ? size : REFERENCE_CELLS[type].points.length;
  const [nodes, references] = [new Int32Array(size), new References(scanner, mesh)];
  for (let left = scanner.count(keyword, 2 * size + 2); left > 0; left--) {
    for (let k = 0; k < size; k++) {
      const number = scanner.integer("a vertex number");
      if (number < 1) scanner.fail(noSuchPoint(number, mesh.pointCount, 1));
      if (number > highest.number) Object.assign(highest, { number, at: scanner.tokenAt });
      nodes[k] = number - 1;
    }
    references.read();
    if (type === undefined) mesh.pointsAndLines++;
    else mesh.add(type, nodes, corners);
    if (size > corners) mesh.secondOrder++;
  }
}

export function writeMedit(mesh: IndexedMesh): Uint8Array[] {
  const [writer, counts] = [new TextWriter(), countCellTypes(mesh)];
  writer.line(`MeshVersionFormatted 2\nDimension 3\nVertices\n${mesh.points.length / 3}`);
  writer.points(mesh, "", " 0");
  for (const [name, keyword] of SECTIONS.filter(([name]) => counts[name])) {
    writer.line(`${keyword}\n${counts[name]}`);
    for (let cell = 0; cell < mesh.types.length; cell++) {
      if (mesh.types[cell] === CellType[name])
        writer.line(
          `${nodesOf(mesh, cell)
            .map((node) => node + 1)
            .join(" ")} 0`,
        );
    }
  }
  writer.line("End");
  return writer.finish();
}
