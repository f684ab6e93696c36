// The classes that proofs find without a pattern, each in all the shapes that it comes in.
import { obtain } from "../../base/lookup.js";
import { norm, subtract, type Vec } from "../../geometry/vector.js";
import type { GMap } from "../../gmap/gmap.js";
import { orbitOf } from "../../gmap/orbits.js";
import type { PatternSet } from "../../rewrite/patterns/pattern-set.js";
import { boundaryOf, type CellBoundary, framed } from "../run/cell-boundary.js";

/**
 * A signature holds no geometry, so cells of one class may differ in shape, and a pattern may land on one of them in
 * ways that no symmetry of its shape explains. Each such way is a pose, and a pattern must be sound in all.
 */
export class Gap {
  readonly outline: CellBoundary | string;
  /** By their distances, so that congruent poses count once. */
  readonly poses = new Map<string, Vec[]>();
  private readonly word: Float64Array;
  /** The number in the word of a dart at each point. */
  private readonly pointDarts: number[];

  constructor(
    readonly set: PatternSet,
    readonly signature: string,
    map: GMap,
    cell: number,
  ) {
    this.outline = boundaryOf(map, cell, set.options);
    const speller = set.speller(map);
    this.word = speller.wordOf(cell);
    this.pointDarts =
      typeof this.outline === "string" ? [] : this.outline.darts.map((dart) => speller.darts.view().indexOf(dart));
  }

  /** Adds the poses of a cell of this class. Those of the first cell come first, its outline before the others. */
  add(map: GMap, cell: number): void {
    const { outline, set } = this;
    if (typeof outline === "string") return;
    const speller = set.speller(map);
    for (const root of orbitOf(map, cell, speller.orbit)) {
      if (!speller.has(root, this.word)) continue;
      const points = this.pointDarts.map((number) => map.point(speller.darts.items[number]));
      const distances = points.flatMap((a, k) => points.slice(0, k).map((b) => norm(subtract(a, b))));
      const width = distances.reduce((a, b) => Math.max(a, b), 0);
      const key = distances.map((distance) => Math.round((1e6 * distance) / width)).join();
      if (!this.poses.has(key)) this.poses.set(key, framed(points, outline.dimension, outline.faces));
    }
  }
}

export class Gaps {
  private readonly bySet = new Map<PatternSet, Map<string, Gap>>();

  add(set: PatternSet, signature: string, map: GMap, cell: number): void {
    const gaps = obtain(this.bySet, set, () => new Map());
    obtain(gaps, signature, () => new Gap(set, signature, map, cell)).add(map, cell);
  }

  all(): Gap[] {
    return [...this.bySet.values()].flatMap((gaps) => [...gaps.values()]);
  }
}

/** The name for a set's next new pattern, or for one so many after that. */
export function caseName({ patterns }: PatternSet, later: number): string {
  const highest = patterns.reduce((most, { name }) => Math.max(most, Number(/^case(\d+)$/.exec(name)?.[1] ?? 0)), 0);
  return `case${highest + later + 1}`;
}
