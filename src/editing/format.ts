// Lays out a rule file: indentation, spaces, blank lines and the case of keywords. Lines break where their author broke them.
import { Problems, RuleError } from "../language/diagnostics.js";
import { parse } from "../language/parse.js";
import type { Source } from "../language/source.js";
import type { Declaration, Expression, Of, PatternLine } from "../language/syntax.js";
import { type Token, tokensOf } from "./tokens.js";
import { type Part, partsOf } from "./tree.js";

const INDENT = "  ";
const isMark = ({ kind, text }: Token, marks: string): boolean => kind === "mark" && marks.includes(text);
const isKeyword = ({ kind, text }: Token, word: string): boolean => kind === "keyword" && text.toLowerCase() === word;

/** What goes between two tokens of one line. `isInLabels` is true after a `<` that is no operator. */
function spaceBetween(a: Token, b: Token, isInLabels: boolean): string {
  if (b.kind === "comment") return " ";
  if (b.isGlued || isInLabels) return "";
  // An arc is -0-.
  if (a.inChain && b.inChain) return a.kind === "literal" || b.kind === "literal" ? "" : " ";
  if (isMark(a, "(.@-") || isMark(b, "),;:.@") || (isMark(a, "{") && isMark(b, "}"))) return "";
  if (isMark(b, "(")) return a.kind === "name" || isKeyword(a, "group") ? "" : " ";
  // So that it lines up with "corner".
  return isKeyword(a, "point") ? "  " : " ";
}

/** Follows the brackets and the tree from token to token, to say how deep each line is. */
class Depths {
  /** The brackets that are open, each with the depth of its closing line. */
  private readonly open: { depth: number; start: number; isBlock: boolean }[] = [];
  /** The parts that hold the current token, outermost first. */
  private within: Part[] = [];
  /** The branches of `if` expressions; and those of them that start a line. */
  private readonly branches = new Set<Part>();
  private readonly hanging = new Set<Part>();
  private readonly waiting: Part[];
  private line = 0;

  constructor(parts: readonly Part[]) {
    this.waiting = parts.toSorted((a, b) => b.span.start - a.span.start);
    for (const { kind, then, otherwise } of parts as Of<Expression, "if">[])
      if (kind === "if") this.branches.add(then).add(otherwise);
  }

  /** The depth of a line that starts with a token, or with comments before it. */
  of(token: Token, previous: Token | undefined): { own: number; comments: number } {
    const { start } = token;
    while (this.waiting.length > 0 && this.waiting.at(-1)!.span.start <= start) {
      const part = this.waiting.pop()!;
      if (part.span.start === start && this.branches.has(part)) this.hanging.add(part);
      this.within.push(part);
    }
    this.within = this.within.filter(({ span }) => span.end > start);
    const top = this.open.at(-1);
    const base = top ? top.depth + 1 : 0;
    const inner = this.within.filter(({ span }) => span.start > (top?.start ?? -1));
    if (isMark(token, ")}")) return { own: (this.line = base - 1), comments: base };
    const isElse = isKeyword(token, "else") && previous !== undefined && isMark(previous, "}");
    const runsOn = inner.some(({ span }) => span.start < start) || (previous && isKeyword(previous, "where"));
    const isContinued = (top?.isBlock ?? true) && runsOn && !isElse && !isMark(token, "{");
    this.line = base + Number(!!isContinued) + inner.filter((part) => this.hanging.has(part)).length;
    return { own: this.line, comments: this.line };
  }

  pass(token: Token): void {
    const { open } = this;
    if (isMark(token, ")}")) open.pop();
    if (isMark(token, "(")) open.push({ depth: this.line, start: token.start, isBlock: false });
    if (isMark(token, "{")) open.push({ depth: (open.at(-1)?.depth ?? -1) + 1, start: token.start, isBlock: true });
  }
}

/** Where a pattern's `match` starts, if it is one line, and so is lined up with `replace`. */
function shortMatches(text: string, parts: readonly Part[]): Set<number> {
  const sides = (parts as Of<PatternLine, "side">[]).filter(({ kind, left }) => kind === "side" && left);
  return new Set(sides.flatMap(({ span }) => (/[\r\n]/.test(text.slice(span.start, span.end)) ? [] : span.start)));
}

function layOut(text: string, declarations: readonly Declaration[]): string[] {
  const parts = partsOf(declarations);
  const lines: string[] = [];
  const depths = new Depths(parts);
  const aligned = shortMatches(text, parts);
  let previous: Token | undefined;
  let code: Token | undefined;
  let comments: number[] | undefined;
  let isInLabels: boolean | undefined;
  for (const token of tokensOf(text, declarations)) {
    const word = token.kind === "keyword" ? token.text.toLowerCase() : token.text.trimEnd();
    if (previous && token.breaks === 0) {
      lines[lines.length - 1] +=
        (aligned.has(previous.start) ? "   " : spaceBetween(previous, token, !!isInLabels)) + word;
    } else {
      if (previous && token.breaks > 1 && !isMark(previous, "({") && !isMark(token, ")}")) lines.push("");
      if (token.kind === "comment") (comments ??= []).push(lines.push(word) - 1);
      else {
        const depth = depths.of(token, code);
        for (const at of comments?.splice(0) ?? []) lines[at] = INDENT.repeat(depth.comments) + lines[at];
        lines.push(INDENT.repeat(depth.own) + word);
      }
    }
    depths.pass(token);
    if (isMark(token, "<>")) isInLabels = token.text === "<";
    previous = token;
    code = token.kind === "comment" ? code : token;
  }
  return lines;
}

/** It throws if the file has a syntax error. Line ends stay as the first one is. */
export function format(source: Source): string {
  const problems = new Problems();
  const declarations = parse(source, problems);
  if (!declarations) throw new RuleError(problems.sorted());
  const newline = /\r\n|\r|\n/.exec(source.text)?.[0] ?? "\n";
  return layOut(source.text, declarations)
    .map((line) => line + newline)
    .join("");
}
