// Compiles statements to actions, and blocks to routines that can be paused between their statements.
import { DipusError } from "../../base/errors.js";
import { decode, type ValueType } from "../../gmap/attributes/attributes.js";
import { resampling } from "../../gmap/attributes/resampling.js";
import { keepingClassification } from "../../gmap/classification/classification.js";
import { keepStraightPositions } from "../../gmap/curving.js";
import { POSITION } from "../../gmap/gmap.js";
import { findFault } from "../../gmap/invariants.js";
import { orient } from "../../gmap/orientation.js";
import { keepsLinks } from "../../rewrite/schemes/scheme.js";
import { fail, RuleError } from "../diagnostics.js";
import { mayBeUndone, type ProgramModel, type Step } from "../model.js";
import type { Span } from "../source.js";
import type { Of } from "../syntax.js";
import type { Action, Context } from "./context.js";
import { compileApply } from "./statements/apply.js";
import {
  compileClassify,
  compileClassifyOn,
  compileGroup,
  compileReshape,
  compileUnclassify,
} from "./statements/classifying.js";
import { compileGrow, compileRemove, compileSet, compileSkin, compileSplit, type Edit } from "./statements/edits.js";
import { compileAdd, compileWeld } from "./statements/joining.js";
import { compileNote, compileRequire, Refusal } from "./statements/messages.js";
import { compilePave } from "./statements/paving.js";
import { compileReplace } from "./statements/replace.js";
import { compileInsert, compileSmooth } from "./statements/shaping.js";
import { compileSheetRule } from "./statements/sheet-rules.js";
import { compileCollapse, compileSheetSplit } from "./statements/sheets.js";
import { compileCut, compileDecompose, compileHexMesh, compilePlaster } from "./statements/solids.js";
import { asTrial, isJournaled, isRefusal } from "./statements/trials.js";
import { compileWorklist } from "./statements/worklist.js";

const MESHERS = {
  pave: compilePave,
  cut: compileCut,
  decompose: compileDecompose,
  hexmesh: compileHexMesh,
  plaster: compilePlaster,
};

function onlyGivesValues(step: Step): boolean {
  return step.kind === "set" || (step.kind === "apply" && keepsLinks(step.rule.scheme));
}

/** The statements that leave the mesh as it is, so that there is nothing to pause for. */
const PASSIVE = new Set<Step["kind"]>(["require", "note", "reserve", "let", "assert", "assume", "report"]);

/** Carries out some statements. It pauses before each that edits the map, and gives its place. */
type Routine = () => Generator<Span, void>;

type Compound = Of<Step, "try" | "resample" | "repeat" | "while" | "if" | "call">;

function isCompound(step: Step): step is Compound {
  return ["try", "resample", "repeat", "while", "if", "call"].includes(step.kind);
}

/** Goes on through every pause, and gives the result. */
export function finish<T>(run: Generator<unknown, T>): T {
  let state = run.next();
  while (!state.done) state = run.next();
  return state.value;
}

export class Interpreter {
  private readonly programs = new Map<ProgramModel, Routine>();

  constructor(private readonly context: Context) {}

  private block(steps: Step[]): Action {
    const routine = this.routine(steps);
    return () => finish(routine());
  }

  routine(steps: Step[]): Routine {
    const { context } = this;
    const { runtime, compiler } = context;
    const { shapes } = runtime;
    const parts = steps.map((step) => ({
      span: step.span,
      inner: isCompound(step) ? this.compound(step) : undefined,
      action: isCompound(step) ? undefined : this.statement(step),
      pauses: !isCompound(step) && !PASSIVE.has(step.kind),
    }));
    return function* () {
      const outerShapes = shapes.all.length;
      for (let k = 0; k < parts.length; k++) {
        const { span, inner, action, pauses } = parts[k];
        try {
          // A sheet rule holds on to darts.
          if (runtime.trials.length === 0) runtime.tidy();
          if (compiler.needsOrientation) orient(runtime.map);
          if (pauses && runtime.trials.length === 0) yield span;
          if (inner) yield* inner();
          else action!();
          while (shapes.notes.length > 0) context.note(span, shapes.notes.shift()!);
        } catch (error) {
          if (context.undoing > 0 && isRefusal(error)) throw error;
          // An error from the engine gets the place of the statement that met it.
          if (error instanceof DipusError && !(error instanceof RuleError || error instanceof Refusal))
            fail(span, "stopped", { cause: error.message });
          throw error;
        }
      }
      shapes.keepFirst(outerShapes);
    };
  }

  private compound(step: Compound): Routine {
    const { context } = this;
    switch (step.kind) {
      case "try":
        return this.attempt(step);
      case "resample": {
        const body = this.routine(step.body);
        return () => resampling(context.runtime.map, body());
      }
      case "repeat":
      case "while":
        return this.loop(step);
      case "if": {
        const holds = context.compiler.compile(step.condition);
        const then = this.routine(step.then);
        const otherwise = this.routine(step.otherwise);
        return () => (holds()[0] ? then() : otherwise());
      }
      case "call": {
        if (!this.programs.has(step.program)) this.programs.set(step.program, this.routine(step.program.body));
        const bind = context.bindings(step.args);
        const body = this.programs.get(step.program)!;
        return () => {
          bind();
          return body();
        };
      }
    }
  }

  private statement(step: Exclude<Step, Compound>): Action {
    const { context } = this;
    const { runtime, compiler } = context;
    switch (step.kind) {
      case "split":
        return this.edit(step, compileSplit(step, context));
      case "replace":
        return this[mayBeUndone(step) ? "classifiedEdit" : "edit"](step, compileReplace(step, context));
      case "apply":
        return this[mayBeUndone(step) ? "classifiedEdit" : "edit"](step, compileApply(step, context));
      case "set":
        return this[step.attribute === POSITION ? "edit" : "classifiedEdit"](step, compileSet(step, context));
      case "grow":
        return this.classifiedEdit(step, compileGrow(step, context));
      case "skin":
        return this.edit(step, compileSkin(step, context));
      case "remove":
        return this.edit(step, compileRemove(step, context));
      case "splitSheets":
        return this.classifiedEdit(step, compileSheetSplit(step, context));
      case "applyToSheets":
        return this.classifiedEdit(
          step,
          compileSheetRule(step, context, (steps) => this.block(steps)),
        );
      case "collapse":
        return this.classifiedEdit(step, compileCollapse(step, context));
      case "insert":
        return this.classifiedEdit(step, compileInsert(step, context));
      case "smooth":
        return this.classifiedEdit(step, compileSmooth(step, context));
      case "mesher":
        return this.classifiedEdit(step, MESHERS[step.mesher](step, context));
      case "classify":
        return this.classifiedEdit(step, compileClassify(step, context));
      case "reshape":
        return this.classifiedEdit(step, compileReshape(step, context));
      case "classifyOn":
        return this.classifiedEdit(step, compileClassifyOn(step, context));
      case "unclassify":
        return this.classifiedEdit(step, compileUnclassify(step, context));
      case "group":
      case "ungroup":
        return this.classifiedEdit(step, compileGroup(step, context));
      case "add":
        return this.edit(step, compileAdd(step, context));
      case "weld":
        return this.edit(step, compileWeld(step, context));
      case "worklist":
        return this.classifiedEdit(step, compileWorklist(step, context));
      case "require":
        return compileRequire(step, context);
      case "note":
        return compileNote(step, context);
      case "reserve": {
        const darts = compiler.compile(step.darts);
        return () => runtime.map.expect(Math.ceil(darts()[0]));
      }
      case "let":
        return context.bindings([step.binding]);
      case "assert":
      case "assume": {
        const holds = compiler.compile(step.condition);
        const tag = step.kind === "assert" ? "assertion" : "assumption";
        return () => holds()[0] || fail(step.span, tag, { message: step.message });
      }
      case "report": {
        const type = step.value.type as ValueType;
        const evaluate = context.storable(step.value, { name: step.name, type }, step.span, () => "");
        return () => context.report.set(step.name, decode(type, evaluate()));
      }
      case "given":
      case "choose":
      case "expect":
        return fail(step.span, "onlyInProof", { statement: step.kind });
    }
  }

  private edit(step: Step, edit: Edit): Action {
    const { context } = this;
    const keepsRegion = step.kind === "split" || step.kind === "replace" || onlyGivesValues(step);
    return this.classifiedEdit(step, () =>
      context.notingLostClassification(step.span, () => keepingClassification(context.runtime.map, edit, keepsRegion)),
    );
  }

  /** For an edit that keeps the classification by itself. */
  private classifiedEdit(step: Step, edit: Edit): Action {
    const { runtime, settings } = this.context;
    const { span } = step;
    const mayKeepDarts = onlyGivesValues(step) || step.kind === "split";
    const mayMoveMesh =
      step.kind === "set" ? step.attribute === POSITION : step.kind === "apply" || step.kind === "worklist";
    return () => {
      const { map } = runtime;
      const trial = runtime.trials.at(-1);
      if (!trial) settings.onStatement?.(span);
      if (mayMoveMesh) keepStraightPositions(map);
      const { size } = map;
      runtime.editing++;
      try {
        runtime.changed = edit();
      } finally {
        runtime.editing--;
      }
      if (trial) trial.changed += runtime.changed;
      map.isCad = false;
      runtime.meshChanged(mayKeepDarts && map.size === size);
      const fault = settings.checkEach && findFault(map);
      if (fault) fail(span, "invalidMap", { fault: fault.message });
    };
  }

  private loop(step: Of<Step, "repeat" | "while">): Routine {
    const { context } = this;
    const bound = context.settings.maxIterations;
    const body = this.routine(step.body);
    const count = (round: number): void => {
      if (step.counter) context.runtime.variables[step.counter.slot] = round;
    };
    if (step.kind === "while") {
      const holds = context.compiler.compile(step.condition);
      return function* () {
        count(0);
        for (let round = 0; holds()[0]; count(++round)) {
          if (round === bound) fail(step.span, "endless", { bound });
          yield* body();
          if (context.compiler.needsOrientation) orient(context.runtime.map);
        }
      };
    }
    const countRounds = context.whole(step.count, 0, "the number of rounds", step.span);
    return function* () {
      const rounds = countRounds();
      if (rounds > bound) fail(step.span, "endless", { bound });
      for (let round = 0; round < rounds; round++) {
        count(round);
        yield* body();
      }
    };
  }

  /** Runs a block, and goes back to a copy of the map unless the result is to be kept. */
  private attempt({ body, keep }: Of<Step, "try">): Routine {
    const { context } = this;
    const { runtime, compiler } = context;
    const remember = context.bindings(keep.before);
    const run = this.routine(body);
    const holds = compiler.compile(keep.condition);
    const tryInRule = asTrial(
      () => finish(run()),
      isJournaled(body),
      { remember: keep.before.length > 0 ? remember : undefined, holds },
      context,
    );
    return function* () {
      const { map, trials } = runtime;
      if (trials.length > 0) {
        tryInRule(trials.at(-1)!, trials);
        return;
      }
      const copy = map.clone();
      const forgetMessages = context.messagesFromNow();
      remember();
      yield* run();
      if (compiler.needsOrientation) orient(map);
      if (holds()[0]) return;
      map.take(copy);
      runtime.use(map);
      forgetMessages();
    };
  }
}
