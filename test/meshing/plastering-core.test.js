import fc from "fast-check";
import { expect, test } from "vitest";
import { triangulate } from "../../src/api/brep.js";
import { summarize } from "../../src/api/index.js";
import { checkFilling } from "../../src/meshing/volume/plastering/conformity.js";
import { expectNear, real, SOLIDS } from "../support/breps.js";
import {
  boundaryArea,
  box,
  contents,
  evaluate,
  execute,
  expectValid,
  library,
  thrown,
  worst,
} from "../support/dipus.js";
import { share } from "../support/seed.js";

const SHAKE =
  "(sin(7 * v.position.y + v.position.z), sin(5 * v.position.z + v.position.x), sin(9 * v.position.x + v.position.y))";

function skinOf(map, statements = "") {
  execute(map, `${statements}\nskin volumes`);
  return map;
}

function paved(name, size) {
  const map = triangulate(SOLIDS[name].make());
  library("pave").run(map, { parameters: { size } });
  return map;
}

const plastered = (map, parameters) => library("plaster").run(map, { parameters: { core: true, ...parameters } });

const countOf = (cells, map) => evaluate(`count(${cells})`, map);

/** A block less a box, which makes a notch, a hole or a cavity. It is shaken, flattened and scaled. */
const blocks = fc.record({
  sides: fc.tuple(...[5, 5, 4].map((max) => fc.integer({ min: 3, max }))),
  from: fc.tuple(...[1, 1, 0].map((min) => fc.integer({ min, max: 2 }))),
  shake: fc.oneof(fc.constant(0), real(0, 0.15)),
  flattening: real(0.15, 1.5),
  power: fc.integer({ min: -6, max: 6 }),
  layers: fc.integer({ min: 0, max: 2 }),
  thickness: fc.oneof(fc.constant(0), real(0.05, 0.6)),
});

test("any block is filled with positive cells that have its surface and its volume", () => {
  const property = fc.property(blocks, ({ sides, from, shake, flattening, power, layers, thickness }) => {
    const map = box(...sides);
    const [x, y, z] = from;
    execute(
      map,
      `remove volumes c where let p = center(c) in p == clamp(p, (${x}, ${y}, ${z}), (${x + 1}, ${y + 2}, ${z + 3}))
      set v.position = v.position + ${shake} * ${SHAKE} for vertices v
      set v.position = 1e${power} * (v.position.x, v.position.y, ${flattening} * v.position.z) for vertices v`,
    );
    const before = summarize(map);
    execute(skinOf(map), `plaster with core = true, layers = ${layers}, thickness = ${thickness * 10 ** power}`);
    const after = summarize(expectValid(map));
    expect([after.boundary, after.components, worst(map) > 0]).toEqual([before.boundary, 1, true]);
    expectNear(after.volume / before.volume, 1);
  });
  fc.assert(property, share(0.15));
});

test("a ball has a layer, a core of cubes, and pyramids and tetrahedra between them", () => {
  const map = paved("sphere", 0.6);
  const { faces, area } = summarize(map);
  const { report, notes } = plastered(map, { layers: 1, thickness: 0.2 });
  const { cells, boundary } = summarize(map);
  expect(cells).toEqual({ hexahedron: report.hexahedra, pyramid: report.pyramids, tetrahedron: report.tetrahedra });
  expect([boundary, report.frontFaces, notes]).toEqual([faces, 0, []]);
  expectNear(boundaryArea(map), area);
  expect(report.hexahedra).toBeGreaterThan(faces);
  expect(countOf("c for c in volumes where count(vertices(c)) == 8 and shape(c) > 0.9999", map)).toBe(
    report.hexahedra - faces,
  );
  expect(countOf("v for v in vertices where (entityDimension(v) < 3) != boundary(v)", map)).toBe(0);
  expect(report.worst).toBeGreaterThan(0.2);
  expect(report.hexShare).toBeGreaterThan(0.3);
});

test("a front that cannot close points to the core, which fills the solid", () => {
  const map = paved("quarter of a cone", 1);
  const { faces } = summarize(map);
  expect(thrown(() => execute(map, "plaster")).message).toContain("core = true");
  expect(plastered(map).report.worst).toBeGreaterThan(0.05);
  expect(summarize(map).boundary).toBe(faces);
});

test("a front that closes needs no other cells", () => {
  const { report } = plastered(skinOf(box(3, 4, 5)));
  expect(report).toMatchObject({ hexahedra: 60, pyramids: 0, tetrahedra: 0, hexShare: 1 });
});

test("a cavity stays empty, and groups and features stay", () => {
  const map = skinOf(box(5, 5, 5), "remove volumes c where center(c) == (2.5, 2.5, 2.5)");
  execute(map, 'group faces f where center(f).z == 0 as "floor"');
  plastered(map, { thickness: 0.3 });
  expectNear(summarize(map).volume, 124);
  expect(evaluate('sum(area(f) for f in faces where f in group("floor"))', map)).toBe(25);
  expect(countOf("v for v in vertices where entityDimension(v) == 0", map)).toBe(16);
  expect(countOf("e for e in edges where entityDimension(e) == 1", map)).toBe(12 * 5 + 12);
});

test("layers that a thin wall has no room for are thinned, with a note", () => {
  const map = skinOf(box(4, 4, 1));
  const { report, notes } = plastered(map, { layers: 2, thickness: 0.3 });
  expect(report.hexahedra).toBe(2 * 48);
  expect(JSON.stringify(notes)).toMatch(/the layers are thinner than was asked at \d+ vertices \(first at \(/);
  expectNear(summarize(map).volume, 16);
});

test("solids that overlap are refused with the place, and nothing changes", () => {
  for (const shift of [2.7, 4.2]) {
    const map = skinOf(
      box(7, 3, 3),
      `remove volumes c where floor(center(c).x) == 3
      set v.position = 0.4 * v.position + (2.8 - ${shift}, 0.9, 0.9) + (0.4, 0, 0) for vertices v where v.position.x > 3.5`,
    );
    const before = contents(map);
    expect(() => execute(map, "plaster with core = true")).toThrow(
      /touches or crosses itself, or is inside out, at \(/,
    );
    expect(contents(map)).toEqual(before);
  }
});

test("the check of a filling finds an inverted cell, a missing one and one too many", () => {
  const points = [0, 1].flatMap((z) => ["00", "10", "11", "01"].map(([x, y]) => [Number(x), Number(y), z]));
  points.push([0.5, 0.5, 0.5]);
  const surface = ["0123", "7654", "4510", "5621", "6732", "7403"].map((quad) => [...quad].map(Number));
  const pyramids = surface.map((quad) => [...quad, 8]);
  expect(() => checkFilling(points, pyramids, surface)).not.toThrow();
  expect(() => checkFilling(points.with(8, [0.5, 0.5, 2]), pyramids, surface)).toThrow(
    "flat or inverted at (0.5, 0.5, 1.2)",
  );
  for (const cells of [pyramids.slice(1), [...pyramids, pyramids[0]]])
    expect(() => checkFilling(points, cells, surface)).toThrow("does not lie on exactly one other at (");
});
