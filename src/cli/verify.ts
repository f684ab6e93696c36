import { counted, listed } from "../base/words.js";
import { type ProofResult, verifyUnit } from "../language/run/verify.js";
import { loadRules } from "./files.js";
import { type OutputOptions, print, Progress, warn } from "./output.js";

function proofLines({ name, holds, configurations, classes, missing, missingPatterns }: ProofResult): string[] {
  const tally = `${counted(configurations, "configuration")} in ${counted(classes, "class", "classes")}`;
  const verdict = holds
    ? `holds over ${tally}`
    : `fails: of ${tally}, ${counted(missing, "class has", "classes have")} no pattern`;
  return [
    `${name} ${holds || missing > 0 ? verdict : `fails within its ${tally}`}`,
    ...missingPatterns.map(({ set, text }) => `\n// Missing from ${set}:\n${text}`),
  ];
}

export function verify(name: string, options: OutputOptions): void {
  const { unit } = loadRules(name, warn);
  const progress = new Progress(true);
  const verification = progress.during(() =>
    verifyUnit(unit, (proof, done) => progress.show(`${proof}: ${counted(done, "configuration")}`)),
  );
  const { holds, proofs, duplicates, inverted, unused } = verification;
  for (const failure of proofs.flatMap(({ failures }) => failures)) warn(failure);
  for (const names of duplicates)
    warn(`${name}: error: ${listed(names, "and")} have the same boundary, so only ${names[0]} is ever used`);
  for (const { place, pattern } of inverted) warn(`${place}: error: this cell of ${pattern} is flat or inverted`);
  for (const { place, pattern } of unused) warn(`${place}: warning: no case of any proof uses ${pattern}`);
  print(options, verification, proofs.length > 0 ? proofs.flatMap(proofLines) : [`${name} has no proofs`]);
  if (!holds) process.exitCode = 1;
}
