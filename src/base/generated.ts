// Functions from code that we generate. It holds numbers and our own identifiers only.

export type Generated = (...args: (number | ArrayBufferView)[]) => boolean;

const MOST_KEPT = 256;
const kept = new Map<string, unknown>();

/** What some code returns. The same source gives the same function, which V8 has then optimised already. */
export function compiled<T>(source: string): T {
  if (!kept.has(source)) {
    if (kept.size === MOST_KEPT) kept.clear();
    kept.set(source, new Function(`"use strict";\n${source}`)());
  }
  return kept.get(source) as T;
}
