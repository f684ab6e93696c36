// Reads and checks the groups that a caller gives as arrays.
import { IntList } from "../../base/lists.js";
import { listed } from "../../base/words.js";
import { facesOf, type Group, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
import { WoundLists } from "../../mesh/windings.js";
import { forEachCell, IndexReader } from "./cells-in.js";
import { checkIndex, checkMultiple, fieldsIn, namedIn, numbersIn, refuse } from "./checks.js";

const PARTS = ["cells", "faces", "edges", "vertices", "nodeSet"] as const;

/** The edges or the faces that groups name. */
class LowerCells {
  readonly wound = new WoundLists();
  /** By row: the points and the place that it was first given with. */
  private readonly given: { points: number[]; place: () => string }[] = [];

  constructor(private readonly dimension: 1 | 2) {}

  add(points: number[], place: () => string): number {
    const row = this.wound.add(Int32Array.from(points));
    this.given[row] ??= { points, place };
    return row;
  }

  /** Refuses the first that is no edge or face of a cell. */
  checkOn(mesh: IndexedMesh): void {
    const { given, wound, dimension } = this;
    if (given.length === 0) return;
    const named = new Set(wound.lists.nodes);
    const found = new Set<number>();
    const look = (points: number[]): void => {
      if (!points.every((point) => named.has(point))) return;
      for (const isTurned of [false, true]) {
        const row = wound.find(Int32Array.from(points), points.length, isTurned);
        if (row >= 0 && isSameRing(given[row].points, points)) found.add(row);
      }
    };
    mesh.types.forEach((type, cell) => {
      for (const face of facesOf(type, nodesOf(mesh, cell))) {
        if (dimension === 2) look(face);
        else face.forEach((point, k) => look([face.at(k - 1)!, point]));
      }
    });
    const stray = given.find((_, row) => !found.has(row));
    if (stray)
      refuse(
        stray.place(),
        `no cell has ${dimension === 1 ? "an edge" : "a face"} through ${listed(stray.points, "and")}`,
      );
  }
}

/** Whether two lists of the same points go through them in one order, forwards or backwards. */
function isSameRing(a: readonly number[], b: readonly number[]): boolean {
  const start = b.indexOf(a[0]);
  return [1, b.length - 1].some((step) => a.every((point, k) => point === b[(start + step * k) % b.length]));
}

function indicesIn(value: unknown, place: string, count: number, item: "point" | "cell"): Int32Array {
  const numbers = numbersIn(value, place);
  for (let at = 0; at < numbers.length; at++) checkIndex(numbers, at, place, count, item);
  return Int32Array.from(numbers);
}

/** The groups of a mesh that has its points and cells, with the edges and faces that they refer to. */
export function groupsIn(given: unknown, mesh: IndexedMesh): Pick<IndexedMesh, "groups" | "lower"> {
  const pointCount = mesh.points.length / 3;
  const edges = new LowerCells(1);
  const faces = new LowerCells(2);
  const readPart = (part: (typeof PARTS)[number], value: unknown, place: string): Omit<Group, "name"> => {
    if (part === "cells")
      return { dimension: mesh.dimension, members: indicesIn(value, place, mesh.types.length, "cell") };
    if (part === "vertices") return { dimension: 0, members: indicesIn(value, place, pointCount, "point") };
    if (part === "nodeSet") return { ...readPart("vertices", value, place), nodeSet: true };
    const rows = new IntList();
    if (part === "faces") {
      if (mesh.dimension === 2) refuse(place, "the faces of a surface are its cells, so give their numbers as cells");
      forEachCell(value, place, ["triangle", "quad", "polygon"], pointCount, (_, points, placeOf) =>
        rows.push(faces.add(points, placeOf)),
      );
      return { dimension: 2, members: rows.view() };
    }
    const reader = new IndexReader(value, place, pointCount);
    checkMultiple(reader.numbers, 2, place, "edge");
    while (!reader.isDone) {
      const start = reader.at;
      rows.push(edges.add(reader.points(2, "edge"), () => reader.placeAt(start)));
    }
    return { dimension: 1, members: rows.view() };
  };
  const groups = namedIn(given, "groups").flatMap(({ name, value, place }) => {
    const fields = fieldsIn(value, place, PARTS);
    const parts = PARTS.filter((part) => fields[part] !== undefined);
    return parts.map((part) => ({ name, ...readPart(part, fields[part], `${place}.${part}`) }));
  });
  edges.checkOn(mesh);
  faces.checkOn(mesh);
  return { groups, lower: [mesh.lower[0], edges.wound.lists, faces.wound.lists].slice(0, mesh.dimension) };
}
