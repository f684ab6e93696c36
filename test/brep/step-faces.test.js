// Faces as CAD programs write them: across seams, fitted, and damaged.
import fc from "fast-check";
import { expect, test } from "vitest";
import { box, Curve, cylinder, extrusion, findFaults, line, polygon, Surface } from "../../src/api/brep.js";
import { trimOn } from "../../src/brep/making/trimming.js";
import { real as realText } from "../../src/formats/step/records.js";
import { curveBetween, surfaceWithin } from "../../src/geometry/nurbs/unrolling.js";
import { expectNear, O, patch, real, SOLIDS, textOf, vec } from "../support/breps.js";
import { byKernel, opened, withRecords } from "../support/kernel.js";

const { PI } = Math;
const CUBE = textOf(box(O, [1, 1, 1]), "a.step");
const lineOf = (text, record) => text.slice(0, text.indexOf(`\n${record}=`)).split("\n").length + 1;

test("a part of a periodic NURBS has its points, from anywhere and across any seam", () => {
  const rings = fc.array(fc.tuple(vec(1), real(0.5, 2)), { minLength: 4, maxLength: 7 });
  const property = fc.property(
    rings,
    fc.integer({ min: 1, max: 3 }),
    real(-9, 9),
    real(0.01, 9),
    (ring, degree, from, length) => {
      const controls = [...ring, ...ring.slice(0, degree)];
      const knots = Array.from({ length: controls.length + degree + 1 }, (_, k) => k - degree);
      const [points, weights] = [0, 1].map((k) => controls.map((control) => control[k]));
      const whole = new Curve(degree, knots, points, weights);
      const rows = points.map((point) => [point, point.with(2, point[2] + 1)]);
      const wall = new Surface(
        [degree, 1],
        [knots, [0, 0, 1, 1]],
        rows,
        weights.map((weight) => [weight, weight]),
      );
      const curve = curveBetween(whole, from, from + length, true);
      const surface = surfaceWithin(wall, [from, from + length, -0.5, 1], [true, false]);
      for (const t of [0, 0.3, 0.71, 1].map((share) => from + share * length)) {
        const { point } = whole.at(t - ring.length * Math.floor(t / ring.length));
        expectNear([curve.at(t).point, surface.at(t, -0.5).point], [point, point.with(2, point[2] - 0.5)], 1e-5);
      }
    },
  );
  fc.assert(property);
});

test("a face that crosses the seam of a periodic spline has its whole area", async () => {
  const square = [
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
  ];
  const text = await byKernel((oc, { point }) => {
    const arrayOf = (Kind, values) =>
      values.reduce((array, value, k) => (array.SetValue(k + 1, value), array), new Kind(1, values.length));
    const net = new oc.NCollection_Array2_gp_Pnt(1, 4, 1, 2);
    square.forEach((corner, i) => [0, 3].forEach((z, j) => net.SetValue(i + 1, j + 1, point([...corner, z]))));
    const knots = [
      [0, 1, 2, 3, 4],
      [0, 1],
    ].map((values) => arrayOf(oc.NCollection_Array1_double, values));
    const repeats = [
      [1, 1, 1, 1, 1],
      [2, 2],
    ].map((values) => arrayOf(oc.NCollection_Array1_int, values));
    const surface = new oc.Geom_BSplineSurface(net, ...knots, ...repeats, 2, 1, true, false);
    return new oc.BRepBuilderAPI_MakeFace(surface, 3.5, 5.5, 0, 1, 1e-7).Face();
  }, "brep");
  // Each of the four spans is a parabola from the middle of a side to the next.
  const span = 1 + Math.SQRT1_2 * Math.asinh(1);
  expectNear((await opened(text, "a.brep")).area, 3 * 2 * span, 1e-6);
});

test("an edge that ends in an apex takes no notice of a wild guess there", () => {
  const { surface } = SOLIDS["quarter of a cone"].make().faces.find((face) => face.area > 11);
  const [u0, u1, v0, v1] = surface.domain;
  const [start, end] = [u0, u1].map((u) => surface.at(u, v1).point);
  const trim = trimOn(surface, line(start, end), (t) => [u0 + t * (u1 - u0), t === 0 || t === 1 ? (v0 + v1) / 2 : v1]);
  expectNear(
    trim.points.map(([, v]) => v),
    trim.points.map(() => v1),
    1e-6,
  );
});

test("guesses that are wild for a stretch do not draw a fit on and on", () => {
  const { surface } = cylinder(O, [0, 0, 2], 1).faces.find(({ area }) => area > 10);
  const [u0, u1, v0] = surface.domain;
  const ellipse = surface.alongU(v0).mapped(([x, y]) => [x, y, 1 + x / 2]);
  let guesses = 0;
  const trim = trimOn(surface, ellipse, (t) => {
    guesses++;
    const share = (t - u0) / (u1 - u0);
    return [share > 0.91 && share < 0.99 && Math.sin(1e6 * t) > 0 ? u0 : t, v0];
  });
  const early = u0 + 0.4 * (u1 - u0);
  expectNear(surface.at(...trim.at(early).point).point, ellipse.at(early).point, 1e-7);
  expect(guesses).toBeLessThan(5000);
});

const [, FIRST_FACE, FIRST_PLANE] = /(#\d+)=ADVANCED_FACE\('Face1',\(#\d+\),(#\d+)/.exec(CUBE);
const withFirstPlane = (record) =>
  CUBE.replace(new RegExp(`\n${FIRST_PLANE}=.*`), record && `\n${FIRST_PLANE}=${record}`);

/** The cube with its first face on a flat spline, whose corners are moved. */
async function onSpline(move, wrap = (spline) => spline) {
  const { surface } = (await opened(CUBE)).brep.faces[0];
  const [[a, d], [b, c]] = surface.points.map((row) => row.map(move));
  const points = patch(a, b, c, d)
    .points.flat()
    .map((point, k) => `#${901 + k}=CARTESIAN_POINT('',(${point.map(realText)}));`);
  const spline =
    "B_SPLINE_SURFACE_WITH_KNOTS('',1,1,((#901,#902),(#903,#904)),.UNSPECIFIED.,.F.,.F.,.F.,(2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED.)";
  return opened(withRecords(withFirstPlane(`${wrap(spline)};`), points.join("")));
}

test("a surface that stops short of its edges is extended to them, which the kernel does not do", async () => {
  const { volume, tolerance, said } = await onSpline((point) => point.map((x) => Math.min(0.995 + Number(x === 1), x)));
  expect([volume, tolerance < 1e-6, said]).toEqual([
    expect.closeTo(1, 6),
    true,
    expect.stringContaining("it holds 1, and OpenCascade finds 0.998"),
  ]);
});

test("an offset surface is fitted, and that is told", async () => {
  const { volume, said } = await onSpline(
    (point) => point,
    (spline) => `OFFSET_SURFACE('',#900,1.E-9,.F.); #900=${spline}`,
  );
  expect([volume, said]).toEqual([
    expect.closeTo(1, 6),
    expect.stringMatching(`1 surface has no exact NURBS, .* at face ${FIRST_FACE}$`),
  ]);
});

test.each([
  ["of an unknown type", withFirstPlane("PLAIN('');"), "OpenCascade cannot read it"],
  ["that is missing", withFirstPlane(""), `there is no record ${FIRST_PLANE}`],
])("a face with a surface %s is named, and the others stay", async (_, text, cause) => {
  const { brep, faces, watertight, area, said } = await opened(text);
  expect(brep.damage).toEqual([expect.stringMatching(`^face ${FIRST_FACE} is left out`)]);
  expect([faces, watertight, area]).toEqual([5, false, expect.closeTo(5)]);
  expect(said).toContain(`a.step:${lineOf(text, FIRST_FACE)}:1: warning: face ${FIRST_FACE} is left out: ${cause}`);
});

test("a face that is far from its edges is named, and the others stay", async () => {
  const { faces, said } = await onSpline((point) => point.map((x) => (x === 0 || x === 1 ? x + 0.2 : x)));
  expect([faces, said]).toEqual([
    5,
    expect.stringContaining(`face ${FIRST_FACE} is left out: an edge is 0.2 off its surface`),
  ]);
});

test("a sliver that cannot be read is closed over, which is no damage", async () => {
  const corners = [O, [10, 0, 0], [10, 10, 0], [1e-6, 10, 0], [0, 10 - 1e-6, 0]];
  const text = textOf(extrusion([polygon(corners)], [0, 0, 10]), "a.step");
  const [, sliver, plane] = [...text.matchAll(/(#\d+)=ADVANCED_FACE\('Face\d',\(#\d+\),(#\d+)/g)][3];
  const astray = `PLANE('',#900); #900=AXIS2_PLACEMENT_3D('',#901,#902,$);
    #901=CARTESIAN_POINT('',(-1.,11.,0.)); #902=DIRECTION('',(-1.,1.,0.));`;
  const { brep, faces, volume, said } = await opened(text.replace(new RegExp(`\n${plane}=.*`), `\n${plane}=${astray}`));
  expect([faces, volume, brep.damage, findFaults(brep)]).toEqual([6, expect.closeTo(1000, 3), [], []]);
  expect(said).toContain(`face ${sliver} is narrower than the tolerance, and is closed over`);
});

test("a missing record that would place or size a shape is an error, and another is only told", async () => {
  await expect(opened(CUBE.replace(/#\d+=\(LENGTH_UNIT.*/, ""))).rejects.toThrow(
    /^a.step:\d+:1: error: there is no record #/,
  );
  const { volume, said } = await opened(withRecords(CUBE, "#900=PRESENTATION_STYLE_ASSIGNMENT((#901));"));
  expect([volume, said]).toEqual([
    expect.closeTo(1),
    expect.stringMatching(/^a.step:\d+:1: warning: there is no record #901$/),
  ]);
});

test("a .brep is read as text and as binary, and a damaged one is refused", async () => {
  const make = (oc) => new oc.BRepPrimAPI_MakeCylinder(1, 2).Shape();
  const [text, binary] = [await byKernel(make, "brep"), await byKernel(make, "binary")];
  for (const content of [text, text.replaceAll("\n", "\r\n"), text.replaceAll("\n", " \t\n"), binary])
    expectNear((await opened(content, "a.brep")).volume, 2 * PI);
  await expect(opened(text.slice(0, -40), "a.brep")).rejects.toThrow("a.brep: error: the file is cut short");
  await expect(opened(CUBE, "a.brep")).rejects.toThrow('a.brep: error: a .brep file has "CASCADE Topology"');
});
