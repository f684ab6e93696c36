// Straight code that finds the left side of a pattern over several cells. Most places fail, so the tests that most often
// fail come first, and a dart is reached only when a test needs it.
import { range } from "../../base/lists.js";
import type { Cluster } from "./cluster.js";

/** Whether the cluster is found with its first dart at `root`. If so, `darts` has them all. */
export type FindCluster = (links: Int32Array, darts: Int32Array, root: number) => boolean;

/** V8 does not optimise the code for a cluster of more darts. */
export const LARGEST_COMPILED = 320;

/** The code also fails if any of the darts numbered `later` is lower than the root. */
export function compileCluster({ steps, darts, left }: Cluster, later: readonly number[]): FindCluster {
  const triples = range(steps.length / 3).map((k) => [...steps.subarray(3 * k, 3 * k + 3)]);
  const ways = new Map(triples.flatMap(([from, label, to]) => (to < 0 ? [[~to, { from, label }] as const] : [])));
  const turns = new Map([0, ...ways.keys()].map((number, turn) => [number, turn]));
  const lines = ["const d0 = root | 0;"];
  const reached = new Set([0]);
  const alpha = (number: number, label: number): string => `(d${number} + links[(d${number} << 2) + ${label}] | 0)`;
  const reach = (number: number): void => {
    if (reached.has(number)) return;
    const { from, label } = ways.get(number)!;
    reach(from);
    lines.push(`const d${number} = ${alpha(from, label)}; if (d${number} === d${from}) return false;`);
    reached.add(number);
  };
  for (const number of later.toSorted((a, b) => turns.get(a)! - turns.get(b)!)) {
    reach(number);
    lines.push(`if (d${number} < d0) return false;`);
  }
  // Within one cell the links nearly always hold. Those between cells show how many lie about an edge or a vertex.
  const isTest = ([from, label, to]: number[]): boolean =>
    to >= 0 && turns.get(to)! > turns.get(from)! && !(ways.get(to)!.from === from && ways.get(to)!.label === label);
  const tests = triples
    .filter(isTest)
    .sort((a, b) => Number(b[1] === left.dimension) - Number(a[1] === left.dimension));
  for (const [from, label, to] of tests) {
    reach(from);
    reach(to);
    lines.push(`if (${alpha(from, label)} !== d${to} || d${from} === d${to}) return false;`);
  }
  range(darts.length).forEach(reach);
  const stores = range(darts.length).map((number) => `darts[${number}] = d${number};`);
  return new Function("links", "darts", "root", [...lines, ...stores, "return true;"].join("\n")) as FindCluster;
}
