// Writes an expression as statements of JavaScript. A vector is three plain numbers, so evaluating allocates nothing.
// The code holds numbers and our own identifiers only: strings are interned, and variables are known by slot.
import { range } from "../../base/lists.js";
import { type Term, type Type, type Variable, widthOfType } from "../model.js";
import type { Of } from "../syntax.js";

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

/** The terms that read the map or the run, which each kind of code reaches in its own way. */
export type Reading = Of<Term, "builtin" | "neighbour" | "attribute" | "call" | "implicit" | "aggregate">;

/** Writes the statements of one function. Each term becomes the names that hold its numbers. */
export abstract class Emitter {
  readonly lines: string[] = [];
  protected locals = new Map<Variable, string[]>();
  private names = 0;

  protected abstract read(term: Reading): string[];

  fresh(count: number): string[] {
    return Array.from({ length: count }, () => `t${this.names++}`);
  }

  bind(variable: Variable, names: string[]): string[] {
    this.locals.set(variable, names);
    return names;
  }

  protected define(expressions: string[], keyword = "const"): string[] {
    const names = this.fresh(expressions.length);
    this.lines.push(`${keyword} ${names.map((name, c) => `${name} = ${expressions[c]}`).join(", ")};`);
    return names;
  }

  /** Copies a value of this type out of an array. */
  protected unpack(type: Type, array: string, offset = "0"): string[] {
    const [from, at] = this.define([array, offset]);
    return this.define(range(widthOfType(type)).map((c) => `${from}[${at} + ${c}]`));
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
      case "orbit":
        return this.emit(term.of);
      case "if":
        return this.emitIf(term);
      case "let":
        this.bind(term.variable, this.emit(term.value));
        return this.emit(term.body);
      default:
        return this.read(term);
    }
  }

  /** A default value may read the parameters before it, so those are bound once all given values are known. */
  protected bindArguments({ args, callee }: Of<Term, "call">): string[] {
    const given = args.map(({ value }, k) => (value === callee.parameters[k].initial ? undefined : this.emit(value)));
    return args.flatMap(({ variable, value }, k) => this.bind(variable, given[k] ?? this.emit(value)));
  }

  /** `open` writes the head of a loop over the cells, and gives the name of each one's dart. */
  protected fold(term: Of<Term, "aggregate">, open: () => string): string[] {
    const { aggregate, variable, condition, body } = term;
    if (aggregate === "argmin" || aggregate === "argmax") return this.pick(term, open);
    const [empty, join] = FOLDS[aggregate];
    const [count, ...totals] = this.define(["0", ...Array(widthOfType(body.type)).fill(empty)], "let");
    this.bind(variable, [open()]);
    if (condition) this.lines.push(`if (!${this.emit(condition)}) continue;`);
    this.lines.push(...this.emit(body).map((number, c) => join(totals[c], number)), `${count}++;`, "}");
    return aggregate === "mean" ? this.define(totals.map((total) => `${total} / ${count}`)) : totals;
  }

  /** The first of the cells with the least value, or the greatest. One whose value is not a number comes last. */
  private pick({ aggregate, variable, condition, body }: Of<Term, "aggregate">, open: () => string): string[] {
    const [best, record] = this.define(["-1", "NaN"], "let");
    const [dart] = this.bind(variable, [open()]);
    if (condition) this.lines.push(`if (!${this.emit(condition)}) continue;`);
    const [value] = this.emit(body);
    this.lines.push(
      `if (${record} !== ${record} || ${value} ${aggregate === "argmin" ? "<" : ">"} ${record}) { ${best} = ${dart}; ${record} = ${value}; } }`,
      `if (${best} < 0) r.stop("${aggregate} has no cell to choose from");`,
    );
    return [best];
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
}
