// Runs the code of an expression on any thread. There it sees a copy of the run that has only the map, the variables and the shapes.
import { IntList } from "../../base/lists.js";
import { obtain } from "../../base/lookup.js";
import type { PortableShape } from "../../geometry/shapes/shape.js";
import { TriangleSurface } from "../../geometry/shapes/surface.js";
import { Attribute, type AttributeSpec, Layer, widthOf } from "../../gmap/attributes/attributes.js";
import { GMap, SEEN, VOLUME } from "../../gmap/gmap.js";
import { inBatches, type Kernel } from "../../gmap/machine.js";
import { compiledWalk } from "../../gmap/measuring/compiled-walks.js";
import { Measurer } from "../../gmap/measuring/measurer.js";
import { Qualities } from "./qualities.js";
import { Shapes } from "./shapes.js";

/** Evaluates an expression. The result is overwritten by the next evaluation. */
export type Compiled = () => Float64Array;

/** Makes a function of the statements that an emitter has written. They know the run as `r`. */
export function instantiate(source: string, run: object): Compiled {
  const factory = `"use strict"; const { variables, result, stack, functions } = r; return () => {\n${source}\n};`;
  return new Function("r", "compiledWalk", factory)(run, compiledWalk);
}

/** All that a copy of the run has. */
const OFFERED =
  /\br\.(map\.(links|flags|dimension|layers|vertices|alpha|point)|measurer\.|queries\.qualities|columns|has|shapes\.(all|distance|crossing))/g;

/** The code of each function that some code calls, directly or not, by its number. Nothing if any needs more than a copy of the run has. */
export function portableCalls(source: string, functions: readonly string[]): [number, string][] | undefined {
  const called = new Map([[-1, source]]);
  for (const code of called.values()) {
    if (/\br\./.test(code.replace(OFFERED, ""))) return undefined;
    for (const [, number] of code.matchAll(/functions\[(\d+)\]/g)) called.set(+number, functions[+number]);
  }
  return [...called].slice(1);
}

/** An expression at each of some cells, of which each gets a row of `target`. */
export interface Task {
  cells: Int32Array;
  /** Of the variable that takes each. */
  slot: number;
  width: number;
  target: Float64Array;
}

export const BATCH_CELLS = 256;

export function evaluateAll(
  { cells, slot, width, target }: Task,
  from: number,
  to: number,
  variables: Float64Array,
  evaluate: Compiled,
): void {
  for (let k = from; k < to; k++) {
    variables[slot] = cells[k];
    const numbers = evaluate();
    for (let c = 0; c < width; c++) target[width * k + c] = numbers[c];
  }
}

export interface PortableJob extends Task, Pick<GMap, "dimension" | "links" | "flags" | "size"> {
  /** It tells one run from another. */
  run: number;
  source: string;
  functions: [number, string][];
  variables: Float64Array;
  layers: PortableLayer[];
  /** For each column of the run: the numbers of its layer, and of its attribute there. */
  columns: [number, number][];
  /** `number` tells one shape from another. */
  shapes: ({ number: number; shape: PortableShape } | undefined)[];
  /** By batch: 1 if it has met something that is the main thread's to deal with, such as an error. */
  undone: Uint8Array;
}

interface PortableLayer extends Pick<Layer, "orbit" | "slotOf" | "slots" | "room"> {
  attributes: { spec: AttributeSpec; values: Float64Array }[];
}

class RunCopy {
  map!: GMap;
  measurer!: Measurer;
  queries!: { qualities: Qualities };
  columns: Attribute[] = [];
  readonly variables: Float64Array;
  readonly result = new Float64Array(widthOf("mat"));
  readonly stack = new IntList();
  readonly functions: Compiled[] = [];
  readonly shapes = new Shapes();
  private surfaces = new Map<string, TriangleSurface>();
  private readonly compiled = new Map<string, Compiled>();
  /** Walks mark darts in these, so each thread has its own. */
  private flags = new Uint8Array(0);

  constructor(
    readonly run: number,
    slots: number,
  ) {
    this.variables = new Float64Array(slots);
  }

  has(orbit: unknown): boolean {
    return this.map.dimension === 3 || orbit !== VOLUME;
  }

  private copyFlags({ flags, size }: PortableJob): Uint8Array {
    if (this.flags.length < size) this.flags = new Uint8Array(8 * Math.ceil(size / 4));
    const [from, to] = [flags, this.flags].map(({ buffer }) => new Int32Array(buffer, 0, size >> 2));
    for (let k = 0; k < from.length; k++) to[k] = from[k] & ~(SEEN * 0x01010101);
    for (let dart = size & ~3; dart < size; dart++) this.flags[dart] = flags[dart] & ~SEEN;
    return this.flags;
  }

  private takeShapes({ shapes }: PortableJob): void {
    const known = this.surfaces;
    this.surfaces = new Map();
    this.shapes.all.length = 0;
    for (const [k, own] of shapes.entries()) {
      if (!own) continue;
      const key = `${own.number} ${own.shape.oriented}`;
      this.shapes.all[k] = obtain(this.surfaces, key, () => known.get(key) ?? TriangleSurface.from(own.shape));
    }
  }

  /** Becomes the run as it is for a job, and gives the job's expression. */
  take(job: PortableJob): Compiled {
    const { dimension, links, size } = job;
    const layers = job.layers.map(({ orbit, attributes, ...rest }) => {
      const layer = new Layer(orbit, 0);
      for (const { spec, values } of attributes)
        layer.attributes.push(Object.assign(new Attribute(spec, layer), { values }));
      return Object.assign(layer, rest);
    });
    this.map = Object.assign(new GMap(dimension), { links, flags: this.copyFlags(job), size, layers });
    this.measurer = new Measurer(this.map);
    this.queries = { qualities: new Qualities(this.map) };
    this.columns = job.columns.map(([layer, attribute]) => layers[layer]?.attributes[attribute]);
    this.variables.set(job.variables);
    this.stack.length = 0;
    this.takeShapes(job);
    const compile = (source: string): Compiled => obtain(this.compiled, source, () => instantiate(source, this));
    for (const [number, source] of job.functions) this.functions[number] = compile(source);
    return compile(job.source);
  }
}

/** That of the last job, whose code V8 may have optimised. */
let copy: RunCopy | undefined;

/** Does the batches of a job on a thread whose expression is `evaluate`. After an error it does no more. */
export function batchesOf(
  job: Task & Pick<PortableJob, "undone">,
  variables: Float64Array,
  evaluate: Compiled,
): (batch: number) => void {
  let hasFailed = false;
  return inBatches(job.cells.length, BATCH_CELLS, (from, to, batch) => {
    try {
      if (!hasFailed) evaluateAll(job, from, to, variables, evaluate);
    } catch {
      hasFailed = true;
    }
    job.undone[batch] = Number(hasFailed);
  });
}

export const expressionKernel: Kernel<PortableJob> = (job) => {
  if (copy?.run !== job.run) copy = new RunCopy(job.run, job.variables.length);
  const evaluate = copy.take(job);
  return batchesOf(job, copy.variables, evaluate);
};
