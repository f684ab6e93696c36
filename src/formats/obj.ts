// Wavefront OBJ.
import { IntList } from "../base/lists.js";
import { quoted } from "../base/words.js";
import { type IndexedMesh, nodesOf } from "../mesh/indexed-mesh.js";
import { type MeshBuilder, noSuchPoint } from "./mesh-builder.js";
import type { Scanner } from "./scanner.js";
import { TextWriter } from "./text-writer.js";

const SLASH = 47;
const IGNORED = new Map([
  ["vt", "texture coordinates"],
  ["vn", "normals"],
  ["g", "groups"],
  ["usemtl", "materials"],
  ["surf", "free-form surfaces"],
]);

export function readObj(scanner: Scanner, mesh: MeshBuilder): void {
  const nodes = new IntList();
  // A face may name a point that comes later, so the highest number is checked at the end.
  let highest = { number: 0, at: 0 };
  while (scanner.more()) {
    const keyword = scanner.keyword("a keyword");
    if (keyword === "v") {
      for (let c = 0; c < 3; c++) {
        if (!scanner.moreOnLine()) scanner.fail("a vertex needs three coordinates", scanner.at);
        mesh.points.push(scanner.number("a coordinate"));
      }
    } else if (keyword === "f") {
      nodes.length = 0;
      while (scanner.moreOnLine()) {
        const number = scanner.integer("a vertex number", SLASH);
        if (number === 0 || -number > mesh.pointCount) scanner.fail(noSuchPoint(number, mesh.pointCount, 1));
        if (number > highest.number) highest = { number, at: scanner.tokenAt };
        nodes.push(number < 0 ? mesh.pointCount + number : number - 1);
        if (scanner.bytes[scanner.at] === SLASH) scanner.word("texture and normal numbers");
      }
      if (nodes.length < 3) scanner.fail("a face needs three vertices or more");
      mesh.addPolygon(nodes.items, nodes.length);
    } else if (keyword === "l" || keyword === "p") mesh.pointsAndLines++;
    else if (IGNORED.has(keyword)) mesh.ignored.add(IGNORED.get(keyword)!);
    else if (!/^[a-z][a-z_]*\d?$/.test(keyword) || /^[vf]\d$/.test(keyword))
      scanner.fail(`expected a keyword such as v or f, but found ${quoted(keyword)}`);
    while (scanner.moreOnLine()) scanner.word("");
  }
  if (highest.number > mesh.pointCount) scanner.fail(noSuchPoint(highest.number, mesh.pointCount, 1), highest.at);
}

export function writeObj(mesh: IndexedMesh): Uint8Array[] {
  const writer = new TextWriter();
  writer.points(mesh, "v ");
  for (let cell = 0; cell < mesh.types.length; cell++)
    writer.line(
      `f ${nodesOf(mesh, cell)
        .map((node) => node + 1)
        .join(" ")}`,
    );
  return writer.finish();
}
