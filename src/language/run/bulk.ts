// Evaluates one expression at many cells: by its plain code on all threads, and in the usual way where that gives up.
import { once } from "../../base/lookup.js";
import { inBatches, type Kernel, machine, PAGE_BYTES } from "../../gmap/machine.js";
import { type Generated, specialised } from "../../gmap/specialising.js";
import type { Expression } from "../../rewrite/schemes/assignments.js";
import { type Term, type Variable, widthOfType } from "../model.js";
import { isFaceCentre, plainCode } from "./plain-code.js";
import type { Compiled } from "./portable.js";
import type { Runtime } from "./runtime.js";

interface Job {
  source: string;
  darts: Int32Array;
  /** The links, slots and values; and the other arguments of the code. */
  lasting: (Int32Array | Float64Array)[];
  args: (number | ArrayBufferView)[];
  /** By batch: whether it gave up on some cell. */
  undone: Uint8Array;
}

/** In cells. Fewer than a batch are not worth code of their own. */
const BATCH = 2 ** 10;

export const valueKernel: Kernel<Job> = ({ source, darts, lasting, args, undone }) => {
  const run: Generated<boolean> = specialised(source, lasting, {});
  return inBatches(darts.length, BATCH, (from, to, batch) => {
    undone[batch] = Number(!run(from, to, darts, ...args));
  });
};

/** `evaluate` is the term's usual code, which is also what reports a value that cannot be stored. */
export function inBulk(
  runtime: Runtime,
  term: Term,
  variable: Variable,
  evaluate: Compiled,
): Pick<Expression, "values" | "isCentre"> {
  const codeFor = once((dimension: number) =>
    once((hasCentres: boolean) => plainCode(term, variable, dimension, hasCentres)),
  );
  const width = widthOfType(term.type);
  const values: Expression["values"] = (darts, target, centres) => {
    const { map, variables } = runtime;
    if (darts.length < BATCH) return undefined;
    const code = codeFor(map.dimension)(centres !== undefined);
    if (!code) return undefined;
    const columns = code.attributes.map((spec, k) => (k === 0 ? map.position : runtime.columns[runtime.need(spec)]));
    const lasting = [map.links, ...columns.flatMap(({ layer, values }) => [layer.slotOf, values])];
    const { start = 0, stride = 0 } = centres ?? {};
    const args = [start, stride, target, variables];
    const batches = Math.ceil(darts.length / BATCH);
    const undone = new Uint8Array(machine.allocate(PAGE_BYTES + batches));
    machine.share(valueKernel, { source: code.source, darts, lasting, args, undone }, batches, [target, undone]);
    for (let batch = undone.indexOf(1); batch >= 0; batch = undone.indexOf(1, batch + 1)) {
      for (let k = batch * BATCH; k < Math.min(darts.length, (batch + 1) * BATCH); k++) {
        if (!Number.isNaN(target[width * k])) continue;
        variables[variable.slot] = darts[k];
        const numbers = evaluate();
        for (let c = 0; c < width; c++) target[width * k + c] = numbers[c];
      }
    }
    return !undone.includes(1);
  };
  return { values, isCentre: isFaceCentre(term, variable) };
}
