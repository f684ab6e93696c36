// Conditions and preferences among patterns with one boundary.
import { expect, test } from "vitest";
import { Rules } from "../../src/api/index.js";
import { box, bytes, counts, evaluate, execute, grid, thrown } from "../support/dipus.js";
import { surfaceOf } from "../support/maps.js";

const QUAD = "corner a(0,0) b(2,0) c(2,2) d(0,2)";
const whole = (lines = "") => `pattern whole { ${QUAD}; face a b c d; ${lines} }`;
const halves = (lines = "") => `pattern halves { ${QUAD}; face a b c; face a c d; ${lines} }`;
const fan = (lines = "") =>
  `pattern fan { ${QUAD}; point m(1,1); face a b m; face b c m; face c d m; face d a m; ${lines} }`;
const set = (...members) => `face patterns s(limit: real = 1) {\n${members.join("\n")}\n}`;
const kite = () =>
  surfaceOf(
    [
      [0, 0, 0],
      [3, -1, 0],
      [6, 0, 0],
      [3, 1, 0],
    ],
    [[0, 1, 2, 3]],
  );
const diagonal = (map) => evaluate("sum(length(e) for e in edges where not boundary(e))", map);

test("a cell gets the first pattern whose condition holds", () => {
  const map = grid(4, 1);
  const patterns = set(
    fan("where center(target).x < limit"),
    halves("where center(target).x < 3; prefer least newLength"),
    whole(),
  );
  expect(execute(map, "replace faces with s(limit = 2)", patterns).notes).toEqual([]);
  expect(counts(map)[2]).toBe(4 + 4 + 2 + 1);
});

test("a cell that every condition refuses is unmatched", () => {
  const patterns = set(fan("where center(target).x < limit"));
  expect(execute(grid(3, 1), "replace faces with s", patterns).notes).toEqual([
    expect.stringContaining("2 faces matched no"),
  ]);
  expect(thrown(() => execute(grid(3, 1), "replace faces with s else fail", patterns)).diagnostics[0].tag).toBe(
    "unmatched",
  );
});

test.each([
  ["prefer least newLength", 2],
  ["prefer most newLength", 6],
  ["prefer most newQuality", 2],
  ["where a.position.x == 6", 6],
  ["where b.position.x == 6", 2],
  ["prefer most c.position.x", 6],
])("%s picks the landing", (line, length) => {
  const map = kite();
  execute(map, "replace faces with s else fail", set(halves(line)));
  expect(diagonal(map)).toBe(length);
});

test("newQuality is that of the cells to be, on a mirrored target too", () => {
  const cone = `volume patterns s(least: real) { pattern p { corner a(0,0,0) b(1,0,0) c(1,1,0) d(0,1,0) e(0,0,1) f(1,0,1) g(1,1,1) h(0,1,1)
    point m(1/2,1/2,1/2); pyramid a b c d m; pyramid e f g h m; pyramid a b f e m; pyramid b c g f m; pyramid c d h g m
    pyramid d a e h m; where newQuality > least } }`;
  for (const sign of [1, -1]) {
    const made = (least) =>
      execute(
        box(),
        `set v.position = ${sign} * v.position for vertices v; replace volumes with s(${least}); report n = changed`,
        cone,
      ).report.n;
    // Those pyramids have sqrt(2/3).
    expect([made(0.816), made(0.817)]).toEqual([1, 0]);
  }
});

test("a set's preference weighs its patterns against each other, drawn ones too", () => {
  const corners = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\n";
  const drawn = {
    "fan.obj": `${corners}v 1 1 0\nf 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n`,
    "halves.obj": `${corners}f 1 2 3\nf 1 3 4\n`,
  };
  const files = { find: () => Object.keys(drawn), read: (name) => bytes(drawn[name]) };
  const faces = (way) => {
    const [rules, map] = [
      Rules.load(`${set('from "*.obj"', `prefer ${way} newQuality`)}\nprogram p { replace faces with s }`, { files }),
      kite(),
    ];
    expect([rules.warnings, rules.verify().duplicates]).toEqual([[], []]);
    rules.run(map);
    return counts(map)[2];
  };
  expect([faces("most"), faces("least")]).toEqual([2, 4]);
});

test("a pattern that can land in several ways is warned of, unless something chooses", () => {
  const warnings = (text) => Rules.load(text).warnings.map(({ tag, message }) => [tag, message]);
  expect(warnings(set(halves()))).toEqual([["severalLandings", expect.stringContaining("in 2 ways")]]);
  // Figure 4 of the paper: the slot's face without its flags.
  const slot = (word) =>
    set(
      `pattern p { ${word} a(0,0) b(3,0) c(3,3) d(0,3); point p(1,3) q(2,3) r(1,2) s(2,2); face a b c q s r p d; face p r s q }`,
    );
  expect([warnings(slot("point")), warnings(slot("corner"))]).toEqual([
    [["severalLandings", expect.stringContaining("in 6 ways")]],
    [],
  ]);
  expect(warnings(set(halves("where area(target) > 1")))).toHaveLength(1);
  for (const quiet of [fan(), halves("prefer least newLength"), halves("where a.position.x < 1")])
    expect(warnings(set(quiet))).toEqual([]);
  expect(warnings(`attribute k: bool on vertex; face patterns s by k { ${halves("match k = true on a")} }`)).toEqual(
    [],
  );
});

test("a pattern covers a class only if its condition is sure to hold, and hides another only if it has none", () => {
  const verify = (...members) =>
    Rules.load(`${set(...members)}\nverify v { given quad; expect faces match s }`).verify();
  expect(verify(fan("where area(target) > 1"))).toMatchObject({ holds: false, proofs: [{ missing: 1 }] });
  expect(verify(fan("where count(edges(target)) == 4"))).toMatchObject({ holds: true });
  expect(verify(fan("where area(target) > 1"), whole("where area(target) <= 1"))).toMatchObject({ holds: true });
  expect(verify(fan("where false"), whole())).toMatchObject({ holds: true, duplicates: [], unused: [] });
  expect(verify(whole(), fan("where true"))).toMatchObject({ holds: false, duplicates: [["whole", "fan"]] });
});

test("a proof follows a condition both ways", () => {
  const classes = (...members) =>
    Rules.load(
      `${set(...members)}\nface patterns none {}\nverify v { given quad; replace faces with s; expect faces match none }`,
    ).verify().proofs[0].classes;
  expect([classes(fan()), classes(fan("where area(target) > 1")), classes(fan("where false"))]).toEqual([1, 2, 1]);
});
