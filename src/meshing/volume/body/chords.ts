// The edges of a mesh that span tight bends. Left to itself, the optimiser would make a small hole square, since that suits the cells.
import { isNewIn } from "../../../base/lookup.js";
import { between, distance, type Vec, vecAt } from "../../../geometry/vector.js";
import type { Chord } from "../../optimisation/distortion.js";
import { edgeKey } from "../hex-faces.js";
import type { Body } from "./body.js";
import type { Standard } from "./fidelity.js";

/** How far an edge should sag at most, as a share of the size: from a curve, and from a surface. Both are well within the tolerances. */
const CURVE_SAG = 0.06;
const SURFACE_SAG = 0.11;
/** An edge that sags less than this share of that is left free. So slight a sag may be that of the triangles. */
const SLIGHT = 0.25;

interface Ground {
  footOf(point: Vec): { point: Vec };
}

/** A quad, the triangles of the body that it lies on, and the curve of each side that is on one. */
export interface GroundedQuad {
  nodes: readonly number[];
  surface: Pick<Body, "footOf">;
  curves: readonly (Ground | undefined)[];
}

/** The sides and the diagonals of the quads, each with the length at which it would sag too far. The points must be near the model. */
export function chordsOf(
  body: Body,
  quads: readonly GroundedQuad[],
  points: Float64Array,
  { sizeAt }: Standard,
): Chord[] {
  const chords: Chord[] = [];
  const seen = new Set<number>();
  const add = (nodes: number[], on: Ground, share: number): void => {
    if (!isNewIn(seen, edgeKey(nodes[0], nodes[1]))) return;
    const [from, to] = nodes.map((node) => on.footOf(vecAt(points, node)).point);
    const middle = between(from, to, 0.5);
    const sag = distance(middle, on.footOf(middle).point) / (share * sizeAt(middle));
    if (sag > SLIGHT) chords.push({ nodes, limit: distance(from, to) / Math.sqrt(sag) });
  };
  for (const { nodes, surface, curves } of quads) {
    const isFlat = nodes.every((node) => body.isFlat(surface.footOf(vecAt(points, node)).triangle));
    for (let k = 0; k < 4; k++) {
      const side = [nodes[k], nodes[(k + 1) % 4]];
      if (curves[k]) add(side, curves[k]!, CURVE_SAG);
      else if (!isFlat) add(side, surface, SURFACE_SAG);
      if (!isFlat) add([nodes[k], nodes[k ^ 2]], surface, SURFACE_SAG);
    }
  }
  return chords;
}
