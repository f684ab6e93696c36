/*
 * Many conditions start by asking whether some cell nearby has a mark, as in `any(c.due for c in volumes(f)) and …`. That is a *clue*. The
 * cells that have it are found from the marks, in one pass over the darts, and only those are asked the whole condition.
 */
import { cellsMeeting, ringsMeeting } from "../../gmap/cells.js";
import { EDGE, FACE, includesOrbit } from "../../gmap/gmap.js";
import { sharedBytes } from "../../gmap/machine.js";
import { type Selector, type Term, type Variable, widthOfType } from "../model.js";
import { Emitter, type Reading } from "./emitter.js";
import type { Runtime } from "./runtime.js";

/** Thrown at a term that needs more than the attributes of one cell. */
class NoClue extends Error {}

/** Writes a test of the cell that has the slot `slot`, for a term that reads only attributes of a variable which lie on one layer. */
class SlotEmitter extends Emitter {
  orbit: number | undefined;

  constructor(
    private readonly runtime: Runtime,
    private readonly variable: Variable,
  ) {
    super();
  }

  override emit(term: Term): string[] {
    if (typeof term.type === "object") throw new NoClue();
    return super.emit(term);
  }

  protected read(term: Reading): string[] {
    if (term.kind === "attribute" && isAmong(term.of, [this.variable])) {
      if ((this.orbit ??= term.attribute.orbit) !== term.attribute.orbit) throw new NoClue();
      const values = `columns[${this.runtime.need(term.attribute)}].values`;
      return this.unpack(term.type, values, `${widthOfType(term.type)} * slot`);
    }
    if (term.kind !== "builtin") throw new NoClue();
    const names = term.operands.map((operand) => this.emit(operand));
    const code = [
      term.template(
        names,
        term.operands.map(({ type }) => type),
      ),
    ].flat();
    if (code.some((number) => /\br\./.test(number))) throw new NoClue();
    return this.define(code);
  }
}

function isAmong(term: Term, variables: readonly Variable[]): boolean {
  return term.kind === "orbit"
    ? isAmong(term.of, variables)
    : term.kind === "variable" && variables.includes(term.variable);
}

/** What a condition asks first, if it is false whenever that is. */
function firstOf(term: Term): Term {
  const isAnd = term.kind === "if" && term.otherwise.kind === "constant" && term.otherwise.numbers[0] === 0;
  return isAnd ? firstOf(term.condition) : term;
}

interface Clue {
  /** Holds for one of the `kind` of cells about the cell that is asked. */
  test: Term;
  variable: Variable;
  kind: number;
  /** Whether the condition asks nothing else. */
  isAll: boolean;
}

/** `cell` has the names of the cell that is asked. */
function clueIn(condition: Term, cell: readonly Variable[]): Clue | undefined {
  const term = firstOf(condition);
  const isCell = (own?: Term): boolean => own?.kind === "variable" && cell.includes(own.variable);
  if (term.kind === "call" && term.args.every(({ value }) => isCell(value))) {
    const alike = term.args.filter(({ variable }) => JSON.stringify(variable.type) === JSON.stringify(cell[0].type));
    const clue = clueIn(
      term.callee.body,
      alike.map(({ variable }) => variable),
    );
    return clue && { ...clue, isAll: clue.isAll && term === condition };
  }
  if (term.kind !== "aggregate" || term.aggregate !== "any") return undefined;
  const { around, orbit, without, isAcross } = term.source;
  if (!isCell(around) || without || isAcross || typeof orbit !== "number") return undefined;
  const test = firstOf(term.condition ?? term.body);
  return { test, variable: term.variable, kind: orbit, isAll: term === condition && test === term.body };
}

/**
 * If a selection's condition has a clue: a function that lists the cells that have it, and says whether those are sure to be chosen. That
 * gives nothing on a map whose cells it cannot tell apart without a walk.
 */
export function byClue(
  { condition, variable, orbit }: Selector,
  runtime: Runtime,
): (() => { cells: Int32Array; areSure: boolean } | undefined) | undefined {
  const clue = condition && clueIn(condition, [variable]);
  if (!clue) return undefined;
  const emitter = new SlotEmitter(runtime, clue.variable);
  let holds;
  try {
    [holds] = emitter.emit(clue.test);
  } catch (error) {
    if (error instanceof NoClue) return undefined;
    throw error;
  }
  const { orbit: holder, lines } = emitter;
  const loop = `"use strict"; for (let slot = 0; slot < slots; slot++) {\n${lines.join("\n")}\nisChosen[slot] = ${holds} ? 1 : 0; }`;
  const choose = new Function("columns", "variables", "slots", "isChosen", loop);
  return () => {
    const { map } = runtime;
    const [layer, own] = [map.layerOf(holder), map.layerOf(orbit)];
    const isRing = orbit === EDGE || orbit === FACE;
    if (!layer || !(own || isRing) || !runtime.has(clue.kind)) return undefined;
    const chosen = { orbit: layer.orbit, slotOf: layer.slotOf, isChosen: sharedBytes(layer.slots) };
    choose(runtime.columns, runtime.variables, layer.slots, chosen.isChosen);
    const cells = isRing
      ? ringsMeeting(map, orbit, chosen)
      : cellsMeeting(map, own!, runtime.selectable(orbit), chosen);
    // Otherwise the test depends on which of a cell's darts it is given.
    return { cells, areSure: clue.isAll && includesOrbit(layer.orbit, clue.kind) };
  };
}
