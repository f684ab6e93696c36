// What a lone cell cannot know is a free choice, and is chosen once.
import { expect, test } from "vitest";
import { Rules } from "../../src/api/index.js";
import { proofOf, SETS } from "../support/proofs.js";

/** How many of the six ways to cut a quad's edges some statements can lead to. */
const cuts = (statements, declarations) =>
  proofOf("quad", `${statements}\nreplace faces with none else fail`, declarations).classes;
const cutsWhere = (condition, declarations) => cuts(`split edges e where ${condition} into 2`, declarations);

test.each([
  ["geometry", "length(e) > 0.5"],
  ["geometry, through a function", "isLong(e)", "function isLong(e: edge) = length(e) > 0.5"],
  ["the boundary", "boundary(e)"],
  ["a free link", "any(free(d, 2) for d in darts(e))"],
  ["neighbours", "count(faces(e)) == 1"],
  ["a neighbour's attribute", "all(f.mark for f in faces(e))", "attribute mark: bool on face"],
  ["a group", 'e in group("wall")'],
  ["an attribute that a stored map may bring", "e.kept", "attribute kept: bool on edge"],
  ["a sheet", "thickness(e) > 1"],
  ["an entity", "entityDimension(e) == 1"],
  ["the intervals that a map may bring", "e.intervals > 1"],
  ["which end is the start", "start(e).position.x < end(e).position.x"],
])("every answer is followed for %s", (_, condition, declarations) => {
  expect(cutsWhere(condition, declarations)).toBe(6);
});

test.each([
  ["a parameter", "size > 2"],
  ["a count over the mesh", "many"],
  ["the other faces", "isAlone"],
])("%s has one answer for all cells", (_, condition) => {
  const lets = "let many = count(faces) > 9; let isAlone = all(boundary(e) for e in edges)";
  expect(cuts(`${lets}\nsplit edges e where ${condition} into 2`)).toBe(2);
});

test("what the cell does know is no choice", () => {
  for (const condition of [
    "count(vertices(e)) == 2",
    "count(faces(e)) > 0",
    "count(faces(e)) <= 2",
    "boundary(e) == (count(faces(e)) == 1)",
    "length(e) >= 0",
    "count(edges) >= 4",
    "not e.own",
  ])
    expect([condition, cutsWhere(condition, "temporary attribute own: bool on edge")]).toEqual([condition, 1]);
});

test("a vertex answers once for all its edges, so an even number of them cross a level", () => {
  const crossing = (side) =>
    cutsWhere(
      "side(start(e), size) != side(end(e), size)",
      `attribute value: real on vertex\nfunction side(v: vertex, level: real) = ${side}`,
    );
  for (const side of ["v.value < level", "dot(v.position, (1, 2, 3)) < level", "boundary(v)", "count(edges(v)) > 4"])
    expect([side, crossing(side)]).toEqual([side, 4]);
  expect(
    cuts("let s = surface\nsplit edges e where inside(start(e).position, s) != inside(end(e).position, s) into 2"),
  ).toBe(4);
});

test("so it does for a sign, which leaves three edges of a triangle no way to be all crossed", () => {
  const { classes } = proofOf(
    "triangle",
    "split edges e where side(start(e)) * side(end(e)) < 0 into 2; replace faces with none else fail",
    "function side(v: vertex) = sign(v.position.x - 1)",
  );
  expect(classes).toBe(3);
});

test("an answer is remembered from one statement to the next, until what it is about changes", () => {
  const holds = (first, between, second) =>
    proofOf(
      "quad",
      `set f.seen = ${first} for faces f\n${between}\nreplace faces f where f.seen and ${second} with none else fail\nreplace faces with whole else fail`,
      "temporary attribute seen: bool on face; attribute value: real on face",
    ).holds;
  expect(holds("area(f) > 1", "", "area(f) <= 1")).toBe(true);
  expect(holds("area(f) > 2", "", "area(f) < 1")).toBe(true);
  expect(holds("area(f) > 1", "", "area(f) < 2")).toBe(false);
  expect(holds("area(f) > 1", "smooth", "area(f) <= 1")).toBe(false);
  expect(holds("area(f) > 1", "set v.position = 2 * v.position for vertices v", "area(f) <= 1")).toBe(false);
  expect(holds("f.value > size", "smooth", "f.value <= size")).toBe(true);
  expect(holds("f.value > size", "set f.value = area(f) for faces f", "f.value <= size")).toBe(false);
  expect(holds('f in group("a")', "", 'f not in group("a")')).toBe(true);
  expect(holds('f in group("a")', 'ungroup faces from "a"', 'f not in group("a")')).toBe(false);
  expect(holds('f not in group("a")', 'group faces f where area(f) > 1 as "a"', 'f in group("a")')).toBe(false);
});

test("a number that may be NaN can fail both a comparison and its opposite", () => {
  const holds = (number) =>
    proofOf(
      "quad",
      `replace faces f where not (${number} < 1) and not (${number} >= 1) with none else fail\nreplace faces with whole else fail`,
      "attribute value: real on face",
    ).holds;
  expect([holds("f.value"), holds("2 * f.value / 3"), holds("sqrt(f.value)"), holds("f.value / f.value")]).toEqual([
    true,
    true,
    false,
    false,
  ]);
});

test("a shape that reads the mesh may answer otherwise after an edit", () => {
  const holds = (radius) =>
    proofOf(
      "quad",
      `let s = implicit(length(p) - ${radius} for p)
      set v.seen = inside(v.position, s) for vertices v
      set v.value = 1 for vertices v
      replace faces f where any(v.seen != inside(v.position, s) for v in vertices(f)) with none else fail
      replace faces with whole else fail`,
      "temporary attribute seen: bool on vertex; attribute value: real on vertex",
    ).holds;
  expect([holds("size"), holds("max(v.value for v in vertices)")]).toEqual([true, false]);
});

test("the edges of a face that is on the boundary, or in a group, are so too", () => {
  for (const test of ["boundary(_)", '_ in group("wall")']) {
    const [edge, face] = ["e", "f"].map((name) => test.replace("_", name));
    const { holds } = proofOf(
      "tetrahedron",
      `split edges e where ${edge} into 2\nreplace faces f where ${face} with quarters else fail`,
    );
    expect([test, holds]).toEqual([test, true]);
  }
});

test("the parts of a cell agree on what they inherit, though it is asked only of them", () => {
  for (const condition of ["boundary(e)", "e.kept"])
    expect(cuts(`split edges into 2; split edges e where ${condition} into 2`, "attribute kept: bool on edge")).toBe(6);
});

test("a neighbour can write to the cells that it shares", () => {
  const marks = "temporary attribute mark: bool on edge merge any";
  const after = (statement, more = "") => cuts(`${statement}\nsplit edges e where e.mark into 2`, `${marks}\n${more}`);
  const tagger = (lines) =>
    `face patterns tag { pattern p { corner a(0,0) b(1,0) c(1,1) d(0,1); face a b c d; ${lines} } }`;
  expect(after("set e.mark = true for edges e")).toBe(1);
  expect(after("set d.mark = true for darts d where area(d<0,1,3>) > 1")).toBe(6);
  expect(after("replace faces with tag", tagger("set mark = true"))).toBe(1);
  expect(after("replace faces with tag", tagger("set mark = true on a-b"))).toBe(5);
  expect(after("apply r at faces", "rule r { match { hook a } replace { a; a.mark = true } }")).toBe(6);
  expect(after("apply r at edges", "rule r { match { hook a<0,2,3> } replace { a<0,2,3>; a.mark = true } }")).toBe(1);
  // Marks spread along sheets, so they come in pairs.
  expect(after("grow mark on edges e where any(d@1@0@1.mark for d in darts(e))")).toBe(3);
});

test("a face between two volumes is seen from either side, and one on the boundary from its own", () => {
  const chiral = `oriented face patterns hooks { pattern p { corner a(0,0) b(6,0) c(0,6); point p(2,1) q(3,2) r(1,3) s(1,0.6) t(4.4,1) u(0.6,4.4)
    face a b p s; face b t q p; face b c q t; face c u r q; face c a r u; face a s p r; face p q r } }`;
  const classes = (first) =>
    proofOf("tetrahedron", `${first}\nreplace faces with hooks\nreplace volumes with noVolumes else fail`, chiral)
      .classes;
  expect([classes(""), classes("assume all(boundary(f) for f in faces)")]).toEqual([3, 1]);
});

test("a scheme lands at every dart, and also where a neighbour's selected cell puts it", () => {
  const diagonal = `import "triangulate"; import "edits"
    rule diagonal {
      match { hook a<3> -1- a2<3> -0- b2<3> -1- b<3> -0- c2<3> -1- c<3> }
      replace { a<3> -1- p<3> -0- q<3> -1- c<3>; a2<3> -1- r<3> -0- s<3> -1- c2<3>; p -2- r; q -2- s; a2 -0- b2<3> -1- b<3> -0- c2 }
    }`;
  const classes = (cell, statement) =>
    proofOf(cell, `${statement}\nreplace volumes with noVolumes else fail`, diagonal).classes;
  expect(classes("hexahedron", "apply diagonal at faces")).toBe(6);
  expect(classes("tetrahedron", "apply fan at faces")).toBe(1);
  expect(classes("tetrahedron", "apply insertVertex at edges")).toBe(1);
  // Its own pick is one face, and the neighbours may pick any of the others.
  expect(classes("tetrahedron", "apply fan at volumes")).toBe(4);
});

test("the keys of a set are asked for, or said to be too many", () => {
  const keyed = (type) => `attribute key: ${type} on vertex; face patterns keyed by key {}`;
  const proof = (type, first = "") => proofOf("triangle", `${first}\nreplace faces with keyed else fail`, keyed(type));
  expect(proof("bool").classes).toBe(4);
  expect(proof("int", "assume all(v.key >= 0 and v.key < 3 for v in vertices)").classes).toBe(10);
  expect(proof("int")).toMatchObject({
    verdict: "not proved",
    failures: [expect.stringContaining("keyed goes by key")],
  });
});

test("only a parameter that the proof leaves out is free", () => {
  const text = (call) => `${SETS}
    program cut(parts: int = 2) { split edges into parts; replace faces with quarters else fail }
    program outer { cut }
    verify v { given quad; ${call} }`;
  const verdict = (call) => Rules.load(text(call)).verify().proofs[0].verdict;
  expect(["cut", "cut(2)", "cut(parts = 3)", "outer"].map(verdict)).toEqual(["not proved", "holds", "fails", "holds"]);
});

test("changed is sure to be above 0 where the cell itself has changed", () => {
  const holds = (condition) =>
    proofOf(
      "triangle",
      `split edges f where size > 1 into 2\nif ${condition} { replace faces with quarters }\nreplace faces with whole else fail`,
    ).holds;
  expect([holds("changed > 0"), holds("changed > 5")]).toEqual([true, false]);
});
