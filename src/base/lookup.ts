// The everyday uses of JavaScript's `Map` and `Set`.

interface Table<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value of a key, which is made if there is none yet. */
export function obtain<K, V>(table: Table<K, V>, key: K, make: () => NoInfer<V>): V {
  let value = table.get(key);
  if (value === undefined) table.set(key, (value = make()));
  return value;
}

/** Adds an item to the list of a key. */
export function append<K, V>(table: Map<K, V[]>, key: K, item: V): void {
  obtain(table, key, () => []).push(item);
}

/** Each item is in the list of each of its keys. */
export function groupedBy<T, K>(items: Iterable<T>, keysOf: (item: T) => Iterable<K>): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) for (const key of keysOf(item)) append(groups, key, item);
  return groups;
}

/** Adds an item to a set, and says whether it was not there before. */
export function isNewIn<T>(set: Set<T>, item: T): boolean {
  return set.size < set.add(item).size;
}

/** A function that calls `make` once for each key. */
export function once<K = void, V = unknown>(make: (key: K) => V): (key: K) => V {
  const known = new Map<K, V>();
  return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key)!;
}

/** One key for two whole numbers below `bound`, in either order. */
export function pairKey(a: number, b: number, bound: number): number {
  return Math.min(a, b) * bound + Math.max(a, b);
}
