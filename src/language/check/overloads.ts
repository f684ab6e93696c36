import type { Template, Traits, Type } from "../model.js";

/** One way to call an operator or a built-in function. */
export interface Overload {
  /** `cell` takes a cell of any type. */
  parameters: (Type | "cell")[];
  result: Type;
  template: Template;
  traits: Traits;
}

export function overload(
  parameters: Overload["parameters"],
  result: Type,
  template: Template,
  traits: Traits = {},
): Overload {
  return { parameters, result, template, traits };
}
