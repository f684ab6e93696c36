import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { DipusError } from "../base/errors.js";
import { counted, listed } from "../base/words.js";
import type { Unit } from "../language/model.js";
import { complete, type Completion, withPaths } from "../language/proofs/complete.js";
import type { Synthesised } from "../language/proofs/synthesis.js";
import type { OnSteps } from "../language/proofs/effort.js";
import { type ProofResult, verdictOf, type Verification } from "../language/proofs/results.js";
import { verifyUnit } from "../language/proofs/verify.js";
import { rulesFrom } from "../node/disk.js";
import { isPicture } from "../viewing/picture.js";
import { checkOutput, loadRules } from "./files.js";
import { type OutputOptions, print, warn } from "./output.js";
import { Progress } from "./progress.js";
import { checkWritable, save } from "./saving.js";
import { witnessLines, writeWitness } from "./witness.js";

interface Options extends OutputOptions {
  complete?: string;
  anew?: boolean;
  witness?: string;
}

function proofLines(proof: ProofResult): string[] {
  return [
    `${proof.name} ${verdictOf(proof)}`,
    ...proof.assumptions.map(({ place, text }) => `  assuming, at ${place}: ${text}`),
    ...proof.missingPatterns.flatMap(({ set, text, choices }) => [
      `\n// Missing from ${set}. One way to it:`,
      ...choices.map((choice) => `//   ${choice}`),
      text,
    ]),
  ];
}

function coverageLines({ uncovered }: Verification): string[] {
  const lines = uncovered.map(({ place, set, reason }) => `  ${place}: with ${set}: ${reason}`);
  return lines.length > 0 ? [`No proof covers ${counted(lines.length, "replace statement")}:`, ...lines] : [];
}

function synthesisLines({ synthesised, unfilled }: Completion, output: string): string[] {
  const sets = [...new Set(synthesised.map(({ set }) => set))].map((name) => {
    const added = synthesised.filter(({ set }) => set === name);
    const by = (wanted: Synthesised["method"]): Synthesised[] => added.filter(({ method }) => method === wanted);
    const worst = by("search").reduce((least, { quality }) => Math.min(least, quality), 1);
    const parts = [
      by("search").length > 0 && `${by("search").length} by search (minimum scaled Jacobian ${worst.toFixed(2)})`,
      by("cone").length > 0 && `${by("cone").length} by coning from the centre`,
      by("whole").length > 0 && `${by("whole").length} left whole`,
    ].filter((part) => part !== false);
    return `Added ${counted(added.length, "pattern")} to ${name}: ${listed(parts, "and")}.`;
  });
  return [...(sets.length > 0 ? sets : ["No pattern was added."]), ...unfilled, `Wrote ${output}.`];
}

/** Writes the completed file, and returns it as loaded from its new place. */
function writeCompleted(
  unit: Unit,
  output: string,
  anew: boolean | undefined,
  progress: Progress,
  onSteps: OnSteps,
): [Unit, Completion] {
  const { name } = unit.source;
  const completion = complete(unit, {
    anew,
    onSteps,
    load: (text) => rulesFrom(text, name).unit,
    onPattern: (done, all) => progress.show(`pattern ${done + 1} of ${all}`),
  });
  const { text } = completion;
  const moved = resolve(dirname(name)) !== resolve(dirname(output));
  const fromOutput = (path: string): string =>
    isAbsolute(path) ? path : relative(dirname(output), join(dirname(name), path)).replaceAll(sep, "/");
  const written = moved ? withPaths({ name, text }, fromOutput) : text;
  const completed = rulesFrom(written, output).unit;
  save(new Map([[output, [new TextEncoder().encode(written)]]]));
  return [completed, completion];
}

export function verify(given: string, options: Options): void {
  const { complete: output, anew } = options;
  if (output === undefined ? anew : !/\.rules$/i.test(output))
    throw new DipusError(
      "usage",
      output === undefined ? "--anew needs --complete" : "--complete needs a .rules file to write",
    );
  if (output !== undefined) checkWritable(output);
  if (options.witness !== undefined) {
    if (isPicture(options.witness))
      throw new DipusError("usage", "--witness needs a mesh file to write, not a picture");
    checkOutput(options.witness, {});
  }
  const loaded = loadRules(given, warn).unit;
  const progress = new Progress(true);
  const onSteps: OnSteps = (proof, done) => progress.show(`${proof}: ${counted(done, "step")}`);
  const [unit, completion] =
    output === undefined ? [loaded] : progress.during(() => writeCompleted(loaded, output, anew, progress, onSteps));

  const name = output ?? given;
  const verification = progress.during(() => verifyUnit(unit, onSteps));
  const { holds, proofs, duplicates, inverted, unused } = verification;
  for (const message of proofs.flatMap(({ failures, notes }) => [...failures, ...notes])) warn(message);
  for (const names of duplicates)
    warn(`${name}: error: ${listed(names, "and")} have the same boundary, so only ${names[0]} is ever used`);
  for (const { place, pattern } of inverted) warn(`${place}: error: this cell of ${pattern} is flat or inverted`);
  for (const { place, pattern } of unused) warn(`${place}: warning: no case of any proof uses ${pattern}`);
  const { witness: file } = options;
  if (file !== undefined) progress.show("looking for a witness");
  const witness = file === undefined ? undefined : progress.during(() => writeWitness(unit, name, verification, file));
  print(options, { ...verification, synthesised: completion?.synthesised, witness }, [
    ...(completion ? synthesisLines(completion, name) : []),
    ...(proofs.length > 0 ? proofs.flatMap(proofLines) : [`${name} has no proofs`]),
    ...coverageLines(verification),
    ...(witness ? witnessLines(witness) : []),
  ]);
  if (!holds) process.exitCode = 1;
}
