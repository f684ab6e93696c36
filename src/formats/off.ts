// Geomview's OFF, as text or big-endian binary.
import { IntList } from "../base/lists.js";
import { quoted } from "../base/words.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { type MeshBuilder, noSuchPoint } from "./reading/mesh-builder.js";
import { Numbers } from "./reading/numbers.js";
import type { Scanner } from "./reading/scanner.js";
import type { FileSource } from "./reading/source.js";
import { checkSingles } from "./writing/singles.js";
import type { Target } from "./writing/target.js";
import { Writer } from "./writing/writer.js";

export function readOff(source: FileSource, mesh: MeshBuilder): void {
  const scanner = source.scan();
  const { binary, extras } = scanner.atNumber() ? { binary: false, extras: 0 } : readHeader(scanner);
  const numbers = new Numbers(scanner, binary, false);
  numbers.begin();
  scanner.countsBytes = binary;
  const points = numbers.count("Int32", "vertices", 3);
  const faces = numbers.count("Int32", "faces", 1);
  if (binary || scanner.moreOnLine()) numbers.read("Int32", "the number of edges");
  // What follows the numbers that we need is a colour, a normal or a texture coordinate.
  const finishRow = (count: number): void => {
    if (binary ? count > 0 : scanner.moreOnLine()) mesh.ignored.add("colours and other values");
    if (binary) numbers.skip("Float32", count);
    else scanner.nextLine();
  };
  for (let point = 0; point < points; point++) {
    for (let c = 0; c < 3; c++) mesh.points.push(numbers.read("Float32", "a coordinate"));
    finishRow(extras);
  }
  const nodes = new IntList();
  for (let face = 0; face < faces; face++) {
    nodes.length = 0;
    for (let left = numbers.count("Int32", "vertices of a face", 1); left > 0; left--) {
      const node = numbers.read("Int32", "a vertex number");
      if (node < 0 || node >= points) scanner.fail(noSuchPoint(node, points, 0));
      nodes.push(node);
    }
    mesh.addPolygon(nodes.items, nodes.length);
    finishRow(binary ? numbers.count("Int32", "parts of a colour", 1) : 0);
  }
  if (scanner.more()) mesh.ignored.add("lines after the last face");
}

/** `extras` is how many numbers a vertex has after its coordinates. */
function readHeader(scanner: Scanner): { binary: boolean; extras: number } {
  const word = scanner.word("OFF");
  const [header, texture, colour, normal] = /^(ST)?(C)?(N)?OFF/i.exec(word) ?? [];
  if (!header) scanner.fail(`expected OFF, but found ${quoted(word)}`);
  // Some writers glue the first count to the keyword.
  scanner.at = scanner.tokenAt + header.length;
  return { binary: scanner.accept("binary"), extras: (texture ? 2 : 0) + (colour ? 4 : 0) + (normal ? 3 : 0) };
}

export function writeOff(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const { points, offsets, nodes, types } = mesh;
  const writer = new Writer(target.encoding === "binary", false);
  if (writer.binary) checkSingles(mesh, target);
  writer.line(writer.binary ? "OFF BINARY" : "OFF");
  writer.row("Int32", [points.length / 3, types.length, 0]);
  writer.rows("Float32", points, 3);
  for (let cell = 0; cell < types.length; cell++) {
    writer.put("Int32", offsets[cell + 1] - offsets[cell]);
    writer.row("Int32", nodes, offsets[cell], offsets[cell + 1]);
    if (writer.binary) writer.put("Int32", 0);
  }
  return writer.finish();
}
