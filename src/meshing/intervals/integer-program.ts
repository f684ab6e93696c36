// Interval assignment by integer programming, with HiGHS.
import type { Highs } from "highs";
import { DipusError } from "../../base/errors.js";
import type { IntervalProblem, Sum } from "./problem.js";

/** Filled by `loadSolver`. */
export const loadedSolver: { solver?: Highs } = {};

/**
 * A curve's distance from its goal costs more past each of these shares of the goal, so that no one curve bears it all.
 */
const BENDS = [0, 0.1, 0.25, 0.5, 1];
/** The bound on branch and bound. It counts nodes and not time, so that every machine finds the same intervals. */
const MOST_NODES = 2000;

/**
 * The intervals of each curve: near the goals, and meeting every constraint. Nothing if none are found. The solver must
 * have been loaded.
 */
export function assignByIntegerProgram({
  goals,
  least,
  fixed,
  evenSums,
  equalities,
}: IntervalProblem): number[] | undefined {
  const { solver } = loadedSolver;
  if (!solver)
    throw new DipusError("usage", 'meshing with hexahedra needs "await loadMeshing()" from dipus/brep first');
  const textOf = (sum: Sum): string =>
    [...sum].map(([curve, factor]) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} n${curve}`).join(" ");
  const costs = goals.flatMap((wanted, curve) => {
    const goal = Math.max(wanted, least[curve]);
    return BENDS.flatMap((bend, k) => [
      `c${curve}_${k} - n${curve} >= ${-goal * (1 + bend)}`,
      `c${curve}_${k} + n${curve} >= ${goal / (1 + bend)}`,
    ]);
  });
  const program = [
    "Minimize",
    goals.flatMap((_, curve) => BENDS.map((_, k) => `+ ${k + 1} c${curve}_${k}`)).join("\n"),
    "Subject To",
    ...costs,
    ...equalities.map((sum) => `${textOf(sum)} = 0`),
    ...evenSums.map((sum, k) => `${textOf(sum)} - 2 h${k} = 0`),
    "Bounds",
    ...least.map((count, curve) => (fixed?.has(curve) ? `n${curve} = ${fixed.get(curve)}` : `n${curve} >= ${count}`)),
    "General",
    ...least.map((_, curve) => `n${curve}`),
    ...evenSums.map((_, k) => `h${k}`),
    "End",
  ];
  const { Columns } = solver.solve(program.join("\n"), { mip_max_nodes: MOST_NODES, mip_rel_gap: 0.02 });
  const intervals = least.map((_, curve) =>
    Math.round((Columns[`n${curve}`] as { Primal?: number } | undefined)?.Primal ?? NaN),
  );
  const totalOf = (sum: Sum): number =>
    [...sum].reduce((total, [curve, factor]) => total + factor * intervals[curve], 0);
  const holds =
    intervals.every((count, curve) => (fixed?.has(curve) ? count === fixed.get(curve) : count >= least[curve])) &&
    equalities.every((sum) => totalOf(sum) === 0) &&
    evenSums.every((sum) => totalOf(sum) % 2 === 0);
  return holds ? intervals : undefined;
}
