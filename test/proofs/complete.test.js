// verify --complete, through the command.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Rules, summarize } from "../../src/api/index.js";
import { ROOT, workspace } from "../support/command.js";
import { boundaryArea, box, worst } from "../support/dipus.js";

const cutting = (cell) => `attribute cut: bool on edge
face patterns sides {} // none yet
volume patterns insides {
  // Nor here.
}
verify v {
  given ${cell}
  choose cut on edges
  split edges e where e.cut into 2
  replace faces with sides else fail
  expect volumes match insides
}
`;

function completed(text, options = "") {
  const place = workspace({ "a.rules": text });
  const { status, stdout, stderr } = place.dipus(`verify a.rules --complete b.rules --json ${options}`);
  return { status, stderr, place, ...JSON.parse(stdout), text: place.read("b.rules").toString() };
}

test("faces are completed, then the volumes that they lead to, and the rest of the file stays", () => {
  const { status, stderr, proofs, unused, synthesised, text } = completed(cutting("tetrahedron"));
  expect({ status, stderr, unused, proofs }).toMatchObject({
    status: 0,
    stderr: "",
    unused: [],
    proofs: [{ holds: true, configurations: 64 }],
  });
  expect(synthesised.filter(({ set }) => set === "sides")).toHaveLength(4);
  expect(text).toMatch(/^attribute cut.*\} \/\/ none yet.*\/\/ Nor here\..*expect volumes match insides\n\}\n$/s);
  expect(Rules.load(text).warnings).toEqual([]);
});

test("patterns are sound on the twins that a signature cannot tell apart", () => {
  const { status, text } = completed(`
    face patterns halves { pattern p { corner a(0,0) b(1,0) c(1,1) d(0,1); face a b c; face a c d; prefer most noise(a) + noise(c) } }
    function noise(v: vertex) = sin(91 * v.position.x + 57 * v.position.y ^ 2 + 33 * v.position.z * v.position.x + 7 * v.position.z)
    volume patterns s {}
    program p { replace faces with halves; replace volumes with s else fail }
    verify v { given hexahedron; p }`);
  const map = box(6, 6, 6);
  Rules.load(text).run(map);
  expect([status, summarize(map).volume, boundaryArea(map)]).toEqual([
    0,
    expect.closeTo(216, 9),
    expect.closeTo(216, 9),
  ]);
  expect(worst(map)).toBeGreaterThan(0.1);
});

test.each([
  ["oriented", "oriented face patterns s {}", "choose on on edges; split edges e where e.on into 3", "edge", 6],
  ["keyed", "face patterns s by on {}", "choose on on vertices", "vertex", 6],
  [
    "conditional",
    "face patterns s { pattern case7 { corner a(0,0) b(1,0) c(1,1) d(0,1); face a b c d; where area(target) > 1 } }",
    "",
    "edge",
    1,
  ],
])("a set that is %s is completed", (_, set, steps, holder, count) => {
  const { status, synthesised } = completed(
    `attribute on: bool on ${holder}\n${set}\nverify v { given quad\n${steps}\nexpect faces match s }`,
  );
  expect([status, synthesised.length]).toEqual([0, count]);
});

test("coning is said to be used, in the file and by the command", () => {
  const place = workspace({
    "a.rules": "volume patterns s {}\r\nverify v { given hexahedron; split edges into 2; expect volumes match s }\r\n",
  });
  expect(place.dipus("verify a.rules --complete a.rules")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 by coning"),
  });
  expect(place.read("a.rules").toString()).toContain("Coned from the centre");
  expect(place.read("a.rules").toString()).not.toMatch(/[^\r]\n/);
});

test("a complete file is written as it is, and --anew writes the same again", () => {
  const { text } = completed(cutting("tetrahedron"));
  expect(completed(text)).toMatchObject({ text, synthesised: [] });
  expect(completed(text, "--anew")).toMatchObject({ text, synthesised: expect.arrayContaining([expect.anything()]) });
});

test("paths lead to the same files from another folder", () => {
  const place = workspace({
    "a.rules":
      'import "./lib.rules"\nimport "refine"\nface patterns s { from "t*.obj" }\nverify v { given quad; expect faces match s }',
    "lib.rules": "",
    "tri.obj": "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
  });
  mkdirSync(join(place.folder, "out"));
  expect(place.dipus("verify a.rules --complete out/a.rules").status).toBe(0);
  expect(place.read("out/a.rules").toString()).toMatch(
    /^import "..\/lib.rules"\nimport "refine"\n.*from "..\/t\*.obj"/,
  );
});

test("a proof that fails for another reason still fails", () => {
  const text = 'face patterns s {}\nverify v { given quad; expect faces match s; assert false, "never" }';
  expect(completed(text)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("never"),
    proofs: [{ missing: 0 }],
  });
});

test.each([
  ["a.rules --complete b.rules", 1, "quarters lacks patterns, but is declared in dipus/rules/refine.rules"],
  ["a.rules --complete b.vtk", 2, "needs a .rules file"],
  ["a.rules --anew", 2, "needs --complete"],
  ["a.rules --complete nowhere/b.rules", 1, "cannot write"],
])("verify %s is refused, and writes nothing", (line, status, words) => {
  const place = workspace({ "a.rules": 'import "refine"\nverify v { given quad; expect faces match quarters }' });
  const before = place.list();
  expect(place.dipus(`verify ${line}`)).toMatchObject({ status, stderr: expect.stringContaining(words) });
  expect(place.list()).toEqual(before);
});

test("the library's transitions are what the command in their file writes", { timeout: 300_000 }, () => {
  const text = readFileSync(join(ROOT, "rules/conformal.rules"), "utf8");
  const place = workspace({ "conformal.rules": text });
  const { status, stdout } = place.dipus(/dipus (verify .*)/.exec(text)[1].replaceAll("rules/", ""));
  expect([status, stdout]).toEqual([0, expect.stringContaining("227 by search")]);
  expect(place.read("conformal.rules").toString() === text).toBe(true);
});
