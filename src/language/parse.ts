import { closest } from "../base/words.js";
import type { Problems } from "./diagnostics.js";
import { parse as parseText } from "./generated/parser.js";
import { MAX_NESTING, MAX_SOURCE_LENGTH, MAX_SYNTAX_ERRORS } from "./limits.js";
import type { Source } from "./source.js";
import type { Declaration } from "./syntax.js";

interface Expectation {
  type: string;
  text?: string;
  description?: string;
}

interface ParseFailure {
  expected: Expectation[];
  location: { start: { offset: number } };
}

const STATEMENT_WORDS =
  `split replace apply set grow remove skin add weld reserve repeat if try resample let assert assume require report note refuse given choose expect
  classify group ungroup collapse insert pillow smooth pave cut decompose hexmesh plaster`.split(/\s+/);
const COMMENTS_AND_STRINGS = /\/\/[^\r\n]*|"(?:[^"\\\r\n]|\\.)*"/g;

/**
 * The declarations of a file, or nothing if it has syntax errors. After an error its line is blanked out and the file
 * is parsed again, so that one run reports several. A `lenient` parse gives what is then left.
 */
export function parse(source: Source, problems: Problems, lenient = false): Declaration[] | undefined {
  if (source.text.length > MAX_SOURCE_LENGTH) {
    problems.report({ source, start: 0, end: 0 }, "fileTooLong", {});
    return undefined;
  }
  let { text } = source;
  const tooDeep = firstTooDeep(withoutProse(text));
  for (let errors = 0, last = -1; errors < MAX_SYNTAX_ERRORS && tooDeep < 0; errors++) {
    try {
      const declarations = parseText(text, { grammarSource: source }) as Declaration[];
      return errors === 0 || lenient ? declarations : undefined;
    } catch (error) {
      if (error instanceof RangeError) break;
      if (!isParseFailure(error)) throw error;
      const at = error.location.start.offset;
      // An error that does not move on, or only finds the end of the file, is an echo of the one before.
      if (at <= last || (errors > 0 && at === text.length)) return undefined;
      reportFailure(source, text, at, error.expected, problems);
      text = blankLine(text, at);
      last = at;
      if (errors === MAX_SYNTAX_ERRORS - 1) return undefined;
    }
  }
  const start = Math.max(0, tooDeep);
  problems.report({ source, start, end: start + 1 }, "tooDeep", {});
  return undefined;
}

function isParseFailure(error: unknown): error is ParseFailure {
  return error instanceof Error && "expected" in error && "location" in error;
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

function withoutProse(text: string): string {
  return text.replace(COMMENTS_AND_STRINGS, blank);
}

function firstTooDeep(code: string): number {
  let depth = 0;
  for (const { 0: bracket, index } of code.matchAll(/[(){}]/g)) {
    depth = Math.max(0, depth + ("({".includes(bracket) ? 1 : -1));
    if (depth > MAX_NESTING) return index;
  }
  return -1;
}

function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : Math.max(text.lastIndexOf("\n", at - 1), text.lastIndexOf("\r", at - 1)) + 1;
}

/** Blanks the line at `at` and any block that it opens, but not a brace that closes an earlier block. */
function blankLine(text: string, at: number): string {
  const code = withoutProse(text);
  const start = lineStart(text, at);
  let end = start;
  let depth = 0;
  for (; end < code.length && (depth > 0 || end < at || !"\r\n".includes(code[end])); end++) {
    if (code[end] === "{") depth++;
    if (code[end] === "}" && --depth < 0) break;
  }
  return text.slice(0, start) + blank(text.slice(start, end)) + text.slice(end);
}

function reportFailure(
  source: Source,
  text: string,
  at: number,
  expectations: Expectation[],
  problems: Problems,
): void {
  const tokenAt = (offset: number): string => /^(?:[\p{L}0-9_]+|[^\r\n]?)/u.exec(text.slice(offset, offset + 80))![0];
  const start = Math.max(lineStart(text, at), text.lastIndexOf("{", at - 1) + 1, text.lastIndexOf(";", at - 1) + 1);
  const head = text.slice(start, at);
  if (/^[^\r\n]*\ufffd/.test(text.slice(at, at + 1000).replace(/\/\/.*/, ""))) {
    return problems.report({ source, start: at, end: at + 1 }, "notUnicode", {});
  }
  const words = expectations.flatMap(({ text }) => (text && /^[a-z]+$/i.test(text) ? [text] : []));

  // A misspelt statement reads as a call to a program, and fails only at its second word.
  const firstWord = head.trim();
  const statement = /^\w+$/.test(firstWord) && !STATEMENT_WORDS.includes(firstWord.toLowerCase());
  const meant =
    statement && expectations.some(({ text }) => text === "(") ? closest(firstWord, STATEMENT_WORDS) : undefined;
  if (meant) {
    const wordAt = start + head.indexOf(firstWord);
    const span = { source, start: wordAt, end: wordAt + firstWord.length };
    return problems.report(span, "syntax", { expected: ["a statement"], found: firstWord, meant });
  }

  // A keyword that runs on into other letters fails at its start, so the token found is always a whole one.
  const found = tokenAt(at);
  let expected = [
    ...new Set(expectations.flatMap(({ text, description }) => (text ? `"${text}"` : (description ?? [])))),
  ];
  if (expected.includes("a string") && expected.includes("a number")) {
    expected = ["an expression", ...expected.filter((item) => item === '")"')];
  }
  problems.report({ source, start: at, end: at + found.length }, "syntax", {
    expected: expected.filter((item) => item !== "space"),
    found: at === text.length ? undefined : found,
    meant: /^\p{L}{3}/u.test(found) ? closest(found, words) : undefined,
  });
}
