// The info and convert commands.
import { inspect, labelSheets } from "../gmap/inspection.js";
import { summarize } from "../gmap/summary.js";
import { encodeMesh, type FormatOptions, inFile } from "../mesh-files.js";
import { checkOutput, loadMesh } from "./files.js";
import { keepWarnings, type OutputOptions, print, summaryRows, table, warn } from "./output.js";
import { save } from "./saving.js";

export function info(file: string, options: OutputOptions): void {
  const map = loadMesh(file, warn);
  const summary = { ...summarize(map), ...inspect(map) };
  print(options, summary, table(summaryRows(summary)));
}

export function convert(
  input: string,
  output: string,
  options: OutputOptions & FormatOptions & { sheets?: boolean },
): void {
  const [warnings, say] = keepWarnings();
  checkOutput(output, options);
  const map = loadMesh(input, say);
  if (options.sheets) inFile(input, () => labelSheets(map));
  // Converting changes no cell, so inverted ones are the input's, and get only a warning.
  save(encodeMesh(map, output, { ...options, warn: say }, () => true));
  print(options, { warnings }, []);
}
