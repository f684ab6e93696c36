// Signs in a face that the kernel may have lost track of its edges beside a pole.
import type { GeoEntity } from "../../brep/entity.js";
import type { Face } from "../../brep/face.js";
import { endOf } from "../../brep/loops.js";
import { type Pole, polesOf } from "../../brep/making/poles.js";
import { boundsOf, distance } from "../../geometry/vector.js";

/** An edge that comes nearer to a pole than this share of its surface, and does not end in it, may have been lost track of there. */
const GRAZING = 1e-3;
/** A side that is shorter than this share of its surface is a pole, as nearly as CAD programs write those. */
const COLLAPSED = 2e-5;
/** A gap of more than this share of a face's parameters, between two edges, is no mere inaccuracy. */
const JUMP = 0.25;

/** The greatest of an entity and all that bounds it. */
export function toleranceOf(entity: GeoEntity): number {
  return entity.bounds.reduce((most, bound) => Math.max(most, toleranceOf(bound.entity)), entity.tolerance);
}

/** Whether a loop jumps in the parameters at a vertex that is at none of the poles. */
function jumps({ loops, domain }: Face, poles: readonly Pole[], reach: number): boolean {
  return loops.some((loop) =>
    loop.some((trim, k) => {
      const { vertex, uv: end } = endOf(trim, 1);
      const { uv: start } = endOf(loop[(k + 1) % loop.length], 0);
      const isWide = [0, 1].some(
        (axis) => Math.abs(end[axis] - start[axis]) > JUMP * (domain[2 * axis + 1] - domain[2 * axis]),
      );
      return isWide && poles.every(({ point }) => distance(point, vertex.point) > reach);
    }),
  );
}

/** Whether an edge comes close to a pole and does not end in it, or a loop jumps where there is no pole. */
export function grazesPole(face: Face): boolean {
  const { surface, trims } = face;
  const size = distance(...boundsOf(surface.points.flat()));
  const reach = GRAZING * size;
  const isGrazed = ({ point }: Pole): boolean =>
    trims.some(
      ({ edge }) =>
        edge.ends.every((vertex) => distance(vertex.point, point) > reach) &&
        distance(edge.nearest(point).point, point) <= reach,
    );
  return jumps(face, polesOf(surface, COLLAPSED * size), reach) || polesOf(surface, reach).some(isGrazed);
}
