// A file knows a cell only by its points. This finds the closed cells of a map that their points do not describe.
import { DipusError } from "../../base/errors.js";
import { pointText } from "../../base/words.js";
import { mean, vecAt } from "../../geometry/vector.js";
import { closedUp, facesOf, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { cellCentre } from "../../mesh/measures.js";
import { nodesOf, repeats } from "../../mesh/point-lists.js";
import { countFaces, hasPlainFaces, unpairedEdge } from "../../mesh/polyhedra.js";
import { CellType } from "../../mesh/reference-cells.js";
import type { GMap } from "../gmap.js";
import { polyhedronBlock } from "./cell-blocks.js";
import { PINCH } from "./pinches.js";

/** Readers close up a cell that has a point twice, which must leave a cell. */
function repeatFlaw(mesh: IndexedMesh, cell: number): string | undefined {
  const faces = closedUp(facesOf(mesh.types[cell], nodesOf(mesh, cell)), mesh.dimension);
  return faces && (mesh.dimension === 2 || polyhedronBlock(faces)) ? undefined : "it comes to one point twice";
}

function polyhedronFlaw(mesh: IndexedMesh, cell: number): string | undefined {
  const nodes = nodesOf(mesh, cell);
  if (!hasPlainFaces(nodes, nodes.length)) return repeatFlaw(mesh, cell);
  const edge = unpairedEdge(nodes, nodes.length);
  if (edge) {
    const place = pointText(mean(edge.map((end) => vecAt(mesh.points, end))));
    return `more than two of its faces meet at ${place}, so they are not one closed surface`;
  }
  return countFaces(nodes, nodes.length) === 2 ? "it has only two faces, which lie on each other" : undefined;
}

/** Throws if a reader would not find the cells of a map in the mesh that was listed from it. */
export function demandReadable(map: GMap, mesh: IndexedMesh): void {
  const { types, offsets, nodes } = mesh;
  // A standard cell or a polygon has distinct vertices, so only a pinch can give it one point twice.
  const isPinched = map.attribute(PINCH.name) !== undefined;
  if (!isPinched && !types.includes(CellType.polyhedron)) return;
  for (let cell = 0; cell < types.length; cell++) {
    const flaw =
      types[cell] === CellType.polyhedron
        ? polyhedronFlaw(mesh, cell)
        : isPinched && repeats(nodes, offsets[cell], offsets[cell + 1] - offsets[cell]) && repeatFlaw(mesh, cell);
    if (!flaw) continue;
    const place = pointText(cellCentre(mesh, cell));
    throw new DipusError("topology", `no mesh file can hold the cell at ${place}: ${flaw}`);
  }
}
