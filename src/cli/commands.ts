// The command line: options and exit status. Each command is loaded when it is called, so that --help answers at once.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { DipusError, isOutOfMemory } from "../base/errors.js";
import { UNITS } from "../base/units.js";
import { brepFormatOf } from "../formats/brep-names.js";
import { useMachine } from "../gmap/machine.js";
import { interruptibly } from "./interruption.js";
import { cadSettings, loaded, prepareFor } from "./models.js";
import { errorText } from "./output.js";
import { USUAL_KERNEL_LIMIT } from "./watchdog.js";

const { version, description } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));

function addSetting(text: string, settings: [string, string][] = []): [string, string][] {
  const at = text.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as name=value.");
  return [...settings, [text.slice(0, at).trim(), text.slice(at + 1)]];
}

function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("It must be a whole number from 1.");
  return Number(text);
}

function positiveNumber(text: string): number {
  if (!(Number(text) > 0 && Number(text) < Infinity)) throw new InvalidArgumentError("It must be a number above 0.");
  return Number(text);
}

function order(text: string): number {
  if (text !== "1" && text !== "2") throw new InvalidArgumentError("It must be 1 or 2.");
  return Number(text);
}

function port(text: string): number {
  if (positiveInteger(text) > 65535) throw new InvalidArgumentError("It must be 65535 at most.");
  return Number(text);
}

function numbers(text: string, ...counts: number[]): number[] {
  const found = text.split(",").map((word) => (word.trim() === "" ? NaN : Number(word)));
  if (counts.includes(found.length) && found.every(Number.isFinite)) return found;
  throw new InvalidArgumentError(`It must be ${counts.join(" or ")} numbers with commas between them.`);
}

function cut(text: string): { along: number[]; share: number } {
  const [x, y, z, share = 0.5] = numbers(text, 3, 4);
  return { along: [x, y, z], share };
}

function orbitLabels(text: string): number[] {
  const inside = text.replace(/\s/g, "").replace(/^<(.*)>$/, "$1");
  if (!/^(none|[0-3](,[0-3])*)?$/.test(inside))
    throw new InvalidArgumentError("It must be links from 0 to 3 with commas between them, or none.");
  return [0, 1, 2, 3].filter((label) => inside.includes(String(label)));
}

/** An action that loads its command and what its files need, and lets Ctrl-C stop it. A command that finds it needs more returns how to load that. */
function loading<A extends unknown[]>(
  load: (first: string) => Promise<(...args: A) => unknown>,
): (...args: A) => Promise<void> {
  return async (...args) => {
    const called = args.at(-1) as Command;
    const { model = [], set = [], unit, kernelLimit, quiet, allowDamaged } = called.opts();
    const inputs = [...called.args, model, set].flat(2);
    const outputs = called.name() === "convert" ? inputs.splice(1, 1) : [];
    const idle = TRIANGULATION.find((option) => option.attributeName() in called.opts());
    if (idle && !inputs.some(brepFormatOf))
      throw new DipusError(
        "usage",
        `${idle.long} is for triangulating a B-rep; a program's parameter is given with --set`,
      );
    const unseen = PICTURE.find((option) => called.getOptionValueSource(option.attributeName()) === "cli");
    if (unseen && !/\.(svg|png)$/i.test(outputs[0] ?? called.opts().output))
      throw new DipusError("usage", `${unseen.long} is for a picture; name a .svg or .png file to write`);
    if (unit && ![...inputs, ...outputs, called.opts().output ?? ""].some((name) => brepFormatOf(name) === "step"))
      throw new DipusError("usage", "--unit is for a STEP file; no other format has a unit");
    if (called.opts().deck && !/\.(inp|gmap)$/i.test(called.args[called.name() === "run" ? 1 : 0] ?? ""))
      throw new DipusError(
        "usage",
        "--deck needs a job to start from: a .inp file, or a .gmap that was written with --deck",
      );
    // A picture of a damaged model shows where the damage is.
    const isDrawn = /\.(svg|png)$/i.test(outputs[0]);
    Object.assign(cadSettings, { unit, kernelLimit, quiet, allowDamaged: allowDamaged || isDrawn });
    const { threads = availableParallelism() } = called.opts();
    if (called.options.includes(THREADS) && threads > 1)
      useMachine((await import("./machine/threads.js")).withThreads(threads));
    const [command] = await Promise.all([load(called.args[0]), prepareFor(inputs, outputs)]);
    const pending: { load?: unknown } = {};
    do {
      if (typeof pending.load === "function") await pending.load();
      interruptibly(() => (pending.load = command(...args)));
    } while (typeof pending.load === "function");
  };
}

const WRITING = [
  new Option("--encoding <kind>", "how to write the numbers (default: text, but binary for .vtu and .exo)").choices([
    "text",
    "binary",
    "compressed",
  ]),
  new Option("--msh-version <version>", "of a Gmsh file (default: 4.1)").choices(["4.1", "2.2"]),
  new Option(
    "--order <order>",
    "with 2, write mid-side nodes: the input's, or on the model, or else straight",
  ).argParser(order),
  new Option("--deck", "from .inp to .inp: write the materials, steps and loads too, so that the job runs"),
  new Option("--solver <name>", "that a .inp file is for (default: the input's, or else calculix)").choices([
    "abaqus",
    "calculix",
  ]),
  new Option("--old-wedges", "wind the prisms of a VTK file as VTK 9.1 wants them, and not as 9.7 does"),
];
const TRIANGULATION = [
  new Option("--size <length>", "of a B-rep's triangles (default: its diagonal / 20)").argParser(positiveNumber),
  new Option(
    "--deviation <length>",
    "how far they may stray from it (default: its diagonal / 1000, or less if it is thin)",
  ).argParser(positiveNumber),
  new Option("--angle <degrees>", "how much it may turn along one edge (default: 15)").argParser(positiveNumber),
  new Option("--inner", "triangulate its cracks, and the faces between its solids, too"),
  new Option("--face-groups", "make each of its faces a group"),
  new Option("--allow-damaged", "mesh it even if it has lost a face, or may be misread"),
];
const CAD = [
  new Option("--unit <unit>", "that a STEP file's lengths are converted to, or written in (default: mm)").choices(
    Object.keys(UNITS),
  ),
  new Option(
    "--kernel-limit <seconds>",
    `the longest that one step may take in OpenCascade (default: ${USUAL_KERNEL_LIMIT})`,
  ).argParser(positiveNumber),
];
const PICTURE = [
  new Option(
    "--colour <what>",
    "a picture's colours: quality, type, group, sheet, or the name of an array, an attribute or a group",
  ),
  new Option(
    "--cut <x,y,z[,share]>",
    "leave out of a picture the cells past that share of the mesh along a direction (default: 0.5)",
  ).argParser(cut),
  new Option("--eye <x,y,z>", "the direction to see a picture from").argParser((text) => numbers(text, 3)),
  new Option("--darts", "draw a picture's cells apart, with their darts and links"),
  new Option("--no-legend", "leave the legend out of a picture"),
  new Option("--pixels <count>", "along a picture's longer side (default: 1000)").argParser(positiveInteger),
];
const THREADS = new Option("--threads <count>", "the most threads to use (default: one for each core)").argParser(
  positiveInteger,
);
const JSON_HELP = "print one JSON object on standard output";
const SHEETS_HELP = "write the numbers of the sheets through each cell as cell data";
const program = new Command("dipus").description(description).version(version).exitOverride();
program.showHelpAfterError("Add --help for the usage.");

program
  .command("run")
  .description("run a program on a mesh")
  .argument("<program>", "a library name (see dipus list) or a .rules file")
  .argument("[input]", "the mesh or B-rep to start from; a generator needs none")
  .option(
    "-o, --output <file>",
    "where to write the result: .msh, .inp, .exo, CASE/case.foam, .vtu, .gmap and others; a picture as .svg or .png; pieces as .xml or .step",
  )
  .option(
    "--set <name=value>",
    "give a parameter a value; write a vec as 1,2,3, and a shape or a mesh as the name of its file",
    addSetting,
  )
  .option("--model <file>", "a B-rep for the mesh to follow, which rules know as model")
  .option("--program <name>", "which of the file's programs to run")
  .option("--check-each", "check the map's invariants after every statement")
  .option("--max-iterations <count>", "the most rounds of one repeat (default: 10000)", positiveInteger)
  .option("--allow-inverted", "write the result even if it has flat or inverted volumes")
  .option("--sheets", SHEETS_HELP)
  .addOption(THREADS)
  .option("--quiet", "print nothing but errors, and compute no summary")
  .option("--json", JSON_HELP)
  .option("--watch", "run again whenever a file that it read changes")
  .action(async (rules, input, options, command) => {
    const watching = options.watch && (await import("./watch.js"));
    if (watching && !(await watching.reportReads()))
      return watching.watch([command.args, options.model ?? [], options.set ?? []].flat(2), options.output);
    return loading<[string, string, object, Command]>(async () => (await import("./run.js")).run)(
      rules,
      input,
      options,
      command,
    );
  });

program
  .command("check")
  .description("check rule files for syntax, types and consistency, and meshes and B-reps for validity")
  .argument("<files...>", ".rules files, library names, meshes or B-reps")
  .option("--json", JSON_HELP)
  .action(loading(async () => (await import("./check.js")).check));

program
  .command("verify")
  .description("run the proofs of a rule file, and examine its patterns")
  .argument("<rules>", "a library name or a .rules file")
  .option("--complete <file>", "write the rules again with the missing patterns synthesised, and verify that")
  .option("--anew", "with --complete: first drop the patterns that it wrote before")
  .option("--witness <file>", "if a class is missing, write a small mesh on which a run stops there")
  .option("--json", JSON_HELP)
  .action(loading(async () => (await import("./verify.js")).verify));

program
  .command("infer")
  .description("write the rule that turns one mesh into another, and a program that applies it to any mesh")
  .argument("<before>", "a mesh")
  .argument("<after>", "the same mesh after the operation")
  .requiredOption("-o, --output <file>", "the .rules file to write")
  .option(
    "--orbit <links>",
    "the hook's orbit, such as 0,1, or none for one dart (default: the most general)",
    orbitLabels,
  )
  .option("--tolerance <length>", "within which points are the same (default: by the files' digits)", positiveNumber)
  .option("--json", JSON_HELP)
  .action(loading(async () => (await import("./infer.js")).inferRules));

program
  .command("info")
  .description("count and measure a mesh or a B-rep")
  .argument("<file>")
  .addOption(THREADS)
  .option("--json", JSON_HELP)
  .action(loading(async () => (await import("./meshes.js")).info));

program
  .command("convert")
  .description("write a mesh or a B-rep in another format, chosen by extension; or a Jerboa modeler (.jme) as .rules")
  .argument("<input>")
  .argument("<output>")
  .option("--sheets", SHEETS_HELP)
  .addOption(THREADS)
  .option("--json", JSON_HELP)
  .action(
    loading(async (input: string) =>
      /\.jme$/i.test(input) ? (await import("./jerboa.js")).convertModeler : (await import("./meshes.js")).convert,
    ),
  );

program
  .command("list")
  .description("list the library's programs, or all that one file declares")
  .argument("[rules]", "a library name or a .rules file")
  .option("--json", JSON_HELP)
  .action(loading(async () => (await import("./list.js")).list));

program
  .command("fmt")
  .description("lay out rule files in place")
  .argument("<files...>")
  .option("--check", "change nothing, and fail if a file would change")
  .option("--json", JSON_HELP)
  .action(loading(async () => (await import("./fmt.js")).fmt));

program
  .command("view")
  .description("serve a playground to the browser of this machine")
  .argument("[files...]", "a mesh or a B-rep, and a library name or a .rules file")
  .addOption(
    new Option("--port <number>", "to listen on (default: any that is free)").argParser(port).conflicts("site"),
  )
  .option("--site <folder>", "write it there as a static site, with the files given")
  .option("--json", JSON_HELP)
  .action(async (files, options) => (await import("./view.js")).view(files, options));

program
  .command("lsp")
  .description("serve an editor over the Language Server Protocol")
  .option("--stdio", "use standard input and output, as it always does")
  .option("--clientProcessId <id>", "end when the process with that id, the editor, has ended")
  .action(async () => (await import("../lsp/server.js")).serve((await import("../node/disk.js")).HOST));

for (const command of program.commands) {
  if (["run", "convert", "info", "check"].includes(command.name())) CAD.forEach((option) => command.addOption(option));
  if (["run", "convert"].includes(command.name()))
    [...WRITING, ...TRIANGULATION, ...PICTURE].forEach((option) => command.addOption(option));
}

/** Says what went wrong, and returns the exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const { message } = error as Error;
  if (error instanceof DipusError) {
    console.error(errorText(error));
    return error.code === "usage" ? 2 : 1;
  }
  console.error(
    isOutOfMemory(error) ? "error: there is not enough memory for this mesh" : `error: Dipus has a bug: ${message}`,
  );
  return 1;
}

// A reader that stops early, such as head, is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? process.exitCode : 1),
);
program
  .parseAsync()
  .catch((error) => (process.exitCode = explain(error)))
  .then(() => {
    // After a CAD file, V8 is still optimising code that will not run again, and Node would wait for that.
    const hasMoreToSay = process.send || process.stdout.writableLength + process.stderr.writableLength > 0;
    if (loaded.kernel && !hasMoreToSay) process.exit();
  });
