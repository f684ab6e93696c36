// Answers the editor. It has a worker of its own, so that it goes on while a program runs.
import { analyse, type Analysis, declarationAt, type Marker } from "../../editing/analysis.js";
import { suggest } from "../../editing/completion.js";
import { type Figure, figuresAt } from "../../editing/figures.js";
import { format } from "../../editing/format.js";
import { type Explanation, findAt } from "../../editing/hover.js";
import { holds, partsOf } from "../../editing/tree.js";
import { typeName } from "../../language/check/types.js";
import { Problems } from "../../language/diagnostics.js";
import type { Callable } from "../../language/model.js";
import { libraryNames, librarySource } from "../../language/modules.js";
import { parse } from "../../language/parse.js";
import { withPattern } from "../../language/proofs/complete.js";
import { dartsFor, toolsOf } from "../../language/run/pointing.js";
import { defaultProgram } from "../../language/run/run.js";
import { about, type Source } from "../../language/source.js";
import type { Declaration, Name } from "../../language/syntax.js";
import type { Folder } from "./folder.js";
import { type GraphEdit, withGraphEdits } from "./graph-edits.js";

export interface Signature {
  name: string;
  parameters: { name: string; type: string; initial?: string }[];
}

export interface ToolSignature extends Signature {
  /** Its place in `toolsOf`. */
  number: number;
  kind: "rule" | "sheet rule" | "patterns";
  darts: number;
}

/** What a file without errors offers. The usual program comes first. */
export interface Offer {
  programs: Signature[];
  tools: ToolSignature[];
  hasProofs: boolean;
}

function signatureOf({ name, parameters }: Callable): Signature {
  const own = parameters.map(({ variable, initialText }) => ({
    name: variable.name,
    type: typeName(variable.type),
    initial: initialText,
  }));
  return { name, parameters: own };
}

export class Adviser {
  private latest?: Analysis;

  constructor(private readonly folder: Folder) {}

  addFile(name: string, bytes: Uint8Array): void {
    this.folder.add(name, bytes);
    this.latest = undefined;
  }

  private analysed(source: Source): Analysis {
    const { name, text } = this.latest?.source ?? {};
    return name === source.name && text === source.text ? this.latest! : (this.latest = analyse(source, this.folder));
  }

  library(): { name: string; about: string; source: Source }[] {
    return libraryNames().map((name) => ({ name, about: about(librarySource(name)!), source: librarySource(name)! }));
  }

  check(source: Source): { markers: Marker[]; parses: boolean; offer?: Offer } {
    const { markers, unit } = this.analysed(source);
    if (!unit) return { markers, parses: parse(source, new Problems()) !== undefined };
    const programs = [...new Set([defaultProgram(unit) ?? [], unit.programs].flat())].map(signatureOf);
    const tools = toolsOf(unit).map((tool, number): ToolSignature => {
      const kind = "scheme" in tool ? "rule" : "matched" in tool ? "sheet rule" : "patterns";
      return { ...signatureOf(tool), number, kind, darts: dartsFor(tool) };
    });
    return { markers, parses: true, offer: { programs, tools, hasProofs: unit.proofs.length > 0 } };
  }

  hover(source: Source, offset: number): (Explanation & { start: number; end: number }) | undefined {
    const finding = findAt(this.analysed(source), offset);
    return finding && { code: finding.code, about: finding.about, start: finding.start, end: finding.end };
  }

  suggest(source: Source, offset: number): ReturnType<typeof suggest> {
    return suggest(this.analysed(source), offset);
  }

  format(source: Source): string {
    return format(source);
  }

  /** Of the rule or the patterns at the cursor; or else those that the statement there applies; or else the file's first. */
  figures(source: Source, offset: number): Figure[] {
    const analysis = this.analysed(source);
    const around = declarationAt(analysis, offset);
    const statements = partsOf(around).filter(
      ({ kind, span }) => /^(apply|replace|expect)$/.test(`${kind}`) && holds(span, offset),
    );
    const applied = (statements as { name?: Name; set?: Name }[]).flatMap(({ name, set }): Declaration[] => {
      const meaning = analysis.meanings.get((name ?? set)!.span.start);
      return meaning && "declaration" in meaning ? [meaning.declaration] : [];
    });
    for (const declaration of [around, ...applied, ...(analysis.module?.declarations ?? [])]) {
      const markers = declaration?.span.source === analysis.source ? analysis.markers : [];
      const figures = figuresAt(declaration, declaration === around ? offset : -1, markers);
      if (figures.length > 0) return figures;
    }
    return [];
  }

  withGraphEdits(source: Source, rule: string, edits: GraphEdit[]): string {
    return withGraphEdits(source, rule, edits);
  }

  /** The text with a pattern added to one of its own sets. */
  withPattern(source: Source, set: string, pattern: string): string | undefined {
    const found = this.analysed(source).module?.declarations.find(
      (own) => own.kind === "patterns" && own.name.text === set,
    );
    return found && withPattern(found.span, pattern);
  }
}
