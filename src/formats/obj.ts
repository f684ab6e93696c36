// Wavefront OBJ.
import { IntList } from "../base/lists.js";
import { EMPTY, membersIn } from "../base/sets.js";
import { quoted } from "../base/words.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { fitNames, oneWord } from "./names.js";
import { type MeshBuilder, noSuchPoint } from "./reading/mesh-builder.js";
import type { FileSource } from "./reading/source.js";
import { setsOf } from "./writing/membership.js";
import type { Target } from "./writing/target.js";
import { Writer } from "./writing/writer.js";

const SLASH = 47;
const IGNORED = new Map([
  ["vt", "texture coordinates"],
  ["vn", "normals"],
  ["surf", "free-form surfaces"],
]);
/** The group of whatever is in no other. */
const DEFAULT = "default";

export function readObj(source: FileSource, mesh: MeshBuilder): void {
  const scanner = source.scan();
  const nodes = new IntList();
  // A face may name a point that comes later, so the highest number is checked at the end.
  let highest = { number: 0, at: 0 };
  const readNodes = (): void => {
    nodes.length = 0;
    while (scanner.moreOnLine()) {
      const number = scanner.integer("a vertex number", SLASH);
      if (number === 0 || -number > mesh.pointCount) scanner.fail(noSuchPoint(number, mesh.pointCount, 1));
      if (number > highest.number) highest = { number, at: scanner.tokenAt };
      nodes.push(number < 0 ? mesh.pointCount + number : number - 1);
      if (scanner.bytes[scanner.at] === SLASH) scanner.word("texture and normal numbers");
    }
  };
  /** Groups, objects and materials each last until the next of their kind. */
  const runs = new Map(["g", "o", "usemtl"].map((kind) => [kind, [] as { names: string[]; first: number }[]]));
  while (scanner.more()) {
    const keyword = scanner.keyword("a keyword");
    if (keyword === "v") {
      for (let c = 0; c < 3; c++) {
        if (!scanner.moreOnLine()) scanner.fail("a vertex needs three coordinates", scanner.at);
        mesh.points.push(scanner.number("a coordinate"));
      }
      if (scanner.moreOnLine()) mesh.ignored.add("colours or weights");
    } else if (keyword === "f") {
      readNodes();
      if (nodes.length < 3) scanner.fail("a face needs three vertices or more");
      mesh.addPolygon(nodes.items, nodes.length);
    } else if (keyword === "l" || keyword === "p") {
      readNodes();
      const size = keyword === "l" ? 2 : 1;
      for (let k = 0; k + size <= nodes.length; k++) mesh.addPolygon(nodes.items.subarray(k, k + size));
    } else if (runs.has(keyword)) {
      const words = [];
      while (scanner.moreOnLine()) words.push(scanner.label("a name"));
      const names = (keyword === "g" ? words : [words.join(" ")]).filter((name) => name && name !== DEFAULT);
      runs.get(keyword)!.push({ names, first: mesh.elementCount });
    } else if (IGNORED.has(keyword)) mesh.ignored.add(IGNORED.get(keyword)!);
    else if (!/^[a-z][a-z_]*\d?$/.test(keyword) || /^[vf]\d$/.test(keyword))
      scanner.fail(`expected a keyword such as v or f, but found ${quoted(keyword)}`);
    while (scanner.moreOnLine()) scanner.word("");
  }
  if (highest.number > mesh.pointCount) scanner.fail(noSuchPoint(highest.number, mesh.pointCount, 1), highest.at);
  for (const [kind, list] of runs) {
    // One object or one material for the whole mesh tells no cells apart.
    if (kind !== "g" && list.length === 1 && list[0].first === 0) continue;
    list.forEach(({ names, first }, k) => {
      const end = list[k + 1]?.first ?? mesh.elementCount;
      source.unpack(4 * names.length * (end - first), scanner);
      for (const name of names) mesh.groups.addRange({ name }, first, end);
    });
  }
}

export function writeObj(mesh: IndexedMesh, { warn }: Target): Uint8Array[] {
  const writer = new Writer();
  const nameOf = fitNames(mesh.groups, (name) => oneWord(name).replace(/^default$/, "$&_"), warn);
  for (let at = 0; at < mesh.points.length; at += 3) {
    writer.text("v ");
    writer.row("Float64", mesh.points, at, at + 3);
  }
  let current = EMPTY;
  for (const dimension of [2, 1, 0]) {
    const { offsets, nodes } = dimension === 2 ? mesh : mesh.lower[dimension];
    setsOf(mesh, dimension).forEach((set, row) => {
      if (set === EMPTY && dimension < 2) return;
      if (set !== current) {
        const names = membersIn((current = set)).map((k) => nameOf(mesh.groups[k].name));
        writer.line(`g ${names.join(" ") || DEFAULT}`);
      }
      writer.text(`${"plf"[dimension]} `);
      if (dimension === 0) writer.put("Int32", row + 1);
      else writer.putAll("Int32", nodes, offsets[row], offsets[row + 1], 1);
      writer.endRow();
    });
  }
  return writer.finish();
}
