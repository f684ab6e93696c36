// Writes an expression as statements of JavaScript. A vector is three plain numbers, so evaluating allocates nothing.
// The code holds numbers and our own identifiers only: strings are interned, and variables are known by slot.
import { range } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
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
  /** The names of the values that the blocks now open have worked out, by their code. */
  private known = new Map<string, string[]>();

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

  /** Evaluating changes nothing, so the same code need run only once. V8 does not see that of reads from typed arrays. */
  protected once(code: string, write: () => string[]): string[] {
    return obtain(this.known, code, write);
  }

  /** Writes the inside of a block, whose names end with it. One that `isDeferred` runs later, so it takes no value from outside. */
  protected inBlock<T>(write: () => T, isDeferred = false): T {
    const outer = this.known;
    this.known = new Map(isDeferred ? [] : outer);
    const result = write();
    this.known = outer;
    return result;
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
        return this.once(`variables[${slot}]`, () =>
          typeof type === "object"
            ? this.define([`variables[${slot}] | 0`])
            : this.unpack(type, "variables", `${slot}`),
        );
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
    const { aggregate, body } = term;
    if (aggregate === "argmin" || aggregate === "argmax") return this.pick(term, open);
    const [empty, join] = FOLDS[aggregate];
    const [count, ...totals] = this.define(["0", ...Array(widthOfType(body.type)).fill(empty)], "let");
    const { numbers } = this.loopOver(term, open);
    this.lines.push(...numbers.map((number, c) => join(totals[c], number)), `${count}++;`, "}");
    return aggregate === "mean" ? this.define(totals.map((total) => `${total} / ${count}`)) : totals;
  }

  /** Writes a loop as far as the value at each cell. The caller closes it. */
  private loopOver(
    { variable, condition, body }: Of<Term, "aggregate">,
    open: () => string,
  ): { dart: string; numbers: string[] } {
    return this.inBlock(() => {
      const [dart] = this.bind(variable, [open()]);
      if (condition) this.lines.push(`if (!${this.emit(condition)}) continue;`);
      return { dart, numbers: this.emit(body) };
    });
  }

  /** The first of the cells with the least value, or the greatest. One whose value is not a number comes last. */
  private pick(term: Of<Term, "aggregate">, open: () => string): string[] {
    const { aggregate } = term;
    const [best, record] = this.define(["-1", "NaN"], "let");
    const { dart, numbers } = this.loopOver(term, open);
    const [value] = numbers;
    this.lines.push(
      `if (${record} !== ${record} || ${value} ${aggregate === "argmin" ? "<" : ">"} ${record}) { ${best} = ${dart}; ${record} = ${value}; } }`,
      `if (${best} < 0) r.stop("${aggregate} has no cell to choose from");`,
    );
    return [best];
  }

  private emitIf({ type, condition, then, otherwise }: Of<Term, "if">): string[] {
    const names = this.define(Array(widthOfType(type)).fill("0"), "let");
    const branch = (term: Term): number =>
      this.lines.push(...this.inBlock(() => this.emit(term)).map((number, c) => `${names[c]} = ${number};`));
    this.lines.push(`if (${this.emit(condition)}) {`);
    branch(then);
    this.lines.push("} else {");
    branch(otherwise);
    this.lines.push("}");
    return names;
  }
}
