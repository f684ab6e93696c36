// Compiles expressions to JavaScript functions that may ask anything of the run.
import { range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import { NUMBERS } from "../../gmap/attributes/numbers.js";
import { EDGE, FACE } from "../../gmap/gmap.js";
import type { Orbit } from "../../gmap/orbits.js";
import { CHORD, isOrbit } from "../../gmap/sheets.js";
import {
  alphaCode,
  type FunctionModel,
  mentions,
  orbitCode,
  subterms,
  type Term,
  type Type,
  type Variable,
  widthOfType,
} from "../model.js";
import type { Of } from "../syntax.js";
import { Emitter, type Reading } from "./emitter.js";
import { type Compiled, instantiate } from "./portable.js";
import type { Runtime } from "./runtime.js";
import { walkCode } from "./walk-code.js";

export class Compiler {
  /** Whether any code so far needs the map's orientation. */
  needsOrientation = false;
  /** Whether any code so far makes shapes. */
  makesShapes = false;
  /** Whether some of the code so far names the `model`. */
  readsModel = false;
  /** The code of each of the runtime's functions. */
  readonly sources: string[] = [];
  private readonly functions = new Map<FunctionModel, number>();

  constructor(readonly runtime: Runtime) {}

  compile(term: Term, source = this.sourceOf(term)): Compiled {
    const evaluate = instantiate(source, this.runtime);
    if (!this.makesShapes || term.type === "shape") return evaluate;
    return this.runtime.shapes.scoped(evaluate);
  }

  /** The index of a function's code in the runtime. It takes its arguments from the variables, since V8 would box them. */
  functionIndex(callee: FunctionModel): number {
    return obtain(this.functions, callee, () => {
      const parameters = callee.parameters.map(({ variable }) => variable);
      const source = this.sourceOf(callee.body, parameters);
      this.runtime.functions.push(instantiate(source, this.runtime));
      return this.sources.push(source) - 1;
    });
  }

  sourceOf(term: Term, parameters: Variable[] = []): string {
    const emitter = new RunEmitter(this);
    for (const variable of parameters)
      emitter.bind(variable, emitter.emit({ kind: "variable", type: variable.type, variable }));
    const results = emitter.emit(term).map((number, c) => `result[${c}] = ${number};`);
    return [...emitter.lines, ...results, "return result;"].join("\n");
  }
}

/** A function of up to so many terms is written out where it is called. */
const LARGEST_INLINED = 60;

const SIZES = new WeakMap<Term, number>();

/** How many terms its code has. */
function sizeOf(term: Term): number {
  return obtain(SIZES, term, () => {
    const inlined = term.kind === "call" && isInlined(term.callee) ? [term.callee.body] : [];
    return [...subterms(term), ...inlined].reduce((size, part) => size + sizeOf(part), 1);
  });
}

function isInlined({ body }: FunctionModel): boolean {
  return sizeOf(body) <= LARGEST_INLINED;
}

class RunEmitter extends Emitter {
  constructor(private readonly compiler: Compiler) {
    super();
  }

  protected read(term: Reading): string[] {
    switch (term.kind) {
      case "builtin": {
        this.compiler.needsOrientation ||= term.traits?.oriented === true;
        this.compiler.makesShapes ||= term.traits?.makesShape === true;
        this.compiler.readsModel ||= term.traits?.readsModel === true;
        if (term.traits?.numbers !== undefined) this.compiler.runtime.need(NUMBERS[term.traits.numbers]);
        const code = term.template(
          term.operands.map((operand) => this.emit(operand)),
          term.operands.map(({ type }) => type),
        );
        if (Array.isArray(code)) return this.reading(code);
        return term.type === "vec" ? this.once(code, () => this.unpack("vec", code)) : this.reading([code]);
      }
      case "neighbour":
        return this.reading([alphaCode(term.label, this.emit(term.of)[0])]);
      case "attribute": {
        const dart = this.emit(term.of);
        const [column] = this.reading([`r.columns[${this.compiler.runtime.need(term.attribute)}]`]);
        const row = `${widthOfType(term.type)} * ${column}.layer.slotOf[${dart}]`;
        return this.once(row, () => this.unpack(term.type, `${column}.values`, row));
      }
      case "call":
        return this.emitCall(term);
      case "implicit":
        return this.emitImplicit(term);
      case "aggregate":
        return this.emitAggregate(term);
    }
  }

  private reading(code: string[]): string[] {
    return code.every((part) => /^t\d+$/.test(part)) ? code : this.once(code.join(), () => this.define(code));
  }

  private emitCall(term: Of<Term, "call">): string[] {
    const { callee, args, type } = term;
    const numbers = this.bindArguments(term);
    if (isInlined(callee)) return this.emit(callee.body);
    const slots = args.flatMap(({ variable }) => range(widthOfType(variable.type)).map((c) => variable.slot + c));
    this.lines.push(...slots.map((slot, k) => `variables[${slot}] = ${numbers[k]};`));
    const result = this.unpack(type, `functions[${this.compiler.functionIndex(callee)}]()`);
    return typeof type === "object" ? this.define([`${result} | 0`]) : result;
  }

  /** The function outlives this evaluation, so it gets its own copy of each variable that it reads. A cell does not outlive an edit. */
  private emitImplicit({ variable, body }: Of<Term, "implicit">): string[] {
    this.compiler.makesShapes = true;
    const outer = new Map(this.locals);
    const capture = (term: Term): unknown =>
      term.kind === "variable" ? this.bind(term.variable, this.emit(term)) : subterms(term).forEach(capture);
    capture(body);
    const [shape] = this.fresh(1);
    const [edits] = this.define(["r.edits"]);
    const holdsCell = [...outer.keys()].some((own) => typeof own.type === "object" && mentions(body, own));
    this.lines.push(`const ${shape} = r.shapes.implicit((${this.bind(variable, this.fresh(3))}) => {`);
    if (holdsCell)
      this.lines.push(
        `if (r.edits !== ${edits}) r.stop("a shape reads a cell of the mesh, which has been edited since");`,
      );
    const value = this.inBlock(() => this.emit(body), true);
    this.lines.push(`return ${value};`, "});");
    this.locals = outer;
    return [shape];
  }

  private emitAggregate(term: Of<Term, "aggregate">): string[] {
    const { aggregate, source, variable, condition, body } = term;
    const { around, region, without, isAcross } = source;
    const orbit = orbitCode(source);
    if (aggregate === "count" && !around && !region && !condition && !mentions(body, variable)) {
      return this.define([`r.count(${orbit}) * ${this.emit(body)}`]);
    }
    let from = "0";
    let items = "stack.items";
    let to: string;
    if (around) {
      const [cell] = this.emit(around);
      [from] = this.define(["stack.length"]);
      const centre = (around.type as { orbit: Orbit }).orbit;
      const kind = isAcross ? EDGE : source.orbit;
      let general = `if (r.has(${orbit})) r.measurer.incident(${cell}, ${centreCode(around.type)}, ${isAcross ? EDGE : orbit}, stack);`;
      // Among volumes the measurer would only hand on to the compiled walk. A call from here lets V8 write that out in place.
      if (typeof centre === "number" && typeof kind === "number")
        general = `if (r.map.dimension === 3) compiledWalk(${centre}, ${kind})(r.measurer.room, ${cell}, stack); else ${general}`;
      this.lines.push(walkCode(cell, centre, kind, general));
      [to] = this.define(["stack.length"]);
    } else if (region) {
      const rings = region.rings ? this.emit(region.rings) : 0;
      const centre = region.of ? `, ${this.emit(region.of)}, ${centreCode(region.of.type)}` : "";
      [items] = this.define([`r.cellsNear(${orbit}, ${rings}${centre})`]);
      to = `${items}.length`;
    } else {
      [items] = this.define([`r.listed(${orbit})`]);
      to = `${items}.length`;
    }
    const totals = this.fold(term, () => {
      const [index] = this.fresh(1);
      this.lines.push(`for (let ${index} = ${from}; ${index} < ${to}; ${index}++) {`);
      const [dart] = this.define([`${items}[${index}]`]);
      if (without) this.lines.push(`if (r.map.flags[${dart}] & ${without}) continue;`);
      return isAcross ? this.define([alphaCode(0, dart)])[0] : dart;
    });
    if (around) this.lines.push(`stack.length = ${from};`);
    return totals;
  }
}

/** The orbit of the cell that a list is about. On a surface, a chord is a single quad. */
function centreCode(type: Type): string {
  const code = orbitCode(type);
  return isOrbit((type as { orbit: Orbit }).orbit, CHORD) ? `(r.map.dimension === 2 ? ${FACE} : ${code})` : code;
}
