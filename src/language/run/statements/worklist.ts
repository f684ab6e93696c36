// The statements repeat apply and repeat replace.
import { fail } from "../../diagnostics.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";
import type { Edit } from "./edits.js";

export function compileWorklist({ span }: Of<Step, "worklist">, _: Context): Edit {
  return () => fail(span, "stopped", { cause: "a worklist cannot be run yet" });
}
