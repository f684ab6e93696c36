/*
 * The working mesh while the grid core makes it. Its quads and corners lie on the body's skeleton, and have no entities
 * yet.
 */
import type { Between } from "../../../geometry/faceted-model.js";
import type { Vec } from "../../../geometry/vector.js";
import type { GroundedQuad } from "../body/chords.js";
import { HalfEdges } from "../body/half-edges.js";
import type { Chain, Station, VirtualFace } from "../body/skeleton.js";
import { WorkingMesh } from "../working-mesh.js";

/** What some quads are projected on. */
export type Bank = Pick<VirtualFace, "footOf">;

export interface WallQuad extends Between {
  nodes: number[];
  /** As it lay in the grid. Quads that look the same way have the very same. One that a sheet has added has none. */
  normal?: Vec;
  /** These are given by tracing: its virtual face, and the chain of each side that is on one. */
  surface: VirtualFace;
  chains: readonly (Chain | undefined)[];
  /** In place of its virtual face, beside a chain that has that on both sides. */
  bank?: Bank;
}

export type Draft = WorkingMesh<WallQuad, Station>;

export function groundOf({ bank, surface }: WallQuad): Bank {
  return bank ?? surface;
}

export function halvesOf({ quads }: Pick<Draft, "quads">): HalfEdges {
  const nodes = new Int32Array(4 * quads.length);
  for (let half = 0; half < nodes.length; half++) nodes[half] = quads[half >> 2].nodes[half & 3];
  return new HalfEdges(nodes, 4, quads);
}

export function groundedQuadsOf({ quads }: Draft): GroundedQuad[] {
  return quads.map((quad) => ({ nodes: quad.nodes, surface: groundOf(quad), curves: quad.chains }));
}
