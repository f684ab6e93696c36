import type { IntList } from "../../base/lists.js";

/** The points, lines, faces and volumes that a reader has found so far. Groups and arrays refer to them by number. */
export interface Elements {
  readonly file: string;
  /** That of the highest elements. */
  readonly dimension: number;
  /** By element: its dimension, or -1 if it was left out; and its place among those of that dimension. */
  readonly dimensions: IntList;
  readonly rows: IntList;
}
