// The info and convert commands.
import { inspect, labelSheets } from "../gmap/inspection.js";
import { summarize } from "../gmap/summary.js";
import { encodeMesh, inFile } from "../mesh-files.js";
import { checkOutput, loadMesh, writeAtomically } from "./files.js";
import { keepWarnings, type OutputOptions, print, summaryRows, table, warn } from "./output.js";

export function info(file: string, options: OutputOptions): void {
  const map = loadMesh(file, warn);
  const summary = { ...summarize(map), ...inspect(map) };
  print(options, summary, table(summaryRows(summary)));
}

export function convert(input: string, output: string, options: OutputOptions & { sheets?: boolean }): void {
  const [warnings, say] = keepWarnings();
  checkOutput(output);
  const map = loadMesh(input, say);
  if (options.sheets) inFile(input, () => labelSheets(map));
  // Converting changes no cell, so inverted ones are the input's, and get only a warning.
  writeAtomically(
    output,
    encodeMesh(map, output, say, () => true),
  );
  print(options, { warnings }, []);
}
