// The statements that speak to the user of a program.
import { DipusError } from "../../../base/errors.js";
import { counted, grouped, listed, pluralOfCell, pointText, rounded } from "../../../base/words.js";
import { decode, type Value, type ValueType } from "../../../gmap/attributes/attributes.js";
import { countTypes } from "../../../gmap/indexed/standard-cells.js";
import { CELL_NAMES, typesText } from "../../../mesh/reference-cells.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Action, Context } from "../context.js";

/** A mesh that a program does not take. No statement is at fault, so it names none. */
export class Refusal extends DipusError {}

function refuse({ settings: { programName = "the program" } }: Context, cause: string): never {
  throw new Refusal("rules", `${programName} cannot take this mesh: ${cause}`);
}

export function compileRequire({ types }: Of<Step, "require">, context: Context): Action {
  return () => {
    const found = [...countTypes(context.runtime.map)].filter(([type]) => !types.includes(type));
    if (found.length === 0) return;
    const others = found.map(([type, count]) => counted(count, CELL_NAMES[type], pluralOfCell(CELL_NAMES[type])));
    refuse(context, `it has ${listed(others, "and")}, and only ${typesText(types, "or")} will do`);
  };
}

function textOf(value: Value, type: ValueType): string {
  if (typeof value === "number") return type === "int" ? grouped(value) : rounded(value);
  return Array.isArray(value) ? pointText(value) : String(value);
}

export function compileNote({ words, refuses, span }: Of<Step, "note">, context: Context): Action {
  const texts = words.map((part) => {
    const type = part.type as ValueType;
    const evaluate = context.compiler.compile(part);
    return (): string => textOf(decode(type, evaluate()), type);
  });
  const message = (): string => texts.map((text) => text()).join(" ");
  return () => (refuses ? refuse(context, message()) : context.note(span, message()));
}
