// Looks for a small mesh on which a program stops at a class that a proof found missing. A case knows nothing of shapes or
// neighbours, so it is no recipe for one. Meshes are tried instead, and a witness is one on which a real run has failed.
import { DipusError } from "../../../base/errors.js";
import type { Value, ValueType } from "../../../gmap/attributes/attributes.js";
import { cells } from "../../../gmap/cells.js";
import { compact } from "../../../gmap/compaction.js";
import { cellOrbit, type GMap, VERTEX } from "../../../gmap/gmap.js";
import { toIndexed } from "../../../gmap/indexed/to-indexed.js";
import { removeCells } from "../../../gmap/removal.js";
import { CellType } from "../../../mesh/reference-cells.js";
import { RuleError } from "../../diagnostics.js";
import { allSteps, isValueType, type ProgramModel, type Unit } from "../../model.js";
import { prepareRun } from "../../run/run.js";
import { placeText } from "../../source.js";
import type { MissingPattern } from "../results.js";
import { inputsOf } from "./inputs.js";
import { Dice, specimenOf, valueMaker } from "./specimens.js";

/** The search gives up after meshes of so many darts in all. It counts no time, so every machine finds the same witness. */
const EFFORT = 3e6;
/** What a try costs beside its darts. */
const DARTS_A_TRY = 200;
/** A run that needs more is taken not to fail. */
const LIMITS = { darts: 2 ** 19, rounds: 50 };
/** After so many failing meshes that no longer fail once they are stored, the format is to blame. */
const MOST_LOST = 100;
/** In cubes. Small ones come often, and a few are large enough for a condition on the size of the mesh. */
const WIDTHS = [1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 1, 2, 2, 3, 3, 4, 5, 8];

export interface Witness {
  map: GMap;
  program: string;
  parameters: Record<string, Value>;
  /** "file:line:column" of the `else fail` that stops the run. */
  place: string;
}

/** A program, and the statements in it that lack some pattern. */
interface Target {
  program: ProgramModel;
  given: CellType;
  places: Set<string>;
}

/** A proof may be of a copy of a program's statements. Then any `else fail` with the same set stands for the one in the proof. */
function targetsOf({ programs }: Unit, missing: readonly MissingPattern[]): Target[] {
  const runnable = programs.filter(({ parameters }) =>
    parameters.every(({ variable, initial }) => initial || isValueType(variable.type)),
  );
  return [...new Set(missing.map(({ given }) => given))].flatMap((given) =>
    runnable.flatMap((program) => {
      const sets = missing.filter((own) => own.given === given).map(({ set }) => set);
      const steps = [...allSteps(program.body)].filter(
        (step) => step.kind === "replace" && step.strict && sets.includes(step.patterns.name),
      );
      return steps.length > 0
        ? { program, given: CellType[given], places: new Set(steps.map(({ span }) => placeText(span))) }
        : [];
    }),
  );
}

function placeOfFailure(
  unit: Unit,
  { program, places }: Target,
  map: GMap,
  parameters: Witness["parameters"],
): string | undefined {
  try {
    const run = prepareRun(unit, { program: program.name, parameters, maxIterations: LIMITS.rounds });
    run(Object.assign(map.clone(), { dartLimit: LIMITS.darts }));
  } catch (error) {
    if (!(error instanceof DipusError)) throw error;
    const [found] = error instanceof RuleError ? error.diagnostics : [];
    const place = found?.tag === "unmatched" ? `${found.file}:${found.line}:${found.column}` : "";
    if (places.has(place)) return place;
  }
  return undefined;
}

/** Takes cells away, in ever smaller batches, for as long as the mesh `stillFails`. */
function shrunk(map: GMap, stillFails: (map: GMap) => boolean): GMap {
  const orbit = cellOrbit(map.dimension);
  for (let batch = cells(map, orbit).length >> 1; batch > 0;) {
    const before = map;
    for (let from = 0; from < cells(map, orbit).length; from += batch) {
      const smaller = map.clone();
      removeCells(smaller, orbit, cells(map, orbit).subarray(from, from + batch));
      compact(smaller);
      if (smaller.dartCount === 0 || !stillFails(smaller)) continue;
      map = smaller;
      from -= batch;
    }
    if (batch > 1 || map === before) batch >>= 1;
  }
  return map;
}

/** Whether some cells touch without being sewn, which a reader would warn of. */
function isPinched(map: GMap): boolean {
  return toIndexed(map).points.length / 3 < cells(map, VERTEX).length;
}

/** `stored` gives a mesh as it would be read back from the witness's file. Failing a witness, it says why there is none. */
export function findWitness(
  unit: Unit,
  missing: readonly MissingPattern[],
  stored = (map: GMap): GMap => map,
): Witness | string {
  const targets = targetsOf(unit, missing).map((target) => ({ ...target, inputs: inputsOf(target.program) }));
  if (targets.length === 0)
    return "no program of the file that can run by itself has an else fail with a set that lacks patterns";
  const dice = new Dice();
  let lostInFile = 0;
  for (let tries = 0, effort = 0; effort < EFFORT; tries++) {
    const target = targets[tries % targets.length];
    const { program, given, inputs } = target;
    const width = WIDTHS[Math.floor(tries / targets.length) % WIDTHS.length];
    const map = specimenOf(given, width, inputs, dice);
    effort += DARTS_A_TRY + (map?.size ?? 0);
    // The defaults come first, since they make the plainer witness.
    const keepsDefaults = effort < EFFORT / 20 ? 1 : 0.5;
    const parameters = Object.fromEntries(
      program.parameters
        .filter(({ variable, initial }) => isValueType(variable.type) && (!initial || dice.roll() > keepsDefaults))
        .map(({ variable }) => [variable.name, valueMaker(variable.type as ValueType, inputs, dice)()]),
    );
    if (!map || !placeOfFailure(unit, target, map, parameters)) continue;
    const failsAt = (own: GMap): string | undefined => placeOfFailure(unit, target, stored(own), parameters);
    if (failsAt(map)) {
      const least = shrunk(map, (own) => failsAt(own) !== undefined);
      const small = isPinched(least) ? shrunk(map, (own) => !isPinched(own) && failsAt(own) !== undefined) : least;
      return { map: small, program: program.name, parameters, place: failsAt(small)! };
    }
    if (++lostInFile === MOST_LOST) break;
  }
  return lostInFile > 0
    ? "the run fails on some meshes, but this format does not keep what makes it; try .gmap"
    : "the run got through every mesh that was tried. The case may be rare, or may need answers that no mesh gives together";
}
