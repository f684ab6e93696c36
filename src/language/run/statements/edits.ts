// The statements that change the map. Each selects and evaluates first, then writes, and returns how many cells it changed.
import { some } from "../../../base/words.js";
import { add, fractionAlong, scale, subtract, type Vec, vecAt } from "../../../geometry/vector.js";
import { dropCarried } from "../../../gmap/attributes/data.js";
import { grow } from "../../../gmap/attributes/grow.js";
import { modelBehind } from "../../../gmap/classification/classification.js";
import { dropCurving } from "../../../gmap/curving.js";
import { cellOrbit, COMPONENT, EDGE, POSITION } from "../../../gmap/gmap.js";
import { removeCells } from "../../../gmap/removal.js";
import { sheetAt } from "../../../gmap/sheets.js";
import { skinOf } from "../../../gmap/skin.js";
import { shownGroups } from "../../../mesh/indexed-mesh.js";
import { splitEdges } from "../../../rewrite/patterns/split-edges.js";
import { GRADING, isSpacing } from "../../../rewrite/sheets/spacing.js";
import { fail } from "../../diagnostics.js";
import { mentions, type Step, widthOfType } from "../../model.js";
import type { Of } from "../../syntax.js";
import { type Context, demandStorable } from "../context.js";
import { atEachCell, chosenAmong } from "../each-cell.js";

export type Edit = () => number;

export function compileSplit(step: Of<Step, "split">, context: Context): Edit {
  const { selector, span } = step;
  const { runtime } = context;
  const select = context.selection(selector);
  const evaluateParts = context.whole(step.parts, 1, "the number of parts", span);
  const partsVary = mentions(step.parts, selector.variable);
  const placeCuts = step.places.length > 0 ? compilePlaces(step, context) : undefined;
  const partsOf = (edge: number): number => {
    runtime.variables[selector.variable.slot] = edge;
    const parts = evaluateParts();
    if (placeCuts && parts !== step.places.length + 1) fail(span, "placeCount", { parts, places: step.places.length });
    runtime.map.reserve(parts - 1);
    return parts;
  };
  return () => {
    const edges = select();
    if (edges.length === 0) return 0;
    const parts = partsVary ? edges.map(partsOf) : partsOf(edges[0]);
    splitEdges(runtime.map, { edges, parts, places: placeCuts?.(edges), isEvery: !selector.condition });
    return typeof parts === "number" ? (parts > 1 ? edges.length : 0) : parts.filter((count) => count > 1).length;
  };
}

/** A cut is given as a fraction or as a position, and the other is worked out. */
function compilePlaces(
  { selector, places, span }: Of<Step, "split">,
  context: Context,
): (edges: Int32Array) => Float64Array {
  const { runtime } = context;
  const where = (): string =>
    ` of a cut in the edge at ${context.placeOf(runtime.variables[selector.variable.slot], EDGE)}`;
  const cuts = places.map((term) => ({
    isPoint: term.type === "vec",
    evaluate: context.storable(term, { name: "the place", type: term.type === "vec" ? "vec" : "real" }, span, where),
  }));
  return (edges) => {
    const found = new Float64Array(4 * cuts.length * edges.length);
    let at = 0;
    for (const edge of edges) {
      runtime.variables[selector.variable.slot] = edge;
      const start = runtime.map.point(edge);
      const along = subtract(runtime.map.point(runtime.map.alpha(0, edge)), start);
      for (const { isPoint, evaluate } of cuts) {
        const numbers = evaluate();
        const point: Vec = isPoint ? vecAt(numbers, 0) : add(start, scale(along, numbers[0]));
        found[at] = isPoint ? fractionAlong(point, start, along) : numbers[0];
        found.set(point, at + 1);
        at += 4;
      }
    }
    return found;
  };
}

export function compileSet({ selector, attribute, value, span }: Of<Step, "set">, context: Context): Edit {
  const { runtime } = context;
  const select = context.selection(selector);
  const evaluate = atEachCell(context.compiler, value, selector.variable);
  const index = runtime.need(attribute);
  const width = widthOfType(attribute.type);
  const isAtLeastOne = isSpacing(attribute);
  return () => {
    const cells = select();
    const column = runtime.columns[index];
    const values = evaluate(cells);
    let changed = 0;
    let cell = 0;
    const place = (): string => ` at ${context.placeOf(cell, selector.orbit)}`;
    for (let k = 0; k < cells.length; k++) {
      cell = cells[k];
      demandStorable(values, width * k, attribute, span, place);
      if (isAtLeastOne && values[k] < 1)
        fail(span, "outOfRange", {
          what: attribute === GRADING ? "a grading" : "the intervals",
          value: values[k],
          expected: "1 or more",
        });
      let differs = 0;
      const row = column.rowOf(cell);
      for (let c = 0; c < width; c++) if (values[width * k + c] !== column.values[row + c]) differs = 1;
      changed += differs;
    }
    column.storeAll(cells, cells.length, values, 0);
    for (let k = 0; selector.cells === "sheets" && k < cells.length; k++)
      for (const dart of sheetAt(runtime.map, cells[k]).darts) column.store(dart, values, k);
    // Moving vertices can mirror a mesh, and volumes are positively oriented by their shape.
    if (attribute === POSITION && runtime.map.dimension === 3) runtime.map.orientation = "stale";
    return changed;
  };
}

export function compileRemove({ selector, span }: Of<Step, "remove">, context: Context): Edit {
  const select = context.selection(selector);
  return () => {
    const { map } = context.runtime;
    if (selector.orbit !== COMPONENT && selector.orbit !== cellOrbit(map.dimension)) {
      fail(span, "cannotRemove", { cells: selector.cells, dimension: map.dimension });
    }
    const cells = select();
    const cad = modelBehind(map);
    removeCells(map, selector.orbit as number, cells);
    if (map.dartCount === 0) context.emptiedModel ??= cad;
    if (map.dartCount === 0 && map.curving) {
      dropCurving(map);
      context.note(span, "no cell is left, which ends the mid-side nodes");
    }
    const kept = context.emptiedModel?.groupNames ?? [];
    const dropped = map.dartCount === 0 ? dropCarried(map).filter((name) => !kept.includes(name)) : [];
    if (dropped.length > 0)
      context.note(span, `no cell is left, which ends ${some("group or array", dropped, "groups and arrays")}`);
    return cells.length;
  };
}

export function compileGrow({ selector, attribute }: Of<Step, "grow">, context: Context): Edit {
  const { runtime } = context;
  const holds = selector.condition && atEachCell(context.compiler, selector.condition, selector.variable);
  const index = runtime.need(attribute);
  const joining = (cells: Int32Array): Int32Array => (holds ? chosenAmong(cells, holds(cells)) : cells);
  const list = context.selection({ ...selector, condition: undefined });
  return () => grow(runtime.map, runtime.columns[index], list(), joining);
}

export function compileSkin({ selector, span }: Of<Step, "skin">, context: Context): Edit {
  const { runtime } = context;
  const select = context.selection(selector);
  return () => {
    const { map } = runtime;
    if (map.dimension === 2) fail(span, "stopped", { cause: "skin needs volumes, and this mesh is a surface" });
    const volumes = select();
    const dropped = shownGroups(map)
      .filter(({ dimension }) => dimension === 3)
      .map(({ name }) => name);
    map.take(skinOf(map, volumes));
    if (dropped.length > 0) context.note(span, `no volume is left, which ends ${some("group", dropped)}`);
    runtime.use(map);
    return volumes.length;
  };
}
