// The experiments of Damiand and Nivoliers: octrees, marching cubes and conformal meshes.
import fc from "fast-check";
import { expect, test } from "vitest";
import { cells, emptyMap, Rules, summarize } from "../../src/api/index.js";
import { isPinched } from "../../src/gmap/indexed/pinches.js";
import { librarySource } from "../../src/language/modules.js";
import { boundaryArea, box, euler, evaluate, execute, grid, library, run, thrown, worst } from "../support/dipus.js";
import { runs } from "../support/seed.js";
import { closedSurfaces, mapFrom, moved, octahedron, torus } from "../support/shapes.js";

const FEW = runs(1 / 10);
const enclosed = (map) => evaluate("sum(volume(c) for c in components)", map);
const beside = (body, map, expression) =>
  Rules.load(`import "octree"\nprogram p(body: shape) { report value = ${expression} }`).run(map, {
    parameters: { body },
  }).report.value;

/** The classes of a library file's proof, when its last set is declared with another head and no pattern. */
function classesUnder(name, head) {
  const { text } = librarySource(name);
  return Rules.load(`${text.slice(0, text.search(/^volume patterns/m))}${head} {}`).verify().proofs[0].classes;
}

// The paper's counts leave out the untouched cube.
test("marching cubes is proved in 27 classes, and has the paper's 29 when oriented", () => {
  expect(library("marching-cubes").verify().proofs).toMatchObject([
    { holds: true, configurations: 256, classes: 27 },
    { holds: true, classes: 26 },
  ]);
  expect(classesUnder("marching-cubes", "oriented volume patterns pieces")).toBe(29 + 1);
});

test("the transitions are proved in 227 classes, and are the paper's 325 when oriented", () => {
  expect(library("conformal").verify().proofs).toMatchObject([{ holds: true, configurations: 6210, classes: 227 }]);
  expect(classesUnder("conformal", "oriented volume patterns transitions by cut")).toBe(325 + 1);
  // A cube with three skew edges halved and its mirror image have one triangulation, unless the halves are marked.
  expect(classesUnder("conformal", "oriented volume patterns transitions")).toBe(324 + 1);
});

test("an octree fills its root, is finest along the surface, and is balanced around every edge", () => {
  const property = fc.property(closedSurfaces, fc.integer({ min: 0, max: 4 }), (recipe, levels) => {
    const map = run("octree", recipe.build(), { levels, keep: "all" });
    const { volume, bounds } = summarize(map);
    const side = bounds[1][0] - bounds[0][0];
    expect([volume / side ** 3, boundaryArea(map) / side ** 2]).toEqual([expect.closeTo(1, 9), expect.closeTo(6, 9)]);
    const claims = [
      `all(abs(volume(c) * 8 ^ c.level / ${side ** 3} - 1) < 1e-9 and count(corners(c)) == 8 for c in volumes)`,
      `all(c.level == ${levels} for c in volumes where intersects(c, body))`,
      "all(max(c.level for c in volumes(e)) - min(c.level for c in volumes(e)) <= 1 for e in edges)",
    ];
    for (const claim of claims) expect(beside(recipe.build(), map, claim), claim).toBe(true);
  });
  fc.assert(property, FEW);
});

test("the balance spreads through several levels, and no further than it must", () => {
  const map = box();
  execute(map, "refineAlong(implicit(distance(p, (0.49, 0.49, 0.49)) - 0.001 for p), 5)", 'import "octree"');
  const byLevel = [1, 2, 3, 4, 5].map((level) => beside(box(), map, `count(c.level == ${level} for c in volumes)`));
  // The point is beside the centre. There the eight cubes of levels 1 and 2 are all divided, then the seven of level 3
  // that share an edge with the point's, and then its own.
  expect(byLevel).toEqual([0, 64 - 8, 64 - 7, 56 - 1, 8]);
});

test("keep=inside keeps the cubes that the solid reaches, and no others", () => {
  const [kept, all] = ["inside", "all"].map((keep) => run("octree", mapFrom(torus()), { levels: 4, keep }));
  const reached = "count(intersects(c, body) or all(inside(v.position, body) for v in vertices(c)) for c in volumes)";
  const counts = [kept, all].map((map) => beside(mapFrom(torus()), map, reached));
  expect(counts).toEqual([summarize(kept).volumes, summarize(kept).volumes]);
  expect(summarize(all).volumes).toBeGreaterThan(counts[0]);
});

test("a conformal mesh is the octree in standard cells, under three for one", () => {
  const property = fc.property(closedSurfaces, fc.constantFrom("all", "inside"), (recipe, keep) => {
    const [octree, conformal] = ["octree", "conformal"].map((name) => run(name, recipe.build(), { levels: 4, keep }));
    const [before, after] = [summarize(octree), summarize(conformal)];
    expect([after.volume, boundaryArea(conformal)]).toEqual([
      expect.closeTo(before.volume, 9),
      expect.closeTo(boundaryArea(octree), 9),
    ]);
    expect([after.cells.polyhedron, after.volumes < 3 * before.volumes, worst(conformal) > 0.25]).toEqual([
      undefined,
      true,
      true,
    ]);
  });
  fc.assert(property, runs(1 / 20));
});

test("every transition lands soundly, in every configuration", () => {
  const { text } = librarySource("conformal");
  const claims = `replace volumes with transitions else fail
    assert all(volume(c) > 0.01 for c in volumes) and abs(sum(volume(c) for c in volumes) - 8) < 1e-9`;
  const { proofs } = Rules.load(text.replace("expect volumes match transitions", claims)).verify();
  expect(proofs).toMatchObject([{ holds: true, configurations: 6210 }]);
});

test("marching cubes gives a closed, outward surface of triangles with its vertices on the input", () => {
  const property = fc.property(closedSurfaces, (recipe) => {
    const map = run("marching-cubes", recipe.build(), { levels: 4 });
    const { boundary, cells, orientable } = summarize(map);
    expect([boundary, Object.keys(cells), orientable, euler(map)]).toEqual([
      0,
      ["triangle"],
      true,
      euler(recipe.build()),
    ]);
    expect(enclosed(map) / enclosed(recipe.build())).toSatisfy((ratio) => ratio > 0.85 && ratio < 1.01);
    expect(beside(recipe.build(), map, "max(distance(v.position, body) for v in vertices)")).toBeLessThan(1e-12);
  });
  fc.assert(property, FEW);
});

test.each([
  [1e-9, 0],
  [1e9, 0],
  [1, 1e6],
])("a part of size %d at %d gives the same meshes", (size, offset) => {
  for (const name of ["octree", "conformal", "marching-cubes"]) {
    const [plain, placed] = [torus(), moved(torus(), (point) => point.map((x) => offset + size * x))];
    const cells = (mesh) => summarize(run(name, mapFrom(mesh), { levels: 3 })).cells;
    expect(cells(placed)).toEqual(cells(plain));
  }
});

test("any signs at the vertices give a closed surface with no edge twice", () => {
  const property = fc.property(fc.nat(999), (seed) => {
    const map = box(5, 5, 5);
    const noise = `sin(${seed} + dot(v.position, (91.7, 57.3 * v.position.y, 33.1 * v.position.x + 7.7)))`;
    execute(
      map,
      `set v.value = if boundary(v) then 1 else ${noise} for vertices v; isosurface(0.1)`,
      'import "marching-cubes"',
    );
    expect(summarize(map)).toMatchObject({ boundary: 0, orientable: true, cells: { triangle: summarize(map).faces } });
    expect(
      evaluate(
        "all(count(edges(v)) == count(any(d@0<1,2,3> == w for d in darts(v)) for w in vertices) for v in vertices)",
        map,
      ),
    ).toBe(true);
    expect(enclosed(map)).toBeGreaterThan(0);
  });
  fc.assert(property, FEW);
});

test("a level of a linear attribute is a plane, open where it leaves the mesh", () => {
  const map = box(3, 3, 3);
  execute(
    map,
    "set v.value = v.position.z + 0.2 * v.position.x for vertices v; isosurface(1.7)",
    'import "marching-cubes"',
  );
  expect(summarize(map).area).toBeCloseTo(9 * Math.hypot(1, 0.2), 9);
  expect(
    evaluate(
      "all(abs(v.value - 1.7) < 1e-12 for v in vertices) and all(normal(f).z > 0 for f in faces)",
      map,
      'import "marching-cubes"',
    ),
  ).toBe(true);
});

test("an implicit ball converges at second order, from one cube whose corners all miss it", () => {
  const errors = [4, 5].map((levels) => {
    const map = box();
    execute(map, `contour(implicit(distance(p, (0.3, 0.3, 0.3)) - 0.25 for p), ${levels})`, 'import "marching-cubes"');
    expect(evaluate("max(abs(distance(v.position, (0.3, 0.3, 0.3)) - 0.25) for v in vertices)", map)).toBeLessThan(
      1e-12,
    );
    return 1 - enclosed(map) / ((4 / 3) * Math.PI * 0.25 ** 3);
  });
  expect(errors[0] / errors[1]).toSatisfy((ratio) => ratio > 3.5 && ratio < 4.5);
});

test("a surface with a small hole gives a closed one, with a note", () => {
  const { points, faces } = torus();
  const map = mapFrom({ points, faces: faces.slice(2) });
  const { notes } = library("marching-cubes").run(map, { parameters: { levels: 4 } });
  expect([summarize(map).boundary, euler(map), notes]).toEqual([0, 0, [expect.stringContaining("closed over 1 hole")]]);
});

test.each(["octree", "conformal", "marching-cubes"])(
  "%s refuses an open surface, no input, and too many levels",
  (name) => {
    expect(thrown(() => run(name, grid(2, 2))).message).toContain("the surface is open");
    expect(thrown(() => run(name, emptyMap())).message).toContain("there is no mesh");
    const map = mapFrom(octahedron());
    expect(thrown(() => run(name, map, { levels: 14 })).message).toMatch(/needs [\d,]+ darts.*GB of memory/);
    expect(thrown(() => run(name, map, { levels: 5000 })).message).toContain("too many darts");
    expect(map.dartCount).toBe(48);
    expect(thrown(() => run(name, map, { levels: -1 })).message).toContain("levels must be 0 or more");
  },
);

test("marching only the cubes at the surface gives the vertices and the number of triangles of the whole octree", () => {
  const property = fc.property(closedSurfaces, fc.integer({ min: 3, max: 4 }), (recipe, levels) => {
    const [band, whole] = [run("marching-cubes", recipe.build(), { levels }), recipe.build()];
    execute(
      whole,
      `let body = solid(surface); rootCube; contour(body, ${levels})`,
      'import "marching-cubes"\nimport "octree"',
    );
    expect(summarize(band)).toMatchObject({ boundary: 0, faces: summarize(whole).faces });
    const [found, wanted] = [band, whole].map((map) => evaluate("sum(v.position for v in vertices)", map));
    expect(found).toEqual(wanted.map((sum) => expect.closeTo(sum, 6)));
    expect(cells(band, "vertex").filter((dart) => isPinched(band, dart))).toHaveLength(0);
  });
  fc.assert(property, FEW);
});

test("refining along a shape that misses the mesh changes nothing, and a later shape is looked for anew", () => {
  const map = box(2, 1, 1);
  const about = (point) => `refineAlong(implicit(distance(p, ${point}) - 0.1 for p), 1)`;
  const statements = `${about("(9, 9, 9)")}; report first = count(volumes); ${about("(0.3, 0.3, 0.3)")}`;
  expect([execute(map, statements, 'import "octree"').report.first, summarize(map).volumes]).toEqual([2, 9]);
});
