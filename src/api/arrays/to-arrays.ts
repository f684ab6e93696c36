import type { Warn } from "../../base/errors.js";
import { IntList } from "../../base/lists.js";
import { groupedBy, obtain } from "../../base/lookup.js";
import { Names } from "../../formats/names.js";
import { hasMidNodes } from "../../gmap/attributes/mid-nodes.js";
import type { GMap } from "../../gmap/gmap.js";
import { withCarried } from "../../gmap/indexed/carry-out.js";
import { demandReadable } from "../../gmap/indexed/readable.js";
import { indexCells } from "../../gmap/indexed/to-indexed.js";
import type { DataArray, Group, IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists } from "../../mesh/point-lists.js";
import { countFaces } from "../../mesh/polyhedra.js";
import { CELL_NAMES, CellType, polygonType } from "../../mesh/reference-cells.js";
import type { CellArrays, GroupArrays, MeshOutput } from "./types.js";

/** The rows of a mesh's cells in the order that arrays have them in: by type, and then as listed. */
export function cellOrder({ types }: IndexedMesh): Int32Array {
  const order = new IntList();
  for (const type of CELL_NAMES.keys()) types.forEach((own, cell) => own === type && order.push(cell));
  return order.view();
}

function byType(lists: PointLists, rows: Iterable<number>, typeOf: (row: number) => number): CellArrays<Uint32Array> {
  const found = new Map<number, IntList>();
  for (const row of rows) {
    const [type, nodes] = [typeOf(row), nodesOf(lists, row)];
    const list = obtain(found, type, () => new IntList());
    if (type === CellType.polygon) list.push(nodes.length);
    if (type === CellType.polyhedron) list.push(countFaces(nodes, nodes.length));
    for (let k = 0; k < nodes.length; k++) list.push(nodes[k]);
  }
  const inOrder = [...found].sort(([a], [b]) => a - b);
  return Object.fromEntries(inOrder.map(([type, list]) => [CELL_NAMES[type], new Uint32Array(list.view())]));
}

/** With an `order`, row k is the array's row `order[k]`. */
function dataOf(arrays: readonly DataArray[], order?: Int32Array): MeshOutput["pointData"] {
  const names = new Names();
  return Object.fromEntries(
    arrays.map(({ name, width, integer, isUntyped, values }) => {
      const rows = order ? values.map((_, at) => values[width * order[Math.floor(at / width)] + (at % width)]) : values;
      const areLabels = integer && !isUntyped && rows.every((value) => value === (value | 0));
      return [names.unique(name), areLabels ? new Int32Array(rows) : rows];
    }),
  );
}

function partOf({ dimension, nodeSet }: Group, mesh: IndexedMesh): keyof GroupArrays {
  if (dimension === mesh.dimension) return "cells";
  return nodeSet ? "nodeSet" : (["vertices", "edges", "faces"] as const)[dimension];
}

/** Groups of one name and dimension that a file tells apart by their roles become one. */
function groupOf(namesakes: readonly Group[], mesh: IndexedMesh, numberOf: Uint32Array): GroupArrays<Uint32Array> {
  const arrays: GroupArrays<Uint32Array> = {};
  for (const [part, groups] of groupedBy(namesakes, (group) => [partOf(group, mesh)])) {
    const rows = Uint32Array.from(new Set(groups.flatMap(({ members }) => [...members]))).sort();
    const lower = mesh.lower[groups[0].dimension];
    if (part === "faces") arrays.faces = byType(lower, rows, (row) => polygonType(nodesOf(lower, row).length));
    else if (part === "edges") arrays.edges = Uint32Array.from([...rows].flatMap((row) => [...nodesOf(lower, row)]));
    else arrays[part] = part === "cells" ? rows.map((row) => numberOf[row]).sort() : rows;
  }
  return arrays;
}

/** A map's points, highest cells, data and groups. Throws if a cell is open or folded, which only a map can hold. */
export function toArrays(map: GMap, { warn = () => {} }: { warn?: Warn } = {}): MeshOutput {
  const indexing = indexCells(map, map.dimension);
  demandReadable(map, indexing.mesh);
  if (hasMidNodes(map)) warn("the arrays hold the corners of cells, and not their mid-side nodes");
  const mesh = withCarried(map, indexing, warn);
  const order = cellOrder(mesh);
  const numberOf = new Uint32Array(order.length);
  order.forEach((row, number) => (numberOf[row] = number));
  const groups = groupedBy(mesh.groups, ({ name, dimension }) => (dimension <= mesh.dimension ? [name] : []));
  return {
    points: mesh.points,
    cells: byType(mesh, order, (row) => mesh.types[row]),
    pointData: dataOf(mesh.pointData),
    cellData: dataOf(mesh.cellData, order),
    groups: Object.fromEntries(Array.from(groups, ([name, own]) => [name, groupOf(own, mesh, numberOf)])),
  };
}
