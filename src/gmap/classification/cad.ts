import type { Shape } from "../../geometry/shapes/shape.js";
import type { GMap } from "../gmap.js";
import type { CadFor } from "./cad-for.js";

/** What maps and rules know of a B-rep. The code behind it is loaded only when there is one. */
export type Cad = CadFor<GMap>;

export function isCad(shape: Shape): shape is Cad {
  return "classify" in shape;
}
