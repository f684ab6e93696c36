// A file knows a cell only by its points. These are the closed cells of a map that their points do not describe.
import { DipusError } from "../../base/errors.js";
import { pointText } from "../../base/words.js";
import { mean, vecAt } from "../../geometry/vector.js";
import type { IndexedMesh } from "../../mesh/indexed-mesh.js";
import { cellCentre } from "../../mesh/measures.js";
import { nodesOf, repeats } from "../../mesh/point-lists.js";
import { countFaces, hasPlainFaces, unpairedEdge } from "../../mesh/polyhedra.js";
import { CellType } from "../../mesh/reference-cells.js";
import type { GMap } from "../gmap.js";
import { PINCH } from "./pinches.js";

const TWICE = "it comes to one point twice";

function polyhedronFlaw(nodes: Int32Array, points: Float64Array): string | undefined {
  if (!hasPlainFaces(nodes, nodes.length)) return TWICE;
  const edge = unpairedEdge(nodes, nodes.length);
  if (edge) {
    const place = pointText(mean(edge.map((end) => vecAt(points, end))));
    return `more than two of its faces meet at ${place}, so they are not one closed surface`;
  }
  return countFaces(nodes, nodes.length) === 2 ? "it has only two faces, which lie on each other" : undefined;
}

/** Throws if a reader would not find the cells of a map in the mesh that was listed from it. */
export function demandReadable(map: GMap, mesh: IndexedMesh): void {
  const { types, offsets, nodes, points } = mesh;
  // A standard cell or a polygon has distinct vertices, so only a pinch can give it one point twice.
  const isPinched = map.attribute(PINCH.name) !== undefined;
  if (!isPinched && !types.includes(CellType.polyhedron)) return;
  for (let cell = 0; cell < types.length; cell++) {
    const flaw =
      types[cell] === CellType.polyhedron
        ? polyhedronFlaw(nodesOf(mesh, cell), points)
        : isPinched && repeats(nodes, offsets[cell], offsets[cell + 1] - offsets[cell]) && TWICE;
    if (flaw)
      throw new DipusError("topology", `no mesh file can hold the cell at ${pointText(cellCentre(mesh, cell))}: ${flaw}`);
  }
}
