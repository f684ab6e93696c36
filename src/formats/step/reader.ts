// STEP, as ISO 10303-21 has it. Assemblies are flattened, and lengths become millimetres.
import type { TopoDS_Shape } from "replicad-opencascadejs";
import { DipusError, type Warn } from "../../base/errors.js";
import { decodeText } from "../../base/text.js";
import type { Brep } from "../../brep/brep.js";
import { MAX_DEPTH, MAX_STEP_BYTES } from "../limits.js";
import { Job, type OpenCascade } from "./open-cascade.js";
import { brepOf } from "./shapes.js";

const PATH = "/part.step";

export function shapeOf(job: Job, text: string, fail: (cause: string, line?: number) => never): TopoDS_Shape {
  const { oc, log } = job;
  const reader = job.keep(new oc.STEPControl_Reader());
  oc.FS.writeFile(PATH, text);
  const status = reader.ReadFile(PATH);
  oc.FS.unlink(PATH);
  const [, line, cause] = /Line (\d+): (.*?)\s*\*/.exec(log.join("\n")) ?? [];
  if (status !== "IFSelect_RetDone" || line)
    fail(cause?.toLowerCase() ?? "this is not a STEP file that can be read", line ? Number(line) - 1 : undefined);
  if (log.some((message) => message.includes("Incorrect Syntax"))) fail("a record's syntax is incorrect");
  reader.TransferRoots();
  return job.keep(reader.OneShape());
}

/** The text with its comments and strings blanked, line for line. */
function recordsOf(text: string): string {
  return text.replace(/\/\*[^]*?(\*\/|$)|'[^']*'/g, (match) => match.replace(/[^\n]/g, " "));
}

/** The kernel mends what it can and drops the rest without a word, so what can be seen in the text is refused here. */
function checkRecords(records: string, fail: (cause: string, line?: number) => never): void {
  const lineAt = (at: number): number => records.slice(0, at).split("\n").length;
  if (!/^\s*ISO-10303-21\s*;/i.test(records)) fail("a STEP file starts with ISO-10303-21", 1);
  if (!/END-ISO-10303-21/i.test(records)) fail("the file is cut short", lineAt(records.length));
  for (let at = 0, depth = 0; at < records.length; at++) {
    depth += Number(records[at] === "(") - Number(records[at] === ")");
    if (depth > MAX_DEPTH) fail(`brackets are nested more than ${MAX_DEPTH} deep`, lineAt(at));
    if (depth < 0 || (depth > 0 && records[at] === ";")) fail("the brackets of this record do not match", lineAt(at));
  }
  const stray = /[^ -~\t\n]/.exec(records.slice(0, records.search(/END-ISO-10303-21/i)));
  if (stray) fail("this character may stand only in a string or a comment", lineAt(stray.index));
  const odd = /;\s*(#(?!\d+\s*=\s*[a-z!(]))/di.exec(records);
  if (odd) fail("a record starts with its number, an equals sign and its type", lineAt(odd.indices![1]![0]));
  // On a number whose square is infinite the kernel may never return.
  const huge = /\d\.\d*e\+?0*(1[5-9]\d|[2-9]\d\d|[1-9]\d{3})/i.exec(records);
  if (huge) fail("a number may be 1e150 at most", lineAt(huge.index));
  const defined = new Set(Array.from(records.matchAll(/#(\d+)\s*=/g), ([, number]) => Number(number)));
  for (const { 1: number, index } of records.matchAll(/#(\d+)/g))
    if (Number(number) > 0 && !defined.has(Number(number))) fail(`there is no record #${number}`, lineAt(index));
}

export function readStep(kernel: OpenCascade, bytes: Uint8Array, file: string, warn: Warn): Brep {
  let placed = false;
  const fail = (cause: string, line?: number): never => {
    placed = true;
    throw new DipusError("format", `${file}${line ? `:${line}:1` : ""}: error: ${cause}`);
  };
  if (bytes.length > MAX_STEP_BYTES)
    throw new DipusError("limit", `${file}: error: a STEP file may have 128 MiB at most`);
  const text = decodeText(bytes).replace(/\r\n?/g, "\n");
  const records = recordsOf(text);
  checkRecords(records, fail);
  try {
    return Job.run(kernel, (job) => {
      const shape = shapeOf(job, text, fail);
      const declared = records.match(/\b(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS)\s*\(\s*,/gi)?.length ?? 0;
      if (job.partsOf(shape, "TopAbs_SOLID").length < declared)
        fail("a solid is damaged: its faces cannot be read, or do not close");
      return brepOf(job, shape, warn);
    });
  } catch (error) {
    if (error instanceof DipusError && !placed) fail(error.message);
    throw error;
  }
}
