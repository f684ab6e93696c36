/*
 * The ways in which a piece can be meshed. It is *submapped* if all its walls are patches that fit together as those of
 * a polycube do, and *mapped* if that is a box. It is *swept* if its walls are sources, one target, and sides that
 * are patches and lead from those to that.
 */
import { cross, scale, type Vec } from "../../geometry/vector.js";
import type { Flank, Hinge, Solid, Wall } from "../decomposition/solids.js";
import { RIGHT } from "../paving/ground.js";
import type { Headings } from "./patches.js";

interface Common {
  /** For each axis of the grid: how far each hinge's curve leads along it with every edge, 1, 0 or -1. */
  steps: Map<Hinge, number>[];
  /** The walls that must be meshed as patches. */
  patches: Wall[];
}

export interface Lattice extends Common {
  kind: "mapping" | "submapping";
  /** For each wall: the way in the grid of each of its four directions. */
  frames: Map<Wall, Vec[]>;
}

export interface Sweep extends Common {
  kind: "sweeping";
  sources: Wall[];
  target: Wall;
  /** For each side: which of its directions leads to the target. */
  downs: Map<Wall, number>;
}

export type PieceScheme = Lattice | Sweep;

/** 1 at a convex hinge, 2 at a flat one and 3 at a concave one. */
function quartersAt({ angle }: Hinge): number {
  return Math.min(3, Math.max(1, Math.round(angle / RIGHT)));
}

/** Gives every wall a value, from one wall's and a rule for crossing a hinge. Nothing if they clash, or if some wall is not reached. */
function spread<T>(
  { walls }: Solid,
  first: [Wall, T],
  across: (flank: Flank, own: T) => T | undefined,
): Map<Wall, T> | undefined {
  const values = new Map([first]);
  for (const [wall, own] of values) {
    for (const flank of wall.flanks) {
      const value = across(flank, own);
      const known = values.get(flank.other.wall);
      if (value === undefined || (known !== undefined && String(known) !== String(value))) return undefined;
      values.set(flank.other.wall, value);
    }
  }
  return values.size === walls.length ? values : undefined;
}

function latticeOf(solid: Solid, patches: readonly (Headings | undefined)[]): Lattice | undefined {
  const { walls, hinges } = solid;
  const isSkew = ({ angle }: Hinge): boolean => Math.abs(angle / RIGHT - 2) > 1.6;
  if (
    walls.some(({ region }) => !patches[region]) ||
    hinges.some(isSkew) ||
    hinges.every((hinge) => quartersAt(hinge) === 2)
  )
    return undefined;
  const headingOf = ({ wall, stretch }: Flank): number => patches[wall.region]!.get(stretch)!;
  const frameOf = (heading: number, along: Vec, inwards: Vec): Vec[] =>
    [0, 1, 2, 3].map((k) => scale((k - heading) & 1 ? inwards : along, (k - heading) & 2 ? -1 : 1));
  const first = frameOf(0, [1, 0, 0], [0, walls[0].isOutward ? 1 : -1, 0]);
  const frames = spread(solid, [walls[0], first], (flank, frame) => {
    const [along, inwards] = [0, 1].map((k) => frame[(headingOf(flank) + k) % 4]);
    const outwards = scale(cross(along, inwards), flank.wall.isOutward ? 1 : -1);
    const beyond = [scale(outwards, -1), scale(inwards, -1), outwards][quartersAt(flank.hinge) - 1];
    return frameOf(
      headingOf(flank.other),
      scale(along, flank.stretch.isForward === flank.other.stretch.isForward ? 1 : -1),
      beyond,
    );
  });
  if (!frames) return undefined;
  const wayOf = ({ flanks: [flank] }: Hinge): Vec =>
    scale(frames.get(flank.wall)![headingOf(flank)], flank.stretch.isForward ? 1 : -1);
  const steps = [0, 1, 2].map((axis) => new Map(hinges.map((hinge) => [hinge, wayOf(hinge)[axis]])));
  return {
    kind: hinges.some((hinge) => quartersAt(hinge) === 3) ? "submapping" : "mapping",
    frames,
    steps,
    patches: walls,
  };
}

/** A side's role is the direction that leads down it. */
type Role = "source" | "target" | number;

function sweepTo(solid: Solid, target: Wall, patches: readonly (Headings | undefined)[]): Sweep | undefined {
  const headingOf = ({ wall, stretch }: Flank): number | undefined => patches[wall.region]?.get(stretch);
  /** How many quarter turns a flank's stretch is from leading down: 0 down, 1 along the bottom, 2 up and 3 along the top. */
  const sideAt = (flank: Flank, turns: number): Role | undefined =>
    headingOf(flank) === undefined ? undefined : (headingOf(flank)! - turns) & 3;
  const roles = spread<Role>(solid, [target, "target"], (flank, role) => {
    const { other } = flank;
    const quarters = quartersAt(flank.hinge);
    if (typeof role === "string")
      return quarters === 2 ? role : sideAt(other, (role === "target") === (quarters === 1) ? 1 : 3);
    const turns = (headingOf(flank)! - role) & 3;
    if (turns % 2 === 0) return sideAt(other, flank.stretch.isForward === other.stretch.isForward ? turns : turns + 2);
    if (quarters === 2) return sideAt(other, turns + 2);
    return (turns === 1) === (quarters === 1) ? "target" : "source";
  });
  const having = (role: Role): Wall[] => solid.walls.filter((wall) => roles!.get(wall) === role);
  if (!roles || having("target").length > 1 || having("source").length === 0) return undefined;
  const downs = new Map([...roles].filter((entry): entry is [Wall, number] => typeof entry[1] === "number"));
  const stepOf = ({ flanks: [flank] }: Hinge): number =>
    downs.has(flank.wall)
      ? [1, 0, -1, 0][(headingOf(flank)! - downs.get(flank.wall)!) & 3] * (flank.stretch.isForward ? 1 : -1)
      : 0;
  const steps = [new Map(solid.hinges.map((hinge) => [hinge, stepOf(hinge)]))];
  return { kind: "sweeping", sources: having("source"), target, downs, steps, patches: [...downs.keys()] };
}

/** How far the angles of a scheme's grid are from those of the piece, at worst, in quarter turns. */
function strainOf(scheme: PieceScheme, { hinges }: Solid): number {
  const isRail = (hinge: Hinge): boolean => scheme.kind === "sweeping" && scheme.steps[0].get(hinge) !== 0;
  const corners = scheme.patches.flatMap(({ flanks }) => flanks.map(({ stretch }) => stretch.angle));
  const angles = [...hinges.filter((hinge) => !isRail(hinge)).map(({ angle }) => angle), ...corners];
  return angles.reduce(
    (most, angle) => Math.max(most, Math.abs(angle / RIGHT - Math.max(1, Math.round(angle / RIGHT)))),
    0,
  );
}

/** The likeliest to give good cells first. */
export function schemesOf(solid: Solid, patches: readonly (Headings | undefined)[]): PieceScheme[] {
  if (!solid.isManifold) return [];
  const schemes = [latticeOf(solid, patches), ...solid.walls.map((wall) => sweepTo(solid, wall, patches))].filter(
    (scheme) => scheme !== undefined,
  );
  const strains = new Map(schemes.map((scheme) => [scheme, Math.round(5 * strainOf(scheme, solid))]));
  return schemes.sort((a, b) => strains.get(a)! - strains.get(b)!);
}
