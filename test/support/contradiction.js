// Completes a random program's sets, and if its proof then holds, runs it on random meshes.
import { DipusError, Rules } from "../../src/api/index.js";
import { complete } from "../../src/language/proofs/complete.js";
import { verifyUnit } from "../../src/language/proofs/verify.js";
import { inputsOf } from "../../src/language/proofs/witness/inputs.js";
import { Dice, specimenOf } from "../../src/language/proofs/witness/specimens.js";
import { CellType } from "../../src/mesh/reference-cells.js";
import { buildSurface } from "./maps.js";

/** Programs with more steps or classes than these are passed over, to keep the property quick. */
const MOST_STEPS = Number(process.env.STEPS ?? 150_000);
const MOST_CLASSES = MOST_STEPS / 2500;
const MOST_SEARCHES = 8;
const MESHES = 12;

export class TooSlow extends Error {}

export function onSteps(_, steps) {
  if (steps > MOST_STEPS) throw new TooSlow();
}

function onPattern(_, all) {
  if (all > MOST_SEARCHES) throw new TooSlow();
}

/** Each class of `last` gets its own outline as a pattern, which no search need be made for. */
function completed(program) {
  const load = (text) => Rules.load(text).unit;
  const withoutLast = (text) => text.replace("with last else fail", "with last");
  const hasSides = program.body.includes("with sides");
  const first = hasSides
    ? complete(load(withoutLast(program.text())), { load, onSteps, onPattern }).text
    : program.text();
  const text = withoutLast(first).replace("with last", "with last else fail");
  const [{ missingPatterns }] = verifyUnit(load(text), onSteps).proofs;
  if (missingPatterns.length > MOST_CLASSES) throw new TooSlow();
  return Rules.load(text.replace(/patterns last .*\{\n/, `$&${missingPatterns.map(({ text }) => text).join("\n")}`));
}

function* meshesFor({ seed, given }, inputs) {
  const dice = new Dice(seed);
  for (let k = 0; k < MESHES; k++) {
    const map = specimenOf(CellType[given], 1 + (k % 3), { ...inputs, numbers: [0, 1] }, dice);
    if (map) yield map;
  }
  const triangles = ["quad", "triangle"].indexOf(given);
  if (triangles >= 0) yield buildSurface({ kind: "moebius", nx: 3, ny: 3, triangles }, () => dice.roll());
}

/** The message of a run that stops at an `else fail` though the proof holds, if there is one. */
export function contradiction(program, tally = { drawn: 0, proved: 0, runs: 0 }) {
  tally.drawn++;
  let rules;
  try {
    rules = completed(program);
    if (!verifyUnit(rules.unit, onSteps).proofs[0].holds) return undefined;
  } catch (error) {
    // A cell that comes to a vertex twice has an outline that is no pattern.
    const isNoPattern = ({ tag, severity }) =>
      severity === "warning" || ["repeatedPoint", "nodeCount", "openCell", "notManifold"].includes(tag);
    if (error instanceof TooSlow || error.diagnostics?.every(isNoPattern)) return undefined;
    throw error;
  }
  tally.proved++;
  const dice = new Dice(program.seed);
  for (const map of meshesFor(program, inputsOf(rules.unit.programs[0]))) {
    const parameters = { level: dice.pick([0, 0.5, -0.5]), flag: dice.roll() < 0.5, rounds: dice.pick([0, 1, 2]) };
    try {
      rules.run(map, { parameters, maxIterations: 50 });
      tally.runs++;
    } catch (error) {
      if (!(error instanceof DipusError)) throw error;
      if (error.diagnostics?.[0].tag === "unmatched") return `${JSON.stringify(parameters)} ${error.message}`;
    }
  }
  return undefined;
}
