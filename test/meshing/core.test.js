import fc from "fast-check";
import { expect, test } from "vitest";
import { triangulate } from "../../src/api/brep.js";
import { distance } from "../../src/geometry/vector.js";
import { summarize } from "../../src/api/index.js";
import { expectNear, placedSolids, placings, SOLIDS } from "../support/breps.js";
import {
  boundaryArea,
  box,
  euler,
  evaluate,
  execute,
  expectValid,
  grid,
  library,
  points,
  run,
  save,
  worst,
} from "../support/dipus.js";
import { share } from "../support/seed.js";

test("the grid core fills any solid with valid hexahedra that keep its volume and its area", () => {
  const property = fc.property(placedSolids, (solid) => {
    const [map, { size }] = [triangulate(solid.place(), { angle: 45 }), solid];
    const { report } = execute(
      map,
      `hexmesh with size = ${size * Math.min(Math.cbrt(solid.volume / 400), (1.5 * solid.volume) / solid.area)}, method = "core"`,
    );
    const { cells, volume } = summarize(expectValid(map));
    expect([Object.keys(cells), worst(map) > 0, 2 * euler(map), report.schemes, report.volumeRatio]).toEqual([
      ["hexahedron"],
      true,
      solid.euler,
      "1 grid core",
      0,
    ]);
    expectNear([volume / size ** 3 / solid.volume, boundaryArea(map) / size ** 2 / solid.area], [1, 1], 0.04);
  });
  fc.assert(property, share(1 / 12));
});

test("a turned block gets a grid along its own faces, with a vertex at each corner", () => {
  const property = fc.property(placings, ({ move, size }) => {
    const map = box(3, 2, 2);
    execute(
      map,
      "remove volumes c where center(c).x > 2 and center(c).z > 1\nskin volumes\ntriangulate()",
      'import "triangulate"',
    );
    const corners = [
      [0, 0, 0],
      [3, 2, 0],
      [2, 0, 1],
      [2, 2, 2],
      [3, 0, 1],
    ].map(move);
    for (let slot = 0; slot < map.vertices.slots; slot++)
      map.position.values.set(move([...map.position.values.subarray(3 * slot, 3 * slot + 3)]), 3 * slot);
    run("hex-mesh", map, { size: 0.4 * size });
    expectNear(summarize(map).volume / size ** 3, 10, 1e-6);
    expect(worst(map)).toBeGreaterThan(0.3);
    const all = points(map);
    for (const corner of corners) expect(all.some((point) => distance(point, corner) < 1e-6 * size)).toBe(true);
  });
  fc.assert(property, share(1 / 20));
});

test("a surface keeps its groups, and the result is classified in a file too", () => {
  const map = triangulate(SOLIDS.cylinder.make(), { faceGroups: true });
  const surface = save(map, "a.msh").back();
  const areas = (mesh) =>
    mesh.groups.map(({ name }) => evaluate(`sum(area(f) for f in faces where f in group("${name}"))`, mesh));
  const before = areas(surface);
  const { notes, report } = library("hex-mesh").run(surface, { parameters: { size: 0.4 } });
  expect([notes, report.schemes, before.length]).toEqual([[], "1 grid core", 3]);
  const stored = run("refine", save(surface, "a.gmap").back());
  expectNear(areas(stored), before, 0.3);
});

test("what has no inside, or is thinner than any cell, is refused with the reason", () => {
  expect(() => run("hex-mesh", grid(2, 2), { size: 0.5 })).toThrow("the surface is open");
  expect(() => execute(box(), "hexmesh with size = 1")).toThrow("skin the volumes first");
  expect(() => run("hex-mesh", box(), { size: 1e-4 })).toThrow("hexahedra at most");
  expect(() => execute(box(), "skin volumes\nhexmesh with size = 1e-9 + p.x for p")).toThrow("cells at most");
});
