// The grid core keeps the features of a model, and every run says how well.
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import {
  arc,
  box as block,
  cylinder,
  difference,
  extrusion,
  line,
  loadMeshing,
  polygon,
  readBrep,
  revolution,
  sphere,
  triangulate,
  union,
  writeBrep,
} from "../../src/api/brep.js";
import { summarize } from "../../src/api/index.js";
import { distance, dot } from "../../src/geometry/vector.js";
import { expectNear, O, real, SOLIDS, X, Y, Z } from "../support/breps.js";
import { box, euler, evaluate, execute, expectValid, library, points, run, save, worst } from "../support/dipus.js";
import { share } from "../support/seed.js";

beforeAll(loadMeshing);

function meshed(brep, parameters) {
  const map = triangulate(brep);
  const { report, notes } = library("hex-mesh").run(map, { parameters: { method: "core", ...parameters } });
  return { map: expectValid(map), report, notes };
}

const hasVertexAt = (map, place) => points(map).some((point) => distance(point, place) < 1e-9);
const measureOf = (map, name, measure, cells) =>
  evaluate(`sum(${measure}(c) for c in ${cells} where c in group("${name}"))`, map);

/** The solids of several models in one, each with faces of its own, as an assembly has them. */
function assembly(...breps) {
  const texts = breps.map((brep, k) =>
    new TextDecoder().decode(writeBrep(brep, "a.step")).replace(/#(\d+)/g, (_, id) => `#${+id + 10_000 * k}`),
  );
  const data = texts.map((text) => /DATA;\n([^]*)ENDSEC;/.exec(text)[1]).join("");
  return readBrep(
    new TextEncoder().encode(texts[0].replace(/DATA;\n[^]*ENDSEC;/, () => `DATA;\n${data}ENDSEC;`)),
    "a.step",
  );
}

test("a prism on any convex polygon keeps its corners and its volume exactly, and has no poor cell", () => {
  const angles = fc
    .array(real(-0.3, 0.3), { minLength: 4, maxLength: 7 })
    .map((shifts) => shifts.map((shift, k) => ((k + shift) * 2 * Math.PI) / shifts.length));
  const property = fc.property(angles, real(-0.8, 0.8), (turns, lean) => {
    const base = turns.map((angle) => [2 * Math.cos(angle), 2 * Math.sin(angle), 0]);
    const area = base.reduce((sum, [x, y], k) => sum + (base.at(k - 1)[0] * y - base.at(k - 1)[1] * x) / 2, 0);
    const { map } = meshed(extrusion([polygon(base)], [lean, 0, 2]), { size: 0.4 });
    expect([...base, ...base.map(([x, y]) => [x + lean, y, 2])].filter((corner) => !hasVertexAt(map, corner))).toEqual(
      [],
    );
    expectNear(summarize(map).volume, 2 * area, 1e-9);
    expect(worst(map)).toBeGreaterThan(0.3);
  });
  fc.assert(property, share(1 / 15));
});

test("a crease of 8 degrees is followed, so each face's group has its area", () => {
  const rise = 2 * Math.tan((4 * Math.PI) / 180);
  const { map } = meshed(extrusion([polygon([O, [4, 0, 0], [4, 2, 0], [2, 2 + rise, 0], [0, 2, 0]])], [0, 0, 2]), {
    size: 0.45,
  });
  const areas = map.groups
    .filter(({ dimension }) => dimension === 2)
    .map(({ name }) => measureOf(map, name, "area", "faces"));
  const roof = 2 * Math.hypot(2, rise);
  expectNear(
    areas.sort((a, b) => a - b),
    [4, 4, roof, roof, 8, 8 + 2 * rise, 8 + 2 * rise],
    1e-9,
  );
});

test("a group of edges survives, even where the faces on its sides are tangent", () => {
  const outline = [
    line([0, 2, 0], O),
    line(O, [3, 0, 0]),
    arc([3, 0, 0], [3, 1, 0], Z, 180),
    line([3, 2, 0], [0, 2, 0]),
  ];
  const brep = extrusion([outline], [0, 0, 2]);
  brep.addGroup(
    "seam",
    brep.edges.filter((edge) => distance(edge.nearest([3, 0, 1]).point, [3, 0, 1]) < 1e-9),
  );
  expectNear(measureOf(meshed(brep, { size: 0.37 }).map, "seam", "length", "edges"), 2, 1e-9);
});

test("the tip of a shallow cone gets a vertex", () => {
  const { map } = meshed(revolution([polygon([O, [2, 0, 0], [2, 0, 2], [0, 0, 0.9]])], O, Z), { size: 0.4 });
  expect(hasVertexAt(map, [0, 0, 0.9])).toBe(true);
});

test("a hole that is narrower than a cell is kept", async () => {
  const { map, report } = meshed(await difference(block(O, [4, 4, 2]), cylinder([1.7, 2.1, -1], [1.7, 2.1, 3], 0.15)), {
    size: 0.5,
  });
  expect([euler(map), report.topology, report.sharpCurves]).toEqual([0, "1 shell and 1 handle", 1]);
});

test("a wall that is tangent to a cylinder gives no flat cell", async () => {
  const brep = await union(cylinder(O, [0, 0, 3], 2), block([0, -2, 0.8], [4, 2, 2.2]));
  const { map, report } = meshed(brep, { size: 0.35 });
  expect(report.sharpCurves).toBeGreaterThan(0.99);
  expect(worst(map)).toBeGreaterThan(0.25);
});

test("a ball in a cube is a material of its own, and shares its quads with the cube", async () => {
  const ball = () => sphere([2, 2, 2], 1.2);
  const { map, report } = meshed(await assembly(await difference(block(O, [4, 4, 4]), ball()), ball()), { size: 0.3 });
  const inner = (4 / 3) * Math.PI * 1.2 ** 3;
  expectNear(
    ["Volume1", "Volume2"].map((name, k) => measureOf(map, name, "volume", "volumes") / [64 - inner, inner][k]),
    [1, 1],
    0.03,
  );
  expect([summarize(map).components, euler(map), report.topology]).toEqual([
    1,
    1,
    "2 shells and 0 handles; 1 shell and 0 handles",
  ]);
});

test("what two solids have in common goes to the first", async () => {
  const { map } = meshed(await assembly(block(O, [2, 2, 2]), block([1, 1, 1], [3, 3, 3])), { size: 0.5 });
  expectNear(
    ["Volume1", "Volume2"].map((name) => measureOf(map, name, "volume", "volumes")),
    [8, 7],
    1e-9,
  );
});

test("a pin that stands on a plate is imprinted on it, and the mesh can be stored", async () => {
  const { map } = meshed(await assembly(block(O, [4, 4, 1]), cylinder([2, 2, 1], [2, 2, 3], 1)), { size: 0.3 });
  expectNear(
    [
      measureOf(map, "Volume1", "volume", "volumes") / 16,
      measureOf(map, "Volume2", "volume", "volumes") / (2 * Math.PI),
    ],
    [1, 1],
    0.02,
  );
  expect([summarize(map).components, worst(map) > 0.3]).toEqual([1, true]);
  expect(worst(run("refine", save(map, "a.gmap").back()))).toBeGreaterThan(0.2);
});

test("a mesh that misses is an error with the place, and the map stays; or it is a note, if that is allowed", async () => {
  const brep = await difference(block(O, [4, 4, 4]), cylinder([0.7, 0.9, -1], [3.1, 2.8, 5], 0.004));
  const map = triangulate(brep);
  const before = summarize(map);
  const missed =
    /the mesh misses the model: it has 1 shell and 0 handles where the solid has 1 shell and 1 handle;.* apart at \(/;
  expect(() => run("hex-mesh", map, { size: 1.5, method: "core" })).toThrow(missed);
  expect(summarize(map)).toEqual(before);
  const { notes, report } = meshed(brep, { size: 1.5, allowMisses: true });
  expect([notes.some((note) => missed.test(note)), report.gap > 1]).toEqual([true, true]);
  expect(notes.join()).toMatch(/the grid core could not follow the curves? "Edge/);
});

test("a crease that fades out has edges along it, and no poor cell", () => {
  // A block whose lid is folded along its middle: sharply at one end, and not at all at the other.
  const map = box(12, 8, 3);
  execute(
    map,
    "set v.position = (v.position.x, v.position.y, v.position.z * (1 + (4 - abs(v.position.y - 4)) * max(0, 10 - v.position.x) / 36)) for vertices v\nskin volumes\ntriangulate()",
    'import "triangulate"',
  );
  const { report } = library("hex-mesh").run(map, { parameters: { size: 0.8 } });
  expect([report.sharpCurves, report.sharpCorners, worst(expectValid(map)) > 0.3]).toEqual([1, "9 of 9", true]);
});

test("a thin bowl is swept through its thickness", () => {
  const wall = [
    arc([0, 0, -5], O, [0, -1, 0], 90),
    line([5, 0, 0], [4.9, 0, 0]),
    arc([4.9, 0, 0], O, Y, 90),
    line([0, 0, -4.9], [0, 0, -5]),
  ];
  const { map, report } = meshed(revolution([wall], O, Z), { size: 0.4, method: "any" });
  expect([report.schemes, summarize(map).components]).toEqual(["1 wall sweeping", 1]);
  expectNear(summarize(map).volume / ((2 / 3) * Math.PI * (5 ** 3 - 4.9 ** 3)), 1, 0.01);
});

test.each(["core", "decomposition"])("%s takes sizes by place and on a face", (method) => {
  const lengthAt = (map, x) =>
    evaluate(
      `mean(length(e) for e in edges where abs(center(e).x - ${x}) < 0.5 and all(abs(v.position.x - center(e).x) > 1e-3 for v in vertices(e)))`,
      map,
    );
  const graded = triangulate(block(O, [6, 1, 1]));
  execute(graded, `hexmesh with method = "${method}", size = 0.1 + p.x / 10 for p`);
  expectNear([lengthAt(graded, 0.5) / 0.15, lengthAt(graded, 5.5) / 0.65], [1, 1], 0.3);
  const bar = block(O, [6, 1, 1]);
  const end = bar.faces.find((face) => dot(face.box[1], X) === 0).id;
  const { map } = meshed(bar, { method, size: 0.5, face: end, localSize: 0.1 });
  expect(evaluate(`max(length(e) for e in edges where center(e).x < 1e-9)`, map)).toBeLessThan(
    method === "core" ? 0.15 : 0.25,
  );
  expectNear(lengthAt(map, 5), 0.5, 0.2);
  bar.addGroup("root", [bar.entity(end)]);
  expect(summarize(meshed(bar, { method, size: 0.5, group: "root", localSize: 0.1 }).map).volumes).toBe(
    summarize(map).volumes,
  );
  expect(() => meshed(SOLIDS.box.make(), { face: "Edge1" })).toThrow("the model has no face with that id");
});

/** The lengths of the edges that lie wholly further than some way from a place. */
const lengthsAwayFrom = (map, [x, y, z], way) =>
  ["min", "max"].map((pick) =>
    evaluate(`${pick}(length(e) for e in edges where distance(center(e), (${x}, ${y}, ${z})) > ${way})`, map),
  );

test("a fin that is thinner than a cell keeps its volume, and the cells far from it stay cubes of the size", async () => {
  const property = fc.asyncProperty(real(5.2, 6.8), real(0.13, 0.3), async (x, thickness) => {
    const fin = block([x, 5, 6], [x + thickness, 7, 10]);
    const { map, report } = meshed(await union(block(O, [14, 14, 7]), fin), { size: 1 });
    expectNear([summarize(map).volume], [14 * 14 * 7 + 6 * thickness], 1e-9);
    expect([report.sharpCorners, worst(map) > 0.4]).toEqual(["16 of 16", true]);
    const [shortest, longest] = lengthsAwayFrom(map, [x, 6, 7], 5.5);
    expect([shortest > 0.85, longest < 1.15]).toEqual([true, true]);
  });
  await fc.assert(property, share(1 / 30));
});

test("a cavity that is smaller than a cell is refined along all three axes, and only about itself", async () => {
  const { map, report } = meshed(await difference(block(O, [22, 22, 22]), sphere([8.5, 9.5, 10.5], 0.3)), { size: 1 });
  expect([report.topology, Object.keys(summarize(map).cells), worst(map) > 0.4]).toEqual([
    "2 shells and 0 handles",
    ["hexahedron"],
    true,
  ]);
  expectNear(lengthsAwayFrom(map, [8.5, 9.5, 10.5], 8), [1, 1], 0.15);
});
