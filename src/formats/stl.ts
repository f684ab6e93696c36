// STL, as text or binary. It has no point numbers, so points at the very same place are one.
import { counted, grouped, pointText, quoted } from "../base/words.js";
import { cutIntoEars } from "../geometry/shapes/triangles.js";
import { areaVector, unit, type Vec, vecAt } from "../geometry/vector.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { cellCentre } from "../mesh/measures.js";
import { countPlaces, Welder } from "../mesh/welder.js";
import { viewOf } from "./binary.js";
import { fitNames, oneWord } from "./names.js";
import type { MeshBuilder } from "./reading/mesh-builder.js";
import { Numbers } from "./reading/numbers.js";
import type { FileSource } from "./reading/source.js";
import { oneGroupEach } from "./writing/membership.js";
import { checkSingles } from "./writing/singles.js";
import type { Target } from "./writing/target.js";
import { Writer } from "./writing/writer.js";

/** The bytes of a binary file's header. */
const HEADER = 80;
/** The bytes of each of its triangles. */
const FACET = 50;

/** A binary file may start with "solid" too. Text of any size would claim over 150 million facets, and has no zeros. */
function isBinary(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER + 4) return false;
  if (HEADER + 4 + FACET * viewOf(bytes).getUint32(HEADER, true) === bytes.length) return true;
  const start = bytes.subarray(0, 1024);
  return start.some((byte, k) => byte === 0 && start[k + 1] === 0);
}

export function readStl(source: FileSource, mesh: MeshBuilder): void {
  const welder = new Welder(mesh.points);
  const binary = isBinary(source.bytes);
  const scanner = binary ? source.scanBinary() : source.scan();
  const numbers = new Numbers(scanner, binary);
  const coordinate = (): number => numbers.read("Float32", "a coordinate");
  const point = (): number => welder.add(coordinate(), coordinate(), coordinate());
  if (binary) {
    scanner.at = HEADER;
    for (let left = numbers.count("UInt32", "facets", 1, FACET); left > 0; left--) {
      scanner.at += 12;
      mesh.addPolygon([point(), point(), point()]);
      if (numbers.read("UInt16", "an attribute") !== 0) mesh.ignored.add("colours");
    }
    if (scanner.end - scanner.at >= FACET) scanner.fail("more facets follow than the header says", scanner.at);
    return;
  }

  const solids: { name: string; first: number; end: number }[] = [];
  while (scanner.more()) {
    scanner.expect("solid");
    const name = scanner.moreOnLine() ? scanner.nameOnLine() : "";
    const first = mesh.elementCount;
    for (let word; (word = scanner.keyword("endsolid")) !== "endsolid";) {
      if (word !== "facet") scanner.fail(`expected facet or endsolid, but found ${quoted(word)}`);
      // The winding gives the side. Writers leave all sorts of things for the normal.
      if (scanner.accept("normal")) for (let c = 0; c < 3; c++) scanner.word("a normal");
      scanner.expect("outer");
      scanner.expect("loop");
      const nodes = [];
      while ((word = scanner.keyword("endloop")) === "vertex") nodes.push(point());
      if (word !== "endloop") scanner.fail(`expected vertex or endloop, but found ${quoted(word)}`);
      if (nodes.length < 3) scanner.fail("a facet needs three vertices");
      scanner.expect("endfacet");
      mesh.addPolygon(nodes);
    }
    scanner.nextLine();
    solids.push({ name, first, end: mesh.elementCount });
  }
  // The name of a single solid is that of the part, or of the program that wrote it.
  for (const { name, first, end } of solids.length > 1 ? solids : [])
    if (name) mesh.groups.addRange({ name }, first, end);
}

function trianglesOf(mesh: IndexedMesh, face: number): Vec[][] {
  const ring: Vec[] = [];
  for (let at = mesh.offsets[face]; at < mesh.offsets[face + 1]; at++) ring.push(vecAt(mesh.points, mesh.nodes[at]));
  return ring.length === 3 ? [ring] : cutIntoEars(ring).map((corners) => corners.map((k) => ring[k]));
}

function hasThreePlaces(corners: Vec[]): boolean {
  return countPlaces(corners.flat()) === 3;
}

/** Rounds a single of size 1 at most. Down to a millionth, it can be scaled exactly, which is quicker than spelling it. */
function sevenDigits(single: number): number {
  const size = Math.abs(single);
  if (size < 1e-6) return size === 0 ? 0 : Number(single.toPrecision(7));
  let scale = 1e6;
  while (size * scale < 1e6) scale *= 10;
  return (Math.sign(single) * Math.round(size * scale)) / scale;
}

function writeVector(writer: Writer, keyword: string, vector: number[]): void {
  writer.text(keyword);
  writer.row("Float64", vector);
}

export function writeStl(mesh: IndexedMesh, target: Target): Uint8Array[] {
  const { warn } = target;
  const writer = new Writer(target.encoding === "binary");
  const count = mesh.types.length;
  const triangles = mesh.nodes.length - 2 * count;
  if (triangles > count)
    warn(`the format holds only triangles, so the mesh's faces are cut into ${grouped(triangles)}`);
  const twins = mesh.points.length / 3 - countPlaces(mesh.points);
  if (twins > 0) warn(`the format cannot keep ${counted(twins, "point")} apart from others at the same place`);
  if (twins > 0 && !mesh.types.some((_, face) => trianglesOf(mesh, face).some(hasThreePlaces))) {
    const place = pointText(cellCentre(mesh, 0));
    target.fail(`the format cannot hold a triangle with two corners at one place, and all are like that at ${place}`);
  }
  const writeFace = (face: number): void => {
    for (const points of trianglesOf(mesh, face)) {
      const normal = unit(areaVector(points)).map((part) => Math.fround(part) || 0);
      if (writer.binary) {
        for (const vector of [normal, ...points]) writer.putAll("Float32", vector);
        writer.put("UInt16", 0);
      } else {
        writeVector(writer, "facet normal ", normal.map(sevenDigits));
        writer.line("outer loop");
        for (const point of points) writeVector(writer, "vertex ", point);
        writer.line("endloop\nendfacet");
      }
    }
  };
  if (writer.binary) {
    checkSingles(mesh, target);
    writer.text("Written by Dipus".padEnd(HEADER));
    writer.put("UInt32", triangles);
    for (let face = 0; face < count; face++) writeFace(face);
    return writer.finish();
  }
  const nameOf = fitNames(mesh.groups, oneWord, warn);
  const solids = [...mesh.groups.map(({ name }) => ` ${nameOf(name)}`), ""].map((name) => ({
    name,
    faces: [] as number[],
  }));
  oneGroupEach(mesh.groups, count, warn).forEach((group, face) => solids.at(group)!.faces.push(face));
  for (const { name, faces } of solids.filter(({ faces }) => faces.length > 0)) {
    writer.line(`solid${name}`);
    faces.forEach(writeFace);
    writer.line(`endsolid${name}`);
  }
  return writer.finish();
}
