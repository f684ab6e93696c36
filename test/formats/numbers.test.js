// Numbers are read from bytes and written to bytes. JavaScript's own conversions are the reference.
import fc from "fast-check";
import { expect, test } from "vitest";
import { joinBytes } from "../../src/base/lists.js";
import { nearestReal } from "../../src/formats/reading/decimals.js";
import { Scanner } from "../../src/formats/reading/scanner.js";
import { Writer } from "../../src/formats/writing/writer.js";
import { runs } from "../support/seed.js";

const scannerOf = (words) => new Scanner(new TextEncoder().encode(words.join(" ")), "a.txt");
const digits = (minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(..."0123456789"), minLength, maxLength, size: "max" });
const decimals = fc
  .tuple(fc.constantFrom("", "-"), digits(1, 8), digits(0, 16), fc.integer({ min: -25, max: 25 }))
  .map(([sign, whole, part, power]) => `${sign}${whole}.${part}e${power < 0 ? "" : "+"}${power}`);
/** The middle between two doubles, exactly or nearly, where a careless sum rounds the wrong way. */
const middles = fc
  .tuple(
    fc.bigInt({ min: 2n ** 52n, max: 2n ** 53n - 1n }),
    fc.integer({ min: 0, max: 3 }),
    fc.constantFrom(-1n, 0n, 1n),
  )
  .map(([mantissa, places, step]) => `${(2n * mantissa + 1n) * 5n ** BigInt(places) * 10n + step}e-${places + 1}`);
const doubles = fc.noBias(fc.integer({ min: -1e9, max: 1e9 })).map((k) => Math.tan(k));

test("every decimal is read as the nearest double", () => {
  const words = fc.oneof(
    decimals,
    middles,
    doubles.map(String),
    doubles.map((x) => x.toExponential(16)),
  );
  const property = fc.property(fc.array(words, { minLength: 200, maxLength: 200 }), (all) => {
    const scanner = scannerOf(all);
    expect(all.map(() => scanner.number("a number"))).toEqual(all.map(Number));
  });
  fc.assert(property, runs(1));
});

test("a number of 17 digits needs no string, unless it lies between two doubles", () => {
  expect([nearestReal(300000000000000, 4, 2, -17), nearestReal(900719925474099, 3, 1, 0)]).toEqual([0.1 + 0.2, NaN]);
});

test("numbers are written as JavaScript writes them, across chunks too", () => {
  const numbers = fc.oneof(
    fc.integer(),
    fc.maxSafeInteger(),
    decimals.map(Number),
    fc.double({ min: 1e-6, max: 1e16, noNaN: true }),
    doubles,
    fc.constantFrom(-0, 2 ** 31, -(2 ** 31), 1e21, 10, 999),
    fc.tuple(fc.nat(9), fc.nat(2)).map(([power, step]) => 10 ** power + step - 1),
  );
  const property = fc.property(fc.array(numbers, { minLength: 1, maxLength: 900, size: "max" }), (all) => {
    const writer = new Writer();
    writer.line("größe");
    for (const row of [all, Float64Array.from(all)]) writer.row("Float64", row);
    expect(new TextDecoder().decode(joinBytes(writer.finish()))).toBe(`größe\n${`${all.join(" ")}\n`.repeat(2)}`);
  });
  fc.assert(property, runs(1));
});
