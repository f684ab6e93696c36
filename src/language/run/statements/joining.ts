// The statements that add a second mesh and that weld.
import { appendMap } from "../../../gmap/appending.js";
import { OutwardSides } from "../../../gmap/attributes/sides.js";
import { cells, countCells } from "../../../gmap/cells.js";
import { beginCurving, endCurving } from "../../../gmap/curving.js";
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
    const note = (text: string): void => context.note(span, text);
    endCurving(runtime.map, note);
    try {
      appendMap(runtime.map, other, note);
    } finally {
      beginCurving(runtime.map, note);
    }
    return countCells(other, cellOrbit(other.dimension));
  };
}

export function compileWeld({ selector, within, span }: Of<Step, "weld">, context: Context): Edit {
  const select = context.selection(selector);
  const evaluateReach = context.bounded(within, "the distance", "0 or more", (reach) => reach >= 0, span);
  return () => {
    const { map } = context.runtime;
    const [vertices, reach] = [select(), evaluateReach()];
    const isChosen = new Uint8Array(map.vertices.slots);
    for (const vertex of vertices) isChosen[map.vertices.slotOf[vertex]] = 1;
    const outward = new OutwardSides(map);
    for (const dart of cells(map, 0)) if (isChosen[map.vertices.slotOf[dart]]) outward.recordAt(dart);
    return weld(map, vertices, reach, (text) => context.note(span, text));
  };
}
