// What a pattern writes to, as plain data that can go to another thread.
import type { GMap } from "../../gmap/gmap.js";

export type DartArrays = [links: Int32Array, flags: Uint8Array, slotOf: Int32Array];

/** The arrays of a map. Adding darts or slots may replace them. */
export interface Arrays extends Pick<GMap, "dimension"> {
  darts: DartArrays;
  /** The vertices' attributes that are blended, the position first. One that `picks` takes the value of the nearest vertex. */
  columns: { values: Float64Array; width: number; picks: boolean }[];
}

export function arraysOf({ links, flags, dimension, vertices: { slotOf, attributes } }: GMap): Arrays {
  const columns = attributes.flatMap(({ interpolates, values, width, picks }) =>
    interpolates ? { values, width, picks } : [],
  );
  return { darts: [links, flags, slotOf], dimension, columns };
}

export function writtenOf({ darts, columns }: Arrays): ArrayBufferView[] {
  return [...darts, ...columns.map(({ values }) => values)];
}
