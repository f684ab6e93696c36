// Evaluates one expression at each of many cells, on all threads where its code can go there.
import { once } from "../../base/lookup.js";
import { machine, sharedBytes } from "../../gmap/machine.js";
import { serialOf } from "../../gmap/specialising.js";
import { type Term, type Variable, widthOfType } from "../model.js";
import type { Compiler } from "./compiler.js";
import {
  BATCH_CELLS,
  batchesOf,
  evaluateAll,
  expressionKernel,
  portableCalls,
  type PortableJob,
  type Task,
} from "./portable.js";
import type { Runtime } from "./runtime.js";

/** Gives a row of numbers for each cell. It throws the error of the first cell that has one. The next call may overwrite the rows. */
export type EachCell = (cells: Int32Array) => Float64Array;

/** Fewer cells are evaluated one after the other, with no set-up. */
const MANY_CELLS = 2 * BATCH_CELLS;

function portableRun(
  runtime: Runtime,
  hasShapes: boolean,
): Omit<PortableJob, keyof Task | "source" | "functions" | "undone"> {
  const { map, variables, shapes } = runtime;
  const { dimension, links, flags, size } = map;
  return {
    run: serialOf(runtime),
    dimension,
    links,
    flags,
    size,
    variables,
    layers: map.layers.map(({ orbit, slotOf, slots, room, attributes }) => ({
      orbit,
      slotOf,
      slots,
      room,
      attributes: attributes.map(({ spec, values }) => ({ spec, values })),
    })),
    columns: runtime.columns.map((column) => [
      map.layers.indexOf(column.layer),
      column.layer.attributes.indexOf(column),
    ]),
    shapes: shapes.all.map((own) => {
      const shape = hasShapes ? own.portable : undefined;
      return (
        shape && {
          number: serialOf(own),
          shape: { ...shape, points: machine.shared(shape.points), corners: machine.shared(shape.corners) },
        }
      );
    }),
  };
}

export function atEachCell(compiler: Compiler, term: Term, { slot }: Variable): EachCell {
  const { runtime } = compiler;
  const source = compiler.sourceOf(term);
  const evaluate = compiler.compile(term, source);
  const callsOf = once(() => portableCalls(source, compiler.sources));
  const width = widthOfType(term.type);
  // Code that only reads attributes and computes is quicker than handing it out.
  const isSlow = /r\.(measurer|shapes|queries)|functions\[/.test(source);
  const few = new Float64Array(width * MANY_CELLS);
  return (cells) => {
    const { map, variables } = runtime;
    if (cells.length <= MANY_CELLS) {
      evaluateAll({ cells, slot, width, target: few }, 0, cells.length, variables, evaluate);
      return few;
    }
    const target = new Float64Array(machine.allocate(8 * width * cells.length));
    const task: Task = { cells, slot, width, target };
    const batches = Math.ceil(cells.length / BATCH_CELLS);
    const undone = sharedBytes(batches).fill(1, 0, batches);
    const functions = isSlow && callsOf();
    if (functions) {
      const hasShapes = [source, ...functions.map(([, code]) => code)].some((code) => code.includes("r.shapes"));
      const job = {
        ...task,
        cells: machine.shared(cells),
        ...portableRun(runtime, hasShapes),
        source,
        functions,
        undone,
      };
      const needed = [target, undone, map.links, map.flags, ...map.layers.map(({ slotOf }) => slotOf)];
      machine.share(expressionKernel, job, batches, needed, batchesOf(job, variables, evaluate));
    }
    for (let batch = undone.indexOf(1); batch >= 0; batch = undone.indexOf(1, batch + 1))
      evaluateAll(task, batch * BATCH_CELLS, Math.min(cells.length, (batch + 1) * BATCH_CELLS), variables, evaluate);
    return target;
  };
}

/** The cells whose rows are not 0. */
export function chosenAmong(cells: Int32Array, rows: Float64Array): Int32Array {
  let count = 0;
  for (let k = 0; k < cells.length; k++) if (rows[k]) count++;
  const chosen = new Int32Array(count);
  for (let k = 0, at = 0; at < count; k++) if (rows[k]) chosen[at++] = cells[k];
  return chosen;
}
