// The tokens of a rule file that parses. No word is reserved, and `<` and `-` have several jobs, so the tree says what each is.
import type { Declaration, Expression, Of, PatternLine } from "../language/syntax.js";
import { isName, type Part, partsOf } from "./tree.js";

export interface Token {
  text: string;
  start: number;
  kind: "comment" | "name" | "keyword" | "literal" | "operator" | "mark";
  /** How many line ends come between it and the token before. */
  breaks: number;
  /** Whether it is within a node's name and labels, a point, or the labels of an orbit; and not the first there. */
  isGlued: boolean;
  /** Whether it is within a chain of nodes. */
  inChain: boolean;
}

const GAP = /(?:[ \t\u00a0\r\n]|\/\/[^\r\n]*)*/y;
const TOKEN =
  /(\/\/[^\r\n]*)|([\p{L}_][\p{L}\p{M}0-9_]*)|("(?:[^"\\]|\\.)*"|(?<=@)\d|(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?)|[^ \t\u00a0\r\n]/gu;

function afterGap(text: string, offset: number): number {
  GAP.lastIndex = offset;
  return offset + GAP.exec(text)![0].length;
}

/** The binary operators that are not words, by where they start. */
function operatorsIn(text: string, parts: readonly Part[]): Map<number, string> {
  const binary = (parts as Of<Expression, "operator">[]).filter(
    ({ kind, operator, operands }) => kind === "operator" && operands.length === 2 && !/^[a-z]/.test(operator),
  );
  return new Map(binary.map(({ operator, operands }) => [afterGap(text, operands[0].span.end), operator]));
}

export function tokensOf(text: string, declarations: readonly Declaration[]): Token[] {
  const parts = partsOf(declarations);
  const names = new Set(parts.filter(isName).map(({ span }) => span.start));
  const operators = operatorsIn(text, parts);
  const glued = new Uint8Array(text.length);
  const chained = new Uint8Array(text.length);
  for (const part of parts) {
    const { kind, span } = part;
    if (kind === "chain") chained.fill(1, span.start, span.end);
    if (kind === "node" || "at" in part) glued.fill(1, (part as Part & { name: Part }).name.span.end, span.end);
    if (kind === "orbit") glued.fill(1, text.lastIndexOf("<", span.end - 1), text.lastIndexOf(">", span.end - 1) + 1);
    if (kind === "mark")
      for (const place of (part as Of<PatternLine, "mark">).places ?? [])
        glued.fill(1, place[0].span.end, place.at(-1)!.span.end);
  }

  const tokens: Token[] = [];
  const pattern = new RegExp(TOKEN);
  for (let found, end = 0; (found = pattern.exec(text)); pattern.lastIndex = end) {
    const { 1: comment, 2: word, 3: literal, index: start } = found;
    const own = operators.get(start) ?? found[0];
    const breaks = text.slice(end, start).split(/\r\n|\r|\n/).length - 1;
    const other = literal ? "literal" : operators.has(start) ? "operator" : "mark";
    const kind = comment ? "comment" : word ? (names.has(start) ? "name" : "keyword") : other;
    tokens.push({ text: own, start, kind, breaks, isGlued: glued[start] === 1, inChain: chained[start] === 1 });
    end = start + own.length;
  }
  return tokens;
}
