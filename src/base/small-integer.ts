/**
 * The same number, in V8's form for integers if it has one. A whole number that was read from a `Float64Array` may be held as a double.
 * Stored once in a field, it makes that field a double in every object of its class, and all code that reads them is compiled again, slower.
 */
export function smallInteger(value: number): number {
  return (value | 0) === value ? value | 0 : value;
}
