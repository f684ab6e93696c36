// A model that has lost a face is opened, but it is meshed only if the user allows that.
import { expect, test } from "vitest";
import { arc, box, extrusion, polygon, transformed, triangulate } from "../../src/api/brep.js";
import { summarize } from "../../src/api/index.js";
import { O, textOf, Z } from "../support/breps.js";
import { workspace } from "../support/command.js";
import { opened } from "../support/kernel.js";

/** A long bar without one end, which is less of its area than `octree` would close over. */
const BAR = textOf(box(O, [1, 1, 9]), "a.step");
const END = (await opened(BAR)).brep.faces.find(({ area }) => area < 2).origin;
const HOLED = BAR.replace(new RegExp(`(\n${END}=ADVANCED_FACE\\('\\w+',\\(#\\d+\\),)#\\d+`), "$1#999");
const refusal = (file) => ({
  status: 1,
  stderr: `${file}: error: the model is damaged: face ${END} is left out: there is no record #999; --allow-damaged meshes it all the same\n`,
});

test("the meshers refuse it, also after it was stored as XML, and write nothing", () => {
  const { dipus, list } = workspace({ "a.step": HOLED });
  expect(dipus("run pave a.step --quiet -o a.vtu")).toMatchObject(refusal("a.step"));
  expect(dipus("convert a.step a.xml").status).toBe(0);
  for (const program of ["pave", "octree"])
    expect(dipus(`run ${program} a.xml --quiet -o a.vtu`)).toMatchObject(refusal("a.xml"));
  expect([dipus("convert a.xml a.vtu").status, list().includes("a.vtu")]).toEqual([1, false]);
});

test("it can be measured and drawn, and what is meshed with the flag can be opened again", async () => {
  const { dipus } = workspace({ "a.xml": textOf((await opened(HOLED)).brep) });
  expect(JSON.parse(dipus("info a.xml --json").stdout)).toMatchObject({ faces: 5, watertight: false });
  expect(dipus("convert a.xml a.svg").status).toBe(0);
  expect(dipus("run pave a.xml --set size=0.5 --allow-damaged -o a.gmap").status).toBe(0);
  expect(JSON.parse(dipus("info a.gmap --json").stdout).area).toBeCloseTo(37);
});

test("the library refuses it too, and any copy of it", async () => {
  const copy = transformed((await opened(HOLED)).brep, ([x, y, z]) => [x, y, 2 * z]);
  expect(() => triangulate(copy)).toThrow("the model is damaged");
  expect(summarize(triangulate(copy, { allowDamaged: true })).area).toBeCloseTo(73);
});

test("convert writes all but a face that cannot be triangulated, and a run refuses the model", () => {
  const crossed = extrusion([polygon([O, [4, 0, 0], [0, 4, 0]]), [arc([1, 0.5, 0], [0, 0.5, 0], Z)]], Z);
  const { dipus } = workspace({ "a.xml": textOf(crossed) });
  expect(dipus("convert a.xml a.off")).toMatchObject({ status: 0, stderr: expect.stringContaining("leaves a hole") });
  expect(dipus("run refine a.xml")).toMatchObject({ status: 1, stderr: expect.stringContaining("--allow-damaged") });
});

test("a face that cannot be triangulated is named by its number in the file", async () => {
  const text = textOf(extrusion([polygon([O, [4, 0, 0], [0, 4, 0]]), [arc([1, 0.5, 0], [0, 0.5, 0], Z)]], Z), "a.step");
  const { brep } = await opened(text);
  let message;
  try {
    triangulate(brep);
  } catch (error) {
    ({ message } = error);
  }
  const [, number] =
    /^face "Face\d+" \((#\d+) in the file\) cannot be triangulated: .*; --allow-damaged leaves a hole there$/.exec(
      message,
    );
  expect(text).toMatch(new RegExp(`\n${number}=ADVANCED_FACE\\('Face\\d',\\(#\\d+,#\\d+\\)`));
});
