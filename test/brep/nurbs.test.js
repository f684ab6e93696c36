import fc from "fast-check";
import { expect, test } from "vitest";
import { range } from "../../src/base/lists.js";
import { Curve, Surface } from "../../src/api/brep.js";
import { CurveSearch } from "../../src/geometry/nurbs/arcs.js";
import { fitCurve, fitSurface } from "../../src/geometry/nurbs/fitting.js";
import { conic, line, swept, wayAbout } from "../../src/geometry/nurbs/forms.js";
import { projectOnto } from "../../src/geometry/nurbs/point-projection.js";
import { analyticOf, circleOf } from "../../src/geometry/nurbs/recognition.js";
import { SurfaceSearch } from "../../src/geometry/nurbs/tiles.js";
import { SlantedBoxes } from "../../src/geometry/slanted-boxes.js";
import { add, distance, mean, scale, subtract } from "../../src/geometry/vector.js";
import { expectNear, O, real, vec, X, Y, Z } from "../support/breps.js";
import { runs } from "../support/seed.js";

/** Uneven knots, clamped or not, whose domain is from 0 to 1. */
const bases = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.array(real(1, 3), { minLength: 1, maxLength: 3 }), fc.boolean())
  .map(([degree, steps, clamped]) => {
    const total = steps.reduce((a, b) => a + b);
    const breaks = [0, ...steps.map((_, k) => steps.slice(0, k + 1).reduce((a, b) => a + b) / total)];
    const outer = range(degree).map((k) => (clamped ? 0 : (k + 1) / 3));
    return {
      degree,
      knots: [...outer.map((x) => 0 - x).reverse(), ...breaks, ...outer.map((x) => 1 + x)],
      size: steps.length + degree,
    };
  });
const listOf = (items, length) => fc.array(items, { minLength: length, maxLength: length });
const curves = bases.chain(({ degree, knots, size }) =>
  fc
    .tuple(listOf(vec(1), size), listOf(real(0.5, 2), size))
    .map(([points, weights]) => new Curve(degree, knots, points, weights)),
);
/** Hills over a grid, so that none folds. */
const surfaces = fc.tuple(bases, bases).chain(([u, v]) =>
  fc
    .tuple(listOf(listOf(vec(0.3), v.size), u.size), listOf(listOf(real(0.7, 1.4), v.size), u.size))
    .map(([bumps, weights]) => {
      const points = bumps.map((row, i) => row.map((bump, j) => add(bump, [i, j, 2 * bump[2]])));
      return new Surface([u.degree, v.degree], [u.knots, v.knots], points, weights);
    }),
);

/** Straight from the definition. */
function blend(knots, degree, k, t) {
  if (degree === 0) return Number(knots[k] <= t && t < knots[k + 1]);
  const part = (at, rising) => {
    const share = (t - knots[at]) / (knots[at + degree] - knots[at]);
    return Number.isFinite(share) ? (rising ? share : 1 - share) * blend(knots, degree - 1, at, t) : 0;
  };
  return part(k, true) + part(k + 1, false);
}
const weighted = (points, shares) =>
  scale(points.map((point, k) => scale(point, shares[k])).reduce(add), 1 / shares.reduce((a, b) => a + b));
const slope = (f, t) => scale(subtract(f(t + 1e-6), f(t - 1e-6)), 5e5);
const isClear = (knots, t) => knots.every((knot) => Math.abs(knot - t) > 1e-4);

test("a curve has the points of its definition, and their derivatives", () => {
  const property = fc.property(curves, real(0, 1), (curve, t) => {
    fc.pre(isClear(curve.knots, t));
    const { point, dt, dtt } = curve.at(t);
    expectNear(
      point,
      weighted(
        curve.points,
        curve.weights.map((weight, k) => weight * blend(curve.knots, curve.degree, k, t)),
      ),
    );
    expectNear([dt, dtt], [slope((s) => curve.at(s).point, t), slope((s) => curve.at(s).dt, t)], 1e-3);
  });
  fc.assert(property);
});

test("so has a surface", () => {
  const property = fc.property(surfaces, real(0, 1), real(0, 1), (surface, u, v) => {
    const { knots, degrees } = surface;
    fc.pre(isClear(knots[0], u) && isClear(knots[1], v));
    const shares = surface.weights.flatMap((row, i) =>
      row.map((weight, j) => weight * blend(knots[0], degrees[0], i, u) * blend(knots[1], degrees[1], j, v)),
    );
    const { point, du, dv, duu, duv, dvv } = surface.at(u, v);
    const [inU, inV] = [
      (part) => slope((s) => surface.at(s, v)[part], u),
      (part) => slope((s) => surface.at(u, s)[part], v),
    ];
    expectNear(
      [point, surface.alongU(v).at(u).point, surface.transposed().at(v, u).point],
      Array(3).fill(weighted(surface.points.flat(), shares)),
    );
    expectNear([du, dv, duu, duv, dvv], [inU("point"), inV("point"), inU("du"), inV("du"), inV("dv")], 1e-3);
  });
  fc.assert(property);
});

test("a part of a curve, and the curve reversed, have its points", () => {
  const property = fc.property(curves, real(0, 0.49), real(0.5, 1), real(0, 1), (curve, from, to, share) => {
    const [t, part] = [from + share * (to - from), curve.part(from, to)];
    expectNear(
      [part.at(t).point, curve.reversed().at(-t).point, part.points[0]],
      [curve.at(t).point, curve.at(t).point, curve.at(from).point],
    );
  });
  fc.assert(property);
});

test("no sample of a curve or of a surface is nearer than its nearest point", () => {
  const samples = range(41).map((k) => k / 40);
  const property = fc.property(curves, surfaces, vec(3), (curve, surface, point) => {
    const least = (points) => Math.min(...points.map((own) => distance(own.point, point))) + 1e-9;
    expect(distance(new CurveSearch(curve).nearest(point).point, point)).toBeLessThan(
      least(samples.map((t) => curve.at(t))),
    );
    const { projected } = new SurfaceSearch(surface, surface.domain, () => true).nearest(point, () => true);
    expect(distance(projected.point, point)).toBeLessThan(
      least(samples.flatMap((u) => samples.map((v) => surface.at(u, v)))),
    );
  });
  fc.assert(property);
});

test("ruling tiles out changes neither the nearest point that is accepted, nor whether a refused one is nearer", () => {
  const property = fc.property(surfaces, vec(3), real(0, 1), (surface, point, cut) => {
    const accept = ({ u }) => u <= cut;
    const [pruned, plain] = range(2).map(() => new SurfaceSearch(surface, surface.domain, () => true));
    plain.slanted.measure = () => (plain.slanted.squaredGap = 0);
    expect(pruned.nearest(point, accept)).toEqual(plain.nearest(point, accept));
  });
  fc.assert(property, runs(2));
});

test("a later evaluation or projection leaves an earlier result as it is", () => {
  const property = fc.property(curves, surfaces, vec(3), vec(3), (curve, surface, first, second) => {
    const [arcs, tiles] = [new CurveSearch(curve), new SurfaceSearch(surface, surface.domain, () => true)];
    const ask = (point, t) => [
      [curve.at(t), curve.pointAt(t), surface.at(t, t), surface.pointAt(t, t)],
      [arcs.nearest(point), tiles.nearest(point, () => true), projectOnto(surface, point, surface.domain)],
    ];
    const results = ask(first, 0.3);
    const copy = structuredClone(results);
    ask(second, 0.8);
    expect(results).toEqual(copy);
    expect(ask(first, 0.3)).toEqual(copy);
  });
  fc.assert(property);
});

test("no point of a convex hull is nearer than its slanted box, whichever directions that is given", () => {
  const directions = fc.oneof(vec(1), fc.constantFrom(O, X, [1, 1e-15, 0]));
  const hulls = fc.array(vec(2), { minLength: 1, maxLength: 6 });
  const property = fc.property(hulls, directions, directions, vec(5), (points, first, second, point) => {
    const boxes = new SlantedBoxes();
    boxes.add(points, first, second);
    boxes.measure(0, Float64Array.from(point));
    for (const own of [...points, mean(points)])
      expect(boxes.squaredGap).toBeLessThanOrEqual(distance(own, point) ** 2);
  });
  fc.assert(property, runs(10));
});

test("a ray that is aimed at a point of a surface meets it there", () => {
  const property = fc.property(surfaces, real(0, 1), real(0, 1), vec(9), (surface, u, v, origin) => {
    const { point } = surface.at(u, v);
    const hits = new SurfaceSearch(surface, surface.domain, () => true).meetRay(origin, subtract(point, origin), 1e-9);
    expect(Math.min(...hits.map((hit) => distance(hit.point, point)))).toBeLessThan(1e-5);
  });
  fc.assert(property);
});

test.each([
  ["an ellipse", (t) => [3 * Math.cos(t), Math.sin(t), 0], Math.cos, ([x, y]) => (x / 3) ** 2 + y * y],
  ["a hyperbola", (t) => [Math.cosh(t), Math.sinh(t), 0], Math.cosh, ([x, y]) => x * x - y * y],
  ["a parabola", (t) => [t, t * t, 0], () => 1, ([x, y]) => 1 + y - x * x],
])("%s is exact", (_, at, cosine, one) => {
  const curve = conic(at, -1, 3, cosine);
  expectNear(
    [-0.9, 0.2, 1.7, 2.9].map((t) => one(curve.at(t).point)),
    [1, 1, 1, 1],
    1e-12,
  );
});

test("what has no exact form is fitted to the tolerance", () => {
  const at = (u, v = 0) => [u, Math.sin(3 * u) + v, Math.abs(u - 0.3) * v];
  const curve = fitCurve(
    (t) => at(t, 1),
    [0, 2],
    (point, t) => distance(point, at(t, 1)) < 1e-7,
  );
  const smooth = (u, v) => [u, v, Math.sin(2 * u) * Math.exp(v)];
  const { surface, error } = fitSurface(
    smooth,
    [
      [0, 1],
      [0, 1],
    ],
    1e-7,
  );
  expect(error).toBeLessThan(1e-7);
  for (const t of range(50).map((k) => k / 49))
    expectNear([curve.at(t).point, surface.at(t, 1 - t).point], [at(t, 1), smooth(t, 1 - t)], 3e-7);
});

test.each([
  ["cylinder", line([2, 0, 0], [2, 0, 1]), [2]],
  ["cone", line([2, 0, 0], [1, 0, 1]), [expect.any(Number), Math.PI / 4]],
  ["sphere", wayAbout([2, 0, 0], O, Y, -1, 1), [2]],
  ["torus", wayAbout([4, 0, 0], [3, 0, 0], Y, 0, 6), [3, 1]],
  ["plane", line(O, X), []],
  [undefined, wayAbout([3, 0, 0], X, Y, -1, 1), undefined],
])("a turned profile is recognised as %s", (kind, profile, sizes) => {
  const surface = swept(profile, (point) => wayAbout(point, O, Z, 0, 5));
  const expected = sizes?.map((size) => (typeof size === "number" ? expect.closeTo(size, 9) : size));
  for (const found of [surface, surface.transposed()].map(analyticOf))
    expect([found?.kind, found?.sizes]).toEqual([kind, expected]);
  expect(circleOf(profile) !== undefined).toBe(profile.degree === 2);
});

test.each([
  [() => new Curve(2, [0, 0, 1, 1], [O, X]), "needs 3 control points"],
  [() => new Curve(1, [0, 0, 1], [O, X]), "need 4 knots"],
  [() => new Curve(1, [0, 1, 0, 1], [O, X]), "must rise"],
  [() => new Curve(1, [0, 0, 1, 1, 2, 2], [O, X, Y, Z]), "tears"],
  [() => new Curve(1, [0, 0, 1, 1], [O, X], [1, 0]), "positive"],
  [() => new Curve(1, [0, 0, 1, 1], [O, [NaN, 0, 0]]), "finite"],
  [
    () =>
      new Surface(
        [1, 1],
        [
          [0, 0, 1, 1],
          [0, 0, 1, 1],
        ],
        [[O, X], [Y]],
      ),
    "one length",
  ],
])("a NURBS that is none is refused, case %#", (make, words) => expect(make).toThrow(words));
