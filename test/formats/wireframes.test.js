// Abaqus models without faces and volumes.
import { expect, test } from "vitest";
import { readMesh } from "../../src/api/index.js";
import { workspace } from "../support/command.js";
import { bytes, run, save, thrown } from "../support/dipus.js";
import { JOB } from "../support/jobs.js";

/** As Dipus spells it. The beam B31 names node 40 for its orientation, and the pipe D is the entry of a network. */
const MESH = `*NODE
10, 0, 0, 0\n11, 1, 0.25, 0\n12, 2, 0, 0\n20, 2, 3, 0\n30, 2, 3, 4\n40, 9, 9, 9
*ELEMENT, TYPE=B32\n5, 10, 11, 12
*ELEMENT, TYPE=B31\n7, 20, 12, 40
*ELEMENT, TYPE=D\n8, 0, 20, 30
*ELEMENT, TYPE=MASS\n9, 30
*ELSET, ELSET=frame\n5, 7
*NSET, NSET=feet\n30, 10
`;
const STEPS = "*BOUNDARY\nfeet,1,3\n*STEP\n*STATIC\n*DLOAD\n5,P1,2.\n*CLOAD\n12,3,1.\n*END STEP\n";
const FRAME = `*HEADING\nA frame\n${MESH}${STEPS}`;

const frame = (options, text = FRAME) => readMesh(bytes(text), "a.inp", { wireframe: true, ...options });

test("the job is written as it was", () => {
  const warn = (warning) => expect.fail(warning);
  const { text, warnings } = save(frame({ deck: true, warn }), "b.inp", { deck: true });
  expect([text(), warnings]).toEqual([FRAME, []]);
});

test("without its job, the mesh keeps its numbers, types and sets", () => {
  const said = [];
  const map = frame({ warn: (warning) => said.push(warning) });
  expect(save(map, "b.inp").text()).toBe(`*HEADING\nWritten by Dipus\n${MESH}`);
  expect(said).toEqual(["a.inp: warning: did not read its materials, steps and other keywords, which --deck keeps"]);
  expect(thrown(() => save(map, "b.inp", { deck: true })).message).toMatch(/not read from one with --deck/);
});

test("another format gets the lines, and a warning of each loss", () => {
  const { text, warnings } = save(frame(), "b.obj");
  expect(text()).toBe("v 0 0 0\nv 2 0 0\nv 2 3 0\nv 2 3 4\ng frame\nl 1 2\nl 3 2\ng D\nl 3 4\ng feet\np 1\np 4\n");
  expect(warnings.map((warning) => warning.replace("b.obj: warning: ", ""))).toEqual([
    'only lines are written, so it lacks 1 element of the type "MASS"',
    'the format has no place for the element types "B32", "B31" and "D"',
    "only the ends of the lines are written",
    "the nodes and elements lose the numbers that their file gave them",
    "the file has lines alone, so other programs may read it but Dipus cannot",
  ]);
});

test("at the second order, a line has its own middle node or a new one", () => {
  const text = save(frame(), "b.msh", { order: 2, mshVersion: "2.2" }).text();
  expect(text).toContain("$Nodes\n7\n10 0 0 0\n11 1 0.25 0\n12 2 0 0\n20 2 3 0\n30 2 3 4\n41 2 1.5 0\n42 2 3 2\n");
  expect(text.match(/(?<=^\d+ 8 2 \d+ \d+ ).*/gm)).toEqual(["10 12 11", "20 12 41", "20 30 42"]);
});

test.each(["b.gmap", "b.exo", "b.stl", "b.svg"])("%s refuses it, and names the formats that do not", (name) => {
  expect(thrown(() => save(frame(), name)).message).toMatch(
    /error: the format needs faces or volumes, and this mesh has only 4 elements of .*; write .msh, .inp, .vtk/,
  );
});

test("what could not be written whole is refused", () => {
  const mass = frame({}, "*NODE\n1,0,0,0\n*ELEMENT,TYPE=MASS\n1,1\n");
  expect(thrown(() => save(mass, "b.vtu")).message).toMatch(/only .inp holds this mesh/);
  expect(thrown(() => save(run("box", frame()), "b.inp")).message).toMatch(/may not be given cells/);
  expect(thrown(() => frame({}, "*RESTART, READ\n*STEP\n*END STEP\n")).message).toMatch(
    /^a.inp:1:1: error: this job has no mesh of its own/,
  );
});

test("info, check and convert take it, and a run says why it does not", () => {
  const { dipus, read } = workspace({ "a.inp": FRAME });
  expect(JSON.parse(dipus("info a.inp --json").stdout)).toEqual({
    ...{ dimension: 1, vertices: 4, edges: 3, faces: 0, volumes: 0, nodes: 6 },
    elements: { B32: 1, B31: 1, D: 1, MASS: 1 },
    bounds: [
      [0, 0, 0],
      [9, 9, 9],
    ],
    groups: { feet: 2, frame: 2 },
  });
  expect(dipus("info a.inp").stdout).toMatch(/^elements +1 B32, 1 B31, 1 D, 1 MASS$/m);
  expect(dipus("check a.inp").stdout).toBe("a.inp: ok\n");
  dipus("convert a.inp b.inp --deck");
  expect(String(read("b.inp"))).toBe(FRAME);
  const { status, stderr } = dipus("run refine a.inp --deck -o c.inp");
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/^a.inp: error: the file has only 4 elements of .* no faces or volumes to refine/),
  ]);
});

test("beside solids, a loose beam keeps the node that orients it", () => {
  const map = readMesh(bytes(JOB.replace("40,12,11", "40,12,90,26")), "a.inp", { deck: true });
  expect(save(map, "b.inp", { deck: true }).text()).toContain("TYPE=B31\n40, 12, 90, 26\n");
});
