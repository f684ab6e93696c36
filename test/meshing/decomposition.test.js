import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import {
  arc,
  box,
  cylinder,
  difference,
  extrusion,
  findFaults,
  line,
  loadMeshing,
  modelOf,
  polygon,
  revolution,
  transformed,
  union,
} from "../../src/api/brep.js";
import { summarize } from "../../src/api/index.js";
import { assignByIntegerProgram } from "../../src/meshing/intervals/integer-program.js";
import { expectNear, fromText, O, placings, real, SOLIDS, textOf, Y, Z } from "../support/breps.js";
import { workspace } from "../support/command.js";
import { errorsIn, evaluate, execute, expectValid, grid, library, save } from "../support/dipus.js";
import { outlines } from "../support/outlines.js";
import { share } from "../support/seed.js";
import { all, decomposed, mapOf, swept, volumeOf } from "../support/sweeps.js";

beforeAll(loadMeshing);

const plate = () => box(O, [8, 6, 1]);
const stud = (x, radius = 1) => cylinder([x, 3, 0.5], [x, 3, 3], radius);
const bracket = () =>
  all(
    difference,
    extrusion([polygon([O, [6, 0, 0], [6, 0, 1], [1, 0, 1], [1, 0, 5], [0, 0, 5]])], [0, 4, 0]),
    cylinder([4, 2, -1], [4, 2, 2], 0.8),
    cylinder([-1, 2, 3], [2, 2, 3], 0.8),
  );

test("protrusions are cut off at their PLoops, all at once or one surface at a time", async () => {
  const part = await all(union, plate(), stud(2), stud(6), cylinder([4, 3, 0.5], [4, 3, -2], 0.5));
  const together = decomposed(part, { effort: 1 });
  expect(together).toMatchObject({ loops: "3 PLoop", relations: "1 coplanar, 2 disjoint", pieces: 4 });
  expect(together.modelEdges).toMatch(/^3 concave, 15 convex, 3 neutral$/);
  expect(decomposed(part, { binary: true, effort: 1 }).cuts).not.toBe(together.cuts);
  const studs = await all(union, plate(), stud(2), stud(6));
  expect(decomposed(studs)).toMatchObject({
    cuts: "1 natural fitting",
    pieces: 3,
    volumes: [2 * Math.PI, 2 * Math.PI, 48].map((x) => expect.closeTo(x)),
  });
});

test("a loop on three planes is spanned by three patches that trim each other", async () => {
  const { volumes, model, schemes } = decomposed(await union(box(O, [3, 3, 3]), box([2, 2, 2], [4, 4, 4])));
  expect([model.faces.filter(({ uses }) => uses.length === 2).length, schemes]).toEqual([3, "1 mapping, 1 submapping"]);
  expect([
    [7, 27],
    [8, 26],
  ]).toContainEqual(volumes.map(Math.round));
});

test("an HLoop is cut by extending a face, and no further than the feature", async () => {
  expect(decomposed(await bracket())).toMatchObject({
    loops: "1 HLoop",
    cuts: "1 natural extending",
    schemes: "2 sweeping",
  });
  // The plane of the cut goes on through the far arm, which must stay whole.
  const map = mapOf(
    extrusion([polygon([O, [5, 0, 0], [5, 3, 0], [4, 3, 0], [4, 1, 0], [1, 1, 0], [1, 3, 0], [0, 3, 0]])], Z),
  );
  execute(map, "cut with through = (0.5, 2, 0.5), normal = (0, 1, 0)");
  expectNear(
    modelOf(map)
      .volumes.map(({ volume }) => volume)
      .sort(),
    [1, 8],
  );
});

test("a loop of mixed edges is an SLoop", async () => {
  const flush = await union(cylinder(O, Z, 2), box([0, -2, 0.3], [5, 2, 0.7]));
  expect(decomposed(flush, { effort: 1 }).loops).toMatch(/SLoop/);
});

test("a loop that is not plane is spanned by a patch, which takes the protrusion and no more", async () => {
  const bulge = arc([3, 0, 0], [-9, 0, 0], [0, -1, 0], 20);
  const top = bulge.at(bulge.breaks.at(-1)).point;
  const barrel = revolution([[line(O, [3, 0, 0]), bulge, line(top, [0, 0, top[2]]), line([0, 0, top[2]], O)]], O, Z);
  const whole = await union(barrel, cylinder([0, 0, 2], [0, 5, 2], 0.7));
  const { cuts, volumes } = decomposed(whole, { effort: 1 });
  expect([cuts, volumes.length]).toEqual(["1 best fitting", 2]);
  expectNear([volumes[0] / (volumeOf(whole) - volumeOf(barrel)), volumes[1] / volumeOf(barrel)], [1, 1], 0.03);
});

test.each([
  ["cone", () => revolution([polygon([O, [3, 0, 0], [2, 0, 4], [0, 0, 4]])], O, Z), [0, 0, 2], [0, 5, 2]],
  ["torus", SOLIDS.torus.make, [0, 3, 0], [0, 3, 3]],
])("a pin is cut off along the %s that it stands on", async (_, make, from, to) => {
  const { cuts, volumes } = decomposed(await union(make(), cylinder(from, to, 0.5)), { effort: 1 });
  expect([cuts, volumes.length]).toEqual(["1 natural fitting", 2]);
  expectNear(volumes[1] / volumeOf(make()), 1, 1e-4);
});

test.each([
  ["through = (0, 0, -1), axis = (0, 0, 1), radius = 0, angle = 45", (Math.PI * (8 - 1)) / 3],
  ["through = (0, 0, 0), axis = (0, 0, -1), radius = 2, angle = 45", (Math.PI * (8 - 1)) / 3],
  ["through = (0, 0, 1), axis = (0, 0, 1), radius = 2, tube = 0.5", Math.PI ** 2 / 2],
])("a cut with %s takes its exact share of a disc", (options, volume) => {
  const map = mapOf(cylinder(O, Z, 4));
  execute(map, `cut with ${options}`);
  const volumes = modelOf(map).volumes.map((piece) => piece.volume);
  expectNear([volumes.length, Math.min(...volumes)], [2, volume], 1e-4);
});

test("the pieces that block a decomposition can be kept alone", async () => {
  const drilled = await difference(
    await difference(box(O, [8, 3, 3]), cylinder([2, 1.5, -1], [2, 1.5, 4], 0.8)),
    cylinder([6, -1, 1.5], [6, 4, 1.5], 0.8),
  );
  const map = mapOf(await union(drilled, cylinder([4, 1.5, 2], [4, 1.5, 5], 0.5)));
  library("decompose").run(map, { parameters: { blocking: true, effort: 1 } });
  expectNear([modelOf(map).volumes.length, volumeOf(modelOf(map))], [1, volumeOf(drilled)], 1e-4);
  expect(() => decomposed(box(O, [1, 2, 3]), { blocking: true })).toThrow("no piece blocks the decomposition");
});

test("a cut divides a solid into pieces that share their faces and keep its volume", () => {
  const property = fc.property(
    fc.constantFrom("box", "cylinder", "drilled prism"),
    placings,
    fc.tuple(real(-1, 1), real(-1, 1), real(0.2, 1)),
    (name, { move, size }, normal) => {
      const brep = transformed(SOLIDS[name].make(), move);
      const [map, through] = [mapOf(brep), move([0.3, 0.4, name === "drilled prism" ? -0.5 : 1])];
      execute(map, `cut with through = (${through}), normal = (${normal}), whole = true`);
      const pieces = modelOf(expectValid(map));
      expect([
        findFaults(pieces),
        pieces.volumes.length > 1,
        pieces.faces.some(({ uses }) => uses.length === 2),
      ]).toEqual([[], true, true]);
      expectNear(volumeOf(pieces) / size ** 3, SOLIDS[name].volume, 1e-4);
    },
  );
  fc.assert(property, share(1 / 15));
});

test("any extrusion is swept with valid cells that keep its volume", () => {
  const property = fc.property(outlines, placings, real(0.1, 0.3), ({ rings, area }, { move, size }, length) => {
    const profile = rings.map((ring) => polygon(ring.map(([x, y]) => [x, y, 0])));
    const { map, worst } = swept(transformed(extrusion(profile, [0.05, 0, 0.4]), move), length * size);
    expect(worst).toBeGreaterThan(0);
    expectNear(summarize(map).volume / size ** 3, 0.4 * area, 1e-5);
  });
  fc.assert(property, share(1 / 15));
});

test.each([
  ["a box", () => box(O, [1, 2, 3]), "1 mapping", 0.999],
  ["three arms", () => all(union, box(O, [4, 1, 1]), box(O, [1, 4, 1]), box(O, [1, 1, 4])), "1 submapping", 0.999],
  [
    "a stepped shaft, from two sources",
    () => union(cylinder(O, [0, 0, 2], 2), cylinder(O, [0, 0, 4], 1)),
    "1 sweeping",
    0.7,
  ],
  ["a bracket that is drilled two ways", bracket, "2 sweeping", 0.7],
  ["a cone's frustum", () => revolution([polygon([O, [2, 0, 0], [1.2, 0, 3], [0, 0, 3]])], O, Z), "1 sweeping", 0.65],
  [
    "a shaft with a chamfer at each end",
    () => revolution([polygon([O, [1.5, 0, 0], [2, 0, 0.5], [2, 0, 2.5], [1.5, 0, 3], [0, 0, 3]])], O, Z),
    "1 sweeping",
    0.5,
  ],
  ["a bend", () => revolution([[arc([4, 0, 0], [3, 0, 0], Y)]], O, Z, 120), "1 sweeping", 0.7],
  ["a torus", SOLIDS.torus.make, /^[2-4] sweeping$/, 0.7],
  [
    "a rod with a block on its side",
    () => union(cylinder(O, [0, 0, 5], 2), box([0, -0.6, 2], [4, 0.6, 3])),
    /^(1 mapping, 1|2) sweeping$/,
    0.6,
  ],
  [
    "a plate with studs on both sides",
    () => all(union, plate(), stud(2), cylinder([6, 3, 0.5], [6, 3, -2], 1)),
    /sweeping/,
    0.7,
  ],
])("%s is meshed", async (_, make, schemes, least) => {
  const result = swept(await make(), 0.34);
  expect(result.schemes).toMatch(schemes);
  expect(result.worst).toBeGreaterThan(least);
});

test("the faces of the model and its groups are groups, and its corners are vertices, in a file too", async () => {
  const brep = await bracket();
  const bores = brep.faces.filter((face) => Math.abs(face.area - 1.6 * Math.PI) < 1e-6);
  brep.addGroup("bores", bores);
  const map = save(swept(brep, 0.25).map, "a.gmap").back();
  const areas = [...brep.faces.map(({ id }) => id), "bores"].map((name) =>
    evaluate(`sum(area(f) for f in faces where f in group("${name}"))`, map),
  );
  expectNear(areas, [...brep.faces.map(({ area }) => area), 3.2 * Math.PI], 0.1);
  expect(evaluate("count(entityDimension(v) == 0 for v in vertices)", map)).toBe(brep.vertices.length);
});

test("a user's cuts come first, and the pieces keep the groups", () => {
  const brep = cylinder(O, [0, 0, 2], 2);
  brep.addGroup("all", brep.faces);
  const { map, pieces } = swept(
    brep,
    0.4,
    "cut with through = (0, 0, 0), axis = (0, 0, 1), radius = 1\ncut(through = (0, 0, 1), normal = (0, 0, 1), whole = true)",
  );
  expect([pieces, evaluate('all((f in group("all")) == boundary(f) for f in faces)', map)]).toEqual([4, true]);
});

test("a group that a rule has made ends at a cut, with a note", () => {
  const { notes } = execute(
    mapOf(plate()),
    'group faces as "skin"\ncut with through = (4, 3, 0.5), normal = (1, 0, 0)',
  );
  expect(notes.join()).toMatch(/which ends the group "skin"$/);
});

test("counts meet their conditions, as near to the wishes as they can, or there are none", () => {
  const problem = {
    goals: [10, 3, 6.2, 5],
    least: [1, 1, 1, 1],
    evenSums: [new Map([[3, 1]])],
    equalities: [
      new Map([
        [0, 1],
        [1, -1],
        [2, -1],
      ]),
    ],
  };
  const [a, b, c, d] = assignByIntegerProgram(problem);
  expect([a, Math.abs(a - 9.5), Math.abs(d - 5)]).toEqual([b + c, 0.5, 1]);
  expect(
    assignByIntegerProgram({
      ...problem,
      equalities: [
        new Map([
          [0, 1],
          [1, 1],
        ]),
      ],
    }),
  ).toBeUndefined();
});

test("the command writes the pieces as STEP", async () => {
  const { dipus, read } = workspace({ "a.xml": textOf(await bracket()) });
  expect(JSON.parse(dipus("run decompose a.xml -o b.step --json").stdout).report).toMatchObject({
    pieces: 2,
    volumeRatio: 1,
    countRatio: 1,
  });
  expect((await fromText(read("b.step").toString(), "b.step")).volumes).toHaveLength(2);
});

test.each([
  ["cut with through = (9, 9, 9), normal = (0, 0, 1)", "the cut divides nothing"],
  ["cut with through = (0, 0, 0), normal = (0, 0, 0)", "may not be zero"],
  ["cut with through = (0, 0, 0), axis = (0, 0, 1), radius = 1, tube = 1", "must be less than its radius"],
  ["cut with through = (0, 0, 0), axis = (0, 0, 1), radius = 1, angle = 90", "between 0 and 90 degrees"],
  ['hexmesh with size = 0.5, method = "best"', 'must be "any", "decomposition" or "core"'],
  ["hexmesh with size = 1e-3", "1,048,576 hexahedra at most"],
])("%s is refused on a ball, which stays as it was", (statement, words) => {
  const map = mapOf(SOLIDS.sphere.make());
  const before = summarize(map);
  expect(() => execute(map, statement)).toThrow(words);
  expect(summarize(map)).toEqual(before);
});

test("cutting needs a model, and a surface to cut with", () => {
  expect(() => execute(grid(), "decompose")).toThrow("decompose needs a B-rep");
  expect(
    errorsIn(
      "program a {\ncut with through = (0, 0, 0)\nhexmesh()\ncut with through = (0, 0, 0), radius = 2, tube = 1\n}",
    ),
  ).toEqual([
    ["needsOption", 2],
    ["needsOption", 3],
    ["needsOption", 4],
  ]);
});
