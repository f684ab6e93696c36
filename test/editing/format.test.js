import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { format } from "../../src/editing/format.js";
import { tokensOf } from "../../src/editing/tokens.js";
import { Problems } from "../../src/language/diagnostics.js";
import { parse } from "../../src/language/parse.js";
import { ROOT, workspace } from "../support/command.js";
import { dice } from "../support/maps.js";

const FILES = ["rules", "examples"].flatMap((folder) =>
  readdirSync(join(ROOT, folder)).flatMap((name) =>
    name.endsWith(".rules") ? [[name, readFileSync(join(ROOT, folder, name), "utf8")]] : [],
  ),
);
const formatted = (text) => format({ name: "a.rules", text });
const treeOf = (text) => parse({ name: "a.rules", text }, new Problems());
const meaningOf = (text) => JSON.stringify(treeOf(text), (key, value) => (key === "span" ? undefined : value));
const commentsOf = (text) =>
  tokensOf(text, treeOf(text)).flatMap(({ kind, text }) => (kind === "comment" ? text.trimEnd() : []));

test.each(FILES)("%s is laid out already, and is again once its indentation is lost", (_, text) => {
  expect(formatted(text.replace(/^ +/gm, "\t").replaceAll("\n\n", "\n \n\n"))).toBe(text);
});

test("whatever the layout, the meaning and the comments stay, and a second time changes nothing", () => {
  const texts = FILES.flatMap(([, text]) => (text.length < 5000 ? text : []));
  const gaps = ["", " ", "\t ", "\n", "\n\n\n", ' // a < b - "c {\n', "\n// (\n"];
  let changes = 0;
  const property = fc.property(fc.constantFrom(...texts), dice, (start, { roll, restart }) => {
    restart();
    let text = start;
    for (let tries = 0; tries < 12; tries++) {
      const tokens = tokensOf(text, treeOf(text));
      const at = Math.floor(roll() * (tokens.length - 1));
      const [before, after] = [
        text.slice(0, tokens[at].start + tokens[at].text.length),
        text.slice(tokens[at + 1].start),
      ];
      const changed = before + gaps[Math.floor(roll() * gaps.length)] + after;
      if (treeOf(changed)) [text, changes] = [changed, changes + 1];
    }
    const once = formatted(text);
    expect([meaningOf(once), commentsOf(once), formatted(once)]).toEqual([meaningOf(text), commentsOf(text), once]);
  });
  fc.assert(property);
  expect(changes).toBeGreaterThan(200);
});

test.each([
  [
    "RULE  r( t:real=-1 ){match{hook a < 0 , _ >-1-b<0,_>}replace{}}",
    "rule r(t: real = -1) { match { hook a<0,_> -1- b<0,_> } replace {} }",
  ],
  [
    "function f(d:< 0,1 >)=g(a <1, 2> b,d<0,1>==d@0<0,1>,d@0.p.x- -1)",
    "function f(d: <0,1>) = g(a < 1, 2 > b, d<0,1> == d@0<0,1>, d@0.p.x - -1)",
  ],
  [
    'program p{remove faces f where NOT(f in group ("a  //b"))}//c  ',
    'program p { remove faces f where not (f in group("a  //b")) } //c',
  ],
  [
    "face patterns s{pattern p{point a ( -1 , 1 / 3 ) b(0,0);match k=1 on a-b b}}",
    "face patterns s { pattern p { point  a(-1,1/3) b(0,0); match k = 1 on a-b b } }",
  ],
  ["attribute  Face :vec ON < 1,3 >=(0,0)", "attribute Face: vec on <1,3> = (0, 0)"],
])("%s", (text, laidOut) => {
  expect(formatted(text)).toBe(`${laidOut}\n`);
});

test("fmt keeps a file's encoding and line ends, and leaves alone what it cannot read", () => {
  const [untidy, tidy] = ["// é\r\nprogram   p{}\r\n", "// é\r\nprogram p {}\r\n"];
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  const files = {
    "a.rules": utf16(untidy),
    "latin.rules": Buffer.from(untidy, "latin1"),
    "broken.rules": "program   {",
    "tidy.rules": tidy,
  };
  const { dipus, read } = workspace(files);
  expect(dipus("fmt --check a.rules tidy.rules")).toMatchObject({ status: 1, stdout: "a.rules is not formatted.\n" });
  expect(read("a.rules")).toEqual(files["a.rules"]);
  const { status, stdout, stderr } = dipus(`fmt --json ${Object.keys(files).join(" ")}`);
  expect([status, JSON.parse(stdout)]).toEqual([1, { changed: ["a.rules"], failed: ["latin.rules", "broken.rules"] }]);
  expect(stderr).toMatch(/latin.rules: error: the file is neither UTF-8[^]*broken.rules:1:11: error/);
  expect([read("a.rules"), read("latin.rules")]).toEqual([utf16(tidy), files["latin.rules"]]);
  expect([dipus("fmt --check a.rules").status, dipus("fmt refine").status]).toEqual([0, 2]);
});
