// Which patches share one sheet of padding. At a convex chain the sheets of its two patches can cross instead.
import { groupedBy } from "../../../base/lookup.js";
import { UnionFind } from "../../../base/union-find.js";
import { OUTSIDE } from "../../../geometry/faceted-model.js";
import { cross, dot } from "../../../geometry/vector.js";
import type { Patch, Skeleton } from "../body/skeleton.js";

/** A sheet leaves the solid at a chain whose dihedral angle stays below this, which one cell can span. */
const EXIT = (29 / 36) * Math.PI;
/** The least scaled Jacobian for a cell whose three edges at a corner are all on chains. */
const LEAST_CORNER = 0.45;

/** The sides of the patches that share a sheet. The back of patch k is side 2k, and its front is 2k + 1. */
export function sheetsOf({ patches, chains, stations }: Skeleton): UnionFind {
  const sheets = new UnionFind(2 * patches.length);
  const numbers = new Map(patches.map((patch, k) => [patch, 2 * k]));
  const join = (some: readonly Patch[]): void => {
    const sides = some.flatMap((patch) =>
      [patch.back, patch.front].map((solid, k) => ({ solid, side: numbers.get(patch)! + k })),
    );
    for (const own of groupedBy(sides, ({ solid }) => [solid]).values())
      for (const { side } of own) sheets.join(own[0].side, side);
  };
  if (chains.length === 0) join(patches);
  for (const { uses, segments } of chains) {
    const isExit =
      uses.every(({ patch }) => patch.front === OUTSIDE) &&
      segments.every(({ dihedralAngle = Infinity }) => dihedralAngle < EXIT);
    if (!isExit) join(uses.map(({ patch }) => patch));
  }
  // A sheet that leaves the solid at a corner takes one run of its patches there, and leaves at most one chain between the others.
  for (let isDone = false; !isDone;) {
    isDone = true;
    for (const { spokes, isDisc } of stations.values()) {
      const about = spokes.flatMap(({ leg, patch }) => (isDisc ? patch : leg.chain.uses.map((use) => use.patch)));
      const roots = about.map((patch) => sheets.rootOf(numbers.get(patch)!));
      const fits = (root: number): boolean =>
        roots.filter((own) => own !== root).length <= 2 &&
        roots.filter((own, k) => own === root && roots.at(k - 1) !== root).length <= 1;
      // Where two sheets cross at a corner of four chains, each of its two cells has three of those for edges.
      const isSound = (k: number): boolean => {
        const [a, b, c] = [-1, 0, 1].map((step) => spokes.at((k + step) % spokes.length)!.way);
        return spokes.length < 4 || roots[k] === roots.at(k - 1) || Math.abs(dot(cross(a, b), c)) > LEAST_CORNER;
      };
      if (isDisc && roots.every((root, k) => fits(root) && isSound(k))) continue;
      const pairs =
        roots.length === 4 && isDisc
          ? [0, 1].find((k) => roots[k] === roots[k + 1] || new Set(roots).size === 4)
          : undefined;
      if (pairs !== undefined && new Set(roots).size > 2) {
        join([about[pairs], about[pairs + 1]]);
        join([about[pairs + 2], about[(pairs + 3) % 4]]);
      } else join(about);
      if (about.some((patch, k) => sheets.rootOf(numbers.get(patch)!) !== roots[k])) isDone = false;
    }
  }
  return sheets;
}
