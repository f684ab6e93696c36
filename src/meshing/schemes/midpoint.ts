/*
 * Midpoint subdivision, after Li, McKeag and Armstrong, "Hexahedral meshing using midpoint subdivision and integer programming"
 * (1995). A convex piece with three edges at each corner is parted into one block for each corner. The blocks along a face make
 * one slab, whose *thickness* is a number of cells. An edge runs through the slabs of the two faces that it ends on, so its
 * intervals are the sum of their thicknesses.
 */
import { groupedBy } from "../../base/lookup.js";
import { RIGHT } from "../../geometry/angles.js";
import type { Coedge, FaceUse, Solid } from "../topology/solids.js";
import { type Headings, SHARP_CORNER, WIDEST_CORNER } from "./structured-faces.js";

/** The coedges between two corners of a face. */
export interface FaceSide {
  coedges: Coedge[];
  /** The vertex that it starts at, and the face on its other side. */
  corner: number;
  beyond: FaceUse;
}

export interface Midpoint {
  kind: "midpoint subdivision";
  /** For each face: its sides, counter-clockwise in its chart. */
  sides: Map<FaceUse, FaceSide[]>;
  /** The faces that are mapped, since they have four sides. The others are subdivided. */
  structured: FaceUse[];
}

/** With eight sides, the intervals would no longer settle a face's mesh, so two pieces could not share it. */
const MOST_SIDES = 7;
/** A vertex with only two edges is passed over if it is within this of straight. */
const KINK = 0.35 * RIGHT;

function startOf({ edge, curveUse }: Coedge): number {
  return edge.ends[curveUse.isForward ? 0 : 1];
}

/** Nothing unless the face has one loop, with a different neighbour along each side and a fair angle at each corner. */
function sidesOf({ coedges }: FaceUse, isCorner: (vertex: number) => boolean): FaceSide[] | undefined {
  const first = coedges.findIndex((coedge) => isCorner(startOf(coedge)));
  const sides: FaceSide[] = [];
  const loop = [...coedges.slice(first), ...coedges.slice(0, first)];
  for (const [k, coedge] of first < 0 ? [] : loop.entries()) {
    const { angle } = coedge.curveUse;
    if (!loop.at(k - 1)!.edge.ends.includes(startOf(coedge))) return undefined;
    if (!isCorner(startOf(coedge))) {
      if (Math.abs(angle - 2 * RIGHT) > KINK) return undefined;
      sides.at(-1)!.coedges.push(coedge);
    } else if (angle < SHARP_CORNER || angle > WIDEST_CORNER) return undefined;
    else sides.push({ coedges: [coedge], corner: startOf(coedge), beyond: coedge.partner.faceUse });
  }
  const neighbours = new Set(sides.map(({ beyond }) => beyond)).size;
  return neighbours === sides.length && neighbours >= 3 && neighbours <= MOST_SIDES ? sides : undefined;
}

/** Nothing if the piece cannot be subdivided. It must be manifold. `structured` has the headings of each face of the model. */
export function midpointOf(
  { faceUses, edges }: Solid,
  structured: readonly (Headings | undefined)[],
): Midpoint | undefined {
  if (edges.some(({ dihedralAngle }) => dihedralAngle < SHARP_CORNER || dihedralAngle > WIDEST_CORNER))
    return undefined;
  const edgesAt = groupedBy(edges, ({ ends }) => ends);
  // A hole or a handle would lower Euler's characteristic.
  if (edgesAt.size - edges.length + faceUses.length !== 2) return undefined;
  if ([...edgesAt.values()].some(({ length }) => length > 3)) return undefined;
  const sides = new Map<FaceUse, FaceSide[]>();
  for (const faceUse of faceUses) {
    const own = sidesOf(faceUse, (vertex) => edgesAt.get(vertex)!.length === 3);
    if (!own) return undefined;
    sides.set(faceUse, own);
  }
  const isMapped = (faceUse: FaceUse): boolean => {
    const headings = sides
      .get(faceUse)!
      .map(({ coedges }) => new Set(coedges.map(({ curveUse }) => structured[faceUse.face]?.get(curveUse))));
    return (
      headings.every(({ size }) => size === 1) &&
      new Set(headings.flatMap((own) => [...own])).size === 4 &&
      headings.length === 4
    );
  };
  return { kind: "midpoint subdivision", sides, structured: faceUses.filter(isMapped) };
}
