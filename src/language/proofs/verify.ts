// Proofs of exhaustiveness (Damiand and Nivoliers, section 6.4), and what else `verify` says of a file's patterns.
import { CELL_NAMES } from "../../mesh/reference-cells.js";
import type { Pattern } from "../../rewrite/patterns/pattern.js";
import { allSteps, overSeveralCells, type ProofModel, type Step, type Unit } from "../model.js";
import { placeText, type Span } from "../source.js";
import type { Of } from "../syntax.js";
import { Findings, isObligation, type Usage } from "./findings.js";
import { type Gap, Gaps } from "./gaps.js";
import type { OnSteps } from "./effort.js";
import { Prover } from "./prover.js";
import type { PatternPlace, ProofResult, Verification } from "./results.js";

function prove(unit: Unit, proof: ProofModel, usage: Usage, onSteps?: OnSteps, gaps?: Gaps): [ProofResult, Findings] {
  const findings = new Findings(proof, usage, gaps);
  const configurations = new Prover(unit, proof, findings, { hasShape: gaps !== undefined, onSteps }).run();
  const { classes, missing, failures, doubts, assumptions, notes } = findings;
  const steps = [...allSteps(proof.body)];
  if (doubts.size + failures.size === 0) {
    if (steps.some(({ kind }) => kind === "expect") && findings.reaching[0].size === 0)
      findings.nothingProved("no cell reaches an expect");
    else if (steps.some(isObligation) && classes === 0)
      notes.set(proof.span, `${placeText(proof.span)}: note: no cell reaches an else fail`);
  }
  const verdict = missing.length + failures.size > 0 ? "fails" : doubts.size > 0 ? "not proved" : "holds";
  const result: ProofResult = {
    name: proof.name,
    holds: verdict === "holds",
    verdict,
    given: (proof.body[0] as Of<Step, "given">).shapes.map((type) => CELL_NAMES[type]),
    configurations,
    classes,
    missing: missing.length,
    missingPatterns: missing,
    failures: [...failures.values(), ...doubts.values()],
    assumptions: [...assumptions.values()],
    notes: [...notes.values()],
  };
  return [result, findings];
}

/** The classes that reach an `expect` or an `else fail` in a file's proofs, and have no pattern. */
export function findGaps(unit: Unit, onSteps?: OnSteps): Gap[] {
  const gaps = new Gaps();
  for (const proof of unit.proofs) prove(unit, proof, new Map(), onSteps, gaps);
  return gaps.all();
}

function uncoveredIn({ programs, source }: Unit, proofs: [ProofResult, Findings][]): Verification["uncovered"] {
  const steps = [...allSteps(programs.flatMap(({ body }) => body))].filter(({ span }) => span.source === source);
  return steps
    .sort((a, b) => a.span.start - b.span.start)
    .flatMap((step) => {
      if (step.kind !== "replace") return [];
      const reaching = proofs.filter(([, { exhaustive }]) => exhaustive.has(step));
      const holding = reaching.filter(([{ holds }]) => holds);
      if (holding.some(([, { exhaustive }]) => exhaustive.get(step))) return [];
      const reason =
        reaching.length === 0
          ? "no proof comes to it"
          : holding.length === 0
            ? "its proof does not hold"
            : "it may leave cells, and has no else fail";
      return { set: step.patterns.name, place: placeText(step.span), reason };
    });
}

/** Runs a file's proofs, and examines its own pattern sets and the imported ones that the proofs use. */
export function verifyUnit(unit: Unit, onSteps?: OnSteps): Verification {
  const usage: Usage = new Map();
  const found = unit.proofs.map((proof) => prove(unit, proof, usage, onSteps));
  const proofs = found.map(([result]) => result);
  const examined = unit.allPatternSets.filter((model) => unit.patternSets.includes(model) || usage.has(model.set));
  const duplicates = examined
    .filter((model) => !overSeveralCells(model))
    .flatMap(({ set }) => set.duplicates().map((group) => group.map(({ name }) => name)));
  const inverted = examined.flatMap(({ name, patterns }) =>
    patterns.flatMap(({ pattern, cluster, cells }) => {
      const onLeft = cluster?.left.unsoundCells().map((cell) => cell + pattern.source.mesh.types.length) ?? [];
      return [...pattern.unsoundCells(), ...onLeft].map((cell) => placeOf(name, pattern, cells[cell]));
    }),
  );
  // A set that is imported may serve other files too. Where a proof lost some case, any pattern may be of use.
  const isFollowed = found.every(([, { doubts }]) => doubts.size === 0);
  const unused = unit.patternSets.flatMap((model) =>
    (isFollowed && !overSeveralCells(model) ? model.patterns : []).flatMap(({ pattern, span }) =>
      usage.get(model.set)?.has(pattern) === false ? placeOf(model.name, pattern, span) : [],
    ),
  );
  return {
    holds: proofs.every(({ holds }) => holds) && duplicates.length + inverted.length === 0,
    proofs,
    duplicates,
    unused,
    inverted,
    uncovered: uncoveredIn(unit, found),
  };
}

function placeOf(set: string, { name }: Pattern, span: Span): PatternPlace {
  return { set, pattern: name, place: placeText(span) };
}
