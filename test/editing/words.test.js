// The glossary and the TextMate grammar keep up with the language.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import * as glossary from "../../src/editing/glossary.js";
import { BUILTINS, VALUES } from "../../src/language/check/builtins.js";
import { ROOT } from "../support/command.js";

const read = (path) => readFileSync(join(ROOT, path));
const KEYWORDS = [
  ...new Set(Array.from(`${read("grammar/rules.peggy")}`.matchAll(/"([a-z]+)"i/g), ([, word]) => word)),
];

test("the glossary has every keyword and every built-in name", () => {
  const words = [...glossary.KEYWORDS.keys(), ...glossary.TYPE_WORDS, ...glossary.JOINING_WORDS];
  expect(words.toSorted()).toEqual(KEYWORDS.toSorted());
  expect([...BUILTINS.keys()].filter((name) => /^[a-z]/.test(name) && !glossary.FUNCTION_WORDS.has(name))).toEqual([
    "not",
    "in",
    "not in",
  ]);
  expect([...glossary.VALUE_WORDS.keys()]).toEqual([...VALUES.keys()]);
});

test("the extension's grammar marks every keyword, and tells names from keywords", async () => {
  const [{ path, scopeName }] = JSON.parse(read("editors/vscode/package.json")).contributes.grammars;
  await oniguruma.loadWASM(read("node_modules/vscode-oniguruma/release/onig.wasm"));
  const loadGrammar = async () => JSON.parse(read(`editors/vscode/${path}`));
  const grammar = await new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar(
    scopeName,
  );
  const scopesOf = (line) =>
    grammar
      .tokenizeLine(line, textmate.INITIAL)
      .tokens.flatMap(({ startIndex, endIndex, scopes }) =>
        scopes.length > 1
          ? `${line.slice(startIndex, endIndex)} ${scopes.at(-1).split(".").slice(0, 2).join(".")}`
          : [],
      );
  expect(KEYWORDS.filter((word) => !/ (keyword|support|constant)\./.test(scopesOf(word)))).toEqual([]);
  expect(scopesOf('rule cut(angle: real) a<0,_> -1- n2.point = center(é) "x // y" 1e-3 // if')).toEqual([
    ...["rule storage.type", "cut entity.name", "angle variable.other", "real support.type", "a variable.other"],
    ...[
      "<0,_> constant.other",
      "-1- constant.other",
      "n2 variable.other",
      "point variable.other",
      "= keyword.operator",
    ],
    ...[
      "center entity.name",
      "é variable.other",
      '"x // y" string.quoted',
      "1e-3 constant.numeric",
      "// if comment.line",
    ],
  ]);
});
