// Seeded damage to a file: to its bytes, and to its words and lines, which gets further into a parser.
import fc from "fast-check";

const NUMBERS = [
  "0",
  "1",
  "2",
  "3",
  "-1",
  "7",
  "42",
  "0.5",
  "1e9",
  "4294967297",
  "9999999999999999999",
  "nan",
  "1e999",
  "-0",
];
const MARKS = [
  "",
  " ",
  "\n",
  "\r",
  "\0",
  "\xff",
  "-",
  ".",
  ",",
  ";",
  "<",
  ">",
  '"',
  "\\",
  "#",
  "*",
  "$",
  "(",
  ")",
  "{",
  "}",
  "[",
  "/*",
  "=",
  "null",
];

const pickFrom = (list, number) => list[number % list.length];

/** Each takes text with a letter for each byte, and three numbers. */
const KINDS = [
  (text, a, b, c) => text.slice(0, a % text.length) + pickFrom(MARKS, b) + text.slice((a % text.length) + (c % 3)),
  (text, a, b) => text.slice(0, a % text.length) + String.fromCharCode(b % 256) + text.slice((a % text.length) + 1),
  (text, a, b) =>
    text.slice(0, a % text.length) +
    pickFrom(["\xff\xff\xff\x7f", "\xff\xff\xff\xff", "\0\0\0\0"], b) +
    text.slice((a % text.length) + 4),
  (text, a) => text.slice(0, a % text.length),
  (text, a, b) => replaceOne(text, /-?\d[\d.]*/g, a, () => pickFrom(NUMBERS, b)),
  (text, a, b) => replaceOne(text, /-?\d[\d.]*/g, a, (all) => pickFrom(all, b)[0]),
  (text, a, b) => replaceOne(text, /[a-z_]+/gi, a, (all) => pickFrom(all, b)[0]),
  (text, a, b) =>
    replaceOne(text, /.*\n/g, a, (all, own) =>
      pickFrom(["", own + own, pickFrom(all, b)[0], pickFrom(all, b)[0] + own], b >> 8),
    ),
];

function replaceOne(text, pattern, number, replacement) {
  const all = [...text.matchAll(pattern)];
  if (all.length === 0) return text;
  const { 0: own, index } = pickFrom(all, number);
  return text.slice(0, index) + replacement(all, own) + text.slice(index + own.length);
}

const number = fc.noBias(fc.nat());
export const mutations = fc.array(fc.tuple(fc.noBias(fc.nat(KINDS.length - 1)), number, number, number), {
  minLength: 1,
  maxLength: 3,
});

export function mutated(content, edits) {
  const text = edits.reduce(
    (sofar, [kind, ...numbers]) => sofar && KINDS[kind](sofar, ...numbers),
    Buffer.from(content).toString("latin1"),
  );
  return Buffer.from(text, "latin1");
}
