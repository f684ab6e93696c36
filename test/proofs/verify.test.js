import { expect, test } from "vitest";
import { Rules } from "../../src/api/index.js";
import { thrown } from "../support/dipus.js";

const verify = (text) => Rules.load(text, { name: "a.rules" }).verify();
const tallies = (text) =>
  verify(text).proofs.map(({ holds, configurations, classes, missing }) => [holds, configurations, classes, missing]);
const cutting = (cell, set, cells) => `attribute cut: bool on edge
  ${set}
  verify v { given ${cell}; choose cut on edges; split edges e where e.cut into 2; expect ${cells} match s }`;

// The known numbers of two-colourings of edges, with and without mirror images.
test.each([
  ["triangle", "face", 8, 4, 4],
  ["quad", "face", 16, 6, 6],
  ["tetrahedron", "volume", 64, 11, 12],
  ["hexahedron", "volume", 4096, 144, 218],
])("the edges of a %s", (cell, kind, configurations, classes, orientedClasses) => {
  expect(tallies(cutting(cell, `${kind} patterns s {}`, `${kind}s`))).toEqual([
    [false, configurations, classes, classes],
  ]);
  expect(tallies(cutting(cell, `oriented ${kind} patterns s {}`, `${kind}s`))[0][2]).toBe(orientedClasses);
});

test.each([
  ["quad", "face patterns s", "faces"],
  ["prism", "volume patterns s", "volumes"],
  ["tetrahedron", "oriented volume patterns s", "volumes"],
  ["hexahedron", "oriented face patterns s", "faces"],
])("the patterns printed for a %s complete the proof", (cell, head, cells) => {
  const [{ missingPatterns, classes }] = verify(cutting(cell, `${head} {}`, cells)).proofs;
  const completed = verify(cutting(cell, `${head} {\n${missingPatterns.map(({ text }) => text).join("\n")}\n}`, cells));
  expect(completed).toMatchObject({ proofs: [{ holds: true, classes, missing: 0 }], duplicates: [], unused: [] });
});

test("attributes in a signature make classes, and are printed", () => {
  const proof = (patterns) => `attribute in: bool on vertex
    volume patterns s by in {\n${patterns}\n}
    verify v { given hexahedron; choose in on vertices; expect volumes match s }`;
  const [{ missingPatterns, classes }] = verify(proof("")).proofs;
  expect(classes).toBe(22);
  expect(verify(proof(missingPatterns.map(({ text }) => text).join("\n"))).holds).toBe(true);
});

test("a proof follows every landing, and does not count them as configurations", () => {
  const text = `face patterns diagonal { pattern p { corner a(0,0) b(1,0) c(1,1) d(0,1); face a b c; face a c d } }
    volume patterns s {}
    verify v { given hexahedron; replace faces with diagonal; expect volumes match s }`;
  // A cube's faces can be given diagonals in seven ways up to symmetry, of which two are one triangulation.
  expect(tallies(text)).toEqual([[false, 1, 6, 6]]);
});

test("a later choice may depend on an earlier one", () => {
  const text = `attribute a: bool on vertex; attribute b: bool on edge
    verify v { given triangle; choose a on vertices; choose b on edges e where all(v.a for v in vertices(e)); assert true }`;
  expect(tallies(text)).toEqual([[true, 1 + 3 + 3 * 2 + 8, 0, 0]]);
});

test("duplicate, unused and inverted patterns are named", () => {
  const result = verify(`face patterns s {
    pattern whole { corner a(0,0) b(2,0) c(0,2); face a b c }
    pattern fan { corner a(0,0) b(2,0) c(0,2); point m(2,2); face a b m; face c a m
      face b c m }
    pattern square { corner a(0,0) b(2,0) c(2,2) d(0,2); face a b c d }
  }
  volume patterns t { pattern flat { corner a(0,0,0) b(1,0,0) c(0,1,0) d(1,1,0); tetrahedron a b c d } }
  verify v { given triangle; expect faces match s }`);
  expect(result).toMatchObject({ holds: false, proofs: [{ holds: true }], duplicates: [["whole", "fan"]] });
  expect(result.unused.map(({ pattern }) => pattern)).toEqual(["fan", "square"]);
  expect(result.inverted.map(({ pattern, place }) => [pattern, place])).toEqual([
    ["fan", "a.rules:4:7"],
    ["flat", "a.rules:7:82"],
  ]);
});

test("a failed assert or else fail fails the proof, and the other cases still run", () => {
  const text = `attribute a: bool on vertex; face patterns s {}
    program p { replace faces with s else fail }
    verify v { given quad; choose a on vertices; assert count(v.a for v in vertices) < 4, "all four"; p }`;
  expect(verify(text).proofs).toMatchObject([
    {
      holds: false,
      configurations: 16,
      failures: [expect.stringContaining("all four"), expect.stringContaining("no pattern of s")],
    },
  ]);
});

test("a proof that no cell reaches does not hold", () => {
  expect(tallies("volume patterns s {}\nverify v { given quad; expect volumes match s }")).toEqual([[false, 1, 0, 0]]);
  expect(tallies("face patterns s {}\nverify v { given quad; if false { expect faces match s } }")).toEqual([
    [false, 1, 0, 0],
  ]);
});

test("a proof with too many cases is refused", () => {
  const text = "attribute a: bool on dart\nverify v { given hexahedron; choose a on darts; assert true }";
  expect(thrown(() => verify(text)).diagnostics[0].tag).toBe("proofTooLarge");
  const twice = "attribute a: bool on edge\nverify v { given hexahedron; repeat 2 { choose a on edges }; assert true }";
  expect(thrown(() => verify(twice)).diagnostics[0].tag).toBe("proofTooLarge");
});
