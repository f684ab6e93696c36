// What the word under the cursor is, and where it is declared.
import { BUILTINS, VALUES } from "../language/check/builtins.js";
import type { Meaning } from "../language/check/scope.js";
import { typeName } from "../language/check/types.js";
import type { Module } from "../language/modules.js";
import { about, type Span } from "../language/source.js";
import type { Declaration, Name, Of } from "../language/syntax.js";
import { type Analysis, declarationAt } from "./analysis.js";
import { FUNCTION_WORDS, KEYWORDS, MEMBER_WORDS, VALUE_WORDS } from "./glossary.js";
import { holds, isName, type Part, partsOf } from "./tree.js";

/** Some code, and a sentence or two. Either may be empty. */
export interface Explanation {
  code: string;
  about: string;
}

export interface Finding extends Explanation {
  start: number;
  end: number;
  definition?: Span;
}

/** Its head, and the comment that stands right above it. */
export function explainDeclaration(declaration: Exclude<Declaration, { kind: "import" }>): Explanation {
  const { source, start, end } = declaration.span;
  const parameters = "parameters" in declaration ? partsOf(declaration.parameters) : [];
  const { text } = source;
  // A default may have a brace in a string, or an equals sign.
  const from = parameters.reduce((last, { span }) => Math.max(last, span.end), start);
  const body = declaration.kind === "function" ? declaration.body.span.start : text.indexOf("{", from);
  const head = text.slice(start, declaration.kind === "attribute" ? end : body).replace(/\s*=?\s*$/, "");
  const above = text
    .slice(Math.max(0, start - 2000), start)
    .split(/\r\n|\r|\n/)
    .slice(0, -1);
  const comment = above.slice(above.findLastIndex((line) => !/^\s*\/\//.test(line)) + 1);
  return { code: head, about: comment.map((line) => line.replace(/^\s*\/\/ ?/, "")).join("\n") };
}

export function explainFunction(name: string): Explanation {
  const signatures = (BUILTINS.get(name) ?? []).map(({ parameters, result }) => {
    const types = parameters.map((type) => (type === "cell" ? type : typeName(type)));
    return `${name}(${types.join(", ")}): ${typeName(result)}`;
  });
  return { code: signatures.join("\n"), about: FUNCTION_WORDS.get(name) ?? "" };
}

export function explainValue(name: string): Explanation {
  return { code: `${name}: ${typeName(VALUES.get(name)!.result)}`, about: VALUE_WORDS.get(name)! };
}

export function explainMeaning(name: string, meaning: Meaning): Explanation & { definition: Span } {
  if ("declaration" in meaning)
    return { ...explainDeclaration(meaning.declaration), definition: meaning.declaration.name.span };
  const { variable, span: definition } = meaning;
  if (!variable) return { code: name, about: "A node that the rule creates.", definition };
  return { code: `${name}: ${typeName(variable.type)}`, about: "", definition };
}

function explainImport(
  { imports }: Module,
  { path }: Of<Declaration, "import">,
): Omit<Finding, "start" | "end"> | undefined {
  const ending = /[./\\]/.test(path) ? path.replace(/^.*[/\\]/, "") : `/${path}.rules`;
  const source = imports.find((module) => module.source.name.endsWith(ending))?.source;
  return source && { code: "", about: about(source), definition: { source, start: 0, end: 0 } };
}

/** A point of the pattern, or a node of the rule, that some parts hold. */
function explainLocal(parts: readonly Part[], { text, span }: Name): Omit<Finding, "start" | "end"> | undefined {
  const pattern = parts.find((part) => part.kind === "pattern" && holds(part.span, span.start));
  const candidates = (pattern ? partsOf(pattern) : parts).filter((part) => part.kind === "node" || "at" in part);
  const found = (candidates as (Part & { name: Name })[]).find(({ name }) => name.text === text);
  return (
    found && { code: span.source.text.slice(found.span.start, found.span.end), about: "", definition: found.name.span }
  );
}

function explainBuiltIn(parts: readonly Part[], name: Name): Explanation | undefined {
  const kind = parts.find((part) => Object.values(part).includes(name))?.kind;
  const find = (words: ReadonlyMap<string, string>): string | undefined =>
    [...words.keys()].find((word) => word.toLowerCase() === name.text.toLowerCase());
  const [called, value, cells] = [FUNCTION_WORDS, VALUE_WORDS, KEYWORDS].map(find);
  if (kind === "call" && called) return explainFunction(called);
  if (kind === "name" && value) return explainValue(value);
  const about = kind === "call" || kind === "name" ? cells && KEYWORDS.get(cells) : MEMBER_WORDS.get(name.text);
  return about ? { code: "", about } : undefined;
}

function keywordAt(text: string, offset: number): Finding | undefined {
  const before = /[^\r\n]*$/.exec(text.slice(Math.max(0, offset - 400), offset))![0];
  if (/\/\/|"/.test(before.replace(/"(?:[^"\\]|\\.)*"/g, ""))) return undefined;
  const start = offset - /\w*$/.exec(before)![0].length;
  const end = offset + /^\w*/.exec(text.slice(offset, offset + 40))![0].length;
  const about = KEYWORDS.get(text.slice(start, end).toLowerCase());
  return about ? { start, end, code: "", about } : undefined;
}

export function findAt(analysis: Analysis, offset: number): Finding | undefined {
  const declaration = declarationAt(analysis, offset);
  if (!declaration) return undefined;
  const placed = ({ span: { start, end } }: Part, found?: Omit<Finding, "start" | "end">): Finding | undefined =>
    found && { ...found, start, end };
  if (declaration.kind === "import") return placed(declaration, explainImport(analysis.module!, declaration));
  const parts = partsOf(declaration);
  const name = parts.filter(isName).find(({ span }) => holds(span, offset));
  if (!name) return keywordAt(analysis.source.text, offset);
  const meaning = name === declaration.name ? { declaration } : analysis.meanings.get(name.span.start);
  // A pattern's points are declared as variables anew for each of its conditions.
  const isPoint = declaration.kind === "patterns" && !(meaning && "declaration" in meaning);
  const point = isPoint ? explainLocal(parts, name) : undefined;
  if (point || meaning) return placed(name, point ?? explainMeaning(name.text, meaning!));
  return placed(name, explainBuiltIn(parts, name) ?? explainLocal(parts, name));
}
