// What a pattern writes to, as plain data that can go to another thread.
import type { GMap } from "../../gmap/gmap.js";

/** The arrays of a map. Adding darts or slots may replace them. */
export interface Arrays extends Pick<GMap, "links" | "flags" | "dimension"> {
  slotOf: Int32Array;
  /** The vertices' attributes that are blended, the position first. */
  columns: { values: Float64Array; width: number }[];
}

export function arraysOf({ links, flags, dimension, vertices: { slotOf, attributes } }: GMap): Arrays {
  const columns = attributes.flatMap(({ interpolates, values, width }) => (interpolates ? { values, width } : []));
  return { links, flags, dimension, slotOf, columns };
}

export function writtenOf({ links, flags, slotOf, columns }: Arrays): ArrayBufferView[] {
  return [links, flags, slotOf, ...columns.map(({ values }) => values)];
}
