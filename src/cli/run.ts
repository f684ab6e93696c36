import { DipusError } from "../base/errors.js";
import { grouped } from "../base/words.js";
import type { TriangulationOptions } from "../brep/triangulation/to-mesh.js";
import { encodeMesh, type FormatOptions } from "../files/meshes.js";
import { brepFormatOf, isWrittenAsBrep } from "../formats/brep-names.js";
import { GMap } from "../gmap/gmap.js";
import { indexedIfPossible } from "../gmap/indexed/to-indexed.js";
import { inspect, labelSheets } from "../gmap/measuring/inspection.js";
import { summaryOf } from "../gmap/measuring/summary.js";
import { meshersOf, prepareRun } from "../language/run/run.js";
import { Refusal } from "../language/run/statements/messages.js";
import type { IndexedMesh } from "../mesh/indexed-mesh.js";
import { minScaledJacobian } from "../mesh/quality/scaled-jacobian.js";
import type { PictureOptions } from "../viewing/picture.js";
import { checkOutput, dartLimit, loadCad, loadMesh, loadRoughly, loadRules } from "./files.js";
import { cadSettings, loaded, prepareMeshing } from "./models.js";
import { keepWarnings, type OutputOptions, print, table, warn } from "./output.js";
import { Progress } from "./progress.js";
import { checkWritable, save } from "./saving.js";
import { summaryRows } from "./summaries.js";

interface Options extends OutputOptions, FormatOptions, PictureOptions, TriangulationOptions {
  model?: string;
  output?: string;
  set?: [string, string][];
  program?: string;
  checkEach?: boolean;
  maxIterations?: number;
  allowInverted?: boolean;
  sheets?: boolean;
  quiet?: boolean;
}

/** A program is not to blame for inverted cells if its input already had an inverted corner. */
function isTangled(input: string): boolean {
  const mesh = indexedIfPossible(loadMesh(input));
  return mesh?.dimension === 3 && mesh.types.some((_, cell) => !(minScaledJacobian(mesh, cell) > 0));
}

/** A refusal of the mesh starts with the name of its file. */
function naming<T>(input: string | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal && input ? new DipusError(error.code, `${input}: error: ${error.message}`) : error;
  }
}

/** If the program needs what is not loaded, it does nothing and returns how to load that. */
export function run(rulesName: string, input: string | undefined, options: Options): (() => Promise<void>) | undefined {
  const { output, quiet } = options;
  const progress = new Progress(!quiet);
  const [warnings, say] = keepWarnings((message) => {
    progress.clear();
    if (!quiet) warn(message);
  });
  const seconds = { read: 0, run: 0, write: 0 };
  const timed = <T>(stage: keyof typeof seconds, work: () => T): T => {
    const start = process.uptime();
    const result = progress.during(work);
    seconds[stage] = Math.round(1000 * (process.uptime() - start)) / 1000;
    return result;
  };

  const rules = loadRules(rulesName);
  const { meshers, startsAnew } = meshersOf(rules.unit, options.program);
  const cuts = meshers.has("cut") || meshers.has("decompose");
  const mayHaveModel = [input, options.model].some((file) => file && (brepFormatOf(file) || /\.gmap$/i.test(file)));
  if ((cuts || meshers.has("hexmesh")) && mayHaveModel && !loaded.canMesh) return prepareMeshing;
  for (const { text } of rules.warnings) say(text);
  let map = Object.assign(new GMap(2), { dartLimit: dartLimit() });
  const execute = prepareRun(rules.unit, {
    ...options,
    isDisposable: true,
    parameters: Object.fromEntries(options.set ?? []),
    cad: options.model === undefined ? undefined : loadCad(options.model, say, options, input !== undefined),
    readShape: (file) => loadMesh(file, say, { ...options, deck: false }),
    onStatement: (place) => progress.show(`${grouped(map.dartCount)} darts  ${place()}`),
    onActivity: (activity) => progress.show(activity, true),
  });
  const piecesFile = cuts && output !== undefined && isWrittenAsBrep(output) ? output : undefined;
  if (piecesFile) checkWritable(piecesFile);
  else if (output !== undefined) checkOutput(output, options);
  if (input !== undefined)
    map = timed("read", () =>
      (startsAnew ? loadRoughly : loadMesh)(input, say, { ...options, foresee: execute.foresee }),
    );
  const { report, notes } = timed("run", () => naming(input, () => execute(map)));
  for (const note of notes) say(note);
  if (input === undefined && map.dartCount === 0)
    throw new DipusError("usage", `${rulesName} makes no mesh of its own; give it one to work on`);
  const legend: string[] = [];
  let listed: IndexedMesh | undefined;
  if (piecesFile) {
    const { modelOf, writeBrep } = loaded.files!;
    const name = piecesFile;
    timed("write", () =>
      save(new Map([[name, [writeBrep(modelOf(map)!, name, { warn: say, unit: cadSettings.unit })]]])),
    );
  } else if (output !== undefined) {
    if (options.sheets) labelSheets(map);
    progress.show(`writing ${output}`);
    const mayBeInverted = (): boolean => options.allowInverted || (input !== undefined && isTangled(input));
    const picture = { ...options, onLegend: (text: string) => legend.push(text) };
    const onListed = (mesh: IndexedMesh): void => void (listed = mesh);
    timed("write", () => save(encodeMesh(map, output, { ...options, picture, warn: say, onListed }, mayBeInverted)));
  }
  if (quiet && !options.json) return undefined;

  progress.show("counting cells");
  const mesh = progress.during(() => summaryOf(map, listed ?? indexedIfPossible(map)));
  const reported = Object.entries(report).map(([name, value]): [string, string] => [name, String(value)]);
  const ending = output === undefined ? "Nothing was written; name a file with -o." : `Wrote ${output}.`;
  const whole = options.json && { ...mesh, ...progress.during(() => inspect(map)) };
  print(options, { mesh: whole, report, seconds, warnings }, [
    ...table([...summaryRows(mesh), ...reported]),
    ...legend,
    ending,
  ]);
  return undefined;
}
