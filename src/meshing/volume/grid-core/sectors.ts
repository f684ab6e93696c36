// The angles that the quads of a draft must fill along its chains.
import { range } from "../../../base/lists.js";
import type { HalfEdges } from "../body/half-edges.js";
import type { Chain, Patch } from "../body/skeleton.js";
import type { Draft } from "./draft.js";

/** The quads of one patch about a vertex on a chain, as their half-edges from it, and the angle that they will fill. */
export interface Sector {
  halves: number[];
  patch: Patch;
  angle: number;
}

export function sectorsOf(draft: Draft, halves: HalfEdges): Sector[] {
  const chainOf = (half: number): Chain | undefined => draft.quads[half >> 2].chains[half % 4];
  return range(halves.twins.length)
    .filter(chainOf)
    .map((first) => {
      const own = [first];
      while (!chainOf(halves.previous(own.at(-1)!)) && halves.turn(own.at(-1)!) >= 0)
        own.push(halves.turn(own.at(-1)!));
      const { patch } = draft.quads[first >> 2];
      const corner = draft.corners.get(halves.nodes[first]);
      const spoke = corner?.spokes.find((each) => each.leg.chain === chainOf(first) && each.patch === patch);
      const unknown = corner ? (own.length * Math.PI) / 2 : Math.PI;
      return { halves: own, patch, angle: spoke && corner!.isDisc ? spoke.angle : unknown };
    });
}
