import { VERTEX } from "../gmap.js";
import type { AttributeSpec } from "./attributes.js";

/** The number that a file gave a vertex, or 0. If several vertices come to have one, the oldest is written with it. */
export const NODE_NUMBERS: AttributeSpec = {
  name: "(node numbers)",
  type: "int",
  orbit: VERTEX,
  initial: [0],
  merge: "max",
  split: "copy",
  temporary: true,
};
