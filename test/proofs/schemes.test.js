// Whatever rule scheme a proof follows, every cell that a run makes with it is of a class that the proof foresaw.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DipusError, Rules } from "../../src/api/index.js";
import { cells } from "../../src/gmap/cells.js";
import { cellOrbit } from "../../src/gmap/gmap.js";
import { findGaps, verifyUnit } from "../../src/language/proofs/verify.js";
import { Dice, specimenOf } from "../../src/language/proofs/witness/specimens.js";
import { CellType, dimensionOf } from "../../src/mesh/reference-cells.js";
import { Query } from "../../src/rewrite/patterns/query.js";
import { onSteps, TooSlow } from "../support/contradiction.js";
import { build, check, LIBRARY_SCHEMES, mutate } from "../support/schemes.js";
import { share } from "../support/seed.js";

const NO_INPUTS = { attributes: [], groups: [], numbers: [], strings: [] };
const HOLDERS = ["dart", "vertex", "edge", "face", "volume", "<2,3>", "<0,1>", "<1,2>"];

/** Text for the rule, which may also read and set `mark`; or nothing if `check` refuses the scheme. */
function ruleText(dice) {
  const roll = () => dice.roll();
  const scheme = dice.pick([build, build, mutate, () => dice.pick(LIBRARY_SCHEMES)])(roll);
  const rules = scheme.hooks.length === 1 && check(scheme);
  if (!(rules instanceof Rules)) return undefined;
  const node = (side) => `n${dice.pick([...side.keys()].filter((k) => side[k]))}`;
  const condition = () =>
    dice.pick([
      `${node(scheme.left)}.mark`,
      `not ${node(scheme.left)}@${dice.pick([0, 1, 2, 3])}.mark`,
      `count(edges(${node(scheme.left)}<0,1>)) < 4`,
      `corner(${node(scheme.left)})`,
    ]);
  const where = roll() < 0.3 ? `where ${condition()}\n` : "";
  const assigned =
    scheme.right.some(Boolean) && roll() < 0.5
      ? `${node(scheme.right)}.mark = ${dice.pick(["true", "false", condition()])}; `
      : "";
  return /^[^]*?\n\}/.exec(rules.unit.source.text)[0].replace("replace { ", `${where}replace { ${assigned}`);
}

function programText(rule, given, dice) {
  const top = dimensionOf(CellType[given]) === 2 ? "face" : "volume";
  const selection = () =>
    `${dice.pick(["darts", "vertices", "edges", "faces", "faces", `${top}s`, "components"])} x ${dice.pick(["", "", "where sin(99 * center(x).x) > 0"])}`;
  const holder = dice.pick(HOLDERS);
  // The tally tells whether cells that are distinct in a case are distinct in the mesh.
  return `attribute mark: bool on ${holder} merge any ${dice.pick(["", "split reset"])}
    attribute tally: int on ${top} merge max
    ${rule}
    ${top} patterns last by tally${dice.pick(["", ", mark"])} {}
    program main {
      set d.mark = ${dice.pick(["true", "false"])} for darts d
      ${dice.pick(["", "", "split edges into 2"])}
      apply r at ${selection()}
      ${dice.roll() < 0.2 ? `apply r at ${selection()}` : ""}
      set c.tally = 1000 * count(vertices(c)) + count(edges(c)) for ${top}s c
    }
    verify all { given ${given}; main; expect ${top}s match last }`;
}

/** The signatures that the proof foresees, unless it cannot follow the rule, or takes too long. */
function foreseen(text) {
  try {
    const rules = Rules.load(text);
    if (verifyUnit(rules.unit, onSteps).proofs[0].failures.length > 0) return undefined;
    return { rules, signatures: new Set(findGaps(rules.unit, onSteps).map(({ signature }) => signature)) };
  } catch (error) {
    if (error instanceof TooSlow || error.diagnostics?.some(({ tag }) => tag === "twoValues")) return undefined;
    throw error;
  }
}

test("a run of a random scheme makes no cell that its proof did not foresee", { timeout: 3_600_000 }, () => {
  const tally = { followed: 0, changed: 0 };
  const property = fc.property(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })), (seed) => {
    const dice = new Dice(seed);
    let rule;
    while (!rule) rule = ruleText(dice);
    const given = dice.pick(["triangle", "triangle", "quad", "tetrahedron", "tetrahedron", "prism"]);
    const text = programText(rule, given, dice);
    const { rules, signatures } = foreseen(text) ?? {};
    if (!rules) return;
    tally.followed++;
    tally.changed += Number(signatures.size > 1);
    for (const width of [1, 2, 2, 3]) {
      const map = specimenOf(CellType[given], width, NO_INPUTS, dice);
      if (!map) continue;
      try {
        rules.run(map);
      } catch (error) {
        if (error instanceof DipusError) continue;
        throw error;
      }
      const query = new Query(map, rules.unit.patternSets[0].set);
      const unforeseen = cells(map, cellOrbit(map.dimension)).filter((cell) => !signatures.has(query.signature(cell)));
      expect(unforeseen.length, text).toBe(0);
    }
  });
  fc.assert(property, share(2));
  expect(tally.changed).toBeGreaterThan(tally.followed / 10);
});
