// Writes a rule file again, with a pattern for each class that its proofs find missing.
import { DipusError } from "../../base/errors.js";
import { obtain } from "../../base/lookup.js";
import { counted } from "../../base/words.js";
import { typesText } from "../../mesh/reference-cells.js";
import { Problems } from "../diagnostics.js";
import type { Unit } from "../model.js";
import { parse } from "../parse.js";
import type { CellBoundary } from "../run/cell-boundary.js";
import type { Source, Span } from "../source.js";
import { caseName, type Gap } from "./gaps.js";
import type { OnSteps } from "./effort.js";
import { synthesise, type Synthesised } from "./synthesis.js";
import { findGaps } from "./verify.js";

/** Stands in a set before the patterns that were synthesised for it. */
const HEADING =
  "// From here to the end of the set, written by dipus verify --complete. Adding --anew writes it afresh.";
/** New patterns can lead a proof on to new classes, but not for ever. */
const MOST_ROUNDS = 20;

export interface CompleteOptions {
  /** Loads other text in the place of the file. */
  load: (text: string) => Unit;
  /** Drops the patterns of an earlier completion first. */
  anew?: boolean;
  onSteps?: OnSteps;
  onPattern?: (done: number, all: number) => void;
}

export interface Completion {
  text: string;
  synthesised: Synthesised[];
  /** For each set that has classes which its types of cell were not found to fill: a sentence that says so. */
  unfilled: string[];
}

export function complete(given: Unit, options: CompleteOptions): Completion {
  const { load, anew, onSteps, onPattern } = options;
  let unit = anew ? load(withoutSynthesised(given)) : given;
  const synthesised: Synthesised[] = [];
  // The file is loaded anew in each round, so a set is known by its name.
  const givenUp = new Map<string, { types: string; signatures: Set<string> }>();
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const gaps = findGaps(unit, onSteps).filter(
      ({ outline, set, signature }) =>
        typeof outline !== "string" && !givenUp.get(set.options.name)?.signatures.has(signature),
    );
    if (gaps.length === 0) break;
    // Faces come first, since the volumes that a proof meets depend on how their faces are divided.
    const [{ set }] = gaps.sort((a, b) => a.set.options.dimension - b.set.options.dimension);
    const { name, span } = unit.allPatternSets.find((model) => model.set === set)!;
    if (span.source !== unit.source) {
      throw new DipusError(
        "rules",
        `${name} lacks patterns, but is declared in ${span.source.name}; --complete adds only to the sets of ${unit.source.name}`,
      );
    }
    const own = gaps.filter((gap) => gap.set === set).sort((a, b) => size(a) - size(b));
    const texts: string[] = [];
    for (const [k, gap] of own.entries()) {
      onPattern?.(k, own.length);
      const made = synthesise(caseName(set, texts.length), gap, gap.outline as CellBoundary);
      if (made) {
        synthesised.push(made.summary);
        texts.push(made.text);
      } else {
        const types = typesText(set.options.types!, "or");
        obtain(givenUp, name, () => ({ types, signatures: new Set<string>() })).signatures.add(gap.signature);
      }
    }
    if (texts.length === 0) continue;
    const heading = unit.source.text.slice(span.start, span.end).includes(HEADING) ? [] : ["", HEADING];
    unit = load(withLines(unit.source.text, span.end - 1, [...heading, ...texts.join("\n").split("\n")]));
  }
  const unfilled = [...givenUp].map(
    ([name, { types, signatures }]) =>
      `Found no way to fill ${counted(signatures.size, "class", "classes")} of ${name} with ${types}.`,
  );
  return { text: unit.source.text, synthesised, unfilled };
}

function size({ outline }: Gap): number {
  return typeof outline === "string" ? 0 : outline.points.length;
}

/** Adds lines to a set, before the line or the brace at `at`. */
function withLines(text: string, at: number, lines: string[]): string {
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const head = text.slice(0, at).trimEnd();
  const added = lines.slice(Number(head.endsWith("{") && lines[0] === ""));
  return [head, ...added.map((line) => line && `  ${line}`), text.slice(at)].join(newline);
}

/** The file with a pattern added to the set at `span`, before any that were synthesised and so may be written afresh. */
export function withPattern({ source: { text }, start, end }: Span, pattern: string): string {
  const heading = text.slice(start, end).indexOf(`  ${HEADING}`);
  return withLines(text, heading < 0 ? end - 1 : start + heading, pattern.split("\n"));
}

function withoutSynthesised({ source, patternSets }: Unit): string {
  return patternSets.reduceRight((text, { span }) => {
    const at = text.slice(span.start, span.end).indexOf(HEADING);
    return at < 0 ? text : text.slice(0, span.start + at) + text.slice(span.end - 1);
  }, source.text);
}

/** The text of a sound file with the paths of its `import` and `from` lines changed, as for a copy in another folder. */
export function withPaths(source: Source, change: (path: string) => string): string {
  const lines = parse(source, new Problems())!.flatMap((declaration) => {
    if (declaration.kind === "patterns") return declaration.members.filter((member) => member.kind === "from");
    return declaration.kind === "import" && /[./\\]/.test(declaration.path)
      ? [declaration]
      : ([] as { path: string; span: Span }[]);
  });
  return lines.reduceRight((text, { path, span }) => {
    const quote = text.indexOf('"', span.start);
    return `${text.slice(0, quote)}"${change(path).replace(/["\\]/g, "\\$&")}"${text.slice(span.end)}`;
  }, source.text);
}
