import { expect, test } from "vitest";
import { DipusError, emptyMap, Rules } from "../../src/api/index.js";
import { bytes, errorsIn, thrown } from "../support/dipus.js";

const program = (statements) =>
  `attribute level: int on volume; attribute on: bool on edge; import "refine"; import "edits"; program p { ${statements} }`;
const faces = (lines) =>
  `attribute k: int on face; face patterns s { pattern p { corner a(0,0) b(2,0) c(2,2) d(0,2); ${lines} } }`;
const volumes = (lines) => `volume patterns s { pattern p { corner a(0,0,0) b(1,0,0) c(0,1,0) d(0,0,1); ${lines} } }`;
const PAIR = "match { face a b c; face a c d }; replace { face a b c d }";

test.each([
  ["unknownName", program("set v.levle = 1 for volumes v")],
  ["unknownName", program("set w.level = 1 for volumes v")],
  ["unknownName", program("refine(level = 2)")],
  ["unknownName", program("if true { let a = 1 }; report b = a")],
  ["unknownName", 'import "refin"'],
  ["unknownName", "attribute a: int on face merge most"],
  ["unknownName", "verify v { given cube; assert true }"],
  ["unknownName", 'import "menger"; program p { report a = any(v.hollow for v in volumes) }'],
  ["redeclared", program("let a = 1; let a = 2")],
  ["redeclared", "program a {}; program a {}"],
  ["ambiguousName", 'import "loop"; import "catmull-clark"; program p { apply subdivide at faces }'],
  ["builtIn", "attribute position: vec on vertex"],
  ["recursive", "function f(n: int): int = g(n); function g(n: int): int = f(n)"],
  ["recursive", "program p { p }"],
  ["wrongType", program("set v.level = 1.5 for volumes v")],
  ["wrongType", program("split edges into 3 / 1")],
  ["wrongType", program("remove faces f where area(f)")],
  ["wrongType", program("report a = if true then 1 else (1, 2)")],
  ["wrongType", program("report a = sum(e@0.position for e in edges)")],
  ["wrongType", "program p(f: face) {}"],
  ["noOverload", program("report a = (1, 2) * (3, 4)")],
  [
    "noOverload",
    program("report a = count(v == e for v in vertices) + 1").replace("v == e", "any(v == e for e in edges)"),
  ],
  ["missingArgument", program("apply makeEdge((0, 0))")],
  ["extraArgument", program("refine(1, 2)")],
  ["repeatedArgument", program("refine(1, levels = 2)")],
  ["wrongCell", program("set f.level = 1 for faces f")],
  ["misplacedCells", program("let a = edges")],
  ["badAttributeRule", "attribute a: int on face merge mean"],
  ["notFinite", "attribute a: real on face = 1 / 0"],
  ["wrongCells", program("split faces into 2")],
  ["wrongCells", program("replace faces with eighths")],
  ["wrongCells", program("remove edges")],
  ["hookCount", program("apply sewEdges at edges")],
  ["needlessWithin", program("apply flipEdge at edges within 1")],
  ["placeCount", program("split edges into 3 at 0.5")],
  ["onlyInProof", program("choose on on edges")],
  ["misplacedGiven", "verify v { assert true }"],
  ["noExpectation", "verify v { given quad; split edges into 2 }"],
  ["coordinateCount", faces("point m(1,1,1); face a b c d m")],
  ["wrongShape", faces("tetrahedron a b c d")],
  ["nodeCount", volumes("prism a b c d")],
  ["repeatedPoint", faces("face a b c d a")],
  ["emptyPattern", faces("")],
  ["unusedPoint", faces("face a b c")],
  ["inPieces", faces("point e(5,5) f(6,6); face a b c; face d e f")],
  ["notManifold", faces("point m(1,1); face a b m; face c d m")],
  ["manyBoundaries", faces("point e(1,1) f(1,1) g(1,1); face a b f e; face b c g f; face c d a e g")],
  ["innerCorner", faces("corner m(1,1); face a b m; face b c m; face c d m; face d a m")],
  ["openCell", volumes("cell { face a b c; face a b d; face a c d }")],
  ["noSuchPlace", faces("face a b c d; set k = 1 on a-b-c")],
  ["notAKey", faces("face a b c d; match k = 1")],
  ["wrongType", program("report a = surface")],
  ["wrongType", program("grow level on volumes v")],
  ["wrongType", faces("face a b c d; where newLength")],
  ["wrongCells", program("grow on on faces")],
  ["wrongCells", program("skin faces")],
  ["implicitForm", program("let s = implicit(1)")],
  ["misplacedField", program("report a = sum(1 for v)")],
  ["redeclared", faces("face a b c d; prefer least newLength; prefer most newQuality")],
  ["unknownName", faces("face a b c d; where oldQuality > 0")],
  ["readsNewNode", faces("point m(1,1); face a b m d; face b c d m; prefer most m.position.x")],
  ["sides", faces("match { face a b c; face a c d }")],
  ["sides", faces(`${PAIR}; face a b c d`)],
  ["emptyPattern", faces("match {}; replace { face a b c d }")],
  ["inPieces", faces("point e(5,5) f(6,6); match { face a b c; face d e f }; replace { face a b c d e f }")],
  ["unusedPoint", faces(`point m(1,1); ${PAIR}`)],
  ["boundariesDiffer", faces("match { face a b c; face a c d }; replace { face a c b d }")],
  ["boundariesDiffer", faces("point m(1,0); match { face a b c; face a c d }; replace { face a m b c d }")],
  ["mixedSet", faces(`${PAIR} }; pattern q { corner a(0,0) b(1,0) c(0,1); face a b c`)],
  ["needsOneCell", `${faces(PAIR)}; program p { replace faces with s else fail }`],
  ["needsOneCell", `${faces(PAIR)}; verify v { given quad; expect faces match s }`],
  ["extraArgument", program("replace faces with quarters(1)")],
  ["unreadable", 'import "./other.rules"'],
])("%s, case %#", (tag, text) => expect(errorsIn(text)).toEqual([[tag, 1]]));

test("one run reports every mistake once, in the order of the text", () => {
  const text =
    "program p {\n  report a = f(nope) + 1\n  split edges into 2.5\n}\nfunction f(x: real) = sqr(x)\nfunction g() = f(1) + f(2)";
  expect(errorsIn(text)).toEqual([
    ["unknownName", 2],
    ["wrongType", 3],
    ["unknownName", 5],
  ]);
  expect(thrown(() => Rules.load(text)).message).toContain("Did you mean sqrt?");
});

function filesOf(texts) {
  const read = (name) => {
    if (!texts[name]) throw new DipusError("file", `cannot read ${name}`);
    return bytes(texts[name]);
  };
  return { find: (path) => [path.slice(2)], read };
}

test("a file's own names hide imported and built-in ones, and imports are not passed on", () => {
  const files = filesOf({ "b.rules": 'import "refine"; function f() = 1; function g() = f()' });
  const own =
    'import "./b.rules"; function f() = 10; function sqrt(x: int) = 100; program p { report a = f() + g() + sqrt(4) }';
  expect(Rules.load(own, { files }).run(emptyMap()).report).toEqual({ a: 111 });
  expect(thrown(() => Rules.load('import "./b.rules"; program p { refine }', { files })).diagnostics[0].tag).toBe(
    "unknownName",
  );
});

test("a mistake in an imported file is shown there, and a cycle is refused", () => {
  const files = filesOf({
    "b.rules": "\nfunction f() = nope",
    "c.rules": 'import "./a.rules"',
    "a.rules": 'import "./c.rules"',
  });
  const errors = (text) => thrown(() => Rules.load(text, { name: "a.rules", files })).diagnostics;
  expect(errors('import "./b.rules"')).toMatchObject([{ tag: "unknownName", file: "b.rules", line: 2, column: 16 }]);
  expect(errors('import "./c.rules"')).toMatchObject([{ tag: "importCycle", file: "c.rules" }]);
  expect(errors('import "./d.rules"')).toMatchObject([{ tag: "unreadable", message: "cannot read d.rules" }]);
});

test.each([
  ["function f(d: dart) = count(corners(d<0,1>))", "For the face of a dart d, write d<0,1,3>."],
  [
    "function f(d: dart, v: vertex) = d<1,2> == v",
    "A vertex is the orbit <1,2,3>. For the vertex of a dart d, write d<1,2,3>.",
  ],
  ["function f(d: dart, v: vertex) = v == d<1,2>", "write d<1,2,3>."],
  ["function f(d: dart) = start(d<0,1>)", "An edge is the orbit <0,2,3>."],
  ["function g(r: <0,1>) = 1; function f(c: face) = g(c)", "as in d<0,1>; darts(x) lists those of a face x."],
  ["attribute uv: vec on <1,3>; function f(v: vertex) = v.uv", "as in d<1,3>"],
])("a mix-up of an orbit and a cell says how to write the one as the other: %s", (text, hint) => {
  expect(thrown(() => Rules.load(text)).message).toContain(hint);
});
