// The schemes for solids that are no plain sweep: midpoint subdivision, templates, columns, walls, merged faces and leftovers.
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import {
  arc,
  box,
  cylinder,
  difference,
  extrusion,
  loadMeshing,
  polygon,
  revolution,
  sphere,
  transformed,
  union,
} from "../../src/api/brep.js";
import { summarize } from "../../src/api/index.js";
import { cleanedUp } from "../../src/meshing/surface/cleaning.js";
import { expectNear, O, placings, real, X, Y, Z } from "../support/breps.js";
import { evaluate, execute, expectValid, library, points, save, worst } from "../support/dipus.js";
import { byKernel, opened } from "../support/kernel.js";
import { share } from "../support/seed.js";
import { all, decomposed, mapOf, swept, volumeOf } from "../support/sweeps.js";

beforeAll(loadMeshing);

const areaOfGroup = (map, name) => evaluate(`sum(area(f) for f in faces where f in group("${name}"))`, map);
const tee = (main, branch, length = 4) =>
  union(cylinder([-length, 0, 0], [length, 0, 0], main), cylinder(O, [0, length, 0], branch));
const tray = (thickness) =>
  difference(box(O, [4, 3, 2]), box([thickness, thickness, thickness], [4 - thickness, 3 - thickness, 3]));

/** What lies beyond a plane, as far as these solids reach. */
function beyond(corners, way) {
  const centre = [0, 1, 2].map((c) => corners.reduce((sum, corner) => sum + corner[c] / corners.length, 0));
  return extrusion([polygon(corners.map((corner) => corner.map((x, c) => centre[c] + 9 * (x - centre[c]))))], way);
}

async function rounded(radius) {
  const text = await byKernel((oc, { edgesOf }) => {
    const block = new oc.BRepPrimAPI_MakeBox(4, 3, 2).Shape();
    const fillets = new oc.BRepFilletAPI_MakeFillet(block);
    for (const edge of edgesOf(block)) fillets.Add(radius, edge);
    return fillets.Shape();
  });
  return (await opened(text)).brep;
}

test("a box with any corner cut off is subdivided, and keeps its volume exactly", async () => {
  const property = fc.asyncProperty(
    fc.tuple(real(1, 1.5), real(1, 1.5), real(1, 1.5)),
    placings,
    async ([a, b, c], { move, size }) => {
      const nicked = await difference(
        box(O, [3, 2.5, 2]),
        beyond(
          [
            [a, 0, 0],
            [0, b, 0],
            [0, 0, c],
          ],
          [-2, -2, -2],
        ),
      );
      const { schemes, map, worst } = swept(transformed(nicked, move), 0.4 * size);
      expect([schemes, worst > 0.4]).toEqual(["1 midpoint subdivision", true]);
      expectNear(summarize(map).volume / size ** 3, 15 - (a * b * c) / 6, 1e-5);
    },
  );
  await fc.assert(property, share(1 / 30));
});

test.each([
  ["a ball", () => sphere(O, 2), "8 midpoint subdivision", 0.6],
  ["a cone", () => revolution([polygon([O, [3, 0, 0], [0, 0, 3]])], O, Z), "4 midpoint subdivision", 0.45],
  [
    "a pyramid",
    () =>
      all(
        difference,
        box([-2, -2, 0], [2, 2, 4]),
        ...[
          [1, 0],
          [0, 1],
          [-1, 0],
          [0, -1],
        ].map(([x, y]) =>
          beyond(
            [
              [2 * (x - y), 2 * (x + y), 0],
              [2 * (x + y), 2 * (y - x), 0],
              [0, 0, 3],
            ],
            [5 * x, 5 * y, 5],
          ),
        ),
      ),
    "2 midpoint subdivision",
    0.45,
  ],
  ["a tee of equal arms", () => tee(1.5, 1.5), "6 sweeping", 0.5],
  ["a tee with a narrower branch", () => tee(2, 1.2), "8 midpoint subdivision, 8 sweeping", 0.5],
])("%s is meshed by its template", async (_, make, schemes, least) => {
  const result = swept(await make(), 0.45);
  expect(result.schemes).toBe(schemes);
  expect(result.worst).toBeGreaterThan(least);
});

test("a block with pockets that overlap from both sides is cut into columns at once", async () => {
  const pocket = (x, z) => transformed(cylinder(O, [0, 0, 2], 1), ([u, v, w]) => [x + 1.5 * u, 2 + v, z + w]);
  const part = await all(difference, box(O, [7, 4, 3]), pocket(2.7, -1), pocket(4.3, 2));
  expect(decomposed(part, { effort: 1 })).toMatchObject({ cuts: "1 into columns", schemes: "2 sweeping" });
  expect(swept(part, 0.35).worst).toBeGreaterThan(0.5);
});

test("a tray of any small thickness is one layer of cells, with its volume and its corners", async () => {
  const property = fc.asyncProperty(real(0.02, 0.3), placings, async (thickness, { move, size }) => {
    const { schemes, sharpCorners, map } = swept(transformed(await tray(thickness), move), 0.5 * size);
    expect([schemes, sharpCorners]).toEqual(["1 wall sweeping", "16 of 16"]);
    expect(evaluate("all(boundary(v) for v in vertices)", map)).toBe(true);
    expectNear(
      summarize(map).volume / size ** 3,
      24 - (4 - 2 * thickness) * (3 - 2 * thickness) * (2 - thickness),
      1e-5,
    );
  });
  await fc.assert(property, share(1 / 30));
});

test.each([
  ["a closed shell", () => difference(sphere(O, 2), sphere(O, 1.9))],
  ["a pipe tee", async () => difference(await tee(2, 1.2), await tee(1.85, 1.05, 5))],
  [
    "a funnel whose rim slants",
    () => revolution([polygon([X, [1.1, 0, 0], [1.1, 0, 2], [3.14, 0, 4], [3, 0, 4], [1, 0, 2.04]])], O, Z),
  ],
])("%s is swept through its wall, and each face is a group", async (_, make) => {
  const brep = await make();
  const { schemes, worst, map } = swept(brep, 0.4);
  expect([schemes, worst > 0.5]).toEqual(["1 wall sweeping", true]);
  for (const { id, area } of brep.faces) expectNear(areaOfGroup(map, id) / area, 1, 0.06);
});

test("small fillets are merged with their neighbours, unless a group needs one", async () => {
  const brep = await rounded(0.08);
  const { schemes, worst, notes, map } = swept(brep, 0.5);
  expect([schemes, summarize(map).cells.hexahedron, worst > 0.95]).toEqual(["1 mapping", 8 * 6 * 4, true]);
  expect(notes.join()).toMatch(/20 narrow or tangent faces are merged/);
  expectNear(points(save(map, "a.gmap").back()), points(map));

  const quarter = (centre, from) => arc(from, centre, Z, 90);
  const outline = [
    quarter([0.1, 0.1, 0], [0, 0.1, 0]),
    ...polygon([
      [0.1, 0, 0],
      [3, 0, 0],
      [3, 2, 0],
      [0, 2, 0],
      [0, 0.1, 0],
    ]).slice(0, 4),
  ];
  const plate = extrusion([outline], Z);
  expect(swept(plate, 0.5).schemes).toBe("1 mapping");
  plate.addGroup(
    "fillet",
    plate.faces.filter(({ area }) => area < 0.2),
  );
  expectNear(areaOfGroup(swept(plate, 0.5).map, "fillet"), 0.05 * Math.PI, 0.02);
});

test("faces that only an imprint divides are merged, so that their solid is swept", async () => {
  const text = await byKernel((oc, { point, way }) => {
    const splitter = new oc.BRepAlgoAPI_Splitter();
    const listOf = (shapes) =>
      shapes.reduce((list, shape) => (list.Append(shape), list), new oc.NCollection_List_TopoDS_Shape());
    const circles = [
      [[2, 2, 2], Z],
      [[3, 2, 0], Z],
      [[2, 0, 1], Y],
    ].map(([centre, axis]) =>
      new oc.BRepBuilderAPI_MakeEdge(new oc.gp_Circ(new oc.gp_Ax2(point(centre), way(axis)), 0.7)).Edge(),
    );
    splitter.SetArguments(listOf([new oc.BRepPrimAPI_MakeBox(5, 4, 2).Shape()]));
    splitter.SetTools(listOf(circles));
    splitter.Build();
    return splitter.Shape();
  });
  const { brep } = await opened(text);
  const { schemes, map } = swept(brep, 0.5);
  expect([brep.faces.length, schemes, summarize(map).cells.hexahedron]).toEqual([9, "1 mapping", 10 * 8 * 4]);
});

test("a piece that is left over goes to the grid core, and its neighbours are swept from its quads", async () => {
  const lump = await difference(box(O, [3, 3, 3]), cylinder([1, -1, 1.4], [1.6, 4, 1.8], 0.6));
  const part = await all(
    union,
    await difference(lump, sphere([3, 0, 3], 1)),
    box([0.5, 0.5, -9], [2.5, 2.5, 0.2]),
    cylinder([2.8, 1.5, 1], [11, 1.5, 1], 0.7),
  );
  const map = mapOf(part);
  const { report, notes } = execute(map, "hexmesh with size = 0.5, effort = 1");
  const { volume, components } = summarize(expectValid(map));
  expect([report.schemes, report.topology, components]).toEqual(["1 grid core, 2 sweeping", "1 shell and 1 handle", 1]);
  expect(notes.join()).toMatch(/the grid core is used for 3\d% of the volume/);
  expect(worst(map)).toBeGreaterThan(0.3);
  expectNear(volume / volumeOf(part), 1, 0.05);
  expect(() => execute(mapOf(part), 'hexmesh with size = 0.5, effort = 1, method = "decomposition"')).toThrow(
    "of the volume can be mapped or swept",
  );
});

test("a source loses its irregular vertices, and keeps its border", () => {
  // Three rows of four squares, in which the edge between the two middle ones has been turned.
  const places = Array.from({ length: 20 }, (_, k) => [k % 5, Math.floor(k / 5), 0]);
  const squares = [0, 1, 2, 3, 5, 8, 10, 11, 12, 13].map((k) => [k, k + 1, k + 6, k + 5]);
  const [quads] = cleanedUp(
    [{ face: { project: ([x, y]) => [x, y, 0] }, quads: [...squares, [6, 7, 8, 13], [6, 13, 12, 11]] }],
    places,
    0,
    (map) => library("clean-up").run(map),
  );
  const valences = quads.flat().reduce((counts, node) => counts.set(node, (counts.get(node) ?? 0) + 1), new Map());
  const inner = [...valences].filter(([node]) => node >= 20);
  expect([valences.size, inner.map(([, count]) => count)]).toEqual([20, [4, 4, 4, 4, 4, 4]]);
});
