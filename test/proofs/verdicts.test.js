// Loops, assumptions, orders, coverage, and what a proof says where it cannot decide.
import { expect, test } from "vitest";
import { readMesh, Rules, summarize, writeMesh } from "../../src/api/index.js";
import { attach } from "../../src/gmap/attributes/attach.js";
import { cells } from "../../src/gmap/cells.js";
import { VERTEX } from "../../src/gmap/gmap.js";
import { complete } from "../../src/language/proofs/complete.js";
import { libraryNames } from "../../src/language/modules.js";
import { box, errorsIn, evaluate, execute, grid, library, thrown } from "../support/dipus.js";
import { proofOf, provingText, SETS } from "../support/proofs.js";

const QUARTER = "split edges into 2; replace faces with quarters else fail";

test("a loop of any number of rounds is proved once its cells repeat", () => {
  expect(proofOf("triangle, quad", `repeat round(size) { ${QUARTER} }`)).toMatchObject({ holds: true, classes: 2 });
  expect(proofOf("quad", `repeat while count(faces) < size { ${QUARTER} }`).holds).toBe(true);
  const counting = "repeat while any(f.level < size for f in faces) { set f.level = f.level + 1 for faces f }";
  expect(
    proofOf(
      "quad",
      `${counting}\nif any(f.level == 50 for f in faces) { ${QUARTER} }`,
      "temporary attribute level: int on face",
    ).holds,
  ).toBe(true);
});

test("a class that only a later round makes is found", () => {
  const fan = `face patterns fans { pattern p { corner a(0,0) b(2,0) c(2,2) d(0,2); point m(1,1)
    face a b m; face b c m; face c d m; face d a m } }`;
  const proof = (rounds) => proofOf("quad", `repeat ${rounds} { replace faces with fans else fail }`, fan);
  expect(proof("1").holds).toBe(true);
  expect(proof("round(size)").missingPatterns).toMatchObject([{ text: expect.stringMatching(/face \w \w \w\n/) }]);
  const late =
    "repeat round(size) { set f.level = f.level + 1 for faces f; replace faces f where f.level == 40 with none else fail }";
  expect(proofOf("quad", late, "temporary attribute level: int on face").verdict).toBe("fails");
});

test.each([
  [
    "a loop that never settles",
    "repeat round(size) { split edges into 2 }",
    "each round of this loop leads to new cases",
  ],
  ["an unknown number of parts", "split edges e into ceil(length(e))", "the number of parts may be any"],
  ["a sheet edit", "pillow faces", "depends on the whole mesh"],
  ["patterns over several cells", "replace faces with edgeFlips", "can take in a neighbour", 'import "flip"'],
  [
    "a scheme that joins cells",
    "apply removeEdge at edges",
    "removeEdge reaches from one cell into the next",
    'import "edits"',
  ],
  ["a scheme that joins vertices", "apply contractEdge at edges", "contractEdge joins or parts", 'import "edits"'],
  ["a scheme with two hooks", "apply sewEdges at edges, edges", "has several hooks", 'import "edits"'],
  [
    "new cells after the last is gone",
    "remove faces; if count(darts) == 0 { grid }",
    "makes cells from nothing",
    'import "grid"',
  ],
  ["too many choices", "split edges into 6; split edges e where length(e) > 1 into 2", "too many cases"],
])("%s is not proved, and the proof says why", (_, statements, cause, declarations) => {
  const last = "replace faces f where count(edges(f)) == 5 and false or count(corners(f)) == 7 with none else fail";
  const { holds, verdict, failures } = proofOf("quad", `${statements}\n${last}`, declarations);
  expect({ holds, verdict }).toEqual({ holds: false, verdict: "not proved" });
  expect(failures.join("\n")).toMatch(new RegExp(`v is not proved: .*${cause}[^]*cells that come to a.rules:3:1`));
});

test("what cannot be followed does no harm after the last obligation", () => {
  expect(proofOf("quad", `${QUARTER}; pillow faces; smooth`)).toMatchObject({ holds: true, failures: [] });
});

test("an else fail that no cell can reach holds, with a note", () => {
  expect(proofOf("quad", "replace faces f where count(edges(f)) > 4 with none else fail")).toMatchObject({
    holds: true,
    notes: [expect.stringContaining("no cell reaches an else fail")],
  });
});

test("an assumption narrows the cases, is listed, and stops a run that breaks it", () => {
  const statements = `assume all(length(e) > 0.5 for e in edges), "an edge is short" // why
    split edges e where length(e) > 0.25 into 2; replace faces with quarters else fail`;
  expect(proofOf("quad", statements)).toMatchObject({
    holds: true,
    assumptions: [{ place: "a.rules:2:1", text: 'all(length(e) > 0.5 for e in edges), "an edge is short"' }],
  });
  expect(proofOf("quad", statements.replace("0.25", "0.75")).holds).toBe(false);
  const rules = Rules.load(provingText("quad", statements));
  const map = grid(2, 2);
  rules.run(map, { program: "main" });
  expect(thrown(() => rules.run(map, { program: "main" })).diagnostics).toMatchObject([
    { tag: "assumption", line: 2, message: "an edge is short" },
  ]);
  expect(summarize(map).faces).toBe(16);
});

test("an assumption that is shown is not listed, and one that nothing meets proves nothing", () => {
  expect(proofOf("quad", `assume dimension == 2; ${QUARTER}`)).toMatchObject({ holds: true, assumptions: [] });
  expect(proofOf("quad, prism", `assume dimension == 2; ${QUARTER}`)).toMatchObject({
    holds: false,
    failures: [expect.stringContaining("every run on prism meshes stops early")],
  });
});

test("assume stands in programs, may have brackets, and may still name a program", () => {
  expect(errorsIn("verify v { given quad; assume true; assert true }")).toEqual([["assumeInProof", 1]]);
  expect(thrown(() => execute(grid(), "assume (1 > 2)")).diagnostics[0].tag).toBe("assumption");
  expect(thrown(() => execute(grid(), "assume (1 > 2) or false")).diagnostics[0].tag).toBe("assumption");
  expect(execute(grid(), "assume(false); assume", "program assume(x: bool = true) { report x = x }").report).toEqual({
    x: true,
  });
});

test("a program's assert is an assumption about its input, and a claim about its result", () => {
  const some = "split edges e where length(e) > 1 into 2";
  expect(proofOf("quad", `assert size > 0; ${QUARTER}`)).toMatchObject({
    holds: true,
    assumptions: [{ text: "size > 0" }],
  });
  expect(proofOf("quad", `${QUARTER}; assert all(count(edges(f)) == 4 for f in faces)`)).toMatchObject({
    holds: true,
    assumptions: [],
  });
  expect(proofOf("quad", `${QUARTER}; assert count(faces) < 99`)).toMatchObject({
    holds: true,
    assumptions: [{ text: "count(faces) < 99" }],
  });
  expect(proofOf("quad", `${some}\nassert all(count(edges(f)) < 8 for f in faces), "an octagon"`).failures).toEqual([
    expect.stringMatching(/an octagon[^]*the cell is a quad\n +line 2 splits the edges at \(1, 0, 0\), .* into 2/),
  ]);
});

test("a proof's own assert may count the cell's parts, which is noted, but cannot measure them", () => {
  const asserting = (condition, more = "") => proofOf("quad", `${QUARTER}${more}`, "", `assert ${condition}`);
  expect(asserting("all(count(edges(f)) == 4 for f in faces)")).toMatchObject({ holds: true, notes: [] });
  expect(asserting("count(faces) == 4")).toMatchObject({
    holds: true,
    notes: [expect.stringContaining("taken alone")],
  });
  expect(asserting("count(faces) == 0", "; remove faces").holds).toBe(true);
  expect(asserting("count(faces) == 5").verdict).toBe("fails");
  expect(asserting("all(area(f) > 0.5 for f in faces)").verdict).toBe("fails");
  expect(asserting("sum(area(f) for f in faces) == 4").verdict).toBe("not proved");
  // Each cell may meet one half, though the mesh meets neither.
  const halves = "all(f.mark for f in faces) or all(not f.mark for f in faces)";
  expect(proofOf("quad", QUARTER, "attribute mark: bool on face", `assert ${halves}`).notes).toHaveLength(1);
});

const diagonals = (choice, given) => `attribute number: int on vertex
  face patterns halves into triangles {
    pattern quad { corner a(0,0) b(2,0) c(2,2) d(0,2); face a b c; face a c d; ${choice} }
  }
  volume patterns pieces into tetrahedra {}
  program cut { replace faces f where count(edges(f)) == 4 with halves else fail; replace volumes with pieces else fail }
  verify v { given ${given}; choose number on vertices; cut }`;
const LEAST = "prefer least min(a.number, c.number)";

test.each([
  [LEAST, "prism", 720, 1],
  ["where min(a.number, c.number) < min(b.number, d.number)", "prism", 720, 1],
  ["prefer most max(a.number, c.number)", "pyramid", 120, 1],
  // Only the order is known, so a sum of numbers decides nothing, and the twisted prism turns up.
  ["prefer least a.number + c.number", "prism", 720, 2],
  ["prefer least newLength", "prism", 720, 2],
])("with an order of the vertices, %s leaves few classes of a %s", (choice, given, configurations, classes) => {
  expect(Rules.load(diagonals(choice, given)).verify().proofs).toMatchObject([
    { configurations, classes, assumptions: [{ text: "no two vertices of a cell have the same number" }] },
  ]);
});

test("the least-number rule is completed without new vertices, and runs on numbers too large to compare roughly", () => {
  const load = (text) => Rules.load(text).unit;
  const rules = Rules.load(complete(load(diagonals(LEAST, "prism")), { load }).text);
  expect(rules.verify().holds).toBe(true);
  const map = grid(3, 3);
  execute(map, "apply fan at faces; extrude((0, 0, 2), 2)", 'import "triangulate"; import "extrude"');
  const [{ vertices, volumes }, number] = [summarize(map), attach(map, rules.unit.allAttributes[0])];
  cells(map, VERTEX).forEach((dart, k) => number.store(dart, [1e9 + ((37 * k) % 101)]));
  rules.run(map);
  expect(summarize(map)).toMatchObject({ vertices, cells: { tetrahedron: 3 * volumes } });
});

test("a declaration decides what new cells get, whatever a stored map says", () => {
  const first = box();
  execute(first, "set e.mark = true for edges e", "attribute mark: bool on edge = true");
  const map = readMesh(writeMesh(first, "a.gmap"), "a.gmap");
  const declarations = 'import "triangulate"; attribute mark: bool on edge';
  execute(map, "apply fan at faces; report n = count(e.mark for e in edges)", declarations);
  expect(evaluate("count(e.mark for e in edges)", map, declarations)).toBe(12);
});

test("the replace statements that no proof covers are listed, each with its reason", () => {
  const { uncovered } = Rules.load(
    `program proved { replace faces with whole else fail; replace faces with whole
      replace faces with quarters
      if dimension == 3 { replace faces with whole else fail } }
    program refuted { replace faces with none else fail }
    program copied { refine; replace faces with whole else fail }
    verify a { given quad; proved }
    verify b { given quad; refuted }
    verify c { given quad; replace faces with whole else fail }\n${SETS}`,
    { name: "a.rules" },
  ).verify();
  expect(uncovered).toEqual([
    { set: "quarters", place: "a.rules:2:7", reason: "it may leave cells, and has no else fail" },
    { set: "whole", place: "a.rules:3:27", reason: "no proof comes to it" },
    { set: "none", place: "a.rules:4:23", reason: "its proof does not hold" },
    { set: "whole", place: "a.rules:5:30", reason: "no proof comes to it" },
  ]);
});

test.each(libraryNames().filter((name) => library(name).unit.proofs.length > 0))(
  "the proofs of %s hold, and cover its programs",
  (name) => {
    expect(library(name).verify()).toMatchObject({ holds: true, uncovered: [], unused: [] });
  },
);
