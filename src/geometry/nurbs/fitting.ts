// Polynomial pieces through samples, for what has no exact form.
import { range } from "../../base/lists.js";
import { between, distance, type Vec } from "../vector.js";
import { Basis } from "./basis.js";
import { Curve } from "./curve.js";
import { line } from "./forms.js";
import { Surface } from "./surface.js";

const DEGREE = 5;
/** Chebyshev's, from 0 to 1. */
const NODES = range(DEGREE + 1).map((k) => (1 - Math.cos((Math.PI * k) / DEGREE)) / 2);
/** Where a piece is furthest from what it follows. */
const PROBES = [0.04, 0.21, 0.5, 0.79, 0.96];
/** It ends the halving at a kink, which no polynomial fits. */
const MAX_HALVINGS = 20;
/** The pieces that halving may add to a curve. */
const MAX_PIECES = 4096;
/** A surface with so many patches is halved no more. Each has 25 control points. */
const MAX_PATCHES = 512;

const lerp = (from: number, to: number, share: number): number => (share === 1 ? to : from + (to - from) * share);

/** The Bézier values of the polynomial through samples at the nodes: Newton's form, by Horner's rule in Bernstein's. */
function interpolated(samples: readonly number[]): number[] {
  const differences = [...samples];
  for (let level = 1; level <= DEGREE; level++) {
    for (let k = DEGREE; k >= level; k--)
      differences[k] = (differences[k] - differences[k - 1]) / (NODES[k] - NODES[k - level]);
  }
  let values = [differences[DEGREE]];
  for (let k = DEGREE - 1; k >= 0; k--) {
    const before = values;
    values = range(before.length + 1).map(
      (i) =>
        differences[k] + lerp(-NODES[k] * (before[i] ?? 0), (1 - NODES[k]) * (before[i - 1] ?? 0), i / before.length),
    );
  }
  return values;
}

/** For each Bézier point, the share that each sample has in it. */
const SAMPLE_SHARES = NODES.map((_, i) =>
  NODES.map((node) => interpolated(NODES.map((own) => Number(own === node)))[i]),
);
/** For each probe, the share that each Bézier point has in it. */
const PROBE_SHARES = PROBES.map((probe) => {
  const basis = Basis.ofPieces(DEGREE, [0, 1]);
  basis.evaluate(probe);
  return [...basis.values];
});

/** The shares add up to 1. */
function mixed(points: readonly Vec[], shares: readonly number[]): Vec {
  const origin = points[0];
  const sum: Vec = [NaN, NaN, NaN];
  for (let c = 0; c < 3; c++) {
    let offset = 0;
    for (let k = 1; k <= DEGREE; k++) offset += shares[k] * (points[k][c] - origin[c]);
    sum[c] = origin[c] + offset;
  }
  return sum;
}

/** The Bézier points of the polynomial through samples at the nodes. */
function through(samples: readonly Vec[]): Vec[] {
  return SAMPLE_SHARES.map((shares, i) => (i === 0 || i === DEGREE ? samples[i] : mixed(samples, shares)));
}

function joined<T>(pieces: readonly T[][]): T[] {
  return pieces.flatMap((piece, k) => piece.slice(k === 0 ? 0 : 1));
}

/** A curve that has at each t a point which `isNear` enough to that of `at`: a line if one does, or else pieces that are halved until they do. */
export function fitCurve(
  at: (t: number) => Vec,
  breaks: readonly number[],
  isNear: (point: Vec, t: number) => boolean,
): Curve {
  const ends = [breaks[0], breaks.at(-1)!];
  const straight = line(at(ends[0]), at(ends[1]), ends);
  if (within(breaks, PROBES).every((probes) => probes.every((t) => isNear(straight.pointAt(t), t)))) return straight;
  const pieces: Vec[][] = [];
  const cuts = [breaks[0]];
  const fit = (from: number, to: number, halvings: number): void => {
    const points = through(NODES.map((share) => at(lerp(from, to, share))));
    const middle = (from + to) / 2;
    const isClose = PROBES.every((share, k) => isNear(mixed(points, PROBE_SHARES[k]), lerp(from, to, share)));
    const mayHalve = halvings < MAX_HALVINGS && pieces.length < MAX_PIECES + breaks.length;
    if (!isClose && mayHalve && from < middle && middle < to) {
      fit(from, middle, halvings + 1);
      fit(middle, to, halvings + 1);
      return;
    }
    // A polynomial through a jump would swing far beyond its samples.
    const isJump = !isClose && halvings === MAX_HALVINGS;
    pieces.push(isJump ? points.map((_, k) => between(points[0], points[DEGREE], k / DEGREE)) : points);
    cuts.push(to);
  };
  breaks.slice(1).forEach((to, k) => fit(breaks[k], to, 0));
  return new Curve(DEGREE, Basis.ofPieces(DEGREE, cuts).knots, joined(pieces));
}

/** In each span between some cuts: the parameters at those shares of it. */
function within(cuts: readonly number[], shares: readonly number[]): number[][] {
  return cuts.slice(1).map((to, k) => shares.map((share) => lerp(cuts[k], to, share)));
}

function patchesThrough(at: (u: number, v: number) => Vec, [us, vs]: readonly (readonly number[])[]): Surface {
  const rowAt = (u: number): Vec[] => joined(within(vs, NODES).map((nodes) => through(nodes.map((v) => at(u, v)))));
  const strips = within(us, NODES).map((nodes) => {
    const rows = nodes.map(rowAt);
    const columns = rows[0].map((_, j) => through(rows.map((row) => row[j])));
    return rows.map((_, i) => columns.map((column) => column[i]));
  });
  return new Surface(
    [DEGREE, DEGREE],
    [Basis.ofPieces(DEGREE, us).knots, Basis.ofPieces(DEGREE, vs).knots],
    joined(strips),
  );
}

/**
 * A grid of patches, and how far it is from `at`. It starts from the breaks in u and in v, between which `at` is smooth.
 * Rows and columns are halved until they are within the tolerance, or the patches are as many as is allowed.
 */
export function fitSurface(
  at: (u: number, v: number) => Vec,
  breaks: readonly (readonly number[])[],
  tolerance: number,
): { surface: Surface; error: number } {
  for (let cuts = breaks, halvings = 0; ; halvings++) {
    const surface = patchesThrough(at, cuts);
    const errorAt = (u: number, v: number): number => distance(surface.pointAt(u, v), at(u, v));
    // Along a line of nodes of the other parameter, the error comes from this one alone.
    const errors = [0, 1].map((axis) => {
      const lines = within(cuts[1 - axis], [NODES[2]]).flat();
      return within(cuts[axis], [PROBES[1], PROBES[2]]).map((probes) =>
        Math.max(...probes.flatMap((t) => lines.map((s) => (axis === 0 ? errorAt(t, s) : errorAt(s, t))))),
      );
    });
    const error = Math.max(...errors[0]) + Math.max(...errors[1]);
    const isFull = errors[0].length * errors[1].length >= MAX_PATCHES || halvings === MAX_HALVINGS;
    if (!(error > tolerance) || isFull) return { surface, error };
    const coarse = Math.max(tolerance / 2, error / 100);
    cuts = cuts.map((own, axis) => own.flatMap((t, k) => (errors[axis][k] > coarse ? [t, (t + own[k + 1]) / 2] : t)));
  }
}
