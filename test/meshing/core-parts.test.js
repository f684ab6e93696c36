// The grid core's zones, and its last step, each on its own.
import fc from "fast-check";
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { assess } from "../../src/meshing/volume/body/assessment.js";
import { Body } from "../../src/meshing/volume/body/body.js";
import { facetedSurface } from "../../src/meshing/volume/body/from-surface.js";
import { gridCore } from "../../src/meshing/volume/grid-core/core.js";
import { gridFor } from "../../src/meshing/volume/grid-core/grid-planes.js";
import { Voxels } from "../../src/meshing/volume/grid-core/voxels.js";
import { ZonedGrid } from "../../src/meshing/volume/grid-core/zones.js";
import { improved } from "../../src/meshing/volume/improving.js";
import { WorkingMesh } from "../../src/meshing/volume/working-mesh.js";
import { expectNear, real, X, Y, Z } from "../support/breps.js";
import { boundaryArea, box, execute, expectValid, library, worst } from "../support/dipus.js";
import { share } from "../support/seed.js";

const silent = () => {};

function cube(side) {
  const map = box(1, 1, 1);
  execute(map, `set v.position = ${side} * v.position for vertices v\nskin volumes\nfindFeatures()`, 'import "sheets"');
  return new Body(facetedSurface(map, silent));
}

test("any zones fill a cube with conforming hexahedra that are not poor", () => {
  const body = cube(12);
  const places = fc.tuple(real(0, 12), real(0, 12), real(0, 12));
  const zones = fc.array(fc.tuple(places, fc.subarray([0, 1, 2], { minLength: 1 }), real(0.15, 0.5)), {
    minLength: 1,
    maxLength: 2,
  });
  const property = fc.property(zones, (asked) => {
    const demands = asked.flatMap(([places, axes, spacing]) =>
      axes.map((axis) => ({ axis, places, reach: 0, spacing })),
    );
    const draft = new Voxels(body, new ZonedGrid(body, gridFor(body, [X, Y, Z], 1, []), demands)).toDraft();
    const map = expectValid(new WorkingMesh(draft.points, draft.cells).toMap(2 ** 24, expect.fail));
    const { volume, boundary } = summarize(map);
    expectNear([volume, boundaryArea(map)], [12 ** 3, 6 * 12 ** 2]);
    expect([draft.cells.length > 12 ** 3, draft.quads.length, worst(map) > 0.5]).toEqual([true, boundary, true]);
  });
  fc.assert(property, share(1 / 12));
});

test("improve finishes a grid core that has a poor cell, and leaves alone one that has none", () => {
  const body = cube(4);
  const runs = [];
  const runLibrary = (name, map, parameters) => runs.push(library(name).run(map, { parameters }));
  const request = { size: 1, sizeAt: () => 1, angle: Math.PI / 6, room: 1e6, tell: silent, runLibrary };
  const { mesh } = gridCore(body, request);
  const finished = () =>
    improved(
      body,
      { ...assess(body, mesh, request), summary: { kinds: ["grid core"] } },
      request,
      2 ** 24,
      expect.fail,
    );
  expect([finished()[1].worst > 0.999, runs.length]).toEqual([true, 0]);
  mesh.points[mesh.points.findIndex((point) => point.every((x) => x === 2))] = [2.31, 2.31, 2.31];
  expect(assess(body, mesh, request).worst).toBeLessThan(0.3);
  const [map, { poor, misses, worst: least }] = finished();
  expect([poor, misses, least > 0.45]).toEqual([[], [], true]);
  expectNear([worst(expectValid(map)), summarize(map).volume], [least, 64]);
});

test("a grid that the map has no room for is refused before it is fitted", () => {
  const told = [];
  const request = { size: 1, sizeAt: () => 1, angle: Math.PI / 6, room: 63, tell: (text) => told.push(text) };
  expect(() => gridCore(cube(4), request)).toThrow("with 63 hexahedra at most");
  expect(told.join()).not.toContain("fitting");
});
