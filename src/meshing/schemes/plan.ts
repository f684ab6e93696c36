/*
 * Chooses the schemes of all pieces together. A target takes its mesh from its sweep. So no other piece may need that
 * face to be structured or subdivided, or have it as its own target, unless it has the same source too, as the two halves of a ring
 * do. No sweep may wait for itself.
 */
import type { FaceUse, SolidModel } from "../topology/solids.js";
import type { FaceSide } from "./midpoint.js";
import { type Headings, headingsOf } from "./structured-faces.js";
import { type PieceScheme, schemesOf, type Sweep } from "./volume-schemes.js";

/** How the pieces of a solid are meshed. */
export interface PlanSummary {
  /** By piece. */
  kinds: string[];
  /** The shares of the volume and of the pieces that have a scheme. */
  volumeRatio: number;
  countRatio: number;
}

export interface Plan extends Omit<PlanSummary, "kinds"> {
  /** By face. */
  structured: (Headings | undefined)[];
  /** By piece: its scheme, and whether it would have one on its own. */
  schemes: (PieceScheme | undefined)[];
  isAble: boolean[];
}

/** The search is exponential in the number of pieces, so after this many steps it keeps the best that it has. */
const MOST_STEPS = 20_000;

/** The pieces that have schemes, each after those that make its sources. It is short of some if they wait for each other. */
export function orderOf(schemes: readonly (PieceScheme | undefined)[]): number[] {
  const pending = new Set(schemes.flatMap((scheme) => (scheme?.kind === "sweeping" ? scheme.target.face : [])));
  const order = new Set<number>();
  for (let before = -1; order.size > before;) {
    before = order.size;
    schemes.forEach((scheme, piece) => {
      if (!scheme || (scheme.kind === "sweeping" && scheme.sources.some(({ face }) => pending.has(face)))) return;
      if (scheme.kind === "sweeping") pending.delete(scheme.target.face);
      order.add(piece);
    });
  }
  return [...order];
}

/** The faces that a piece needs to be meshed by midpoint subdivision, with their sides. */
export function subdividedIn(scheme: PieceScheme): [FaceUse, FaceSide[]][] {
  if (scheme.kind !== "midpoint subdivision") return [];
  return [...scheme.sides].filter(([faceUse]) => !scheme.structured.includes(faceUse));
}

function clash(a: PieceScheme, b: PieceScheme): boolean {
  const cornersOf = (sides: readonly FaceSide[]): string => String(sides.map(({ corner }) => corner).sort());
  const taken = [...b.structured, ...(b.kind === "sweeping" ? [b.target] : [])].map(({ face }) => face);
  const isAtOdds = ([{ face }, sides]: [FaceUse, FaceSide[]]): boolean =>
    taken.includes(face) ||
    subdividedIn(b).some(([other, own]) => other.face === face && cornersOf(own) !== cornersOf(sides));
  if (subdividedIn(a).some(isAtOdds)) return true;
  if (a.kind !== "sweeping") return false;
  const endsOf = ({ sources, target }: Sweep): string => String([...sources, target].map(({ face }) => face));
  if (b.kind === "sweeping" && a.sources.length === 1 && endsOf(a) === endsOf(b)) return false;
  return taken.includes(a.target.face);
}

/**
 * The plan that gives the most volume a scheme, by branch and bound. The pieces that are `leftOver` get none, and their faces
 * may only be sources. The model is not changed.
 */
export function planFor({ topology: { pieces }, loops, solids }: SolidModel, leftOver: readonly number[] = []): Plan {
  const structured = loops.map(headingsOf);
  const given = new Set(leftOver.flatMap((piece) => solids[piece].faceUses.map(({ face }) => face)));
  const options = solids.map((solid) =>
    schemesOf(solid, structured).filter((scheme) =>
      solid.faceUses.every(
        (use) => !given.has(use.face) || (scheme.kind === "sweeping" && scheme.sources.includes(use)),
      ),
    ),
  );
  const order = [...pieces.keys()]
    .filter((piece) => options[piece].length > 0)
    .sort((a, b) => options[a].length - options[b].length);
  const chosen: Plan["schemes"] = pieces.map(() => undefined);
  let best = [...chosen];
  let least = Infinity;
  let steps = 0;
  const choose = (k: number, lost: number): void => {
    if (lost >= least || (steps++ > MOST_STEPS && least < Infinity)) return;
    if (k === order.length) {
      best = [...chosen];
      least = lost;
      return;
    }
    for (const scheme of options[order[k]]) {
      if (chosen.some((other) => other && (clash(scheme, other) || clash(other, scheme)))) continue;
      chosen[order[k]] = scheme;
      if (orderOf(chosen).length === chosen.filter(Boolean).length) choose(k + 1, lost);
      chosen[order[k]] = undefined;
    }
    choose(k + 1, lost + pieces[order[k]].volume);
  };
  choose(0, 0);
  const volumeOf = (some: typeof pieces): number => some.reduce((sum, { volume }) => sum + volume, 0);
  const meshed = pieces.filter((_, piece) => best[piece]);
  return {
    structured,
    schemes: best,
    isAble: options.map(({ length }) => length > 0),
    volumeRatio: volumeOf(meshed) / volumeOf(pieces),
    countRatio: meshed.length / pieces.length,
  };
}

export function leftOverIn({ schemes }: Plan): number[] {
  return [...schemes.keys()].filter((piece) => !schemes[piece]);
}

/** What remains of a plan if the pieces that it leaves over are meshed first. A neighbour that cannot be swept from them joins them. */
export function aroundLeftovers(model: SolidModel, plan: Plan): Plan {
  const next = planFor(model, leftOverIn(plan));
  return next.countRatio < plan.countRatio ? aroundLeftovers(model, next) : next;
}

export function summaryOfPlan({ schemes, volumeRatio, countRatio }: Plan, otherwise = "without"): PlanSummary {
  return { kinds: schemes.map((scheme) => scheme?.kind ?? otherwise), volumeRatio, countRatio };
}
