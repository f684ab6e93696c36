// Raises the worst hexahedra of a mesh, one place at a time, by the scaled Jacobian itself.
import { range } from "../../base/lists.js";
import { type GuidedMesh, Part } from "./guided.js";
import { optimise } from "./optimiser.js";

/** Cells with this scaled Jacobian are left alone. */
const GOOD = 0.58;
/** The passes have ever greater powers. Each takes the cells that are within its band of the worst, or of `CRAMPED`. */
const PASSES = [
  { rings: 1, powers: [4, 8], band: 1 },
  { rings: 2, powers: [8, 16], band: 0.1 },
  { rings: 2, powers: [16, 16], band: 0.04 },
];
/** Where a cell is worse than this, the cells may go on changing their proportions from round to round. */
const CRAMPED = 0.3;
/** The rest of the cost, beside the skew, keeps edges from shrinking to nothing. */
const ROUND = { softening: 0.005, steps: 25, reach: 0.3, skewShare: 0.93 };
/** A tangle is opened with the plain distortion, since a cell without a length has no skew. */
const UNTANGLING = { steps: 30, reach: 0.5, skewShare: 0, power: 1 };
/** Its rounds have ever less softening. A glance has only two of them. */
const SOFTENINGS = [0.05, 0.02, 0.005, 0.001, 0.0002];
const GLANCE_SOFTENINGS = [0.02, 0.002];
/** How often a tangle that those rounds leave is loosened, before they are run again. */
const LOOSENING_SWEEPS = 4;
/** A pass moves no more vertices in all than this times those of the mesh, or than `LEAST_BUDGET`. */
const BUDGET = 0.8;
const LEAST_BUDGET = 10_000;
/** The cost of a cell doubles with each this much that it loses. */
const STEEPNESS = 0.03;

function costOf(qualities: readonly number[]): number {
  return qualities.reduce((sum, quality) => sum + 2 ** ((quality > 0 ? -quality : 1 - quality) / STEEPNESS), 0);
}

/** Stores the best of some rounds in the mesh, and returns its cost. A glance gives up on a tangle sooner. */
export function raise(part: Part, powers: readonly number[], isGlance = false): number {
  let least = costOf(part.qualities());
  const keepIfBetter = (): void => {
    const cost = costOf(part.qualities());
    if (!(cost < least)) return;
    least = cost;
    part.store();
  };
  const isTangled = (): boolean => part.qualities().some((quality) => !(quality > 0));
  const untangle = (): void => {
    for (const softening of isGlance ? GLANCE_SOFTENINGS : SOFTENINGS) {
      if (!isTangled()) break;
      part.adoptProportions();
      optimise(part, { ...UNTANGLING, softening });
      keepIfBetter();
    }
  };
  untangle();
  if (!isGlance && isTangled()) {
    part.loosen(LOOSENING_SWEEPS);
    untangle();
  }
  for (const power of isTangled() ? [] : powers) {
    if (part.qualities().some((quality) => quality < CRAMPED)) part.adoptProportions();
    optimise(part, { ...ROUND, power });
    keepIfBetter();
  }
  return least;
}

/**
 * Smooths the vertices about each poor cell, the worst first, and keeps what makes the worst cells there better. The vertices on
 * walls must be on their guides, and stay so. The cells may be tangled.
 */
export function polish(mesh: GuidedMesh): void {
  for (const { rings, powers, band } of PASSES) {
    const qualities = mesh.hexes.map((_, cell) => mesh.qualityOf(cell));
    const bar = Math.min(
      GOOD,
      Math.max(
        CRAMPED,
        qualities.reduce((a, b) => Math.min(a, b || 0)),
      ) + band,
    );
    const poor = range(qualities.length).filter((cell) => !(qualities[cell] > bar));
    const treated = new Set<number>();
    let budget = Math.max(LEAST_BUDGET, BUDGET * mesh.cellsAt.length);
    for (const cell of poor.sort((a, b) => qualities[a] - qualities[b])) {
      if (budget < 0) break;
      if (mesh.hexes[cell].every((node) => treated.has(node)) || mesh.qualityOf(cell) > bar) continue;
      const free = mesh.verticesAbout(mesh.hexes[cell], rings);
      raise(new Part(mesh, free), powers);
      for (const vertex of mesh.verticesAbout(mesh.hexes[cell], Math.max(1, rings - 1))) treated.add(vertex);
      budget -= free.size;
    }
  }
}
