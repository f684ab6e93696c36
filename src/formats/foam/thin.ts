// A case with empty or wedge patches is one cell thick between them, and its edges run straight across.
import { pointText, some } from "../../base/words.js";
import { areaVector, cross, norm, subtract, unit, type Vec, vecAt } from "../../geometry/vector.js";
import { boundsThinMesh, type IndexedMesh } from "../../mesh/indexed-mesh.js";
import { cellCentre } from "../../mesh/measures.js";
import type { Target } from "../writing/target.js";
import type { FoamFaces, LaidPatch } from "./faces.js";

/** The sine of the angle by which an edge may lean. */
const LEAN = 1e-4;

/** Whether each point of one cover is across from a point of the other, square to the plane between them. */
function faceEachOther(front: Vec[], back: Vec[]): boolean {
  const across = unit(subtract(unit(areaVector(back)), unit(areaVector(front))));
  const isSquare = (edge: Vec): boolean => norm(cross(edge, across)) <= LEAN * norm(edge);
  return front.every((start) => back.some((end) => isSquare(subtract(end, start))));
}

export function checkThin(mesh: IndexedMesh, faces: FoamFaces, patches: LaidPatch[], { warn }: Target): void {
  const thin = patches.filter((patch) => boundsThinMesh(patch) && patch.sides.length > 0);
  if (thin.length === 0) return;
  const counts = new Int32Array(mesh.types.length);
  const covers = new Int32Array(2 * counts.length);
  for (const { sides } of thin) {
    for (const side of sides) covers[2 * faces.cellOf(side) + (counts[faces.cellOf(side)]++ % 2)] = side;
  }
  const names = some(
    "patch",
    thin.map(({ name }) => name),
    "patches",
  );
  const thick = counts.findIndex((count) => count < 2 || count % 2 === 1);
  if (thick >= 0)
    return warn(
      `OpenFOAM needs the mesh to be one cell thick across ${names}, and it is not at ${pointText(cellCentre(mesh, thick))}`,
    );
  const cornersOf = (side: number): Vec[] => Array.from(faces.pointsOf(side), (point) => vecAt(mesh.points, point));
  const leaning = counts.findIndex(
    (count, cell) => count === 2 && !faceEachOther(cornersOf(covers[2 * cell]), cornersOf(covers[2 * cell + 1])),
  );
  if (leaning >= 0)
    warn(
      `OpenFOAM needs the edges across ${names} to be square to the mesh, and some lean at ${pointText(cellCentre(mesh, leaning))}`,
    );
}
