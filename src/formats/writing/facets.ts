// The faces of a mesh's volumes, or the edges of its faces, for formats that refer to those by their cell.
import { IntList } from "../../base/lists.js";
import { facesOf, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { nodesOf } from "../../mesh/point-lists.js";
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
