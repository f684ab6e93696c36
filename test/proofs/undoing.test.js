// try, keep if, require, and the statements and expressions that a proof can only pass over or give up on.
import { expect, test } from "vitest";
import { Rules } from "../../src/api/index.js";
import { findWitness } from "../../src/language/proofs/witness/search.js";
import { grid, thrown } from "../support/dipus.js";
import { proofOf, provingText, SETS } from "../support/proofs.js";

const NEVER = "replace faces with none else fail";
const cutting = (keep) => `rule cut {
  match { hook a<2,3> -0- b<2,3> }
  replace { a<2,3> -0- c<2,3> -1- d<2,3> -0- b<2,3>; c.position = (a.position + b.position) / 2 }
  ${keep}
}`;

test("a try is followed as kept and as undone", () => {
  expect(proofOf("quad", `try { split edges into 2 } keep if size > 1; ${NEVER}`).classes).toBe(2);
});

test.each([
  `try { ${NEVER} } keep if false`,
  `try { try { if size > 1 { ${NEVER} } } keep if true } keep if false`,
  `repeat 3 as k { if k == 2 { ${NEVER} } }`,
  `repeat while size > 1 as k { if k == 40 { ${NEVER} } }`,
  `resample { resample { ${NEVER} } }`,
  `note "first"; require quads; ${NEVER}`,
])("the else fail in %s is visited", (statements) => {
  expect(proofOf("quad", statements).verdict).toBe("fails");
});

test("nothing is known after a resample, since it changes values", () => {
  expect(proofOf("triangle", "resample { }; replace faces with whole else fail").verdict).toBe("not proved");
});

test("an expect in a try is visited", () => {
  expect(proofOf("quad", "", "", "try { expect faces match none } keep if false").missing).toBe(1);
});

test("an undone try makes changed 0, even if its block edits nothing", () => {
  const statements = `split edges into 2; try { note "tried" } keep if false; if changed == 0 { ${NEVER} }`;
  const rules = Rules.load(provingText("quad", statements));
  expect(thrown(() => rules.run(grid(), { program: "main" })).diagnostics[0].tag).toBe("unmatched");
  expect(rules.verify().proofs[0].verdict).toBe("fails");
});

test("a rule with keep if may be skipped anywhere", () => {
  const classes = (keep) => proofOf("triangle", `apply cut at edges; ${NEVER}`, cutting(keep)).classes;
  expect([classes(""), classes("keep if c.position.x > 0")]).toEqual([1, 4]);
});

test("require ends the cases that a run is refused for", () => {
  const statements = (types) =>
    `split edges e where length(e) > 1 into 2; require ${types}; replace faces with whole else fail`;
  expect(proofOf("triangle", statements("triangles")).holds).toBe(true);
  // A triangle with a cut edge passes for a quad.
  expect(proofOf("triangle", statements("triangles, quads")).missing).toBe(1);
  expect(proofOf("triangle, quad", statements("triangles")).failures).toEqual([
    expect.stringContaining("every run on quad meshes stops early"),
  ]);
});

test("so does refuse, but not a note", () => {
  const holds = (word) => proofOf("quad", `if size > 1 { ${word} "it is large" }; if size > 2 { ${NEVER} }`).holds;
  expect([holds("refuse"), holds("note")]).toEqual([true, false]);
});

test.each([
  ["a worklist", "repeat apply cut at edges e where length(e) > 1", cutting("")],
  ["a weld", "weld vertices within 1"],
  [
    "a node that may be missing",
    "apply mark at edges",
    "rule mark { match { hook a -2- maybe b } replace { a -2- b } }",
  ],
])("%s is not proved", (_, statement, declarations) => {
  expect(proofOf("quad", `${statement}\nreplace faces with whole else fail`, declarations).verdict).toBe("not proved");
});

test("nor is an added mesh", () => {
  const rules = Rules.load(`program joined(other: mesh) { add other; replace faces with whole else fail }
    verify v { given quad; joined }\n${SETS}`);
  expect(rules.verify().proofs[0].verdict).toBe("not proved");
});

test.each([
  "argmin(length(e) for e in edges(f)) != argmax(length(e) for e in edges(f))",
  "any(count(neighbours(v)) == 7 for v in vertices(f))",
  "det(sum(outer(v.position, v.position) for v in vertices(f))) > 1",
  'array(f, "error") > 1',
])("%s may hold", (condition) => {
  expect(proofOf("quad", `replace faces f where ${condition} with none else fail`).verdict).toBe("fails");
});

test("a witness is found behind a require", () => {
  const rules = Rules.load(`program main {
      require triangles, quads
      replace faces f where area(f) > 1 with none else fail
    }
    verify v { given triangle, quad; main }\n${SETS}`);
  const witness = findWitness(rules.unit, rules.verify().proofs[0].missingPatterns);
  expect(thrown(() => rules.run(witness.map, witness)).diagnostics[0].tag).toBe("unmatched");
});
