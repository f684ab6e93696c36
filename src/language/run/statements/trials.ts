// Runs the statements of a sheet rule, or of a try within one, so that they can be taken back.
import { DipusError } from "../../../base/errors.js";
import { orient } from "../../../gmap/orientation.js";
import { Trial } from "../../../gmap/trial.js";
import { RuleError } from "../../diagnostics.js";
import { type KeepModel, type Step, stepsRunBy } from "../../model.js";
import type { Action, Context } from "../context.js";
import type { Compiled } from "../portable.js";
import { Runtime } from "../runtime.js";

/** A compiled `keep if`. `remember` binds the values of its `before(…)`, and is absent if it has none. */
export interface Keep {
  remember?: Action;
  holds: Compiled;
}

export function compileKeep({ before, condition }: KeepModel, context: Context): Keep {
  return {
    remember: before.length > 0 ? context.bindings(before) : undefined,
    holds: context.compiler.compile(condition),
  };
}

/** Whether all that some steps change goes through journals. */
export function isJournaled(steps: Step[]): boolean {
  return [...stepsRunBy(steps)].every(
    (step) =>
      !["set", "grow", "group", "ungroup"].includes(step.kind) && !(step.kind === "insert" && step.options.flat),
  );
}

/** An edit that the mesh does not admit, on its way to a trial that takes it as a reason to undo. */
export function isRefusal(error: unknown): boolean {
  return error instanceof DipusError && !(error instanceof RuleError) && error.code === "topology";
}

/** After the map has gone back or forth in time. */
export function resume(runtime: Runtime, wasJournaled: boolean): void {
  if (wasJournaled) runtime.meshChanged();
  else runtime.use(runtime.map);
}

/**
 * The function runs some compiled steps, and gives their trial if they changed something and are to be kept. With a `keep`, a refusal of one of
 * them undoes them too. If it throws, the caller must undo: it has handed what was done to `outer`.
 */
export function asTrial(
  run: Action,
  hasJournals: boolean,
  keep: Keep | undefined,
  context: Context,
): (outer: Trial, within: Trial[]) => Trial | undefined {
  const { runtime, compiler } = context;

  function isRefused(): boolean {
    context.undoing++;
    try {
      run();
      return false;
    } catch (error) {
      if (isRefusal(error)) return true;
      throw error;
    } finally {
      context.undoing--;
    }
  }

  // Which cells the steps touch is known only afterwards, so the values of before(…) are read by going back.
  function isKept(trial: Trial, { remember, holds }: Keep): boolean {
    if (compiler.needsOrientation) orient(runtime.map);
    if (remember) {
      const { changed } = runtime;
      trial.lookBack(() => {
        resume(runtime, hasJournals);
        remember();
      });
      resume(runtime, hasJournals);
      runtime.changed = changed;
    }
    return holds()[0] !== 0;
  }

  return (outer, within) => {
    const { trials } = runtime;
    // What cannot be undone alone needs no copy of its own.
    const trial = new Trial(runtime.map, hasJournals || !keep);
    const forgetMessages = keep && context.messagesFromNow();
    runtime.trials = [...within, trial];
    let isUndone = false;
    try {
      if (keep) isUndone = isRefused() || (trial.changed > 0 && !isKept(trial, keep));
      else run();
    } finally {
      runtime.trials = trials;
      if (!isUndone) outer.absorb(trial);
    }
    if (!isUndone) return trial.changed > 0 ? trial : undefined;
    trial.undo();
    resume(runtime, hasJournals);
    runtime.changed = 0;
    forgetMessages!();
    return undefined;
  };
}
