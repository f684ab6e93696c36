// Walks a syntax tree without knowing its kinds.
import type { Span } from "../language/source.js";
import type { Name } from "../language/syntax.js";

/** Any part of a tree that has a place. A name and a pattern's point have no kind. */
export interface Part {
  kind?: string;
  span: Span;
}

/** Every part, each before those within it. A sum may be as deep as it is long, so this does not recurse. */
export function partsOf(tree: unknown): Part[] {
  const parts: Part[] = [];
  const waiting = [tree];
  while (waiting.length > 0) {
    const item = waiting.pop();
    if (typeof item !== "object" || item === null) continue;
    if ("span" in item) parts.push(item as Part);
    for (const [key, value] of Object.entries(item).reverse()) if (key !== "span") waiting.push(value);
  }
  return parts;
}

export function isName(part: Part): part is Name {
  return "text" in part;
}

/** A cursor at either end counts as within. */
export function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
