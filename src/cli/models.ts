// Loads large code only for the commands that need it. That for B-reps is loaded if a command names one or a .gmap,
// OpenCascade to read STEP and .brep or to cut or hex-mesh a model, and NetCDF for Exodus.
import * as fs from "node:fs";
import type { Unit } from "../base/units.js";
import { brepFormatOf, needsKernel } from "../formats/brep-names.js";
import { isExodus } from "../formats/exodus/libraries.js";
import type { OpenCascade } from "../formats/step/open-cascade.js";
import type { Progress } from "./progress.js";
import { USUAL_KERNEL_LIMIT, withinLimit } from "./watchdog.js";

/** The options of a command that hold for every CAD file that it names. */
export const cadSettings: { unit?: Unit; kernelLimit?: number; quiet?: boolean; allowDamaged?: boolean } = {};

/** While a CAD file is read: how to show what OpenCascade is doing. */
export const reading: { show?: Progress["show"] } = {};

/** What `prepareFor` has loaded. A command cannot wait, so this is done before it starts. */
export const loaded: {
  files?: typeof import("../files/breps.js");
  checks?: typeof import("../brep/summary.js") & typeof import("../brep/checks.js");
  readCad?: typeof import("../formats/brep-xml/stored.js").readStoredCad;
  kernel?: OpenCascade;
  canMesh?: boolean;
} = {};

/** About how many bytes of its code a function of OpenCascade runs before V8 optimises it. V8's own 1.8 million doubles a short command. */
const TIERING_BUDGET = 2e8;

/**
 * The code for models is long, and much of it is just hot enough to be optimised. That takes more of the processor than a small job itself does,
 * so V8 is told to copy less code while it does so.
 */
async function optimiseLightly(): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=200");
  setFlagsFromString("--no-turbo-loop-peeling");
}

async function startKernel(): Promise<OpenCascade> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET}`);
  // A run calls few of its functions, so each is validated when it is first called.
  setFlagsFromString("--wasm-lazy-validation");
  const { loadOpenCascade, parseOneRecord } = await import("../formats/step/load-open-cascade.js");
  const kernel = await loadOpenCascade();
  // One function of the parser is so large that optimising it takes two seconds. All others would wait for that, and so
  // would the exit. A function that is first called while this filter is set is never optimised.
  setFlagsFromString("--wasm-tier-up-filter=0");
  parseOneRecord(kernel);
  setFlagsFromString("--wasm-tier-up-filter=-1");
  kernel.watchdog = (activity, call) => {
    reading.show?.(activity, true);
    return withinLimit(cadSettings.kernelLimit ?? USUAL_KERNEL_LIMIT, activity, call);
  };
  return kernel;
}

/** For a program that cuts a model, or meshes it with hexahedra. */
export async function prepareMeshing(): Promise<void> {
  const [files, kernel] = await Promise.all([import("../files/breps.js"), startKernel()]);
  await files.loadMeshing();
  Object.assign(loaded, { files, kernel, canMesh: true });
}

/** The first bytes of a file; nothing if it is a pipe, which would lose them. Whoever reads the file reports any fault. */
function startOf(name: string): Uint8Array | undefined {
  const bytes = new Uint8Array(4);
  try {
    if (!fs.statSync(name).isFile()) return undefined;
    const file = fs.openSync(name, "r");
    fs.readSync(file, bytes);
    fs.closeSync(file);
    return bytes;
  } catch {
    return undefined;
  }
}

export async function prepareFor(inputs: readonly string[], outputs: readonly string[] = []): Promise<void> {
  for (const name of inputs.filter(isExodus))
    await (await import("../formats/exodus/loading.js")).loadExodus(startOf(name));
  if (inputs.some((name) => /\.gmap$/i.test(name)))
    loaded.readCad = (await import("../formats/brep-xml/stored.js")).readStoredCad;
  if (![...inputs, ...outputs].some(brepFormatOf)) return;
  await optimiseLightly();
  const kernel = inputs.some(needsKernel) ? startKernel() : undefined;
  const parts = [
    import("../files/breps.js"),
    import("../brep/summary.js"),
    import("../brep/checks.js"),
    kernel,
  ] as const;
  const [files, summary, checks, started] = await Promise.all(parts);
  Object.assign(loaded, { files, checks: { ...summary, ...checks }, kernel: started });
}
