// The info and convert commands.
import { summarize } from "../gmap/summary.js";
import { encodeMesh } from "../mesh-files.js";
import { checkOutput, loadMesh, writeAtomically } from "./files.js";
import { keepWarnings, type OutputOptions, print, summaryRows, table, warn } from "./output.js";

export function info(file: string, options: OutputOptions): void {
  const summary = summarize(loadMesh(file, warn));
  print(options, summary, table(summaryRows(summary)));
}

export function convert(input: string, output: string, options: OutputOptions): void {
  const [warnings, say] = keepWarnings();
  checkOutput(output);
  // Converting changes no cell, so inverted ones are the input's, and get only a warning.
  writeAtomically(
    output,
    encodeMesh(loadMesh(input, say), output, say, () => true),
  );
  print(options, { warnings }, []);
}
