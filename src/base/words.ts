import { distance } from "fastest-levenshtein";

/** The known name that `name` is most likely a slip for. */
export function closest(name: string, known: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = name.length <= 2 ? 1 : name.length === 3 ? 2 : Math.max(3, name.length / 3);
  for (const candidate of known) {
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < least) [best, least] = [candidate, apart];
  }
  return best;
}

/** What to say when something has no `name`: the likely slip, or all that it has. */
export function alternatives(name: string, known: readonly string[], spell = (text: string): string => text): string {
  const meant = closest(name, known);
  return meant ? `did you mean ${spell(meant)}?` : `it has ${listed(known.map(spell), "and") || "none"}`;
}

/** "a, b or c" */
export function listed(items: readonly (string | number)[], conjunction: "and" | "or"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** 'the group "a"', 'the groups "a", "b" and 20 more' */
export function some(kind: string, names: readonly string[], kinds = `${kind}s`): string {
  const distinct = [...new Set(names)];
  const shown = distinct.slice(0, distinct.length > 8 ? 6 : 8).map(quoted);
  if (distinct.length > 8) shown.push(`${grouped(distinct.length - 6)} more`);
  return `the ${distinct.length > 1 ? kinds : kind} ${listed(shown, "and")}`;
}

/** "an edge", "a face". It goes by the first letter, which suits the words of the language. */
export function withArticle(word: string): string {
  return `${/^[aeio]/.test(word) ? "an" : "a"} ${word}`;
}

/** "1 face", "2,000 faces" */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

/** "2 prisms, 1 hexahedron", from counts by the names of cell types. */
export function cellsText(counts: Partial<Record<string, number>>): string {
  return Object.entries(counts)
    .map(([type, count]) => counted(count!, type, pluralOfCell(type)))
    .join(", ");
}

/** "prisms", "hexahedra" */
export function pluralOfCell(type: string): string {
  return type.endsWith("hedron") ? `${type.slice(0, -2)}a` : `${type}s`;
}

/** A whole number with commas between its thousands. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** A number short enough for a message. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(7)));
}

export function pointText(point: readonly number[]): string {
  return `(${point.map(rounded).join(", ")})`;
}

/** Text from a file, in quotes, cut short and without control characters. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}
