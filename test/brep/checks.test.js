import fc from "fast-check";
import { expect, test } from "vitest";
import { arc, box, extrusion, findFaults, line, revolution, summarizeBrep } from "../../src/api/brep.js";
import { fromText, O, SOLIDS, textOf, Z } from "../support/breps.js";
import { workspace } from "../support/command.js";

const CUBE = textOf(box(O, [1, 1, 1]));
const faultsOf = async (text) => findFaults(await fromText(text)).map(({ kind, id }) => `${kind} ${id}`);
const boundingOf = (id) => new RegExp(`<BoundingEntity ref="${id}".*?</BoundingEntity>`, "s");

test("a solid with any face taken out or turned over is not watertight, unless that face is a shell by itself", async () => {
  const names = fc.constantFrom(...Object.keys(SOLIDS).filter((name) => !/sphere|torus/.test(name)));
  const property = fc.asyncProperty(names, fc.nat(), fc.boolean(), async (name, pick, removes) => {
    const solid = SOLIDS[name].make();
    const { id } = solid.faces[pick % solid.faces.length];
    const turn = (element) => element.replace(/orientation="(-?1)"/, (_, sign) => `orientation="${-sign}"`);
    const text = textOf(solid).replace(boundingOf(id), removes ? "" : turn);
    expect(await faultsOf(text)).toEqual(["watertight Volume1", ...(removes ? [`hanging ${id}`] : [])]);
    expect(summarizeBrep(await fromText(text))).toSatisfy(
      ({ watertight, volume, area }) => !watertight && volume === undefined && area > 0,
    );
  });
  await fc.assert(property);
});

test.each([
  ["a face that lacks an edge", CUBE.replace(boundingOf("Edge1"), ""), ["watertight Face1", "watertight Volume1"]],
  ["an edge that ends before it starts", CUBE.replace("<Point>0<", "<Point>2<"), ["ends Edge1"]],
  ["an edge longer than its curves", CUBE.replace("<Point>1<", "<Point>1.5<"), ["domain Edge1"]],
  ["a curve beyond its surface", CUBE.replace(">0 0  1 0<", ">0 0  1 -1<"), ["domain Face1"]],
  ["a vertex that bounds nothing", CUBE.replace("<GeoEntity", '<GeoEntity id="v" dimension="0"/>$&'), ["hanging v"]],
  // Its points are the same in both faces, but not at the same parameters.
  [
    "an edge with two parametrisations",
    CUBE.replace(/>0 0 {2}1 0<\/ControlPoints>/, "$&<Weights>1 2</Weights>"),
    ["tolerance Edge1"],
  ],
  [
    "a solid that is inside out",
    CUBE.replace(/(ref="Face\d" orientation=")(-?1)/g, (_, head, sign) => head + -sign),
    ["orientation Volume1"],
  ],
])("%s is named", async (_, text, expected) => expect(await faultsOf(text)).toEqual(expected));

test("a gap is allowed within the tolerances", async () => {
  const text = CUBE.replace(">0 0  1 0<", ">0 0  1 0.001<");
  expect(await faultsOf(text)).toEqual(["tolerance Vertex2", "tolerance Edge1", "tolerance Face1"]);
  expect(await faultsOf(text.replaceAll('tolerance="0"', 'tolerance="0.0011"'))).toEqual([]);
});

test("a closed surface needs a seam", async () => {
  const solid = SOLIDS.cylinder.make();
  const seam = solid.edges.find(({ uses }) => uses[0].owner === uses[1].owner);
  const text = textOf(solid)
    .replace(new RegExp(`<GeoEntity id="${seam.id}".*?</GeoEntity>`, "s"), "")
    .replace(new RegExp(boundingOf(seam.id), "gs"), "");
  expect(findFaults(await fromText(text))).toMatchObject([
    { id: "Face1", message: expect.stringContaining("needs a seam") },
  ]);
});

/** A slot: its straight walls run on into its round end, and have corners at the other. */
function slot() {
  const outline = [
    line([0, -1, 0], [3, -1, 0]),
    arc([3, -1, 0], [3, 0, 0], Z, 180),
    line([3, 1, 0], [0, 1, 0]),
    line([0, 1, 0], [0, -1, 0]),
  ];
  return extrusion([outline], Z);
}

test.each([
  [[0, 1, 2], "G1", 0, false, []],
  [[0, 1, 2], "G2", 1e-3, false, ["curvature jumps", "curvature jumps"]],
  [[0, 1, 2, 3], "G1", 1e-3, false, ["turns by 1.570796", "turns by 1.570796"]],
  [[0, 1, 2, 3], "G1", 1.6, false, []],
  [[0, 1, 2, 3], "G1", 1e-3, true, []],
  [[0, 1, 2, 3], "none", 0, false, []],
])(
  "walls %j, as a group that is %s within %d, with exceptions %s",
  (picks, smoothness, tolerance, excepts, expected) => {
    for (const dimension of [2, 1]) {
      const brep = slot();
      const walls = picks.map((k) => brep.faces[k]);
      const members = dimension === 2 ? walls : walls.map(({ bounds }) => bounds[0].entity);
      const exceptions = excepts ? members[3].bounds.map(({ entity }) => entity) : [];
      brep.addGroup("side", members, { smoothness, tolerance, exceptions });
      expect(findFaults(brep)).toEqual(
        expected.map((words) => ({ kind: "smoothness", id: "side", message: expect.stringContaining(words) })),
      );
    }
  },
);

test("two halves of a sphere are G2, across their seams and up to their poles", () => {
  const [south, north, axis] = [[0, 0, -1], Z, [0, -1, 0]];
  const brep = revolution([[arc(south, O, axis, 90), arc([1, 0, 0], O, axis, 90), line(north, south)]], O, Z);
  brep.addGroup("ball", brep.faces, { smoothness: "G2", tolerance: 1e-6 });
  expect([brep.faces.length, findFaults(brep)]).toEqual([2, []]);
});

test("dipus check names the entity at fault, and info still counts", () => {
  const { dipus } = workspace({ "open.xml": CUBE.replace(boundingOf("Face1"), "") });
  const { status, stderr } = dipus("check open.xml");
  expect([status, stderr.split("\n")]).toEqual([
    1,
    [
      expect.stringMatching(/^open.xml: error: volume "Volume1" is not watertight: .* at edge "Edge\d"/),
      'open.xml: error: face "Face1" is left hanging: it bounds nothing',
      "",
    ],
  ]);
  expect(JSON.parse(dipus("info open.xml --json").stdout)).toMatchObject({
    faces: 6,
    watertight: false,
    area: expect.closeTo(5),
  });
});
