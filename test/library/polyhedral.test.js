import fc from "fast-check";
import { expect, test } from "vitest";
import { summarize } from "../../src/api/index.js";
import { areaVector, norm, vecAt } from "../../src/geometry/vector.js";
import { membersByGroup } from "../../src/gmap/attributes/groups.js";
import { cells, ringOf } from "../../src/gmap/cells.js";
import { cellOrbit, EDGE, VOLUME } from "../../src/gmap/gmap.js";
import { Measurer } from "../../src/gmap/measuring/measurer.js";
import { orient } from "../../src/gmap/orientation.js";
import { addArray, addGroup, expectEverywhere, withUniform } from "../support/carried.js";
import { expectTrueToModel, extent } from "../support/cubes.js";
import { box, counts, euler, evaluate, execute, library, run, save, thrown } from "../support/dipus.js";
import { surfaces } from "../support/maps.js";
import { share } from "../support/seed.js";
import { simplexGrid, simplexMeshes } from "../support/simplices.js";

/** The count, length, area or volume of some cells. An area is that of the outline, since a face may be far from convex. */
function sizeOf(map, dimension, members) {
  const measurer = new Measurer(map);
  const area = (face) => norm(areaVector(ringOf(map, face).map((slot) => vecAt(map.position.values, slot))));
  const size = [() => 1, (edge) => measurer.length(edge, EDGE), area, (cell) => measurer.volume(cell, VOLUME)][
    dimension
  ];
  return Number([...members].reduce((sum, cell) => sum + size(cell), 0).toFixed(6));
}

/** That of the boundary, and then of each group. */
function sizesOf(map) {
  const top = map.dimension;
  const boundary = cells(map, cellOrbit(top - 1)).filter((dart) => map.alpha(top, dart) === dart);
  const members = membersByGroup(map);
  const groups = map.groups.filter(({ nodeSet }) => !nodeSet);
  orient(map);
  return [
    sizeOf(map, top - 1, boundary),
    ...groups.map(({ id, dimension }) => sizeOf(map, dimension, members.get(id)?.view() ?? [])),
  ];
}

test("there is a cell about each vertex, and the inner ones have a face for each edge", () => {
  const map = run("polyhedral", simplexGrid([2, 2, 2]));
  expect(summarize(map).volumes).toBe(27);
  expect(evaluate("max(count(faces(c)) for c in volumes where not any(boundary(f) for f in faces(c)))", map)).toBe(14);
  expect(extent(map)).toEqual([8, 24]);
  expect(summarize(run("polyhedral", simplexGrid([2, 2]))).faces).toBe(9);
});

test("each zone has its own cells, and a field that is linear stays so", () => {
  const map = simplexGrid([2, 1, 1]);
  addGroup(map, { name: "left", dimension: 3 }, ([x]) => x < 1);
  addArray(map, "heat", 0, "real", ([x, y, z]) => x + 2 * y + 3 * z);
  expect(summarize(run("polyhedral", map))).toMatchObject({ volumes: 16, groups: { left: 8 } });
  const error = "max(abs(v.heat - dot(v.position, (1, 2, 3))) for v in vertices)";
  expect(evaluate(error, map, "attribute heat: real on vertex")).toBeLessThan(1e-12);
});

test("at a concave edge, the cells lean until their centres are behind their faces", () => {
  const map = simplexGrid([2, 2, 2], ([x, y]) => x > 0 || y > 0);
  execute(map, "set v.position = v.position + (0.5 * min(0, v.position.x - 1), 0, 0) for vertices v");
  const { notes } = library("polyhedral").run(map);
  expect(notes).toEqual([]);
  expect(summarize(map).volumes).toBe(24);
  expect(
    evaluate("max(dot(centroid(d) - center(d<0,1>), normal(d<0,1>)) for d in darts)", map, 'import "polyhedral"'),
  ).toBeLessThan(0);
});

test("the rim of a baffle keeps its pieces apart, with a note", () => {
  const map = simplexGrid([2, 2, 1]);
  addGroup(map, { name: "baffle", dimension: 2 }, ([x, y]) => x === 1 && y < 1);
  expect(library("polyhedral").run(map).notes.join()).toMatch(/pieces are left apart/);
  expect(sizesOf(save(map, "a.vtu").back())).toEqual([16, 1]);
});

test("other cells are refused", () => {
  expect(thrown(() => run("polyhedral", box(2))).message).toMatch(/it has 2 hexahedra/);
});

test("it keeps the domain, the size of every group and uniform data, and a file can hold it", () => {
  const property = fc.property(simplexMeshes, ({ build }) => {
    const { map, roll } = build();
    const top = map.dimension;
    withUniform(map);
    if (roll() < 0.5) addGroup(map, { name: "zone", dimension: top }, ([x]) => x < 1);
    for (let dimension = 0; dimension < top; dimension++)
      if (roll() < 0.5) addGroup(map, { name: `some${dimension}`, dimension }, () => roll() < 0.1);
    const before = [euler(map), sizesOf(map)];
    run("polyhedral", map);
    expect([euler(map), sizesOf(map)]).toEqual(before);
    expectTrueToModel(map);
    expectEverywhere(map);
    expect(counts(save(map, "a.vtu").back())).toEqual(counts(map));
  });
  fc.assert(property, share(0.2));
});

test("any surface of triangles keeps its topology", () => {
  const property = fc.property(surfaces({ triangles: [1] }), fc.constantFrom(30, 180), ({ build }, angle) => {
    const map = build();
    fc.pre(Object.keys(summarize(map).cells).join() === "triangle");
    const before = euler(map);
    expect(euler(save(run("polyhedral", map, { angle }), "a.vtu").back())).toBe(before);
  });
  fc.assert(property, share(0.2));
});
