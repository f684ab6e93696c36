// In a loop, V8 checks the kind, the length and the address of an array at each turn, unless the array is a constant of
// the function. It is one only if the function is the sole closure of its code. So a long loop gets a copy of its code
// for one map's arrays and one job's tables.
import { obtain } from "../base/lookup.js";

/**
 * Gives loops over some arrays of a map. Its text is copied, so it may use nothing but its parameters and the globals.
 * `tables` are plain data, and are not changed. V8 loses sight of constants in nested loops, so an inner loop is a
 * function of its own, or the arrays are first copied to locals.
 */
export type Loops<Arrays, Tables, T> = (arrays: Arrays, tables: Tables) => T;

/** A loop that we generate. Its code holds numbers and our own identifiers only. */
export type Generated<Result> = (...args: (number | ArrayBufferView)[]) => Result;

/** Smaller arrays are soon replaced or done with, and so are not worth compiling for. */
export const LASTING_LENGTH = 2 ** 20;
/** So many compiled functions are remembered, which bounds the memory of a long-lived process. */
const MOST_PLAIN = 256;
/** The same for the specialised copies on one map. */
const MOST_COPIES = 64;

/** What each generated source returns, for short jobs. */
const plain = new Map<string, unknown>();
const copies = new WeakMap<object, Map<string, unknown>>();
const serials = new WeakMap<object, number>();
let count = 0;

/** A number that no other object has. */
export function serialOf(item: object): number {
  return obtain(serials, item, () => count++);
}

function evaluated<T>(source: string): T {
  return new Function(`"use strict";\n${source}`)();
}

/** The same source gives the same function, which V8 has then optimised already. */
function compiled<T>(source: string): T {
  if (plain.size === MOST_PLAIN && !plain.has(source)) plain.clear();
  return obtain(plain, source, () => evaluated(source)) as T;
}

/**
 * What `loops` gives, or those that some generated code returns. For a long job on a large map they are a copy, and the
 * same arrays and equal tables give the same one, which is optimised already.
 */
export function specialised<Arrays extends readonly ArrayLike<number>[], Tables extends object, T>(
  loops: Loops<Arrays, Tables, T> | string,
  arrays: Arrays,
  tables: Tables,
  isLong = true,
): T {
  if (!isLong || arrays.some(({ length }) => length < LASTING_LENGTH))
    return (typeof loops === "string" ? compiled<Loops<Arrays, Tables, T>>(loops) : loops)(arrays, tables);
  const source = typeof loops === "string" ? loops : `return ${loops}`;
  const own = obtain(copies, arrays[0], () => new Map());
  if (own.size === MOST_COPIES) own.clear();
  return obtain(own, JSON.stringify([source, arrays.map(serialOf), tables]), () => {
    // A short array lies in the heap, where it may move, until its buffer is asked for.
    for (const table of Object.values(tables)) void table.buffer;
    try {
      // V8 would share the code of equal texts, and the comment tells them apart.
      return evaluated<Loops<Arrays, Tables, T>>(`${source} // ${count++}`)(arrays, tables);
    } catch (error) {
      // A user's bundler may have put calls of its own helpers in the text. The original gives the same result, more slowly.
      if (error instanceof ReferenceError) return specialised(loops, arrays, tables, false);
      throw error;
    }
  }) as T;
}
