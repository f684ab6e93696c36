// What VTK marks as no part of a data set: the copies that one piece has of another's cells, and blanked cells and points.
import { counted } from "../../base/words.js";
import type { MeshBuilder } from "../reading/mesh-builder.js";

/** Of the bits of `vtkGhostType`: a cell that is a copy, is stood for by finer ones, or is hidden; and a hidden point. */
const ABSENT_CELL = 1 | 8 | 32;
export const HIDDEN_POINT = 2;

export const GHOST_TYPE = "vtkGhostType";
/** Before VTK 6.3 it counted the layers of copies instead. */
export const GHOST_LEVELS = "vtkGhostLevels";

export interface Ghosts {
  /** As `vtkGhostType` has them, by element. */
  cells?: Float64Array;
  points?: Float64Array;
}

/** A cell with a hidden point is hidden too. */
export function leaveOutGhosts(mesh: MeshBuilder, { cells, points }: Ghosts): void {
  const isHidden = (point: number): boolean => (points![point] & HIDDEN_POINT) !== 0;
  const hidesPoints = points?.some((_, point) => isHidden(point));
  const count = mesh.leaveOut(
    (element) =>
      ((cells?.[element] ?? 0) & ABSENT_CELL) !== 0 || (!!hidesPoints && mesh.pointsOf(element).some(isHidden)),
  );
  if (count > 0) mesh.warnings.add(`left out ${counted(count, "ghost or blanked cell")}`);
}

/**
 * For each point of a cell, that of an earlier piece which lies at the very same place, or itself. `starts` has the first point
 * of each piece. A place where one piece has two points is on a crack, and stays as it is.
 */
function twinsAcrossPieces(mesh: MeshBuilder, starts: number[]): Int32Array {
  const isUsed = new Uint8Array(mesh.pointCount);
  for (let element = 0; element < mesh.elementCount; element++)
    if (mesh.dimensions.items[element] >= 0) for (const point of mesh.pointsOf(element)) isUsed[point] = 1;
  const xyz = mesh.points.items;
  const compare = (a: number, b: number): number =>
    xyz[3 * a] - xyz[3 * b] || xyz[3 * a + 1] - xyz[3 * b + 1] || xyz[3 * a + 2] - xyz[3 * b + 2];
  const twins = Int32Array.from(isUsed.keys());
  const pieces = new Int32Array(twins.length);
  starts.forEach((start, piece) => pieces.fill(piece, start, starts[piece + 1]));
  const sorted = twins.filter((point) => isUsed[point]).sort((a, b) => compare(a, b) || a - b);
  for (let from = 0, to = 1; from < sorted.length; from = to++) {
    while (to < sorted.length && compare(sorted[from], sorted[to]) === 0) to++;
    const same = sorted.subarray(from, to);
    if (same.every((point, k) => k === 0 || pieces[point] !== pieces[same[k - 1]]))
      for (const point of same) twins[point] = same[0];
  }
  return twins;
}

/** Pieces with ghosts are parts of one mesh, and are joined. Any others may be bodies that touch. */
export function joinPieces(mesh: MeshBuilder, starts: number[], haveGhosts: boolean): void {
  if (starts.length < 2) return;
  const twins = twinsAcrossPieces(mesh, starts);
  const count = twins.reduce((sum, twin, point) => sum + Number(twin !== point), 0);
  if (count === 0) return;
  if (haveGhosts) mesh.replacePoints(twins);
  else mesh.warnings.add(`its pieces touch at ${counted(count, "point")}, and are left apart; weld joins them`);
}
