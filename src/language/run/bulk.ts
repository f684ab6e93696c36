// Evaluates one expression at many cells: by its plain code on all threads, and in the usual way where that gives up.
import { once } from "../../base/lookup.js";
import { inBatches, type Kernel, machine, PAGE_BYTES } from "../../gmap/machine.js";
import { type Generated, specialised } from "../../gmap/specialising.js";
import { type Term, type Variable, widthOfType } from "../model.js";
import type { Compiled } from "./compiler.js";
import { plainCode } from "./plain-code.js";
import type { Runtime } from "./runtime.js";

interface Job {
  source: string;
  darts: Int32Array;
  /** The links and the slots; and the other arguments of the code. */
  lasting: Int32Array[];
  arrays: ArrayBufferView[];
  /** By batch: whether it gave up on some cell. */
  undone: Uint8Array;
}

/** In cells. Fewer than a batch are not worth code of their own. */
const BATCH = 2 ** 10;

export const valueKernel: Kernel<Job> = ({ source, darts, lasting, arrays, undone }) => {
  const run: Generated<boolean> = specialised(source, lasting, {});
  return inBatches(darts.length, BATCH, (from, to, batch) => {
    undone[batch] = Number(!run(from, to, darts, ...arrays));
  });
};

/**
 * Gives what fills a target with the values of a term at each of some darts, or returns false if it has no quick way.
 * `evaluate` is the term's usual code, which is also what reports a value that cannot be stored.
 */
export function inBulk(
  runtime: Runtime,
  term: Term,
  variable: Variable,
  evaluate: Compiled,
): (darts: Int32Array, target: Float64Array) => boolean {
  const codeFor = once((dimension: number) => plainCode(term, variable, dimension));
  const width = widthOfType(term.type);
  return (darts, target) => {
    const { map, variables } = runtime;
    if (darts.length < BATCH) return false;
    const code = codeFor(map.dimension);
    if (!code) return false;
    const columns = code.attributes.map((spec, k) => (k === 0 ? map.position : runtime.columns[runtime.need(spec)]));
    const lasting = [map.links, ...columns.map(({ layer }) => layer.slotOf)];
    const arrays = [target, variables, ...columns.map(({ values }) => values)];
    const batches = Math.ceil(darts.length / BATCH);
    const undone = new Uint8Array(machine.allocate(PAGE_BYTES + batches));
    machine.share(valueKernel, { source: code.source, darts, lasting, arrays, undone }, batches, [target, undone]);
    for (let batch = undone.indexOf(1); batch >= 0; batch = undone.indexOf(1, batch + 1)) {
      for (let k = batch * BATCH; k < Math.min(darts.length, (batch + 1) * BATCH); k++) {
        if (!Number.isNaN(target[width * k])) continue;
        variables[variable.slot] = darts[k];
        const numbers = evaluate();
        for (let c = 0; c < width; c++) target[width * k + c] = numbers[c];
      }
    }
    return true;
  };
}
