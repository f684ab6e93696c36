// Compiles expressions to JavaScript. A vector is three plain numbers, so evaluating allocates nothing.
// The code holds numbers and our own identifiers only: strings are interned, and variables are known by slot.
import {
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
import type { Runtime } from "./runtime.js";

/** Evaluates an expression. The result is overwritten by the next evaluation. */
export type Compiled = () => Float64Array;

export class Compiler {
  /** Whether any code so far needs the map's orientation. */
  needsOrientation = false;
  /** Whether any code so far makes shapes. */
  makesShapes = false;
  /** Whether some of the code so far names the `model`. */
  readsModel = false;
  private readonly functions = new Map<FunctionModel, number>();

  constructor(readonly runtime: Runtime) {}

  compile(term: Term): Compiled {
    const evaluate = this.build([], term);
    if (!this.makesShapes || term.type === "shape") return evaluate;
    return this.runtime.shapes.scoped(evaluate);
  }

  /** The index of a function's code in the runtime. */
  functionIndex(callee: FunctionModel): number {
    if (!this.functions.has(callee)) {
      const code = this.build(
        callee.parameters.map(({ variable }) => variable),
        callee.body,
      );
      this.functions.set(callee, this.runtime.functions.push(code) - 1);
    }
    return this.functions.get(callee)!;
  }

  private build(parameters: Variable[], term: Term): (...numbers: number[]) => Float64Array {
    const emitter = new Emitter(this);
    const names = parameters.flatMap((variable) => emitter.bind(variable, emitter.fresh(widthOfType(variable.type))));
    const results = emitter.emit(term).map((number, c) => `result[${c}] = ${number};`);
    const body = [...emitter.lines, ...results, "return result;"].join("\n");
    const factory = `"use strict"; const { variables, result, stack, functions } = r; return (${names.join()}) => {\n${body}\n};`;
    return new Function("r", factory)(this.runtime);
  }
}

/** By aggregate: the value over no cells, and how one more joins the total. */
const FOLDS = {
  count: ["0", (total: string, next: string) => `${total} += ${next};`],
  sum: ["0", (total: string, next: string) => `${total} += ${next};`],
  mean: ["0", (total: string, next: string) => `${total} += ${next};`],
  min: ["Infinity", (total: string, next: string) => `${total} = Math.min(${total}, ${next});`],
  max: ["-Infinity", (total: string, next: string) => `${total} = Math.max(${total}, ${next});`],
  any: ["0", (total: string, next: string) => `if (${next}) { ${total} = 1; break; }`],
  all: ["1", (total: string, next: string) => `if (!${next}) { ${total} = 0; break; }`],
} as const;

/** Writes the statements of one function. Each term becomes the names that hold its numbers. */
class Emitter {
  readonly lines: string[] = [];
  private locals = new Map<Variable, string[]>();
  private names = 0;

  constructor(private readonly compiler: Compiler) {}

  fresh(count: number): string[] {
    return Array.from({ length: count }, () => `t${this.names++}`);
  }

  bind(variable: Variable, names: string[]): string[] {
    this.locals.set(variable, names);
    return names;
  }

  private define(expressions: string[], keyword = "const"): string[] {
    const names = this.fresh(expressions.length);
    this.lines.push(`${keyword} ${names.map((name, c) => `${name} = ${expressions[c]}`).join(", ")};`);
    return names;
  }

  /** Copies a value of this type out of an array. */
  private unpack(type: Type, array: string, offset = "0"): string[] {
    const [from, at] = this.define([array, offset]);
    return this.define([0, 1, 2].slice(0, widthOfType(type)).map((c) => `${from}[${at} + ${c}]`));
  }

  emit(term: Term): string[] {
    switch (term.kind) {
      case "constant":
        return term.numbers.map((number) => `(${Number(number)})`);
      case "variable": {
        const { slot, type } = term.variable;
        if (this.locals.has(term.variable)) return this.locals.get(term.variable)!;
        return typeof type === "object"
          ? this.define([`variables[${slot}] | 0`])
          : this.unpack(type, "variables", `${slot}`);
      }
      case "builtin": {
        this.compiler.needsOrientation ||= term.traits?.oriented === true;
        this.compiler.makesShapes ||= term.traits?.makesShape === true;
        this.compiler.readsModel ||= term.traits?.readsModel === true;
        const code = term.template(
          term.operands.map((operand) => this.emit(operand)),
          term.operands.map(({ type }) => type),
        );
        return Array.isArray(code)
          ? this.define(code)
          : term.type === "vec"
            ? this.unpack("vec", code)
            : this.define([code]);
      }
      case "neighbour":
        return this.define([`r.map.alpha(${term.label}, ${this.emit(term.of)})`]);
      case "orbit":
        return this.emit(term.of);
      case "attribute": {
        const dart = this.emit(term.of);
        const [column] = this.define([`r.columns[${this.compiler.runtime.need(term.attribute)}]`]);
        return this.unpack(term.type, `${column}.values`, `${column}.rowOf(${dart})`);
      }
      case "call": {
        // A default value may read the parameters before it, so those are bound once all given values are known.
        const given = term.args.map(({ value }, k) =>
          value === term.callee.parameters[k].initial ? undefined : this.emit(value),
        );
        const numbers = term.args.flatMap(({ variable, value }, k) =>
          this.bind(variable, given[k] ?? this.emit(value)),
        );
        const result = this.unpack(
          term.type,
          `functions[${this.compiler.functionIndex(term.callee)}](${numbers.join()})`,
        );
        return typeof term.type === "object" ? this.define([`${result} | 0`]) : result;
      }
      case "if":
        return this.emitIf(term);
      case "let":
        this.bind(term.variable, this.emit(term.value));
        return this.emit(term.body);
      case "implicit":
        return this.emitImplicit(term);
      case "aggregate":
        return this.emitAggregate(term);
    }
  }

  private emitIf({ type, condition, then, otherwise }: Of<Term, "if">): string[] {
    const names = this.define(Array(widthOfType(type)).fill("0"), "let");
    const branch = (term: Term): number =>
      this.lines.push(...this.emit(term).map((number, c) => `${names[c]} = ${number};`));
    this.lines.push(`if (${this.emit(condition)}) {`);
    branch(then);
    this.lines.push("} else {");
    branch(otherwise);
    this.lines.push("}");
    return names;
  }

  /** The function outlives this evaluation, so it gets its own copy of each variable that it reads. */
  private emitImplicit({ variable, body }: Of<Term, "implicit">): string[] {
    this.compiler.makesShapes = true;
    const outer = new Map(this.locals);
    const capture = (term: Term): unknown =>
      term.kind === "variable" ? this.bind(term.variable, this.emit(term)) : subterms(term).forEach(capture);
    capture(body);
    const [shape] = this.fresh(1);
    this.lines.push(`const ${shape} = r.shapes.implicit((${this.bind(variable, this.fresh(3))}) => {`);
    const value = this.emit(body);
    this.lines.push(`return ${value};`, "});");
    this.locals = outer;
    return [shape];
  }

  private emitAggregate({ aggregate, source, variable, condition, body }: Of<Term, "aggregate">): string[] {
    const { around, without } = source;
    const orbit = orbitCode(source);
    if (aggregate === "count" && !around && !condition && !mentions(body, variable)) {
      return this.define([`r.count(${orbit}) * ${this.emit(body)}`]);
    }
    let from = "0";
    let items = "stack.items";
    let to: string;
    if (around) {
      const cell = this.emit(around);
      [from] = this.define(["stack.length"]);
      this.lines.push(`if (r.has(${orbit})) r.measurer.incident(${cell}, ${orbitCode(around.type)}, ${orbit}, stack);`);
      [to] = this.define(["stack.length"]);
    } else {
      [items] = this.define([`r.cells(${orbit})`]);
      to = `${items}.length`;
    }
    const [empty, fold] = FOLDS[aggregate];
    const [count, index, ...totals] = this.define(["0", from, ...Array(widthOfType(body.type)).fill(empty)], "let");
    this.lines.push(`for (; ${index} < ${to}; ${index}++) {`);
    const [dart] = this.bind(variable, this.define([`${items}[${index}]`]));
    if (without) this.lines.push(`if (r.map.flags[${dart}] & ${without}) continue;`);
    if (condition) this.lines.push(`if (!${this.emit(condition)}) continue;`);
    this.lines.push(...this.emit(body).map((number, c) => fold(totals[c], number)), `${count}++;`, "}");
    if (around) this.lines.push(`stack.length = ${from};`);
    return aggregate === "mean" ? this.define(totals.map((total) => `${total} / ${count}`)) : totals;
  }
}
