// The Stanford polygon format, as text or in binary of either byte order.
import { IntList } from "../../base/lists.js";
import { quoted } from "../../base/words.js";
import { isReal, type NumberType, numberType } from "../binary.js";
import { MAX_COLUMNS, MAX_SECTIONS } from "../limits.js";
import type { Place } from "../reading/array-list.js";
import { type MeshBuilder, noSuchPoint } from "../reading/mesh-builder.js";
import { Numbers } from "../reading/numbers.js";
import type { Scanner } from "../reading/scanner.js";
import type { FileSource } from "../reading/source.js";
import { componentNames, isColour, TYPE_NAMES } from "./properties.js";

interface Property {
  name: string;
  type: NumberType;
  /** Set if it is a list, to the type of its length. */
  length?: NumberType;
}

interface Element {
  name: string;
  count: number;
  properties: Property[];
  at: number;
}

const ENCODINGS = ["ascii", "binary_little_endian", "binary_big_endian"];

export function readPly(source: FileSource, mesh: MeshBuilder): void {
  const scanner = source.scan();
  const { encoding, elements } = readHeader(scanner);
  const numbers = new Numbers(scanner, encoding !== "ascii", encoding === "binary_little_endian");
  numbers.begin();
  const once = (name: string): Element | undefined => elements.find((element) => element.name === name);
  const vertices = once("vertex") ?? scanner.fail("the header has no vertex element", 0);
  const faces = once("face")?.count ? once("face") : once("tristrips");
  const read = new Map<Element, Float64Array[]>();
  for (const element of elements) {
    const { name, count, properties, at } = element;
    scanner.tokenAt = at;
    numbers.roomFor(count, `elements ${quoted(name)}`, properties.length, 1);
    if (element !== vertices && element !== faces && count > 0) mesh.ignored.add(`element ${quoted(name)}`);
    scanner.countsBytes = numbers.binary;
    const addFace = element === faces ? faceReader(numbers, mesh, vertices.count, name === "tristrips") : undefined;
    read.set(element, readRows(numbers, mesh, element, addFace));
    scanner.countsBytes = false;
  }

  const axes = ["x", "y", "z"].map((axis) =>
    vertices.properties.findIndex(({ name, length }) => !length && name.toLowerCase() === axis),
  );
  if (axes[0] < 0 || axes[1] < 0) scanner.fail("the vertices lack x or y", vertices.at);
  const columns = read.get(vertices)!;
  for (let point = 0; point < vertices.count; point++) {
    for (const axis of axes) {
      const coordinate = axis < 0 ? 0 : columns[axis][point];
      if (!Number.isFinite(coordinate)) scanner.fail(`point ${point} has the coordinate ${coordinate}`, vertices.at);
      mesh.points.push(coordinate);
    }
  }
  addArrays(mesh, "points", vertices, columns, axes);
  if (faces?.name === "face" && faces.count === mesh.elementCount)
    addArrays(mesh, "cells", faces, read.get(faces)!, []);
}

function readHeader(scanner: Scanner): { encoding: string; elements: Element[] } {
  scanner.expect("ply");
  const readType = (): NumberType => {
    const name = scanner.keyword("a number type");
    return TYPE_NAMES.get(name) ?? numberType(name) ?? scanner.fail(`unknown number type ${quoted(name)}`);
  };
  const elements: Element[] = [];
  let encoding: string | undefined;
  for (let word; (word = scanner.keyword("end_header")) !== "end_header";) {
    const at = scanner.tokenAt;
    const last = elements.at(-1);
    if (word === "format") {
      encoding = scanner.keyword("the format");
      if (!ENCODINGS.includes(encoding)) scanner.fail(`the format must be one of ${ENCODINGS.join(", ")}`);
    } else if (word === "element") {
      elements.push({ name: scanner.keyword("a name"), count: scanner.count("elements", 0), properties: [], at });
    } else if (word === "property" && last) {
      const length = scanner.accept("list") ? readType() : undefined;
      if (length && isReal(length)) scanner.fail("the length of a list must be an integer");
      last.properties.push({ length, type: readType(), name: scanner.label("a name") });
    } else if (word !== "comment" && word !== "obj_info") {
      scanner.fail(`expected element, property or end_header, but found ${quoted(word)}`);
    }
    if (elements.length > MAX_SECTIONS || (last?.properties.length ?? 0) > MAX_COLUMNS)
      scanner.fail("the header is too long", at, "limit");
    scanner.toLineEnd();
  }
  return { encoding: encoding ?? scanner.fail("the header has no format"), elements };
}

/** Returns a column for each property, which is empty for a list. `addFace` reads the list of vertices. */
function readRows(
  numbers: Numbers,
  mesh: MeshBuilder,
  { count, properties, at }: Element,
  addFace?: (type: NumberType, size: number) => void,
): Float64Array[] {
  const columns = properties.map(({ length }) => new Float64Array(length ? 0 : count));
  const lists = properties.filter(({ length }) => length);
  const corners = addFace && (lists.find(({ name }) => /^vertex_ind/i.test(name)) ?? lists[0]);
  if (addFace && !corners) numbers.scanner.fail("the faces have no list of vertices", at);
  for (const { name } of lists.filter((list) => list !== corners)) mesh.ignored.add(`list ${quoted(name)}`);
  for (let row = 0; row < count && properties.length > 0; row++) {
    for (let k = 0; k < properties.length; k++) {
      const { type, length } = properties[k];
      if (!length) columns[k][row] = numbers.sample(type, "a number");
      else if (properties[k] === corners) addFace!(type, numbers.count(length, "vertices of a face", 1, 1));
      else numbers.skip(type, numbers.count(length, "items of a list", 1, 1));
    }
  }
  return columns;
}

function faceReader(
  numbers: Numbers,
  mesh: MeshBuilder,
  points: number,
  strips: boolean,
): (type: NumberType, size: number) => void {
  const nodes = new IntList();
  return (type, size) => {
    nodes.length = 0;
    for (let left = size; left > 0; left--) {
      const node = numbers.read(type, "a vertex number");
      // -1 starts a further strip.
      if (strips && node === -1) nodes.length = 0;
      else if (node >= 0 && node < points && Number.isInteger(node)) nodes.push(node);
      else numbers.scanner.fail(noSuchPoint(node, points, 0));
      if (strips && nodes.length > 2) mesh.addStripTriangle(nodes.items, nodes.length - 1);
    }
    if (!strips) mesh.addPolygon(nodes.items, nodes.length);
  };
}

/** Three properties in a row that are named as the parts of a vector are one array. */
function addArrays(
  mesh: MeshBuilder,
  place: Place,
  { properties }: Element,
  columns: Float64Array[],
  axes: number[],
): void {
  for (let k = 0; k < properties.length; k++) {
    const { name, type, length } = properties[k];
    if (length || axes.includes(k)) continue;
    const whole = name === "nx" ? "normal" : name.replace(/_x$/, "");
    if (componentNames(whole, 3).every((part, c) => properties[k + c]?.name === part && !properties[k + c].length)) {
      const vectors = new Float64Array(3 * columns[k].length).map((_, at) => columns[k + (at % 3)][Math.floor(at / 3)]);
      mesh.arrays.add(place, whole, 3, type, vectors);
      k += 2;
    } else mesh.arrays.add(place, name, 1, isColour(name) && type === "UInt8" ? "Int32" : type, columns[k]);
  }
}
