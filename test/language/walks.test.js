// The walks that loops are compiled with.
import fc from "fast-check";
import { expect, test } from "vitest";
import { IntList, range } from "../../src/base/lists.js";
import { cells } from "../../src/gmap/cells.js";
import { Measurer } from "../../src/gmap/measuring/measurer.js";
import { distinctOrbits, orbitOf } from "../../src/gmap/orbits.js";
import { walkCode } from "../../src/language/run/walk-code.js";
import { anyMaps, surfaceOf, withMasses } from "../support/maps.js";

const WALKS = range(256)
  .map((pair) => ({ orbit: pair >> 4, kind: pair & 15 }))
  .map((pair) => ({ ...pair, code: walkCode("dart", pair.orbit, pair.kind, "return false;") }))
  .filter(({ code }) => code !== "return false;")
  .map((pair) => ({ ...pair, walk: new Function("r", "stack", "dart", `${pair.code} return true;`), answers: 0 }));

function compare(map) {
  const measurer = new Measurer(map);
  const [found, expected] = [new IntList(), new IntList()];
  for (const own of WALKS) {
    const { orbit, kind, walk } = own;
    for (const dart of cells(map, 0)) {
      found.emptied().push(-1);
      if (!walk({ map }, found, dart)) {
        expect(found.length).toBe(1);
        continue;
      }
      own.answers++;
      measurer.incident(dart, orbit, kind, expected.emptied());
      const count = distinctOrbits(map, orbitOf(map, dart, orbit), kind).length;
      if (`${found.view().subarray(1)}` !== `${expected.view()}` || expected.length !== count)
        expect([[...found.view().subarray(1)], expected.length], `${orbit} to ${kind}`).toEqual([
          [...expected.view()],
          count,
        ]);
    }
  }
}

test("a compiled walk meets each cell once and in the general order, or else gives up and adds nothing", () => {
  fc.assert(fc.property(anyMaps, (recipe) => compare(recipe.build())));
  expect(WALKS.filter(({ answers }) => answers === 0)).toEqual([]);
});

test("a vertex with very many edges is left to the general walk", () => {
  const rim = range(200).map((k) => [Math.cos((Math.PI * k) / 100), Math.sin((Math.PI * k) / 100), 0]);
  compare(
    surfaceOf(
      [...rim, [0, 0, 0]],
      range(200).map((k) => [k, (k + 1) % 200, 200]),
    ),
  );
});

test("the general walk meets each cell once, for all kinds of cell", () => {
  const property = fc.property(anyMaps, fc.boolean(), fc.nat(), (recipe, hasLayers, pick) => {
    const map = hasLayers ? withMasses(recipe.build()) : recipe.build();
    const [measurer, found] = [new Measurer(map), new IntList()];
    const dart = cells(map, 0)[pick % map.dartCount];
    for (const pair of range(256)) {
      const [orbit, kind] = [pair >> 4, pair & 15];
      measurer.incident(dart, orbit, kind, found.emptied());
      const name = (own) => orbitOf(map, own, kind).sort()[0];
      const expected = distinctOrbits(map, orbitOf(map, dart, orbit), kind).map(name);
      expect(Array.from(found.view(), name).sort(), `${orbit} to ${kind}`).toEqual(expected.sort());
    }
  });
  fc.assert(property);
});
