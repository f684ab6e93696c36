import fc from "fast-check";
import { expect, test } from "vitest";
import { hullOf, hullsTouch } from "../../src/geometry/convex.js";
import { Implicit } from "../../src/geometry/shapes/implicit.js";
import { between, cross, dot, norm, subtract, unit } from "../../src/geometry/vector.js";
import { toSurface } from "../../src/gmap/indexed/to-surface.js";
import { box, thrown } from "../support/dipus.js";
import { runs } from "../support/seed.js";
import { mapFrom, moved, octahedron, torus } from "../support/shapes.js";

const shapeOf = (mesh, notes = []) => toSurface(mapFrom(mesh), (note) => notes.push(note));
const triples = (numbers) => fc.tuple(numbers, numbers, numbers);
const anywhere = triples(fc.integer({ min: -4000, max: 4000 }).map((n) => n / 1000));
const gap = (a, b) => norm(subtract(a, b));
const steps = [-3, -2, -1, 0, 1, 2, 3];
const LATTICE = steps.flatMap((x) => steps.flatMap((y) => steps.map((z) => [x, y, z])));
const cubeAt = (low, side) => [0, 1, 2, 3, 4, 5, 6, 7].map((bits) => low.map((x, c) => x + side * ((bits >> c) & 1)));

// From these points, rays run through vertices, along edges and within faces.
test.each([
  [1, 0],
  [2 ** -30, 0],
  [2 ** 30, 0],
  [1, 2 ** 30],
])("inside is exact where rays graze, at scale %d and offset %d", (scale, offset) => {
  const move = (point) => point.map((x) => scale * x + offset);
  const shape = shapeOf(moved(octahedron(2), move));
  for (const point of LATTICE)
    expect(shape.inside(move(point)), `${point}`).toBe(point.reduce((sum, x) => sum + Math.abs(x), 0) <= 2);
});

test("the boundary of volumes is a shape, whose faces count as inside", () => {
  const shape = toSurface(box(2, 1, 2), () => {});
  for (const [x, y, z] of LATTICE) expect(shape.inside([x, y, z])).toBe(Math.min(x, y, z, 2 - x, 1 - y, 2 - z) >= 0);
});

test("loose triangles wound either way have the inside of the whole", () => {
  const { points, faces } = torus();
  const loose = {
    points: faces.flat().map((number) => points[number]),
    faces: faces.map((_, k) => (k % 3 ? [3 * k, 3 * k + 1, 3 * k + 2] : [3 * k, 3 * k + 2, 3 * k + 1])),
  };
  const notes = [];
  const [whole, soup] = [shapeOf(torus()), shapeOf(loose, notes)];
  fc.assert(
    fc.property(anywhere, (point) => soup.inside(point) === whole.inside(point)),
    runs(12.5),
  );
  expect(notes).toEqual([]);
});

test("shells that overlap are united, and one that faces inwards is a cavity", () => {
  const both = (a, b) =>
    shapeOf({
      points: [...a.points, ...b.points],
      faces: [...a.faces, ...b.faces.map((face) => face.map((n) => n + 6))],
    });
  expect(
    both(
      octahedron(2),
      moved(octahedron(2), ([x, y, z]) => [x + 1, y, z]),
    ).inside([0.5, 0.1, 0.1]),
  ).toBe(true);
  const hollow = both(octahedron(2), octahedron(-1));
  expect([hollow.inside([0.1, 0.1, 0.1]), hollow.inside([1.2, 0.1, 0.1])]).toEqual([false, true]);
});

test("small holes are closed, once and with a note", () => {
  const [{ points, faces }, notes] = [torus(), []];
  const [whole, holed] = [shapeOf(torus()), shapeOf({ points, faces: faces.filter((_, k) => k % 50 !== 0) }, notes)];
  for (const face of faces.filter((_, k) => k % 50 === 0)) {
    const middle = [0, 1, 2].map((c) => face.reduce((sum, number) => sum + points[number][c], 0) / 3);
    const [from, to] = [-0.1, 0.1].map((dx) => [middle[0] + dx, middle[1], middle[2]]);
    expect([holed.inside(from), holed.inside(to)]).toEqual([whole.inside(from), whole.inside(to)]);
    expect(gap(holed.crossing(from, to), middle)).toBeLessThan(1e-9);
  }
  expect(notes).toEqual([expect.stringContaining("6 holes")]);
});

test("an open surface has no inside, but can be met", () => {
  const { points, faces } = octahedron();
  const open = shapeOf({ points, faces: faces.filter((face) => !face.includes(4)) });
  expect(thrown(() => open.inside([0, 0, 0])).message).toMatch(/open.*1 hole, at \(0, 0, 0\).*57\.7%/);
  expect([open.crossing([0, 0, 2], [0, 0, -2]), open.crossing([0, 0, 2], [0, 0, -0.5])]).toEqual([
    [0, 0, -1],
    undefined,
  ]);
});

test("a hollow polygon does not reach into its notch", () => {
  const outline = [
    [0, 0],
    [5, 0],
    [5, 1],
    [1, 1],
    [1, 5],
    [0, 5],
  ];
  const shape = shapeOf({ points: outline.map((point) => [...point, 0]), faces: [[0, 1, 2, 3, 4, 5]] });
  expect(gap(shape.nearest([1.8, 1.5, 0]), [1.8, 1, 0])).toBeLessThan(1e-12);
});

function gapTo([a, b, c], p) {
  const normal = unit(cross(subtract(b, a), subtract(c, a)));
  const sides = [
    [a, b],
    [b, c],
    [c, a],
  ];
  if (sides.every(([from, to]) => dot(cross(subtract(to, from), subtract(p, from)), normal) > 0))
    return Math.abs(dot(subtract(p, a), normal));
  const shareOn = (from, to) => dot(subtract(p, from), subtract(to, from)) / gap(from, to) ** 2;
  return Math.min(...sides.map(([from, to]) => gap(between(from, to, Math.max(0, Math.min(1, shareOn(from, to)))), p)));
}

test("the tree finds what trying every triangle finds", () => {
  const { points, faces } = torus();
  const [shape, triangles] = [shapeOf(torus()), faces.map((face) => face.map((number) => points[number]))];
  const property = fc.property(anywhere, anywhere, (p, q) => {
    const least = Math.min(...triangles.map((triangle) => gapTo(triangle, p)));
    expect(gap(shape.nearest(p), p)).toBeCloseTo(least, 12);
    const crossing = shape.crossing(p, q);
    expect(crossing !== undefined).toBe(
      triangles.some((triangle) => hullsTouch(hullOf([p, q]), hullOf(triangle), [1e-12])),
    );
    if (shape.inside(p) !== shape.inside(q)) expect(gap(shape.nearest(crossing), crossing)).toBeLessThan(1e-12);
  });
  fc.assert(property, runs(7.5));
});

test("a cube meets an octahedron's surface when it reaches both sides, even with no vertex inside", () => {
  const shape = shapeOf(octahedron(2));
  const property = fc.property(anywhere, fc.constantFrom(0.3, 1, 7), (low, side) => {
    const nearest = low.reduce((sum, x) => sum + Math.max(x, -x - side, 0), 0);
    const farthest = low.reduce((sum, x) => sum + Math.max(-x, x + side), 0);
    fc.pre(Math.abs(nearest - 2) > 1e-6 && Math.abs(farthest - 2) > 1e-6);
    expect(shape.intersects(cubeAt(low, side))).toBe(nearest < 2 && farthest > 2);
  });
  fc.assert(property, runs(25));
});

test.each([
  [1, 0],
  [1e-6, 0],
  [1e6, 0],
  [1, 1e5],
])("an implicit ball of radius %d at %d answers as a ball", (radius, offset) => {
  const centre = [offset, offset, offset];
  const ball = new Implicit((x, y, z) => gap([x, y, z], centre) ** 2 - radius ** 2);
  const move = (point) => point.map((x) => offset + radius * x);
  const property = fc.property(anywhere, (p) => {
    fc.pre(norm(p) > 0.01 && Math.abs(norm(p) - 1) > 1e-6);
    const foot = move(p.map((x) => x / norm(p)));
    expect(ball.inside(move(p))).toBe(norm(p) < 1);
    expect(gap(ball.nearest(move(p)), foot) / radius).toBeLessThan(1e-4);
    if (norm(p) > 1) expect(gap(ball.crossing(centre, move(p)), foot) / radius).toBeLessThan(1e-9);
    else expect(ball.crossing(centre, move(p))).toBeUndefined();
  });
  fc.assert(property);
  expect(gap(ball.nearest(centre), centre) / radius).toBeCloseTo(1, 6);
  expect([
    ball.intersects(cubeAt([-1.5, -1.5, -1.5], 9).map(move)),
    ball.intersects(cubeAt([1, 1, 1], 1).map(move)),
  ]).toEqual([true, false]);
});

test("the nearest point of an ellipsoid is not where its slope leads", () => {
  const shape = new Implicit((x, y, z) => (x / 3) ** 2 + y ** 2 + z ** 2 - 1);
  const samples = Array.from({ length: 1e5 }, (_, k) => [3 * Math.cos(k * 2e-5), Math.sin(k * 2e-5), 0]);
  const least = samples.reduce((best, point) => Math.min(best, gap(point, [4, 3, 0])), Infinity);
  expect(gap(shape.nearest([4, 3, 0]), [4, 3, 0])).toBeCloseTo(least, 7);
  expect(thrown(() => new Implicit(() => 1).nearest([0, 0, 0])).message).toContain("no zero");
});
