// What one proof finds: the classes that reach its obligations, what stops it, and what it rests on.
import { obtain } from "../../base/lookup.js";
import { withArticle } from "../../base/words.js";
import { CELL_WORDS, type CellName } from "../../mesh/reference-cells.js";
import type { Pattern } from "../../rewrite/patterns/pattern.js";
import type { PatternSet } from "../../rewrite/patterns/pattern-set.js";
import { diagnose } from "../diagnostics.js";
import type { ProofModel, Step } from "../model.js";
import { boundaryOf } from "../run/cell-boundary.js";
import { patternText } from "../run/pattern-text.js";
import { placeText, positionAt, type Span } from "../source.js";
import type { Of } from "../syntax.js";
import type { Case, Loss } from "./cases/case.js";
import { caseName, type Gaps } from "./gaps.js";
import type { Assumption, MissingPattern } from "./results.js";
import type { View } from "./statements/matcher.js";

/** The patterns that proofs have matched, for each set that they have asked. */
export type Usage = Map<PatternSet, Set<Pattern>>;

export function isObligation(step: Step): boolean {
  return step.kind === "expect" || (step.kind === "replace" && step.strict);
}

export class Findings {
  /** The type of cell that is being followed. */
  given!: CellName;
  readonly missing: MissingPattern[] = [];
  /** By the statement that they are about. */
  readonly failures = new Map<Span, string>();
  readonly doubts = new Map<Span, string>();
  readonly assumptions = new Map<Span, Assumption>();
  readonly notes = new Map<Span, string>();
  /** For each `replace` that some case came to: whether it is sure to match every cell that it selects. */
  readonly exhaustive = new Map<Step, boolean>();
  /** The classes that come to an `expect`, to an `else fail` on the highest cells, and to one on the faces of volumes. */
  readonly reaching = [new Set<string>(), new Set<string>(), new Set<string>()];
  private readonly lacking = new Map<PatternSet, Set<string>>();
  /** A class is named by its set's place in this list, and its signature. */
  private readonly sets: PatternSet[] = [];

  constructor(
    private readonly proof: ProofModel,
    private readonly usage: Usage,
    private readonly gaps?: Gaps,
  ) {}

  /** Those of the first kind that there are any of, and all that are missing. */
  get classes(): number {
    const missing = [...this.lacking].flatMap(([set, own]) => [...own].map((signature) => this.nameOf(set, signature)));
    return new Set([...(this.reaching.find(({ size }) => size > 0) ?? []), ...missing]).size;
  }

  private nameOf(set: PatternSet, signature: string): string {
    if (!this.sets.includes(set)) this.sets.push(set);
    return `${this.sets.indexOf(set)} ${signature}`;
  }

  /** Told of each case that comes to a statement, before its cells. */
  reached(step: Of<Step, "replace" | "expect">): void {
    obtain(this.usage, step.patterns.set, () => new Set());
    if (!this.exhaustive.has(step)) this.exhaustive.set(step, true);
  }

  /** Told of each cell that a run may look up there. */
  met(step: Of<Step, "replace" | "expect">, state: Case, cell: number, { map, signature, mayBeLeft }: View): void {
    const { set } = step.patterns;
    const { name, dimension } = set.options;
    for (const pattern of set.patternsWith(signature)) this.usage.get(set)!.add(pattern);
    if (mayBeLeft) this.exhaustive.set(step, false);
    if (!isObligation(step)) return;
    this.reaching[step.kind === "expect" ? 0 : dimension === map.dimension ? 1 : 2].add(this.nameOf(set, signature));
    if (!mayBeLeft) return;
    const missing = obtain(this.lacking, set, () => new Set());
    this.gaps?.add(set, signature, map, cell);
    if (step.kind === "replace")
      obtain(
        this.failures,
        step.span,
        () => diagnose(step.span, "missingClass", { set: name, cell: CELL_WORDS[dimension] }).text,
      );
    if (missing.has(signature)) return;
    const text = patternText(caseName(set, missing.size), boundaryOf(map, cell, set.options));
    missing.add(signature);
    this.missing.push({
      set: name,
      text,
      place: placeText(step.span),
      given: this.given,
      choices: this.choicesOf(state),
    });
  }

  refuted({ span, message }: Of<Step, "assert" | "assume">, state: Case): void {
    obtain(this.failures, span, () => diagnose(span, "refuted", { message, choices: this.choicesOf(state) }).text);
  }

  /** `claim` is the statement that nothing can be said of, if that is a later one. */
  undecided({ span, cause }: Loss, claim?: Span): void {
    const details = { proof: this.proof.name, cause, claim: claim === span ? undefined : claim };
    obtain(this.doubts, span, () => diagnose(span, "notProved", details).text);
  }

  /** The text is that of the statement, unless another is given. */
  assumed(span: Span, text = span.source.text.slice(span.start, span.end).replace(/^ass\w+\s*/i, "")): void {
    const oneLine = text.replace(/("(?:[^"\\]|\\.)*")|(?:\s|\/\/.*)+/g, (_, quoted) => quoted ?? " ").trim();
    obtain(this.assumptions, span, () => ({ place: placeText(span), text: oneLine }));
  }

  /** For an `assert` that does not hold of a whole mesh, such as one that counts its cells. */
  heldAlone(span: Span): void {
    obtain(
      this.notes,
      span,
      () => `${placeText(span)}: note: this is shown of each given cell and its parts, taken alone`,
    );
  }

  nothingProved(cause: string): void {
    const { span } = this.proof;
    this.failures.set(span, `${placeText(span)}: error: ${cause}, so nothing is proved`);
  }

  private choicesOf({ trail }: Case): string[] {
    const choices = [];
    for (let choice = trail; choice; choice = choice.before) {
      const { source, start } = choice.span;
      const file = source === this.proof.span.source ? "" : ` of ${source.name}`;
      choices.unshift(`line ${positionAt(source, start).line}${file} ${choice.words()}`);
    }
    return [`the cell is ${withArticle(this.given)}`, ...choices];
  }
}
