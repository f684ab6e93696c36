// The statements that add a second mesh and that weld.
import { appendMap } from "../../../gmap/appending.js";
import { countCells } from "../../../gmap/cells.js";
import { cellOrbit } from "../../../gmap/gmap.js";
import { weld } from "../../../gmap/welding/weld.js";
import type { Step } from "../../model.js";
import type { Of } from "../../syntax.js";
import type { Context } from "../context.js";
import type { Edit } from "./edits.js";

export function compileAdd({ mesh, span }: Of<Step, "add">, context: Context): Edit {
  const { runtime } = context;
  const evaluate = context.compiler.compile(mesh);
  return () => {
    const other = runtime.shapes.mapOf(evaluate()[0]);
    appendMap(runtime.map, other, (text) => context.note(span, text));
    return countCells(other, cellOrbit(other.dimension));
  };
}

export function compileWeld({ selector, within, span }: Of<Step, "weld">, context: Context): Edit {
  const select = context.selection(selector);
  const evaluateReach = context.bounded(within, "the distance", "0 or more", (reach) => reach >= 0, span);
  return () => weld(context.runtime.map, select(), evaluateReach(), (text) => context.note(span, text));
}
