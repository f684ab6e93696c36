/*
 * The ways in which a piece can be meshed. It is *submapped* if all its faces are structured and fit together as those
 * of a polycube do, and *mapped* if that is a box. It is *swept* if its faces are sources, one target, and structured
 * *linking surfaces* that lead from the sources to the target. The curves that lead that way are its *linking curves*.
 * `midpoint.ts` has the scheme for other convex pieces.
 */
import { RIGHT } from "../../geometry/angles.js";
import { cross, scale, type Vec } from "../../geometry/vector.js";
import type { Coedge, FaceUse, Solid, SolidEdge } from "../topology/solids.js";
import { type Midpoint, midpointOf } from "./midpoint.js";
import type { Headings } from "./structured-faces.js";

interface Common {
  /** For each axis of the grid: whether each edge of the piece runs along it (1), across it (0) or against it (-1). */
  steps: Map<SolidEdge, number>[];
  /** The faces that must be mapped or submapped. */
  structured: FaceUse[];
}

export interface Lattice extends Common {
  kind: "mapping" | "submapping";
  /** For each face: the way in the grid of each of its four directions. */
  frames: Map<FaceUse, Vec[]>;
}

export interface Sweep extends Common {
  kind: "sweeping";
  sources: FaceUse[];
  target: FaceUse;
  /** For each linking surface: which of its four directions leads to the target. */
  linking: Map<FaceUse, number>;
}

export type PieceScheme = Lattice | Sweep | Midpoint;

/** The dihedral angle in quarter turns: 1 at a convex edge, 2 at a flat one and 3 at a concave one. */
type Quarters = (edge: SolidEdge) => number;

/** An edge that bends by half a quarter turn, within this, could as well be a corner of the grid as flat. Chamfers and mitres do. */
const AMBIGUOUS = 0.03;

/** The ways to read the edges, which differ in the ambiguous ones: by rounding, as flat between two structured faces, and as corners. */
function readingsFor(structured: readonly (Headings | undefined)[]): Quarters[] {
  const bendOf = ({ dihedralAngle }: SolidEdge): number => dihedralAngle / RIGHT - 2;
  const areFlat: ((edge: SolidEdge) => boolean)[] = [
    (edge) => Math.round(bendOf(edge)) === 0,
    ({ coedges }) => coedges.every(({ faceUse }) => structured[faceUse.face]),
    () => false,
  ];
  return areFlat.map((isFlat) => (edge) => {
    const excess = Math.abs(bendOf(edge)) - 0.5;
    return (Math.abs(excess) < AMBIGUOUS ? isFlat(edge) : excess < 0) ? 2 : 2 + Math.sign(bendOf(edge));
  });
}

/** Gives every face a value, from one face's and a rule for crossing an edge. Nothing if they clash, or if some face is not reached. */
function spread<T>(
  { faceUses }: Solid,
  first: [FaceUse, T],
  across: (coedge: Coedge, own: T) => T | undefined,
): Map<FaceUse, T> | undefined {
  const values = new Map([first]);
  for (const [faceUse, own] of values) {
    for (const coedge of faceUse.coedges) {
      const value = across(coedge, own);
      const known = values.get(coedge.partner.faceUse);
      if (value === undefined || (known !== undefined && String(known) !== String(value))) return undefined;
      values.set(coedge.partner.faceUse, value);
    }
  }
  return values.size === faceUses.length ? values : undefined;
}

function latticeOf(
  solid: Solid,
  structured: readonly (Headings | undefined)[],
  quartersAt: Quarters,
): Lattice | undefined {
  const { faceUses, edges } = solid;
  const isSkew = ({ dihedralAngle }: SolidEdge): boolean => Math.abs(dihedralAngle / RIGHT - 2) > 1.6;
  if (
    faceUses.some(({ face }) => !structured[face]) ||
    edges.some(isSkew) ||
    edges.every((edge) => quartersAt(edge) === 2)
  )
    return undefined;
  const headingOf = ({ faceUse, curveUse }: Coedge): number => structured[faceUse.face]!.get(curveUse)!;
  const frameOf = (heading: number, along: Vec, inwards: Vec): Vec[] =>
    [0, 1, 2, 3].map((k) => scale((k - heading) & 1 ? inwards : along, (k - heading) & 2 ? -1 : 1));
  const first = frameOf(0, [1, 0, 0], [0, faceUses[0].isOutward ? 1 : -1, 0]);
  const frames = spread(solid, [faceUses[0], first], (coedge, frame) => {
    const [along, inwards] = [0, 1].map((k) => frame[(headingOf(coedge) + k) % 4]);
    const outwards = scale(cross(along, inwards), coedge.faceUse.isOutward ? 1 : -1);
    const beyond = [scale(outwards, -1), scale(inwards, -1), outwards][quartersAt(coedge.edge) - 1];
    return frameOf(
      headingOf(coedge.partner),
      scale(along, coedge.curveUse.isForward === coedge.partner.curveUse.isForward ? 1 : -1),
      beyond,
    );
  });
  if (!frames) return undefined;
  const wayOf = ({ coedges: [coedge] }: SolidEdge): Vec =>
    scale(frames.get(coedge.faceUse)![headingOf(coedge)], coedge.curveUse.isForward ? 1 : -1);
  const steps = [0, 1, 2].map((axis) => new Map(edges.map((edge) => [edge, wayOf(edge)[axis]])));
  return {
    kind: edges.some((edge) => quartersAt(edge) === 3) ? "submapping" : "mapping",
    frames,
    steps,
    structured: faceUses,
  };
}

/** The role of a linking surface is the direction that leads down it, towards the target. */
type Role = "source" | "target" | number;

function sweepTo(
  solid: Solid,
  target: FaceUse,
  structured: readonly (Headings | undefined)[],
  quartersAt: Quarters,
): Sweep | undefined {
  const headingOf = ({ faceUse, curveUse }: Coedge): number | undefined => structured[faceUse.face]?.get(curveUse);
  /** How many quarter turns a coedge's curve use is from leading down: 0 down, 1 along the bottom, 2 up and 3 along the top. */
  const roleAcross = (coedge: Coedge, turns: number): Role | undefined =>
    headingOf(coedge) === undefined ? undefined : (headingOf(coedge)! - turns) & 3;
  const roles = spread<Role>(solid, [target, "target"], (coedge, role) => {
    const { partner } = coedge;
    const quarters = quartersAt(coedge.edge);
    if (typeof role === "string")
      return quarters === 2 ? role : roleAcross(partner, (role === "target") === (quarters === 1) ? 1 : 3);
    const turns = (headingOf(coedge)! - role) & 3;
    if (turns % 2 === 0)
      return roleAcross(partner, coedge.curveUse.isForward === partner.curveUse.isForward ? turns : turns + 2);
    if (quarters === 2) return roleAcross(partner, turns + 2);
    return (turns === 1) === (quarters === 1) ? "target" : "source";
  });
  const having = (role: Role): FaceUse[] => solid.faceUses.filter((faceUse) => roles!.get(faceUse) === role);
  if (!roles || having("target").length > 1 || having("source").length === 0) return undefined;
  const linking = new Map([...roles].filter((entry): entry is [FaceUse, number] => typeof entry[1] === "number"));
  const stepOf = ({ coedges: [coedge] }: SolidEdge): number =>
    linking.has(coedge.faceUse)
      ? [1, 0, -1, 0][(headingOf(coedge)! - linking.get(coedge.faceUse)!) & 3] * (coedge.curveUse.isForward ? 1 : -1)
      : 0;
  const steps = [new Map(solid.edges.map((edge) => [edge, stepOf(edge)]))];
  return { kind: "sweeping", sources: having("source"), target, linking, steps, structured: [...linking.keys()] };
}

/** How far the angles of a scheme's grid are from those of the piece, at worst, in quarter turns. */
function strainOf(scheme: Lattice | Sweep, { edges }: Solid): number {
  const isLinkingCurve = (edge: SolidEdge): boolean => scheme.kind === "sweeping" && scheme.steps[0].get(edge) !== 0;
  const corners = scheme.structured.flatMap(({ coedges }) => coedges.map(({ curveUse }) => curveUse.angle));
  const angles = [
    ...edges.filter((edge) => !isLinkingCurve(edge)).map(({ dihedralAngle }) => dihedralAngle),
    ...corners,
  ];
  return angles.reduce(
    (most, angle) => Math.max(most, Math.abs(angle / RIGHT - Math.max(1, Math.round(angle / RIGHT)))),
    0,
  );
}

/**
 * Every scheme that a piece allows, the likeliest to give good cells first. Each is found by giving one face a role,
 * and handing roles on across the edges by their dihedral angles. `structured` has the headings of each face of the
 * model.
 */
export function schemesOf(solid: Solid, structured: readonly (Headings | undefined)[]): PieceScheme[] {
  if (!solid.isManifold) return [];
  let schemes: (Lattice | Sweep)[] = [];
  for (const quartersAt of readingsFor(structured)) {
    const sweeps = solid.faceUses.map((faceUse) => sweepTo(solid, faceUse, structured, quartersAt));
    schemes = [latticeOf(solid, structured, quartersAt), ...sweeps].filter((scheme) => scheme !== undefined);
    if (schemes.length > 0) break;
  }
  const strains = new Map(schemes.map((scheme) => [scheme, Math.round(5 * strainOf(scheme, solid))]));
  schemes.sort((a, b) => strains.get(a)! - strains.get(b)!);
  // Midpoint subdivision ties the intervals of all its edges together, so it follows the size least well.
  const midpoint = schemes.some(({ kind }) => kind === "mapping") ? undefined : midpointOf(solid, structured);
  return midpoint ? [...schemes, midpoint] : schemes;
}
