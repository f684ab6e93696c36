// The links of edges along which a feature may be cut off, and how two of them are related (Lu, Gadh and Tautges, 3.2 and 3.3).
import { groupedBy } from "../../base/lookup.js";
import type { Form, Sketch } from "../../geometry/sketch.js";
import { cross, distance, dot, norm, subtract, type Vec } from "../../geometry/vector.js";
import type { Flank, Hinge, Solid } from "./solids.js";

export interface Loop {
  /** Closed and of one convexity, closed and of several, or open. */
  kind: "PLoop" | "SLoop" | "HLoop";
  hinges: Hinge[];
  /** The flanks on its left, and those on its right. */
  sides: Flank[][];
}

export type Relation = "joint" | "intersected" | "coplanar" | "disjoint";

/** How far a point is off a surface, and on which side. */
export function heightOver({ kind, origin, z, sizes }: Form, point: Vec): number {
  const arm = subtract(point, origin);
  return kind === "plane" ? dot(arm, z) : norm(kind === "sphere" ? arm : cross(arm, z)) - sizes[0];
}

export function areAlike(a: Form | undefined, b: Form | undefined, tolerance: number): boolean {
  if (!a || a.kind !== b?.kind) return false;
  if (a.kind === "plane") return norm(cross(a.z, b.z)) < 1e-7 && Math.abs(heightOver(a, b.origin)) < tolerance;
  const apart = a.kind === "sphere" ? distance(a.origin, b.origin) : norm(cross(subtract(a.origin, b.origin), a.z));
  return apart + Math.abs(a.sizes[0] - b.sizes[0]) < tolerance && (a.kind === "sphere" || norm(cross(a.z, b.z)) < 1e-7);
}

function byCorner(hinges: Iterable<Hinge>): Map<number, Hinge[]> {
  return groupedBy(hinges, ({ ends }) => ends);
}

const beyond = ({ ends }: Hinge, corner: number): number => ends[ends[0] === corner ? 1 : 0];

function linked(kind: Loop["kind"], hinges: Hinge[], start: number): Loop {
  let at = start;
  const pairs = hinges.map((hinge) => {
    const isForward = hinge.ends[0] === at;
    at = beyond(hinge, at);
    return isForward ? hinge.flanks : hinge.flanks.toReversed();
  });
  return { kind, hinges, sides: [0, 1].map((side) => pairs.map((pair) => pair[side])) };
}

/** The shortest closed link through each of some hinges that is not yet in one, among others. */
function cyclesThrough(seeds: readonly Hinge[], among: readonly Hinge[]): Loop[] {
  const at = byCorner(among);
  const used = new Set<Hinge>();
  return seeds.flatMap((seed) => {
    const ways = new Map([[seed.ends[1], [seed]]]);
    for (const [corner, way] of used.has(seed) ? [] : ways) {
      if (corner === seed.ends[0]) {
        for (const hinge of way) used.add(hinge);
        return linked(way.every(({ convexity }) => convexity === seed.convexity) ? "PLoop" : "SLoop", way, corner);
      }
      for (const hinge of at.get(corner)!)
        if (hinge !== seed && !ways.has(beyond(hinge, corner))) ways.set(beyond(hinge, corner), [...way, hinge]);
    }
    return [];
  });
}

/** Each runs on until its edges end or branch. */
function chainsOf(hinges: readonly Hinge[]): Loop[] {
  const at = byCorner(hinges);
  const left = new Set(hinges);
  return [...at].flatMap(([start, own]) =>
    (own.length === 2 ? [] : own).flatMap((first) => {
      const chain: Hinge[] = [];
      for (let [corner, hinge]: [number, Hinge?] = [start, first]; hinge && left.delete(hinge);) {
        chain.push(hinge);
        corner = beyond(hinge, corner);
        hinge = at.get(corner)!.length === 2 ? at.get(corner)!.find((next) => left.has(next)) : undefined;
      }
      return chain.length > 0 ? linked("HLoop", chain, start) : [];
    }),
  );
}

export class LoopPool {
  readonly loops: Loop[];
  readonly tolerance: number;

  constructor(
    readonly sketch: Sketch,
    { hinges }: Solid,
  ) {
    this.tolerance = 1e-6 * Math.cbrt(sketch.pieces.reduce((sum, { volume }) => sum + volume, 0));
    const concave = hinges.filter(({ convexity }) => convexity === "concave");
    const pure = cyclesThrough(concave, concave);
    const open = concave.filter((hinge) => !pure.some((loop) => loop.hinges.includes(hinge)));
    const hybrid = hinges.filter(({ convexity }) => convexity === "hybrid");
    // A seam or an imprint bounds no feature, but the edge of a fillet may.
    const blends = hinges.filter(
      ({ convexity, flanks: [a, b] }) => convexity === "neutral" && a.wall !== b.wall && !this.areAlike(a, b),
    );
    const mixed = cyclesThrough([...open, ...hybrid], [...open, ...hybrid, ...blends]);
    this.loops = [...pure, ...mixed, ...chainsOf(open)];
  }

  formOf({ wall }: Flank): Form | undefined {
    return this.sketch.regions[wall.region].form;
  }

  areAlike(a: Flank, b: Flank): boolean {
    return areAlike(this.formOf(a), this.formOf(b), this.tolerance);
  }

  /** Whether two sides of loops have the same surfaces to extend. */
  areCoplanar(a: readonly Flank[], b: readonly Flank[]): boolean {
    const covers = (some: readonly Flank[], others: readonly Flank[]): boolean =>
      some.every((own) => others.some((other) => this.areAlike(own, other)));
    return covers(a, b) && covers(b, a);
  }

  /** Whether an open loop, with the surfaces of one side extended, would run into or through another loop. */
  crosses(side: readonly Flank[], { hinges }: Loop): boolean {
    const points = hinges.flatMap(({ flanks }) => flanks[0].stretch.samples.map(({ site }) => site.point));
    return side.some((flank) => {
      const form = this.formOf(flank);
      return form && [1, -1].every((sign) => points.some((point) => sign * heightOver(form, point) > this.tolerance));
    });
  }

  relation(a: Loop, b: Loop): Relation {
    const meet = a.hinges.some(({ ends }) => b.hinges.some((other) => other.ends.some((end) => ends.includes(end))));
    const [isAOpen, isBOpen] = [a, b].map(({ kind }) => kind === "HLoop");
    if (meet) return isAOpen || isBOpen ? "intersected" : "joint";
    if (a.sides.some((side) => b.sides.some((other) => this.areCoplanar(side, other)))) return "coplanar";
    const cuts = (open: Loop, other: Loop): boolean => open.sides.some((side) => this.crosses(side, other));
    return (isAOpen && cuts(a, b)) || (isBOpen && cuts(b, a)) ? "intersected" : "disjoint";
  }
}
