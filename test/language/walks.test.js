// The walks that loops are compiled with.
import fc from "fast-check";
import { expect, test } from "vitest";
import { IntList, range } from "../../src/base/lists.js";
import { cells } from "../../src/gmap/cells.js";
import { VERTEX, VOLUME } from "../../src/gmap/gmap.js";
import { compiledWalk, compiledWholeWalk } from "../../src/gmap/measuring/compiled-walks.js";
import { Measurer } from "../../src/gmap/measuring/measurer.js";
import { tetrahedronVolume } from "../../src/gmap/measuring/tetrahedra.js";
import { distinctOrbits, orbitOf } from "../../src/gmap/orbits.js";
import { sew } from "../../src/gmap/sewing.js";
import { walkCode } from "../../src/language/run/walk-code.js";
import { CellType, REFERENCE_CELLS } from "../../src/mesh/reference-cells.js";
import { anyMaps, attempt, mapOf, recipe, solids, surfaceOf, withMasses } from "../support/maps.js";
import { runs } from "../support/seed.js";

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

/** A few loose cells whose faces are sewn at random, to their own too. So a cell may come twice to a vertex, an edge or a face. */
const gluedCells = recipe(
  {
    names: fc.array(fc.constantFrom("tetrahedron", "hexahedron", "prism"), { minLength: 1, maxLength: 3 }),
    tries: fc.nat(8),
  },
  ({ names, tries }, roll) => {
    const points = [];
    const loose = (type) => [type, REFERENCE_CELLS[type].points.map((point) => points.push(point) - 1)];
    const map = mapOf(
      3,
      points,
      names.map((name) => loose(CellType[name])),
    );
    for (let k = 0; k < tries; k++) attempt(() => sew(map, 3, ...range(2).map(() => Math.floor(roll() * map.size))));
    return map;
  },
);

/** Holds the walks between all kinds of cell to `appendExpected`. They must leave no marks. */
function assertWalks(walkOf, appendExpected) {
  const maps = fc.oneof(anyMaps, solids(), gluedCells);
  const property = fc.property(maps, fc.boolean(), fc.nat(), (drawn, hasLayers, pick) => {
    const map = hasLayers ? withMasses(drawn.build()) : drawn.build();
    const [measurer, found, expected] = [new Measurer(map), new IntList(), new IntList()];
    const [darts, flags] = [cells(map, 0), map.flags.slice(0, map.size)];
    for (const dart of range(8).map((k) => darts[(pick + 37 * k) % darts.length])) {
      for (const pair of range(256)) {
        const [orbit, kind] = [pair >> 4, pair & 15];
        for (const list of [found, expected]) list.emptied().push(-1);
        walkOf(orbit, kind)(measurer.room, dart, found);
        appendExpected(measurer, dart, orbit, kind, expected);
        if (`${found.view()}` !== `${expected.view()}`)
          expect(found.view(), `${orbit} to ${kind}`).toEqual(expected.view());
      }
    }
    expect(map.flags.slice(0, map.size)).toEqual(flags);
  });
  fc.assert(property, runs(5));
}

test("the walk that is compiled for any two kinds meets the darts that the measurer's own does, in order", () => {
  assertWalks(compiledWalk, (measurer, ...walk) => measurer.incidentByWalk(...walk));
});

test("the walk for a selection meets the first dart of each cell in the whole orbit, in order", () => {
  assertWalks(compiledWholeWalk, ({ room: { map } }, dart, orbit, kind, expected) =>
    expected.pushAll(distinctOrbits(map, orbitOf(map, dart, orbit), kind)),
  );
});

test("the volumes about a vertex come breadth first, corner by corner", () => {
  const property = fc.property(fc.oneof(anyMaps, gluedCells), (drawn) => {
    const map = drawn.build();
    const [measurer, found] = [new Measurer(map), new IntList()];
    const cornerOf = (dart) => orbitOf(map, dart, VERTEX & VOLUME);
    for (const vertex of cells(map, VERTEX)) {
      const [roots, darts] = [[vertex], new Set(cornerOf(vertex))];
      for (const dart of darts) {
        if (darts.has(map.alpha(3, dart))) continue;
        roots.push(map.alpha(3, dart));
        for (const own of cornerOf(roots.at(-1))) darts.add(own);
      }
      measurer.incident(vertex, VERTEX, VOLUME, found.emptied());
      expect([...found.view()]).toEqual(distinctOrbits(map, roots, VOLUME));
    }
  });
  fc.assert(property, runs(2));
});

test("a volume is measured as a tetrahedron exactly when it is one", () => {
  const property = fc.property(fc.oneof(anyMaps, gluedCells), (drawn) => {
    const map = drawn.build();
    const isAmongThrees = (dart) => [0b011, 0b110].every((ring) => orbitOf(map, dart, ring).length === 6);
    const isClosed = (dart) => range(3).every((label) => map.alpha(label, dart) !== dart);
    for (const dart of cells(map, 0)) {
      const darts = orbitOf(map, dart, VOLUME);
      const isTetrahedron = darts.every((own) => isAmongThrees(own) && isClosed(own));
      expect(tetrahedronVolume(map, dart, new Float64Array(1))).toBe(isTetrahedron);
    }
  });
  fc.assert(property, runs(2));
});
