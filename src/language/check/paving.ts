// Checks the statements that mesh a model.
import { EDGE } from "../../gmap/gmap.js";
import type { Field, Step, Type } from "../model.js";
import type { Of, Setting, Statement } from "../syntax.js";
import { checkAs } from "./expressions.js";
import type { Scope } from "./scope.js";
import { checkOptions } from "./sheets.js";

/** The options that may vary, as in `1 + p.x for p`, and what they vary with. */
const FIELDS = new Map<string, Type>([
  ["size", "vec"],
  ["edgeSize", { orbit: EDGE }],
]);
const PAVING_OPTIONS = new Map<string, Type>(["size", "edgeSize", "angle", "growth"].map((name) => [name, "real"]));

export function checkPave({ options: settings, span }: Of<Statement, "pave">, scope: Scope): Step | undefined {
  const fields: Partial<Record<string, Field>> = {};
  const plain = settings.filter(({ attribute: { text, span }, value }: Setting) => {
    const [type, inner] = [FIELDS.get(text), scope.child()];
    if (!type) return true;
    if (fields[text]) scope.report(span, "repeatedArgument", { name: text });
    const variable = inner.declare(value.kind === "field" ? value.name : null, type);
    fields[text] = { variable, body: checkAs("real", value.kind === "field" ? value.body : value, inner) };
    return false;
  });
  const [options, { size, edgeSize }] = [checkOptions(plain, PAVING_OPTIONS, scope), fields];
  return size
    ? { kind: "pave", span, size, edgeSize, options }
    : scope.report(span, "needsOption", { statement: "pave", name: "size" });
}
