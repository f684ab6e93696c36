// A mesh is known to the page as the way to make it. So the page holds no mesh, and a worker that is stopped loses nothing.
import { DipusError } from "../../base/errors.js";
import { cadOf, loadMeshing, readBrep } from "../../files/breps.js";
import { inFile, readMesh, warnOf } from "../../files/meshes.js";
import { brepFormatOf } from "../../formats/brep-names.js";
import { readStoredCad } from "../../formats/brep-xml/stored.js";
import { isExodus } from "../../formats/exodus/libraries.js";
import { loadExodus } from "../../formats/exodus/loading.js";
import { GMap } from "../../gmap/gmap.js";
import { isValueType, type Unit } from "../../language/model.js";
import { findWitness } from "../../language/proofs/witness/search.js";
import { Rules } from "../../language/rules.js";
import { applyAt, toolsOf } from "../../language/run/pointing.js";
import { meshersOf, prepareRun, type RunOptions, type RunResult } from "../../language/run/run.js";
import { placeText, type Source, type Span } from "../../language/source.js";
import type { Of } from "../../language/syntax.js";
import type { Folder } from "./folder.js";

/** As typed. A shape or a mesh is the name of a file. */
export type Settings = Record<string, string>;

export type Recipe = { id: number } & (
  | { kind: "empty" }
  | { kind: "file"; name: string }
  /** With `stopAt`, the mesh as it is before so many editing statements have been passed, counting from 0. */
  | { kind: "run"; from: Recipe; rules: Source; program: string; settings: Settings; stopAt?: number }
  /** The tool is a place in the rules' `toolsOf`. */
  | { kind: "pick"; from: Recipe; rules: Source; tool: number; settings: Settings; darts: number[] }
  /** A mesh on which a program meets a case that the proofs find missing. The search always gives the same one. */
  | { kind: "witness"; rules: Source }
);

export interface Made extends RunResult {
  map: GMap;
  seconds: number;
  /** The "file:line:column" of the statement that it stopped at. */
  next?: string;
  /** For a witness: the run that fails on it, and the "file:line:column" where. */
  failing?: { program: string; settings: Settings; place: string };
}

/** A browser gives a page a few gigabytes at most. */
const DART_LIMIT = 2 ** 25;
/** Meshes are kept until they have so many darts together, which bounds the worker's memory. */
const KEPT_DARTS = 2 ** 24;
/** However small they are, no more than so many are kept. */
const KEPT_MESHES = 200;

/** A run that has paused before a statement, or is yet to start. */
interface Run {
  /** All of its recipe but the id and where it stops. */
  key: string;
  map: GMap;
  notes: string[];
  steps: Generator<Span, RunResult>;
  /** How often it has paused. */
  pauses: number;
}

function timed(start: number, made: Omit<Made, "seconds">): Made {
  return { ...made, seconds: (performance.now() - start) / 1000 };
}

function witnessOf(rules: Rules): Made {
  const start = performance.now();
  const missing = rules.verify().proofs.flatMap(({ missingPatterns }) => missingPatterns);
  const found = missing.length > 0 ? findWitness(rules.unit, missing) : "no class is missing";
  if (typeof found === "string") throw new DipusError("rules", `There is no witness: ${found}.`);
  const { map, program, parameters, place } = found;
  const settings = Object.fromEntries(Object.entries(parameters).map(([name, value]) => [name, String(value)]));
  map.dartLimit = DART_LIMIT;
  return timed(start, { map, report: {}, notes: [], failing: { program, settings, place } });
}

export class MeshStore {
  /** The one used last is last. */
  private readonly kept = new Map<number, Made>();
  /** The next step goes on from here. */
  private paused?: Run;

  constructor(private readonly folder: Folder) {}

  /** When a file changes, a run that has read it must not go on. */
  forgetRun(): void {
    this.paused = undefined;
  }

  async make(recipe: Recipe): Promise<Made> {
    const made = this.kept.get(recipe.id) ?? (await this.makeAnew(recipe));
    this.kept.delete(recipe.id);
    let darts = [made, ...this.kept.values()].reduce((sum, { map }) => sum + map.size, 0);
    for (const [id, { map }] of this.kept) {
      if (this.kept.size < 2 || (darts <= KEPT_DARTS && this.kept.size < KEPT_MESHES)) break;
      darts -= map.size;
      this.kept.delete(id);
    }
    this.kept.set(recipe.id, made);
    return made;
  }

  private async read(name: string, warn: (text: string) => void): Promise<GMap> {
    const { folder } = this;
    if (brepFormatOf(name)) {
      const brep = await readBrep(folder.read(name), name, { warn });
      return inFile(name, () => cadOf(brep, { allowDamaged: true }, warnOf(name, warn)).toMap(DART_LIMIT));
    }
    if (isExodus(name)) await loadExodus(folder.read(name));
    const options = {
      warn,
      dartLimit: DART_LIMIT,
      readFile: (path: string) => folder.bytesOf(path),
      readCad: readStoredCad,
    };
    return readMesh(/\.foam$/i.test(name) ? new Uint8Array(0) : folder.read(name), name, options);
  }

  /** Reads the shapes and meshes first, since a run cannot wait. */
  private async optionsFor(unit: Unit, settings: Settings, notes: string[]): Promise<RunOptions> {
    const shapes = new Map<string, GMap>();
    for (const { variable } of [...unit.programs, ...toolsOf(unit)].flatMap(({ parameters }) => parameters)) {
      const file = !isValueType(variable.type) && Object.hasOwn(settings, variable.name) && settings[variable.name];
      if (file && this.folder.bytesOf(file) && !shapes.has(file))
        shapes.set(file, await this.read(file, (text) => notes.push(text)));
    }
    return { parameters: settings, readShape: (file) => shapes.get(file) ?? (this.folder.read(file) as never) };
  }

  load({ name, text }: Source): Rules {
    return Rules.load(text, { name, files: this.folder });
  }

  private async started({ from, rules, program, settings }: Of<Recipe, "run">, key: string): Promise<Run> {
    const notes: string[] = [];
    const { unit } = this.load(rules);
    const map = (await this.make(from)).map.clone();
    const options = await this.optionsFor(unit, settings, notes);
    const { meshers } = meshersOf(unit, program);
    if (map.cad && (["cut", "decompose", "hexmesh"] as const).some((mesher) => meshers.has(mesher)))
      await loadMeshing();
    return { key, map, notes, steps: prepareRun(unit, { ...options, program }).stepwise(map), pauses: 0 };
  }

  /** A step goes on from an earlier one, if that is where the run has paused. */
  private async run(recipe: Of<Recipe, "run">): Promise<Made> {
    const { from, rules, program, settings, stopAt } = recipe;
    const key = JSON.stringify([from.id, rules, program, settings]);
    const { paused } = this;
    const goesOn = paused?.key === key && stopAt !== undefined && paused.pauses <= stopAt;
    this.forgetRun();
    const run = goesOn ? paused : await this.started(recipe, key);
    const { map, notes, steps } = run;
    const start = performance.now();
    let state = steps.next();
    while (!state.done && run.pauses++ !== stopAt) state = steps.next();
    if (!state.done) {
      this.paused = run;
      // The copy still has the temporary attributes, which the end of a run drops.
      return timed(start, { map: map.clone(), next: placeText(state.value), report: {}, notes });
    }
    if (map.dartCount === 0 && from.kind === "empty")
      throw new DipusError("usage", `${program} makes no mesh of its own; choose an input`);
    return timed(start, { map, report: state.value.report, notes: [...notes, ...state.value.notes] });
  }

  private async makeAnew(recipe: Recipe): Promise<Made> {
    const notes: string[] = [];
    switch (recipe.kind) {
      case "empty":
        return { map: Object.assign(new GMap(2), { dartLimit: DART_LIMIT }), report: {}, notes, seconds: 0 };
      case "file":
        return timed(performance.now(), {
          map: await this.read(recipe.name, (text) => notes.push(text)),
          report: {},
          notes,
        });
      case "witness":
        return witnessOf(this.load(recipe.rules));
      case "run":
        return this.run(recipe);
      case "pick": {
        const { unit } = this.load(recipe.rules);
        const map = (await this.make(recipe.from)).map.clone();
        const options = await this.optionsFor(unit, recipe.settings, notes);
        return timed(performance.now(), {
          map,
          ...applyAt(map, unit, toolsOf(unit)[recipe.tool], recipe.darts, options),
        });
      }
    }
  }
}
