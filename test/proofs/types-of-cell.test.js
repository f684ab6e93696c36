// Sets that are declared `into` some types of cell.
import { expect, test } from "vitest";
import { Rules } from "../../src/api/index.js";
import { complete } from "../../src/language/proofs/complete.js";
import { errorsIn, thrown } from "../support/dipus.js";

const MIXED = `pattern p { corner a(0,0) b(2,0) c(0,2); point ab(1,0) ac(0,1)
  face a ab ac
  face ab b c ac }`;

test("check points to the cell that is of another type", () => {
  expect(errorsIn(`face patterns s into triangles { ${MIXED} }`)).toEqual([["wrongCellType", 3]]);
  expect(thrown(() => Rules.load(`face patterns s into quads { ${MIXED} }`)).message).toContain(
    "2:3: error: p makes a triangle, but s may make only quads",
  );
});

test.each([
  "into triangles, quads",
  "into Quad or triangle",
  "into polygons, triangles, and quads by k",
  "(n: int = 1) by k into triangles and quads",
])("a set may be %s", (head) => {
  expect(Rules.load(`attribute k: bool on edge; face patterns s ${head} { ${MIXED} }`).warnings).toEqual([]);
});

test("a type of the other dimension is unknown, and a slip gets a suggestion", () => {
  expect(errorsIn("face patterns s into tetrahedra {}")).toEqual([["unknownName", 1]]);
  expect(thrown(() => Rules.load("volume patterns s into tetrahedrons {}")).message).toContain("mean tetrahedra?");
});

test("a cell counts as what it is, and of a pattern over several cells only the right side counts", () => {
  const tetrahedron = `pattern p { corner a(0,0,0) b(1,0,0) c(0,1,0) d(0,0,1)
    cell { face a b c; face a b d; face b c d; face a c d } }`;
  expect(Rules.load(`volume patterns s into tetrahedra { ${tetrahedron} }`).warnings).toEqual([]);
  expect(errorsIn(`volume patterns s into polyhedra { ${tetrahedron} }`)).toEqual([["wrongCellType", 2]]);
  const pair =
    "pattern p { corner a(0,0) b(1,0) c(1,1) d(0,1); match { face a b c; face a c d }; replace { face a b c d } }";
  expect(Rules.load(`face patterns s into quads { ${pair} }`).warnings).toEqual([]);
});

function completed(sets, given, last = "") {
  const load = (text) => Rules.load(text).unit;
  const { text, unfilled } = complete(
    load(`attribute cut: bool on edge\n${sets}
      verify v { given ${given}; choose cut on edges; split edges e where e.cut into 2
        replace faces with sides else fail; ${last} }`),
    { load },
  );
  const cells = text.match(/^ {4}(face|tetrahedron|pyramid|prism|hexahedron|cell) .*/gm);
  const kinds = cells.map((line) => line.trim().split(" ")).map((words) => `${words[0]} ${words.length - 1}`);
  return { unfilled, kinds: [...new Set(kinds)].sort(), proof: Rules.load(text).verify().proofs[0] };
}

test("completion makes only those types", () => {
  const sets = (into) => `face patterns sides ${into[0]} {}\nvolume patterns insides ${into[1]} {}`;
  const last = "replace volumes with insides else fail";
  expect(completed(sets(["", ""]), "tetrahedron", last).kinds).toContain("pyramid 5");
  expect(completed(sets(["into triangles", "into tetrahedra"]), "tetrahedron", last)).toMatchObject({
    kinds: ["face 3", "tetrahedron 4"],
    unfilled: [],
    proof: { holds: true },
  });
});

test("a class that those types cannot fill stays missing, and that is said", () => {
  expect(completed("face patterns sides into quads {}", "quad")).toMatchObject({
    kinds: ["face 4"],
    unfilled: ["Found no way to fill 2 classes of sides with quads."],
    proof: { holds: false },
  });
});
