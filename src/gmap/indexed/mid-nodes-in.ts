// Puts the mid nodes of an indexed mesh on its map.
import type { Warn } from "../../base/errors.js";
import { withMember } from "../../base/sets.js";
import { some } from "../../base/words.js";
import type { DataArray, IndexedMesh } from "../../mesh/indexed-mesh.js";
import type { MidNodes } from "../../mesh/second-order/mid-nodes.js";
import { attach } from "../attributes/attach.js";
import { forEachSpan, MID_NODES, UNNUMBERED } from "../attributes/mid-nodes.js";
import type { GMap } from "../gmap.js";

/** One number of the mean of some rows of an array. */
export function meanOf(values: Float64Array, width: number, rows: ArrayLike<number>, count: number, c: number): number {
  let sum = 0;
  for (let k = 0; k < count; k++) sum += values[width * rows[k] + c];
  return sum / count;
}

/** Whether each mid node has what it would be given from its corners, but for rounding. */
function isInterpolated({ values, width }: DataArray, midNodes: MidNodes): boolean {
  const tolerance = 1e-6 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return midNodes.points.every((point, node) => {
    const corners = midNodes.cornersOf(node);
    for (let c = 0; c < width; c++)
      if (Math.abs(values[width * point + c] - meanOf(values, width, corners, corners.length, c)) > tolerance)
        return false;
    return true;
  });
}

/** The map is new, and has the mesh's groups. `pointOf` has the point of each vertex slot. */
export function storeMidNodes(map: GMap, mesh: IndexedMesh, pointOf: Int32Array, warn: Warn): void {
  const midNodes = mesh.midNodes!;
  const { points } = midNodes;
  const nodeSets = new Int32Array(mesh.groups.some(({ nodeSet }) => nodeSet) ? mesh.points.length / 3 : 0);
  mesh.groups.forEach(({ nodeSet, members }, id) => {
    if (nodeSet) for (const point of members) nodeSets[point] = withMember(nodeSets[point], id);
  });
  for (let dimension = 1; dimension <= (midNodes.isComplete ? map.dimension : 1); dimension++) {
    const specs = MID_NODES[dimension];
    const [offsets, numbers] = [attach(map, specs.offset), attach(map, specs.number)];
    const sets = nodeSets.length > 0 ? attach(map, specs.sets) : undefined;
    forEachSpan(map, dimension, (cell, { items, length }) => {
      for (let k = 0; k < length; k++) items[k] = pointOf[map.vertices.slotOf[items[k]]];
      const point = points[midNodes.placeOf(items, length)];
      if (point === undefined) return;
      const slot = offsets.layer.slotOf[cell];
      for (let c = 0; c < 3; c++)
        offsets.values[3 * slot + c] = mesh.points[3 * point + c] - meanOf(mesh.points, 3, items, length, c);
      numbers.values[slot] = mesh.pointNumbers?.[point] || UNNUMBERED;
      if (sets) sets.values[slot] = nodeSets[point];
    });
  }
  const richer = mesh.pointData.filter((array) => !isInterpolated(array, midNodes)).map(({ name }) => name);
  if (richer.length > 0)
    warn(`read ${some("array", richer)} at the corners only; mid-side nodes get values from those`);
}
