// What the statements of one run share, and the small parts that they are all built from.
import { IntList } from "../../base/lists.js";
import { once } from "../../base/lookup.js";
import { smallInteger } from "../../base/small-integer.js";
import { pointText } from "../../base/words.js";
import type { AttributeSpec, Value } from "../../gmap/attributes/attributes.js";
import type { Cad } from "../../gmap/classification/cad.js";
import { GMap } from "../../gmap/gmap.js";
import { Journal, wholeOrNothing } from "../../gmap/journal.js";
import { BATCH_DARTS } from "../../gmap/machine.js";
import { compiledWholeWalk } from "../../gmap/measuring/compiled-walks.js";
import { placeOf } from "../../gmap/measuring/measurer.js";
import { distinctOrbits, type Orbit, orbitOf } from "../../gmap/orbits.js";
import { orbitOn } from "../../gmap/sheets.js";
import { fits } from "../check/types.js";
import { fail } from "../diagnostics.js";
import { type Binding, type Selector, type Term, widthOfType } from "../model.js";
import { placeText, type Span } from "../source.js";
import { byClue } from "./clues.js";
import { Compiler } from "./compiler.js";
import { atEachCell, chosenAmong } from "./each-cell.js";
import type { Compiled } from "./portable.js";
import { Runtime } from "./runtime.js";

/** Carries out a compiled statement. */
export type Action = () => void;

export interface RunSettings {
  maxIterations: number;
  checkEach: boolean;
  /** What the user knows the run as. */
  programName?: string;
  /** Whether nobody will look at the map after a run that fails, so that a statement need not keep a copy of it. */
  isDisposable?: boolean;
  onStatement?: (span: Span) => void;
  onActivity?: (activity: string) => void;
  /** Runs a program of the library on a map of a mesher's own. */
  runLibrary?: (name: string, map: GMap, parameters?: Readonly<Record<string, number>>) => void;
}

export class Context {
  readonly runtime: Runtime;
  readonly compiler: Compiler;
  readonly report = new Map<string, Value>();
  /** By statement: how many cells it left as they were, and how to say so. */
  readonly leftOver = new Map<Span, { count: number; describe: (count: number) => string }>();
  /** What else a user should know, each with its place. */
  readonly notes = new Set<string>();
  /** The model whose mesh the program has removed, to build another. That gets the model's groups when the run ends. */
  emptiedModel?: Cad;
  /** How many trials are under way that are undone if the mesh refuses an edit. */
  undoing = 0;

  constructor(
    slots: number,
    readonly settings: RunSettings,
  ) {
    this.runtime = new Runtime(slots);
    this.compiler = new Compiler(this.runtime);
  }

  leave(span: Span, count: number, describe: (count: number) => string): void {
    if (count > 0) this.leftOver.set(span, { count: count + (this.leftOver.get(span)?.count ?? 0), describe });
  }

  note(span: Span, text: string): void {
    this.notes.add(`${placeText(span)}: note: ${text}`);
  }

  /** Runs an edit, and says so if that ends the classification. */
  notingLostClassification(span: Span, edit: () => number): number {
    const { map } = this.runtime;
    const wasClassified = map.model !== undefined;
    const changed = edit();
    if (wasClassified && !map.model && map.dartCount > 0)
      this.note(span, "the mesh no longer fits its classification, which ends here");
    return changed;
  }

  /** Returns an action that takes back whatever is reported or noted until then. */
  messagesFromNow(): Action {
    const { report, leftOver, notes } = this;
    const earlier = { report: [...report], leftOver: [...leftOver], notes: [...notes] };
    return () => {
      for (const messages of [report, leftOver, notes]) messages.clear();
      for (const [name, value] of earlier.report) report.set(name, value);
      for (const [span, cells] of earlier.leftOver) leftOver.set(span, cells);
      for (const note of earlier.notes) notes.add(note);
    };
  }

  placeOf(dart: number, orbit: Orbit): string {
    return placeOf(this.runtime.map, dart, orbit);
  }

  /** Compiles a selection to a function that gives one dart of each cell. */
  selection(selector: Selector): () => Int32Array {
    const { runtime } = this;
    const { orbit, condition } = selector;
    const list = this.nearbyCells(selector);
    if (!condition) return list ?? (() => runtime.cells(orbit));
    const holds = atEachCell(this.compiler, condition, selector.variable);
    const clueOf = once(() => byClue(selector, runtime));
    return () => {
      const narrowed = list || runtime.map.size < BATCH_DARTS ? undefined : clueOf();
      const { cells = list?.() ?? runtime.selectable(orbit), areSure = false } = narrowed?.() ?? {};
      return areSure ? cells : chosenAmong(cells, holds(cells));
    };
  }

  /** For a selection with `of`: the cells that it chooses from. */
  private nearbyCells({ orbit, around, region }: Selector): (() => Int32Array) | undefined {
    const { runtime, compiler } = this;
    if (!around && !region) return undefined;
    const centre = around ?? region!.of;
    const type = centre?.type as { orbit: Orbit } | undefined;
    const [cell, rings] = [centre, region?.rings].map((term) => term && compiler.compile(term));
    const found = new IntList();
    return () => {
      const dart = cell?.()[0];
      const from = type && orbitOn(runtime.map, type.orbit);
      if (region) return Int32Array.from(runtime.cellsNear(orbit, rings?.()[0] ?? 0, dart, from));
      if (fits(centre!.type, { orbit })) return Int32Array.of(dart!);
      if (!runtime.has(orbit)) return new Int32Array(0);
      if (typeof from !== "number" || typeof orbit !== "number")
        return Int32Array.from(distinctOrbits(runtime.map, orbitOf(runtime.map, dart!, from!), orbit));
      compiledWholeWalk(from, orbit)(runtime.measurer.room, dart! | 0, found.emptied());
      return found.items.slice(0, found.length);
    };
  }

  /** Runs an edit whole or not at all. Within a sheet rule, it can still be undone later. */
  journaled(edit: (journal: Journal) => number): number {
    const { map, trials } = this.runtime;
    let own: Journal | undefined;
    const changed = wholeOrNothing(map, (journal) => edit((own = journal)));
    trials.at(-1)?.record(own!);
    return changed;
  }

  /** Compiles bindings to an action that evaluates them in turn. */
  bindings(bindings: Binding[]): Action {
    const { variables } = this.runtime;
    const compiled = bindings.map(({ variable, value }) => ({
      slot: variable.slot,
      width: widthOfType(variable.type),
      evaluate: this.compiler.compile(value),
    }));
    return () => {
      for (let k = 0; k < compiled.length; k++) {
        const { slot, width, evaluate } = compiled[k];
        const numbers = evaluate();
        for (let c = 0; c < width; c++) variables[slot + c] = numbers[c];
      }
    };
  }

  /** Compiles an expression that must come to a whole number of at least `least`. */
  whole(term: Term, least: number, what: string, span: Span): () => number {
    const fits = (value: number): boolean => value % 1 === 0 && value >= least;
    const evaluate = this.bounded(term, what, `a whole number from ${least}`, fits, span);
    return () => smallInteger(evaluate());
  }

  /** Compiles an expression that must come to a number that `fits`, as `expected` says in words. */
  bounded(term: Term, what: string, expected: string, fits: (value: number) => boolean, span: Span): () => number {
    const evaluate = this.compiler.compile(term);
    return () => {
      const value = evaluate()[0];
      return Number.isFinite(value) && fits(value) ? value : fail(span, "outOfRange", { what, value, expected });
    };
  }

  /** Compiles a value for an attribute. `place` says where it was wanted, should it not be one. */
  storable(term: Term, attribute: Pick<AttributeSpec, "name" | "type">, span: Span, place: () => string): Compiled {
    const evaluate = this.compiler.compile(term);
    return () => {
      const numbers = evaluate();
      demandStorable(numbers, 0, attribute, span, place);
      return numbers;
    };
  }
}

/** Throws unless the numbers from `at` on are a value for an attribute. */
export function demandStorable(
  numbers: Float64Array,
  at: number,
  { name, type }: Pick<AttributeSpec, "name" | "type">,
  span: Span,
  place: () => string,
): void {
  const width = widthOfType(type);
  for (let c = at; c < at + width; c++) {
    if (type === "int" ? Number.isInteger(numbers[c]) : Number.isFinite(numbers[c])) continue;
    const value = width === 1 ? `${numbers[at]}` : pointText([...numbers.subarray(at, at + width)]);
    fail(span, "notFinite", { what: `${name}${place()}`, value });
  }
}
