// The B-reps that commands read. Their code is loaded only if a command names one, and OpenCascade only for STEP.
import { brepFormatOf } from "../formats/brep-names.js";
import type { Kernel } from "../formats/step/kernel.js";

/** What `prepareFor` has loaded. A command cannot wait, so this is done before it starts. */
export const loaded: {
  files?: typeof import("../brep-files.js");
  checks?: typeof import("../brep/summary.js") & typeof import("../brep/checks.js");
  readCad?: typeof import("../formats/brep-xml/stored.js").readStoredCad;
  kernel?: Kernel;
} = {};

export async function prepareFor(inputs: readonly string[], outputs: readonly string[] = []): Promise<void> {
  if (inputs.some((name) => /\.gmap$/i.test(name)))
    loaded.readCad = (await import("../formats/brep-xml/stored.js")).readStoredCad;
  if (![...inputs, ...outputs].some(brepFormatOf)) return;
  const kernel = inputs.some((name) => brepFormatOf(name) === "step")
    ? (await import("../formats/step/kernel.js")).loadKernel()
    : undefined;
  loaded.files = await import("../brep-files.js");
  loaded.checks = { ...(await import("../brep/summary.js")), ...(await import("../brep/checks.js")) };
  loaded.kernel = await kernel;
}
