// Patterns over several cells.
import fc from "fast-check";
import { expect, test } from "vitest";
import { isomorphic, Rules, summarize } from "../../src/api/index.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { box, counts, euler, evaluate, execute, expectPoint, grid, run, thrown } from "../support/dipus.js";
import { anyMaps, mapOf, masses, surfaceOf, withMasses } from "../support/maps.js";
import { runs } from "../support/seed.js";
import { inFive, tetrahedralBox } from "../support/shapes.js";

const QUAD = "corner a(0,0) b(2,0) c(2,2) d(0,2)";
const FAN = "face a b m; face b c m; face c d m; face d a m";
const pattern = (match, replace, lines = "", head = "face patterns s") =>
  `${head} { pattern p { ${QUAD}; match { ${match} }; replace { ${replace} }; ${lines} } }`;
const FLIP = pattern("face a b c; face a c d", "face a b d; face b c d");
const DOMINO = `face patterns s { pattern p { corner a(0,0) b(1,0) c(2,0) d(2,1) e(1,1) f(0,1); point m(1,1/2)
  match { face a b e f; face b c d e }; replace { face a b c m; face c d e m; face e f a m } } }`;
const BRICK = `volume patterns s { pattern p {
  corner a(0,0,0) b(1,0,0) c(1,1,0) d(0,1,0) e(0,0,1) f(1,0,1) g(1,1,1) h(0,1,1) i(0,0,2) j(1,0,2) k(1,1,2) l(0,1,2)
  match { hexahedron a b c d e f g h; hexahedron e f g h i j k l }
  replace { cell { face a b c d; face i j k l; face a b f e; face b c g f; face c d h g; face d a e h
                   face e f j i; face f g k j; face g h l k; face h e i l } } } }`;
const replace = (map, patterns, cells = "faces") =>
  execute(map, `replace ${cells} with s; report n = changed`, patterns).report.n;

test.each([
  ["flips", FLIP, "faces", 0],
  ["dominoes", DOMINO, "faces", 1],
  ["bricks", BRICK, "volumes", -1],
])("%s keep any map valid, with its topology and the mass of its cells", (_, patterns, cells, growth) => {
  let applied = 0;
  const property = fc.property(anyMaps, fc.nat(99), (recipe, seed) => {
    const map = withMasses(recipe.build());
    // The orbits that hold a whole cell: all others may lose a part with the inner edges and faces.
    const kept = () => [
      euler(map),
      masses(map).filter((_, orbit) => (cells === "faces" ? orbit % 4 === 3 : orbit % 8 === 7)),
    ];
    const [before, count] = [kept(), evaluate(`count(${cells})`, map)];
    const n = replace(map, patterns, `${cells} c where sin(${seed} + 37 * center(c).x + 19 * center(c).y) > -0.8`);
    expect([kept(), evaluate(`count(${cells})`, map)]).toEqual([before, count + growth * n]);
    applied += n;
  });
  fc.assert(property, runs(2));
  expect(applied).toBeGreaterThan(5);
});

test("no cell is in two matches, and all of a match must be selected", () => {
  expect([replace(grid(5, 1), DOMINO), replace(box(1, 1, 3), BRICK, "volumes")]).toEqual([2, 1]);
  expect(replace(grid(5, 1), DOMINO, "faces f where floor(center(f).x) % 2 == 0")).toBe(0);
});

test("the preferred match goes first", () => {
  const map = grid(3, 1);
  replace(map, DOMINO.replace("match", "prefer most b.position.x; match"));
  expectPoint(map, [2, 0.5, 0]);
});

test.each([
  ["a b c d", 3],
  ["b d", 3],
  ["a b", 0],
  ["b", 1],
])("a flip that sets a value on %s is found again with the same result in %i ways", (points, ways) => {
  const text = pattern("face a b c; face a c d", "face a b d; face b c d", `set seen = true on ${points}`);
  const { unit } = Rules.load(`attribute seen: bool on vertex\n${text}\nprogram p { replace faces with s }`);
  expect(unit.programs[0].body[0].patterns.patterns[0].cluster.echoes()).toHaveLength(ways);
});

test("an inner point is deleted, or kept if both sides name it", () => {
  const fanned = () => {
    const map = run("triangulate", grid());
    execute(map, "set v.position = (0.3, 0.4) for vertices v where not boundary(v)");
    return map;
  };
  const [merged, paired] = [fanned(), fanned()];
  replace(merged, pattern(FAN, "face a b c d", "point m(1,1)"));
  replace(paired, pattern(FAN, "face a b c m; face c d a m", "point m(1,1)"));
  expect([isomorphic(merged, grid()), counts(paired)]).toEqual([true, [5, 6, 2, 0]]);
  expectPoint(paired, [0.3, 0.4, 0]);
});

test("no edge is made that the mesh has, or that the same statement makes", () => {
  const tetrahedron = surfaceOf(
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ],
    [
      [0, 2, 1],
      [0, 1, 3],
      [1, 2, 3],
      [2, 0, 3],
    ],
  );
  expect(replace(tetrahedron, FLIP)).toBe(0);
  // Every edge of this ring would flip to the one between the poles.
  const ring = [0, 1, 2, 3].map((k) => [Math.cos(k * 1.5), Math.sin(k * 1.5), 0]);
  const poles = surfaceOf(
    [...ring, [0, 0, 1], [0, 0, -1]],
    ring.flatMap((_, k) => [
      [k, (k + 1) % 4, 4],
      [(k + 1) % 4, k, 5],
    ]),
  );
  expect(replace(poles, FLIP.replace("match", "where a.position.z == 0 and c.position.z == 0; match"))).toBe(1);
});

test("cells with different values of an attribute are joined only if it says how they merge", () => {
  const joined = (merge) => {
    const statements = "set f.region = floor(center(f).x / 3) for faces f; replace faces with s; report n = changed";
    return execute(grid(6, 1), statements, `attribute region: int on face ${merge}\n${DOMINO}`).report.n;
  };
  expect([joined(""), joined("merge max")]).toEqual([2, 3]);
});

test("a cell with no face on the boundary brings its mass too", () => {
  const map = tetrahedralBox(1, inFive);
  const statements =
    "set c.mass = volume(c) for volumes c; replace volumes with hexahedra; report mass = sum(c.mass for c in volumes)";
  const { mass } = execute(map, statements, 'import "recombine"; attribute mass: real on volume merge sum').report;
  expect([counts(map)[3], mass]).toEqual([1, expect.closeTo(1, 12)]);
});

test("attributes in the signature, and orientation, restrict a match", () => {
  const keyed = `attribute k: bool on face merge any
    ${pattern("face a b c with k = true; face a c d", "face a b c d", "", "face patterns s by k")}`;
  const square = () =>
    surfaceOf(
      [
        [0, 0, 0],
        [2, 0, 0],
        [2, 2, 0],
        [0, 2, 0],
      ],
      [
        [0, 1, 2],
        [0, 2, 3],
      ],
    );
  const marked = (x) =>
    execute(square(), `set f.k = center(f).x > ${x} for faces f; replace faces with s; report n = changed`, keyed)
      .report.n;
  expect([marked(0), marked(1), marked(2)]).toEqual([0, 1, 0]);

  const from = (head, place) =>
    replace(
      square(),
      pattern("face a b c; face a c d", "face a b c d", `where a.position == (0, 0) and b.position == ${place}`, head),
    );
  const results = ["face patterns s", "oriented face patterns s"].map((head) => [
    from(head, "(2, 0)"),
    from(head, "(0, 2)"),
  ]);
  expect(results).toEqual([
    [1, 1],
    [1, 0],
  ]);
});

test("a 2-3 flip and a 3-2 flip undo each other", () => {
  const points = [
    [2, 0, 0],
    [-1, 1.75, 0],
    [-1, -1.75, 0],
    [0, 0, 0.3],
    [0, 0, -0.3],
  ];
  const map = mapOf(3, points, [
    [CellType.tetrahedron, [0, 1, 2, 3]],
    [CellType.tetrahedron, [0, 1, 2, 4]],
  ]);
  const start = map.clone();
  expect(summarize(run("flip", map))).toMatchObject({ volumes: 3, inverted: 0, volume: expect.closeTo(1.05, 12) });
  execute(map, "set v.position = v.position + (0, 0, 9 * v.position.z) for vertices v");
  expect(isomorphic(run("flip", map), start)).toBe(true);
});

test("the message names where the boundaries differ, and verify examines both sides", () => {
  expect(thrown(() => Rules.load(pattern("face a b c; face a c d", "face a c b d"))).message).toMatch(
    /only that of match has the edge (a b|c d)/,
  );
  const { inverted } = Rules.load(pattern(`\n${FAN}`, "face a b c d", "point m(1,0)")).verify();
  expect(inverted.map(({ place }) => place)).toEqual(["rules:2:1"]);
});
