// Finishes a mesh that the grid core has had a part in with the library's `improve`.
import { attempted, DipusError, type Warn } from "../../base/errors.js";
import { range } from "../../base/lists.js";
import { vecAt } from "../../geometry/vector.js";
import { entityAt } from "../../gmap/classification/classification.js";
import type { GMap } from "../../gmap/gmap.js";
import { indexCells } from "../../gmap/indexed/to-indexed.js";
import { assess, betterOf } from "./body/assessment.js";
import type { Body } from "./body/body.js";
import type { Meshed } from "./finishing.js";
import type { Request } from "./request.js";
import { WorkingMesh } from "./working-mesh.js";

/** It works on the cells below this scaled Jacobian, for so many rounds at most. */
const GOOD = 0.45;
const ROUNDS = 4;

/** The points and the cells of a map of hexahedra, whose volumes lie in some solids. */
function cellsOf(map: GMap, solids: WorkingMesh["solids"]): WorkingMesh {
  const { mesh: listed, roots } = indexCells(map, 3);
  const mesh = new WorkingMesh(range(listed.points.length / 3).map((point) => vecAt(listed.points, point)));
  mesh.solids = solids;
  roots.forEach((root, cell) => {
    const { name } = entityAt(map, root, 3);
    mesh.addHex(
      [...listed.nodes.subarray(8 * cell, 8 * cell + 8)],
      solids.findIndex((solid) => solid.name === name),
    );
  });
  return mesh;
}

/**
 * The classified map of a result, and how good that is. `improve` takes seconds and seldom raises a fair cell that the grid core has
 * smoothed, so it runs only if a cell is poor. It knows no tolerances, so its work is measured, and kept only if it is better.
 */
export function improved(body: Body, result: Meshed, request: Request, dartLimit: number, note: Warn): [GMap, Meshed] {
  const plain = (): [GMap, Meshed] => [result.mesh.toMap(dartLimit, note), result];
  if (!result.summary.kinds.includes("grid core") || result.poor.length === 0) return plain();
  request.tell("improving the worst cells");
  const map = result.mesh.toMap(dartLimit, () => {});
  const parameters = { good: GOOD, rounds: ROUNDS, angle: (180 * request.angle) / Math.PI };
  const failure = attempted(() => request.runLibrary("improve", map, parameters));
  if (failure instanceof DipusError) {
    note(`the mesh is as the grid core left it, since improve fails: ${failure.message}`);
    return plain();
  }
  const after = { ...result, ...assess(body, cellsOf(map, result.mesh.solids), request) };
  return betterOf(result, after) === after ? [map, after] : plain();
}
