// `convert`, from a Jerboa modeler to a rule file.
import { DipusError } from "../base/errors.js";
import { counted } from "../base/words.js";
import { warnOf } from "../files/meshes.js";
import { importJerboa } from "../jerboa/import.js";
import { readBytes } from "../node/disk.js";
import { keepWarnings, type OutputOptions, print } from "./output.js";
import { checkWritable, save } from "./saving.js";

export function convertModeler(input: string, output: string, options: OutputOptions): void {
  if (!/\.rules$/i.test(output)) throw new DipusError("usage", `${input} holds rules, so it converts to a .rules file`);
  checkWritable(output);
  const [warnings, say] = keepWarnings();
  const { text, imported, skipped } = importJerboa(readBytes(input), input, warnOf(input, say));
  if (imported.length === 0 && skipped.length > 0) process.exitCode = 1;
  else save(new Map([[output, [new TextEncoder().encode(text)]]]));
  const tally = `${imported.length} of ${counted(imported.length + skipped.length, "rule")}`;
  print(options, { imported, skipped, warnings }, [
    process.exitCode ? "No rule could be imported, so nothing was written." : `Wrote ${tally} to ${output}.`,
  ]);
}
