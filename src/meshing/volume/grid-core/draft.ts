// The mesh of the grid core while it is made: hexahedra in solids, and the quads on the body's walls.
import type { Between } from "../../../geometry/faceted-model.js";
import type { Vec } from "../../../geometry/vector.js";
import { HalfEdges } from "../body/half-edges.js";
import type { Chain, Patch, Station } from "../body/skeleton.js";

export interface DraftCell {
  nodes: number[];
  solid: number;
  /** What it would have along its three directions if nothing pressed it. */
  lengths: readonly number[];
}

export interface WallQuad extends Between {
  nodes: number[];
  /** As it lay in the grid. Quads that look the same way have the very same. One that a sheet has added has none. */
  normal?: Vec;
  /** These are given by tracing: its patch, and the chain of each side that is on one. */
  patch: Patch;
  chains: (Chain | undefined)[];
}

export interface Draft {
  points: Vec[];
  cells: DraftCell[];
  quads: WallQuad[];
  /** By vertex. */
  corners: Map<number, Station>;
}

export function halvesOf({ quads }: Draft): HalfEdges {
  return new HalfEdges(
    quads.flatMap(({ nodes }) => nodes),
    4,
    quads,
  );
}
