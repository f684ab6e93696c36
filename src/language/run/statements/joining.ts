// The statements that add a second mesh and that weld.
import { fail } from "../../diagnostics.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";
import type { Edit } from "./edits.js";

export function compileAdd({ span }: Of<Step, "add">, _: Context): Edit {
  return () => fail(span, "stopped", { cause: "add cannot be run yet" });
}

export function compileWeld({ span }: Of<Step, "weld">, _: Context): Edit {
  return () => fail(span, "stopped", { cause: "weld cannot be run yet" });
}
