// A flat Abaqus input file, for a deck to include. Each group is also a set of nodes, as boundary conditions need.
import { append } from "../../base/lookup.js";
import { some } from "../../base/words.js";
import { areaVector, vecAt } from "../../geometry/vector.js";
import type { Group, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf, PointSets } from "../../mesh/point-lists.js";
import { fitNames, Names } from "../names.js";
import { turnsToAgree, woundAlike } from "../writing/facets.js";
import { groupsOf } from "../writing/membership.js";
import type { Target } from "../writing/target.js";
import { Writer } from "../writing/writer.js";
import { SIDES } from "./elements.js";

const [NUMBER_WIDTH, ITEMS_ON_A_LINE] = [20, 16];

/** A name has 80 ASCII characters at most and starts with a letter. Some readers split at any comma or equals sign. */
function fit(name: string): string {
  const plain = name.replace(/[^ -~]|[",=.]| $/g, "_").replace(/^(?![a-z])/i, "g");
  return plain.length > 80 ? plain.slice(0, 72) : plain;
}

function numberText(value: number): string {
  let text = String(value);
  for (let digits = 15; text.length > NUMBER_WIDTH; digits--) text = value.toExponential(digits);
  return text;
}

/** Plane elements lie in z = 0 and run counter-clockwise. Any other surface is a shell. */
function isPlane(mesh: IndexedMesh): boolean {
  if (mesh.dimension === 3 || mesh.points.some((z, k) => k % 3 === 2 && z !== 0)) return false;
  return mesh.types.every(
    (_, face) =>
      mesh.cohesive?.has(face) ||
      areaVector(Array.from(nodesOf(mesh, face), (node) => vecAt(mesh.points, node)))[2] > 0,
  );
}

export function writeAbaqus(mesh: IndexedMesh, { warn }: Target): Uint8Array[] {
  const writer = new Writer();
  const plane = isPlane(mesh);
  const { dimension, points, types } = mesh;
  writer.line("*HEADING\nWritten by Dipus\n*NODE");
  for (let at = 0; at < points.length; at += 3)
    writer.line(`${at / 3 + 1}, ${Array.from(points.subarray(at, at + 3), numberText).join(", ")}`);
  // Cohesive cells come in blocks of their own.
  const kinds = types.map((type, cell) => 2 * type + Number(!!mesh.cohesive?.has(cell)));
  for (const kind of new Set(kinds)) {
    const family = kind % 2 === 1 ? `COH${dimension}D` : dimension === 3 ? "C3D" : plane ? "CPS" : "S";
    writer.line(`*ELEMENT, TYPE=${family}${nodesOf(mesh, kinds.indexOf(kind)).length}`);
    for (let cell = 0; cell < types.length; cell++) {
      if (kinds[cell] === kind)
        writer.line(
          `${cell + 1}, ${nodesOf(mesh, cell)
            .map((node) => node + 1)
            .join(", ")}`,
        );
    }
  }
  if (mesh.cohesive && dimension === 2 && !plane)
    warn("COH2D4 is for plane elements, and these faces are shells: they do not all run counter-clockwise in z = 0");

  const fitted = fitNames(mesh.groups, fit, warn, new Names(true));
  const nameOf = (name: string): string => fitted(name).replace(/^.*[^\w-].*$/, '"$&"');
  const writeSet = (keyword: string, name: string, members: Int32Array): void => {
    writer.line(`*${keyword}, ${keyword}=${nameOf(name)}`);
    for (let at = 0; at < members.length; at += ITEMS_ON_A_LINE)
      writer.line(
        members
          .subarray(at, at + ITEMS_ON_A_LINE)
          .map((member) => member + 1)
          .join(", "),
      );
  };
  for (const { name, members } of groupsOf(mesh, dimension)) writeSet("ELSET", name, members);
  const sides = sidesOf(mesh);
  for (const { name, members } of groupsOf(mesh, dimension - 1)) {
    writer.line(`*SURFACE, NAME=${nameOf(name)}, TYPE=ELEMENT`);
    const turns = turnsToAgree(mesh.lower[dimension - 1], members);
    members.forEach((row, k) => {
      const [cell, side] = sides[row][turns[k]] ?? sides[row][1 - turns[k]]!;
      writer.line(`${cell + 1}, ${dimension === 3 || plane ? "S" : "E"}${side + 1}`);
    });
  }
  for (const [name, members] of nodeSets(mesh)) writeSet("NSET", name, members);
  const edges = dimension === 3 ? groupsOf(mesh, 1).map(({ name }) => name) : [];
  if (edges.length > 0)
    warn(`the format has no edges of volumes, so it holds only the nodes of ${some("group", edges)}`);
  return writer.finish();
}

/** For each lower cell that is a side of cells: the cell and side where it runs as it is listed, and where it runs back. */
function sidesOf(mesh: IndexedMesh): ([number, number] | undefined)[][] {
  const lower = mesh.lower[mesh.dimension - 1];
  const known = new PointSets();
  for (let row = 0; row < lower.offsets.length - 1; row++) known.add(nodesOf(lower, row));
  const found = Array.from({ length: known.length }, () => [] as [number, number][]);
  const corners = new Int32Array(4);
  for (let cell = 0; cell < mesh.types.length && known.length > 0; cell++) {
    if (mesh.cohesive?.has(cell)) continue;
    SIDES[mesh.types[cell]].forEach((nodes, side) => {
      nodes.forEach((node, k) => (corners[k] = mesh.nodes[mesh.offsets[cell] + node]));
      const row = known.find(corners, nodes.length);
      if (row >= 0)
        found[row][Number(woundAlike(nodesOf(lower, row), corners.subarray(0, nodes.length)))] = [cell, side];
    });
  }
  // A load belongs on the solid, so the side of a cohesive cell serves only where there is no other.
  for (const cell of mesh.cohesive?.keys() ?? []) {
    SIDES[mesh.types[cell]].forEach((nodes, side) => {
      const row = known.find([...new Set(nodes.map((node) => mesh.nodes[mesh.offsets[cell] + node]))]);
      if (found[row]?.length === 0) found[row].push([cell, side]);
    });
  }
  return found;
}

/** For each name: its group of vertices if it has one, and otherwise the points of its cells. */
function nodeSets(mesh: IndexedMesh): Map<string, Int32Array> {
  const byName = new Map<string, Group[]>();
  for (const group of mesh.groups) append(byName, group.name, group);
  const sets = new Map<string, Int32Array>();
  const lastSet = new Int32Array(mesh.points.length / 3).fill(-1);
  for (const [name, groups] of byName) {
    const vertices = groups.filter(({ dimension }) => dimension === 0);
    const points: number[] = [];
    for (const { dimension, members } of vertices.length > 0 ? vertices : groups) {
      for (const row of members) {
        for (const point of dimension === 0 ? [row] : nodesOf(mesh.lower[dimension] ?? mesh, row)) {
          if (lastSet[point] !== sets.size) points.push(point);
          lastSet[point] = sets.size;
        }
      }
    }
    sets.set(name, Int32Array.from(points).sort());
  }
  return sets;
}
