// Faces on closed surfaces whose flags are wrong, so that the file names the rest of the surface.
import { expect, test } from "vitest";
import { box, findFaults } from "../../src/api/brep.js";
import { real } from "../../src/formats/step/records.js";
import { expectNear, O, textOf } from "../support/breps.js";
import { opened, withRecords } from "../support/kernel.js";

const { PI, sqrt } = Math;
const CUBE = textOf(box(O, [1, 1, 1]), "a.step");

/**
 * A solid about the z axis, without seams. Its circles are radii and heights, from the bottom round the outside. Face k lies before
 * circle k, has the number 9000 + 10k, and is its surface's type, height and radii, and its sense. Some flags may be `wrong`.
 */
function turned(circles, faces, wrong = {}) {
  const flag = (value) => (value ? ".T." : ".F.");
  const frame = (n, z) =>
    `#${n}=AXIS2_PLACEMENT_3D('',#${n + 1},#9800,#9801); #${n + 1}=CARTESIAN_POINT('',(0.,0.,${real(z)}));`;
  const edges = circles.map(([r, z], k) => {
    const n = 9500 + 10 * k;
    return `#${n}=EDGE_CURVE('',#${n + 1},#${n + 1},#${n + 3},.T.); #${n + 1}=VERTEX_POINT('',#${n + 2});
      #${n + 2}=CARTESIAN_POINT('',(${real(r)},0.,${real(z)})); #${n + 3}=CIRCLE('',#${n + 4},${real(r)}); ${frame(n + 4, z)}`;
  });
  const walls = faces.map(([type, z, radii, sense], k) => {
    const n = 9000 + 10 * k;
    const bounds = [k - 1, k].flatMap((circle, side) => {
      const m = n + 4 + 3 * side;
      const records = `#${m}=FACE_BOUND('',#${m + 1},${flag(wrong.bounds !== k)}); #${m + 1}=EDGE_LOOP('',(#${m + 2}));
        #${m + 2}=ORIENTED_EDGE('',*,*,#${9500 + 10 * circle},${flag(side === 0)});`;
      return circles[circle] ? { name: `#${m}`, records } : [];
    });
    return `#${n}=ADVANCED_FACE('',(${bounds.map(({ name }) => name)}),#${n + 1},${flag(sense !== (wrong.sense === k))});
      #${n + 1}=${type}(${["''", `#${n + 2}`, ...radii.map(real)]}); ${frame(n + 2, z)}
      ${bounds.map(({ records }) => records).join("\n")}`;
  });
  return withRecords(
    CUBE.replace(/CLOSED_SHELL\('',\([^)]*\)/, `CLOSED_SHELL('',(${faces.map((_, k) => `#${9000 + 10 * k}`)})`),
    [...edges, ...walls, "#9800=DIRECTION('',(0.,0.,1.)); #9801=DIRECTION('',(1.,0.,0.));"].join("\n"),
  );
}

const BASE = [
  ["PLANE", 0, [], false],
  ["CYLINDRICAL_SURFACE", 0, [5], true],
];

/** A cylinder of radius 5. Face 2 is a fillet of radius 1 on its top edge. */
const puck = (height, wrong) =>
  turned(
    [
      [5, 0],
      [5, height - 1],
      [4, height],
    ],
    [...BASE, ["TOROIDAL_SURFACE", height - 1, [4, 1], true], ["PLANE", height, [], true]],
    wrong,
  );
/** By Pappus: the top slice is a cylinder of radius 4, and a quarter disc that is turned about it. */
const puckVolume = (height) => 25 * PI * (height - 1) + 16 * PI + 2 * PI * (PI + 1 / 3);

/** A cylinder of radius 5. Face 3 is the part above it of a sphere of radius 3, whose centre is 1 below the top. */
const domed = (height, wrong) =>
  turned(
    [
      [5, 0],
      [5, height],
      [sqrt(8), height],
    ],
    [...BASE, ["PLANE", height, [], true], ["SPHERICAL_SURFACE", height - 1, [3], true]],
    wrong,
  );
const domedVolume = (height) => 25 * PI * height + (28 * PI) / 3;

async function expectReading(text, volume, warning = "") {
  const read = await opened(text);
  expect([findFaults(read.brep), read.brep.damage]).toEqual([[], []]);
  expectNear(read.volume / volume, 1, 1e-6);
  expect(read.said.replace(/^a.step:\d+:1: warning: /, "")).toBe(warning);
}

const TAKEN = "as the file has it, so the rest of its surface is taken";
const CROSSED = `makes its solid pass through itself ${TAKEN}`;

test("right flags get no warning", async () => {
  await expectReading(puck(1.3), puckVolume(1.3));
  await expectReading(domed(1), domedVolume(1));
});

test.each(["sense", "bounds"])(
  "a face that would cut through a thin part, by its wrong %s, is mended",
  async (flag) => {
    await expectReading(puck(1.3, { [flag]: 2 }), puckVolume(1.3), `face #9020 ${CROSSED}`);
    await expectReading(domed(1, { [flag]: 3 }), domedVolume(1), `face #9030 ${CROSSED}`);
  },
);

test("a fillet whose loops run against its neighbours is mended, though its other side would fit", async () => {
  await expectReading(puck(4, { bounds: 2 }), puckVolume(4), `face #9020 runs against its neighbours ${TAKEN}`);
});

test("a valid solid with knife edges is read as it is, with a warning", async () => {
  await expectReading(
    puck(4, { sense: 2 }),
    puckVolume(4) - 8 * PI ** 2,
    "face #9020 meets its neighbours in knife edges, where the rest of its surface would be smooth: its sense flag may be wrong, but is followed",
  );
});

test("a dome whose flag is reversed is a hollow, if the part has room for that", async () => {
  await expectReading(domed(6, { sense: 3 }), domedVolume(6) - 36 * PI);
});
