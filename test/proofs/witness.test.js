// A failed proof gives the choices that lead to a missing class, and on request a mesh on which a run stops there.
import { expect, test } from "vitest";
import { workspace } from "../support/command.js";
import { proofOf, provingText } from "../support/proofs.js";

const UNLESS = (condition) => `split edges e where not (${condition}) into 2\nreplace faces with quarters else fail`;

test("the choices are given in the order of the statements, and those that were no choice are left out", () => {
  const statements = `set v.mark = v.position.x < size for vertices v
    if size > 3 { split edges e where start(e).mark != end(e).mark into 2 }
    replace faces with whole
    replace faces with whole else fail`;
  expect(proofOf("triangle", statements, "temporary attribute mark: bool on vertex").missingPatterns).toMatchObject([
    {
      set: "whole",
      place: "a.rules:5:5",
      given: "triangle",
      choices: [
        "the cell is a triangle",
        "line 3 finds its condition true",
        expect.stringMatching(/^line 3 splits the edges at \(.*\) and \(.*\) into 2$/),
      ],
    },
  ]);
});

function witnessed(text, file = "w.vtu") {
  const place = workspace({ "a.rules": text });
  const before = place.list();
  const { status, stdout } = place.dipus(`verify a.rules --witness ${file} --json`);
  return {
    place,
    added: place.list().filter((name) => !before.includes(name)),
    status,
    witness: JSON.parse(stdout).witness,
  };
}

test.each([
  ["geometry", "quad", UNLESS("length(e) > 40 and length(e) < 45"), "1 quad"],
  ["neighbours", "hexahedron", UNLESS("count(volumes(e)) == 4"), "4 hexahedra"],
  ["an array", "prism", UNLESS("all(v.heat > 500 for v in vertices(e))"), "1 prism", "attribute heat: real on vertex"],
  ["a group", "pyramid", UNLESS('e in group("hot wall")'), "1 pyramid", "", "w.msh"],
  ["a parameter", "triangle", UNLESS("size > 7"), "1 triangle"],
  ["the size of the mesh", "tetrahedron", UNLESS("count(volumes) > 20"), expect.stringMatching(/^2\d tetrahedra$/)],
])("the run stops on a witness that needs %s", (_, given, statements, cells, declarations, file) => {
  const { place, status, witness } = witnessed(provingText(given, statements, declarations), file);
  expect([status, witness]).toMatchObject([1, { cells, place: "a.rules:3:1" }]);
  expect(place.dipus(witness.command.replace("dipus ", ""))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("a.rules:3:1: error: no pattern of quarters"),
  });
});

test("where the format loses what the run fails by, it says so, and .gmap serves", () => {
  const text = provingText("quad", UNLESS("e.kept"), "attribute kept: bool on edge");
  const { added, witness } = witnessed(text, "w.obj");
  expect([witness, added]).toEqual([{ file: null, reason: expect.stringContaining("try .gmap") }, []]);
  expect(witnessed(text, "w.gmap").witness.cells).toBe("1 quad");
});

test.each([
  ["the proof holds", provingText("quad", UNLESS("false")), 0, "no class is missing"],
  ["no mesh gives the case", provingText("quad", UNLESS("length(e) ^ 2 < 0")), 1, "got through every mesh"],
  ["no program would stop", "face patterns s {}\nverify v { given quad; expect faces match s }", 1, "no program"],
])("nothing is written where %s", (_, text, status, reason) => {
  const found = witnessed(text);
  expect([found.status, found.witness, found.added]).toEqual([
    status,
    { file: null, reason: expect.stringContaining(reason) },
    [],
  ]);
});

test("a file that could not be written is refused before the proof", () => {
  const place = workspace({ "a.rules": provingText("quad", UNLESS("true")) });
  expect(
    ["w.png", "w.xyz", "nowhere/w.vtu"].map((file) => place.dipus(`verify a.rules --witness ${file}`).stdout),
  ).toEqual(["", "", ""]);
});
