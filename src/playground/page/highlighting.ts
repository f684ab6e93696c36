import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import {
  DECLARATION_WORDS,
  JOINING_WORDS,
  SELECTION_WORDS,
  STATEMENT_WORDS,
  TYPE_WORDS,
} from "../../editing/glossary.js";

const KEYWORDS = new Set([...DECLARATION_WORDS.keys(), ...STATEMENT_WORDS.keys(), ...JOINING_WORDS]);
const TYPES = new Set([...SELECTION_WORDS.keys(), ...TYPE_WORDS]);
const NAMING = /\b(rule|program|function|patterns?|verify|attribute) +$/i;

/** No word is reserved, so one before a bracket or an equals sign, or after a dot, is taken for a name. */
function wordStyle(stream: StringStream): string | null {
  const word = stream.current().toLowerCase();
  const before = stream.string.slice(0, stream.start);
  if (before.endsWith(".")) return "propertyName";
  if (stream.peek() === "(" || (NAMING.test(before) && !/\bmatch\b/.test(word))) return "labelName";
  if (stream.match(/^ *(=(?!=)|:)/, false)) return null;
  return KEYWORDS.has(word) ? "keyword" : TYPES.has(word) ? "typeName" : null;
}

const language = StreamLanguage.define<{ depth: number }>({
  startState: () => ({ depth: 0 }),
  token(stream, state) {
    if (stream.match(/^\/\/.*/)) return "comment";
    if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return "string";
    if (stream.match(/^(-[0-3]-|@[0-3]|<[0-3_,]*>)/)) return "meta";
    if (stream.match(/^(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?/)) return "number";
    if (stream.match(/^[\p{L}_][\p{L}\p{M}0-9_]*/u)) return wordStyle(stream);
    const sign = stream.next()!;
    state.depth += Number("({".includes(sign)) - Number(")}".includes(sign));
    return null;
  },
  indent: ({ depth }, after, { unit }) => unit * Math.max(0, depth - Number(/^[)}]/.test(after))),
  languageData: {
    commentTokens: { line: "//" },
    indentOnInput: /^\s*[)}]$/,
    closeBrackets: { brackets: ["(", "{", '"'] },
  },
});

const classes = {
  comment: tags.comment,
  string: tags.string,
  number: tags.number,
  link: tags.meta,
  keyword: tags.keyword,
  type: tags.typeName,
  name: tags.labelName,
  member: tags.propertyName,
};

export const highlighting = [
  language,
  syntaxHighlighting(
    HighlightStyle.define(Object.entries(classes).map(([name, tag]) => ({ tag, class: `token-${name}` }))),
  ),
];
