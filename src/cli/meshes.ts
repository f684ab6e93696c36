// The info and convert commands.
import type { TriangulationOptions } from "../brep/triangulation/to-mesh.js";
import { encodeMesh, type FormatOptions, inFile, warnOf } from "../files/meshes.js";
import { summarizeWireframe } from "../files/wireframes.js";
import { brepFormatOf, isWrittenAsBrep } from "../formats/brep-names.js";
import { inspect, labelSheets } from "../gmap/measuring/inspection.js";
import { summarize } from "../gmap/measuring/summary.js";
import type { PictureOptions } from "../viewing/picture.js";
import { checkInput, checkOutput, loadBrep, loadMesh } from "./files.js";
import { cadSettings, loaded } from "./models.js";
import { keepWarnings, type OutputOptions, print, table, warn } from "./output.js";
import { checkWritable, save } from "./saving.js";
import { brepRows, summaryRows, wireframeRows } from "./summaries.js";

export function info(file: string, options: OutputOptions): void {
  if (brepFormatOf(file)) {
    const summary = loaded.checks!.summarizeBrep(loadBrep(file, warn));
    return print(options, summary, table(brepRows(summary)));
  }
  const map = loadMesh(file, warn, { wireframe: true });
  if (map.metadata?.wireframe) {
    const summary = summarizeWireframe(map.metadata.wireframe);
    return print(options, summary, table(wireframeRows(summary)));
  }
  const summary = { ...summarize(map), ...inspect(map) };
  print(options, summary, table(summaryRows(summary)));
}

export function convert(
  input: string,
  output: string,
  options: OutputOptions & FormatOptions & PictureOptions & TriangulationOptions & { sheets?: boolean },
): void {
  const [warnings, say] = keepWarnings();
  const legend: string[] = [];
  checkInput(input, ".jme");
  if (brepFormatOf(input) && isWrittenAsBrep(output)) {
    checkWritable(output);
    const brep = loadBrep(input, say);
    // STEP's writer says for itself what it cannot take.
    if (brepFormatOf(output) === "xml")
      for (const { message } of loaded.checks!.findFaults(brep).slice(0, 10)) warnOf(input, say)(message);
    save(new Map([[output, [loaded.files!.writeBrep(brep, output, { warn: say, unit: cadSettings.unit })]]]));
  } else {
    checkOutput(output, options);
    // One face that cannot be triangulated does not take the rest of a model with it.
    const map = loadMesh(input, say, { ...options, needsEveryFace: false, wireframe: true });
    if (options.sheets) inFile(input, () => labelSheets(map));
    const picture = { ...options, onLegend: (text: string) => legend.push(text) };
    // Converting changes no cell, so inverted ones are the input's, and get only a warning.
    save(encodeMesh(map, output, { ...options, picture, warn: say }, () => true));
  }
  print(options, { warnings }, legend);
}
