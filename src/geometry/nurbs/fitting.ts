// Polynomial pieces through samples, for what has no exact form.
import { range } from "../../base/lists.js";
import { add, between, distance, scale, subtract, type Vec } from "../vector.js";
import { Basis } from "./basis.js";
import { Curve } from "./curve.js";
import { line } from "./forms.js";
import { type Rectangle, Surface } from "./surface.js";

const DEGREE = 5;
/** Chebyshev's, from 0 to 1. */
const NODES = range(DEGREE + 1).map((k) => (1 - Math.cos((Math.PI * k) / DEGREE)) / 2);
/** Where a piece is furthest from what it follows. */
const PROBES = [0.04, 0.21, 0.5, 0.79, 0.96];
const [MAX_HALVINGS, MAX_PIECES, MAX_GRID] = [20, 4096, 32];

const lerp = (from: number, to: number, share: number): number => (share === 1 ? to : from + (to - from) * share);

/** The Bézier points of the polynomial through samples at the nodes: Newton's form, by Horner's rule in Bernstein's. */
function through(samples: readonly Vec[]): Vec[] {
  const differences = [...samples];
  for (let level = 1; level <= DEGREE; level++) {
    for (let k = DEGREE; k >= level; k--)
      differences[k] = scale(subtract(differences[k], differences[k - 1]), 1 / (NODES[k] - NODES[k - level]));
  }
  let points = [differences[DEGREE]];
  for (let k = DEGREE - 1; k >= 0; k--) {
    const before = points;
    const none = [0, 0, 0] as Vec;
    points = range(before.length + 1).map((i) =>
      add(
        differences[k],
        between(scale(before[i] ?? none, -NODES[k]), scale(before[i - 1] ?? none, 1 - NODES[k]), i / before.length),
      ),
    );
  }
  return points.with(DEGREE, samples[DEGREE]);
}

function joined<T>(pieces: readonly T[][]): T[] {
  return pieces.flatMap((piece, k) => piece.slice(k === 0 ? 0 : 1));
}

/** A curve that has at each t a point which `isNear` that of `at`: a line if one does, or else pieces that are halved until they do. */
export function fitCurve(
  at: (t: number) => Vec,
  breaks: readonly number[],
  isNear: (a: Vec, b: Vec) => boolean,
): Curve {
  const follows = (curve: Curve, from: number, to: number): boolean =>
    PROBES.map((share) => lerp(from, to, share)).every((t) => isNear(curve.at(t).point, at(t)));
  const ends = [breaks[0], breaks.at(-1)!];
  const straight = line(at(ends[0]), at(ends[1]), ends);
  if (breaks.slice(1).every((to, k) => follows(straight, breaks[k], to))) return straight;
  const pieces: Vec[][] = [];
  const cuts = [breaks[0]];
  const fit = (from: number, to: number, halvings: number): void => {
    const points = through(NODES.map((share) => at(lerp(from, to, share))));
    const middle = (from + to) / 2;
    const mayHalve = halvings < MAX_HALVINGS && pieces.length < MAX_PIECES + breaks.length;
    if (
      mayHalve &&
      from < middle &&
      middle < to &&
      !follows(new Curve(DEGREE, Basis.ofPieces(DEGREE, [from, to]).knots, points), from, to)
    ) {
      fit(from, middle, halvings + 1);
      fit(middle, to, halvings + 1);
    } else {
      pieces.push(points);
      cuts.push(to);
    }
  };
  breaks.slice(1).forEach((to, k) => fit(breaks[k], to, 0));
  return new Curve(DEGREE, Basis.ofPieces(DEGREE, cuts).knots, joined(pieces));
}

/** A grid of patches, as fine as brings it within the tolerance or as is allowed, and how far it is from `at`. */
export function fitSurface(
  at: (u: number, v: number) => Vec,
  [u0, u1, v0, v1]: Rectangle,
  tolerance: number,
): { surface: Surface; error: number } {
  for (let count = 1; ; count *= 2) {
    const us = range(count + 1).map((k) => lerp(u0, u1, k / count));
    const vs = range(count + 1).map((k) => lerp(v0, v1, k / count));
    const within = (cuts: number[], shares: number[]): number[][] =>
      cuts.slice(1).map((to, k) => shares.map((share) => lerp(cuts[k], to, share)));
    const rowAt = (u: number): Vec[] => joined(within(vs, NODES).map((nodes) => through(nodes.map((v) => at(u, v)))));
    const strips = within(us, NODES).map((nodes) => {
      const rows = nodes.map(rowAt);
      const columns = rows[0].map((_, j) => through(rows.map((row) => row[j])));
      return rows.map((_, i) => columns.map((column) => column[i]));
    });
    const surface = new Surface(
      [DEGREE, DEGREE],
      [Basis.ofPieces(DEGREE, us).knots, Basis.ofPieces(DEGREE, vs).knots],
      joined(strips),
    );
    let error = 0;
    for (const u of within(us, [0.21, 0.5]).flat())
      for (const v of within(vs, [0.21, 0.5]).flat())
        error = Math.max(error, distance(surface.at(u, v).point, at(u, v)));
    if (error <= tolerance || count === MAX_GRID) return { surface, error };
  }
}
