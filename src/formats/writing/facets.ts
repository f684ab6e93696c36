// The faces of a mesh's volumes, or the edges of its faces, for formats that refer to those by their cell.
import { IntList } from "../../base/lists.js";
import { facesOf, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf, type PointLists, PointSets } from "../../mesh/point-lists.js";
import { REFERENCE_CELLS } from "../../mesh/reference-cells.js";

/** Calls `visit` with the points of each facet of each cell in turn, wound outwards. `side` counts them in the cell. */
export function forEachFacet(mesh: IndexedMesh, visit: (points: IntList, cell: number, side: number) => void): void {
  const { types, offsets, nodes } = mesh;
  const points = new IntList();
  for (let cell = 0; cell < types.length; cell++) {
    const from = offsets[cell];
    const size = offsets[cell + 1] - offsets[cell];
    const standard = REFERENCE_CELLS[types[cell]]?.faces;
    const faces = mesh.dimension === 2 ? undefined : (standard ?? facesOf(types[cell], nodesOf(mesh, cell)));
    for (let side = 0; side < (faces?.length ?? size); side++) {
      points.length = 0;
      if (faces) for (const node of faces[side]) points.push(standard ? nodes[from + node] : node);
      else for (const node of [side, (side + 1) % size]) points.push(nodes[from + node]);
      visit(points, cell, side);
    }
  }
}

/** Whether two lists of the points of one edge or face run the same way. */
export function woundAlike(a: Int32Array, b: Int32Array): boolean {
  return a.length === 2 ? a[0] === b[0] : b[(b.indexOf(a[0]) + 1) % b.length] === a[1];
}

/** For each of some edges or faces: whether to turn it over, so that neighbours face the same way wherever they can. */
export function turnsToAgree(lists: PointLists, rows: Int32Array): Uint8Array {
  const joints = new PointSets();
  const turns = new Uint8Array(rows.length);
  const reached = new Uint8Array(rows.length);
  // A joint is a point of an edge, or an edge of a face. It lists each that meets there, and the way that it passes.
  const meetings: [number, number][][] = [];
  const passes = Array.from(rows, (row, k) => {
    const points = nodesOf(lists, row);
    return Array.from(points, (point, at): [number, number] => {
      const next = points[(at + 1) % points.length];
      const [joint, way] =
        points.length === 2 ? [joints.add([point]), at] : [joints.add([point, next]), Number(point < next)];
      (meetings[joint] ??= []).push([k, way]);
      return [joint, way];
    });
  });
  for (const start of rows.keys()) {
    const front = reached[start] ? [] : [start];
    reached[start] = 1;
    for (const k of front) {
      for (const [joint, way] of passes[k]) {
        for (const [other, otherWay] of meetings[joint].splice(0)) {
          if (reached[other]) continue;
          reached[other] = 1;
          turns[other] = turns[k] ^ way ^ otherWay ^ 1;
          front.push(other);
        }
      }
    }
  }
  return turns;
}
