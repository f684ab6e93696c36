// Solids that are decomposed or swept, with the checks that hold for all of them.
import { expect } from "vitest";
import { findFaults, modelOf, triangulate } from "../../src/api/brep.js";
import { summarize } from "../../src/api/index.js";
import { expectNear } from "./breps.js";
import { boundaryArea, execute, expectValid, library, worst } from "./dipus.js";

export const volumeOf = ({ volumes }) => volumes.reduce((sum, { volume }) => sum + volume, 0);
export const areaOf = ({ faces }) => faces.reduce((sum, { area, uses }) => sum + (uses.length === 1 ? area : 0), 0);
export const mapOf = (brep) => triangulate(brep, { angle: 45, deviation: 1e9, size: 1e9 });
export const all = async (combine, first, ...others) =>
  others.reduce(async (solid, other) => combine(await solid, other), first);

export function decomposed(brep, parameters) {
  const map = mapOf(brep);
  const { report } = library("decompose").run(map, { parameters });
  const pieces = modelOf(map);
  expect(findFaults(pieces)).toEqual([]);
  expectNear([volumeOf(pieces) / volumeOf(brep), areaOf(pieces) / areaOf(brep)], [1, 1], 1e-4);
  return { ...report, model: pieces, volumes: pieces.volumes.map(({ volume }) => volume).sort((a, b) => a - b) };
}

/** It must be conforming, so that its boundary is no more than the solid's. */
export function swept(brep, size, first = "") {
  const map = mapOf(brep);
  const { report, notes } = execute(map, `${first}\nhexmesh with size = ${size}, method = "decomposition"`);
  const { cells, volume, components } = summarize(expectValid(map));
  expect([Object.keys(cells), components, report.volumeRatio, report.countRatio]).toEqual([["hexahedron"], 1, 1, 1]);
  expectNear([volume / volumeOf(brep), boundaryArea(map) / areaOf(brep)], [1, 1], 0.04);
  return { ...report, map, notes, worst: worst(map) };
}
