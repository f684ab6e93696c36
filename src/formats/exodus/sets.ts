// Reads the node sets, side sets and element sets of an Exodus file.
import { quoted } from "../../base/words.js";
import { Way } from "../../mesh/windings.js";
import type { ElementList } from "../abaqus/element-list.js";
import { SetGroups } from "../abaqus/sets.js";
import { Names } from "../names.js";
import type { Heading } from "../reading/group-list.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";
import type { FileSource } from "../reading/source.js";
import { isShell, sideNumbers, type Topology } from "./elements.js";
import type { NetCdf } from "./netcdf.js";

export interface Reading {
  source: FileSource;
  file: NetCdf;
  mesh: MeshBuilder;
  elements: ElementList;
}

export interface Block {
  heading: Heading;
  /** What messages call it. */
  title: string;
  /** Among the blocks, from 1. */
  place: number;
  /** Of its elements. */
  first: number;
  count: number;
  /** An empty block has neither. */
  topology?: Topology;
  /** All the points of each element in turn. */
  nodes?: Int32Array;
}

/** The id and the name of each block or set of one kind. */
export function headingsOf({ source, file, mesh }: Reading, kind: "eb" | "ns" | "ss" | "els"): Heading[] {
  const [count = 0] = file.shapeOf(`${kind}_prop1`) ?? [];
  mesh.groups.allow(count);
  if (count === 0) return [];
  const given = file.texts(`${kind}_names`);
  const names = new Names();
  return Array.from(file.numbers(`${kind}_prop1`), (number, k) => {
    if (!Number.isSafeInteger(number))
      source.fail(`${kind}_prop1 has the id ${number}, which is no integer of 53 bits`);
    const name = given[k] ? names.unique(given[k]) : undefined;
    if (name && name !== given[k])
      mesh.warnings.add(`two have the name ${quoted(given[k])}, so one is read as ${quoted(name)}`);
    return { name, number };
  });
}

/** The places, from 0, that a variable lists from 1. A set that has no such variable is empty. */
function placesIn({ source, file }: Reading, name: string, what: string, count: number): Int32Array {
  return Int32Array.from(file.shapeOf(name) ? file.numbers(name) : [], (number) =>
    Number.isInteger(number) && number >= 1 && number <= count
      ? number - 1
      : source.fail(`${name} has ${what} ${number}, but those are numbered from 1 to ${count}`),
  );
}

/** Writers fill these with 1, or with 0, when they have nothing to say. */
function checkFactors({ file, mesh }: Reading, name: string, { name: set, number }: Heading): void {
  const factors = file.shapeOf(name) ? file.numbers(name) : [];
  if (![0, 1].some((usual) => factors.every((factor) => factor === usual)))
    mesh.ignored.add(`distribution factors of set ${set ? quoted(set) : number}`);
}

/** libMesh numbers the edges of a triangle in space from 1, as Exodus does only in the plane. */
function edgesStartFromOne(sets: { members: Int32Array; sides: Float64Array }[], topologies: Topology[]): boolean {
  const isOpen = (element: number): boolean => topologies[element].hasFaces && !isShell(topologies[element].like);
  const used = sets.map(({ members, sides }) => new Set(sides.filter((_, k) => isOpen(members[k]))));
  return used.every((own) => !own.has(4) && !own.has(5)) && used.some((own) => own.has(3) && own.size > 1);
}

function readSideSets(reading: Reading, topologies: Topology[]): void {
  const { source, file, mesh, elements } = reading;
  const groups = new SetGroups(elements, new Uint8Array(0), false);
  const sets = headingsOf(reading, "ss").map((heading, k) => {
    const members = placesIn(reading, `elem_ss${k + 1}`, "element", elements.length);
    const sides = members.length > 0 ? file.numbers(`side_ss${k + 1}`) : new Float64Array(0);
    if (sides.length !== members.length)
      source.fail(`side_ss${k + 1} must have a side for each element of elem_ss${k + 1}`);
    checkFactors(reading, `dist_fact_ss${k + 1}`, heading);
    return { heading, members, sides };
  });
  const isPlain = edgesStartFromOne(sets, topologies);
  if (isPlain) mesh.warnings.add("sides 1 to 3 of its triangles are read as their edges, since it has no sides 4 or 5");
  sets.forEach(({ heading: given, members, sides }, set) => {
    if (members.length === 0) mesh.groups.declare({ ...given, role: "surface" }, mesh.dimension - 1);
    members.forEach((element, k) => {
      const { like, family } = topologies[element];
      const hasFaces = topologies[element].hasFaces && (isShell(like) || !isPlain);
      const heading: Heading = { ...given, role: like.dimension < mesh.dimension ? "skin" : "surface" };
      const side = sideNumbers({ like, family, hasFaces }).indexOf(sides[k]);
      if (like.shape === undefined || elements.loose.has(element))
        mesh.ignored.add("sides of beams and of elements that are left out");
      else if (side >= 0) groups.addSide(heading, element, side);
      else if (hasFaces && (sides[k] === 1 || sides[k] === 2))
        groups.addFace(heading, element, sides[k] === 1 ? Way.asListed : Way.against);
      else
        source.fail(
          `side_ss${set + 1} has side ${sides[k]} of element ${element + 1}, and a ${family} has no such side`,
        );
    });
  });
}

export function readSets(reading: Reading, blocks: Block[]): void {
  const { mesh, elements } = reading;
  const topologies = blocks.flatMap(({ topology, count }) => new Array<Topology>(count).fill(topology!));
  headingsOf(reading, "els").forEach((heading, k) => {
    const [highest, lower] = [mesh.groups.open(heading), mesh.groups.open({ ...heading, role: "elements" })];
    for (const element of placesIn(reading, `elem_els${k + 1}`, "element", elements.length))
      if (!elements.loose.has(element))
        (topologies[element].like.dimension < mesh.dimension ? lower : highest)(element);
  });
  readSideSets(reading, topologies);
  headingsOf(reading, "ns").forEach((heading, k) => {
    mesh.groups.declare(heading, 0, true);
    mesh.groups.addNodeSet(heading, placesIn(reading, `node_ns${k + 1}`, "node", mesh.pointCount));
    checkFactors(reading, `dist_fact_ns${k + 1}`, heading);
  });
}
