import fc from "fast-check";
import { expect, test } from "vitest";
import { cellOrbit, VOLUME } from "../../src/gmap/gmap.js";
import { cells } from "../../src/gmap/cells.js";
import { orbitOf } from "../../src/gmap/orbits.js";
import { compact } from "../../src/gmap/compaction.js";
import { removeCells } from "../../src/gmap/removal.js";
import { mapSignature } from "../../src/gmap/words/signature.js";
import { toIndexed } from "../../src/gmap/indexed/to-indexed.js";
import { box, counts, execute, expectValid, grid, run } from "../support/dipus.js";
import { anyMaps, dice, withMasses } from "../support/maps.js";
import { runs } from "../support/seed.js";

test("removing cells takes their darts and no others, and compacting changes only the numbers", () => {
  const property = fc.property(anyMaps, dice, (recipe, { roll }) => {
    const map = withMasses(recipe.build());
    const highest = cellOrbit(map.dimension);
    const doomed = [...cells(map, highest)].filter(() => roll() < 0.4);
    const left = map.dartCount - doomed.reduce((darts, cell) => darts + orbitOf(map, cell, highest).length, 0);
    removeCells(map, highest, doomed);
    expect(expectValid(map).dartCount).toBe(left);
    const everything = () => mapSignature(map, { flags: 0xff, attributes: map.attributes });
    const before = everything();
    compact(map);
    expect(expectValid(map).size).toBe(left);
    expect(map.layers.map(({ slots }) => slots)).toEqual(map.layers.map(({ orbit }) => cells(map, orbit).length));
    expect(everything()).toBe(before);
  });
  fc.assert(property);
});

test("faces left touching at a vertex are written with one point there, until they move apart", () => {
  const map = grid(2, 2);
  execute(map, "remove faces f where center(f).x != center(f).y");
  expect(counts(map)[0]).toBe(8);
  expect(toIndexed(map).points.length / 3).toBe(7);
  expect(toIndexed(run("catmull-clark", map)).points.length / 3).toBe(18);
});

test("removing many volumes at once parts the vertices that removing them one by one does", () => {
  const property = fc.property(fc.nat(999), (seed) => {
    const [together, singly] = [box(5, 4, 4), box(5, 4, 4)];
    const doomed = cells(together, VOLUME).filter((cell) => Math.sin(seed + cell ** 2) > 0);
    removeCells(together, VOLUME, doomed);
    for (const cell of doomed) removeCells(singly, VOLUME, [cell]);
    expect(counts(expectValid(together))).toEqual(counts(singly));
    expect(toIndexed(together).points.length).toBe(toIndexed(singly).points.length);
  });
  fc.assert(property, runs(1 / 5));
});
