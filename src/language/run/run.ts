// Picks a program, gives its parameters their values, and runs it.
import { DipusError } from "../../base/errors.js";
import { alternatives, listed, quoted, some } from "../../base/words.js";
import { detach } from "../../gmap/attributes/attach.js";
import { encode, type Value } from "../../gmap/attributes/attributes.js";
import { setUndeclared } from "../../gmap/attributes/data.js";
import type { Cad } from "../../gmap/classification/cad.js";
import { beginCurving, endCurving } from "../../gmap/curving.js";
import { GMap } from "../../gmap/gmap.js";
import type { Foresight } from "../../gmap/indexed/from-indexed.js";
import { orient } from "../../gmap/orientation.js";
import { isSpacing } from "../../rewrite/sheets/spacing.js";
import { describe } from "../check/types.js";
import { MAX_ITERATIONS } from "../limits.js";
import { loadUnit } from "../load.js";
import { allSteps, type Binding, isValueType, type ProgramModel, type Type, type Unit, widthOfType } from "../model.js";
import { librarySource } from "../modules.js";
import { placeText, type Span } from "../source.js";
import type { Mesher } from "../syntax.js";
import { Context } from "./context.js";
import { foresightOf } from "./foresight.js";
import { finish, Interpreter } from "./interpreter.js";
import type { Shapes } from "./shapes.js";

export interface RunOptions {
  /** Which of a file's programs. It may be left out if there is only one, or one is named after the file. */
  program?: string;
  /** Values for its parameters. Text is read as the command line would: `"3"`, `"true"`, `"1,2,3"`. A shape or a mesh is given as a map. */
  parameters?: Readonly<Record<string, Value | GMap>>;
  /**
   * Reads the mesh file that is named for a shape or a mesh.
   * @internal
   */
  readShape?: (file: string) => GMap;
  /**
   * The B-rep that the program knows as `model`. One that does not name it gets the map classified on it.
   * @internal
   */
  cad?: Cad;
  /**
   * Set if the map is thrown away after a run that fails, and only written or summed up after any other.
   * @internal
   */
  isDisposable?: boolean;
  /** Checks the map's invariants after every statement. */
  checkEach?: boolean;
  /** The most rounds of one `repeat`. */
  maxIterations?: number;
  /** Called before each statement that edits the map, with a way to get its "file:line:column". */
  onStatement?: (place: () => string) => void;
  /**
   * Told what a long statement is doing.
   * @internal
   */
  onActivity?: (activity: string) => void;
}

export interface RunResult {
  /** What the program reported. */
  report: Record<string, Value>;
  /** One for each statement that left selected cells as they were, or closed the holes of a surface. */
  notes: string[];
}

/** "tet-to-hex.rules" and "tetToHex" are the same name. */
function plain(name: string): string {
  return name.replace(/^.*[/\\]|\.rules$|[-_]/gi, "").toLowerCase();
}

export function defaultProgram({ programs, source }: Unit): ProgramModel | undefined {
  return programs.length === 1 ? programs[0] : programs.find(({ name }) => plain(name) === plain(source.name));
}

function unknown(owner: string, kind: string, name: string, known: string[]): DipusError {
  return new DipusError("usage", `${owner} has no ${kind} named ${name}; ${alternatives(name, known)}`);
}

function chooseProgram(unit: Unit, wanted: string | undefined): ProgramModel {
  const file = unit.source.name;
  const names = unit.programs.map(({ name }) => name);
  if (names.length === 0) throw new DipusError("rules", `${file} has no program to run`);
  const program = wanted === undefined ? defaultProgram(unit) : unit.programs[names.indexOf(wanted)];
  if (program) return program;
  if (wanted !== undefined) throw unknown(file, "program", wanted, names);
  throw new DipusError("usage", `${file} has several programs; pick ${listed(names, "or")} with --program`);
}

function parseValue(type: Type, text: string): Value {
  const number = (word: string): number => (/^\s*[-+]?[\d.]/.test(word) ? Number(word) : NaN);
  if (type === "string") return text;
  if (type === "bool") return /^(true|false)$/i.test(text) ? text.length === 4 : text;
  return type === "vec" || type === "mat"
    ? (text
        .replace(/^\s*\(|\)\s*$/g, "")
        .split(",")
        .map(number) as Value)
    : number(text);
}

function hasType(type: Type, value: Value): boolean {
  if (type === "vec" || type === "mat")
    return Array.isArray(value) && value.length === widthOfType(type) && value.every(Number.isFinite);
  if (type === "int" || type === "real") return type === "int" ? Number.isInteger(value) : Number.isFinite(value);
  return typeof value === (type === "bool" ? "boolean" : "string");
}

const EXAMPLES: Record<string, string> = {
  vec: ", such as 1,2,3",
  mat: ", as nine numbers row by row",
  bool: ", true or false",
  shape: ", given as a map",
  mesh: ", given as a map",
};

function bindParameters({ name: owner, parameters }: ProgramModel, options: RunOptions, shapes: Shapes): Binding[] {
  const { parameters: given = {}, readShape } = options;
  const names = parameters.map(({ variable }) => variable.name);
  for (const name of Object.keys(given)) if (!names.includes(name)) throw unknown(owner, "parameter", name, names);
  return parameters.map(({ variable, initial }) => {
    const { name, type } = variable;
    if (!Object.hasOwn(given, name)) {
      if (initial) return { variable, value: initial };
      throw new DipusError(
        "usage",
        `${owner} needs a value for ${name}, ${describe(type)}: give it with --set ${name}=...`,
      );
    }
    const isMap = !isValueType(type);
    const read = (text: string): Value | GMap => (isMap ? (readShape?.(text) ?? text) : parseValue(type, text));
    const value = typeof given[name] === "string" ? read(given[name]) : given[name];
    const bound = (numbers: number[]): Binding => ({ variable, value: { kind: "constant", type, numbers } });
    if (value instanceof GMap) {
      if (type === "shape") return bound([shapes.copyOf(value)]);
      // The caller's map may be the very one that the program edits.
      if (type === "mesh") return bound([shapes.mesh(value === given[name] ? value.clone() : value)]);
    } else if (!isMap && hasType(type, value)) return bound(encode(value));
    const example = EXAMPLES[String(type)] ?? "";
    throw new DipusError(
      "usage",
      `${name} must be ${describe(type)}${example}, but is ${value instanceof GMap ? "a map" : quoted(String(given[name]))}`,
    );
  });
}

/**
 * The built-in programs that a program uses on its model. It `startsAnew` if it has one itself and uses no shape, so that
 * the triangles which it is given may be few.
 */
export function meshersOf(unit: Unit, name?: string): { meshers: Set<Mesher>; startsAnew: boolean } {
  const { body } = chooseProgram(unit, name);
  const meshers = new Set([...allSteps(body)].flatMap((step) => (step.kind === "mesher" ? step.mesher : [])));
  if (!body.some((step) => step.kind === "mesher" && (step.mesher === "pave" || step.mesher === "hexmesh")))
    return { meshers, startsAnew: false };
  const context = new Context(unit.slots, { checkEach: false, maxIterations: 0 });
  new Interpreter(context).routine(body);
  return { meshers, startsAnew: !context.compiler.makesShapes };
}

interface PreparedRun {
  (map: GMap): RunResult;
  /** The same run, which pauses before each statement that edits the map. Nothing else may change the map meanwhile. */
  stepwise(map: GMap): Generator<Span, RunResult>;
  foresee?: Foresight;
}

/** Finds any mistake in the options, and returns a function that runs the program on a map. */
export function prepareRun(unit: Unit, options: RunOptions): PreparedRun {
  const program = chooseProgram(unit, options.program);
  const { checkEach = false, maxIterations = MAX_ITERATIONS, onStatement } = options;
  const context = new Context(unit.slots, {
    checkEach,
    maxIterations,
    runLibrary: (name, map, parameters) => prepareRun(loadUnit(librarySource(name)!).unit, { parameters })(map),
    programName: program === defaultProgram(unit) ? unit.source.name.replace(/^.*[/\\]|\.rules$/gi, "") : program.name,
    isDisposable: options.isDisposable,
    onActivity: options.onActivity,
    onStatement: onStatement && ((span) => onStatement(() => placeText(span))),
  });
  const args = bindParameters(program, options, context.runtime.shapes);
  const routine = new Interpreter(context).routine([
    { kind: "call", program, args, span: { source: unit.source, start: 0, end: 0 } },
  ]);
  const hasOrientedSet = [...allSteps(program.body)].some(
    (step) => step.kind === "replace" && step.patterns.set.options.oriented,
  );
  const stepwise = function* (map: GMap): Generator<Span, RunResult> {
    const note = (text: string): void => void context.notes.add(`${unit.source.name}: note: ${text}`);
    if (options.cad) Object.assign(map, { cad: options.cad, isCad: false });
    try {
      beginCurving(map, note);
      if (!context.compiler.readsModel) options.cad?.classify(map, note);
      context.runtime.use(map, note);
      for (const column of map.attributes) setUndeclared(column.spec, !context.runtime.columns.includes(column));
      // On a mesh that has no orientation, each cell gets its own now, and its parts keep that.
      if (hasOrientedSet) orient(map);
      yield* routine();
      // A map that is only to be written is not worth it.
      if (!options.isDisposable) context.runtime.tidy();
      context.emptiedModel?.label(map);
      const lost = context.emptiedModel?.groupNames.filter((name) => !map.groups.some((group) => group.name === name));
      if (lost?.length) note(`the new mesh has no part in ${some("group", lost)} of the model`);
    } finally {
      context.emptiedModel = undefined;
      endCurving(map, note);
      // Intervals and gradings are the map's own, and outlast a run.
      for (const spec of context.runtime.used) if (spec.temporary && !isSpacing(spec)) detach(map, spec.name);
    }
    const notes = [...context.leftOver].map(
      ([span, { count, describe }]) => `${placeText(span)}: note: ${describe(count)}`,
    );
    return { report: Object.fromEntries(context.report), notes: [...context.notes, ...notes] };
  };
  return Object.assign((map: GMap) => finish(stepwise(map)), {
    stepwise,
    foresee: foresightOf(program, args, unit.slots),
  });
}
