// What a map holds of its mid nodes while a run has put them aside. `curving.ts` makes and uses it.
import type { Vec } from "../geometry/vector.js";
import type { Chart } from "../mesh/second-order/chart.js";

/** A node of the mesh that the run began with. */
export interface OldNode {
  tag: Vec;
  straight: Vec;
  offset: Vec;
  /** A place that is no further from it than this is the same. */
  reach: number;
  /** As the map's attributes have them. A corner has neither. */
  number: number;
  sets: number;
}

export interface Curving {
  chart: Chart;
  isComplete: boolean;
  nodes: Map<number, OldNode[]>;
}
