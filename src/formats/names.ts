// The names of groups and arrays, as formats can hold them.
import type { Warn } from "../base/errors.js";
import { listed, quoted } from "../base/words.js";
import { CELL_WORDS } from "../mesh/reference-cells.js";
import { MAX_TOKEN } from "./limits.js";

export function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, " ");
}

/** What a group is called that has only a number. */
export function numberedName(dimension: number, number: number): string {
  return `${CELL_WORDS[dimension]}_${number}`;
}

/** Hands out names that differ from each other. */
export class Names {
  /** For each name that is taken, the last number that was put after it. */
  private readonly taken = new Map<string, number>();

  /** Two names with one key count as the same. */
  constructor(private readonly keyOf = (name: string): string => name) {}

  unique(name: string): string {
    const { keyOf } = this;
    let free = name;
    while (this.taken.has(keyOf(free))) {
      const number = this.taken.get(keyOf(name))! + 1;
      this.taken.set(keyOf(name), number);
      free = `${name}_${number}`;
    }
    this.taken.set(keyOf(free), 1);
    return free;
  }
}

/** A name that takes more bytes than a reader allows is cut to this many letters, which fit however they are spelt. */
const SHORT_NAME = 80;

/** `spell` gives a name as the file has it. */
export function shortened(
  name: string,
  spell = (text: string): string => text,
  most = MAX_TOKEN,
  letters = SHORT_NAME,
): string {
  return new TextEncoder().encode(spell(name)).length > most ? [...name].slice(0, letters).join("") : name;
}

export function oneWord(name: string): string {
  return shortened(name.replace(/[\s#\\]/g, "_"));
}

/** A distinct name that `fit` allows for each item. Warns of those that change. */
export function fitEach(
  items: readonly { name: string }[],
  fit: (name: string) => string,
  warn: Warn,
  names = new Names(),
): string[] {
  const fitted: string[] = [];
  // Names that fit as they are have the first choice.
  for (const asIs of [true, false])
    items.forEach(({ name }, k) => (fit(name) === name) === asIs && (fitted[k] = names.unique(fit(name))));
  const changes = items.flatMap(({ name }, k) => (name === fitted[k] ? [] : `${quoted(name)} as ${quoted(fitted[k])}`));
  if (changes.length > 8) changes.splice(8, Infinity, "more");
  if (changes.length > 0) warn(`the format cannot hold every name, so it has ${listed(changes, "and")}`);
  return fitted;
}

/** The same where items may share a name. Returns a function from the old names to the new. */
export function fitNames(
  items: readonly { name: string }[],
  fit: (name: string) => string,
  warn: Warn,
  names?: Names,
): (name: string) => string {
  const given = [...new Set(items.map(({ name }) => name))].map((name) => ({ name }));
  const fitted = new Map(fitEach(given, fit, warn, names).map((name, k) => [given[k].name, name]));
  return (name) => fitted.get(name)!;
}
