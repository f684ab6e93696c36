// What a proof knows of number(c), and of the order of any other value in a statement that reads it.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DipusError, Rules } from "../../src/api/index.js";
import { cells } from "../../src/gmap/cells.js";
import { cellOrbit } from "../../src/gmap/gmap.js";
import { box, grid } from "../support/dipus.js";
import { sourceOf, startingMaps, STATEMENTS } from "../support/programs.js";
import { share } from "../support/seed.js";
import { proofOf } from "../support/proofs.js";

const halves = (choice) => `attribute weight: real on vertex
  function first(v: vertex, w: vertex): bool = if v.weight == w.weight then number(v) < number(w) else v.weight < w.weight
  face patterns halves { pattern quad { corner a(0,0) b(2,0) c(2,2) d(0,2); face a b c; face a c d; ${choice} } }`;
const CUT =
  "replace faces f where count(edges(f)) == 4 with halves else fail; replace volumes with noVolumes else fail";

test.each([
  ["prefer least min(number(a), number(c))", "prism", 1],
  ["prefer least min(number(a), number(c))", "hexahedron", 4],
  ["prefer most number(a)", "prism", 1],
  ["where min(number(a), number(c)) < min(number(b), number(d))", "prism", 1],
  ["where number(a) == min(number(v) for v in vertices(target))", "prism", 1],
  ["where first(a, b) and first(a, c) and first(a, d)", "prism", 1],
  // A sum decides nothing, nor does a real preference, which a run rounds. The twisted prism then turns up.
  ["prefer least number(a) + number(c)", "prism", 2],
  ["prefer least 1e9 + 0.5 * number(a)", "prism", 2],
  // Weights may tie, and here nothing breaks the tie.
  ["where number(a) >= 0 and a.weight <= min(b.weight, c.weight, d.weight)", "prism", 2],
])("%s leaves so many classes of a %s: %s", (choice, given, classes) => {
  expect(proofOf(given, CUT, halves(choice))).toMatchObject({ classes, missing: classes, assumptions: [] });
});

const never = (condition) =>
  proofOf("triangle", `replace faces f where any(${condition} for d in darts(f)) with none else fail`);

test("numbers differ, and go round no cycle", () => {
  const [a, b, c] = ["d", "d@0", "d@1@0"].map((dart) => `number(${dart})`);
  expect(never(`${a} == ${b}`).holds).toBe(true);
  expect(never(`${a} != number(d@1)`).holds).toBe(true);
  expect(never(`${a} < ${b} and ${b} < ${c} and ${c} < ${a}`).holds).toBe(true);
  expect(never(`${a} < ${b} and ${b} < ${c}`).holds).toBe(false);
  expect(never(`${a} == number(d<0,2,3>)`).holds).toBe(false);
  expect(never(`${a} == 7`).holds).toBe(false);
});

test("an order is not carried over an edit, which may give a cell another number", () => {
  const statements = `set e.least = all(all(number(e) <= number(x) for x in edges(f)) for f in faces(e)) for edges e
    split edges e where e.least into 2
    replace faces f where any(e.least and any(number(x) < number(e) and not x.least for x in edges(f)) for e in edges(f)) with none else fail`;
  expect(proofOf("triangle", statements, "temporary attribute least: bool on edge").verdict).toBe("fails");
});

const KINDS = { vertex: "vertices", edge: "edges", face: "faces", volume: "volumes" };
const NUMBERING = `${Object.keys(KINDS)
  .map((kind) => `attribute ${kind}Number: int on ${kind} merge max`)
  .join("\n")}
  program numbers { ${Object.entries(KINDS)
    .map(([kind, all]) => `set c.${kind}Number = number(c) for ${all} c`)
    .join("; ")} }
  program both(seed: int, other: mesh) { numbers; step(seed, 0.5, other); numbers }`;

test("as proofs take for granted, no statement leaves two cells with one number", () => {
  const statements = fc.constantFrom(...Object.values(STATEMENTS)).chain((own) => fc.constantFrom(...own));
  const property = fc.property(startingMaps, statements, fc.nat(99), (recipe, statement, seed) => {
    const map = recipe.build();
    const rules = Rules.load(`${sourceOf(statement, map.dimension)}\n${NUMBERING}`);
    try {
      rules.run(map, {
        program: "both",
        parameters: { seed, other: map.dimension === 3 ? box() : grid() },
        maxIterations: 50,
      });
    } catch (error) {
      return void expect(error).toBeInstanceOf(DipusError);
    }
    for (const [dimension, kind] of Object.keys(KINDS)
      .slice(0, map.dimension + 1)
      .entries()) {
      const numbers = Array.from(cells(map, cellOrbit(dimension)), (cell) => map.attribute(`${kind}Number`).get(cell));
      expect(new Set(numbers).size).toBe(numbers.length);
    }
  });
  fc.assert(property, share(1));
});
