import type { Journal } from "../../gmap/journal.js";
import { Patch, type PatchCell } from "./patch.js";
import { FLAT, relax, scoreOf } from "./relax.js";

/** Puts back the vertices of every cell that is now worse than `floor`, until none is. */
function holdFloor(patch: Patch, floor: number, start: Float64Array): void {
  const { points, cells } = patch;
  for (let suspects = cells; suspects.length > 0;) {
    const restored = new Set<number>();
    for (const { nodes } of suspects.filter((cell) => patch.qualityOf(cell) < floor)) {
      for (const node of nodes) {
        if ([0, 1, 2].some((c) => points[3 * node + c] !== start[3 * node + c])) restored.add(node);
        points.set(start.subarray(3 * node, 3 * node + 3), 3 * node);
      }
    }
    suspects = cells.filter(({ nodes }) => nodes.some((node) => restored.has(node)));
  }
}

/** Relaxes a patch, but leaves no cell worse than the worst was. */
export function improve(patch: Patch, rounds: number, enough?: number): void {
  const floor = patch.worst;
  const start = patch.points.slice();
  relax(patch, rounds, enough);
  holdFloor(patch, floor, start);
}

/** Smooths some vertices of a classified map that is oriented, and returns how many moved. */
export function smoothVertices(journal: Journal, vertices: Iterable<number>, rounds: number): number {
  const patch = new Patch(journal.map, vertices);
  improve(patch, rounds);
  return patch.store(journal).length;
}

/** How many rings of cells about a tangled one may be moved to mend it. */
const RINGS = 3;
/** Mending stops at this quality, so that it moves little. */
const MENDED = 0.1;

export function tangledIn(patch: Patch): PatchCell[] {
  return patch.cells.filter((cell) => !(patch.qualityOf(cell) > FLAT));
}

/**
 * Untangles the cells about some vertices by moving what is near the tangled ones. `counts` says which cells to mind.
 * Returns a dart of each vertex that moved, and of a cell that is still tangled if there is one.
 */
export function mend(
  journal: Journal,
  vertices: readonly number[],
  counts?: (cell: PatchCell) => boolean,
): { moved: number[]; tangled?: number } {
  const { map } = journal;
  const patchAround = (darts: Iterable<number>): Patch => new Patch(map, darts, counts);
  const cornersOf = (patch: Patch, cells: PatchCell[]): number[] =>
    [...new Set(cells.flatMap(({ nodes }) => nodes))].map((node) => patch.darts[node]);
  let patch = patchAround(vertices);
  let moved: number[] = [];
  for (let rings = 1; rings <= RINGS && tangledIn(patch).length > 0; rings++) {
    patch = patchAround(cornersOf(patch, tangledIn(patch)));
    for (let ring = 1; ring < rings; ring++) patch = patchAround(cornersOf(patch, patch.cells));
    const before = scoreOf(patch);
    const start = patch.points.slice();
    relax(patch, 10, MENDED);
    if (scoreOf(patch) > before) moved = moved.concat(patch.store(journal));
    else patch.points.set(start);
  }
  return { moved, tangled: tangledIn(patch).at(0)?.dart };
}
