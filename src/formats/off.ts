// Geomview's OFF, as text.
import { IntList } from "../base/lists.js";
import { quoted } from "../base/words.js";
import { type IndexedMesh, nodesOf } from "../mesh/indexed-mesh.js";
import { type MeshBuilder, noSuchPoint } from "./mesh-builder.js";
import type { Scanner } from "./scanner.js";
import { TextWriter } from "./text-writer.js";

export function readOff(scanner: Scanner, mesh: MeshBuilder): void {
  if (!scanner.atNumber()) readHeader(scanner);
  const [points, faces] = [scanner.count("vertices", 6), scanner.count("faces", 2)];
  if (scanner.moreOnLine()) scanner.integer("the number of edges");
  // What follows the numbers that we need on a line is a colour, a normal or a texture coordinate.
  const finishLine = (): void => {
    if (scanner.moreOnLine()) mesh.ignored.add("colours and other values");
    scanner.line();
  };
  for (let point = 0; point < points; point++) {
    for (let c = 0; c < 3; c++) mesh.points.push(scanner.number("a coordinate"));
    finishLine();
  }
  const nodes = new IntList();
  for (let face = 0; face < faces; face++) {
    nodes.length = 0;
    for (let left = scanner.count("vertices of a face", 2); left > 0; left--) {
      const node = scanner.integer("a vertex number");
      if (node < 0 || node >= points) scanner.fail(noSuchPoint(node, points, 0));
      nodes.push(node);
    }
    mesh.addPolygon(nodes.items, nodes.length);
    finishLine();
  }
  if (scanner.more()) mesh.ignored.add("lines after the last face");
}

function readHeader(scanner: Scanner): void {
  const word = scanner.word("OFF");
  const header = /^(ST)?C?N?OFF/i.exec(word);
  if (!header) scanner.fail(`expected OFF, but found ${quoted(word)}`);
  // Some writers glue the first count to the keyword.
  scanner.at = scanner.tokenAt + header[0].length;
  if (scanner.accept("binary")) scanner.fail("binary OFF is not supported; save the file as text");
}

export function writeOff(mesh: IndexedMesh): Uint8Array[] {
  const writer = new TextWriter();
  writer.line(`OFF\n${mesh.points.length / 3} ${mesh.types.length} 0`);
  writer.points(mesh);
  for (let cell = 0; cell < mesh.types.length; cell++) {
    const nodes = nodesOf(mesh, cell);
    writer.line(`${nodes.length} ${nodes.join(" ")}`);
  }
  return writer.finish();
}
