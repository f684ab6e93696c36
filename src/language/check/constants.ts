import { type ValueType, widthOf } from "../../gmap/attributes/attributes.js";
import { GMap } from "../../gmap/gmap.js";
import { Compiler } from "../run/compiler.js";
import { Runtime } from "../run/runtime.js";
import type { Expression } from "../syntax.js";
import { checkAs } from "./expressions.js";
import type { Scope } from "./scope.js";

/** The value, as stored, of an expression that stands outside any run. Nothing if it has a mistake. */
export function checkConstant(type: ValueType, expression: Expression, scope: Scope): number[] | undefined {
  const { problems } = scope.checker;
  const term = checkAs(type, expression, scope);
  // After any error, a function that this calls may be incomplete.
  if (term.type === "unknown" || (problems.errors > 0 && term.kind !== "constant")) return undefined;
  const numbers = term.kind === "constant" ? [...term.numbers] : evaluate();
  if (numbers.every(Number.isFinite)) return numbers;
  return scope.report(expression.span, "notFinite", { what: "this", value: numbers.join(", ") });

  function evaluate(): number[] {
    const runtime = new Runtime(scope.checker.slots);
    const compiled = new Compiler(runtime).compile(term);
    runtime.use(new GMap(2));
    return [...compiled()].slice(0, widthOf(type));
  }
}
