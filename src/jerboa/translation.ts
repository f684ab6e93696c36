// Pieces of the rule language, with the types that Java would give them.
import type { ValueType } from "../gmap/attributes/attributes.js";

export interface Translation {
  /** A collection of vectors can only be averaged, so it stands as its `mean`. */
  type: ValueType | "dart" | "mean";
  text: string;
  /** How tightly it holds together: a place in `OPERATORS`. */
  binding: number;
}

/** Thrown at the first thing that has no exact translation. */
export class Untranslatable extends Error {}

const OPERATORS = [["or"], ["and"], ["==", "!=", "<", "<=", ">", ">="], ["+", "-"], ["*", "/"]];
const COMPARISON = 2;

const VALUE_TYPES: [RegExp, ValueType][] = [
  [/^(int|integer|long|short|byte)$/i, "int"],
  [/^(float|double)$/i, "real"],
  [/^bool(ean)?$/i, "bool"],
  [/^string$/i, "string"],
  [/^(vec(tor)?|point|normal|colou?r)v?[23]?[dfi]?$/i, "vec"],
];

/** By the last part of a Java or C++ name. */
export function valueTypeOf(type: string): ValueType | undefined {
  return VALUE_TYPES.find(([pattern]) => pattern.test(type.replace(/^.*[.:]/, "")))?.[1];
}

export function atom(type: Translation["type"], text: string): Translation {
  return { type, text, binding: OPERATORS.length };
}

export function call(type: Translation["type"], name: string, ...args: Translation[]): Translation {
  return atom(type, `${name}(${args.map(({ text }) => text).join(", ")})`);
}

export function bracketed({ text, binding }: Translation, least = OPERATORS.length): string {
  return binding < least ? `(${text})` : text;
}

/** With no text on its left, a minus is a sign. */
export function infix(a: Translation, operator: string, b: Translation): Translation {
  const binding = OPERATORS.findIndex((row) => row.includes(operator));
  const types = [a.type, b.type];
  if (types.includes("mean") || (binding > COMPARISON && types.includes("string"))) throw new Untranslatable();
  const type =
    binding <= COMPARISON ? "bool" : ((["vec", "real"] as const).find((own) => types.includes(own)) ?? a.type);
  if (a.text === "") return { type, text: `-${bracketed(b)}`, binding: OPERATORS.length - 1 };
  const left = bracketed(a, binding + Number(binding === COMPARISON));
  return { type, text: `${left} ${operator} ${bracketed(b, binding + 1)}`, binding };
}
