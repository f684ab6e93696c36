// Exodus II: its nodes and its blocks of elements.
import { range } from "../../base/lists.js";
import { counted, grouped, quoted, some } from "../../base/words.js";
import { ElementList } from "../abaqus/element-list.js";
import { MAX_NUMBER } from "../limits.js";
import { type MeshBuilder, noSuchPoint } from "../reading/mesh-builder.js";
import type { FileSource } from "../reading/source.js";
import { isShell, midNodesAmong, topologyOf } from "./elements.js";
import { type NetCdf, withNetCdf } from "./netcdf.js";
import { type Block, headingsOf, readSets, type Reading } from "./sets.js";
import { readVariables } from "./variables.js";

/** What is left unread, by how the names of its variables start. */
const OTHERS: [RegExp, string][] = [
  [/^(ebconn|edgconn)/, "edge blocks"],
  [/^(fbconn|facconn)/, "face blocks"],
  [/^edge_es/, "edge sets"],
  [/^face_fs/, "face sets"],
  [/^(node|elem|edge|face)_map\d/, "maps of numbers"],
  [/^(nattrb|[nsef]l?sattrb)/, "attributes of nodes and sets"],
  [/^vals_[a-z]?set_var|^vals_(elset|edge|face)_var/, "variables on sets"],
  [/^(eb|ns|ss)_prop(?!1$)/, "properties of blocks and sets"],
  [/^frame_/, "coordinate frames"],
  [/^assembly_/, "assemblies"],
  [/^[ne]_comm_/, "links to the other parts of a parallel mesh"],
  [/^info_records/, "information records"],
];

/** Returns how many coordinates a node has. */
function readNodes({ source, file, mesh }: Reading): number {
  const axes = file.shapeOf("coordx")
    ? ["coordx", "coordy", "coordz"].filter((name) => file.shapeOf(name)).map((name) => file.numbers(name))
    : range(Math.min(3, file.shapeOf("coord")?.[0] ?? 0)).map((row) => file.numbers("coord", row));
  if (axes.length === 0) source.fail("this NetCDF file has no coordinates of nodes, so it is no Exodus mesh");
  const count = axes[0].length;
  const points = mesh.points.extended(3 * count);
  for (let point = 0; point < count; point++) {
    for (let c = 0; c < 3; c++) {
      points[3 * point + c] = c < axes.length ? axes[c][point] : 0;
      if (!Number.isFinite(points[3 * point + c])) source.fail(`node ${point + 1} has no finite ${"xyz"[c]}`);
    }
  }
  return axes.length;
}

/** The numbers that users know nodes or elements by. Without a map, those are their places. */
function readNumbers({ file, mesh }: Reading, name: string, count: number): Float64Array {
  const given = file.shapeOf(name) && file.numbers(name);
  const isValid = (number: number, k: number, all: Float64Array): boolean =>
    Number.isInteger(number) && number > (all[k - 1] ?? 0) && number <= MAX_NUMBER;
  if (given?.length === count && given.toSorted().every(isValid)) return given;
  if (given)
    mesh.warnings.add(
      `its ${name} has not one distinct number from 1 to ${grouped(MAX_NUMBER)} for each, so it is left out`,
    );
  return new Float64Array(count).map((_, place) => place + 1);
}

/** Those that are the same for all the elements of a block, such as a shell's thickness. */
function readAttributes({ file, mesh }: Reading, place: number, title: string): [string, number][] {
  const [, width = 0] = file.shapeOf(`attrib${place}`) ?? [];
  if (width === 0) return [];
  const [values, names] = [file.numbers(`attrib${place}`), file.texts(`attrib_name${place}`)];
  if (width <= MAX_ATTRIBUTES && values.every((value, k) => Number.isFinite(value) && value === values[k % width]))
    return Array.from(values.subarray(0, width), (value, k) => [names[k] ?? "", value]);
  mesh.ignored.add(`attributes of block ${title}, which differ between its elements`);
  return [];
}

const MAX_ATTRIBUTES = 256;

function readBlocks(reading: Reading, space: number): Block[] {
  const { source, file, mesh, elements } = reading;
  return headingsOf(reading, "eb").map((heading, k): Block => {
    const [name, first] = [`connect${k + 1}`, elements.length];
    const title = heading.name ? quoted(heading.name) : String(heading.number);
    const [count = 0, size = 0] = file.shapeOf(name) ?? [];
    if (count === 0) return { heading, title, place: k + 1, first, count };
    const type = file.textAttribute(name, "elem_type");
    const topology =
      topologyOf(type, size, space) ??
      source.fail(
        `block ${title} has elements of type ${quoted(type)} with ${counted(size, "node")}, which is not supported`,
      );
    const numbers = file.numbers(name);
    if (numbers.length !== count * size) source.fail(`the variable ${name} must have a row of nodes for each element`);
    const nodes = new Int32Array(numbers.length);
    numbers.forEach((number, at) => {
      if (!(Number.isInteger(number) && number >= 1 && number <= mesh.pointCount))
        source.fail(
          `in element ${Math.floor(at / size) + 1} of block ${title}, ${noSuchPoint(number, mesh.pointCount, 1)}`,
        );
      nodes[at] = number - 1;
    });
    for (let at = 0; at < nodes.length; at += size)
      elements.add(topology.like, nodes.subarray(at, at + topology.like.corners));
    const block = { type: `${topology.family}${size}`, attributes: readAttributes(reading, k + 1, title) };
    return { heading: { ...heading, block }, title, place: k + 1, first, count, topology, nodes };
  });
}

/** Makes a group of a block, and notes its mid nodes. Returns how many of its elements are left out. */
function addBlock({ mesh, elements }: Reading, { heading, first, count, topology, nodes }: Block): number {
  if (!topology) return (mesh.groups.declare(heading, mesh.dimension), 0);
  const { like } = topology;
  const isLower = like.dimension < mesh.dimension;
  const joins = [mesh.groups.open(isLower ? { ...heading, role: "elements" } : heading)];
  if (isLower || isShell(like)) joins.push(mesh.groups.open({ name: like.name, role: "type" }));
  const size = nodes!.length / count;
  const midNodes = midNodesAmong(like, size);
  if (midNodes.length > 0 && like.corners + midNodes.length < size)
    mesh.ignored.add("nodes within triangles and volumes");
  let lost = 0;
  for (let k = 0; k < count; k++) {
    if (elements.loose.has(first + k)) {
      mesh.groups.excuse(first + k);
      lost++;
      continue;
    }
    for (const join of joins) join(first + k);
    if (midNodes.length > 0) mesh.addMidNodes(nodes!.subarray(k * size, (k + 1) * size), like.corners, midNodes);
    else if (size > like.corners) mesh.secondOrder++;
  }
  return lost;
}

function read(source: FileSource, file: NetCdf, mesh: MeshBuilder): void {
  const elements = new ElementList(mesh);
  const reading = { source, file, mesh, elements };
  const blocks = readBlocks(reading, readNodes(reading));
  elements.settle();
  const cut = blocks
    .filter((block) => addBlock(reading, block) > 0)
    .map(({ heading }) => heading.name || `${heading.number}`);
  if (cut.length > 0)
    mesh.warnings.add(
      `left out ${counted(elements.loose.size, "element")} of ${some("block", cut)}: each must be a cell, or alone on an edge or a face of one`,
    );

  const greatest = (numbers: Float64Array): number => numbers.reduce((a, b) => Math.max(a, b), 0);
  const numbers = readNumbers(reading, "elem_num_map", elements.length);
  mesh.pointNumbers = readNumbers(reading, "node_num_map", mesh.pointCount);
  elements.numbers.pushAll(numbers);
  mesh.metadata.elements = elements.listed(mesh.pointNumbers);
  mesh.metadata.lastNode = greatest(mesh.pointNumbers);
  mesh.metadata.lastElement = greatest(numbers);

  readSets(reading, blocks);
  readVariables(reading, blocks);
  for (const name of file.unread) for (const [pattern, what] of OTHERS) if (pattern.test(name)) mesh.ignored.add(what);
}

export function readExodus(source: FileSource, mesh: MeshBuilder): void {
  withNetCdf(source, (file) => read(source, file, mesh));
}
